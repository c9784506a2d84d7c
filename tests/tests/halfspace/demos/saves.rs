//! Save files: playing on from one, and what cannot harm one.

use std::fs;
use std::process::{Command, Stdio};

use halfspace::disk::Disk;
use halfspace::level_loading::{CompileQuality, ResolvedLevel};
use halfspace_engine::container::{Format, chunk};
use halfspace_engine::math::Random;
use halfspace_replay::Packed;
use halfspace_replay::demo::LevelBundle;
use halfspace_replay::save::{Save, Summary};
use halfspace_sim::assets::Assets;
use halfspace_tests::binaries::{Sandbox, failure, success};
use serde_json::{Value, json};

use super::{alone, compile, demo, hashes, room, user_with_demo};

const SAVE: Format = Format { name: "save", magic: *b"HSPCSAVE", version: 2 };

#[test]
fn loading_in_another_process_and_playing_on_gives_the_hashes_of_never_having_stopped() {
    let user = user_with_demo();
    let fight = "level room.map\nseed 4\ngod on\ngive all\nweapon 4\nspawn monster_lobber 220 220 24\n\
                 spawn monster_crawler 40 220 24\nspawn monster_flyer 220 60 90\nhold 75 fire left jump\n";
    let rest = "hold 200 fire right\nweapon 6\naim 220 220 40\nhold 100 fire\n";
    user.write("tests/whole.txt", format!("{fight}save mid.save\n{rest}"));
    user.write("tests/rest.txt", format!("load mid.save\n{rest}"));
    success(user.game().args(["demo", "record", "tests/whole.txt"]));
    for file in ["tests/room.map", "tests/whole.txt"] {
        fs::remove_file(user.path(file)).unwrap();
    }
    fs::remove_dir_all(user.path("cache")).unwrap();
    success(user.game().args(["demo", "record", "tests/rest.txt"]));
    let [whole, rest] = ["tests/whole.demo", "tests/rest.demo"].map(|name| hashes(&demo(&user, name)));
    assert_eq!(rest.len(), 301);
    assert!(whole.ends_with(&rest));
    let summary = Summary::read(&Disk, &user.path("tests/mid.save")).unwrap();
    assert_eq!((summary.level.as_str(), summary.tick.0, summary.skill), ("room", 76, 1));
}

#[test]
fn killing_the_game_during_a_save_loses_no_earlier_save() {
    let user = Sandbox::new();
    let mut random = Random::new(1);
    // A large level makes the writing last long enough to be caught.
    let noise: String = (0..1 << 20).map(|_| char::from(b'a' + random.below(26) as u8)).collect();
    user.write("room.map", format!("// {noise}\n{}", room().text()));
    user.write("saving.txt", format!("level room.map\n{}", "wait 1\nsave saves/quick.save\n".repeat(50_000)));
    let folder = user.path("saves");
    let path = user.path("saves/quick.save");
    let files = || fs::read_dir(&folder).map_or(0, Iterator::count);
    let is_caught_writing = |_| {
        let _ = fs::remove_dir_all(&folder);
        let mut game = Command::new(user.game().get_program());
        game.args(["demo", "run", "saving.txt"]).current_dir(user.path("")).env("XDG_CACHE_HOME", user.path("cache"));
        let mut game = game.stderr(Stdio::null()).spawn().unwrap();
        while files() < 2 && game.try_wait().unwrap().is_none() {}
        game.kill().unwrap();
        game.wait().unwrap();
        let save = Save::read(&Disk, &path).unwrap();
        let level = compile(
            &save.open_level(|level| ResolvedLevel::from_ref(level, &Assets::built_in())).unwrap(),
            CompileQuality::Fast,
        )
        .unwrap();
        assert_eq!(save.resume(&level).unwrap().tick(), save.summary().tick);
        files() == 2
    };
    assert!((0..50).any(is_caught_writing), "no kill left a half-written draft beside the save");
}

/// Writes the save of a room again with `change` made to its game, and with valid checksums.
fn tamper(user: &Sandbox, change: impl FnOnce(&mut Value)) {
    let path = user.path("a.save");
    Save::of(&alone(&room().compile())).write(&Disk, &path).unwrap();
    let bytes = fs::read(&path).unwrap();
    let mut file = SAVE.open(&bytes).unwrap();
    let summary: Packed = file.read(*b"HEAD").unwrap();
    let bundle: LevelBundle = file.read(*b"VENU").unwrap();
    let mut game: Value = file.read::<Packed>(*b"GAME").unwrap().value().unwrap();
    change(&mut game);
    let chunks = [chunk(*b"HEAD", &summary), chunk(*b"VENU", &bundle), chunk(*b"GAME", &Packed::of(&game))];
    user.write("a.save", [SAVE.header(), chunks.concat()].concat());
    user.write("load.txt", "load a.save\nhold 10 forward\nexpect x > 140");
}

#[test]
fn a_field_from_a_later_version_is_passed_over_and_a_world_that_does_not_fit_is_refused() {
    let user = Sandbox::new();
    tamper(&user, |game| (game["weather"], game["world"]["wind"]) = (json!("rain"), json!([1, 2])));
    success(user.game().args(["demo", "run", "load.txt"]));
    tamper(&user, |game| game["world"]["triggers"] = json!([]));
    assert!(failure(user.game().args(["demo", "run", "load.txt"])).contains("load.txt:1: a.save: damaged: "));
}

#[test]
fn a_save_that_is_cut_or_changed_anywhere_is_refused() {
    let user = Sandbox::new();
    let path = user.path("a.save");
    Save::of(&alone(&room().compile())).write(&Disk, &path).unwrap();
    let bytes = fs::read(&path).unwrap();
    for at in (0..64).chain((64..bytes.len()).rev().step_by(37)) {
        let mut changed = bytes.clone();
        changed[at] ^= 1;
        for damaged in [&changed[..], &bytes[..at]] {
            assert!(
                Save::read(&Disk, &user.write("a.save", damaged)).is_err_and(|it| it.to_string().contains("a.save: "))
            );
        }
    }
}

#[test]
fn a_small_save_cannot_ask_for_endless_players() {
    let user = Sandbox::new();
    tamper(&user, |game| game["world"]["players"] = Value::Array(vec![Value::Null; 600_000]));
    assert!(
        Save::read(&Disk, &user.path("a.save")).is_err_and(|it| it.to_string().contains("more values than the limit"))
    );
}
