//! Climbing a `trigger_ladder`.

use halfspace_engine::math::Angles;
use halfspace_sim::protocol::{Buttons, Command};
use halfspace_tests::maps::Map;

use super::fixtures::{Game, Keys, PLAYER, block};

/// A ledge 400 high that begins at x = 64, with a ladder on its face and the start at the ladder's foot.
fn cliff(keys: Keys) -> Map {
    let room = Map::new().room([-512.0, -256.0, 0.0], [256.0, 256.0, 512.0]);
    let map = room.block([64.0, -256.0, 0.0], [256.0, 256.0, 400.0]);
    let map = map.entity("trigger_ladder", keys, block([62.0, -16.0, 0.0], [64.0, 16.0, 400.0]));
    map.entity("info_player_start", &[("origin", "48 0 24")], Vec::new())
}

fn command(yaw: f64, forward: i8, buttons: Buttons) -> Command {
    Command { forward: forward * Command::FULL, buttons, ..Command::default() }.with_angles(Angles::new(yaw, 0.0))
}

/// A game whose player has climbed for a second, to a height of 180.
fn halfway() -> Game {
    let mut game = Game::on(&cliff(&[("angle", "360")]));
    game.hold(command(0.0, 1, Buttons::NONE), 60);
    game
}

fn height(game: &Game) -> f64 {
    (game.player().position.z - 28.0).round()
}

#[test]
fn forward_and_jump_climb_and_back_and_crouch_descend() {
    for (forward, buttons, expected) in [
        (0, Buttons::NONE, 180.0),
        (1, Buttons::NONE, 270.0),
        (0, Buttons::JUMP, 270.0),
        (-1, Buttons::NONE, 90.0),
        (1, Buttons::CROUCH, 90.0),
    ] {
        let mut game = halfway();
        game.hold(command(0.0, forward, buttons), 30);
        assert_eq!(height(&game), expected, "{forward} with {buttons:?}");
    }
}

#[test]
fn a_climber_gets_off_by_turning_away_by_a_leap_and_at_the_foot() {
    for (yaw, forward, buttons) in [(120.0, 0, Buttons::NONE), (0.0, -1, Buttons::JUMP), (0.0, -1, Buttons::NONE)] {
        let mut game = halfway();
        game.hold(command(yaw, forward, buttons), 100);
        assert!(height(&game) < 50.0, "{yaw} and {forward}: {}", height(&game));
        assert_eq!(game.player().position.x < 0.0, forward < 0);
    }
}

#[test]
fn backing_off_the_top_catches_the_ladder() {
    let mut game = halfway();
    game.place([100.0, 0.0, 428.0]);
    game.hold(Command { forward: -40, ..Command::default() }, 90);
    game.wait(60);
    assert!((300.0..400.0).contains(&height(&game)), "{}", height(&game));
}

#[test]
fn a_ladder_with_no_angle_is_faced_across_its_thin_side_and_none_is_climbed_in_revision_1() {
    let heights = |keys, yaw| {
        Game::old_and_new(&cliff(keys)).map(|mut game| {
            game.hold(command(yaw, 0, Buttons::JUMP), 60);
            height(&game) > 100.0
        })
    };
    assert_eq!(heights(&[("angle", "0")], 0.0), [false, true]);
    assert_eq!(heights(&[("angle", "180")], 0.0), [false, false]);
    assert_eq!(heights(&[], 60.0), [false, true]);
    assert_eq!(heights(&[], 120.0), [false, false]);
}

#[test]
fn a_game_of_revision_1_lists_no_ladder_for_the_bot() {
    assert_eq!(Game::old_and_new(&cliff(&[])).map(|game| game.scenario.ladders().len()), [0, 1]);
}

#[test]
fn a_climb_is_predicted_to_the_bit_and_goes_on_from_a_save() {
    let mut game = halfway();
    game.save_and_load();
    let mut predicted = game.world.prediction_state(&game.scenario, PLAYER).unwrap();
    for _ in 0..120 {
        let command = command(10.0, 1, Buttons::NONE);
        predicted.advance(&game.scenario, &game.snapshot(), PLAYER, command);
        game.hold(command, 1);
        assert_eq!(Some(&predicted), game.world.prediction_state(&game.scenario, PLAYER).as_ref());
    }
    assert_eq!(height(&game), 400.0);
}
