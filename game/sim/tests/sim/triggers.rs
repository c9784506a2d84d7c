//! Triggers, and the signals that they send through counters and relays.

use glam::DVec3;
use halfspace_sim::protocol::Event;

use crate::fixtures::{Game, TRIGGERS};

/// A game whose player stands in the trigger at `y`.
fn standing_in(y: f64) -> Game {
    let mut game = Game::on(TRIGGERS);
    game.place([0.0, y, 28.0]);
    game
}

fn count_messages(events: &[Event], wanted: &str) -> usize {
    events.iter().filter(|event| matches!(event, Event::Message { text, .. } if text == wanted)).count()
}

#[test]
fn a_trigger_multiple_feeds_a_counter_whose_signal_a_relay_delays() {
    let mut game = standing_in(0.0);
    let events = game.wait(125);
    assert_eq!(count_messages(&events, "Again"), 3);
    assert_eq!(count_messages(&events, "Late"), 0);
    assert_eq!(count_messages(&game.wait(260), "Late"), 1);
}

#[test]
fn a_trigger_once_fires_once_and_switches_a_light_on() {
    let mut game = standing_in(256.0);
    assert_ne!(game.snapshot().dark, Default::default());
    assert_eq!(count_messages(&game.wait(100), "Once"), 1);
    assert_eq!(game.snapshot().dark, Default::default());
}

#[test]
fn a_secret_counts_once() {
    let mut game = standing_in(512.0);
    game.wait(100);
    let snapshot = game.snapshot();
    assert_eq!((snapshot.secrets, snapshot.total_secrets), (1, 1));
}

#[test]
fn a_teleporter_kills_whoever_is_at_its_end() {
    let mut game = standing_in(768.0);
    game.join_at([300.0, 768.0, 28.0]);
    game.wait(1);
    let players = game.snapshot().players;
    assert_eq!((players[0].health, players[1].health), (100, 0));
    assert_eq!(players[0].position, DVec3::new(300.0, 768.0, 31.0));
}

#[test]
fn a_trigger_hurt_hurts_once_a_second() {
    let mut game = standing_in(1280.0);
    game.wait(61);
    assert_eq!(game.player().health, 86);
}

#[test]
fn an_exit_ends_the_level_and_names_the_next() {
    let mut game = Game::on(TRIGGERS);
    game.place([200.0, 1792.0, 28.0]);
    let events = game.wait_until(5, |game| game.snapshot().finished);
    assert!(events.iter().any(|event| matches!(event, Event::Finished { next: Some(next), .. } if next == "nowhere")));
}

#[test]
fn a_trigger_push_throws_a_player_upwards() {
    let mut game = standing_in(1024.0);
    game.wait(2);
    let velocity = game.player().velocity;
    assert!(velocity.z > 400.0, "{velocity}");
}
