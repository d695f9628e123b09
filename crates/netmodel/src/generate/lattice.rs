use super::MAX_NODES;
use crate::{Cost, Error, Link, Network, Node, NodeId, Position};

/// A grid of relays one unit apart, each joined both ways to its four nearest neighbours.
///
/// The node at (x, y) has the number `y * columns + x`. None is a sink until you make it one.
/// An empty grid, or one of more than 20 million nodes, is an error.
pub fn lattice(columns: usize, rows: usize) -> Result<Network, Error> {
    let nodes = columns.saturating_mul(rows);
    Error::require(
        (1..=MAX_NODES).contains(&nodes),
        "the lattice",
        format_args!("{columns} by {rows}"),
        format!("1 to {MAX_NODES} nodes"),
    )?;
    let mut network = Network::new();
    for index in 0..nodes {
        let (x, y) = (index % columns, index / columns);
        let node = Node::relay(format!("n{index}")).at(Position::new(x as f64, y as f64));
        let id = network.add_node(node)?;
        for back in [(x > 0).then_some(1), (y > 0).then_some(columns)]
            .into_iter()
            .flatten()
        {
            network.add_link_pair(NodeId::new(index - back), id, Link::new(Cost::ONE))?;
        }
    }
    Ok(network)
}
