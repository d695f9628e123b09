use balanced_flow::{Error, Price, Problem, Violation, solve};
use netmodel::{LinkId, NodeId};

use crate::instances::{power, sketch};

fn flows(amounts: &[u64]) -> Vec<(LinkId, u64)> {
    (0..)
        .map(LinkId::new)
        .zip(amounts.iter().copied())
        .collect()
}

fn violation(result: Result<balanced_flow::Solution, Error>) -> Violation {
    match result {
        Err(Error::NotCertified(violation)) => violation,
        other => panic!("{other:?}"),
    }
}

#[test]
fn infeasible_flows_are_named() {
    let network = sketch("a gw 1 1, a b 1, b gw 1, gw a 1", 2);
    let problem = Problem::new(&network, power("0.5", 2.0)).unwrap();
    let fault = |amounts: &[u64]| violation(problem.certify(flows(amounts)));
    assert_eq!(fault(&[2, 0, 2]), Violation::Capacity(LinkId::new(0)));
    assert_eq!(fault(&[1, 2, 4, 1]), Violation::Capacity(LinkId::new(3)));
    assert_eq!(fault(&[1, 1, 2]), Violation::Conservation(NodeId::new(2)));
    assert_eq!(
        fault(&[1, 1, 3, 0, 1]),
        Violation::UnknownLink(LinkId::new(4))
    );
    assert_eq!(fault(&[1, u64::MAX]), Violation::MaxLoad(NodeId::new(0)));
}

/// The residual costs in the paper's proof charge the node for this move, and so miss it.
#[test]
fn moving_flow_between_a_nodes_own_links_is_free_of_its_penalty() {
    let network = sketch("a gw 1.1, a gw 1", 3);
    let problem = Problem::new(&network, power("0.75", 2.0)).unwrap();
    let Violation::Improvable(mut cycle) = violation(problem.certify(flows(&[3, 0]))) else {
        panic!("no cycle");
    };
    cycle.sort();
    assert_eq!(cycle, [(LinkId::new(0), -1), (LinkId::new(1), 1)]);
}

#[test]
fn loops_of_free_links_are_removed() {
    let network = sketch("a b 0, b c 0, c a 0, b a 0, c gw 1", 1);
    let problem = Problem::new(&network, power("0", 1.0)).unwrap();
    let solution = problem.certify(flows(&[8, 6, 4, 3, 3])).unwrap();
    assert_eq!(
        [0, 1, 2, 3, 4].map(|link| solution.flow(LinkId::new(link))),
        [1, 2, 0, 0, 3]
    );
    assert_eq!(solution.loads(), [1, 2, 3, 0]);
}

#[test]
fn false_prices_prove_nothing() {
    let network = sketch("a gw 5, a b 1, b gw 1", 1);
    let problem = Problem::new(&network, power("0", 1.0)).unwrap();
    let honest = solve(&problem).unwrap().prices().to_vec();
    assert!(problem.check(flows(&[0, 1, 2]), honest.clone()).is_ok());
    assert!(problem.check(flows(&[1, 0, 1]), honest.clone()).is_err());
    assert_eq!(
        violation(problem.check(flows(&[0, 1, 2]), vec![])),
        Violation::PriceCount
    );

    let with_first = |price| [&[price][..], &honest[1..]].concat();
    let huge = Price {
        arriving: i128::MAX,
        leaving: i128::MIN,
    };
    assert!(
        problem
            .check(flows(&[0, 1, 2]), with_first(Some(huge)))
            .is_err()
    );
    // Calling a source unreachable does not excuse dropping its traffic.
    let dropped = violation(problem.check(flows(&[0, 0, 1]), with_first(None)));
    assert_eq!(dropped, Violation::LinkPrice(LinkId::new(0)));
}
