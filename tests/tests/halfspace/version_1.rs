//! What the first release wrote must open whole in every later one. The files in tests/version-1 never change.

use std::fs;
use std::path::{Path, PathBuf};

use glam::DVec3;
use halfspace_engine::collision::{contents, ray};
use halfspace_engine::level::{Contents, Level, Revision};
use halfspace_replay::demo::{Demo, DemoPlayer, Ending};
use halfspace_sim::Step;
use halfspace_sim::protocol::{Cheat, Event};
use halfspace_tests::binaries::{Sandbox, success};
use serde_json::{Value, json};

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("version-1").join(name)
}

#[test]
fn its_level_has_its_source_shape_light_and_navigation() {
    let level = Level::from_bytes(&fs::read(stored("sampler.level")).unwrap()).unwrap();
    let mut source = halfspace_tools::load(&stored("levels/sampler.map"), &[]).unwrap().source().clone();
    source.revision = Revision::R1;
    assert_eq!(level.source(), &source);
    assert_eq!((level.entities().len(), level.entities()[0].get("message")), (16, Some("Sampler")));
    assert_eq!(contents(&level, DVec3::new(32.0, 160.0, 16.0)), Contents::Water);
    assert_eq!(ray(&level, DVec3::new(32.0, 64.0, 100.0), DVec3::new(32.0, 64.0, -100.0)).unwrap().fraction, 0.5);
    assert!(level.navigation().is_some());

    let user = Sandbox::new();
    let answer =
        success(user.tools().arg("query").arg(stored("sampler.level")).write_stdin("light 96 96 50 96 96 -9\n"));
    let light: [f64; 3] =
        serde_json::from_value(serde_json::from_str::<Value>(&answer).unwrap()["light"].take()).unwrap();
    assert!(light[0] > light[1], "its lamp is orange: {light:?}");
    assert!(light[1] > light[2], "its lamp is orange: {light:?}");
    assert!(light[2] > 0.1, "its lamp is orange: {light:?}");
}

#[test]
fn its_demo_has_every_step_and_frame() {
    let demo = Demo::from_bytes(&fs::read(stored("sampler.demo")).unwrap()).unwrap();
    assert!(matches!(demo.ending, Ending::Whole));
    assert!(demo.bundles.iter().all(|bundle| bundle.rules().is_ok()));
    let steps: Vec<Step> = demo.parts.iter().flat_map(|part| part.steps()).map(|step| step.unwrap().0).collect();
    assert_eq!(steps.iter().filter(|step| matches!(step, Step::Tick(_))).count(), 329);
    assert!(steps.iter().any(|step| matches!(step, Step::Cheat(_, Cheat::Give(class)) if class == "item_armor1")));

    let mut demo_player = DemoPlayer::new(demo).unwrap();
    let events = std::iter::from_fn(|| Some(demo_player.advance().unwrap()?.events.clone()));
    let finishes =
        events.flatten().filter(|it| matches!(it, Event::Finished { next: Some(next), .. } if next == "sampler"));
    assert_eq!(finishes.count(), 1);

    let user = Sandbox::new();
    let info = success(user.game().args(["demo", "info", "--json"]).arg(stored("sampler.demo")));
    let levels = serde_json::from_str::<Value>(&info).unwrap()["levels"].take();
    let ends = [0, 1, 2].map(|part| json!([levels[part]["loaded"], levels[part]["position"]]));
    assert_eq!(
        json!(ends),
        json!([[false, [132.0625, 62.5, 28.0]], [true, [290.5, 16.0, 28.0]], [false, [32.0, 69.0, 28.0]]])
    );
    success(user.game().args(["demo", "export", "-o", "shown.png"]).arg(stored("sampler.demo")));
}

#[test]
fn its_demo_verifies_under_revision_1() {
    let user = Sandbox::new();
    success(user.game().args(["demo", "verify"]).arg(stored("sampler.demo")));
    let info = success(user.game().args(["demo", "info", "--json"]).arg(stored("sampler.demo")));
    assert_eq!(serde_json::from_str::<Value>(&info).unwrap()["revision"], 1);
}

#[test]
fn its_save_plays_on_under_revision_1() {
    let user = Sandbox::new();
    user.write("old.save", fs::read(stored("sampler.save")).unwrap());
    user.write("load.txt", "load old.save\nwait 5\nsave new.save\nload new.save\nrestart");
    success(user.game().args(["demo", "run", "load.txt", "--record", "on.demo"]));
    let demo = Demo::from_bytes(&fs::read(user.path("on.demo")).unwrap()).unwrap();
    assert!(demo.bundles.iter().all(|bundle| bundle.revision() == Revision::R1));
}

#[test]
fn its_save_goes_on_as_it_stood() {
    let user = Sandbox::new();
    user.write("old.save", fs::read(stored("sampler.save")).unwrap());
    let script = "load old.save\nexpect tick == 62\nexpect has weapon_nailgun\nexpect armour > 0\n\
                  expect count monster_picket == 1\nexpect machines == 3\nexpect y == 64\nhold 30 left\nexpect y > 90\n";
    success(user.game().args(["demo", "run"]).arg(user.write("load.txt", script)));
}

#[test]
fn each_of_its_settings_is_kept() {
    let user = Sandbox::new();
    let text = fs::read_to_string(stored("settings.toml")).unwrap();
    user.write("config/halfspace/settings.toml", &text);
    let in_use = success(user.game().arg("settings"));
    for line in text.lines() {
        assert!(in_use.lines().any(|kept| kept.split("  #").next() == Some(line)), "{line} is not in\n{in_use}");
    }
}

#[test]
fn its_map_table_script_and_blueprint_still_run() {
    let user = Sandbox::new();
    for name in ["sampler.txt", "levels/sampler.map", "levels/sampler.wad", "levels/cell.rhai", "rules/picket.toml"] {
        user.write(name, fs::read(stored(name)).unwrap());
    }
    success(user.game().args(["demo", "run", "sampler.txt"]));
    success(user.game().args(["bot", "levels/cell.rhai"]));
}
