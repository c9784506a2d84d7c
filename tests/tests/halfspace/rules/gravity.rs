//! The worldspawn's `gravity`.

use glam::DVec3;
use halfspace_engine::collision::Convex;
use halfspace_engine::physics::Debris;
use halfspace_sim::protocol::{Buttons, Cheat, Command};

use super::fixtures::{Game, PLAYER};
use crate::movement::hall;

fn jump_height(game: &mut Game) -> f64 {
    let jump = Command { buttons: Buttons::JUMP, ..Command::default() };
    let heights = (0..100).map(|_| {
        game.hold(jump, 1);
        game.player().position.z - 28.0
    });
    heights.fold(0.0, f64::max).round()
}

#[test]
fn a_quarter_of_the_gravity_makes_a_jump_four_times_as_high_from_revision_2_on() {
    let [mut old, mut new] = Game::old_and_new(&hall().world_key("gravity", "200"));
    assert_eq!(jump_height(&mut old), 46.0);
    assert_eq!(old.warnings(), ["the key `gravity` of `worldspawn` needs revision 2, and is left out"]);
    assert_eq!(jump_height(&mut new), 182.0);
    assert!(new.warnings().is_empty());
}

#[test]
fn items_debris_and_a_predicted_player_fall_as_the_level_says() {
    let mut game = Game::on(&hall().world_key("gravity", "200"));
    let start = DVec3::Z * 300.0;
    game.place([-200.0, 0.0, 300.0]);
    game.cheat(Cheat::Spawn("item_armor1".into(), start));
    let item_start = game.snapshot().things[0].position.z;
    let mut debris = Debris::new(Convex::cuboid(DVec3::ONE), start, DVec3::ZERO, DVec3::ZERO);
    let mut predicted = game.world.prediction_state(&game.scenario, PLAYER).unwrap();
    for _ in 0..60 {
        debris.advance(game.scenario.level(), 1.0 / 60.0);
        predicted.advance(&game.scenario, &game.snapshot(), PLAYER, Command::default());
        game.wait(1);
    }
    assert_eq!(game.player().position.z.round(), 200.0);
    assert_eq!(Some(predicted), game.world.prediction_state(&game.scenario, PLAYER));
    assert_eq!((item_start - game.snapshot().things[0].position.z).round(), 100.0);
    assert_eq!(debris.position().z.round(), 198.0);
}

#[test]
fn a_lobber_hits_a_player_who_stands_still_under_low_gravity() {
    let lobber = [("origin", "0 0 24"), ("angle", "180")];
    let mut game = Game::on(&hall().world_key("gravity", "100").entity("monster_lobber", &lobber, vec![]));
    game.wait(300);
    assert!(game.player().health < 100);
}

#[test]
fn a_gravity_that_is_out_of_range_is_clamped_with_a_warning() {
    let game = Game::on(&hall().world_key("gravity", "-5"));
    assert_eq!(game.warnings(), ["a `gravity` of -5 is not between 10 and 4000; 10 is used"]);
}
