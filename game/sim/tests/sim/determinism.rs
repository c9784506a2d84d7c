//! Determinism: the same seed and input give the same World, whether or not it is stored and resumed on the way.

use halfspace_sim::Settings;

use crate::fixtures::{Game, HALL, MOVERS, coop, fight, play_on, reloaded, scenario};
use crate::random_input::RandomInput;

#[test]
fn a_seed_gives_one_fight_and_another_seed_another() {
    let [first, again, other] = [1, 1, 2].map(|seed| {
        let scenario = scenario(HALL, &[], "", Settings { seed, ..coop() });
        let world = fight(&scenario, 300);
        (world.hash(), world.snapshot(&scenario))
    });
    assert_eq!(first, again);
    assert_ne!(first.0, other.0);
    assert_ne!(first.1, other.1);
}

#[test]
fn a_world_that_is_saved_and_loaded_plays_on_with_the_same_hashes() {
    let mut game = Game::on(HALL);
    game.place([0.0, 0.0, 28.0]);
    game.join_at([64.0, 0.0, 28.0]);
    let Game { scenario, mut world } = game;
    let mut inputs = [1, 2].map(RandomInput::new);
    for _ in 0..600 {
        let mut loaded = reloaded(&world);
        let before = world.hash();
        let commands = inputs.each_mut().map(RandomInput::command);
        assert_eq!(world.tick(&scenario, &commands), loaded.tick(&scenario, &commands));
        assert_eq!(world.hash(), loaded.hash());
        assert_ne!(world.hash(), before);
    }
}

/// A World caches the hashes of entities at rest, and a spatial grid of its machines. One that is read has neither.
#[test]
fn a_worlds_caches_never_show() {
    let scenario = scenario(MOVERS, &[], "", coop());
    let mut world = fight(&scenario, 0);
    for _ in 0..40 {
        let mut loaded = reloaded(&world);
        assert_eq!(world.hash(), loaded.hash());
        play_on(&scenario, &mut world, 15);
        play_on(&scenario, &mut loaded, 15);
        assert!(world == loaded);
    }
}
