use rand::{Rng, RngExt};

use crate::{Decimal, Error, LinkId, Network, NodeId};

/// Draws the cost of each directed link uniformly from `low` to `high`, to six decimals.
///
/// The bounds must satisfy 0 ≤ `low` ≤ `high` ≤ 10⁹.
pub fn draw_etx(
    network: &mut Network,
    low: f64,
    high: f64,
    rng: &mut impl Rng,
) -> Result<(), Error> {
    Error::require(
        0.0 <= low && low <= high && high <= 1e9,
        "the cost range",
        format_args!("{low} to {high}"),
        "ascending, within 0 to 1e9",
    )?;
    let [low, high] = [low, high].map(|bound| (bound * 1e6).round() as u64);
    for link in (0..network.link_count()).map(LinkId::new) {
        let cost = Decimal::new(rng.random_range(low..=high), -6).expect("within 0 to 1e9");
        network.set_cost(link, cost.into());
    }
    Ok(())
}

/// Gives `rate` to `count` nodes chosen at random among those that are no sink, and 0 to the rest.
///
/// From the same stream, a larger count chooses a superset. More than there are is an error.
pub fn choose_sources(
    network: &mut Network,
    count: usize,
    rate: u64,
    rng: &mut impl Rng,
) -> Result<(), Error> {
    let mut nodes: Vec<NodeId> = network
        .nodes()
        .filter(|(_, node)| !node.is_sink())
        .map(|(id, _)| id)
        .collect();
    let most = nodes.len();
    Error::require(
        count <= most,
        "the number of sources",
        count,
        format!("at most {most}"),
    )?;
    for chosen in 0..count {
        nodes.swap(
            chosen,
            rng.random_range(chosen as u64..most as u64) as usize,
        );
    }
    for (rank, node) in nodes.into_iter().enumerate() {
        network
            .node_mut(node)
            .set_rate(if rank < count { rate } else { 0 });
    }
    Ok(())
}
