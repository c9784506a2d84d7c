//! The game's command as a user meets it: its errors, its exit status and its cache.

use std::fs;
use std::path::PathBuf;
use std::thread;

use halfspace_engine::asset::Image;
use halfspace_tests::binaries::{Sandbox, failure, success};
use halfspace_tests::maps::Map;

fn room(length: f64) -> Map {
    let start = [("origin", "64 64 24")];
    Map::new().room([0.0; 3], [length, 128.0, 128.0]).entity("info_player_start", &start, Vec::new())
}

/// A user with a room, and a script that walks to its far wall.
fn walker() -> Sandbox {
    let user = Sandbox::new();
    user.write("room.map", room(256.0).text());
    user.write("walk.txt", "level room.map\nhold 120 forward\nexpect x == 240\n");
    user
}

fn cached(user: &Sandbox) -> Vec<PathBuf> {
    fs::read_dir(user.path("cache/halfspace/levels")).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn a_level_that_cannot_be_had_is_named_with_the_cause_before_any_window_opens() {
    let user = Sandbox::new();
    let mut level = room(256.0).compile().to_bytes();
    user.write("short.level", &level[..level.len() / 2]);
    *level.last_mut().unwrap() ^= 1;
    user.write("damaged.level", level);
    user.write(
        "broken.map",
        "{\n\"classname\" \"worldspawn\"\n{\n( 0 0 0 ) ( 1 0 zero ) ( 0 1 0 ) rock 0 0 0 1 1\n}\n}\n",
    );
    for (name, cause) in [
        ("gone.map", "gone.map: No such file"),
        ("gone.level", "gone.level: No such file"),
        ("intak", "no level of that name (there is: "),
        ("broken.map", "broken.map:4: "),
        ("short.level", "short.level: cut short"),
        ("damaged.level", "damaged.level: damaged: the checksum"),
    ] {
        let said = failure(user.game().args(["play", name]));
        assert!(said.contains(cause), "{said}");
    }
}

#[test]
fn playing_with_no_display_says_so() {
    assert!(failure(Sandbox::new().game().arg("play")).contains("no display"));
}

#[test]
fn wrong_usage_exits_2() {
    for arguments in ["fly", "play --skill 3", "play --fov nan", "play --render-scale 0", "demo", "demo verify"] {
        Sandbox::new().game().args(arguments.split(' ')).assert().code(2);
    }
}

#[test]
fn with_no_display_the_bare_command_verifies_a_demo_and_draws_it() {
    let user = Sandbox::new();
    let output = user.game().assert().success().get_output().clone();
    let (results, notes) = (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap());
    assert!(notes.contains("no display") && results.contains("verified") && results.contains("demo.png"));
    let picture = Image::decode(&fs::read(user.path("data/halfspace/demo.png")).unwrap()).unwrap();
    assert!(picture.texels().iter().collect::<std::collections::BTreeSet<_>>().len() > 1000);
}

#[test]
fn a_source_is_compiled_once_and_again_when_it_changes() {
    let user = walker();
    success(user.game().args(["demo", "run", "walk.txt"]));
    // A second name for the file shows whether it is replaced: it would be left with the old bytes.
    let (entry, twin) = (cached(&user).remove(0), user.path("twin"));
    fs::hard_link(&entry, &twin).unwrap();
    success(user.game().args(["demo", "run", "walk.txt"]));
    fs::write(&twin, "same file").unwrap();
    assert_eq!(fs::read(&entry).unwrap(), b"same file");

    user.write("room.map", room(320.0).text());
    assert!(failure(user.game().args(["demo", "run", "walk.txt"])).contains("but it is 30"));
    assert_eq!(cached(&user).len(), 2);
}

#[test]
fn a_damaged_or_misplaced_cache_entry_is_compiled_again() {
    let user = walker();
    success(user.game().args(["demo", "run", "walk.txt"]));
    let entry = cached(&user).remove(0);
    let sound = fs::read(&entry).unwrap();
    for damaged in [Vec::new(), sound[..sound.len() / 2].to_vec(), room(512.0).compile().to_bytes()] {
        fs::write(&entry, damaged).unwrap();
        success(user.game().args(["demo", "run", "walk.txt"]));
        assert!(fs::read(&entry).unwrap() == sound);
    }
}

#[test]
fn a_cache_that_cannot_be_written_only_warns() {
    let user = walker();
    user.write("cache", "a file in the folder's place");
    let output = user.game().args(["demo", "run", "walk.txt"]).assert().success().get_output().clone();
    assert!(String::from_utf8(output.stderr).unwrap().contains("cannot be kept"));
}

#[test]
fn copies_that_run_at_once_share_the_cache() {
    let user = walker();
    let trace = || success(user.game().args(["demo", "run", "walk.txt", "--trace"]));
    let traces = thread::scope(|scope| [(); 4].map(|()| scope.spawn(trace)).map(|copy| copy.join().unwrap()));
    assert!(traces.iter().all(|trace| *trace == traces[0]));
    assert_eq!(cached(&user).len(), 1);
}
