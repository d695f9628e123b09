//! 100 networks as in section 4, at 100 to 900 kbit/s.

use std::collections::HashSet;

use approx::assert_relative_eq;
use incremental_bf::{Error, Incremental, Mesh, Obstacle, Refined, Routing};

use crate::{demand, paper_mesh, shortfall};

fn cases() -> impl Iterator<Item = (Mesh, f64)> {
    (0..100).flat_map(|trial| (1..=9).map(move |step| (paper_mesh(trial), 100.0 * f64::from(step))))
}

/// The paths lead from node 0 to node 5 without a loop, carry the rate, and give the congestion
/// stated.
fn check(mesh: &Mesh, rate: f64, routing: &Routing) {
    for path in routing.paths() {
        let mut visited = HashSet::from([0]);
        let end = path.links().iter().fold(0, |at, link| {
            let link = mesh.channels()[link.index()];
            assert_eq!(link.from.index(), at);
            assert!(visited.insert(link.to.index()));
            link.to.index()
        });
        assert_eq!(end, 5);
    }
    let total: f64 = routing.paths().iter().map(|path| path.rate()).sum();
    assert_relative_eq!(total, rate, max_relative = 1e-9);
    let mut loaded = mesh.clone();
    loaded.carry(routing).unwrap();
    assert_relative_eq!(
        loaded.congestion(),
        routing.congestion(),
        max_relative = 1e-6
    );
}

#[test]
fn every_routing_is_valid_and_keeps_its_limit() {
    for ((mesh, rate), limit) in cases().zip([1, 2, 3, usize::MAX].into_iter().cycle()) {
        let demand = demand(5, rate).with_max_paths(limit);
        for outcome in [
            Incremental::step(50.0).route(&mesh, demand),
            Refined::new().route(&mesh, demand),
        ] {
            match outcome {
                Ok(routing) => {
                    check(&mesh, rate, &routing);
                    assert!(routing.paths().len() <= limit && routing.effort().longest_search <= 9);
                }
                refused => assert!(shortfall(refused).most <= rate),
            }
        }
    }
}

#[test]
fn the_refinement_routes_all_but_a_thousandth_of_the_maximum_flow() {
    for mesh in (0..100).map(paper_mesh) {
        let rate = 0.999 * shortfall(Refined::new().route(&mesh, demand(5, 1e5))).most;
        check(
            &mesh,
            rate,
            &Refined::new().route(&mesh, demand(5, rate)).unwrap(),
        );
    }
}

#[test]
fn the_refinement_proves_its_gap_wherever_the_network_has_room() {
    for (mesh, rate) in cases() {
        match Refined::new().route(&mesh, demand(5, rate)) {
            Ok(routing) => assert!(routing.gap_bound().unwrap() < 1.001e-5, "{routing:?}"),
            Err(Error::DoesNotFit(found)) => assert_eq!(found.obstacle, Obstacle::Network),
            Err(error) => panic!("{error}"),
        }
    }
}

#[cfg(feature = "reference")]
#[test]
fn the_solver_confirms_the_refinement_and_finer_increments_come_closer() {
    let mut gaps = [const { Vec::new() }; 4];
    for (mesh, rate) in cases() {
        let demand = demand(5, rate);
        let optimum = match incremental_bf::Optimum::solve(&mesh, demand) {
            Err(Error::DoesNotFit(_)) => continue,
            outcome => outcome.unwrap(),
        };
        check(&mesh, rate, &optimum.routing().unwrap());
        let rough = Refined::new().gap(0.05).route(&mesh, demand).unwrap();
        let gap = 1.0 - optimum.added_congestion() / rough.added_congestion();
        assert!(gap <= rough.gap_bound().unwrap() + 1e-4, "{gap} {rough:?}");

        let paper =
            [20.0, 50.0, 100.0].map(|step| Incremental::step(step).route(&mesh, demand).ok());
        let refined = Refined::new().route(&mesh, demand).unwrap();
        for (gaps, routing) in gaps
            .iter_mut()
            .zip(paper.into_iter().chain([Some(refined)]))
        {
            gaps.extend(
                routing.map(|found| 100.0 * (found.congestion() / optimum.congestion() - 1.0)),
            );
        }
    }
    let [fine, middle, coarse, refined] = gaps.map(|mut gaps| {
        gaps.sort_by(f64::total_cmp);
        let percentiles = [0, 50, 95, 100].map(|percent| gaps[(gaps.len() - 1) * percent / 100]);
        println!(
            "{} routed; least, median, p95 and worst gap in %: {percentiles:?}",
            gaps.len()
        );
        percentiles
    });
    assert!(refined[0] > -0.01 && refined[2] < 0.01 && refined[3] < 1.0);
    assert!(fine[1] < middle[1] && middle[1] < coarse[1]);
}

#[cfg(feature = "reference")]
#[test]
fn the_bound_holds_and_is_near_the_true_gap_on_larger_networks() {
    let (mut gaps, mut bounds) = (0.0, 0.0);
    for (trial, load) in (0..12).zip([0.1, 0.5, 0.9].into_iter().cycle()) {
        let mut rng = netmodel::Streams::new(3).rng(trial, "mesh");
        let (_, mesh) = incremental_bf::random_mesh(60, &mut rng).unwrap();
        let rate = load * shortfall(Refined::new().route(&mesh, demand(5, 1e9))).most;
        let optimum = incremental_bf::Optimum::solve(&mesh, demand(5, rate)).unwrap();
        for asked in [1e-1, 1e-2, 1e-3, 1e-5] {
            let found = Refined::new()
                .gap(asked)
                .route(&mesh, demand(5, rate))
                .unwrap();
            check(&mesh, rate, &found);
            let gap = 1.0 - optimum.added_congestion() / found.added_congestion();
            let bound = found.gap_bound().unwrap();
            assert!(
                gap <= bound + 1e-6 && bound <= 1.001 * asked,
                "{gap} {bound}"
            );
            (gaps, bounds) = (gaps + gap, bounds + bound);
        }
    }
    assert!(bounds < 10.0 * gaps, "{gaps} {bounds}");
}
