//! The simulation against queueing formulas and cases worked by hand.

use approx::assert_relative_eq;
use stream_sim::netmodel::Streams;
use stream_sim::{
    Background, Channel, Error, Frame, FrameKind, Quality, Reception, Simulation, Video,
};

fn run(simulation: &Simulation, video: &Video) -> Result<Reception, Error> {
    simulation.run(video, &Streams::new(1), 0)
}

/// Every frame is a key frame of this size.
fn steady(bytes: u32) -> Video {
    Video::new([Frame::new(FrameKind::Key, bytes)]).unwrap()
}

#[test]
fn background_delay_follows_the_formulas_of_mm1_and_md1() {
    // 500 bytes take 4 ms at 1,000 kbit/s.
    let service = 0.004;
    for load in [0.2, 0.5, 0.8] {
        let channels = [
            Channel::new(1000.0, 0.0),
            Channel::new(1000.0, 1000.0 * load),
        ];
        let simulation = Simulation::new(channels).path([0], 1.0).seconds(5000.0);
        let delay = |sizes| {
            run(&simulation.clone().background(sizes), &steady(1))
                .unwrap()
                .background_delay(1)
                .unwrap()
        };
        assert_relative_eq!(
            delay(Background::Exponential),
            service / (1.0 - load),
            max_relative = 0.03
        );
        assert_relative_eq!(
            delay(Background::Fixed),
            service * (1.0 + load / (2.0 * (1.0 - load))),
            max_relative = 0.03
        );
    }
}

#[test]
fn a_tiny_video_packet_waits_as_long_as_a_background_packet() {
    let simulation = Simulation::new([Channel::new(1000.0, 500.0); 2])
        .path([0, 1], 1.0)
        .seconds(2000.0);
    let wait = 0.004 * 0.5 / (2.0 * 0.5);
    assert_relative_eq!(
        run(&simulation, &steady(1)).unwrap().mean_delay(),
        2.0 * wait,
        max_relative = 0.05
    );
}

#[test]
fn packets_queue_hop_by_hop_and_those_after_the_deadline_are_lost() {
    // Three packets of 10 ms each reach the end of two hops after 20, 30 and 40 ms.
    let simulation = Simulation::new([Channel::new(800.0, 0.0); 2])
        .path([0, 1], 1.0)
        .seconds(2.0)
        .deadline(0.035);
    let reception = run(&simulation, &steady(3000)).unwrap();
    assert_relative_eq!(reception.mean_delay(), 0.030, max_relative = 1e-9);
    assert_relative_eq!(reception.loss_ratio(), 1.0 / 3.0);

    // No frame is whole, so all is one long freeze: 65,025 / (6.5025 + 643.7475) is 20 dB.
    let quality = Quality::new([(360.0, 38.0), (1440.0, 42.0)])
        .unwrap()
        .with_freeze(1.0, 643.7475)
        .unwrap();
    assert_relative_eq!(quality.encoder_psnr(720.0).unwrap(), 40.0);
    assert_relative_eq!(quality.psnr(&reception).unwrap(), 20.0, max_relative = 1e-9);
}

#[test]
fn paths_take_their_shares() {
    let channels = [Channel::new(10_000.0, 0.0), Channel::new(0.001, 0.0)];
    let simulation = Simulation::new(channels)
        .path([0], 3.0)
        .path([1], 1.0)
        .seconds(10.0);
    assert_relative_eq!(run(&simulation, &steady(2000)).unwrap().loss_ratio(), 0.25);
}

#[test]
fn a_synthetic_video_has_the_rate_asked_for() {
    assert_relative_eq!(
        Video::synthetic(653.0).unwrap().rate(),
        653.0,
        max_relative = 1e-3
    );
}

#[test]
fn impossible_settings_are_named() {
    let good = || Simulation::new([Channel::new(100.0, 10.0)]).path([0], 1.0);
    for (simulation, name) in [
        (Simulation::new([]), "number of paths"),
        (Simulation::new([Channel::new(100.0, 100.0)]), "background"),
        (
            Simulation::new([Channel::new(1e12, 1e11)]).path([0], 1.0),
            "number of packets",
        ),
        (good().path([1], 1.0), "path's channel"),
        (good().path([], 1.0), "path's length"),
        (good().path([0], f64::NAN), "share"),
        (good().seconds(f64::INFINITY), "duration"),
        (good().packet_bytes(0), "packet size"),
    ] {
        let message = run(&simulation, &steady(100)).unwrap_err().to_string();
        assert!(message.contains(name), "{message}");
    }
    assert_eq!(Video::new([]), Err(Error::NoKeyFrame));
    assert!(Quality::new([(200.0, 30.0), (100.0, 33.0)]).is_err());
    assert!(
        Quality::new([(100.0, 30.0), (200.0, 33.0)])
            .unwrap()
            .encoder_psnr(300.0)
            .is_err()
    );
}
