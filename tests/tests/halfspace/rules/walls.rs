//! Walls that break and walls that toggle, in the sim and as the client shows them.

use glam::DVec3;
use halfspace_client::art::Art;
use halfspace_client::present::Presenter;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::render::Scene;
use halfspace_sim::protocol::{Buttons, Command, Event};
use halfspace_tests::maps::Map;

use super::fixtures::{Game, Keys, PLAYER, block, messages, with_switch};

/// A wall of `class` ahead of the start. The switch uses `wall`.
fn with_wall(class: &str, keys: Keys) -> Map {
    let room = Map::new().room([-512.0, -256.0, 0.0], [512.0, 256.0, 256.0]);
    let map = room.entity(class, keys, block([0.0, -64.0, 0.0], [64.0, 64.0, 128.0]));
    with_switch(map.entity("info_player_start", &[("origin", "-100 0 24")], Vec::new()), "wall")
}

fn is_there(game: &Game) -> bool {
    !game.snapshot().brushes.is_empty()
}

fn shoot(game: &mut Game) -> Vec<Event> {
    game.hold(Command { buttons: Buttons::FIRE, ..Command::default() }, 90)
}

/// The Scene a tick after `events`.
fn scene_after(game: &mut Game, events: &[Event]) -> Scene {
    let rules = game.scenario.rules().clone();
    let mut presenter = Presenter::new(game.scenario.level(), rules, Art::default(), PLAYER, game.snapshot());
    game.wait(1);
    presenter.push_snapshot(game.snapshot(), events);
    let mut scene = Scene::default();
    presenter.build_scene(1.0, None, &mut scene);
    scene.actors.retain(|actor| !actor.is_viewer);
    scene
}

#[test]
fn a_breakable_breaks_and_fires_once_however_many_pellets_hit() {
    let mut game = Game::on(&with_wall("func_breakable", &[("health", "1"), ("message", "Crash")]));
    let events = shoot(&mut game);
    assert_eq!(events.iter().filter(|event| matches!(event, Event::Broke { .. })).count(), 1);
    assert_eq!(messages(&events), ["Crash"]);
    game.save_and_load();
    assert!(!is_there(&game));
}

#[test]
fn a_named_breakable_takes_shots_only_if_it_has_health() {
    for (health, survives) in [("0", true), ("20", false)] {
        let mut game = Game::on(&with_wall("func_breakable", &[("targetname", "wall"), ("health", health)]));
        shoot(&mut game);
        assert_eq!(is_there(&game), survives);
        game.step_on_switch();
        assert!(!is_there(&game));
    }
}

#[test]
fn a_trap_breaks_a_wall_unless_it_is_for_players() {
    for (flags, survives) in [("0", false), ("1", true)] {
        let map = with_wall("func_breakable", &[("spawnflags", flags)]);
        let mut game = Game::on(&map.entity("trap_shooter", &[("origin", "200 0 32"), ("angle", "180")], Vec::new()));
        game.wait(400);
        assert_eq!(is_there(&game), survives);
    }
}

#[test]
fn the_pieces_start_where_the_wall_was_and_an_unknown_model_has_none() {
    let mut game = Game::on(&with_wall("func_breakable", &[]));
    let broke = shoot(&mut game).into_iter().find(|event| matches!(event, Event::Broke { .. })).unwrap();
    let pieces = scene_after(&mut game, &[broke]).actors;
    assert_eq!(pieces.len(), 28);
    for piece in pieces {
        assert!((piece.position - DVec3::new(32.0, 0.0, 64.0)).abs().cmplt(DVec3::new(40.0, 72.0, 72.0)).all());
    }
    let forged = Event::Broke { model: BrushModelId::new(999), at: DVec3::ZERO, from: DVec3::ZERO };
    assert!(scene_after(&mut game, &[forged]).actors.is_empty());
}

#[test]
fn only_the_visible_kind_of_toggled_wall_is_drawn() {
    for (class, drawn) in [("func_togglewall", 0), ("func_togglevisiblewall", 1)] {
        let mut game = Game::on(&with_wall(class, &[]));
        assert!(is_there(&game));
        assert_eq!(scene_after(&mut game, &[]).movers.len(), drawn);
    }
}

#[test]
fn a_toggled_wall_waits_for_a_body_to_leave_its_place() {
    let map = with_wall("func_togglewall", &[("targetname", "wall"), ("spawnflags", "1")]);
    let inside = block([16.0, -16.0, 0.0], [48.0, 16.0, 32.0]);
    let mut game = Game::on(&map.entity("trigger_once", &[("target", "wall")], inside));
    game.place([32.0, 0.0, 28.0]);
    game.wait(30);
    game.save_and_load();
    assert!(!is_there(&game));
    game.place([-100.0, 0.0, 28.0]);
    game.wait(2);
    assert!(is_there(&game));
}

#[test]
fn a_toggled_wall_that_is_killed_does_not_come_back() {
    let map = with_wall("func_togglewall", &[("targetname", "wall")]);
    let relay = [("origin", "0 200 64"), ("targetname", "wall"), ("killtarget2", "wall"), ("target", "later")];
    let later = [("origin", "0 200 64"), ("targetname", "later"), ("target", "wall")];
    let mut game =
        Game::on(&map.entity("trigger_relay", &relay, Vec::new()).entity("trigger_relay", &later, Vec::new()));
    game.step_on_switch();
    game.wait(10);
    assert!(!is_there(&game));
}
