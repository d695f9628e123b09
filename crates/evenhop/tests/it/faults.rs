//! Faults that users of other flow solvers report.

use approx::assert_relative_eq;
use serde_json::json;

use crate::{FAN, SOLVERS, Site, flow, number};

const NARROW: &str = "from,to,cost,capacity\nnear,mast,1,\nfar,mast,5,\nmast,gw,1,2\n";

#[test]
fn every_solver_ends_on_tied_decimal_costs() {
    let site = Site::new("from,to,cost\np,q,0.9\nq,r,0.9\nr,p,0.9\n");
    for solver in SOLVERS {
        for weight in ["0", "0.5", "1"] {
            let options = format!("--undirected --sink r --weight {weight} --solver {solver}");
            let answer = site.json(&options);
            assert_eq!(answer["status"], "optimal");
            assert_relative_eq!(number(&answer["total_cost"]), 1.8);
        }
    }
}

#[test]
fn a_spent_round_budget_is_named_and_leaves_no_flows() {
    let site = Site::new(FAN);
    let ran = site.route("--sink gw --solver bp --max-rounds 1 --json --out out");
    ran.fails(4, &["1 round", "--max-rounds"]);
    assert_eq!(site.0.path().join("out").read_dir().unwrap().count(), 0);
}

#[test]
fn a_huge_capacity_and_none_at_all_both_carry_the_largest_rates() {
    let site = Site::new("from,to,cost,capacity\np,q,1,\nq,gw,1,9000000000000000000\n");
    for solver in SOLVERS {
        let answer = site.json(&format!("--sink gw --rate 40000000000 --solver {solver}"));
        assert_eq!(answer["max_load"], 80_000_000_000u64);
    }
}

#[test]
fn a_shortfall_names_its_cut_and_leaves_no_flows() {
    let site = Site::new(NARROW);
    for solver in SOLVERS {
        let ran = site.route(&format!("--sink gw --json --out out --solver {solver}"));
        ran.fails(
            3,
            &["shortfall of 1", "mast -> gw (capacity 2)", "--partial"],
        );
        assert_eq!(site.0.path().join("out").read_dir().unwrap().count(), 0);
    }
}

#[test]
fn partial_routes_what_fits_at_least_cost_and_lists_the_rest() {
    for solver in SOLVERS {
        let answer = Site::new(NARROW).json(&format!("--sink gw --partial --solver {solver}"));
        assert_eq!(answer["status"], "partial");
        assert_eq!(answer["unrouted"], json!([{"id": "far", "rate": 1}]));
        assert_eq!(answer["total_cost"], 3.0);
    }
}

#[test]
fn max_load_caps_a_relay_and_a_sink() {
    let site = Site::new(FAN).with("relay.csv", "id,max_load\nnear,2\n");
    assert_eq!(
        flow(
            &site.json("--sink gw --nodes relay.csv --weight 0"),
            "near",
            "gw"
        ),
        2.0
    );
    let site = site.with("sink.csv", "id,max_load\ngw,3\n");
    site.route("--sink gw --nodes sink.csv")
        .fails(3, &["shortfall of 2", "gw (max_load 3)"]);
}

#[test]
fn costs_whose_sum_outgrows_64_bits_are_still_told_apart() {
    let site = Site::new("from,to,cost\ns,a,9e18\na,gw,9e18\ns,b,9e18\nb,gw,9.00000001e18\n");
    for solver in SOLVERS {
        let answer = site.json(&format!("--sink gw --weight 0 --solver {solver}"));
        assert_eq!(flow(&answer, "s", "a"), 1.0);
        assert_relative_eq!(number(&answer["objective"]), 3.600000001e19);
    }
}

#[test]
fn costs_beyond_exact_arithmetic_are_refused() {
    let site = Site::new("from,to,cost\ns,gw,1e-20\nt,gw,1e40\n");
    site.route("--sink gw --weight 0.5")
        .fails(2, &["too large"]);
}

#[test]
fn decimal_capacities_and_whole_rates_keep_one_unit() {
    let site = Site::new("from,to,cost,capacity\ns,gw,1,0.25\ns,gw,3,1.5\n");
    for solver in SOLVERS {
        let answer = site.json(&format!(
            "--sink gw --weight 0.5 --alpha 2 --solver {solver}"
        ));
        let flows = json!([
            {"from": "s", "to": "gw", "flow": 0.25, "cost": 1.0},
            {"from": "s", "to": "gw", "flow": 0.75, "cost": 3.0},
        ]);
        assert_eq!(answer["flows"], flows);
        assert_relative_eq!(
            number(&answer["objective"]),
            0.5 * 2.5 + 0.5,
            epsilon = 1e-12
        );
    }
    site.route("--sink gw --rate 2")
        .fails(3, &["shortfall of 0.25", "capacity 1.5"]);
}

#[test]
fn the_penalty_is_of_the_load_in_the_users_unit() {
    // With x through `a`, x² + (1 − x)² + 0.8 (1 − x) is least at x = 0.7.
    let site = Site::new("from,to,cost,capacity\ns,a,1,9.9\ns,b,1.8,\na,gw,1,\nb,gw,1,\n")
        .with("nodes.csv", "id,rate\ns,1\na,0\nb,0\n");
    let answer = site.json("--sink gw --nodes nodes.csv --alpha 2 --weight 0.5");
    assert_eq!(flow(&answer, "s", "a"), 0.7);
}
