//! A network while it is being read. The rules that hold for every format are here.

use std::collections::HashSet;

use netmodel::{Capacity, Cost, Decimal, Link, LinkId, Network, Node, NodeId, Position};

use crate::error::{Result, fail};
use crate::names::{arrow, clip, quote};
use crate::warning::Warnings;
use crate::{Coordinates, Direction, Loads, Reader, WarningKind, loads};

const LONGEST_ID: usize = 1024;
const LONGEST_LABEL: usize = 200;
/// Nodes that a header may announce on its word alone.
const FREE_NODES: usize = 100_000;

/// What a file says of a node, in the user's own numbers.
#[derive(Clone, Debug, Default)]
pub(crate) struct Facts {
    pub(crate) label: Option<Box<str>>,
    pub(crate) sink: Option<bool>,
    pub(crate) rate: Option<Decimal>,
    pub(crate) max_load: Option<Decimal>,
    pub(crate) energy: Option<f64>,
    pub(crate) place: Option<(Coordinates, Position)>,
}

impl Facts {
    pub(crate) fn set_label(&mut self, label: Option<&str>) {
        self.label = label.map(|label| clip(label, LONGEST_LABEL).into());
    }

    /// Takes over whatever `newer` states.
    pub(crate) fn update(&mut self, newer: Self) {
        *self = Self {
            label: newer.label.or(self.label.take()),
            sink: newer.sink.or(self.sink),
            rate: newer.rate.or(self.rate),
            max_load: newer.max_load.or(self.max_load),
            energy: newer.energy.or(self.energy),
            place: newer.place.or(self.place),
        };
    }
}

/// What a file says of a link. Without a cost it counts as one hop.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LinkFacts {
    pub(crate) cost: Option<Cost>,
    pub(crate) capacity: Option<Decimal>,
    pub(crate) traffic: Option<Decimal>,
}

impl From<Cost> for LinkFacts {
    fn from(cost: Cost) -> Self {
        Self {
            cost: Some(cost),
            ..Self::default()
        }
    }
}

pub(crate) struct Draft<'a> {
    pub(crate) options: &'a Reader,
    pub(crate) warnings: Warnings,
    /// Nodes have only their names yet. Links have their capacity if it is a whole number.
    pub(crate) network: Network,
    pub(crate) facts: Vec<Facts>,
    /// The other capacities, which wait for the common unit.
    pub(crate) fractions: Vec<(LinkId, Decimal)>,
    /// Filled only for a stream.
    pub(crate) loads: Loads,
    pub(crate) cost_name: Option<String>,
    /// Attributes that could serve as the cost, for the notice about hop counts.
    pub(crate) cost_candidates: Vec<String>,
    /// Ids of the nodes that were left out as offline.
    pub(crate) offline: HashSet<String>,
    pub(crate) direction_mattered: bool,
    /// Whether `--undirected` would add a link.
    pub(crate) has_one_way_links: bool,
}

impl<'a> Draft<'a> {
    pub(crate) fn new(options: &'a Reader, warnings: Warnings) -> Self {
        Self {
            options,
            warnings,
            network: Network::new(),
            facts: Vec::new(),
            fractions: Vec::new(),
            loads: Loads::default(),
            cost_name: None,
            cost_candidates: Vec::new(),
            offline: HashSet::new(),
            direction_mattered: false,
            has_one_way_links: false,
        }
    }

    /// The node with this id, which is added if it is new.
    pub(crate) fn node(&mut self, id: &str) -> Result<NodeId> {
        if let Some(node) = self.network.find(id) {
            return Ok(node);
        }
        if id.len() > LONGEST_ID {
            fail!(
                Limit,
                "the id {} is longer than the limit of {LONGEST_ID} bytes",
                quote(id)
            );
        }
        self.check_nodes(self.facts.len() + 1)?;
        self.facts.push(Facts::default());
        self.network
            .add_node(Node::relay(id))
            .or_else(|error| fail!(Limit, "{error}"))
    }

    /// An entry in a file's list of nodes.
    pub(crate) fn declare(&mut self, id: &str, facts: Facts) -> Result<NodeId> {
        let known = self.facts.len();
        let node = self.node(id)?;
        if node.index() < known {
            self.warnings.add(WarningKind::RepeatedNode, || quote(id));
        }
        self.facts[node.index()].update(facts);
        Ok(node)
    }

    fn check_nodes(&self, count: usize) -> Result<()> {
        let most = self.options.limits.nodes;
        if count > most {
            fail!(Limit, "the network has more nodes than the limit of {most}");
        }
        Ok(())
    }

    /// Adds the `count` nodes that a header announces, numbered from `first`, if a file of
    /// `size` bytes could mention that many.
    pub(crate) fn number_nodes(&mut self, first: usize, count: usize, size: usize) -> Result<()> {
        self.check_nodes(count)?;
        if count > FREE_NODES + size / 4 {
            fail!(
                Limit,
                "the header announces {count} nodes, far more than a file of {size} bytes can link; correct the count"
            );
        }
        (first..first + count).try_for_each(|n| self.node(&n.to_string()).map(drop))
    }

    /// The nodes that a link joins, or `None` with a warning if `find` does not know one.
    pub(crate) fn ends(
        &mut self,
        [from, to]: [&str; 2],
        find: impl Fn(&Network, &str) -> Option<NodeId>,
    ) -> Option<[NodeId; 2]> {
        // Padding, and the `2.0` that pandas makes of 2, do not make another node.
        let found = [from, to].map(|id| {
            let find = |id| find(&self.network, id);
            find(id)
                .or_else(|| find(id.trim()))
                .or_else(|| find(id.strip_suffix(".0").filter(|whole| !whole.contains('.'))?))
        });
        if let [Some(from), Some(to)] = found {
            return Some([from, to]);
        }
        let unknown = if found[0].is_none() { from } else { to };
        self.warnings.add(WarningKind::UnknownNode, || {
            format!("{} in {}", quote(unknown), arrow(from, to))
        });
        None
    }

    /// A link that the file makes one-way or two-way, unless the caller says otherwise.
    pub(crate) fn link(
        &mut self,
        ends: [NodeId; 2],
        facts: LinkFacts,
        two_way: bool,
    ) -> Result<()> {
        let both = match self.options.direction {
            Direction::FromFile => two_way,
            Direction::Directed => false,
            Direction::Undirected => true,
        };
        self.direction_mattered |= both != two_way;
        self.has_one_way_links |= !both;
        self.fixed_link(ends, facts, both)
    }

    /// A link whose direction is not the caller's to choose.
    pub(crate) fn fixed_link(
        &mut self,
        ends: [NodeId; 2],
        facts: LinkFacts,
        both: bool,
    ) -> Result<()> {
        let [from, to] = ends;
        if from == to {
            self.warnings.add(WarningKind::SelfLoop, || {
                quote(self.network.node(from).name())
            });
            return Ok(());
        }
        if self.options.stream.is_some() {
            let name = |node| self.network.node(node).name();
            let load = loads::of_link(facts, name(from), name(to))?;
            self.loads
                .links
                .extend(std::iter::repeat_n(load, 1 + usize::from(both)));
        } else if facts.cost.is_none() && self.cost_name.is_some() {
            self.warn_of_link(WarningKind::MissingCost, ends);
        }
        if facts.capacity == Some(Decimal::ZERO) && self.options.stream.is_none() {
            self.warn_of_link(WarningKind::LinkDown, ends);
        }
        let whole = facts.capacity.and_then(Decimal::to_u64);
        let link = Link::new(facts.cost.unwrap_or(Cost::ONE))
            .with_capacity(whole.map_or(Capacity::UNBOUNDED, Capacity::of));
        let most = self.options.limits.links;
        for [from, to] in [[from, to], [to, from]]
            .into_iter()
            .take(1 + usize::from(both))
        {
            if self.network.link_count() >= most {
                fail!(Limit, "the network has more links than the limit of {most}");
            }
            let id = self
                .network
                .add_link(from, to, link)
                .or_else(|error| fail!(Limit, "{error}"))?;
            if let (Some(capacity), None) = (facts.capacity, whole) {
                self.fractions.push((id, capacity));
            }
        }
        Ok(())
    }

    pub(crate) fn warn_of_link(&mut self, kind: WarningKind, [from, to]: [NodeId; 2]) {
        let name = |node| self.network.node(node).name();
        self.warnings.add(kind, || arrow(name(from), name(to)));
    }

    pub(crate) fn ignore_option(&mut self, option: &str) {
        self.warnings
            .add(WarningKind::OptionIgnored, || option.to_owned());
    }

    /// For formats that define their own cost.
    pub(crate) fn fix_cost(&mut self, name: &str) {
        self.cost_name = Some(name.to_owned());
        if self.options.cost_attribute.is_some() {
            self.ignore_option("--cost-attr");
        }
    }
}
