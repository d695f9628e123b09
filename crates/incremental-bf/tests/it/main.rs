//! Cases worked by hand, the nodes over another transport, and the convex solver as a second opinion.

mod exact;
mod nodes;
mod random;

use incremental_bf::{Demand, Error, Mesh, Routing, Shortfall, random_mesh};
use netmodel::{Cost, Link, Network, Node, NodeId, Streams};

/// Idle links, each as (from, to, capacity).
fn mesh(links: &[(u32, u32, f64)]) -> Mesh {
    let mut network = Network::new();
    for node in 0..=links.iter().map(|link| link.0.max(link.1)).max().unwrap() {
        network.add_node(Node::relay(node.to_string())).unwrap();
    }
    for &(from, to, _) in links {
        network
            .add_link(from.into(), to.into(), Link::new(Cost::ONE))
            .unwrap();
    }
    Mesh::new(&network, |link| (links[link.index()].2, 0.0)).unwrap()
}

fn demand(to: usize, rate: f64) -> Demand {
    Demand::new(NodeId::new(0), NodeId::new(to), rate)
}

fn paper_mesh(trial: u64) -> Mesh {
    random_mesh(10, &mut Streams::new(1).rng(trial, "mesh"))
        .unwrap()
        .1
}

#[track_caller]
fn shortfall(outcome: Result<Routing, Error>) -> Shortfall {
    match outcome {
        Err(Error::DoesNotFit(shortfall)) => shortfall,
        other => panic!("expected a shortfall, got {other:?}"),
    }
}
