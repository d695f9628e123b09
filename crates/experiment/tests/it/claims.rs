use crate::{SMALL, edited, numbers, parse, run};

fn verdict(metric: &str, expect: &str) -> String {
    let claim = format!(r#"claims: [(text: "CLAIM", metric: "{metric}", expect: {expect})]"#);
    let shown = run(&parse(&edited("claims: []", &claim))).to_string();
    let mut verdicts = shown.lines().filter_map(|line| line.strip_suffix("CLAIM"));
    verdicts.next().unwrap().trim().to_owned()
}

#[test]
fn a_range_is_judged_by_its_worst_point_and_that_points_interval() {
    let csv = run(&parse(SMALL)).to_csv();
    let highest = &numbers(&csv, "total_cost,min-cost,1,")[0];
    let (mean, half) = (highest[0], highest[1]);
    for (max, expected) in [
        (mean, "holds"),
        (mean - 0.9 * half, "within noise"),
        (mean - 1.1 * half, "fails"),
    ] {
        let range = format!(r#"Range(series: "min-cost", max: {max})"#);
        assert_eq!(verdict("total_cost", &range), expected);
    }
}

#[test]
fn an_order_holds_in_one_direction_only() {
    let order = |series| verdict("total_cost", &format!("Increasing(series: {series})"));
    assert_eq!(order(r#"["min-cost", "alpha=2"]"#), "holds");
    assert_ne!(order(r#"["alpha=2", "min-cost"]"#), "holds");
}

#[test]
fn a_claim_about_a_series_that_was_not_run_is_not_measured() {
    for expect in [
        r#"Range(series: "alpha=3", min: 0)"#,
        r#"Increasing(series: ["min-cost", "alpha=3"])"#,
    ] {
        assert_eq!(verdict("jain", expect), "not measured");
    }
}

#[test]
fn lower_compares_every_series_with_every_other() {
    let lower = |sides| verdict("total_cost", &format!("Lower({sides})"));
    let least = r#"series: ["min-cost"], than: ["alpha=2", "alpha=1.5"]"#;
    let middle = r#"series: ["alpha=1.5"], than: ["alpha=2", "min-cost"]"#;
    assert_eq!(lower(least), "holds");
    assert_ne!(lower(middle), "holds");
}

#[test]
fn close_allows_its_percentage_and_no_more() {
    let csv = run(&parse(SMALL)).to_csv();
    let rises = numbers(&csv, "cost_increase_pct,alpha=2,");
    let widest = rises.iter().map(|row| row[1]).fold(0.0, f64::max);
    let close = |percent: f64| {
        let expect = format!(r#"Close(series: "alpha=2", to: "min-cost", percent: {percent})"#);
        verdict("total_cost", &expect)
    };
    assert_eq!(close(1.01 * widest), "holds");
    assert_ne!(close(0.99 * widest), "holds");
}
