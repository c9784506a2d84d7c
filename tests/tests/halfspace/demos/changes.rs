//! What a demo says when the level or the rules have changed, and recording it again.

use std::fs;

use halfspace_replay::demo::DemoPlayer;
use halfspace_tests::binaries::{Sandbox, failure, success};
use serde_json::json;

use super::{demo, frames, hashes, json_of, room};

/// The health pack is taken on tick 21, and then carried through a save and on to the next level.
const SCRIPT: &str = "level room.map\nmod mine\nwait 20\nspawn item_health_large 128 128 24\nwait 5\nsave\nwait 5\nload\n\
                      expect health > 120\ngo 240 16\nnext\nwait 5\n";

fn set_health(user: &Sandbox, health: u32) {
    user.write("tests/mine/rules/kits.toml", format!("[item.health_large]\nhealth = {health}\n"));
}

fn user_with_mod() -> Sandbox {
    let user = Sandbox::new();
    user.write("tests/room.map", room().text());
    user.write("tests/kit.txt", SCRIPT);
    set_health(&user, 50);
    assert_eq!(success(user.game().args(["demo", "record", "tests"])).trim().replace('\\', "/"), "tests/kit.demo");
    user
}

#[test]
fn one_changed_number_is_named_by_tick_entity_and_field_and_the_old_demo_still_plays() {
    let user = user_with_mod();
    set_health(&user, 51);
    let result = &json_of(user.game().args(["demo", "verify", "tests/kit.demo", "--current"]))["files"][0];
    let mismatch = &result["mismatch"];
    let changes = result["changes"].to_string();
    assert_eq!([&mismatch["tick"], &mismatch["part"]], [21, 1]);
    let [difference] = &mismatch["differences"].as_array().unwrap()[..] else { panic!("{mismatch}") };
    assert_eq!([&difference["entity"], &difference["recorded"], &difference["now"]], ["players[0]", "150", "151"]);
    assert!(difference["field"].as_str().unwrap().ends_with("health"), "{difference}");
    assert!(changes.contains("kits.toml differs from line 2"), "{changes}");

    let result = &json_of(user.game().args(["demo", "verify", "tests/kit.demo"]))["files"][0];
    assert_eq!((&result["ok"], result["changes"].to_string()), (&json!(true), changes));
    let shown = frames(&mut DemoPlayer::new(demo(&user, "tests/kit.demo")).unwrap());
    assert_eq!([20, 21].map(|frame| shown[frame].snapshot.players[0].health), [100, 150]);
    success(user.game().args([
        "demo",
        "export",
        "tests/kit.demo",
        "-o",
        "old.png",
        "--from",
        "0.4",
        "--size",
        "64x36",
    ]));
}

#[test]
fn a_changed_level_is_named_with_its_line() {
    let user = user_with_mod();
    let map = room().text().replace("128 128 24", "120 128 24");
    let line = map.lines().position(|line| line.contains("120 128 24")).unwrap() + 1;
    user.write("tests/room.map", map);
    let message = failure(user.game().args(["demo", "verify", "tests/kit.demo", "--current"]));
    for part in ["tick 0 (0.00 s) of room", "x: recorded 128.0, now 120.0", &format!("room differs from line {line} ")]
    {
        assert!(message.contains(part), "{message}");
    }
}

#[test]
fn an_update_is_what_the_script_would_record_and_is_refused_if_an_expectation_fails() {
    let user = user_with_mod();
    let before = fs::read(user.path("tests/kit.demo")).unwrap();
    set_health(&user, 10);
    let message = failure(user.game().args(["demo", "verify", "tests/kit.demo", "--update"]));
    assert!(
        message.contains("no longer passes line 9 of its script: expected health > 120, but it is 110"),
        "{message}"
    );
    assert_eq!(fs::read(user.path("tests/kit.demo")).unwrap(), before);

    set_health(&user, 40);
    assert!(success(user.game().args(["demo", "verify", "tests/kit.demo", "--update"])).starts_with("updated"));
    assert!(success(user.game().args(["demo", "verify", "tests/kit.demo", "--update"])).starts_with("ok"));
    let updated = hashes(&demo(&user, "tests/kit.demo"));
    success(user.game().args(["demo", "record", "tests/kit.txt"]));
    assert_eq!(updated, hashes(&demo(&user, "tests/kit.demo")));
}

#[test]
fn an_update_never_drops_a_mod_that_was_not_given() {
    let user = user_with_mod();
    fs::remove_file(user.path("tests/kit.txt")).unwrap();
    let message = failure(user.game().args(["demo", "verify", "tests/kit.demo", "--update"]));
    assert!(message.contains("recorded with the table kits.toml"), "{message}");
    success(user.game().args(["demo", "verify", "tests/kit.demo", "--mod", "tests/mine"]));
    set_health(&user, 51);
    failure(user.game().args(["demo", "verify", "tests/kit.demo", "--mod", "tests/mine"]));
}
