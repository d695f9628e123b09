//! What neighbours tell each other, and its encoding.

use crate::{Error, Height};

const VERSION: u8 = 1;

/// No run counts this far. Refusing more keeps a damaged message from overflowing a sum.
const LARGEST: u64 = 1 << 62;

const ACKNOWLEDGEMENT: u8 = 0;
const ANNOUNCEMENT: u8 = 1;
const ANNOUNCEMENT_TO_CONFIRM: u8 = 2;

/// A message from a [`Node`](crate::Node) to one neighbour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Message {
    /// The number of the height announced or acknowledged.
    pub(crate) serial: u64,
    /// `None` in an acknowledgement.
    pub(crate) announcement: Option<Announcement>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Announcement {
    pub(crate) height: Option<Height>,
    pub(crate) search: Search,
    pub(crate) confirm: bool,
}

/// The latest search for a destination, and the latest that one has answered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Search {
    pub(crate) asked: u64,
    pub(crate) answered: u64,
}

impl Message {
    /// The message in 10, 26 or 42 bytes: a version, a kind, then little-endian 64-bit words.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut kind = ACKNOWLEDGEMENT;
        let mut words = vec![self.serial];
        if let Some(body) = self.announcement {
            kind = if body.confirm {
                ANNOUNCEMENT_TO_CONFIRM
            } else {
                ANNOUNCEMENT
            };
            words.extend([body.search.asked, body.search.answered]);
            if let Some(height) = body.height {
                words.extend([height.level, height.tilt.cast_unsigned()]);
            }
        }
        let words = words.into_iter().flat_map(u64::to_le_bytes);
        [VERSION, kind].into_iter().chain(words).collect()
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote.
    ///
    /// # Errors
    ///
    /// [`Error::Malformed`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let wrong_length = Error::Malformed("its length does not fit its kind");
        let [VERSION, kind, rest @ ..] = bytes else {
            return Err(Error::Malformed(
                "it does not start with version 1 and a kind",
            ));
        };
        let (words, []) = rest.as_chunks() else {
            return Err(wrong_length);
        };
        let words: Vec<u64> = words.iter().copied().map(u64::from_le_bytes).collect();
        let announcement = match (*kind, &words[..]) {
            (ACKNOWLEDGEMENT, [_]) => None,
            (ANNOUNCEMENT | ANNOUNCEMENT_TO_CONFIRM, &[_, asked, answered, ref height @ ..]) => {
                let height = match *height {
                    [] => None,
                    [level, tilt] => Some(Height {
                        level,
                        tilt: tilt.cast_signed(),
                    }),
                    _ => return Err(wrong_length),
                };
                let size = height.map_or(0, |height| height.level.max(height.tilt.unsigned_abs()));
                if size.max(asked) > LARGEST || answered > asked {
                    return Err(Error::Malformed("a number is out of range"));
                }
                Some(Announcement {
                    height,
                    search: Search { asked, answered },
                    confirm: *kind == ANNOUNCEMENT_TO_CONFIRM,
                })
            }
            (..=ANNOUNCEMENT_TO_CONFIRM, _) => return Err(wrong_length),
            _ => return Err(Error::Malformed("its kind is unknown")),
        };
        Ok(Self {
            serial: words[0],
            announcement,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_keeps_its_bytes() {
        let search = Search {
            asked: 3,
            answered: 2,
        };
        let announce = |height, confirm| {
            Some(Announcement {
                height,
                search,
                confirm,
            })
        };
        let height = Some(Height::new(5).with_tilt(-1));
        for (announcement, kind, words) in [
            (None, 0, &[9][..]),
            (announce(None, false), 1, &[9, 3, 2]),
            (announce(height, true), 2, &[9, 3, 2, 5, -1]),
        ] {
            let words = words.iter().copied().flat_map(i64::to_le_bytes);
            let bytes: Vec<u8> = [1, kind].into_iter().chain(words).collect();
            let message = Message {
                serial: 9,
                announcement,
            };
            assert_eq!(message.to_bytes(), bytes);
            assert_eq!(Message::from_bytes(&bytes), Ok(message));
        }
    }
}
