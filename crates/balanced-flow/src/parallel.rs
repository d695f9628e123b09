//! A second core for passes over many links. Results do not depend on whether it is used.

use std::ops::Range;

#[cfg(feature = "rayon")]
pub(crate) use rayon::join;

#[cfg(not(feature = "rayon"))]
pub(crate) fn join<A, B>(first: impl FnOnce() -> A, second: impl FnOnce() -> B) -> (A, B) {
    (first(), second())
}

/// Whether a pass over this many links outlasts the waking of a thread by enough.
pub(crate) fn pays(links: usize) -> bool {
    cfg!(feature = "rayon") && links >= 500_000
}

/// Runs `pass` on both halves of `0..links` at once if that pays, and otherwise on the whole.
pub(crate) fn halves<T: Send>(
    links: usize,
    pass: impl Fn(Range<usize>) -> T + Sync,
) -> (T, Option<T>) {
    if pays(links) {
        join(|| pass(0..links / 2), || Some(pass(links / 2..links)))
    } else {
        (pass(0..links), None)
    }
}
