//! Plays the game to its goal with no window, through the controls that a player has.

use halfspace_engine::collision::Collider;
use halfspace_engine::math::DVec3;

use super::*;

/// Runs at the next crystal. At an edge it jumps if there is somewhere to land, and otherwise waits.
fn controls(game: &Game) -> (DVec3, bool) {
    let goal = game.world.level().entity_bounds(game.goal).unwrap().centre();
    let hero = &game.hero.controller;
    let direction = (*game.crystals.first().unwrap_or(&goal) - hero.feet()).with_z(0.0).normalize_or_zero();
    let has_floor = |ahead: f64| {
        let point = hero.feet() + direction * ahead;
        game.world.ray(point + DVec3::Z * 64.0, point - DVec3::Z * 48.0, |_| true).is_some()
    };
    let is_at_edge = hero.ground().is_some() && !has_floor(24.0);
    let can_land = has_floor(140.0) && has_floor(220.0);
    if is_at_edge && !can_land { (DVec3::ZERO, false) } else { (direction, is_at_edge) }
}

#[test]
fn the_hound_rides_both_platforms_and_fetches_every_crystal_to_the_goal() {
    let level = compile_level().unwrap();
    let mut game = Game::new(&level).unwrap();
    let guard_start = game.guards[0].controller.feet();
    let mut ridden = std::collections::BTreeSet::new();
    while !game.has_won {
        assert!(game.seconds < 60.0, "the hound got no further than {}", game.hero.controller.feet());
        let (direction, jump) = controls(&game);
        game.tick(direction, jump).unwrap();
        ridden.extend(game.hero.controller.ground().map(|ground| ground.tag).filter(|&tag| tag != Collider::World));
    }
    assert_eq!(game.carried, 4);
    assert_eq!(Vec::from_iter(ridden), Vec::from_iter(game.world.movers().map(|(entity, _)| Collider::Mover(entity))));
    assert!(game.guards[0].controller.feet().distance(guard_start) > 64.0, "the guard gave no chase");

    let mut view = View::new(&level).unwrap();
    let [plain, debug] = [false, true].map(|shows_debug_lines| {
        let mut frame = Framebuffer::new(320, 180);
        view.shows_debug_lines = shows_debug_lines;
        view.draw(&game, &mut frame).unwrap();
        frame
    });
    assert!(plain != debug, "no debug line was drawn");
}
