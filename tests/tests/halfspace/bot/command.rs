//! `halfspace bot`, as its user runs it.

use halfspace_tests::binaries::{Sandbox, failure, success};
use serde_json::Value;

use super::{exit, gated, hall, point, solid};

#[test]
fn it_plays_on_through_an_exit_with_what_it_carries_and_its_demo_verifies() {
    let user = Sandbox::new();
    let hurting =
        solid(exit(hall(), 0.0), "trigger_hurt", [400.0, -128.0, 0.0], [416.0, 128.0, 384.0], &[("dmg", "30")]);
    user.write("first.map", hurting.text());
    user.write("next.map", exit(hall(), 0.0).text());
    let output = success(user.game().args(["bot", "first.map", "--campaign", "--json", "--record", "run.demo"]));
    let result: Value = serde_json::from_str(&output).unwrap();
    let [first, next] = [0, 1].map(|index| &result["levels"][index]);
    assert_eq!((&result["finished"], &next["level"], &next["health"]), (&true.into(), &"next".into(), &70.into()));
    assert_eq!(result["ticks"], first["ticks"].as_u64().unwrap() + next["ticks"].as_u64().unwrap());
    success(user.game().args(["demo", "verify", "run.demo"]));
}

#[test]
fn it_says_which_line_of_the_map_stopped_it() {
    let user = Sandbox::new();
    let text = gated().text();
    let line = text.lines().position(|line| line.contains("func_door")).unwrap();
    user.write("shut.map", text);
    let output = failure(user.game().args(["bot", "shut.map", "--ticks", "100"]));
    assert!(output.contains(&format!("shut by func_door \"gate\" (shut.map:{line})")), "{output}");
}

#[test]
fn it_says_what_killed_it_and_survives_that_in_god_mode() {
    let user = Sandbox::new();
    let map = solid(exit(hall(), 0.0), "trigger_hurt", [0.0, -128.0, 0.0], [64.0, 128.0, 384.0], &[("dmg", "500")]);
    user.write("deadly.map", point(map, "light", "0 0 64", &[]).text());
    let output = failure(user.game().args(["bot", "deadly.map"]));
    assert!(output.contains("was killed at -1"), "{output}");
    assert!(output.contains("by a trigger_hurt"), "{output}");
    assert!(success(user.game().args(["bot", "deadly.map", "--god"])).starts_with("deadly: finished in 0:0"));
}
