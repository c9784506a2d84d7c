//! Player movement: running, jumping, crouching, falling, and collision with walls and other players.

use glam::DVec3;
use halfspace_sim::protocol::{Buttons, Cheat, DamageCause, Event, PlayerId};
use halfspace_sim::{RUN_SPEED, SimError};

use crate::fixtures::{Game, HALL, PLAYER, YARD, forward, holding};

#[test]
fn a_player_reaches_run_speed_and_friction_stops_it() {
    let mut game = Game::on(HALL);
    game.hold(forward(), 60);
    let velocity = game.player().velocity;
    assert!(velocity.distance(DVec3::X * RUN_SPEED) < 1e-6, "{velocity}");
    game.wait(60);
    assert_eq!(game.player().velocity, DVec3::ZERO);
}

#[test]
fn a_wall_stops_a_player_at_its_radius() {
    let mut game = Game::on(HALL);
    game.hold(forward(), 240);
    let player = game.player();
    assert_eq!((player.position.x + player.shape.radii().x).round(), 512.0);
}

#[test]
fn a_jump_rises_about_45_units_and_lands() {
    let mut game = Game::on(HALL);
    game.wait(1);
    let standing = game.player().position.z;
    game.hold(holding(Buttons::JUMP), 1);
    let mut peak = standing;
    for _ in 0..60 {
        game.wait(1);
        peak = peak.max(game.player().position.z);
    }
    assert!((43.0..47.0).contains(&(peak - standing)), "{peak}");
    assert!(game.player().on_ground);
}

#[test]
fn crouching_lowers_the_eye_until_the_button_is_released() {
    let mut game = Game::on(HALL);
    game.hold(holding(Buttons::CROUCH), 60);
    assert_eq!(game.player().eye.z.round(), 26.0);
    game.wait(60);
    assert_eq!(game.player().eye.z.round(), 46.0);
}

#[test]
fn only_a_long_fall_hurts() {
    let mut game = Game::on(YARD);
    game.place([0.0, 0.0, 278.0]);
    game.wait(90);
    assert_eq!(game.player().health, 100);
    game.place([0.0, 0.0, 428.0]);
    let events = game.wait(90);
    assert!(events.iter().any(|event| matches!(event, Event::Hurt { cause: DamageCause::Fall, .. })));
    assert_eq!(game.player().health, 92);
}

#[test]
fn a_body_stops_another_until_it_leaves() {
    let mut game = Game::on(HALL);
    game.place([-100.0, 0.0, 28.0]);
    game.join_at([0.0, 0.0, 28.0]);
    game.hold(forward(), 60);
    let players = game.snapshot().players;
    assert!((players[0].position.x + 32.0).abs() < 1e-6, "{players:?}");
    assert_eq!(players[1].position.x, 0.0);
    game.world.leave(PlayerId(1));
    game.hold(forward(), 30);
    assert!(game.player().position.x > 50.0);
}

#[test]
fn nobody_is_placed_in_a_wall_or_beyond_all_levels() {
    let Game { scenario, mut world } = Game::on(HALL);
    for centre in [DVec3::new(600.0, 0.0, 28.0), DVec3::MAX] {
        assert_eq!(world.cheat(&scenario, PLAYER, &Cheat::Place(centre)), Err(SimError::NoRoom(centre)));
    }
}
