//! Map hacks: an `info_notnull` with a `use` or a `think`.

use halfspace_sim::protocol::Event;
use halfspace_tests::maps::Map;

use super::fixtures::{Game, Keys, block, messages, with_switch};
use crate::movement::hall;

/// A map with a hack at the origin, which the switch uses. Its brushes are a box around that.
fn with_hack(keys: Keys, has_brushes: bool) -> Map {
    let brushes = if has_brushes { block([-32.0, -32.0, 0.0], [32.0, 32.0, 64.0]) } else { vec![] };
    let origin: Keys = if has_brushes { &[] } else { &[("origin", "0 0 24")] };
    with_switch(hall(), "hack").entity("info_notnull", &[&[("targetname", "hack")], origin, keys].concat(), brushes)
}

fn enter(game: &mut Game) -> Vec<Event> {
    game.place([0.0, 0.0, 28.0]);
    game.wait(30)
}

#[test]
fn a_dormant_trigger_works_only_after_it_is_used_and_only_from_revision_2_on() {
    let spawn_function: Keys = &[("use", "trigger_once"), ("message", "Awake")];
    let touch_function: Keys = &[("use", "InitTrigger"), ("touch", "multi_touch"), ("message", "Awake")];
    for keys in [spawn_function, touch_function] {
        let [mut old, mut new] = Game::old_and_new(&with_hack(keys, true));
        assert!(messages(&enter(&mut new)).is_empty());
        new.save_and_load();
        assert!(messages(&new.step_on_switch()).is_empty());
        new.save_and_load();
        assert_eq!(messages(&enter(&mut new)), ["Awake"]);
        old.step_on_switch();
        assert!(messages(&enter(&mut old)).is_empty());
    }
}

#[test]
fn a_wall_an_item_and_a_machine_appear_when_they_are_used() {
    let counts = |game: &Game| {
        let snapshot = game.snapshot();
        [snapshot.brushes.len(), snapshot.things.len(), snapshot.machines.len()]
    };
    for (class, expected) in [("func_wall", [1, 0, 0]), ("item_armor1", [0, 1, 0]), ("monster_army", [0, 0, 1])] {
        let mut game = Game::on(&with_hack(&[("use", class)], class == "func_wall"));
        game.wait(5);
        assert_eq!(counts(&game), [0; 3], "{class}");
        game.step_on_switch();
        assert_eq!(counts(&game), expected, "{class}");
    }
}

#[test]
fn a_hack_relays_a_use_or_explodes() {
    let mut relay = Game::on(&with_hack(&[("use", "SUB_UseTargets"), ("message", "Passed on")], false));
    assert_eq!(messages(&relay.step_on_switch()), ["Passed on"]);
    let mut barrel = Game::on(&with_hack(&[("use", "barrel_explode")], false));
    let events = barrel.step_on_switch();
    assert!(events.iter().any(|event| matches!(event, Event::Explosion { at, .. } if at.z == 24.0)));
}

#[test]
fn a_think_runs_once_after_nextthink() {
    let keys = [("think", "SUB_UseTargets"), ("nextthink", "0.5"), ("message", "Welcome")];
    let mut game = Game::on(&with_hack(&keys, false));
    assert!(messages(&game.wait(29)).is_empty());
    game.save_and_load();
    assert_eq!(messages(&game.wait(100)), ["Welcome"]);
}

#[test]
fn a_hack_that_is_not_supported_gets_a_warning() {
    let hacks = [("use", "W_FireLightning"), ("use", "func_wall"), ("think", "barrel_explode"), ("touch", "key_touch")];
    let map = hacks.into_iter().fold(hall(), |map, key| map.entity("info_notnull", &[key], vec![]));
    let expected = [
        "the map hack `use` `W_FireLightning` is not supported, and is left out",
        "the map hack `use` `func_wall` is not supported without brushes, and is left out",
        "the map hack `think` `barrel_explode` is not supported without a `nextthink`, and is left out",
        "the map hack `touch` `key_touch` is not supported without `InitTrigger`, and is left out",
    ];
    assert_eq!(Game::on(&map).warnings(), expected);
}
