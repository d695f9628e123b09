use std::num::NonZeroU32;

use approx::assert_relative_eq;
use lrr::{Engine, Forwarding, Node, Pdh, Readings, Reversal, Rules};
use netmodel::Stream;
use netmodel::petgraph::algo::dijkstra;
use netmodel::petgraph::graph::{DiGraph, UnGraph};
use rand::RngExt;

use crate::mesh::Mesh;
use crate::support::{Links, has_loop, id, joined, levels, movement, rng, settings};

fn draw(count: usize, most: f64, rng: &mut Stream) -> Vec<f64> {
    (0..count).map(|_| most * rng.random::<f64>()).collect()
}

/// Movement in which no node is ever cut off.
fn connected_movement(nodes: usize, destinations: usize, rng: &mut Stream) -> Vec<Links> {
    let mut steps = movement(nodes, 0.3, 40, rng);
    steps.retain(|links| !joined(nodes, destinations, links).contains(&false));
    steps
}

#[test]
fn nodes_never_loop_and_settle_on_routes_whatever_the_movement_and_message_order() {
    const NODES: usize = 12;
    let (mut cut_off, mut rejoined, mut interrupted) = (0, 0, 0);
    for (trial, (rules, mechanism)) in (0..168).zip(settings().into_iter().cycle()) {
        let rng = &mut rng(trial);
        let destinations = rng.random_range(1..3);
        let patience = NonZeroU32::new([1, 3, 16][trial as usize % 3]).unwrap();
        let loss = if rng.random() { 0.2 } else { 0.0 };
        let equip = |node: Node| node.with_mechanism(mechanism).with_patience(patience);
        let mut mesh = Mesh::new(NODES, destinations, rules, equip);
        let mut before = vec![true; NODES];
        for (step, links) in movement(NODES, 0.3, 24, rng).iter().enumerate() {
            mesh.set_links(links);
            for _ in 0..3 {
                for node in &mut mesh.nodes {
                    let (load, energy) = (rng.random_range(0.0..5.0), rng.random());
                    node.tick(step as f64, load, Some(energy), rng).unwrap();
                }
                interrupted += u32::from(!mesh.shuffle(rng.random_range(1..60), loss, rng));
            }
            if step % 4 != 3 {
                continue;
            }
            if loss > 0.0 {
                mesh.nodes.iter_mut().for_each(Node::announce);
            }
            mesh.settle_in_any_order(rng);
            // With no loop, every chain of next hops ends, and only a destination can be its end.
            let expected = joined(NODES, destinations, links);
            for (index, node) in mesh.nodes.iter().enumerate() {
                assert_eq!(
                    node.has_route(),
                    expected[index],
                    "trial {trial}, node {index}"
                );
                if expected[index] {
                    assert_eq!(node.next_hops().count() == 0, index < destinations);
                }
                cut_off += u32::from(!expected[index]);
                rejoined += u32::from(expected[index] && !before[index]);
            }
            before = expected;
        }
    }
    assert!(cut_off > 100 && rejoined > 100 && interrupted > 100);
}

#[test]
fn the_engine_has_the_heights_hops_and_message_count_of_nodes_in_synchronous_rounds() {
    const NODES: usize = 25;
    for (trial, (rules, mechanism)) in (0..84).zip(settings().into_iter().cycle()) {
        let rng = &mut rng(trial);
        let destinations = rng.random_range(1..3);
        let equip = |node: Node| {
            node.with_mechanism(mechanism)
                .with_patience(NonZeroU32::MAX)
        };
        let mut mesh = Mesh::new(NODES, destinations, rules, equip);
        let engine = Engine::new(NODES, (0..destinations).map(id), rules).unwrap();
        let mut engine = engine.with_mechanism(mechanism);
        for (step, links) in connected_movement(NODES, destinations, rng)
            .into_iter()
            .enumerate()
        {
            mesh.move_in_rounds(&links);
            engine.set_links(links).unwrap();
            engine.repair();
            assert_eq!(mesh.heights(), engine.heights(), "trial {trial}");

            let (now, loads, energies) =
                (step as f64, draw(NODES, 4.0, rng), draw(NODES, 1.0, rng));
            let readings = Readings::at(now)
                .with_loads(&loads)
                .with_energies(&energies);
            engine.balance(readings, &mut rng.clone()).unwrap();
            mesh.tick_in_turn(|node| {
                let index = node.id().index();
                node.tick(now, loads[index], Some(energies[index]), rng)
                    .unwrap();
            });
            assert_eq!(mesh.heights(), engine.heights(), "trial {trial}");
            assert!(mesh.next_hops().eq(engine.downhill_links()));
            assert_eq!(mesh.sent, engine.counters().messages(), "trial {trial}");
        }
        assert!(engine.counters().height_updates() > 0, "trial {trial}");
    }
}

#[test]
fn under_equation_1_reversal_reaches_the_engines_heights_in_any_message_order() {
    const NODES: usize = 20;
    let mut reversals = 0;
    for trial in 0..20 {
        let rng = &mut rng(trial);
        let reversal = [Reversal::Full, Reversal::Partial][trial as usize % 2];
        let rules = Rules::new().with_reversal(reversal);
        let mut mesh = Mesh::new(NODES, 1, rules, |node| node);
        let mut engine = Engine::new(NODES, [id(0)], rules).unwrap();
        for (step, links) in connected_movement(NODES, 1, rng).into_iter().enumerate() {
            mesh.set_links(&links);
            mesh.notice_failures();
            // First heights do depend on the order.
            match step {
                0 => mesh.settle_in_rounds(),
                _ => mesh.settle_in_any_order(rng),
            }
            engine.set_links(links).unwrap();
            engine.repair();
            assert_eq!(mesh.heights(), engine.heights(), "trial {trial}");
        }
        reversals += engine.counters().reversals;
    }
    assert!(reversals > 100);
}

#[test]
fn the_engine_delivers_all_connected_traffic_and_freezes_the_rest() {
    const NODES: usize = 30;
    let mut frozen = 0;
    for (trial, (rules, mechanism)) in (0..84).zip(settings().into_iter().cycle()) {
        let rng = &mut rng(trial);
        let destinations = rng.random_range(1..4);
        let rates = draw(NODES, 2.0, rng);
        let engine = Engine::new(NODES, (0..destinations).map(id), rules).unwrap();
        let mut engine = engine.with_mechanism(mechanism);
        for (step, links) in movement(NODES, 0.2, 30, rng).into_iter().enumerate() {
            let expected = joined(NODES, destinations, &links);
            let before = engine.heights().to_vec();
            engine.set_links(links).unwrap();
            assert!(!has_loop(engine.downhill_links()));
            let loads = draw(NODES, 4.0, rng);
            engine
                .balance(Readings::at(step as f64).with_loads(&loads), rng)
                .unwrap();
            assert!(!has_loop(engine.downhill_links()));
            assert_eq!(engine.connected(), expected);
            for node in (0..NODES).filter(|&node| !expected[node]) {
                assert_eq!(engine.heights()[node], before[node]);
                frozen += 1;
            }
            check_loads(&engine, destinations, &rates, rng);
        }
    }
    assert!(frozen > 100);
}

fn check_loads(engine: &Engine, destinations: usize, rates: &[f64], rng: &mut Stream) {
    let (senders, cut_off): (Vec<_>, Vec<_>) =
        (destinations..rates.len()).partition(|&node| engine.connected()[node]);
    let total = |nodes: &[usize]| nodes.iter().map(|&node| rates[node]).sum::<f64>();
    let [multi, shortest] = [Forwarding::MultiPath, Forwarding::ShortestPath]
        .map(|forwarding| engine.loads(forwarding, rates, rng).unwrap());
    for loads in [&multi, &shortest] {
        assert_relative_eq!(loads.delivered(), total(&senders), epsilon = 1e-9);
        assert_relative_eq!(loads.undelivered(), total(&cut_off), epsilon = 1e-9);
    }

    let mut inflow = rates.to_vec();
    for (from, to) in engine.downhill_links() {
        inflow[to.index()] += multi.by_node()[from.index()] / engine.next_hops(from).count() as f64;
    }
    for &node in &senders {
        assert_relative_eq!(multi.by_node()[node], inflow[node], epsilon = 1e-9);
    }

    // A unit of traffic is sent once for each hop of its path.
    let root = id(rates.len());
    let uphill = engine.downhill_links().map(|(from, to)| (to, from));
    let uphill = uphill.chain((0..destinations).map(|node| (root, id(node))));
    let hops = dijkstra(&DiGraph::<(), ()>::from_edges(uphill), root, None, |_| 1.0);
    let least: f64 = senders
        .iter()
        .map(|&node| rates[node] * (hops[&id(node)] - 1.0))
        .sum();
    assert_relative_eq!(
        shortest.by_node().iter().sum::<f64>(),
        least,
        epsilon = 1e-9
    );
}

#[test]
fn generation_gives_hop_distances_and_pdh_stops_at_the_least_height_plus_distance() {
    const NODES: usize = 25;
    for trial in 0..10 {
        let rng = &mut rng(trial);
        let mut engine = Engine::new(NODES, [id(0)], Rules::new())
            .unwrap()
            .with_mechanism(Pdh);
        for (step, links) in connected_movement(NODES, 1, rng).into_iter().enumerate() {
            let graph = UnGraph::<(), ()>::from_edges(&links);
            engine.set_links(links).unwrap();
            engine.repair();
            let start = levels(engine.heights());
            let settled = (0..100).any(|_| engine.balance(Readings::at(0.0), rng).unwrap() == 0);
            assert!(settled);
            for (node, level) in levels(engine.heights()).into_iter().enumerate() {
                let hops = dijkstra(&graph, id(node), None, |_| 1);
                let least = hops
                    .iter()
                    .map(|(other, hops)| start[other.index()] + hops)
                    .min();
                assert_eq!(Some(level), least);
                assert!(step > 0 || start[node] == hops[&id(0)]);
            }
        }
    }
}
