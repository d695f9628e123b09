//! To and from a user's own petgraph.

use petgraph::graph::DiGraph;
use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeReferences};
use petgraph::visit::{NodeIndexable, NodeRef};

use crate::{Error, Link, LinkId, Network, Node, NodeId};

impl Network {
    /// Builds a network from any petgraph graph, with `node` and `link` describing its weights.
    ///
    /// Nodes and links keep their order. An undirected edge becomes two links, there and back.
    /// Two nodes of one name, or a self-loop, are an error.
    ///
    /// ```
    /// use netmodel::{Link, Network, Node, petgraph::graph::UnGraph};
    ///
    /// let mut own = UnGraph::<&str, u32>::new_undirected();
    /// let (hut, mast) = (own.add_node("hut"), own.add_node("mast"));
    /// own.add_edge(hut, mast, 3);
    /// let network = Network::from_petgraph(
    ///     &own,
    ///     |_, &name| if name == "mast" { Node::sink(name) } else { Node::source(name, 1) },
    ///     |_, &cost| Link::new(cost.into()),
    /// )?;
    /// assert_eq!(network.link_count(), 2);
    /// # Ok::<(), netmodel::Error>(())
    /// ```
    pub fn from_petgraph<G>(
        graph: G,
        mut node: impl FnMut(G::NodeId, &G::NodeWeight) -> Node,
        mut link: impl FnMut(G::EdgeId, &G::EdgeWeight) -> Link,
    ) -> Result<Self, Error>
    where
        G: IntoNodeReferences + IntoEdgeReferences + NodeIndexable + GraphProp,
    {
        let mut network = Self::new();
        let mut ids = vec![NodeId::end(); graph.node_bound()];
        for own in graph.node_references() {
            ids[graph.to_index(own.id())] = network.add_node(node(own.id(), own.weight()))?;
        }
        for own in graph.edge_references() {
            let [from, to] = [own.source(), own.target()].map(|end| ids[graph.to_index(end)]);
            let link = link(own.id(), own.weight());
            network.add_link(from, to, link)?;
            if !graph.is_directed() {
                network.add_link(to, from, link)?;
            }
        }
        Ok(network)
    }

    /// A graph with the same indices and weights of your choice.
    pub fn to_petgraph<N, E>(
        &self,
        node: impl FnMut(NodeId, &Node) -> N,
        link: impl FnMut(LinkId, &Link) -> E,
    ) -> DiGraph<N, E> {
        self.graph().map(node, link)
    }
}
