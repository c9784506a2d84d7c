//! `halfspace shot` and `halfspace bench`, as a user runs them.

use glam::DVec3;
use halfspace_engine::math::Angles;
use halfspace_engine::render::{Camera, Renderer, Scene};
use halfspace_tests::binaries::Sandbox;

use super::fixtures::*;

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("maze.level", MAZE.to_bytes());
    sandbox
}

#[test]
fn shot_writes_the_view_that_it_is_given_with_or_without_entities() {
    let sandbox = sandbox();
    let shot = |flags: &[&str]| {
        let command = ["shot", "maze.level", "-o", "out.png", "--size=96x54", "--view", "-20 0 60 0 5"];
        sandbox.game().args(command).args(flags).assert().success();
        image::open(sandbox.path("out.png")).unwrap().into_rgb8().into_raw()
    };
    let scene = Scene::new(Camera::new(DVec3::new(-20.0, 0.0, 60.0), Angles::new(0.0, 5.0)));
    let world = draw(&mut Renderer::new(&MAZE), &scene, &settings(|_| {}), [96, 54]).to_rgb();
    assert!(shot(&["--world-only", "--simd=off", "--cull=none", "--threads=2"]) == world);
    assert!(shot(&[]) != world);
    assert!(shot(&["--world-only", "--show=light"]) != world);
}

#[test]
fn bench_times_a_turn_at_each_view() {
    let sandbox = sandbox();
    sandbox.write("views.txt", "0 0 170 0 0\n\n-300 -300 60 45 0\n");
    let flags = ["bench", "maze.level", "--views=views.txt", "--size=64x36", "--threads=1", "--json"];
    let figures: serde_json::Value = serde_json::from_slice(&sandbox.game().args(flags).unwrap().stdout).unwrap();
    assert_eq!(figures["frames"], 256);
    for key in ["mean_ms", "p99_ms", "faces"] {
        assert!(figures[key].as_f64().unwrap() > 0.0, "{key} in {figures}");
    }
    assert!(figures["worst_tick"].as_u64().unwrap() < 256);
    let stages = figures["stages_ms"].as_object().unwrap();
    assert!(stages["shading"].as_f64().unwrap() > 0.0);
    let sum: f64 = stages.values().map(|time| time.as_f64().unwrap()).sum();
    assert!((sum - figures["mean_ms"].as_f64().unwrap()).abs() < 1e-9, "{figures}");
}

#[test]
fn bad_input_is_reported_with_its_place_and_cause() {
    let sandbox = sandbox();
    sandbox.write("views.txt", "0 0 170 0 0\n0 0 nan 0 0\n");
    sandbox.write("empty.txt", "\n");
    for (arguments, status, message) in [
        ("bench maze.level --views=views.txt", 1, "views.txt:2: a view is five numbers"),
        ("bench maze.level --views=empty.txt", 1, "empty.txt: it holds no view"),
        ("shot maze.level -o nowhere/out.png", 1, "nowhere/out.png"),
        ("shot maze.level -o out.png --size=9000x10", 2, "each side from 1 to 8192"),
        ("shot maze.level -o out.png --view=1", 2, "X Y Z YAW PITCH"),
    ] {
        let output = sandbox.game().args(arguments.split(' ')).assert().code(status);
        let output = String::from_utf8_lossy(&output.get_output().stderr);
        assert!(output.contains(message), "{arguments}: {output}");
    }
}
