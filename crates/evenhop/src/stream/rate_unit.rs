//! The unit of a table's rates, which turns queue lengths into times.

use std::str::FromStr;

use anyhow::{Error, Result, anyhow, bail};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct RateUnit {
    pub(super) name: &'static str,
    pub(super) bits_a_second: f64,
}

impl RateUnit {
    /// The option's unit or else the header's. They must not differ.
    pub(super) fn choose(option: Option<Self>, header: Option<&str>) -> Result<Self> {
        match (option, header.map(str::parse::<Self>)) {
            (Some(option), Some(Ok(header))) if option != header => bail!(
                "--unit is {}, but the table's header says {}; drop --unit and give --rate in {1}",
                option.name,
                header.name
            ),
            (Some(option), _) => Ok(option),
            (None, Some(header)) => header
                .map_err(|error| anyhow!("in the table's header, {error}; name one with --unit")),
            (None, None) => "kbit/s".parse(),
        }
    }
}

impl FromStr for RateUnit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        // A capital B stands for bytes, unless the word is spelled out.
        let spelled = text
            .replace("BIT", "bit")
            .replace("Bit", "bit")
            .replace("/S", "/s");
        let spelled = spelled.replace("bitS", "bits");
        let prefix = ["bit/s", "bits/s", "bps", "b/s", "bit"]
            .iter()
            .find_map(|end| spelled.strip_suffix(end));
        let (name, bits_a_second) = match prefix {
            Some("") => ("bit/s", 1.0),
            Some("k" | "K") => ("kbit/s", 1e3),
            Some("m" | "M") => ("Mbit/s", 1e6),
            Some("g" | "G") => ("Gbit/s", 1e9),
            _ => bail!("the unit {text:?} is none of bit/s, kbit/s, Mbit/s and Gbit/s"),
        };
        Ok(Self {
            name,
            bits_a_second,
        })
    }
}
