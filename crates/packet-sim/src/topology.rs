//! Who can be whose neighbour, and the hop distances that follow.

use netmodel::{Network, NodeId};

#[derive(Debug)]
pub(crate) struct Topology {
    /// Each link once, with the lower id first.
    pub(crate) links: Vec<[NodeId; 2]>,
    pub(crate) neighbours: Vec<Vec<NodeId>>,
    /// By node, then destination: the hops, or the number of nodes if there is no path, and how
    /// many neighbours are nearer.
    routes: Vec<(u16, u16)>,
}

impl Topology {
    pub(crate) fn new(network: &Network) -> Self {
        let nodes = network.node_count();
        let usable = network.links().filter(|link| link.is_up());
        let mut links: Vec<_> = usable
            .map(|link| [link.from.min(link.to), link.from.max(link.to)])
            .collect();
        links.sort_unstable();
        links.dedup();
        let mut neighbours = vec![Vec::new(); nodes];
        for &[a, b] in &links {
            neighbours[a.index()].push(b);
            neighbours[b.index()].push(a);
        }

        let mut routes = vec![(nodes as u16, 0); nodes * nodes];
        for goal in 0..nodes {
            routes[goal * nodes + goal].0 = 0;
            let (mut found, mut next) = (vec![goal], 0);
            while let Some(&node) = found.get(next) {
                next += 1;
                let farther = routes[node * nodes + goal].0 + 1;
                for neighbour in &neighbours[node] {
                    let (hops, ways) = &mut routes[neighbour.index() * nodes + goal];
                    if *hops > farther {
                        *hops = farther;
                        found.push(neighbour.index());
                    }
                    *ways += u16::from(*hops == farther);
                }
            }
        }
        Self {
            links,
            neighbours,
            routes,
        }
    }

    #[inline]
    pub(crate) fn nodes(&self) -> usize {
        self.neighbours.len()
    }

    /// The hops from `node` to `goal`, and the number of its neighbours that are nearer.
    #[inline]
    pub(crate) fn route(&self, node: NodeId, goal: NodeId) -> (u16, u16) {
        self.routes[node.index() * self.nodes()..][..self.nodes()][goal.index()]
    }
}
