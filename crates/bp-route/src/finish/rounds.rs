//! Runs a network of finishers in one process. Each message takes one round.

use super::{Finisher, Signal};
use crate::Traffic;
use crate::layout::{End, Layout};
use crate::message::signal_bytes;

/// Every sink stands for root. Returns `None` if messages are still under way after `max_rounds`.
pub(crate) fn run(
    nodes: &mut [Finisher],
    layout: &Layout<i128>,
    max_rounds: u64,
) -> Option<Traffic> {
    let mut traffic = Traffic::default();
    let (mut arriving, mut sent): (Vec<(End, Signal)>, Vec<_>) = Default::default();
    let mut woken = Vec::new();
    let mut awake = vec![false; nodes.len()];
    for (index, node) in nodes
        .iter_mut()
        .enumerate()
        .filter(|(_, node)| node.site().is_sink)
    {
        let mut send = |port: usize, signal| sent.push((layout.peers(index)[port], signal));
        node.initiate(index as u64, &mut send);
        node.flush(&mut send);
    }
    while !sent.is_empty() {
        if traffic.rounds == max_rounds {
            return None;
        }
        traffic.rounds += 1;
        traffic.messages += sent.len() as u64;
        std::mem::swap(&mut arriving, &mut sent);
        for (to, signal) in arriving.drain(..) {
            traffic.bytes += signal_bytes(signal);
            let index = to.site as usize;
            let mut send = |port: usize, signal| sent.push((layout.peers(index)[port], signal));
            nodes[index].receive(to.port as usize, signal, &mut send);
            if !std::mem::replace(&mut awake[index], true) {
                woken.push(index);
            }
        }
        for index in woken.drain(..) {
            awake[index] = false;
            nodes[index].flush(&mut |port, signal| sent.push((layout.peers(index)[port], signal)));
        }
    }
    Some(traffic)
}
