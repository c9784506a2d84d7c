//! A row fits a downloaded model to a machine, in the game and in the editor.

use std::f64::consts::FRAC_1_SQRT_2;

use glam::DVec3;
use halfspace::disk::AssetsOnDisk;
use halfspace_client::art::Art;
use halfspace_client::present::Presenter;
use halfspace_engine::asset::Model;
use halfspace_engine::render::{Actor, Scene};
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Buttons, Command};
use halfspace_sim::{Scenario, Settings, World};
use halfspace_tests::binaries::{Sandbox, success};

use super::{hall, modder};

fn with_row(columns: &str) -> Sandbox {
    let user = modder();
    user.write("rules/mine.toml", format!("[machine.rusher]\nmodel = \"tentacle\"\nhealth = 40\n{columns}\n"));
    user
}

fn assets(user: &Sandbox) -> Assets {
    Assets::built_in().with_mods(&[user.path("")]).unwrap()
}

/// The machine in each tick of a fight. It comes at the player, who fires after a second.
fn fight(columns: &str) -> Vec<Actor> {
    let user = with_row(columns);
    let assets = assets(&user);
    let level = hall().entity("monster_rusher", &[("origin", "460 128 24"), ("angle", "180")], Vec::new()).compile();
    let scenario = Scenario::new(&level, assets.rules().unwrap(), Settings::default());
    let mut world = World::new(&scenario);
    let player = world.join(&scenario, None);
    let mut presenter =
        Presenter::new(&level, scenario.rules().clone(), Art::new(assets), player, world.snapshot(&scenario));
    let tick = |tick| {
        let buttons = if tick > 60 { Buttons::FIRE } else { Buttons::NONE };
        let events = world.tick(&scenario, &[Command { buttons, ..Command::default() }]);
        presenter.push_snapshot(world.snapshot(&scenario), &events);
        let mut scene = Scene::default();
        presenter.build_scene(1.0, None, &mut scene);
        scene.actors.into_iter().find(|actor| actor.model.is_skinned()).unwrap()
    };
    (0..240).map(tick).collect()
}

fn clip_name(actor: &Actor) -> &str {
    actor.model.animations().find(|&(clip, _)| Some(clip) == actor.animation).map_or("", |(_, name)| name)
}

#[test]
fn clips_are_found_by_their_usual_names_unless_the_row_names_them() {
    let actors = fight("");
    assert!(actors.iter().any(|actor| clip_name(actor) == "Walk"));
    assert_eq!(clip_name(actors.last().unwrap()), "Death");
    assert_eq!(clip_name(fight("clips.die = \"Attack\"").last().unwrap()), "Attack");
}

#[test]
fn a_machine_with_no_clip_to_die_falls_on_its_side() {
    assert_eq!(fight("").last().unwrap().roll.0, 0.0);
    assert_eq!(fight("clips.die = \"\"").last().unwrap().roll.0, 90.0);
}

#[test]
fn the_last_clip_fades_out_over_the_start_of_the_next() {
    let actors = fight("");
    let dying = actors.iter().skip_while(|actor| clip_name(actor) != "Death");
    let weights: Vec<f32> = dying.map_while(|actor| Some(actor.cross_fade?.weight)).collect();
    assert!((5..12).contains(&weights.len()), "{weights:?}");
    assert!(weights[0] > 0.9, "{weights:?}");
    assert!(weights.is_sorted_by(|earlier, later| earlier > later), "{weights:?}");
}

#[test]
fn the_game_and_the_editor_scale_turn_and_move_the_model_alike() {
    let columns = "scale = 2\nfacing = 45\noffset = [10, 20, 30]";
    // Its base is a square whose corners are 10.08 units out, along the axes.
    let reach = 2.0 * 10.08 * FRAC_1_SQRT_2;
    let expected = DVec3::new(10.0 + reach, 20.0 + reach, 30.0 + 112.0);
    let in_game = fight(columns)[0].model.rest_bounds().max;
    assert!(in_game.abs_diff_eq(expected, 0.01), "{in_game}");

    let user = with_row(columns);
    success(user.game().args(["editor-setup", "--dir", "games", "--mod", "."]));
    let preview = std::fs::read(user.path("games/Halfspace/assets/models/tentacle.glb")).unwrap();
    // The editor takes a metre for a unit, and a machine's origin is 24 above its feet.
    let in_editor = Model::decode(&preview).unwrap().rest_bounds().max / 32.0 + DVec3::Z * 24.0;
    assert!(in_editor.abs_diff_eq(expected, 0.01), "{in_editor}");
}

#[test]
fn a_hidden_part_is_not_drawn() {
    let model = fight("hide = [\"body\"]").swap_remove(0).model;
    assert!(model.triangles(&model.posed(None, 0.0)).is_empty());
}

#[test]
fn a_bad_column_is_refused_at_its_line() {
    for (columns, expected) in [
        ("clips.dye = \"Death\"", "did you mean `die`?"),
        ("clips = [\"Death\"]", "a table of clips' names"),
        ("offset = [1, 2]", "must be three numbers"),
        ("scale = 0", "0.0001"),
    ] {
        let error = assets(&with_row(columns)).rules().unwrap_err().to_string();
        assert!(error.contains("mine.toml:4"), "{error}");
        assert!(error.contains(expected), "{error}");
    }
}
