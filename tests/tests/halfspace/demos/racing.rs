//! Splits, marks and the rest of what `demo info --json` gives a leaderboard; and ghosts on the command line.

use std::fs;

use halfspace_replay::demo::{Recorder, Recording};
use halfspace_sim::Step;
use halfspace_sim::protocol::{Command, Event};
use halfspace_tests::binaries::{Sandbox, failure, success};
use serde_json::{Value, json};

use super::{LANE, alone, json_of, room, user_with_lane};

fn info_of_script(user: &Sandbox, lines: &str) -> Value {
    user.write("other.txt", format!("level lane.rhai\n{lines}"));
    success(user.game().args(["demo", "run", "other.txt", "--record", "other.demo"]));
    json_of(user.game().args(["demo", "info", "other.demo"]))
}

fn split_names(level: &Value) -> Vec<&str> {
    level["splits"].as_array().unwrap().iter().map(|split| split["name"].as_str().unwrap()).collect()
}

#[test]
fn splits_are_at_keys_and_the_exit_unless_the_level_has_its_own() {
    let user = user_with_lane();
    let info = info_of_script(&user, "until 200 finished holding forward");
    let level = &info["levels"][0];
    assert_eq!(split_names(level), ["Silver key", "Exit"]);
    assert_eq!([&level["finish_tick"], &level["splits"][1]["tick"]], [&info["ticks"]; 2]);
    assert_eq!(json!([info["verified"], info["clean"], info["input"]]), json!([true, true, "script"]));
    assert_eq!(json!([level["built_in_level"], level["built_in_rules"]]), json!([false, true]));

    let own = "entity(\"trigger_split\", box([300, 0, 0], [340, 128, 128]).paint(\"trigger\"), #{ message: \"Gate\", target: \"on\" });\n\
               entity(\"target_split\", [0, 0, 64], #{ targetname: \"on\", message: \"Relay\" });";
    user.write("lane.rhai", format!("{LANE}{own}"));
    let edited = info_of_script(&user, "until 200 finished holding forward\nexpect not message Gate");
    assert_eq!(split_names(&edited["levels"][0]), ["Gate", "Relay", "Exit"]);
    assert_ne!(edited["levels"][0]["level_hash"], level["level_hash"]);
    assert_eq!(edited["levels"][0]["rules_hash"], level["rules_hash"]);
}

#[test]
fn a_cheat_marks_the_levels_that_follow_and_a_load_keeps_the_splits_before_it() {
    let user = user_with_lane();
    let info = info_of_script(&user, "give all\nhold 120 forward\nnext\nwait 2\nrestart\nwait 2");
    assert_eq!([0, 1, 2].map(|part| info["levels"][part]["cheated"].clone()), [true; 3]);
    assert_eq!(json!([info["verified"], info["clean"], info["cheats"]]), json!([true, false, 1]));

    let info = info_of_script(&user, "hold 60 forward\nsave\nhold 60 forward\nload\nhold 60 forward\nrestart\nwait 2");
    assert_eq!(split_names(&info["levels"][1]), ["Silver key", "Exit"]);
    assert_eq!([0, 1, 2].map(|part| info["levels"][part]["clean"].clone()), [true, false, true]);
    assert_eq!(info_of_script(&user, "monsters off\nwait 2")["clean"], false);
}

#[test]
fn a_demo_whose_frames_claim_what_its_input_does_not_give_is_not_trusted() {
    let level = room().compile();
    let claims = [Event::Split { name: "Gate".into() }, Event::Finished { next: None, shows_results: true }];
    for claim in claims {
        let mut game = alone(&level);
        let mut recorder = Recorder::in_memory(Recording::default());
        recorder.begin(&game).unwrap();
        let step = Step::Tick(vec![Command::default()]);
        game.apply(&step).unwrap();
        recorder.add(&step, &game, &[claim]).unwrap();
        let user = Sandbox::new();
        user.write("forged.demo", recorder.into_sink().unwrap());
        let info = json_of(user.game().args(["demo", "info", "forged.demo"]));
        assert_eq!(json!([info["verified"], info["clean"]]), json!([false, false]), "{info}");
    }
}

#[test]
fn what_a_player_brings_is_clean_only_if_the_demo_shows_it_being_won() {
    let user = user_with_lane();
    let won = info_of_script(&user, "hold 120 forward\nnext\nwait 2\nrestart\nwait 2");
    assert_eq!(json!([won["clean"], won["levels"][2]["carried"]]), json!([true, true]));
    let skipped = info_of_script(&user, "wait 2\nnext lane.rhai\nhold 120 forward");
    assert_eq!([0, 1].map(|part| skipped["levels"][part]["clean"].clone()), [true, false]);
}

#[test]
fn a_ghost_that_is_damaged_or_of_another_level_is_refused_with_the_cause() {
    let user = user_with_lane();
    let whole = fs::read(user.path("run.demo")).unwrap();
    let mut changed = whole.clone();
    changed[whole.len() - 100] ^= 1;
    user.write("changed.demo", changed);
    user.write("cut.demo", &whole[..whole.len() - 100]);
    user.write("room.map", room().text());
    for (level, ghost, cause) in [
        ("lane.rhai", "changed.demo", "changed.demo: damaged: the checksum"),
        ("lane.rhai", "cut.demo", "cut.demo: cut short"),
        ("room.map", "run.demo", "run.demo: it has no run of the level room, only of lane"),
    ] {
        let message = failure(user.game().args(["play", level, "--ghost", ghost]));
        assert!(message.contains(cause), "{message}");
    }
    assert!(failure(user.game().args(["demo", "diff", "run.demo", "cut.demo"])).contains("cut.demo: cut short"));
}
