//! Scripts, and the demos that are recorded from them.

use std::fs;

use halfspace::demo::{Demo, Ending, Recorder, Run, Script, Step};
use halfspace::protocol::Command;
use halfspace::sim::Settings;
use halfspace_engine::asset::Image;
use halfspace_engine::level::Level;
use halfspace_tests::binaries::{Sandbox, failure, success};
use halfspace_tests::maps::{Brush, Map};
use serde_json::{Value, json};

const WALK: &str =
    "level room.map\nplace 64 64 28\nlook 90 0\nhold 100 forward\nhold 30 jump crouch\nexpect y == 240\n";

fn room() -> Map {
    Map::new().room([0.0; 3], [256.0; 3]).entity("info_player_start", &[("origin", "128 128 24")], Vec::new())
}

/// A user who has recorded `walk.demo` from `tests/walk.txt`.
fn recordist() -> Sandbox {
    let user = Sandbox::new();
    user.write("tests/room.map", room().text());
    user.write("tests/walk.txt", WALK);
    success(user.game().args(["demo", "run", "tests/walk.txt", "--record", "walk.demo"]));
    user
}

/// A demo of 130 ticks of standing still, in which the step at `swapped` is written down as a walk.
fn recording(level: &Level, swapped: Option<u32>) -> Vec<u8> {
    let user = Sandbox::new();
    let mut recorder = Recorder::create(&user.path("a.demo"), "room", level, Settings::default()).unwrap();
    let mut run = Run::new(level, Settings::default());
    let tick = |forward| Step::Tick(vec![Command { forward, ..Command::default() }]);
    for number in 1..=130 {
        run.take(&tick(0)).unwrap();
        recorder.add(&tick(if swapped == Some(number) { Command::FULL } else { 0 }), &run).unwrap();
    }
    recorder.finish().unwrap();
    fs::read(user.path("a.demo")).unwrap()
}

#[test]
fn a_trace_has_a_line_for_each_tick() {
    let trace = success(recordist().game().args(["demo", "run", "tests/walk.txt", "--trace"]));
    let ticks: Vec<Value> = trace.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(ticks.len(), 130);
    let running = &ticks[19];
    let keys: Vec<&String> = running.as_object().unwrap().keys().collect();
    assert_eq!(keys, ["tick", "position", "radii", "velocity", "on_ground", "health"]);
    assert_eq!((&running["tick"], &running["radii"]), (&json!(20), &json!([16.0, 28.0])));
    assert_eq!(running["velocity"][1].as_f64().unwrap().round(), 320.0);
    assert_eq!(ticks[129]["radii"], json!([16.0, 16.0]));
}

#[test]
fn a_failure_names_the_scripts_line_and_is_still_recorded() {
    let user = recordist();
    for (script, cause) in [
        ("level room.map\nhold 5\nexpect health < 100", "bad.txt:3: expected health < 100, but it is 100 at tick 5"),
        ("level room.map\nhold 5\nplace 9000 0 0", "bad.txt:3: there is no room at 9000 0 0"),
        ("\nlevel gone.map", "bad.txt:2: tests/gone.map: No such file"),
        ("hold 5", "bad.txt: the script names no level"),
    ] {
        user.write("tests/bad.txt", script);
        let said = failure(user.game().args(["demo", "run", "tests/bad.txt", "--record", "bad.demo"]));
        assert!(said.contains(cause), "{said}");
    }
    assert!(success(user.game().args(["demo", "verify", "bad.demo"])).contains("bad.demo: 5 ticks\n"));
}

#[test]
fn a_demo_outlives_its_level_and_says_how_it_ended() {
    let user = recordist();
    ["tests", "cache"].iter().for_each(|folder| fs::remove_dir_all(user.path(folder)).unwrap());
    assert!(success(user.game().args(["demo", "verify", "walk.demo"])).contains("130 ticks"));
    let info: Value =
        serde_json::from_str(&success(user.game().args(["demo", "info", "walk.demo", "--json"]))).unwrap();
    assert_eq!(
        [&info["level"], &info["time"], &info["view"]],
        [&json!("room"), &json!("0:02.17"), &json!([90.0, 0.0])]
    );
}

#[test]
fn a_demo_carries_only_the_textures_that_are_not_built_in() {
    let block = |x: f64, texture| Brush::block([x, 0.0, 0.0], [x + 16.0, 16.0, 16.0], texture);
    let map = room().texture("mine", Image::new(2, 2, vec![u32::MAX; 4]).unwrap());
    let level = map.brush(block(0.0, "mine")).brush(block(32.0, "brick")).compile();
    let carried = Demo::from_bytes(&recording(&level, None)).unwrap().source;
    let has = |source: &halfspace_engine::level::Source, name| source.textures.iter().any(|found| found.name == name);
    assert!(has(level.source(), "brick") && !has(&carried, "brick") && has(&carried, "mine"));
}

#[test]
fn a_folder_is_verified_whole_with_a_line_for_each_file() {
    let user = recordist();
    user.write("tests/deep/odd.demo", recording(&room().compile(), Some(77)));
    let output = user.game().args(["demo", "verify", "."]).assert().code(1).get_output().clone();
    let expected =
        "FAILED  ./tests/deep/odd.demo\nok      ./tests/walk.txt: 130 ticks\nok      ./walk.demo: 130 ticks\n";
    assert_eq!(String::from_utf8(output.stdout).unwrap(), format!("{expected}2 passed, 1 failed\n"));
    assert!(String::from_utf8(output.stderr).unwrap().contains("odd.demo: tick 77 (1.28 s) differs"));
    assert!(failure(user.game().args(["demo", "verify", "cache"])).contains("no .demo or .txt file"));
}

#[test]
fn a_cut_demo_plays_up_to_the_cut_and_a_changed_one_is_never_sound() {
    let level = room().compile();
    let bytes = recording(&level, None);
    let whole = Demo::from_bytes(&bytes).unwrap();
    let mut interruptions = Vec::new();
    for at in 0..bytes.len() {
        if let Ok(cut) = Demo::from_bytes(&bytes[..at]) {
            assert!(whole.steps.starts_with(&cut.steps) && !matches!(cut.ending, Ending::Whole), "cut at {at}");
            interruptions.extend(matches!(cut.ending, Ending::Interrupted).then_some(cut.steps.len()));
        }
        let mut changed = bytes.clone();
        changed[at] ^= 4;
        assert!(
            Demo::from_bytes(&changed).ok().is_none_or(|demo| matches!(demo.ending, Ending::Broken(_))),
            "byte {at}"
        );
    }
    assert_eq!(interruptions, [0, 60, 120, 130]);

    let user = Sandbox::new();
    user.write("cut.demo", &bytes[..bytes.len() - 1]);
    assert!(failure(user.game().args(["demo", "verify", "cut.demo"])).contains("cut.demo: cut short"));
}

#[test]
fn recording_replaces_a_demo_but_no_other_file() {
    let user = recordist();
    success(user.game().args(["demo", "run", "tests/walk.txt", "--record", "walk.demo"]));
    let said = failure(user.game().args(["demo", "run", "tests/walk.txt", "--record", "tests/room.map"]));
    assert!(said.contains("not a demo"), "{said}");
    assert_eq!(fs::read_to_string(user.path("tests/room.map")).unwrap(), room().text());
}

#[test]
fn a_script_from_notepad_runs() {
    let user = recordist();
    let text = format!("\u{feff}{}", WALK.replace('\n', "\r\n"));
    user.write("tests/wide.txt", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    assert!(success(user.game().args(["demo", "verify", "tests/wide.txt"])).contains("130 ticks"));
}

#[test]
fn a_fast_compile_and_a_full_one_give_the_same_hashes() {
    let (script, map) = (Script::parse("walk", &format!("{WALK}hold 90 fire back")).unwrap(), room());
    let hash = |level: Level| script.run(&level, |_, _| Ok(())).unwrap().hash();
    assert_eq!(hash(map.compile()), hash(map.compile_with(&halfspace_tools::Options::default())));
}

#[test]
fn the_projects_own_playback_tests_pass() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/demos");
    assert!(success(Sandbox::new().game().args(["demo", "verify", folder])).ends_with(" 0 failed\n"));
}
