//! What the terminal shows. Each network has one optimum, so no solver's choices appear.

use insta::assert_snapshot;

use crate::{FAN, Site, flow};

#[test]
fn a_peak_forced_by_the_sinks_neighbours() {
    assert_snapshot!(Site::new(FAN).route("--sink gw").out);
}

#[test]
fn a_peak_forced_at_one_node_beside_an_island() {
    let site = Site::new("from,to\na,b\nb,mast\nc,mast\nmast,gw\nx,y\n");
    let ran = site.route("--sink gw");
    assert_snapshot!(ran.out);
    assert!(ran.err.contains("no path"), "{}", ran.err);
    assert_eq!(
        site.json("--sink gw")["unreachable"],
        serde_json::json!(["x", "y"])
    );
}

#[test]
fn an_avoidable_peak_with_lifetime_and_decimal_rates() {
    let site = Site::new(FAN).with("nodes.csv", "id,energy\nnear,100\nfar,100\n");
    assert_snapshot!(
        site.route("--sink gw --nodes nodes.csv --rate 0.5 --weight 0.05")
            .out
    );
}

#[test]
fn scaling_by_energy_spares_a_weak_battery() {
    let site = Site::new(FAN).with("nodes.csv", "id,energy\nnear,10\nfar,100\n");
    let answer = site.json("--sink gw --nodes nodes.csv --scale-by-energy");
    assert_eq!(flow(&answer, "near", "gw"), 1.0);
    assert_eq!(answer["lifetime"], 10.0);
    site.route("--sink gw --scale-by-energy")
        .fails(2, &["energy", "--nodes"]);
}

#[test]
fn the_default_weight_ignores_an_outlier() {
    let links: String = (0..40).map(|leaf| format!("{leaf},gw,3\n")).collect();
    let site = Site::new(&format!("from,to,cost\n{links}0,1,4096\n"));
    assert_eq!(site.json("--sink gw")["weight"], 0.75);
}

#[test]
fn a_network_that_sends_nothing_says_so() {
    let ran = Site::new(FAN).route("--sink gw --rate 0 --out out");
    assert!(ran.out.contains("nothing to balance"), "{}", ran.err);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let links = "from,to,capacity\n\u{1b}[2J\u{9b}x,gw,1\nlost\u{7},\u{1b}y,1\n";
    for options in [
        "",
        "--json",
        "--rate 2",
        "--rate 2 --partial",
        "--sink \u{1b}z",
    ] {
        let ran = Site::new(links).route(&format!("--sink gw {options}"));
        let shown = ran.out + &ran.err;
        assert!(
            !shown.contains(|c: char| c.is_control() && c != '\n'),
            "{shown:?}"
        );
        assert!(shown.contains("\\u"), "{shown}");
    }
}
