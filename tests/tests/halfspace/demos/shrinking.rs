//! `demo shrink` on a long demo with a planted fault.

use std::fs;

use glam::DVec3;
use halfspace_engine::math::{Angles, Random};
use halfspace_replay::demo::{Recorder, Recording};
use halfspace_sim::protocol::{Buttons, Command, TICKS_PER_SECOND};
use halfspace_sim::{RunningGame, Step};
use halfspace_tests::binaries::{Sandbox, failure, success};
use halfspace_tests::maps::{Brush, Map};

use super::{alone, user_with_lane};

const MINUTE: u32 = 60 * TICKS_PER_SECOND;

/// The fault takes two steps: a plate in one corner removes the floor over a pit in another.
fn hall() -> Map {
    let plate = vec![Brush::block([0.0, 0.0, 0.0], [64.0, 64.0, 64.0], "trigger")];
    Map::new()
        .room([0.0, 0.0, -256.0], [1024.0, 1024.0, 128.0])
        .block([0.0, 0.0, -256.0], [1024.0, 896.0, 0.0])
        .block([0.0, 896.0, -256.0], [896.0, 1024.0, 0.0])
        .entity("info_player_start", &[("origin", "512 512 24")], Vec::new())
        .entity(
            "func_wall",
            &[("targetname", "lid")],
            vec![Brush::block([896.0, 896.0, -16.0], [1024.0, 1024.0, 0.0], "concrete")],
        )
        .entity("trigger_once", &[("killtarget", "lid")], plate)
}

/// Runs towards `goal` as with a mouse, whose every tick is different.
fn towards(game: &RunningGame, goal: DVec3, random: &mut Random) -> Step {
    let yaw = Angles::along(goal - game.snapshot().players[0].position).yaw.0 + random.between(-9.0..9.0);
    let buttons = if random.below(200) == 0 { Buttons::JUMP } else { Buttons::NONE };
    let command = Command { forward: Command::FULL, buttons, ..Command::default() };
    Step::Tick(vec![command.with_angles(Angles::new(yaw, random.between(-5.0..5.0)))])
}

#[test]
fn a_fault_that_takes_five_minutes_and_two_places_shrinks_to_under_twenty_lines() {
    let random = &mut Random::new(3);
    let mut game = alone(&hall().compile());
    let mut recorder = Recorder::in_memory(Recording::default());
    recorder.begin(&game).unwrap();
    let mut goal = DVec3::ZERO;
    for tick in 0..5 * MINUTE {
        goal = match tick {
            _ if (2 * MINUTE..2 * MINUTE + 300).contains(&tick) => DVec3::new(24.0, 24.0, 28.0),
            _ if tick >= 5 * MINUTE - 400 => DVec3::new(980.0, 980.0, 28.0),
            _ if tick % 100 == 0 => DVec3::new(random.between(200.0..800.0), random.between(200.0..800.0), 28.0),
            _ => goal,
        };
        let step = towards(&game, goal, random);
        let events = game.apply(&step).unwrap();
        recorder.add(&step, &game, &events).unwrap();
    }
    let user = Sandbox::new();
    user.write("long.demo", recorder.into_sink().unwrap());
    success(user.game().args(["demo", "shrink", "long.demo", "z < -100", "-o", "fall.txt"]));
    let script = fs::read_to_string(user.path("fall.txt")).unwrap();
    assert!(script.lines().count() < 20, "{script}");
    assert!(script.ends_with("expect z < -100\n"), "{script}");
    assert!(!script.contains("load"), "{script}");
    success(user.game().args(["demo", "run", "fall.txt"]));

    // With the fault mended, the script no longer shows it.
    let level = script.lines().find(|line| line.starts_with("level")).unwrap();
    user.write("fall.txt", script.replace(level, "level mine.map"));
    user.write("mine.map", hall().text());
    success(user.game().args(["demo", "run", "fall.txt"]));
    user.write("mine.map", hall().text().replace("killtarget", "target"));
    failure(user.game().args(["demo", "run", "fall.txt"]));
}

#[test]
fn a_condition_that_cannot_be_shrunk_to_is_explained() {
    let user = user_with_lane();
    for (condition, cause) in [
        ("z < -100", "never holds"),
        ("health == 100", "already holds at tick 0"),
        ("height < 0", "the condition: found `height`"),
        ("player.speed > 9", "there is no `speed`"),
    ] {
        let message = failure(user.game().args(["demo", "shrink", "run.demo", condition, "-o", "short.txt"]));
        assert!(message.contains(cause), "{message}");
    }
}
