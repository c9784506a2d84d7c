//! `misc_model`: how it is drawn, and its hull in play, in demos and for the bot.

use std::fs;

use glam::DVec3;
use halfspace_client::art::Art;
use halfspace_client::present::Presenter;
use halfspace_engine::level::{PlayableLevel, Revision};
use halfspace_engine::render::{Actor, Scene};
use halfspace_sim::Settings;
use halfspace_tests::binaries::{Sandbox, failure, success};
use halfspace_tests::maps::Map;

use super::{hall, modder};
use crate::rules::fixtures::{Game, PLAYER, at_revision, block};

fn with_model(keys: &[(&str, &str)]) -> Map {
    hall().entity("misc_model", &[&[("origin", "256 128 0")], keys].concat(), Vec::new())
}

fn drawn(level: &PlayableLevel, game: &Game) -> Vec<Actor> {
    let rules = game.scenario.rules().clone();
    let mut scene = Scene::default();
    Presenter::new(level, rules, Art::default(), PLAYER, game.snapshot()).build_scene(1.0, None, &mut scene);
    scene.actors.into_iter().filter(|actor| !actor.is_viewer).collect()
}

#[test]
fn it_is_drawn_as_its_keys_say_from_revision_2() {
    let map = with_model(&[("model", "props/brazier"), ("scale", "2"), ("angles", "10 20 30"), ("clip", "idle")]);
    let level = map.compile();
    let [old, mut new] = Game::old_and_new(&map);
    assert!(drawn(&at_revision(&level, Revision::R1), &old).is_empty());
    new.wait(6);
    let [actor] = &drawn(&level, &new)[..] else { panic!("not one model") };
    assert_eq!(actor.position, DVec3::new(256.0, 128.0, 0.0));
    assert_eq!([actor.angles.pitch.0, actor.angles.yaw.0, actor.roll.0], [10.0, 20.0, 30.0]);
    assert_eq!(actor.scale, 2.0);
    assert_eq!(actor.animation, actor.model.animation("idle"));
    assert!((actor.seconds - 0.1).abs() < 1e-6);
}

#[test]
fn a_killtarget_removes_it_and_a_save_remembers() {
    let map = with_model(&[("model", "props/brazier"), ("targetname", "pot")]);
    let level =
        map.entity("trigger_once", &[("killtarget", "pot")], block([96.0, 0.0, 0.0], [128.0, 256.0, 64.0])).compile();
    let mut game = Game::new(&level, Settings::default());
    assert_eq!(drawn(&level, &game).len(), 1);
    game.place([112.0, 128.0, 28.0]);
    game.wait(3);
    game.save_and_load();
    assert!(drawn(&level, &game).is_empty());
}

#[test]
fn a_solid_one_stops_the_player_and_its_demo_verifies_without_the_model() {
    let user = modder();
    user.write("walk.txt", "level hall.map\nhold 60 forward\nexpect x < 240\nexpect x > 200\n");
    let with_solid = |solid| with_model(&[("model", "tentacle"), ("scale", "2"), ("angle", "45"), ("solid", solid)]);
    user.write("hall.map", with_solid("0").text());
    failure(user.game().args(["demo", "run", "walk.txt"]));
    user.write("hall.map", with_solid("1").text());
    success(user.game().args(["demo", "run", "walk.txt", "--record", "walk.demo"]));

    let elsewhere = Sandbox::new();
    elsewhere.write("walk.demo", fs::read(user.path("walk.demo")).unwrap());
    success(elsewhere.game().args(["demo", "verify", "walk.demo"]));
}

#[test]
fn the_bot_walks_round_a_solid_one_and_check_sees_one_that_fills_the_hall() {
    let user = modder();
    let with_scale = |scale| with_model(&[("model", "props/explosive"), ("solid", "1"), ("scale", scale)]).text();
    user.write("hall.map", with_scale("3"));
    success(user.game().args(["bot", "hall.map"]));
    user.write("hall.map", with_scale("10"));
    let report = user.game().args(["check", "hall.map", "--json"]).output().unwrap().stdout;
    assert!(String::from_utf8_lossy(&report).contains("unreachable-exit"));
}
