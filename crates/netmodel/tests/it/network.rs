use netmodel::petgraph::algo::dijkstra;
use netmodel::petgraph::stable_graph::StableDiGraph;
use netmodel::{Capacity, Cost, Error, Link, Network, Node, NodeId};

#[test]
fn bad_nodes_and_links_are_refused() {
    let mut network = Network::new();
    let a = network.add_node(Node::relay("a")).unwrap();
    let (link, stranger) = (Link::new(Cost::ONE), NodeId::new(1));
    assert_eq!(
        network.add_node(Node::sink("a")),
        Err(Error::DuplicateName("a".into()))
    );
    assert_eq!(
        network.add_link(a, a, link),
        Err(Error::SelfLoop("a".into()))
    );
    assert_eq!(
        network.add_link(a, stranger, link),
        Err(Error::UnknownNode(stranger))
    );
    assert!(network.node_mut(a).set_energy(Some(0.0)).is_err());
    assert_eq!((network.node_count(), network.link_count()), (1, 0));
}

#[test]
fn a_path_needs_the_right_direction_and_links_that_are_up() {
    let mut network = Network::new();
    let [sink, a, b, c] = [
        Node::sink("s"),
        Node::relay("a"),
        Node::relay("b"),
        Node::relay("c"),
    ]
    .map(|node| network.add_node(node).unwrap());
    let links = [(a, sink), (b, a), (a, c)]
        .map(|(from, to)| network.add_link(from, to, Link::new(Cost::ONE)).unwrap());
    assert_eq!(network.reaches_sink(), [true, true, true, false]);
    network.set_capacity(links[1], Capacity::ZERO);
    assert_eq!(network.reaches_sink(), [true, true, false, false]);
}

#[test]
fn a_users_graph_with_holes_converts_both_ways() {
    let mut own = StableDiGraph::<&str, u32>::new();
    let [gone, a, b, c] = ["gone", "a", "b", "c"].map(|name| own.add_node(name));
    own.extend_with_edges([(gone, a, 1), (a, b, 2), (b, c, 3), (a, c, 9)]);
    own.remove_node(gone);
    let network = Network::from_petgraph(
        &own,
        |_, &name| Node::relay(name),
        |_, &c| Link::new(c.into()),
    )
    .unwrap();
    let back = network.to_petgraph(|_, node| node.name().to_owned(), |_, l| l.cost().to_f64());
    let [a, c] = ["a", "c"].map(|name| network.find(name).unwrap());
    assert_eq!(back[c], "c");
    assert_eq!(dijkstra(&back, a, None, |edge| *edge.weight())[&c], 5.0);
}
