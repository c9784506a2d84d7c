//! The script language, as people type it.

use halfspace::disk::Disk;
use halfspace_engine::asset::Image;
use halfspace_engine::level::PlayableLevel;
use halfspace_replay::script::Script;
use halfspace_tests::binaries::{failure, success};
use serde_json::{Value, json};

use super::{WALK, json_of, room, user_with_demo};

#[test]
fn a_trace_has_a_line_for_each_tick() {
    let trace = success(user_with_demo().game().args(["demo", "run", "tests/walk.txt", "--trace"]));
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
    let user = user_with_demo();
    for (script, cause) in [
        ("level room.map\nhold 5\nexpect health < 100", "bad.txt:3: expected health < 100, but it is 100 at tick 5"),
        ("level room.map\nhold 5\nplace 9000 0 0", "bad.txt:3: there is no room at 9000 0 0"),
        ("\nlevel gone.map", "bad.txt:2: tests/gone.map: No such file"),
        ("hold 5", "bad.txt: the script names no level"),
    ] {
        user.write("tests/bad.txt", script);
        let message = failure(user.game().args(["demo", "run", "tests/bad.txt", "--record", "bad.demo"]));
        assert!(message.contains(cause), "{message}");
    }
    assert!(success(user.game().args(["demo", "verify", "bad.demo"])).contains("bad.demo: 5 ticks\n"));
}

#[test]
fn a_script_from_notepad_runs() {
    let user = user_with_demo();
    let text = format!("\u{feff}{}", WALK.replace('\n', "\r\n"));
    user.write("tests/wide.txt", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    assert!(success(user.game().args(["demo", "verify", "tests/wide.txt"])).contains("130 ticks"));
}

#[test]
fn a_fast_compile_and_a_full_one_give_the_same_hashes() {
    let script = Script::parse("walk", &format!("{WALK}hold 90 fire back")).unwrap();
    let map = room();
    let hash = |level: PlayableLevel| script.run(&Disk, &level, |_, _| Ok(())).unwrap().hash();
    assert_eq!(hash(map.compile()), hash(map.compile_with(&halfspace_tools::Options::default())));
}

/// Why the lines fail, if they do.
fn error_of(level: &PlayableLevel, lines: &str) -> Option<String> {
    let script = Script::parse("s", &lines.replace("; ", "\n"));
    script.and_then(|script| script.run(&Disk, level, |_, _| Ok(()))).err().map(|error| error.to_string())
}

#[test]
fn each_condition_is_false_before_its_cause_and_true_after() {
    let level = room().compile();
    for (cause, condition) in [
        ("go 200 60", "x > 180"),
        ("aim 128 0 46; wait 1", "yaw == 270"),
        ("aim 174 128 0; wait 1", "pitch == 45"),
        ("hold 30 forward=40", "speed == 101"),
        ("wait 7", "tick == 7"),
        ("until 99 x > 200 holding forward", "x > 200"),
        ("give weapon_beam", "has weapon_beam"),
        ("give weapon_beam; weapon 1", "weapon == 1"),
        ("give item_cells", "ammo cells > 0"),
        ("give item_key2", "gold_key"),
        ("give item_shield", "has item_shield"),
        ("spawn item_cells 200 200 24", "count item_cells == 1"),
        ("spawn monster_rusher 220 128 24", "machines == 1"),
        ("spawn monster_rusher 220 128 24", "nearest < 120"),
        ("spawn monster_rusher 220 220 24; aim machine; hold 200 fire", "kills == 1"),
        ("hold 1 jump", "event Noise Jump == 1"),
        ("go 16 16", "message mind THE gap"),
        ("go 240 16", "finished"),
        ("hold 20 crouch", "player.eye.z < 40"),
    ] {
        assert_eq!(error_of(&level, &format!("expect not {condition}; {cause}; expect {condition}")), None);
    }
}

#[test]
fn a_failed_condition_says_what_is_there() {
    let level = room().compile();
    for (lines, cause) in [
        ("go 16 16; expect message lift", "s:2: expected message lift, but the messages are [mind the gap]"),
        ("hold 1 jump; forget; expect event Noise Jump", "s:3: expected event Noise Jump, but it is 0"),
        ("expect player.eye_contents == Water", "but it is empty"),
        ("expect player.helth > 0", "there is no `helth` in player.helth; there is: id position"),
        ("expect count monster_rushr == 0", "no machine, item, prop or projectile has the class `monster_rushr`"),
        ("until 5 finished", "s:1: expected finished, but it is false at tick 5"),
        ("go 900 128", "the player has not got there in 1800 ticks, and is at 240 128 28"),
        ("aim machine", "there is no machine to aim at"),
        ("load", "there has been no `save`"),
        (&"join; ".repeat(256), "s:256: the game has its limit of 256 players"),
        ("player 1", "player 1 is not in the game"),
    ] {
        let message = error_of(&level, lines).unwrap_or_default();
        assert!(message.contains(cause), "{lines}: {message}");
    }
}

#[test]
fn players_join_fight_and_leave() {
    let user = user_with_demo();
    let script = "level room.map; mode deathmatch; place 64 128 28; join; place 192 128 28; aim 64 128 28; \
                  until 600 frags == 1 holding fire; player 0; expect health == 0; leave; wait 5; expect frags == 1";
    user.write("tests/duel.txt", script.replace("; ", "\n"));
    success(user.game().args(["demo", "run", "tests/duel.txt", "--record", "duel.demo"]));
    success(user.game().args(["demo", "verify", "duel.demo"]));
    assert_eq!(json_of(user.game().args(["demo", "info", "duel.demo"]))["levels"][0]["players"], 1);
    assert!(failure(user.game().args(["demo", "export", "duel.demo", "-o", "out.txt"])).contains("of one player"));
}

#[test]
fn a_frame_is_compared_with_its_picture_and_a_difference_is_drawn() {
    let user = user_with_demo();
    let script = |lines: &str| user.write("tests/see.txt", format!("level room.map\n{lines}\n"));
    let run = || user.game().args(["demo", "run", "tests/see.txt"]).assert();
    let picture = |name: &str| Image::decode(&std::fs::read(user.path(name)).unwrap()).unwrap();
    script("wait 30\nexpect frame see.png size 96 54");
    run().code(1);
    success(user.game().args(["demo", "run", "tests/see.txt", "--update"]));
    run().success();
    assert!(!user.path("tests/see.actual.png").exists());

    script("spawn item_shield 200 128 24\nwait 30\nexpect frame see.png");
    let message = failure(user.game().args(["demo", "run", "tests/see.txt"]));
    let [stored, actual, difference] =
        ["", ".actual", ".difference"].map(|end| picture(&format!("tests/see{end}.png")));
    let changed: Vec<bool> = stored.texels().iter().zip(actual.texels()).map(|(a, b)| a != b).collect();
    assert!(difference.texels().iter().map(|&texel| texel == 0xffff_20c0).eq(changed.iter().copied()));
    assert!(message.contains(&format!("see.txt:4: {} pixels", changed.iter().filter(|&&is| is).count())), "{message}");
    script("spawn item_shield 200 128 24\nwait 30\nexpect frame see.png within 60%");
    run().success();
}
