use approx::assert_relative_eq;
use balanced_flow::{Problem, solve};
use bp_route::{Error, Solver, Variant, Window};

use crate::instances::{awkward, generic, power, rng};

#[test]
fn every_problem_ends_as_it_does_for_the_exact_solver() {
    let (mut finished, mut blocked, mut partial) = (0, 0, 0);
    for trial in 0..400 {
        let rate = [1, 3, 12, 50_000_000][trial as usize % 4];
        let (network, objective) = awkward(&mut rng(trial), 25, rate);
        let problem = Problem::new(&network, objective).unwrap();
        let solver = match trial % 5 {
            0 => Solver::new().variant(Variant::NodeSplit),
            1 if rate < 100 => Solver::new().belief_rounds(trial % 7),
            2 => Solver::new().window(Window::WHOLE),
            _ => Solver::new(),
        };
        match (solver.solve(&problem), solve(&problem)) {
            (Ok(found), Ok(exact)) => {
                assert_relative_eq!(
                    found.solution.objective(),
                    exact.objective(),
                    max_relative = 1e-8
                );
                finished += usize::from(found.finish.rounds > 0);
                partial += usize::from(!exact.unrouted().is_empty());
            }
            (Err(Error::Problem(found)), Err(exact)) if found == exact => blocked += 1,
            other => panic!("trial {trial}: {other:?}"),
        }
    }
    assert!(
        finished > 150 && blocked > 20 && partial > 20,
        "{finished} {blocked} {partial}"
    );
}

#[test]
fn a_round_budget_gives_an_error_and_no_flows() {
    let network = generic(&mut rng(0), 40);
    let problem = Problem::new(&network, power("0.75", 1.5)).unwrap();
    for solver in [Solver::new(), Solver::new().belief_rounds(1)] {
        let error = solver.max_rounds(3).solve(&problem).unwrap_err();
        assert!(matches!(error, Error::OutOfRounds { rounds: 3, .. }));
    }
}
