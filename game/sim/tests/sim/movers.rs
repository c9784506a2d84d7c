//! Movers: doors, locks, buttons, lifts and trains.

use glam::DVec3;
use halfspace_sim::protocol::{Buttons, Event, Noise};

use crate::fixtures::{Game, MOVERS, forward, holding};

/// How far the first mover of `class` in the map is from where it was built.
fn offset(game: &Game, class: &str) -> DVec3 {
    let entity = game.scenario.level().entities().iter().find(|entity| entity.class() == class).unwrap();
    game.snapshot().brush(entity.model.unwrap()).unwrap().offset
}

#[test]
fn a_door_opens_for_a_player_who_comes_near_and_shuts_after_its_wait() {
    let mut game = Game::on(MOVERS);
    game.hold(forward(), 20);
    assert_eq!(offset(&game, "func_door"), DVec3::ZERO);
    game.hold(forward(), 100);
    assert!(game.player().position.x > 100.0);
    assert_eq!(offset(&game, "func_door"), DVec3::Z * 120.0);
    game.wait_until(400, |game| offset(game, "func_door") == DVec3::ZERO);
}

#[test]
fn a_locked_door_opens_only_for_its_key_and_takes_it() {
    let mut game = Game::on(MOVERS);
    game.give("item_key_gold");
    game.place([-100.0, 256.0, 28.0]);
    let events = game.hold(forward(), 120);
    assert!(events.iter().any(|event| matches!(event, Event::Noise { noise: Noise::Locked, .. })));
    assert!(game.player().position.x < 0.0);

    game.give("item_key_silver");
    game.place([-100.0, 256.0, 28.0]);
    game.hold(forward(), 120);
    let player = game.player();
    assert!(player.position.x > 100.0);
    assert!(!player.keys.silver);
    assert!(player.keys.gold);
}

#[test]
fn a_button_removes_the_wall_that_it_killtargets() {
    let mut game = Game::on(MOVERS);
    let passes_wall = |game: &mut Game| {
        game.place([-100.0, 1280.0, 28.0]);
        game.hold(forward(), 60);
        game.player().position.x > 100.0
    };
    assert!(!passes_wall(&mut game));
    game.place([-50.0, 1024.0, 28.0]);
    game.hold(holding(Buttons::USE), 1);
    game.wait(30);
    assert!(passes_wall(&mut game));
}

#[test]
fn a_lift_raises_one_player_standing_on_another() {
    let mut game = Game::on(MOVERS);
    game.place([64.0, 1792.0, 36.0]);
    game.join_at([64.0, 1792.0, 92.0]);
    game.wait(90);
    let heights: Vec<f64> = game.snapshot().players.iter().map(|player| player.position.z.round()).collect();
    assert_eq!(heights, [156.0, 212.0]);
}

#[test]
fn a_train_carries_its_rider_to_its_last_corner() {
    let mut game = Game::on(MOVERS);
    game.place([48.0, 2032.0, 44.0]);
    game.wait(300);
    assert_eq!(offset(&game, "func_train"), DVec3::Z * 200.0);
    assert_eq!(game.player().position.z.round(), 244.0);
}
