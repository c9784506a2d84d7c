//! A demo on a level that has changed: what is named, what `--update` refuses, the report, and `demo diff`.

use std::fs;

use halfspace_tests::binaries::{Sandbox, failure, success};
use serde_json::json;

use super::{LANE, WALL, json_of, user_with_lane};

fn verify(user: &Sandbox, flags: &[&str]) -> assert_cmd::Command {
    let mut command = user.game();
    command.args(["demo", "verify", "run.demo"]).args(flags);
    command
}

fn assert_says(message: &str, parts: &[&str]) {
    for part in parts {
        assert!(message.contains(part), "no `{part}` in:\n{message}");
    }
}

#[test]
fn an_entity_that_is_added_elsewhere_is_named_alone_and_changes_no_play() {
    let user = user_with_lane();
    // The player starts flush with its pickup box, and runs away from it.
    user.write("lane.rhai", format!("entity(\"item_shells\", [8, 0, 0], #{{ targetname: \"spare\" }});\n{LANE}"));
    let message = failure(&mut verify(&user, &["--current"]));
    assert_says(
        &message,
        &["item_shells \"spare\" at 8 0 0 (lane.rhai:1) is not in the recording", "(lane.rhai:1) is new"],
    );
    for absent in ["item_key1", "[", "of its map"] {
        assert!(!message.contains(absent), "{message}");
    }
    success(&mut verify(&user, &["--current", "--compare=play"]));
}

#[test]
fn what_is_in_the_way_or_gone_is_named_where_the_play_differs() {
    let user = user_with_lane();
    user.write("lane.rhai", format!("{LANE}{WALL}"));
    let message = failure(&mut verify(&user, &["--current", "--compare=play"]));
    assert_says(&message, &["the player, position: recorded 28", "touches a new brush at 308 64 64 (lane.rhai:5)"]);
    user.write("lane.rhai", LANE.replace("item_key1", "info_null"));
    let message = failure(&mut verify(&user, &["--current", "--compare=play"]));
    assert_says(&message, &["silver key: recorded true, now false", "is beside where item_key1 at 200 64 24 was"]);
}

#[test]
fn a_weapon_that_a_new_row_moves_to_another_slot_is_still_chosen() {
    let user = Sandbox::new();
    user.write("lane.rhai", LANE);
    user.write("rules/m.toml", "[weapon.flak]\nlike = \"mortar\"\n");
    user.write("rules/a.toml", "");
    user.write(
        "run.txt",
        "level lane.rhai\ngive weapon_flak\nweapon 1\nwait 40\nweapon 7\nwait 40\nexpect weapon == 7\n",
    );
    success(user.game().args(["demo", "record", "run.txt"]));
    user.write("rules/a.toml", "[weapon.zap]\nlike = \"beam\"\n");
    failure(user.game().args(["demo", "run", "run.txt"]));
    success(&mut verify(&user, &["--current", "--compare=play"]));
}

#[test]
fn an_update_that_changes_the_outcome_is_refused_until_it_is_accepted() {
    let user = user_with_lane();
    let before = fs::read(user.path("run.demo")).unwrap();
    let secret = "entity(\"trigger_secret\", box([100, 0, 0], [120, 128, 128]).paint(\"trigger\"));";
    user.write("lane.rhai", format!("{LANE}{WALL}{secret}"));
    let message = failure(&mut verify(&user, &["--update"]));
    assert_says(&message, &["and now does not finish", "secrets: recorded 0, now 1", "--accept-outcome"]);
    assert_eq!(fs::read(user.path("run.demo")).unwrap(), before);
    let result = &json_of(&mut verify(&user, &["--update", "--accept-outcome"]))["files"][0];
    assert_eq!(result["updated"], true);
    assert_eq!(result["outcome_changes"].as_array().unwrap().len(), 2);
    success(&mut verify(&user, &["--current"]));
}

#[test]
fn the_report_has_both_frames_of_a_failure_and_its_names_stay_text() {
    let user = user_with_lane();
    let wall =
        "entity(\"func_wall\", box([300, 0, 0], [316, 128, 128]), #{ targetname: \"<img src=x onerror=alert(1)>\" });";
    user.write("lane.rhai", format!("{LANE}{wall}"));
    failure(&mut verify(&user, &["--current", "--compare=play", "--report", "out"]));
    let page = fs::read_to_string(user.path("out/index.html")).unwrap();
    assert_says(&page, &["1 of 1 failed", "&lt;img src=x onerror=alert(1)&gt;", "Recorded, at tick", "Now, at tick"]);
    assert!(!page.contains("<img src=x"));
    let [recorded, now] = [3, 4].map(|number| fs::read(user.path(&format!("out/failure-1-{number}.png"))).unwrap());
    assert!(recorded != now);

    success(&mut verify(&user, &["--report", "out"]));
    assert_eq!(fs::read_dir(user.path("out")).unwrap().count(), 1);
    user.write("site/index.html", "mine");
    assert_says(&failure(&mut verify(&user, &["--report", "site"])), &["this is not a report"]);
}

#[test]
fn a_diff_gives_the_first_difference_and_the_gap_at_each_split() {
    let user = user_with_lane();
    user.write("slow.txt", "level lane.rhai\nwait 30\nhold 120 forward\n");
    success(user.game().args(["demo", "diff", "run.demo", "run.txt"]));
    failure(user.game().args(["demo", "diff", "run.demo", "slow.txt", "--plan", "plan.png"]));
    assert!(user.path("plan.png").exists());
    let diff = json_of(user.game().args(["demo", "diff", "run.demo", "slow.txt"]));
    assert_eq!([&diff["play"]["tick"], &diff["input"]["tick"]], [1, 1]);
    assert_eq!(diff["play"]["differences"][0]["field"], "position");
    let gaps: Vec<_> = diff["splits"].as_array().unwrap().iter().map(|it| json!([it["name"], it["gap"]])).collect();
    assert_eq!(json!(gaps), json!([["Silver key", 30], ["Exit", 30]]));

    user.write("short.txt", "level lane.rhai\nhold 50 forward\n");
    let diff = json_of(user.game().args(["demo", "diff", "run.demo", "short.txt"]));
    assert_eq!(diff["play"]["tick"], 50);
    assert_eq!(diff["play"]["differences"][0]["b"], "ends");
}

#[test]
fn verifying_a_script_leaves_a_save_that_exists_and_loads_what_it_would_have_written() {
    let user = user_with_lane();
    user.write("kept.save", "an older save");
    user.write("save.txt", "level lane.rhai\nwait 7\nsave kept.save\nwait 5\nload kept.save\nexpect tick == 7\n");
    success(user.game().args(["demo", "verify", "save.txt"]));
    assert_eq!(fs::read(user.path("kept.save")).unwrap(), b"an older save");
}
