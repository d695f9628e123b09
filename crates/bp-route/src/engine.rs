//! Belief propagation over a whole network in one process.

use balanced_flow::Problem;

use crate::belief::{Run, Slope, estimate, within};
use crate::layout::{End, Layout};
use crate::site::Port;
use crate::update::{Outbox, Scratch, Update};
use crate::{Error, Variant, Window};

/// Whether 64 bits hold every slope that `rounds` rounds can produce. Each round adds the slopes of
/// one link and one node to a walk.
pub(crate) fn fits_64_bits(problem: &Problem, rounds: u64) -> bool {
    let network = problem.network();
    let link = network
        .links()
        .map(|link| problem.link_slope(link.cost))
        .max();
    let load = problem.total_rate().saturating_mul(64);
    let node = network
        .nodes()
        .map(|(id, _)| problem.load_cost(id).slope(load))
        .max();
    let hop = link.unwrap_or(0) + node.unwrap_or(0);
    !problem.objective().is_partial() && hop.saturating_mul(i128::from(rounds) + 2) < 1 << 61
}

pub(crate) struct Engine<S> {
    pub(crate) layout: Layout<S>,
    window: Window,
    /// By site: the messages in force, and the buffer for the next ones.
    current: Vec<Outbox<S>>,
    next: Vec<Outbox<S>>,
    scratch: Scratch<S>,
    /// By site: whether an input changed since its last update.
    stale: Vec<bool>,
    updated: Vec<u32>,
    /// The ports whose messages changed in the last round.
    pub(crate) changed: Vec<End>,
}

impl<S: Slope> Engine<S> {
    pub(crate) fn new(problem: &Problem, variant: Variant, window: Window) -> Result<Self, Error> {
        let layout = Layout::new(problem, variant, window.flow_bound(problem));
        let sites = &layout.sites;
        sites
            .iter()
            .try_for_each(|site| site.check_length(window))?;
        let outboxes = || {
            sites
                .iter()
                .map(|site| Outbox::new(site, window))
                .collect::<Vec<_>>()
        };
        let (current, next) = (outboxes(), outboxes());
        let degrees = sites.iter().map(|site| site.ports.len());
        let widest =
            |site: &crate::site::Site<S>| site.ports.iter().map(|port| port.capacity).sum();
        let runs = sites.iter().map(widest).fold(0, u64::max).min(1 << 16) as usize;
        let mut engine = Self {
            window,
            current,
            next,
            scratch: Scratch::new(degrees.clone().max().unwrap_or(0), 2 * runs + 2),
            stale: vec![true; sites.len()],
            updated: Vec::with_capacity(sites.len()),
            changed: Vec::with_capacity(degrees.sum()),
            layout,
        };
        if variant == Variant::NodeSplit && window.reach.is_none() {
            engine.start_middle_links(problem.network().node_count());
        }
        Ok(engine)
    }

    /// In the node-split graph the penalty is the middle link's own cost, so it is in that link's
    /// first message. Later ones get it from the arriving half.
    fn start_middle_links(&mut self, nodes: usize) {
        for (site, outbox) in self.layout.sites.iter().zip(&mut self.current).take(nodes) {
            let Some(middle) = site.ports.get(site.incoming) else {
                continue;
            };
            let (mut load, most) = (0, middle.capacity.min(site.limit()));
            while load < most {
                let (slope, bend) = site.penalty(load);
                load = bend.min(most);
                match outbox.runs[1..].last_mut() {
                    Some(last) if last.slope == slope => last.end = load,
                    _ => outbox.runs.push(Run { slope, end: load }),
                }
            }
            outbox.spans[site.incoming] = (1, outbox.runs.len() as u32);
        }
    }

    /// One synchronous round. A node whose inputs stand would repeat itself, and is skipped.
    pub(crate) fn round(&mut self) {
        self.changed.clear();
        self.updated.clear();
        for site in 0..self.stale.len() {
            if self.update(site) {
                self.updated.push(site as u32);
            }
        }
        for index in 0..self.updated.len() {
            self.publish(self.updated[index] as usize);
        }
    }

    fn update(&mut self, index: usize) -> bool {
        let (site, peers) = (&self.layout.sites[index], &self.layout.peers[index]);
        if !std::mem::take(&mut self.stale[index]) || site.is_silent() {
            return false;
        }
        let input = |port: usize| {
            self.current[peers[port].site as usize].message(peers[port].port as usize)
        };
        Update::new(site, input, &mut self.scratch).write(self.window, &mut self.next[index]);
        true
    }

    fn publish(&mut self, site: usize) {
        let (old, new) = (&self.current[site], &self.next[site]);
        // Idle links share a message, so one comparison mostly serves many ports.
        let mut compared = None;
        let mut differs = false;
        for (port, Port { capacity, .. }) in self.layout.sites[site].ports.iter().enumerate() {
            let pair = Some((old.spans[port], new.spans[port], *capacity));
            if std::mem::replace(&mut compared, pair) != pair {
                differs =
                    !within(old.message(port), *capacity).eq(within(new.message(port), *capacity));
            }
            if differs {
                self.stale[self.layout.peers[site][port].site as usize] = true;
                self.changed.push(End {
                    site: site as u32,
                    port: port as u32,
                });
            }
        }
        std::mem::swap(&mut self.current[site], &mut self.next[site]);
    }

    pub(crate) fn port(&self, end: End) -> &Port<S> {
        &self.layout.sites[end.site as usize].ports[end.port as usize]
    }

    pub(crate) fn message(&self, end: End) -> &[Run<S>] {
        self.current[end.site as usize].message(end.port as usize)
    }

    /// The estimate (6) of the flow on the link at `end`.
    pub(crate) fn estimate(&self, end: End) -> u64 {
        let (port, peer) = (
            self.port(end),
            self.layout.peers[end.site as usize][end.port as usize],
        );
        estimate(
            [self.message(end), self.message(peer)],
            port.slope,
            port.capacity,
        )
    }
}
