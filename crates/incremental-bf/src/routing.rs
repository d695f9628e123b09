use netmodel::LinkId;

use crate::cut::refusal;
use crate::{Demand, Error, Mesh, Obstacle};

/// One path of a stream.
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    links: Vec<LinkId>,
    rate: f64,
    delay: f64,
}

impl Path {
    /// Its links, from the source on.
    pub fn links(&self) -> &[LinkId] {
        &self.links
    }

    /// Its part of the stream's rate.
    pub fn rate(&self) -> f64 {
        self.rate
    }

    /// The mean time in queues and in transmission, for packets of mean size `packet`: the sum of
    /// `packet` / (capacity − load). With rates in kbit/s and a size in kbit, it is in seconds.
    pub fn delay(&self, packet: f64) -> f64 {
        packet * self.delay
    }
}

/// What a distributed method cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Effort {
    /// Runs of Bellman-Ford.
    pub searches: u64,
    /// Rounds in which a node found a cheaper path, or a reply or a change of rate made a hop.
    pub rounds: u64,
    /// The most rounds that one search took to settle, without its reply.
    pub longest_search: u64,
    /// Messages, each over one link.
    pub messages: u64,
}

/// A stream spread over paths, with every link below its capacity.
#[derive(Clone, Debug, PartialEq)]
pub struct Routing {
    paths: Vec<Path>,
    flows: Vec<f64>,
    before: f64,
    added: f64,
    /// A lower bound on the congestion that any routing adds.
    pub(crate) floor: Option<f64>,
    effort: Effort,
}

impl Routing {
    /// Measures paths against the mesh itself, and refuses them if they fill a link.
    pub(crate) fn new(
        mesh: &Mesh,
        demand: Demand,
        mut paths: Vec<(Vec<LinkId>, f64)>,
        effort: Effort,
        obstacle: Obstacle,
    ) -> Result<Self, Error> {
        paths.retain(|&(_, rate)| rate > 0.0);
        paths.sort_by(|a, b| b.1.total_cmp(&a.1));
        let flows = mesh.flows(&paths);
        let (mut added, mut scale, mut full) = (0.0, 1.0, Vec::new());
        for (index, (link, &flow)) in mesh.channels().iter().zip(&flows).enumerate() {
            let spare = link.capacity - link.traffic;
            if flow > 0.0 && (flow >= spare || link.traffic + flow >= link.capacity) {
                scale = f64::min(scale, spare / flow);
                full.push(LinkId::new(index));
            } else if flow > 0.0 {
                added += link.capacity * flow / (spare * (spare - flow));
            }
        }
        if !full.is_empty() {
            return Err(refusal(mesh, demand, obstacle, scale * demand.rate, full));
        }
        let wait = |&link: &LinkId| (mesh.queue(link).spare - flows[link.index()]).recip();
        let paths = paths.into_iter().map(|(links, rate)| Path {
            delay: links.iter().map(wait).sum(),
            links,
            rate,
        });
        Ok(Self {
            paths: paths.collect(),
            flows,
            before: mesh.congestion(),
            added,
            floor: None,
            effort,
        })
    }

    /// The paths, by falling rate.
    pub fn paths(&self) -> &[Path] {
        &self.paths
    }

    /// The stream's rate on each link, in order of id.
    pub fn flows(&self) -> &[f64] {
        &self.flows
    }

    /// Equation (1): the mean number of packets in all queues, existing traffic included.
    pub fn congestion(&self) -> f64 {
        self.before + self.added
    }

    /// The part of the congestion that this stream adds.
    pub fn added_congestion(&self) -> f64 {
        self.added
    }

    /// From [`Refined`](crate::Refined): no routing, over any number of paths, adds less
    /// congestion than this one by more than this share of it. It bounds the relative gap in
    /// the whole congestion too.
    pub fn gap_bound(&self) -> Option<f64> {
        self.floor
            .map(|floor| (1.0 - floor / self.added).clamp(0.0, 1.0))
    }

    /// The rounds and messages that it took: none for the centralized reference.
    pub fn effort(&self) -> Effort {
        self.effort
    }
}
