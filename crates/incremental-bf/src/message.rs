//! What neighbours tell each other, and its encoding.

use netmodel::{LinkId, NodeId};

use crate::node::Search;
use crate::queue::Queue;
use crate::{Error, Metric};

const VERSION: u8 = 1;

mod kind {
    pub(super) const MARGINAL_OFFER: u8 = 0;
    pub(super) const EXACT_OFFER: u8 = 1;
    pub(super) const WIDEST_OFFER: u8 = 2;
    pub(super) const REPLY: u8 = 3;
    pub(super) const ADJUST: u8 = 4;
    pub(super) const COVER: u8 = 5;
}

/// What one [`Node`](crate::Node) sends to a neighbour.
#[derive(Clone, Debug, PartialEq)]
pub struct Message(pub(crate) Body);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Body {
    /// The cost from the source to the receiver, through the sender.
    Offer { search: Search, cost: f64 },
    /// Goes back to the source. Each link takes on `rate`, and adds its state to `record`.
    Reply { rate: f64, record: Vec<Queue> },
    /// Changes the stream's rate on the links `ahead`, of which the last is next.
    Adjust { change: f64, ahead: Vec<LinkId> },
    /// A reply to the search `serial` will pass through the receiver, which need send none.
    Cover { serial: u64 },
}

impl Message {
    /// The message as a version, a kind, and then little-endian 64-bit words. The bytes do not say
    /// where they end: the transport frames them.
    pub fn to_bytes(&self) -> Vec<u8> {
        let (kind, words) = match &self.0 {
            Body::Offer { search, cost } => {
                let (kind, rate) = match search.metric {
                    Metric::Marginal(rate) => (kind::MARGINAL_OFFER, Some(rate)),
                    Metric::Exact(rate) => (kind::EXACT_OFFER, Some(rate)),
                    Metric::Widest => (kind::WIDEST_OFFER, None),
                };
                let mut words = vec![cost.to_bits(), search.serial, search.target.index() as u64];
                words.extend(rate.map(f64::to_bits));
                (kind, words)
            }
            Body::Reply { rate, record } => {
                let mut words = vec![rate.to_bits()];
                for queue in record {
                    words.extend([queue.link.index() as u64, queue.to.index() as u64]);
                    words.extend([queue.capacity, queue.spare, queue.flow].map(f64::to_bits));
                }
                (kind::REPLY, words)
            }
            Body::Adjust { change, ahead } => {
                let mut words = vec![change.to_bits()];
                words.extend(ahead.iter().map(|link| link.index() as u64));
                (kind::ADJUST, words)
            }
            Body::Cover { serial } => (kind::COVER, vec![*serial]),
        };
        let words = words.into_iter().flat_map(u64::to_le_bytes);
        [VERSION, kind].into_iter().chain(words).collect()
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote.
    ///
    /// # Errors
    ///
    /// [`Error::Malformed`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let [VERSION, kind, rest @ ..] = bytes else {
            return Err(Error::Malformed(
                "it does not start with version 1 and a kind",
            ));
        };
        let (words, odd_bytes) = rest.as_chunks();
        let words: Vec<u64> = words.iter().copied().map(u64::from_le_bytes).collect();
        let body = body(*kind, &words).filter(|_| odd_bytes.is_empty());
        body.map(Self)
            .ok_or(Error::Malformed("its numbers do not fit its kind"))
    }
}

fn body(kind: u8, words: &[u64]) -> Option<Body> {
    let number = |word| Some(f64::from_bits(word)).filter(|value| value.is_finite());
    let index = |word| Some(u32::try_from(word).ok().filter(|&id| id < u32::MAX)? as usize);
    let link = |&word: &u64| index(word).map(LinkId::new);
    let queue = |&[id, to, capacity, spare, flow]: &[u64; 5]| {
        Some(Queue {
            link: link(&id)?,
            to: NodeId::new(index(to)?),
            capacity: number(capacity)?,
            spare: number(spare)?,
            flow: number(flow)?,
        })
    };
    Some(match (kind, words) {
        (kind::REPLY, [rate, record @ ..]) if record.len() % 5 == 0 => Body::Reply {
            rate: number(*rate)?,
            record: (record.as_chunks().0.iter().map(queue)).collect::<Option<_>>()?,
        },
        (kind::ADJUST, [change, ahead @ ..]) => Body::Adjust {
            change: number(*change)?,
            ahead: ahead.iter().map(link).collect::<Option<_>>()?,
        },
        (kind::COVER, &[serial]) => Body::Cover { serial },
        (_, &[cost, serial, target, ref rate @ ..]) => {
            let metric = match (kind, rate) {
                (kind::MARGINAL_OFFER, &[rate]) => Metric::Marginal(number(rate)?),
                (kind::EXACT_OFFER, &[rate]) => Metric::Exact(number(rate)?),
                (kind::WIDEST_OFFER, []) => Metric::Widest,
                _ => return None,
            };
            let search = Search {
                serial,
                target: NodeId::new(index(target)?),
                metric,
            };
            let cost = number(cost).filter(|&cost| cost >= 0.0)?;
            Body::Offer { search, cost }
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_keeps_its_bytes_and_a_cut_message_is_never_the_same() {
        let offer = |metric| Body::Offer {
            search: Search {
                serial: 7,
                target: NodeId::new(5),
                metric,
            },
            cost: 2.0,
        };
        let (link, two, half) = (LinkId::new(9), 0x4000 << 48, 0x3fe0 << 48);
        let record = vec![Queue {
            link,
            to: NodeId::new(4),
            capacity: 2.0,
            spare: 0.5,
            flow: 0.0,
        }];
        let (rate, change, ahead) = (0.5, 2.0, vec![link]);
        for (body, kind, words) in [
            (offer(Metric::Marginal(rate)), 0, &[two, 7, 5, half][..]),
            (offer(Metric::Exact(rate)), 1, &[two, 7, 5, half]),
            (offer(Metric::Widest), 2, &[two, 7, 5]),
            (Body::Reply { rate, record }, 3, &[half, 9, 4, two, half, 0]),
            (Body::Adjust { change, ahead }, 4, &[two, 9]),
            (Body::Cover { serial: 7 }, 5, &[7]),
        ] {
            let words = words.iter().copied().flat_map(u64::to_le_bytes);
            let bytes: Vec<u8> = [1, kind].into_iter().chain(words).collect();
            let message = Ok(Message(body));
            assert_eq!(message.as_ref().map(Message::to_bytes), Ok(bytes.clone()));
            assert_eq!(Message::from_bytes(&bytes), message);
            assert!((0..bytes.len()).all(|end| Message::from_bytes(&bytes[..end]) != message));
        }
    }
}
