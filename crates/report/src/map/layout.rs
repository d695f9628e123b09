//! Finds a place for every node that has none, and leaves the others where they are.
//!
//! Nodes of unknown position form clusters, and each cluster is drawn by itself. One that has
//! neighbours of known position goes beside them. The rest are stacked to the right of the map.

use std::collections::HashMap;

use super::stress;

pub(super) type Point = [f64; 2];

#[derive(serde::Serialize)]
pub(super) struct Layout {
    pub(super) points: Vec<Point>,
    /// The first view, which leaves far outliers out: the lower left corner, then the upper right.
    pub(super) home: [Point; 2],
}

struct Cluster {
    members: Vec<usize>,
    /// In hops.
    points: Vec<Point>,
    /// A member's number in the cluster, and a neighbour of known position.
    anchors: Vec<(usize, usize)>,
}

pub(super) fn arrange(known: &[Option<Point>], links: impl Iterator<Item = [usize; 2]>) -> Layout {
    let mut neighbours = vec![Vec::new(); known.len()];
    for [a, b] in links {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    for around in &mut neighbours {
        around.sort_unstable();
        around.dedup();
    }
    let placed: Vec<Point> = known.iter().flatten().copied().collect();
    let core = without_outliers(&placed);
    let [low, high] = bounds(&core);
    let span = (high[0] - low[0]).max(high[1] - low[1]);
    // The length of one hop: half of what lies between nodes that are spread evenly.
    let hop = match 0.5 * span / (known.len() as f64).sqrt() {
        hop if hop > 0.0 => hop,
        _ => 1.0,
    };

    let mut points: Vec<Point> = known.iter().map(|at| at.unwrap_or_default()).collect();
    let (mut loose, attached): (Vec<_>, Vec<_>) = clusters(known, &neighbours)
        .into_iter()
        .partition(|cluster| cluster.anchors.is_empty());
    let mut shown = core;
    let mut crowd = HashMap::new();
    for cluster in attached {
        let target = median(cluster.anchors.iter().map(|&(_, node)| points[node]));
        let own = median(cluster.anchors.iter().map(|&(at, _)| cluster.points[at]));
        let earlier = crowd.entry(target.map(f64::to_bits)).or_insert(0);
        *earlier += 1;
        let aside = spiral(*earlier);
        cluster.put(
            &mut points,
            hop,
            [0, 1].map(|k| target[k] + hop * (0.5 * aside[k] - own[k])),
        );
        if (0..2).all(|k| (low[k]..=high[k]).contains(&target[k])) {
            shown.extend(cluster.members.iter().map(|&node| points[node]));
        }
    }

    let [low, high] = bounds(&shown);
    loose.sort_by_key(|cluster| std::cmp::Reverse(cluster.members.len()));
    let corner = [high[0] + 3.0 * hop, high[1]];
    stack(&loose, &mut points, hop, corner, high[1] - low[1]);
    let stacked = loose.iter().flat_map(|cluster| &cluster.members);
    shown.extend(stacked.map(|&node| points[node]));
    let home = bounds(&shown);
    Layout { points, home }
}

impl Cluster {
    fn put(&self, points: &mut [Point], hop: f64, origin: Point) {
        for (&node, point) in self.members.iter().zip(&self.points) {
            points[node] = [0, 1].map(|k| origin[k] + hop * point[k]);
        }
    }
}

fn clusters(known: &[Option<Point>], neighbours: &[Vec<usize>]) -> Vec<Cluster> {
    let mut number = vec![None; known.len()];
    let mut clusters = Vec::new();
    for root in 0..known.len() {
        if known[root].is_some() || number[root].is_some() {
            continue;
        }
        number[root] = Some(0);
        let (mut members, mut inner, mut anchors) = (vec![root], Vec::new(), Vec::new());
        while let Some(&node) = members.get(inner.len()) {
            let mut around = Vec::new();
            for &next in &neighbours[node] {
                if known[next].is_some() {
                    anchors.push((inner.len(), next));
                } else {
                    around.push(*number[next].get_or_insert_with(|| {
                        members.push(next);
                        members.len() - 1
                    }));
                }
            }
            inner.push(around);
        }
        // A crowd around one hub is few hops wide, and needs more room than that.
        let points = stress::draw(&inner);
        let [low, high] = bounds(&points);
        let width = (high[0] - low[0]).max(high[1] - low[1]).max(1.0);
        let scale = ((members.len() as f64).sqrt() / width).max(1.0);
        clusters.push(Cluster {
            members,
            points: points.iter().map(|at| at.map(|v| v * scale)).collect(),
            anchors,
        });
    }
    clusters
}

/// Fills columns, downward and to the right from `corner`, at least `height` tall.
fn stack(clusters: &[Cluster], points: &mut [Point], hop: f64, corner: Point, height: f64) {
    const GAP: f64 = 1.2;
    let boxes: Vec<_> = (clusters.iter().map(|cluster| bounds(&cluster.points)))
        .map(|[low, high]| ([low[0], high[1]], [0, 1].map(|k| high[k] - low[k] + GAP)))
        .collect();
    let area: f64 = boxes.iter().map(|(_, size)| size[0] * size[1]).sum();
    let tallest = boxes.iter().map(|(_, size)| size[1]).fold(0.0, f64::max);
    let height = (height / hop).max(1.05 * area.sqrt()).max(tallest);
    let (mut x, mut y, mut width) = (0.0, 0.0, 0.0f64);
    for (cluster, ([left, top], size)) in clusters.iter().zip(boxes) {
        if y + size[1] > height {
            (x, y, width) = (x + width, 0.0, 0.0);
        }
        let origin = [corner[0] + hop * (x - left), corner[1] - hop * (y + top)];
        cluster.put(points, hop, origin);
        (y, width) = (y + size[1], width.max(size[0]));
    }
}

/// The points no farther from the middle than twice the distance that holds two in three.
fn without_outliers(points: &[Point]) -> Vec<Point> {
    let middle = median(points.iter().copied());
    let distance = |at: &Point| (at[0] - middle[0]).hypot(at[1] - middle[1]);
    let reach = 2.0 * quantile(points.iter().map(distance), 2.0 / 3.0);
    let near = |at: &Point| reach == 0.0 || distance(at) <= reach;
    points.iter().copied().filter(near).collect()
}

fn median(points: impl Iterator<Item = Point> + Clone) -> Point {
    [0, 1].map(|k| quantile(points.clone().map(|at| at[k]), 0.5))
}

fn quantile(values: impl Iterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    let rank = (values.len().saturating_sub(1) as f64 * share) as usize;
    values.get(rank).copied().unwrap_or(0.0)
}

fn bounds(points: &[Point]) -> [Point; 2] {
    [f64::min, f64::max]
        .map(|pick| [0, 1].map(|k| points.iter().map(|at| at[k]).reduce(pick).unwrap_or(0.0)))
}

/// The points of a sunflower: evenly spread, and outward from the origin.
pub(super) fn spiral(index: usize) -> Point {
    const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
    let (sin, cos) = (index as f64 * GOLDEN_ANGLE).sin_cos();
    [cos, sin].map(|v| v * (index as f64).sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn distance(a: Point, b: Point) -> f64 {
        (a[0] - b[0]).hypot(a[1] - b[1])
    }

    #[test]
    fn a_lattice_is_drawn_unfolded() {
        let right = (0..100).filter(|i| i % 10 < 9).map(|i| [i, i + 1]);
        let links = right.chain((0..90).map(|i| [i, i + 10]));
        let points = arrange(&[None; 100], links).points;
        assert!(distance(points[0], points[99]) > 12.0);
        assert!(distance(points[9], points[90]) > 12.0);
    }

    #[test]
    fn known_positions_stay_and_an_outlier_is_outside_the_first_view() {
        let mut known: Vec<_> = (0..30).map(|i| Some(spiral(i))).collect();
        known.extend([Some([9e6, 9e6]), None]);
        let Layout { points, home } = arrange(&known, [[31, 4]].into_iter());
        assert!((0..31).all(|node| Some(points[node]) == known[node]));
        assert!(distance(home[0], home[1]) < 20.0);
        assert!((0.1..2.0).contains(&distance(points[31], points[4])));
    }

    #[test]
    fn a_hundred_islands_do_not_overlap() {
        let points = arrange(&[None; 200], (0..100).map(|i| [2 * i, 2 * i + 1])).points;
        for (at, &a) in points.iter().enumerate() {
            assert!(points[..at].iter().all(|&b| distance(a, b) > 0.9));
        }
    }
}
