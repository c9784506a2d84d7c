//! Items: pickup, limits and respawning.

use halfspace_sim::Settings;
use halfspace_sim::protocol::Mode;

use crate::fixtures::{Game, HALL, TRIGGERS, forward, scenario};
use crate::stored_level::point;

#[test]
fn a_weapon_that_is_run_over_is_taken_in_hand_with_its_ammunition() {
    let mut game = Game::new(scenario(HALL, &[point("weapon_launcher", "-200 0 0", &[])], "", Settings::default()));
    assert_eq!(game.ammo("rockets"), 0);
    game.hold(forward(), 60);
    assert_eq!(Some(game.player().weapon), game.scenario.rules().weapons.find("launcher"));
    assert_eq!(game.ammo("rockets"), 5);
    assert_eq!(game.snapshot().things, []);
}

#[test]
fn a_health_kit_is_left_lying_until_the_player_is_hurt_and_heals_up_to_100() {
    let mut game = Game::on(TRIGGERS);
    let placed = game.snapshot().things.len();
    game.spawn("item_health", [-200.0, 0.0, 12.0]);
    game.wait(2);
    assert_eq!(game.snapshot().things.len(), placed + 1);

    let in_trigger_hurt = [0.0, 1280.0, 28.0];
    game.place(in_trigger_hurt);
    game.wait_until(2, |game| game.player().health < 100);
    game.place([-200.0, 0.0, 28.0]);
    game.wait(2);
    assert_eq!(game.player().health, 100);
    assert_eq!(game.snapshot().things.len(), placed);
}

#[test]
fn ammunition_stops_at_its_limit() {
    let mut game = Game::on(HALL);
    for _ in 0..10 {
        game.give("item_shells");
    }
    assert_eq!(game.ammo("shells"), 60);
}

#[test]
fn an_item_respawns_only_in_deathmatch() {
    for (mode, respawned) in [(Mode::Single, 0), (Mode::Deathmatch, 1)] {
        let settings = Settings { mode, ..Settings::default() };
        let mut game = Game::new(scenario(HALL, &[point("item_rockets", "-200 0 0", &[])], "", settings));
        game.hold(forward(), 90);
        assert_eq!(game.snapshot().things, [], "{mode:?}");
        game.wait(60 * 60);
        assert_eq!(game.snapshot().things.len(), respawned, "{mode:?}");
    }
}
