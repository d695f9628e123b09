//! All sites of a network, and which ports face each other.

use balanced_flow::Problem;
use netmodel::LinkId;

use crate::Variant;
use crate::belief::Slope;
use crate::site::{Port, Site, port_for};

/// One port of one site.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct End {
    pub(crate) site: u32,
    pub(crate) port: u32,
}

/// Site i is node i, or its arriving half. With node splitting, site n + i is its leaving half, and
/// the link between the two is numbered m + i. Nodes with no path to a sink have no ports.
pub(crate) struct Layout<S> {
    pub(crate) sites: Vec<Site<S>>,
    /// By site and port.
    pub(crate) peers: Vec<Vec<End>>,
}

impl<S: Slope> Layout<S> {
    pub(crate) fn new(problem: &Problem, variant: Variant, bound: u64) -> Self {
        let network = problem.network();
        let (nodes, reachable) = (network.node_count(), network.reaches_sink());
        let mut sites: Vec<Site<S>> = network
            .nodes()
            .map(|(id, _)| Site::bare(problem, id))
            .collect();
        let offset = if variant == Variant::NodeSplit {
            nodes
        } else {
            0
        };
        let mut links = Vec::with_capacity(network.link_count() + offset);
        for link in network.links().filter(|link| reachable[link.to.index()]) {
            let ends = (link.from.index() + offset, link.to.index());
            links.extend(port_for(problem, link, bound).map(|port| (ends, port)));
        }
        for node in 0..nodes {
            if !reachable[node] {
                sites[node].rate = 0;
            }
            if variant == Variant::NodeSplit {
                let link = LinkId::new(network.link_count() + node);
                let middle = Port {
                    link,
                    slope: S::ZERO,
                    capacity: bound,
                };
                let used = reachable[node] && !sites[node].is_sink;
                links.extend(used.then_some(((node, nodes + node), middle)));
                sites.push(Site {
                    rate: 0,
                    load_cost: None,
                    ..sites[node].clone()
                });
            }
        }

        let mut degrees = vec![0; sites.len()];
        for &((from, to), _) in &links {
            degrees[from] += 1;
            degrees[to] += 1;
            sites[to].incoming += 1;
        }
        let mut peers: Vec<_> = degrees
            .iter()
            .map(|&degree| vec![End::default(); degree])
            .collect();
        sites
            .iter_mut()
            .zip(degrees)
            .for_each(|(site, degree)| site.ports.reserve_exact(degree));
        let mut attach = |site: usize, port| {
            sites[site].ports.push(port);
            End {
                site: site as u32,
                port: sites[site].ports.len() as u32 - 1,
            }
        };
        let heads: Vec<End> = links
            .iter()
            .map(|&((_, to), port)| attach(to, port))
            .collect();
        for (&((from, to), port), head) in links.iter().zip(heads) {
            let tail = attach(from, port);
            peers[from][tail.port as usize] = head;
            peers[to][head.port as usize] = tail;
        }
        Self { sites, peers }
    }
}
