use lrr::{Engine, Error, Forwarding, Height, Message, Node, Readings, Rih, Rules};
use netmodel::{Cost, Link, Network};

use crate::support::{chain, engine, id, levels, rng};

#[track_caller]
fn assert_refused<T>(result: Result<T, Error>, cause: &str) {
    let message = result.err().expect("an error").to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn a_static_network_is_routed_unless_a_link_cannot_be_reversed() {
    let mut network = Network::new();
    let [sink, a, b] = [
        netmodel::Node::sink("sink"),
        netmodel::Node::source("a", 1),
        netmodel::Node::source("b", 1),
    ]
    .map(|node| network.add_node(node).unwrap());
    network.add_link(a, sink, Link::new(Cost::ONE)).unwrap();
    network.add_link(b, a, Link::new(Cost::ONE)).unwrap();
    assert_refused(
        Engine::from_network(&network, Rules::new()),
        r#""b" to "a" is one-way"#,
    );

    network.add_link(a, b, Link::new(Cost::ONE)).unwrap();
    let engine = Engine::from_network(&network, Rules::new()).unwrap();
    assert_eq!(levels(engine.heights()), [0, 1, 2]);
    assert!(engine.downhill_links().eq([(a, sink), (b, a)]));
    assert_eq!(
        (engine.counters().greetings, engine.counters().generated),
        (4, 2)
    );
}

#[test]
fn the_engine_names_what_is_wrong_and_stays_as_it_was() {
    assert_refused(Engine::new(0, [], Rules::new()), "no destination");
    assert_refused(Engine::new(2, [id(2)], Rules::new()), "no node 2");
    let mut engine = engine(&[0, 1], chain(2), Rules::new());
    let rng = &mut rng(0);
    assert_refused(engine.set_links([(id(0), id(7))]), "no node 7");
    assert_refused(engine.set_links([(id(1), id(1))]), "linked to itself");
    assert_refused(engine.loads(Forwarding::MultiPath, &[1.0], rng), "1 rates");
    assert_refused(
        engine.loads(Forwarding::MultiPath, &[0.0, -1.0], rng),
        "rate of node 1",
    );
    assert_refused(engine.balance(Readings::at(f64::NAN), rng), "the time");
    let now = Readings::at(0.0);
    assert_refused(engine.balance(now.with_loads(&[]), rng), "0 loads");
    assert_refused(
        engine.balance(now.with_energies(&[1.0, f64::NAN]), rng),
        "energy of node 1",
    );
    assert!(engine.downhill_links().eq([(id(1), id(0))]));
    assert_refused(
        engine.with_heights([Height::DESTINATION; 2]),
        "height of node 1",
    );
}

#[test]
fn impossible_settings_of_rih_are_refused() {
    assert_refused(Rih::new(f64::NAN), "overload threshold");
    let rih = Rih::new(1.0).unwrap();
    assert_refused(rih.with_back_off(5.0, 2.0), "longest back-off");
    assert_refused(rih.with_low_battery(-1.0), "low-battery threshold");
}

#[test]
fn strangers_and_damaged_messages_are_refused() {
    let mut node = Node::destination(id(0), Rules::new());
    assert_refused(node.link_up(id(0)), "linked to itself");
    node.link_up(id(1)).unwrap();
    let (_, message) = node.poll_transmit().unwrap();
    assert_refused(node.handle(id(2), message), "not a neighbour");

    let bytes = message.to_bytes();
    assert_eq!(Message::from_bytes(&bytes), Ok(message));
    assert_refused(Message::from_bytes(&[]), "version");
    assert_refused(Message::from_bytes(&bytes[..34]), "length");
    for (position, cause) in [(0, "version"), (1, "kind is unknown"), (33, "out of range")] {
        let mut damaged = bytes.clone();
        damaged[position] = 0xff;
        assert_refused(Message::from_bytes(&damaged), cause);
    }
}

#[test]
fn links_that_are_down_carry_nothing() {
    use lrr::netmodel::{Capacity, Streams, generate::lattice};

    // 0 ─ 1
    // ╎   │
    // 2 ─ 3
    let mut network = lattice(2, 2).unwrap();
    network.node_mut(0.into()).set_sink(true);
    let broken = network
        .links()
        .filter(|link| link.from.index() + link.to.index() == 2);
    for link in broken.collect::<Vec<_>>() {
        network.set_capacity(link.id, Capacity::ZERO);
    }
    let engine = Engine::from_network(&network, Rules::new()).unwrap();
    let mut rng = Streams::new(1).rng(0, "routing");
    let loads = engine.loads(lrr::Forwarding::MultiPath, &[0.0, 1.0, 1.0, 1.0], &mut rng);
    assert_eq!(loads.unwrap().by_node(), [0.0, 3.0, 1.0, 2.0]);
}
