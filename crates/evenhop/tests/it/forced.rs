//! "Forced" against a search of all routings.

use rand::RngExt;
use serde_json::Value;

use crate::{Site, number};

/// Node 0 is the sink, and the others send one unit each.
const NODES: usize = 6;

/// `(from, to, capacity)`.
type Link = (usize, usize, u64);

/// Tries every path for the unit at `at`, and then for the later sources.
fn search(
    links: &mut [Link],
    path: &mut Vec<usize>,
    loads: &mut [u64; NODES],
    all: &mut Vec<[u64; NODES]>,
) {
    let at = path[path.len() - 1];
    if at == 0 {
        match path[0] + 1 {
            NODES => all.push(*loads),
            next => search(links, &mut vec![next], loads, all),
        }
        return;
    }
    for index in 0..links.len() {
        let (from, to, room) = links[index];
        if from == at && room > 0 && !path.contains(&to) {
            (links[index].2, loads[at]) = (room - 1, loads[at] + 1);
            path.push(to);
            search(links, path, loads, all);
            path.pop();
            (links[index].2, loads[at]) = (room, loads[at] - 1);
        }
    }
}

#[test]
fn least_loads_and_the_least_peak_match_brute_force() {
    let (mut forced, mut avoidable) = (0, 0);
    for trial in 0..60 {
        let mut rng = netmodel::Streams::new(3).rng(trial, "network");
        let (mut links, mut table) = (Vec::new(), "from,to,cost,capacity\n".to_owned());
        for from in 1..NODES {
            let other = (from + rng.random_range(1..NODES)) % NODES;
            for to in [rng.random_range(0..from), other] {
                let limit = (trial % 2 == 1).then(|| rng.random_range(1..5));
                links.push((from, to, limit.unwrap_or(99)));
                let limit = limit.map(|limit| limit.to_string()).unwrap_or_default();
                table += &format!("{from},{to},{},{limit}\n", rng.random_range(1..9));
            }
        }
        let mut all = Vec::new();
        search(&mut links, &mut vec![1], &mut [0; NODES], &mut all);
        let site = Site::new(&table);
        let Some(least_peak) = all.iter().flat_map(|loads| loads.iter().max()).min() else {
            site.route("--sink 0").fails(3, &["shortfall"]);
            continue;
        };
        let answer = site.json("--sink 0 --weight 0.1 --out out");
        let analysis = &answer["analysis"];
        assert_eq!(analysis["least_max_load"], *least_peak, "{table}");
        for busy in analysis["busiest"].as_array().unwrap() {
            let node: usize = busy["id"].as_str().unwrap().parse().unwrap();
            let least = all.iter().map(|loads| loads[node]).min();
            assert_eq!(busy["least_load"], Value::from(least), "{table}");
        }
        let is_forced = number(&answer["max_load"]) == *least_peak as f64;
        assert_eq!(analysis["max_load_forced"], is_forced);
        *(if is_forced {
            &mut forced
        } else {
            &mut avoidable
        }) += 1;
    }
    assert!(forced > 0 && avoidable > 0);
}
