//! Demo files: what they carry, and what becomes of them when they are cut or changed.

use std::fs;

use halfspace::disk::Disk;
use halfspace_engine::asset::Image;
use halfspace_engine::level::PlayableLevel;
use halfspace_replay::demo::{Demo, DemoPlayer, Ending, Recorder, Recording};
use halfspace_sim::Step;
use halfspace_sim::protocol::Command;
use halfspace_tests::binaries::{Sandbox, failure, success};
use halfspace_tests::maps::Brush;
use quick_xml::events::Event;
use serde_json::json;

use super::{alone, frames, hashes, json_of, room, user_with_demo};

/// A demo of 130 ticks of standing still, in which the step at `swapped` is written down as a walk.
fn recording(level: &PlayableLevel, swapped: Option<u32>) -> Vec<u8> {
    let mut recorder = Recorder::in_memory(Recording::default());
    let mut run = alone(level);
    recorder.begin(&run).unwrap();
    let tick = |forward| Step::Tick(vec![Command { forward, ..Command::default() }]);
    for number in 1..=130 {
        let events = run.apply(&tick(0)).unwrap();
        recorder.add(&tick(if swapped == Some(number) { Command::FULL } else { 0 }), &run, &events).unwrap();
    }
    recorder.into_sink().unwrap()
}

#[test]
fn a_demo_outlives_its_level_and_says_how_it_ended() {
    let user = user_with_demo();
    for folder in ["tests", "cache"] {
        fs::remove_dir_all(user.path(folder)).unwrap();
    }
    assert!(success(user.game().args(["demo", "verify", "walk.demo"])).contains("130 ticks"));
    let part = &json_of(user.game().args(["demo", "info", "walk.demo"]))["levels"][0];
    assert_eq!(
        [&part["level"], &part["time"], &part["view"]],
        [&json!("room"), &json!("0:02.17"), &json!([90.0, 0.0])]
    );
}

#[test]
fn a_demo_carries_only_the_textures_that_are_not_built_in() {
    let block = |x: f64, texture| Brush::block([x, 0.0, 0.0], [x + 16.0, 16.0, 16.0], texture);
    let map = room().texture("mine", Image::new(2, 2, vec![u32::MAX; 4]).unwrap());
    let level = map.brush(block(0.0, "mine")).brush(block(32.0, "brick")).compile();
    let carried = Demo::from_bytes(&recording(&level, None)).unwrap().bundles.remove(0).source;
    let has = |source: &halfspace_engine::level::Source, name| source.textures.iter().any(|found| found.name == name);
    assert!(has(level.source(), "brick"));
    assert!(!has(&carried, "brick"));
    assert!(has(&carried, "mine"));
}

#[test]
fn a_folder_is_verified_whole_with_a_line_for_each_file() {
    let user = user_with_demo();
    user.write("tests/deep/&odd&.demo", recording(&room().compile(), Some(77)));
    user.write("tests/readme.txt", "These are my tests.");
    let output = user.game().args(["demo", "verify", ".", "--junit", "out.xml"]).assert().code(1).get_output().clone();
    let expected = "FAILED  ./tests/deep/&odd&.demo: at tick 77\n\
                    ok      ./tests/walk.txt: 130 ticks\n\
                    ok      ./walk.demo: 130 ticks\n\
                    2 passed, 1 failed\n";
    assert_eq!(String::from_utf8(output.stdout).unwrap(), expected);
    assert!(String::from_utf8(output.stderr).unwrap().contains(".demo: tick 77 (1.28 s) of room differs"));
    assert!(failure(user.game().args(["demo", "verify", "cache"])).contains("no .demo file or .txt script"));

    let report = fs::read_to_string(user.path("out.xml")).unwrap();
    let mut reader = quick_xml::Reader::from_str(&report);
    let mut tags = Vec::new();
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => tags.push(format!("{:?}", tag.name())),
            Event::Eof => break,
            _ => {}
        }
    }
    let count = |name: &str| tags.iter().filter(|tag| tag.contains(name)).count();
    assert_eq!([count("testcase"), count("failure")], [3, 1]);
    assert!(report.contains(r#"tests="3" failures="1""#), "{report}");
    assert!(report.contains("&amp;odd&amp;"), "{report}");
}

#[test]
fn a_cut_demo_plays_up_to_the_cut_and_a_changed_one_is_never_whole() {
    let bytes = recording(&room().compile(), None);
    let whole = Demo::from_bytes(&bytes).unwrap();
    let all_hashes = hashes(&whole);
    let all_frames = frames(&mut DemoPlayer::new(whole).unwrap());
    let mut interruptions = Vec::new();
    for at in 0..bytes.len() {
        match Demo::from_bytes(&bytes[..at]) {
            Ok(cut) => {
                assert!(all_hashes.starts_with(&hashes(&cut)), "cut at {at}");
                assert!(!matches!(cut.ending, Ending::Whole), "cut at {at}");
                interruptions.extend(matches!(cut.ending, Ending::Interrupted).then_some(cut.ticks()));
                assert_eq!(all_frames[..cut.frames()], frames(&mut DemoPlayer::new(cut).unwrap()), "cut at {at}");
            }
            Err(cause) => assert!(cause.to_string().starts_with(if at < 8 { "not a" } else { "cut short" }), "{cause}"),
        }
        let mut changed = bytes.clone();
        changed[at] ^= 4;
        assert!(
            Demo::from_bytes(&changed).ok().is_none_or(|demo| matches!(demo.ending, Ending::Broken(_))),
            "byte {at}"
        );
    }
    assert_eq!(interruptions, [60, 120, 130]);

    let user = Sandbox::new();
    user.write("cut.demo", &bytes[..bytes.len() - 1]);
    assert!(failure(user.game().args(["demo", "verify", "cut.demo"])).contains("cut.demo: cut short"));
}

#[test]
fn a_recording_that_is_never_finished_loses_under_a_second() {
    let user = Sandbox::new();
    let mut run = alone(&room().compile());
    let mut recorder = Recorder::create(&Disk, &user.path("crash.demo"), Recording::default()).unwrap();
    recorder.begin(&run).unwrap();
    for step in vec![Step::Tick(vec![Command::default()]); 150] {
        let events = run.apply(&step).unwrap();
        recorder.add(&step, &run, &events).unwrap();
    }
    let message = success(user.game().args(["demo", "verify", "crash.demo"]));
    assert!(message.contains("120 ticks, until its recording was interrupted"), "{message}");
}

#[test]
fn recording_replaces_a_demo_but_no_other_file() {
    let user = user_with_demo();
    success(user.game().args(["demo", "run", "tests/walk.txt", "--record", "walk.demo"]));
    let message = failure(user.game().args(["demo", "run", "tests/walk.txt", "--record", "tests/room.map"]));
    assert!(message.contains("not a demo"), "{message}");
    assert_eq!(fs::read_to_string(user.path("tests/room.map")).unwrap(), room().text());
}

#[test]
fn an_older_demo_lasts_until_the_new_one_has_begun() {
    let user = Sandbox::new();
    let level = room().compile();
    let path = user.path("a.demo");
    let old = recording(&level, None);
    user.write("a.demo", &old);
    let mut recorder = Recorder::create(&Disk, &path, Recording::default()).unwrap();
    assert_eq!(fs::read(&path).unwrap(), old);
    recorder.begin(&alone(&level)).unwrap();
    recorder.finish().unwrap();
    let new = Demo::from_bytes(&fs::read(&path).unwrap()).unwrap();
    assert_eq!(new.ticks(), 0);
    assert!(matches!(new.ending, Ending::Whole));
}

#[cfg(unix)]
#[test]
fn a_demo_that_is_being_recorded_is_refused_to_another_copy() {
    let user = user_with_demo();
    let mut recorder = Recorder::create(&Disk, &user.path("walk.demo"), Recording::default()).unwrap();
    recorder.begin(&alone(&room().compile())).unwrap();
    let message = failure(user.game().args(["demo", "run", "tests/walk.txt", "--record", "walk.demo"]));
    assert!(message.contains("walk.demo: the demo cannot be written: another recording"), "{message}");
    recorder.finish().unwrap();
    assert!(success(user.game().args(["demo", "verify", "walk.demo"])).contains("walk.demo: 0 ticks\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_leaves_the_older_demo_or_else_a_valid_start_of_the_new() {
    let user = user_with_demo();
    let old = fs::read(user.path("walk.demo")).unwrap();
    user.write("tests/long.txt", "level room.map\nhold 3600 left jump");
    let record_within = |blocks: usize| {
        let mut shell = assert_cmd::Command::new("sh");
        shell.args(["-c", &format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$@\""), "sh"]);
        shell.arg(user.game().get_program()).args(["demo", "run", "tests/long.txt", "--record", "walk.demo"]);
        let message = failure(shell.current_dir(user.path("")).env("XDG_CACHE_HOME", user.path("cache")));
        assert!(message.contains("walk.demo: the demo cannot be written"), "{message}");
    };
    record_within(1);
    assert_eq!(fs::read(user.path("walk.demo")).unwrap(), old);
    record_within(old.len() / 512 + 4);
    assert!(success(user.game().args(["demo", "verify", "walk.demo"])).contains("until its recording was interrupted"));
}

/// A row that was added to one of them would move the indices of those after it, in every old game.
#[test]
fn the_tables_of_revision_1_are_those_that_its_demos_carry() {
    let released = Demo::from_bytes(include_bytes!("../../../golden/boss.demo")).unwrap().bundles.remove(0);
    let today = halfspace_sim::Rules::built_in_at(released.revision());
    assert_eq!(released.revision().number(), 1);
    assert!(released.tables == today.texts(), "a released table has changed; put new rows in a file of their revision");
}
