use std::fmt;

use netmodel::{Decimal, Network, NodeId};

use crate::{Loads, Warning};

/// A kind of network file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// CSV or TSV, one link a row.
    LinkTable,
    /// A NetJSON NetworkGraph, or a collection of them.
    NetJson,
    /// A Freifunk map's `meshviewer.json`, or its older `graph.json`.
    Meshviewer,
    /// A K7 connectivity trace.
    K7,
    /// GraphML.
    GraphMl,
    /// The node-link JSON of networkx.
    NodeLink,
    /// A DIMACS minimum-cost flow problem.
    Dimacs,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::LinkTable => "link table",
            Self::NetJson => "NetJSON",
            Self::Meshviewer => "meshviewer",
            Self::K7 => "K7 trace",
            Self::GraphMl => "GraphML",
            Self::NodeLink => "node-link JSON",
            Self::Dimacs => "DIMACS",
        })
    }
}

/// What the nodes' positions mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coordinates {
    /// `x` is the longitude and `y` the latitude, in degrees.
    Geographic,
    /// Points in a plane, in the file's own unit.
    Planar,
}

/// A network, with what was learnt while reading it.
#[derive(Clone, Debug)]
pub struct Reading {
    pub(crate) network: Network,
    pub(crate) format: Format,
    pub(crate) gzipped: bool,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) labels: Vec<Option<Box<str>>>,
    pub(crate) coordinates: Option<Coordinates>,
    pub(crate) unit: Decimal,
    pub(crate) cost_name: Option<String>,
    pub(crate) loads: Option<Loads>,
}

impl Reading {
    /// The network. It has a sink, unless it was read for a stream or for its topology only.
    /// Islands, and links that leave a sink, are still in it.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The capacities and existing traffic, if it was read for a [stream](crate::Reader::stream).
    pub fn loads(&self) -> Option<&Loads> {
        self.loads.as_ref()
    }

    /// The network alone.
    pub fn into_network(self) -> Network {
        self.network
    }

    /// The format that was detected.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Whether the file was packed with gzip.
    pub fn is_gzipped(&self) -> bool {
        self.gzipped
    }

    /// What was left out or assumed, the node table's warnings included.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// A node's hostname, label or name, if it has one besides its id. Labels may repeat.
    pub fn label(&self, node: NodeId) -> Option<&str> {
        self.labels.get(node.index())?.as_deref()
    }

    /// What positions mean, or `None` if no node has one.
    pub fn coordinates(&self) -> Option<Coordinates> {
        self.coordinates
    }

    /// What one unit of the network's rates, capacities and load limits is in the user's own
    /// numbers: 1 if all of those are whole, else 0.1, 0.01 and so on.
    pub fn unit(&self) -> Decimal {
        self.unit
    }

    /// What the costs are, such as `ETX` or the attribute's name, or `None` for hop counts.
    pub fn cost_name(&self) -> Option<&str> {
        self.cost_name.as_deref()
    }
}
