use approx::assert_relative_eq;
use serde_json::{Value, json};

use crate::{Ran, Site, number};

/// Branches of 900 and 400: a rate of 800 is best split 600 to 200.
const DIAMOND: &str = "from,to,capacity\ns,a,900\na,t,900\ns,b,400\nb,t,400\n";

fn stream(links: &str, options: &str) -> Ran {
    Site::new(links).run(&format!("stream links.csv --from s --to t {options}"))
}

fn answer(links: &str, options: &str) -> Value {
    let ran = stream(links, &format!("--json {options}"));
    assert_eq!(ran.code, 0, "{}", ran.err);
    serde_json::from_str(&ran.out).unwrap()
}

#[test]
fn both_methods_split_the_diamond_and_give_its_delays() {
    for (options, method) in [("", "refined"), ("--step 50", "incremental")] {
        let answer = answer(DIAMOND, &format!("--rate 800 {options}"));
        assert_eq!(
            (&answer["format_version"], &answer["method"]),
            (&json!(1), &json!(method))
        );
        let path = &answer["paths"][1];
        assert_eq!(
            (&path["nodes"], &path["links"]),
            (&json!(["s", "b", "t"]), &json!([2, 3]))
        );
        assert_relative_eq!(number(&path["rate"]), 200.0, max_relative = 1e-4);
        assert_relative_eq!(number(&path["delay_seconds"]), 0.04, max_relative = 1e-4);
        assert_relative_eq!(number(&answer["congestion"]), 6.0, max_relative = 1e-6);
    }
}

#[test]
fn decimal_traffic_takes_room_in_the_headers_unit_and_in_both_directions() {
    let links = "to;from;Capacity (Mbps);Traffic (Mbps)\ns;t;2,5;0,75\n";
    let answer = answer(links, "--rate 0.75 --undirected --packet-bytes 1000");
    assert_relative_eq!(number(&answer["mean_delay_seconds"]), 0.008);
    assert_relative_eq!(number(&answer["congestion"]), 1.5 + 0.75 / 1.75);
    stream(links, "--rate 1.75 --undirected").fails(3, &["below 1.75"]);
    stream(links, "--rate 1").fails(3, &["no path", "--undirected"]);
    stream(links, "--rate 1 --unit kbps").fails(2, &["header says Mbit/s"]);
    stream(links, "--rate 1 --unit KBIT/S").fails(2, &["--unit is kbit/s"]);
}

#[test]
fn a_graph_file_gives_traffic_as_an_attribute() {
    let graph = r#"{"directed": true, "nodes": [{"id": "s"}, {"id": "t"}],
        "links": [{"source": "s", "target": "t", "capacity": 10, "traffic": 4}]}"#;
    assert_relative_eq!(number(&answer(graph, "--rate 1")["congestion"]), 1.0);
}

#[test]
fn a_rate_that_does_not_fit_says_whose_fault_it_is() {
    stream(DIAMOND, "--rate 1300").fails(
        3,
        &["only rates below 1300", "s -> a (900 spare) and s -> b"],
    );
    stream(DIAMOND, "--rate 1000 --paths 1").fails(3, &["full at 900", "below 1300", "more paths"]);
    stream(DIAMOND, "--rate 1200 --step 600").fails(3, &["after 600", "drop --step"]);
}

#[test]
fn bad_links_are_named_with_their_line() {
    for (row, cause) in [
        ("a,t,,1", "no finite capacity"),
        ("a,t,inf,", "no finite capacity"),
        ("a,t,5,5", "not below its capacity"),
        ("a,t,5,-1", "traffic"),
    ] {
        stream(
            &format!("from,to,capacity,traffic\ns,a,9,\n{row}\n"),
            "--rate 1",
        )
        .fails(2, &["links.csv", "line 3", cause]);
    }
    stream("from,to,etx\ns,t,1\n", "--rate 1").fails(2, &["`capacity` column"]);
    stream("from,to,capacity,trafic\ns,t,9,8\n", "--rate 1").fails(2, &["nearly spells"]);
    stream("from,to,capacity (Mbps),load (%)\ns,t,90,8\n", "--rate 1").fails(2, &["one unit"]);
}

#[test]
fn bad_options_are_refused() {
    for options in [
        "--rate 0",
        "--rate -1",
        "--rate nan",
        "--rate 1 --paths 0",
        "--rate 1 --unit MB/s",
    ] {
        stream(DIAMOND, options).fails(2, &["invalid value"]);
    }
    stream(DIAMOND, "--rate 100 --step 1e-9").fails(2, &["increments"]);
    let site = Site::new(DIAMOND);
    site.run("stream links.csv --from s --to s --rate 1")
        .fails(2, &["both name s"]);
    site.run("stream links.csv --from s --to T --rate 1")
        .fails(2, &["the destination", "Did you mean"]);
}

#[test]
fn the_manual_shows_what_the_example_prints() {
    let site = Site::new("").with("harbour.csv", include_str!("../../examples/harbour.csv"));
    let ran = site.run("stream harbour.csv --from camera --to studio --rate 800 --paths 3");
    assert_eq!((ran.code, ran.err.as_str()), (0, ""));
    let manual = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/stream.md");
    assert!(
        std::fs::read_to_string(manual).unwrap().contains(&ran.out),
        "{}",
        ran.out
    );
}
