//! The named values on nodes and links of GraphML and JSON files, and what they mean.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

use netmodel::Position;

use crate::draft::{Draft, Facts, LinkFacts};
use crate::error::{Result, fail};
use crate::names::{list, misspells, quote};
use crate::{Coordinates, WarningKind, loads, values};

/// Where the cost is looked for, in this order.
pub(crate) const COSTS: [&str; 3] = ["cost", "etx", "weight"];
const OF_NODES: [&str; 4] = ["rate", "sink", "energy", "max_load"];

/// The attributes of one node or link. Names match in any letter case.
#[derive(Default)]
pub(crate) struct Attributes<'a> {
    pub(crate) own: Vec<(Cow<'a, str>, Cow<'a, str>)>,
    /// By their names in lower case.
    pub(crate) defaults: Option<&'a HashMap<String, String>>,
}

impl Attributes<'_> {
    /// A value as it is written.
    pub(crate) fn raw(&self, name: &str) -> Option<&str> {
        let exact = self.own.iter().find(|(key, _)| key == name);
        match exact.or_else(|| {
            self.own
                .iter()
                .find(|(key, _)| key.eq_ignore_ascii_case(name))
        }) {
            Some((_, value)) => Some(value),
            None => self
                .defaults
                .filter(|d| !d.is_empty())?
                .get(&name.to_lowercase())
                .map(String::as_str),
        }
    }

    /// A value, unless it is empty or stands for none.
    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        self.raw(name)
            .map(str::trim)
            .filter(|value| !values::is_missing(value))
    }

    fn first(&self, names: &[&str]) -> Option<&str> {
        names
            .iter()
            .filter_map(|name| self.raw(name))
            .map(str::trim)
            .find(|value| !value.is_empty())
    }

    /// A number. Other tools use these names for other things too, so text gets only a warning.
    /// pandas and igraph write NaN for a missing number.
    fn number(&self, name: &str, draft: &mut Draft) -> Option<&str> {
        let text = self
            .get(name)
            .filter(|text| !text.eq_ignore_ascii_case("nan"))?;
        if text.parse::<f64>().is_err() {
            draft.warnings.add(WarningKind::IgnoredField, || {
                format!("the {name} {} is no number", quote(text))
            });
            return None;
        }
        Some(text)
    }

    fn place(&self) -> Option<(Coordinates, Position)> {
        let pair = |x: &str, y: &str| {
            let real = |text: &str| values::real("coordinate", text.trim()).ok();
            Some(Position::new(real(x)?, real(y)?))
        };
        let named = |x, y| pair(self.first(x)?, self.first(y)?);
        let listed = || {
            let text = self.first(&["pos", "position"])?;
            let mut parts = text.trim_matches(['[', ']', '(', ')', '!']).split(',');
            pair(parts.next()?, parts.next()?)
        };
        let geographic = named(&["longitude", "lon", "lng"], &["latitude", "lat"]);
        geographic
            .map(|at| (Coordinates::Geographic, at))
            .or_else(|| Some((Coordinates::Planar, named(&["x"], &["y"]).or_else(listed)?)))
    }

    /// What these attributes say of a node.
    pub(crate) fn node_facts(&self, draft: &mut Draft) -> Result<Facts> {
        let marked = ["sink", "is_sink", "is_gateway"]
            .iter()
            .find_map(|name| self.get(name));
        // meshviewer's `gateway` is the id of the gateway in use, which is never `true`.
        let gateway = self
            .get("gateway")
            .filter(|value| value.eq_ignore_ascii_case("true"));
        let marked = marked
            .or(gateway)
            .filter(|value| !value.eq_ignore_ascii_case("nan"));
        let mut facts = Facts {
            label: None,
            sink: marked.map(|text| values::flag("sink", text)).transpose()?,
            rate: self
                .number("rate", draft)
                .map(|text| values::amount("rate", text))
                .transpose()?,
            max_load: self
                .number("max_load", draft)
                .map_or(Ok(None), |text| values::limit("max_load", text))?,
            energy: self
                .number("energy", draft)
                .map(values::energy)
                .transpose()?,
            place: self.place(),
        };
        facts.set_label(self.first(&["hostname", "label", "name"]));
        Ok(facts)
    }

    /// What these attributes say of a link whose cost is in `cost`.
    pub(crate) fn link_facts(&self, cost: Option<&str>, draft: &mut Draft) -> Result<LinkFacts> {
        let capacity = if cost.is_some_and(|name| name.eq_ignore_ascii_case("capacity")) {
            None
        } else {
            self.number("capacity", draft)
        };
        let mut names = loads::TRAFFIC
            .iter()
            .filter(|_| draft.options.stream.is_some());
        let traffic = names.find_map(|name| self.get(name));
        Ok(LinkFacts {
            traffic: traffic
                .map(|text| values::amount("traffic", text))
                .transpose()?,
            cost: cost
                .and_then(|name| self.get(name))
                .map(values::cost)
                .transpose()?,
            capacity: capacity.map_or(Ok(None), |text| values::limit("capacity", text))?,
        })
    }
}

/// The attributes that occur in a file, and for each whether it is ever a number.
#[derive(Default)]
pub(crate) struct Survey {
    of_nodes: BTreeMap<String, bool>,
    of_links: BTreeMap<String, bool>,
}

fn note(seen: &mut BTreeMap<String, bool>, attributes: &Attributes) {
    for (name, value) in attributes
        .own
        .iter()
        .filter(|(_, value)| !values::is_missing(value.trim()))
    {
        if seen.get(&**name) != Some(&true) {
            seen.insert(name.to_string(), value.trim().parse::<f64>().is_ok());
        }
    }
}

impl Survey {
    pub(crate) fn node(&mut self, attributes: &Attributes) {
        note(&mut self.of_nodes, attributes);
    }

    pub(crate) fn link(&mut self, attributes: &Attributes) {
        note(&mut self.of_links, attributes);
    }

    /// Names misplaced attributes, and returns the one that holds the cost: the caller's, or
    /// else the first of `usual` that occurs.
    pub(crate) fn choose_cost(&self, usual: &[&str], draft: &mut Draft) -> Result<Option<String>> {
        let present = |name: &str| {
            let mut names = self.of_links.keys();
            names
                .clone()
                .find(|key| *key == name)
                .or_else(|| names.find(|key| key.eq_ignore_ascii_case(name)))
                .cloned()
        };
        let numeric = self.of_links.iter().filter(|&(name, &numeric)| {
            numeric && !["source", "target", "key", "id"].contains(&&**name)
        });
        draft.cost_candidates = numeric.map(|(name, _)| name.clone()).collect();
        let cost = match &draft.options.cost_attribute {
            None => usual.iter().find_map(|name| present(name)),
            Some(name) if present(name).is_some() => present(name),
            Some(name) if draft.cost_candidates.is_empty() => {
                fail!(
                    Field,
                    "no link has the attribute {}, or any number; drop --cost-attr to count hops",
                    quote(name)
                )
            }
            Some(name) => fail!(
                Field,
                "no link has the attribute {}; --cost-attr can name one of {}",
                quote(name),
                list(draft.cost_candidates.iter().map(String::as_str))
            ),
        };
        self.warn_of_strays(cost.as_deref(), draft);
        draft.cost_name.clone_from(&cost);
        Ok(cost)
    }

    fn warn_of_strays(&self, cost: Option<&str>, draft: &mut Draft) {
        let mut check =
            |name: &String, here: &str, own: &[&str], foreign: &[&str], elsewhere: &str| {
                let lower = name.to_lowercase();
                let reason = match own.iter().find(|known| misspells(&lower, known)) {
                    Some(known) => format!("nearly spells {known:?}"),
                    None if foreign.contains(&&*lower) => format!("is read only on {elsewhere}"),
                    None if lower == "demand" => {
                        "is not read: give nodes a rate and mark sinks".to_owned()
                    }
                    None => return,
                };
                draft.warnings.add(WarningKind::IgnoredField, || {
                    format!("{} on {here} {reason}", quote(name))
                });
            };
        for name in self.of_nodes.keys() {
            check(
                name,
                "nodes",
                &OF_NODES,
                &["capacity", "cost", "etx"],
                "links",
            );
        }
        for name in self.of_links.keys().filter(|&name| Some(&**name) != cost) {
            check(
                name,
                "links",
                &["capacity", "cost", "weight"],
                &OF_NODES,
                "nodes",
            );
        }
    }
}
