use netmodel::LinkId;

use crate::cut::{Cut, refusal};
use crate::partition::Partition;
use crate::rounds::{Rounds, links_of};
use crate::split::Split;
use crate::{Demand, Error, Mesh, Metric, Obstacle, Routing};

/// The searches that placing the rate may take, and those that improving it may.
const MOST_SEARCHES: u64 = 5_000;
/// About how many shifts the source makes between two searches.
const SHIFTS: usize = 600;
/// Under a path limit: how many further paths are tried, and in place of how many of the lightest.
const SPARE_PATHS: usize = 12;
const OPEN_SLOTS: usize = 3;

/// A refinement of the paper's method that reaches the optimum, and is still distributed.
///
/// 1. Increments go by their exact cost, equation (4). One that fits nowhere is halved.
/// 2. The source shifts flow from its dearer paths to its cheapest, with a line search, and asks
///    Bellman-Ford for a cheaper one. It knows only the links that replies have recorded.
/// 3. Each such search also bounds the gap to the optimum: see [`Routing::gap_bound`].
///
/// Under a limit of L paths it starts from the L heaviest, swaps in others where that helps, and
/// optimizes the split each time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Refined {
    gap: f64,
}

impl Default for Refined {
    fn default() -> Self {
        Self { gap: 1e-5 }
    }
}

impl Refined {
    /// The refinement with a gap of 10⁻⁵.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops once [`Routing::gap_bound`] is at most `gap`, or else after 5,000 searches.
    #[must_use]
    pub fn gap(self, gap: f64) -> Self {
        Self { gap }
    }

    /// Routes one stream.
    ///
    /// # Errors
    ///
    /// [`Error::DoesNotFit`], [`Error::Ends`], and [`Error::Parameter`] for a rate that is not
    /// positive or a gap that is not between 0 and 1.
    pub fn route(&self, mesh: &Mesh, demand: Demand) -> Result<Routing, Error> {
        demand.check(mesh)?;
        Error::require(
            self.gap > 0.0 && self.gap < 1.0,
            "the gap",
            self.gap,
            "between 0 and 1",
        )?;
        let mut source = Source {
            mesh,
            demand,
            rounds: Rounds::new(mesh, demand),
            split: Split::default(),
        };
        source.place()?;
        let floor = source.improve(self.gap, MOST_SEARCHES);
        let Source {
            mut rounds, split, ..
        } = source;
        let (mut paths, mut obstacle) = (split.into_paths(), Obstacle::Method);
        if paths.len() > demand.max_paths {
            paths = limit(mesh, demand, &mut rounds, paths)?;
            obstacle = Obstacle::PathLimit;
        }
        let mut routing = Routing::new(mesh, demand, paths, rounds.effort, obstacle)?;
        routing.floor = Some(floor);
        Ok(routing)
    }
}

struct Source<'a> {
    mesh: &'a Mesh,
    demand: Demand,
    rounds: Rounds<'a>,
    split: Split,
}

impl Source<'_> {
    /// Gets the whole rate into the network.
    fn place(&mut self) -> Result<(), Error> {
        let Self { mesh, demand, .. } = *self;
        let (mut left, mut increment) = (demand.rate, demand.rate / 4.0);
        let mut halvings = 0;
        while left > 0.0 {
            // Asking for room to spare keeps links away from the pole of equation (1).
            if let Some(record) = self
                .rounds
                .search(Metric::Exact(1.25 * increment), increment)
            {
                self.split.add(&record, increment);
                left -= increment;
            } else if increment < 1e-13 * demand.rate {
                break;
            } else {
                increment /= 2.0;
                halvings += 1;
                if halvings == 4 {
                    // The nodes would get there too, by halving on and on.
                    Cut::with_room_for(mesh, demand)?;
                }
                if halvings >= 2 {
                    // Earlier increments may be in the way.
                    self.improve(1e-2, 20);
                }
            }
            if left < 1.1 * increment {
                increment = left;
            }
            if self.rounds.effort.searches > MOST_SEARCHES {
                break;
            }
        }
        if left > 0.0 {
            self.rounds.search(Metric::Exact(left), 0.0);
            return Err(refusal(
                mesh,
                demand,
                Obstacle::Method,
                demand.rate - left,
                self.rounds.frontier(),
            ));
        }
        Ok(())
    }

    /// Returns a lower bound on the congestion that the rate placed so far must add.
    fn improve(&mut self, gap: f64, searches: u64) -> f64 {
        let mut floor = 0.0;
        for _ in 0..searches {
            let Some(record) = self.rounds.search(Metric::Marginal(0.0), 0.0) else {
                break;
            };
            let cheapest = self.split.add(&record, 0.0);
            let (added, slack) = (self.split.added(), self.split.slack(cheapest));
            floor = f64::max(floor, added - slack);
            if added - floor <= gap * added {
                break;
            }
            // A finer balance would be wasted while better paths are still to be found.
            self.split.balance(0.2 * slack, SHIFTS);
            self.rounds.adjust(self.split.announce());
            self.split.prune();
        }
        floor
    }
}

/// The best `demand.max_paths` paths that swaps among `paths` and a few wide ones lead to.
fn limit(
    mesh: &Mesh,
    demand: Demand,
    rounds: &mut Rounds,
    paths: Vec<(Vec<LinkId>, f64)>,
) -> Result<Vec<(Vec<LinkId>, f64)>, Error> {
    let count = demand.max_paths;
    rounds.adjust(paths.iter().map(|(links, rate)| (&links[..], -rate)));
    let mut heavy = paths.into_iter().map(|(links, _)| links);
    let mut chosen: Vec<_> = heavy.by_ref().take(count).collect();
    let mut best = Partition::over(mesh, &chosen, demand.rate);

    let wide: Vec<_> = rounds
        .widest_paths(count)
        .into_iter()
        .map(|(links, _)| links)
        .collect();
    let even = rounds.search(Metric::Exact(demand.rate / count as f64), 0.0);
    let mut others: Vec<_> = heavy.take(SPARE_PATHS).collect();
    others.extend(even.map(|record| links_of(&record)));
    others.extend(wide.iter().chain(&chosen).take(SPARE_PATHS).cloned());

    let mut consider = |trial: Vec<Vec<LinkId>>, chosen: &mut Vec<_>| {
        let partition = Partition::over(mesh, &trial, demand.rate);
        if partition.beats(&best) {
            (best, *chosen) = (partition, trial);
        }
    };
    consider(wide, &mut chosen);
    for other in others {
        let base = chosen.clone();
        for slot in (0..base.len())
            .rev()
            .take(OPEN_SLOTS)
            .filter(|_| !base.contains(&other))
        {
            let mut trial = base.clone();
            trial[slot].clone_from(&other);
            consider(trial, &mut chosen);
        }
    }
    let paths = best.into_paths(mesh, demand)?;
    rounds.adjust(paths.iter().map(|(links, rate)| (&links[..], *rate)));
    Ok(paths)
}
