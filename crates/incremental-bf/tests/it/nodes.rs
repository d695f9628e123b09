use incremental_bf::{Incremental, Mesh, Message, Metric, Node};
use netmodel::{NodeId, Streams};
use rand::RngExt;

use crate::{demand, paper_mesh};

/// Delivers messages until none is left, in rounds or else in a random order. Returns how many.
fn settle(mesh: &Mesh, nodes: &mut [Node], shuffled: bool) -> u64 {
    let mut rng = Streams::new(2).rng(0, "order");
    let (mut flying, mut count) = (Vec::new(), 0);
    loop {
        for (at, node) in nodes.iter_mut().enumerate() {
            while let Some((link, message)) = node.poll_transmit() {
                let ends = mesh.channels()[link.index()];
                let to = if ends.from.index() == at {
                    ends.to
                } else {
                    ends.from
                };
                flying.push((to, link, Message::from_bytes(&message.to_bytes()).unwrap()));
            }
        }
        let due = match flying.len() {
            0 => return count,
            waiting if shuffled => vec![flying.swap_remove(rng.random_range(0..waiting))],
            _ => std::mem::take(&mut flying),
        };
        for (to, link, message) in due {
            nodes[to.index()].handle(link, message).unwrap();
            count += 1;
        }
    }
}

#[test]
fn nodes_reach_the_same_flows_in_any_order_and_in_rounds_send_as_many_messages() {
    for (trial, shuffled) in (0..20).flat_map(|trial| [(trial, false), (trial, true)]) {
        let mesh = paper_mesh(trial);
        let expected = Incremental::step(10.0)
            .route(&mesh, demand(5, 50.0))
            .unwrap();
        let mut nodes = Node::all(&mesh);
        let (mut flows, mut messages) = (vec![0.0; mesh.channels().len()], 0);
        for serial in 0..5 {
            nodes[0].search(serial, NodeId::new(5), Metric::Marginal(10.0));
            messages += settle(&mesh, &mut nodes, shuffled);
            assert!(nodes[5].reply(serial, 10.0));
            messages += settle(&mesh, &mut nodes, shuffled);
            for link in nodes[0].poll_path().unwrap() {
                flows[link.index()] += 10.0;
            }
        }
        assert_eq!(flows, expected.flows());
        assert!(shuffled || messages == expected.effort().messages);
    }
}
