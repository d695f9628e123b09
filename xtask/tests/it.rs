//! The command, from the outside.

use std::process::{Command, Output};

fn xtask(args: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
    command.args(args).output().unwrap()
}

#[test]
fn the_list_names_the_bundled_scenarios() {
    let list = String::from_utf8(xtask(&["reproduce", "--list"]).stdout).unwrap();
    for name in ["bp-preprint", "fig1", "fig2"] {
        assert!(list.lines().any(|line| line.starts_with(name)), "{list}");
    }
}

#[test]
fn an_unknown_name_is_refused_with_the_choices() {
    let output = xtask(&["reproduce", "fig3"]);
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("fig1, fig2"));
}

#[test]
fn a_written_scenario_repeats_the_run_with_its_options() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().to_str().unwrap();
    let first = xtask(&["reproduce", "fig1", "--seed=5", "--trials=2", "--out", out]);
    assert!(String::from_utf8_lossy(&first.stdout).contains("Seed 5, 2 trials"));
    assert!(folder.path().join("routes.png").is_file());
    let again = xtask(&["run", &format!("{out}/scenario.ron"), "--out", out]);
    assert_eq!(first.stdout, again.stdout);
}

#[test]
fn a_quick_benchmark_runs_the_named_suites_and_judges_no_target() {
    let output = xtask(&["bench", "rates", "warm", "--quick"]);
    assert!(output.status.success(), "{output:?}");
    let text = String::from_utf8(output.stdout).unwrap();
    assert_eq!(text.matches("\n## ").count(), 2, "{text}");
    assert!(
        text.contains("≤ 10: not judged") && text.contains("| a relay fails |"),
        "{text}"
    );
}

#[test]
fn missing_peers_are_skipped_with_the_commands_that_install_them() {
    let empty = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
    command.env("PATH", empty.path()).env_remove("PYTHON");
    let output = command
        .args(["bench", "peers", "--quick"])
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let text = String::from_utf8(output.stdout).unwrap();
    for part in ["liblemon-dev", "pip install ortools", "| bp |"] {
        assert!(text.contains(part), "{text}");
    }
}
