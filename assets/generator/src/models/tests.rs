//! What the game may rely on in the committed models.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use glam::DVec3;
use halfspace_engine::asset::Model;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::BodySize;

use super::recipes;

/// Vertices that are closer than this, in units, look the same.
const TOLERANCE: f64 = 0.05;

fn load(name: &str) -> Model {
    Model::decode(&std::fs::read(format!("{}/models/{name}.glb", crate::output::DATA_FOLDER)).unwrap()).unwrap()
}

fn all_in(folders: &[&str]) -> Vec<(String, Model)> {
    let names = recipes::all().into_iter().map(|(name, _)| name);
    let wanted = names.filter(|name| folders.iter().any(|folder| name.starts_with(folder)));
    let models: Vec<_> = wanted.map(|name| (name.clone(), load(&name))).collect();
    assert!(!models.is_empty());
    models
}

fn posed_vertices(model: &Model, clip: &str, fraction: f32) -> Vec<DVec3> {
    let clip = model.animation(clip).unwrap_or_else(|| panic!("there is no clip called {clip}"));
    let pose = model.posed(Some(clip), model.duration(clip) * fraction);
    model.triangles(&pose).into_iter().flatten().map(DVec3::from).collect()
}

fn max_displacement(from: &[DVec3], to: &[DVec3]) -> f64 {
    from.iter().zip(to).map(|(from, to)| from.distance(*to)).fold(0.0, f64::max)
}

#[test]
fn a_machines_clips_move_it_and_join_without_a_jump() {
    for (name, model) in all_in(&["machines"]) {
        for clip in ["idle", "move", "warn", "strike", "flinch", "die"] {
            let moved = max_displacement(&posed_vertices(&model, clip, 0.0), &posed_vertices(&model, clip, 0.3));
            assert!(moved > 1.0, "{name} is still in {clip}");
        }
        for (ending, starting) in [("idle", "idle"), ("move", "move"), ("warn", "strike"), ("strike", "flinch")] {
            let jump = max_displacement(&posed_vertices(&model, ending, 1.0), &posed_vertices(&model, starting, 0.0));
            assert!(jump < TOLERANCE, "{name} jumps {jump} from {ending} to {starting}");
        }
    }
}

#[test]
fn nothing_sinks_into_the_floor_and_wrecks_lie_on_it() {
    let mut faults = Vec::new();
    for (name, model) in all_in(&["machines", "players"]) {
        let height = Bounds::around(posed_vertices(&model, "idle", 0.0)).max.z;
        // A toe may dig in.
        let slack = 0.05 * height;
        for clip in model.animation_names() {
            let lowest =
                Bounds::around((0..=20).flat_map(|step| posed_vertices(&model, clip, step as f32 / 20.0))).min.z;
            if lowest < -slack {
                faults.push(format!("{name} sinks to {lowest:.1} in {clip}"));
            }
        }
        let wreck = Bounds::around(posed_vertices(&model, "die", 1.0));
        if wreck.min.z > slack {
            faults.push(format!("{name} dies {:.1} above the floor", wreck.min.z));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn each_is_about_as_tall_as_the_body_it_is_made_for() {
    for (name, clip, body) in [
        ("machines/crawler", "move", BodySize::Crawler),
        ("machines/flyer", "move", BodySize::Crouching),
        ("machines/rusher", "move", BodySize::Crouching),
        ("machines/gunner", "move", BodySize::Standing),
        ("machines/lobber", "move", BodySize::Standing),
        ("machines/heavy", "move", BodySize::Heavy),
        ("players/diver", "idle", BodySize::Standing),
        ("players/diver", "crouch", BodySize::Crouching),
    ] {
        let fraction = Bounds::around(posed_vertices(&load(name), clip, 0.0)).max.z / (2.0 * body.half_height());
        assert!((0.75..1.2).contains(&fraction), "{name} is {fraction} of its body's height in {clip}");
    }
}

#[test]
fn a_held_weapon_leaves_the_aim_clear_and_lowers_out_of_sight() {
    for (name, model) in all_in(&["held"]) {
        // As tangents from the middle of a 16:9 frame that spans 90 degrees.
        let on_screen = |clip, fraction| {
            let ahead = posed_vertices(&model, clip, fraction).into_iter().filter(|corner| corner.x > 0.0);
            ahead.map(|corner| corner / corner.x).filter(|at| at.y.abs() < 1.0 && at.z.abs() < 9.0 / 16.0).collect()
        };
        let idle: Vec<DVec3> = on_screen("idle", 0.0);
        let lowered: Vec<DVec3> = on_screen("lower", 1.0);
        assert!(!idle.is_empty(), "{name} is out of sight when idle");
        assert!(idle.iter().all(|at| at.distance(DVec3::X) > 0.08), "{name} hides the aim");
        assert!(lowered.is_empty(), "{name} still shows when lowered");
        assert!(
            max_displacement(&posed_vertices(&model, "lower", 1.0), &posed_vertices(&model, "raise", 0.0)) < TOLERANCE,
            "{name}"
        );
        assert!(model.part("muzzle").is_some(), "{name} has no muzzle");
        assert!(model.animation("fire").is_some(), "{name} has no fire clip");
    }
}
