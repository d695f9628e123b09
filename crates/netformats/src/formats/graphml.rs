//! GraphML, as networkx, igraph, Gephi, yEd and the Topology Zoo write it.

use std::collections::HashMap;

use netmodel::Network;

use super::xml::{self, Tag, Token};
use crate::attributes::{Attributes, COSTS, Survey};
use crate::detect::unsupported;
use crate::draft::Draft;
use crate::error::{Result, fail};
use crate::names::quote;
use crate::text::line_at;
use crate::{Limits, WarningKind, values};

/// A key's name and default are used for every element, so a long one would multiply.
const LONGEST_KEY: usize = 1024;

pub(super) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let limits = &draft.options.limits;
    let keys = Keys::read(text, limits)?;
    let mut survey = Survey::default();
    let own = keys
        .of_edges
        .iter()
        .map(|(name, value)| (name.into(), value.into()))
        .collect();
    survey.link(&Attributes {
        own,
        defaults: None,
    });

    // Edges may come before their nodes, so they wait for a second pass.
    elements(text, &keys, limits, |element, attributes| {
        match &element.kind {
            Kind::Node(Some(id)) => {
                survey.node(attributes);
                let facts = attributes
                    .node_facts(draft)
                    .map_err(|error| error.of(&format!("node {}", quote(id))))?;
                draft.declare(id, facts)?;
            }
            Kind::Edge([Some(_), Some(_)], _) => survey.link(attributes),
            Kind::LaterGraph => draft.warnings.add(WarningKind::IgnoredField, || {
                format!(
                    "line {}: only the first <graph> is read",
                    line_at(text, element.offset)
                )
            }),
            _ => draft.warnings.add(WarningKind::Incomplete, || {
                format!(
                    "line {}: no id, source or target",
                    line_at(text, element.offset)
                )
            }),
        }
        Ok(())
    })?;
    let cost = survey.choose_cost(&COSTS, draft)?;
    elements(text, &keys, limits, |element, attributes| {
        if let Kind::Edge([Some(from), Some(to)], directed) = &element.kind
            && let Some(ends) = draft.ends([from, to], Network::find)
        {
            let facts = attributes
                .link_facts(cost.as_deref(), draft)
                .map_err(|error| error.of_link([from, to]))?;
            draft.link(ends, facts, !directed)?;
        }
        Ok(())
    })
}

#[derive(Default)]
struct Keys {
    /// Attribute names by key id.
    names: HashMap<String, String>,
    /// Defaults by attribute name, in lower case.
    of_nodes: HashMap<String, String>,
    of_edges: HashMap<String, String>,
}

impl Keys {
    fn read(text: &str, limits: &Limits) -> Result<Self> {
        let mut keys = Self::default();
        let mut depth = 0usize;
        // The open key's name and domain, and its default so far.
        let (mut key, mut default) = (None::<(String, String)>, None::<String>);
        xml::walk(text, limits, |token| {
            match token {
                Token::Open(tag, _) => {
                    depth += 1;
                    match (depth, tag.name()) {
                        (1, b"graphml") => {}
                        (1, root) => return Err(unsupported(&describe(root))),
                        (2, b"key") => {
                            let id = tag.get("id")?.unwrap_or_default();
                            let name = tag.get("attr.name")?.unwrap_or_else(|| id.clone());
                            check_length(&name)?;
                            keys.names.insert(id, name.clone());
                            key = Some((
                                name.to_lowercase(),
                                tag.get("for")?.unwrap_or_else(|| "all".into()),
                            ));
                        }
                        (3, b"default") if key.is_some() => default = Some(String::new()),
                        _ => {}
                    }
                }
                Token::Text(text) => default
                    .iter_mut()
                    .for_each(|default| default.push_str(text)),
                Token::Close => {
                    if let (Some((name, domain)), Some(value)) = (&key, default.take()) {
                        check_length(value.trim())?;
                        for (kind, defaults) in
                            [("node", &mut keys.of_nodes), ("edge", &mut keys.of_edges)]
                        {
                            if domain == kind || domain == "all" {
                                defaults.insert(name.clone(), value.trim().to_owned());
                            }
                        }
                    }
                    depth = depth.saturating_sub(1);
                    key.take_if(|_| depth < 2);
                }
            }
            Ok(())
        })?;
        Ok(keys)
    }
}

fn check_length(text: &str) -> Result<()> {
    if text.len() > LONGEST_KEY {
        fail!(
            Limit,
            "the key's name or default {} is longer than the limit of {LONGEST_KEY} bytes",
            quote(text)
        );
    }
    Ok(())
}

fn describe(root: &[u8]) -> String {
    match &*String::from_utf8_lossy(root).to_lowercase() {
        "html" => "a web page; download the data file itself".into(),
        "gexf" => "a GEXF graph; export it from Gephi as GraphML".into(),
        "workbook" => "an Excel XML workbook; save the sheet as CSV".into(),
        other => format!("XML whose root element is {}", quote(other)),
    }
}

enum Kind {
    Node(Option<String>),
    /// Its ends, and whether it is directed.
    Edge([Option<String>; 2], bool),
    LaterGraph,
}

struct Element {
    kind: Kind,
    offset: usize,
}

/// An open XML element, by what it means here.
enum Frame<'a> {
    Root,
    /// Whether its edges are directed by default.
    Graph(bool),
    Element(Element, Attributes<'a>),
    /// A `<data>`, or a label in yEd's graphics: the text is a value of the enclosing element.
    Value(std::borrow::Cow<'a, str>, String),
    /// yEd's markup inside a `<data>`.
    Graphics,
    /// A box that yEd draws around nodes.
    Group,
    Other,
}

fn holder<'s, 'a>(stack: &'s mut [Frame<'a>]) -> Option<&'s mut Attributes<'a>> {
    stack.iter_mut().rev().find_map(|frame| match frame {
        Frame::Element(_, attributes) => Some(attributes),
        _ => None,
    })
}

/// Calls `visit` with each node and edge of the first graph, and of the graphs nested in it.
fn elements(
    text: &str,
    keys: &Keys,
    limits: &Limits,
    mut visit: impl FnMut(&Element, &Attributes) -> Result<()>,
) -> Result<()> {
    let mut stack: Vec<Frame> = Vec::new();
    let mut seen_graph = false;
    xml::walk(text, limits, |token| {
        match token {
            Token::Open(tag, offset) => {
                let at_top = matches!(stack[..], [Frame::Root]) && tag.name() == b"graph";
                let frame = if at_top && std::mem::replace(&mut seen_graph, true) {
                    visit(
                        &Element {
                            kind: Kind::LaterGraph,
                            offset,
                        },
                        &Attributes::default(),
                    )?;
                    Frame::Other
                } else {
                    open(tag, offset, keys, &mut stack)?
                };
                stack.push(frame);
            }
            Token::Text(text) => {
                if let Some(Frame::Value(_, value)) = stack.last_mut() {
                    value.push_str(text);
                }
            }
            Token::Close => match stack.pop() {
                Some(Frame::Value(name, value)) if !value.trim().is_empty() => {
                    holder(&mut stack)
                        .into_iter()
                        .for_each(|holder| holder.own.push((name.clone(), value.clone().into())));
                }
                Some(Frame::Element(element, attributes)) => {
                    visit(&element, &attributes)
                        .map_err(|error| error.on(line_at(text, element.offset)))?;
                }
                _ => {}
            },
        }
        Ok(())
    })
}

fn open<'a>(
    tag: &Tag,
    offset: usize,
    keys: &'a Keys,
    stack: &mut [Frame<'a>],
) -> Result<Frame<'a>> {
    let element = |kind, defaults| {
        Frame::Element(
            Element { kind, offset },
            Attributes {
                own: Vec::new(),
                defaults: Some(defaults),
            },
        )
    };
    Ok(match (stack.last(), tag.name()) {
        (None, _) => Frame::Root,
        (Some(Frame::Root | Frame::Group | Frame::Element(..)), b"graph") => Frame::Graph(
            tag.get("edgedefault")?
                .is_some_and(|value| value.eq_ignore_ascii_case("directed")),
        ),
        (Some(Frame::Graph(_)), b"node") if tag.get("yfiles.foldertype")?.is_some() => Frame::Group,
        (Some(Frame::Graph(_)), b"node") => element(Kind::Node(tag.get("id")?), &keys.of_nodes),
        (Some(&Frame::Graph(default)), b"edge") => {
            let directed = tag
                .get("directed")?
                .map_or(Ok(default), |text| values::flag("directed", &text))?;
            element(
                Kind::Edge([tag.get("source")?, tag.get("target")?], directed),
                &keys.of_edges,
            )
        }
        (Some(Frame::Graph(_)), b"hyperedge") => fail!(
            Unsupported,
            "a <hyperedge> is outside the model; replace it by edges"
        ),
        (Some(Frame::Element(..)), b"data") => {
            let key = tag.get("key")?.unwrap_or_default();
            Frame::Value(
                keys.names.get(&key).map_or(key.into(), Into::into),
                String::new(),
            )
        }
        (Some(Frame::Graphics), b"NodeLabel" | b"EdgeLabel") => {
            Frame::Value("label".into(), String::new())
        }
        (Some(Frame::Graphics), b"Geometry") => {
            let number = |name| {
                Ok(tag
                    .get(name)?
                    .and_then(|text| text.parse::<f64>().ok())
                    .unwrap_or(0.0))
            };
            // The box's centre. On a screen, y grows downward.
            let (x, y) = (
                number("x")? + number("width")? / 2.0,
                number("y")? + number("height")? / 2.0,
            );
            if let Some(holder) = holder(stack) {
                holder
                    .own
                    .push(("pos".into(), format!("{x:e},{:e}", -y).into()));
            }
            Frame::Other
        }
        (Some(Frame::Value(..) | Frame::Graphics), _) => Frame::Graphics,
        _ => Frame::Other,
    })
}
