//! Draws a connected graph so that distances on the page follow distances in hops.
//!
//! This is stochastic descent on the stress, one pivot at a time. In a small graph every node is a
//! pivot; in a large one a sample is, and the links keep the detail.

use std::collections::VecDeque;

use super::layout::{Point, spiral};

/// The most pairs of a pivot and a node.
const PAIRS: usize = 3_000_000;
const SWEEPS: i32 = 24;

/// A point for each node, about one unit from its neighbours.
pub(super) fn draw(neighbours: &[Vec<usize>]) -> Vec<Point> {
    let count = neighbours.len();
    let mut points: Vec<Point> = (0..count).map(spiral).collect();
    let mut pivots: Vec<usize> = (0..count).collect();
    pivots.sort_by_key(|&node| scramble(node, 0));
    pivots.truncate((PAIRS / count).max(16));
    let mut pivots: Vec<_> = (pivots.into_iter())
        .map(|pivot| (pivot, hops_from(pivot, neighbours)))
        .collect();
    let all_hops = pivots.iter().flat_map(|(_, hops)| hops);
    let widest = f64::from(all_hops.copied().fold(1, u32::max));

    let (first, last) = (widest * widest, 0.02);
    for sweep in 0..SWEEPS {
        let step = first * (last / first).powf(f64::from(sweep) / f64::from(SWEEPS - 1));
        pivots.sort_by_key(|&(pivot, _)| scramble(pivot, sweep + 1));
        for (pivot, hops) in &pivots {
            let anchor = points[*pivot];
            for (point, &hops) in points.iter_mut().zip(hops).filter(|(_, hops)| **hops > 0) {
                pull(point, anchor, hops.into(), step);
            }
        }
        if pivots.len() < count {
            for (node, around) in neighbours.iter().enumerate() {
                for &other in around {
                    let anchor = points[other];
                    pull(&mut points[node], anchor, 1.0, step.min(0.5));
                }
            }
        }
    }
    points
}

/// Moves `point` toward being `length` from `anchor`.
fn pull(point: &mut Point, anchor: Point, length: f64, step: f64) {
    let [dx, dy] = [point[0] - anchor[0], point[1] - anchor[1]];
    let distance = (dx * dx + dy * dy).sqrt().max(1e-9);
    let share = (step / (length * length)).min(1.0) * (length / distance - 1.0);
    *point = [point[0] + share * dx, point[1] + share * dy];
}

fn hops_from(start: usize, neighbours: &[Vec<usize>]) -> Vec<u32> {
    let mut hops = vec![0; neighbours.len()];
    let mut queue = VecDeque::from([start]);
    while let Some(node) = queue.pop_front() {
        for &next in &neighbours[node] {
            if hops[next] == 0 && next != start {
                hops[next] = hops[node] + 1;
                queue.push_back(next);
            }
        }
    }
    hops
}

/// A fixed, well-mixed sort key, so that one network always gets one drawing.
fn scramble(node: usize, salt: i32) -> u64 {
    let mix = |x: u64| (x ^ x >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mix(mix(mix(node as u64 + 1) ^ salt as u64))
}
