//! One moment's undirected links, as sorted adjacency lists in one array.

use std::collections::HashSet;

use netmodel::{Network, NodeId};

use crate::Error;

#[derive(Clone, Debug)]
pub(crate) struct Graph {
    starts: Vec<usize>,
    neighbours: Vec<NodeId>,
}

impl Graph {
    pub(crate) fn unlinked(nodes: usize) -> Self {
        Self {
            starts: vec![0; nodes + 1],
            neighbours: Vec::new(),
        }
    }

    /// A pair may be listed any number of times, either way round.
    pub(crate) fn new(nodes: usize, links: &[(NodeId, NodeId)]) -> Result<Self, Error> {
        let mut starts = vec![0; nodes + 1];
        for &(a, b) in links {
            starts[index(a, nodes)? + 1] += 1;
            starts[index(b, nodes)? + 1] += 1;
            if a == b {
                return Err(Error::SelfLoop(a));
            }
        }
        for node in 0..nodes {
            starts[node + 1] += starts[node];
        }
        let arcs = links.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
        let unsorted = Self::bucket(starts.clone(), arcs);
        // Transposing a symmetric graph sorts its lists, in linear time.
        let transposed = ids(nodes).flat_map(|from| {
            let neighbours = unsorted.neighbours(from).iter();
            neighbours.map(move |&to| (to, from))
        });
        Ok(Self::bucket(starts, transposed).without_repeats())
    }

    fn bucket(starts: Vec<usize>, arcs: impl Iterator<Item = (NodeId, NodeId)>) -> Self {
        let mut neighbours = vec![NodeId::end(); starts[starts.len() - 1]];
        let mut next = starts.clone();
        arcs.for_each(|(from, to)| {
            neighbours[next[from.index()]] = to;
            next[from.index()] += 1;
        });
        Self { starts, neighbours }
    }

    fn without_repeats(mut self) -> Self {
        let (mut read, mut kept) = (0, 0);
        for end in &mut self.starts[1..] {
            let mut last = NodeId::end();
            for position in read..*end {
                let neighbour = self.neighbours[position];
                self.neighbours[kept] = neighbour;
                kept += usize::from(neighbour != last);
                last = neighbour;
            }
            read = std::mem::replace(end, kept);
        }
        self.neighbours.truncate(kept);
        self
    }

    #[inline]
    pub(crate) fn neighbours(&self, node: NodeId) -> &[NodeId] {
        &self.neighbours[self.starts[node.index()]..self.starts[node.index() + 1]]
    }

    /// The ends of the links that are here and not in `earlier`.
    pub(crate) fn new_ends(&self, earlier: &Self) -> u64 {
        let mut known_to = vec![NodeId::end(); self.starts.len() - 1];
        let mut count = 0;
        for node in ids(known_to.len()) {
            for other in earlier.neighbours(node) {
                known_to[other.index()] = node;
            }
            let is_new = |other: &&NodeId| known_to[other.index()] != node;
            count += self.neighbours(node).iter().filter(is_new).count() as u64;
        }
        count
    }

    /// By node: whether a path joins it to a node marked in `sources`.
    pub(crate) fn reached_from(&self, sources: &[bool]) -> Vec<bool> {
        let mut reached = sources.to_vec();
        let mut stack: Vec<_> = ids(sources.len()).filter(|n| sources[n.index()]).collect();
        while let Some(node) = stack.pop() {
            for &other in self.neighbours(node) {
                if !std::mem::replace(&mut reached[other.index()], true) {
                    stack.push(other);
                }
            }
        }
        reached
    }
}

pub(crate) fn ids(nodes: usize) -> impl Iterator<Item = NodeId> + Clone {
    (0..nodes).map(NodeId::new)
}

pub(crate) fn index(node: NodeId, count: usize) -> Result<usize, Error> {
    if node.index() < count {
        Ok(node.index())
    } else {
        Err(Error::UnknownNode { node, nodes: count })
    }
}

/// The links of `network` that are up. Only those into a sink, which are never reversed, may be one-way.
pub(crate) fn reversible_links(network: &Network) -> Result<Vec<(NodeId, NodeId)>, Error> {
    let up = network.links().filter(|link| link.is_up());
    let links: Vec<_> = up.map(|link| (link.from, link.to)).collect();
    let present: HashSet<_> = links.iter().copied().collect();
    let one_way = |&&(from, to): &&_| !present.contains(&(to, from)) && !network.node(to).is_sink();
    match links.iter().find(one_way) {
        Some(&(from, to)) => Err(Error::OneWayLink {
            from: network.node(from).name().into(),
            to: network.node(to).name().into(),
        }),
        None => Ok(links),
    }
}
