//! `evenhop train` and `evenhop simulate`.

use serde_json::Value;

use crate::{Site, number};

const RING: &str = "from,to\na,b\nb,c\nc,d\nd,e\ne,f\nf,a\nb,e\n";

#[test]
fn a_trained_model_is_simulated_beside_the_baselines() {
    let site = Site::new(RING);
    for (agent, file) in [
        ("relational", "q.safetensors"),
        ("any-packet", "any.safetensors"),
    ] {
        let ran = site.run(&format!(
            "train links.csv --links dynamic --agent {agent} --rounds 4 --steps 400 --out {file}"
        ));
        assert_eq!((ran.code, ran.err.as_str()), (0, ""));
    }
    let ran = site.run("simulate links.csv --links dynamic --steps 2050 --model q.safetensors --model any.safetensors --json");
    let answer: Value = serde_json::from_str(&ran.out).unwrap();
    let policies = answer["policies"].as_array().unwrap();
    assert_eq!(
        (policies.len(), &policies[4]["policy"]),
        (5, &"any.safetensors".into())
    );
    for policy in policies {
        let fates = [
            "delivered",
            "dropped_queue_full",
            "dropped_expired",
            "queued",
        ]
        .map(|fate| number(&policy[fate]));
        assert_eq!(fates.iter().sum::<f64>(), number(&answer["generated"]));
        assert!(number(&policy["delivery_ratio"]) > 0.7, "{policy}");
    }
}

#[test]
fn islands_are_warned_of() {
    let ran =
        Site::new("from,to\na,b\nc,d\n").run("simulate links.csv --flow-steps 20 --steps 500");
    assert!(
        ran.code == 0 && ran.err.contains("not connected") && ran.out.contains("backpressure"),
        "{}",
        ran.err
    );
}

#[test]
fn bad_settings_and_files_are_named_and_nothing_is_lost() {
    let site = Site::new(RING);
    site.run("train links.csv --out links.csv")
        .fails(2, &["links.csv", "no model"]);
    site.run("train links.csv --out missing/model")
        .fails(2, &["no folder missing"]);
    site.run("train links.csv --out m --rounds 1 --steps 1")
        .fails(2, &["no traffic"]);
    site.run("simulate links.csv --model links.csv")
        .fails(2, &["links.csv", "no safetensors"]);
    site.run("simulate links.csv --stay-up 1.5 --stay-down 0")
        .fails(2, &["stay up", "1.5"]);
    site.run("simulate links.csv --queue 0")
        .fails(2, &["queue limit is 0"]);
    assert_eq!(site.read("links.csv"), RING);
}
