use approx::assert_relative_eq;
use netmodel::mobility::{RandomWaypoint, Trace, Track, Walkers, pairs_in_range};
use netmodel::{Position, Streams};

fn track(waypoints: &[(f64, f64, f64)]) -> Result<Track, netmodel::Error> {
    let waypoints = waypoints.iter().map(|&(t, x, y)| (t, Position::new(x, y)));
    Track::new(waypoints.collect())
}

fn start(model: RandomWaypoint, nodes: usize) -> Result<Walkers, netmodel::Error> {
    model.start(nodes, &mut Streams::new(1).rng(0, "movement"))
}

fn square() -> RandomWaypoint {
    RandomWaypoint::new(1000.0, 1000.0)
}

#[test]
fn a_track_follows_diagonals_jumps_and_holds_still_at_its_ends() {
    let track = track(&[(2., 0., 0.), (6., 8., -4.), (6., 1., 1.), (8., 3., 5.)]).unwrap();
    for (time, x, y) in [
        (0., 0., 0.),
        (3., 2., -1.),
        (6., 1., 1.),
        (7., 2., 3.),
        (1e9, 3., 5.),
    ] {
        assert_eq!(track.position(time), Position::new(x, y), "at {time}");
    }
    assert_eq!(Trace::new(vec![track]).end(), 8.0);
}

#[test]
fn an_impossible_track_is_refused() {
    for (waypoints, cause) in [
        (&[][..], "at least 1"),
        (&[(2., 0., 0.), (1., 0., 0.)], "no earlier"),
        (&[(f64::NAN, 0., 0.)], "time is NaN"),
        (&[(0., 0., f64::INFINITY)], "y is inf"),
    ] {
        let message = track(waypoints).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_path_depends_neither_on_the_sampling_nor_on_later_nodes() {
    let (mut often, mut once) = (start(square(), 3).unwrap(), start(square(), 9).unwrap());
    for time in 0..5000 {
        often.advance_to(f64::from(time)).unwrap();
    }
    let three = often.advance_to(5000.0).unwrap();
    assert_eq!(three, &once.advance_to(5000.0).unwrap()[..3]);
}

#[test]
fn speed_and_rest_match_their_expectations() {
    // A leg is 521.4 m on average, and the mean of 1/speed is ln(5/2)/3.
    let travel = 521.4 * 2.5_f64.ln() / 3.0;
    let mut walkers = start(square().mean_pause(100.0), 50).unwrap();
    let mut before = walkers.advance_to(0.0).unwrap().to_vec();
    let mut steps = Vec::new();
    for time in 1..=20_000 {
        let now = walkers.advance_to(f64::from(time)).unwrap();
        steps.extend(now.iter().zip(&before).map(|(a, b)| a.distance(*b)));
        before = now.to_vec();
    }
    let count = steps.len() as f64;
    let resting = steps.iter().filter(|&&step| step == 0.0).count() as f64 / count;
    let speed = steps.iter().sum::<f64>() / count;
    assert!(steps.iter().all(|&step| step <= 5.0));
    assert_relative_eq!(resting, 100.0 / (100.0 + travel), max_relative = 0.05);
    assert_relative_eq!(speed, 521.4 / (100.0 + travel), max_relative = 0.05);
}

#[test]
fn the_samplers_are_pinned() {
    let mut walkers = start(square(), 2).unwrap();
    let place = walkers.advance_to(1000.0).unwrap()[1];
    assert_eq!(place, Position::new(395.073129792336, 923.595810830768));
}

#[test]
fn an_impossible_model_or_time_is_refused() {
    for (model, cause) in [
        (RandomWaypoint::new(0.0, 1.0), "width"),
        (square().speed(0.0, 1.0), "least speed"),
        (square().speed(2.0, f64::INFINITY), "top speed"),
        (square().mean_pause(f64::NAN), "pause"),
    ] {
        let message = start(model, 1).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let mut walkers = start(square(), 1).unwrap();
    walkers.advance_to(2.0).unwrap();
    assert!(walkers.advance_to(1.0).is_err());
    assert!(walkers.advance_to(f64::INFINITY).is_err());
}

#[test]
fn pairs_in_range_match_brute_force() {
    for (nodes, radius) in [(0, 1.0), (1, 1.0), (200, 0.0), (200, 90.0), (50, 1e4)] {
        let mut walkers = start(square(), nodes).unwrap();
        let points = walkers.advance_to(300.0).unwrap();
        let all = (0..nodes).flat_map(|i| (i + 1..nodes).map(move |j| (i, j)));
        let near = all.filter(|&(i, j)| points[i].distance(points[j]) < radius);
        let mut pairs = pairs_in_range(points, radius);
        pairs.sort_unstable();
        assert_eq!(pairs, near.collect::<Vec<_>>());
    }
}
