//! Finishing a level whose exit is behind keys, a button or a target.

use halfspace_sim::Settings;
use halfspace_sim::protocol::Mode;

use crate::bot_game::play;
use crate::fixtures::{GATE, LOCKS, button_relay, finish, scenario, shots};
use crate::stored_level::point;

#[test]
fn it_fetches_each_key_for_its_door() {
    finish(LOCKS, &[point("item_key1", "-480 96 24", &[]), point("item_key2", "100 -96 24", &[])]);
}

#[test]
fn it_goes_back_for_the_button_that_opens_a_door() {
    finish(GATE, &[button_relay()]);
}

#[test]
fn it_takes_the_item_that_opens_a_door_though_it_has_no_use_for_it() {
    finish(GATE, &[point("item_health", "-500 80 0", &[("target", "gate")])]);
}

#[test]
fn it_says_which_door_keeps_it_from_the_exit() {
    let game = play(&scenario(GATE, &[], Settings::default()), 1, 2);
    assert!(!game.last.finished);
    assert!(game.failure_reason.contains("the way is shut by func_door \"gate\""), "{}", game.failure_reason);
}

#[test]
fn bots_finish_a_level_together_and_hold_their_fire() {
    let extra =
        [point("info_player_coop", "-300 64 24", &[]), point("info_player_coop", "-300 -64 24", &[]), button_relay()];
    let game = play(&scenario(GATE, &extra, Settings { mode: Mode::Coop, ..Settings::default() }), 3, 30);
    assert!(game.last.finished, "the bot {}", game.failure_reason);
    assert_eq!(shots(&game), [""; 0]);
}
