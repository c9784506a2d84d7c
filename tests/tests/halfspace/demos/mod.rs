//! Scripts, the demos that are recorded from them, and saves.

mod changes;
mod comparing;
mod coverage;
mod export;
mod files;
mod golden;
mod level_edits;
mod racing;
mod revisions;
mod saves;
mod scripts;
mod shrinking;
mod watching;
mod window;

use std::fs;
use std::ops::ControlFlow;

use assert_cmd::Command;
use halfspace::level_loading::{CompileQuality, LevelCache, LevelLoadError, ResolvedLevel};
use halfspace_engine::level::PlayableLevel;
use halfspace_replay::demo::{Demo, DemoPlayer, Frame};
use halfspace_sim::{Rules, RunningGame, Scenario, Settings};
use halfspace_tests::binaries::{Sandbox, success};
use halfspace_tests::maps::{Brush, Map};
use serde_json::Value;

const WALK: &str =
    "level room.map\nplace 64 64 28\nlook 90 0\nhold 100 forward\nhold 30 jump crouch\nexpect y == 240\n";

/// A room with a message trigger in one corner, and in another an exit that leads back to the room.
fn room() -> Map {
    let corner = |x: f64| vec![Brush::block([x, 0.0, 0.0], [x + 32.0, 32.0, 64.0], "trigger")];
    Map::new()
        .room([0.0; 3], [256.0; 3])
        .entity("info_player_start", &[("origin", "128 128 24")], Vec::new())
        .entity("light", &[("origin", "128 128 128")], Vec::new())
        .entity("trigger_once", &[("message", "Mind the gap")], corner(0.0))
        .entity("trigger_changelevel", &[("map", "room")], corner(224.0))
}

/// A user who has recorded `walk.demo` from `tests/walk.txt`.
fn user_with_demo() -> Sandbox {
    let user = Sandbox::new();
    user.write("tests/room.map", room().text());
    user.write("tests/walk.txt", WALK);
    success(user.game().args(["demo", "run", "tests/walk.txt", "--record", "walk.demo"]));
    user
}

/// A corridor to run along: a silver key at x = 200, and an exit at its end.
const LANE: &str = r#"carve(box([0, 0, 0], [600, 128, 128]));
entity("info_player_start", [48, 64, 24]);
entity("item_key1", [200, 64, 24]);
entity("trigger_changelevel", box([560, 0, 0], [600, 128, 128]).paint("trigger"), #{ map: "lane" });
"#;
const WALL: &str = "detail(box([300, 0, 0], [316, 128, 128]));\n";

/// A user who has recorded `run.demo` from `run.txt`, a run along `lane.rhai`.
fn user_with_lane() -> Sandbox {
    let user = Sandbox::new();
    user.write("lane.rhai", LANE);
    user.write("run.txt", "level lane.rhai\nhold 120 forward\n");
    success(user.game().args(["demo", "record", "run.txt"]));
    user
}

fn alone(level: &PlayableLevel) -> RunningGame {
    RunningGame::alone("room", Scenario::new(level, Rules::built_in(), Settings::default()), None)
}

/// What a command prints with `--json`, whether or not it fails.
fn json_of(command: &mut Command) -> Value {
    serde_json::from_slice(&command.arg("--json").output().unwrap().stdout).unwrap()
}

fn demo(user: &Sandbox, name: &str) -> Demo {
    Demo::from_bytes(&fs::read(user.path(name)).unwrap()).unwrap()
}

fn hashes(demo: &Demo) -> Vec<u64> {
    demo.parts.iter().flat_map(|part| part.steps()).map(|step| step.unwrap().1).collect()
}

/// Every frame from the current one to the end.
fn frames(demo_player: &mut DemoPlayer) -> Vec<Frame> {
    let first = demo_player.frame().clone();
    [first].into_iter().chain(std::iter::from_fn(|| demo_player.advance().unwrap().cloned())).collect()
}

fn compile(resolved: &ResolvedLevel, quality: CompileQuality) -> Result<PlayableLevel, LevelLoadError> {
    Ok(LevelCache::new(None).get_or_compile(resolved, quality, &|_| ControlFlow::Continue(()))?.level)
}
