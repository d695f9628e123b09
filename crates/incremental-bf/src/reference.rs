use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};

use crate::cut::Cut;
use crate::limit::widest_in;
use crate::partition::Partition;
use crate::{Demand, Effort, Error, Mesh, Obstacle, Routing};

/// The centralized reference: the link flows that minimize equation (1), by Clarabel's
/// interior-point method.
#[derive(Clone, Debug)]
pub struct Optimum<'a> {
    mesh: &'a Mesh,
    demand: Demand,
    flows: Vec<f64>,
    added: f64,
}

impl<'a> Optimum<'a> {
    /// Solves for the flows. The demand's limit on paths plays no part until [`Self::routing`].
    ///
    /// # Errors
    ///
    /// [`Error::DoesNotFit`], [`Error::Ends`], [`Error::Parameter`] and [`Error::Solver`].
    pub fn solve(mesh: &'a Mesh, demand: Demand) -> Result<Self, Error> {
        demand.check(mesh)?;
        // A link has two variables: the share u of its spare capacity that the stream takes, and
        // t ≥ u / (1 − u), which is the cone ‖(2, t + u)‖ ≤ 2 + t − u.
        let (nodes, links) = (mesh.node_count(), mesh.live().count());
        let mut costs = vec![0.0; 2 * links];
        let mut sides = vec![0.0; nodes + 4 * links];
        sides[demand.from.index()] = 1.0;
        let (mut rows, mut columns, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (index, (link, queue)) in mesh.live().enumerate() {
            let (u, t, cone) = (2 * index, 2 * index + 1, nodes + links + 3 * index);
            let share = queue.spare / demand.rate;
            costs[t] = queue.capacity / queue.spare;
            sides[cone..cone + 2].fill(2.0);
            let entries = [
                (link.from.index(), u, share),
                (link.to.index(), u, -share),
                (nodes + index, u, -1.0),
                (cone, u, 1.0),
                (cone, t, -1.0),
                (cone + 2, u, -1.0),
                (cone + 2, t, -1.0),
            ];
            // Conservation at the destination follows from that at the other nodes.
            for (row, column, value) in entries
                .into_iter()
                .filter(|entry| entry.0 != demand.to.index())
            {
                rows.push(row);
                columns.push(column);
                values.push(value);
            }
        }
        let matrix = CscMatrix::new_from_triplets(sides.len(), costs.len(), rows, columns, values);
        let mut cones = vec![
            SupportedConeT::ZeroConeT(nodes),
            SupportedConeT::NonnegativeConeT(links),
        ];
        cones.resize(2 + links, SupportedConeT::SecondOrderConeT(3));

        Cut::with_room_for(mesh, demand)?;
        let settings = DefaultSettings {
            verbose: false,
            ..DefaultSettings::default()
        };
        let quadratic = CscMatrix::zeros((costs.len(), costs.len()));
        let mut solver = DefaultSolver::new(&quadratic, &costs, &matrix, &sides, &cones, settings)
            .map_err(|error| Error::Solver(error.to_string()))?;
        solver.solve();
        let solution = &solver.solution;
        if !matches!(
            solution.status,
            SolverStatus::Solved | SolverStatus::AlmostSolved
        ) {
            return Err(Error::Solver(solution.status.to_string()));
        }
        let mut flows = vec![0.0; mesh.channels().len()];
        for ((_, queue), share) in mesh.live().zip(solution.x.iter().step_by(2)) {
            flows[queue.link.index()] = share.max(0.0) * queue.spare;
        }
        Ok(Self {
            mesh,
            demand,
            flows,
            added: solution.obj_val,
        })
    }

    /// The least value of equation (1).
    pub fn congestion(&self) -> f64 {
        self.mesh.congestion() + self.added
    }

    /// The part of it that the stream adds.
    pub fn added_congestion(&self) -> f64 {
        self.added
    }

    /// The stream's rate on each link, in order of id.
    pub fn flows(&self) -> &[f64] {
        &self.flows
    }

    /// The centralized scheme: takes the widest paths out of the flows one by one, up to the
    /// demand's limit, and re-partitions the rate over them. Under a limit it is no lower bound.
    ///
    /// # Errors
    ///
    /// [`Error::DoesNotFit`] if those paths cannot carry the rate.
    pub fn routing(&self) -> Result<Routing, Error> {
        let Self { mesh, demand, .. } = *self;
        let widest = widest_in(&self.flows, mesh, demand);
        let paths = Partition::over(mesh, &widest, demand.rate).into_paths(mesh, demand)?;
        Routing::new(mesh, demand, paths, Effort::default(), Obstacle::PathLimit)
    }
}
