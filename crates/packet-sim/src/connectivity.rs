//! How well a graph hangs together.

use faer::{Mat, Side};
use netmodel::NodeId;
use netmodel::petgraph::unionfind::UnionFind;

/// The second-smallest eigenvalue of the normalized Laplacian, of two or more nodes.
pub(crate) fn algebraic(neighbours: &[Vec<NodeId>]) -> f64 {
    let links = || {
        neighbours
            .iter()
            .enumerate()
            .flat_map(|(a, list)| list.iter().map(move |b| (a, b.index())))
    };
    let mut parts = UnionFind::new(neighbours.len());
    if links().filter(|&(a, b)| parts.union(a, b)).count() + 1 < neighbours.len() {
        return 0.0;
    }
    let mut laplacian = Mat::<f64>::identity(neighbours.len(), neighbours.len());
    for (a, b) in links() {
        laplacian[(a, b)] = -1.0 / ((neighbours[a].len() * neighbours[b].len()) as f64).sqrt();
    }
    laplacian
        .self_adjoint_eigenvalues(Side::Lower)
        .map_or(f64::NAN, |ascending| ascending[1])
}
