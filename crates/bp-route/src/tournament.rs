//! The least of a few slopes that change one at a time.
//!
//! A heap would do, but which way its comparisons go cannot be predicted. This has no such branch.

use std::hint::select_unpredictable;

use crate::belief::Slope;

/// A binary tree in one array: entry i holds the lesser of entries 2i and 2i + 1, with its leaf.
#[derive(Clone, Debug)]
pub(crate) struct Tournament<S> {
    entries: Vec<(S, u32)>,
}

impl<S: Slope> Tournament<S> {
    pub(crate) fn with_capacity(leaves: usize) -> Self {
        Self {
            entries: Vec::with_capacity(2 * leaves),
        }
    }

    /// Starts again with these leaves, and one `last`.
    #[inline]
    pub(crate) fn fill(&mut self, slopes: &[S], last: S) {
        let leaves = slopes.len() + 1;
        self.entries.clear();
        self.entries.resize(leaves, (last, 0));
        self.entries.extend(
            slopes
                .iter()
                .enumerate()
                .map(|(leaf, &slope)| (slope, leaf as u32)),
        );
        self.entries.push((last, slopes.len() as u32));
        let entries = &mut self.entries[..];
        for at in (1..leaves).rev() {
            entries[at] = lesser(entries[2 * at], entries[2 * at + 1]);
        }
    }

    /// The least slope and its leaf. Ties go the same way every time.
    #[inline]
    pub(crate) fn least(&self) -> (S, usize) {
        (self.entries[1].0, self.entries[1].1 as usize)
    }

    #[inline]
    pub(crate) fn set(&mut self, leaf: usize, slope: S) {
        let entries = &mut self.entries[..];
        let (mut at, mut winner) = (entries.len() / 2 + leaf, (slope, leaf as u32));
        while at > 1 {
            entries[at] = winner;
            winner = lesser(winner, entries[at ^ 1]);
            at /= 2;
        }
        entries[1] = winner;
    }
}

#[inline]
fn lesser<S: Slope>(a: (S, u32), b: (S, u32)) -> (S, u32) {
    let second = b.0 < a.0;
    (
        select_unpredictable(second, b.0, a.0),
        select_unpredictable(second, b.1, a.1),
    )
}
