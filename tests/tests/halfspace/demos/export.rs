//! Demos as scripts, pictures and sound.

use std::fs::{self, File};
use std::sync::Arc;

use halfspace::disk::Disk;
use halfspace_engine::math::Random;
use halfspace_replay::demo::{Check, Recorder, Recording};
use halfspace_sim::protocol::{Buttons, Cheat, Command, PlayerId};
use halfspace_sim::{RuleText, Rules, RunningGame, Scenario, Settings, Step};
use halfspace_tests::binaries::{Sandbox, failure, success};
use serde_json::json;

use super::{alone, demo, hashes, json_of, room, user_with_demo};

/// Records random input, as from a player with a gamepad and a console.
fn play_randomly(game: &mut RunningGame, recorder: &mut Recorder, random: &mut Random) {
    recorder.begin(game).unwrap();
    let mut roll = |sides: u32| random.below(sides as usize) as u32;
    let place = glam::DVec3::new(100.0 + 1.0 / 3.0, 128.1, 90.0);
    let cheats = [Cheat::God(true), Cheat::Give("all".into()), Cheat::Spawn("monster_gunner".into(), place)];
    let mut steps: Vec<Step> = cheats.map(|cheat| Step::Cheat(PlayerId(0), cheat)).into();
    for _ in 0..40 {
        let buttons = [Buttons::NONE, Buttons::JUMP | Buttons::FIRE, Buttons::CROUCH, Buttons::USE][roll(4) as usize];
        let [forward, right] = [(); 2].map(|()| [0, 127, -127, -128, roll(256) as i8][roll(5) as usize]);
        let yaw = roll(65_536) as u16;
        let pitch = (roll(32_769) as i32 - 16_384) as i16;
        let command = Command { forward, right, yaw, pitch, buttons, weapon: roll(7) as u8, ..Command::default() };
        steps.extend(vec![Step::Tick(vec![command]); 1 + roll(3) as usize]);
    }
    for step in steps {
        let events = game.apply(&step).unwrap();
        recorder.add(&step, game, &events).unwrap();
    }
}

#[test]
fn an_exported_script_takes_the_very_same_steps_across_restarts_levels_and_saves() {
    let user = Sandbox::new();
    let level = room().compile();
    let random = &mut Random::new(5);
    let table = RuleText { file: "mine/rules/a.toml".into(), text: "[weapon.shotgun]\ninterval = 0.1".into() };
    let rules = Arc::new(Rules::parse(&[Rules::built_in().texts(), &[table]].concat()).unwrap());
    let scenario = Scenario::new(&level, rules, Settings { seed: 9, skill: 2, ..Settings::default() });
    let mut recorder = Recorder::create(&Disk, &user.path("run.demo"), Recording::default()).unwrap();
    let mut game = RunningGame::alone("room", scenario.clone(), None);
    play_randomly(&mut game, &mut recorder, random);
    let mut saved = game.clone();
    game = game.restarted();
    play_randomly(&mut game, &mut recorder, random);
    play_randomly(&mut RunningGame::alone("../other", scenario, game.carry_over()), &mut recorder, random);
    play_randomly(&mut saved, &mut recorder, random);
    recorder.finish().unwrap();

    success(user.game().args(["demo", "export", "run.demo", "-o", "my run.txt"]));
    success(user.game().args(["demo", "run", "my run.txt", "--record", "again.demo"]));
    assert_eq!(hashes(&demo(&user, "again.demo")), hashes(&demo(&user, "run.demo")));
    let text = fs::read_to_string(user.path("my run.txt")).unwrap();
    for line in ["\nrules \"my-run-files/a.toml\"", "\nrestart", "\nnext \"my-run-files/other.", "\nload "] {
        assert!(text.contains(line), "{line}");
    }
    let parts = json_of(user.game().args(["demo", "info", "run.demo"]))["levels"].clone();
    assert_eq!([0, 1, 2, 3].map(|part| parts[part]["loaded"].clone()), [false, false, false, true].map(|is| json!(is)));
    assert!(failure(user.game().args(["demo", "export", "run.demo", "-o", "my run.txt"])).contains("there already"));
}

#[test]
fn frames_and_sound_are_of_the_same_length_and_the_shot_is_heard_when_it_is_fired() {
    let user = user_with_demo();
    user.write("tests/shot.txt", "level room.map\nwait 45\nhold 1 fire\nwait 60");
    let flags = ["--from", "0.25", "--to", "1.25", "--size", "64x36", "--fps", "10"];
    success(user.game().args(["demo", "export", "tests/shot.txt", "-o", "film"]).args(flags));
    assert_eq!(fs::read_dir(user.path("film")).unwrap().count(), 11);
    assert!(user.path("film/000009.png").exists());
    let samples: Vec<i16> = hound::WavReader::open(user.path("film/sound.wav")).unwrap().samples().flatten().collect();
    assert_eq!(samples.len(), 2 * 48_000);
    let [before, after] =
        [0, 1].map(|half| samples[half * 48_000..][..48_000].iter().map(|it| it.unsigned_abs()).max());
    assert!(after.unwrap() / 2 > before.unwrap(), "{before:?} {after:?}");
    assert!(failure(user.game().args(["demo", "export", "walk.demo", "-o", "film"])).contains("must be empty"));
}

#[test]
fn a_gif_lasts_as_long_as_the_demo_and_a_timedemo_draws_every_frame() {
    let user = user_with_demo();
    success(user.game().args([
        "demo",
        "export",
        "walk.demo",
        "-o",
        "a.gif",
        "--size",
        "32x18",
        "--fps",
        "6",
        "--to",
        "2",
    ]));
    let gif = gif::DecodeOptions::new().read_info(File::open(user.path("a.gif")).unwrap()).unwrap();
    let frames: Vec<_> = gif.into_iter().map(Result::unwrap).collect();
    assert_eq!((frames.len(), frames.iter().map(|frame| frame.delay).sum::<u16>()), (12, 200));
    assert_ne!(frames[0].buffer, frames[11].buffer);
    assert_eq!(json_of(user.game().args(["bench", "walk.demo", "--size", "32x18"]))["frames"], 131);
}

#[test]
fn a_demo_cannot_put_lines_of_its_own_into_its_script() {
    let user = Sandbox::new();
    let mut recorder = Recorder::in_memory(Recording::default());
    recorder.begin(&alone(&room().compile())).unwrap();
    recorder.add_check(&Check { line: 1, player: PlayerId(0), text: "frame ../elsewhere.png".into() });
    user.write("odd.demo", recorder.into_sink().unwrap());
    let message = failure(user.game().args(["demo", "export", "odd.demo", "-o", "odd.txt"]));
    assert!(message.contains("an expectation is no condition"), "{message}");
}

#[test]
fn an_exported_script_has_a_line_for_each_run_of_equal_ticks_with_their_numbers() {
    let user = user_with_demo();
    user.write(
        "tests/steps.txt",
        "level room.map\nhold 1 forward\nhold 1 forward\nhold 3 forward\nhold 1 jump\nwait 2\nwait 2",
    );
    success(user.game().args(["demo", "export", "tests/steps.txt", "-o", "merged.txt"]));
    let text = fs::read_to_string(user.path("merged.txt")).unwrap();
    let timed = text.lines().filter(|line| line.contains('#'));
    let timed: Vec<_> = timed.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(timed, ["hold 5 forward # ticks 1 to 5", "hold 1 jump # tick 6", "wait 4 # ticks 7 to 10"]);
}

#[test]
fn a_video_without_ffmpeg_says_how_to_get_it_and_leaves_no_file() {
    let user = user_with_demo();
    let message =
        failure(user.game().env("PATH", user.path("empty")).args(["demo", "export", "walk.demo", "-o", "a.mp4"]));
    assert!(message.contains("apt install ffmpeg"), "{message}");
    assert!(!user.path("a.mp4").exists());
}
