//! `func_counter` and `func_oncount`, several targets, and triggers that wait.

use std::collections::BTreeSet;

use halfspace_tests::maps::Map;

use super::fixtures::{Game, Keys, block, messages, with_switch};
use crate::movement::hall;

fn point(map: Map, class: &str, keys: Keys) -> Map {
    map.entity(class, &[&[("origin", "0 0 64")], keys].concat(), Vec::new())
}

/// What a counter of three says in each of ten seconds, if it is used at the start of each of `uses`.
fn counted(keys: Keys, uses: &[u32]) -> String {
    let own = [("targetname", "counter"), ("target", "numbers"), ("count", "3")];
    let map = point(hall(), "func_counter", &[&own, keys].concat());
    let map = ["1", "2", "3"].into_iter().fold(map, |map, number| {
        point(map, "func_oncount", &[("targetname", "numbers"), ("count", number), ("message", number)])
    });
    let switch = block([-316.0, 184.0, 0.0], [-284.0, 216.0, 32.0]);
    let mut game = Game::on(&map.entity("trigger_multiple", &[("target", "counter")], switch));
    let second = |second| {
        let mut events = if uses.contains(&second) { game.step_on_switch() } else { game.wait(3) };
        game.place([0.0, 0.0, 28.0]);
        game.save_and_load();
        events.extend(game.wait(57));
        Some(messages(&events).concat()).filter(|said| !said.is_empty()).unwrap_or("-".into())
    };
    (0..10).map(second).collect()
}

#[test]
fn each_spawnflag_changes_the_count() {
    for (flags, uses, expected) in [
        ("0", &[1, 2, 6][..], "-123------"),
        ("1", &[1, 6], "-123--123-"),
        ("2", &[1, 3], "-123123123"),
        ("3", &[0, 2, 5], "12---31231"),
        ("11", &[0, 2, 5], "12---12312"),
        ("35", &[0, 4], "123123----"),
        ("4", &[0, 3, 4, 8], "1--23-----"),
        ("6", &[0, 3, 4, 8], "1--23---1-"),
        ("64", &[], "123-------"),
    ] {
        assert_eq!(counted(&[("spawnflags", flags)], uses), expected, "spawnflags {flags}");
    }
}

#[test]
fn delay_is_before_the_first_number_and_wait_between_two() {
    assert_eq!(counted(&[("delay", "3"), ("wait", "2")], &[0]), "---1-2-3--");
}

#[test]
fn random_numbers_cover_the_range_in_no_order() {
    let said = counted(&[("spawnflags", "82"), ("wait", "0.25")], &[]);
    assert_eq!(said.chars().collect::<BTreeSet<_>>(), BTreeSet::from(['1', '2', '3']));
    assert!(!said.starts_with("123123123"), "{said}");
}

#[test]
fn counters_that_reach_too_many_entities_for_one_tick_take_turns() {
    let counter = [("target", "crowd"), ("count", "1"), ("spawnflags", "64")];
    let map = (0..2048).fold(hall(), |map, _| point(map, "func_oncount", &[("targetname", "crowd"), ("count", "9")]));
    let map = (0..2).fold(map, |map, _| point(map, "func_counter", &counter));
    let map = point(map, "func_counter", &[("target", "last"), ("count", "1"), ("spawnflags", "64")]);
    let mut game = Game::on(&point(map, "func_oncount", &[("targetname", "last"), ("message", "Late")]));
    let said: Vec<String> = (0..4).map(|_| messages(&game.wait(1)).concat()).collect();
    assert_eq!(said, ["", "", "Late", ""]);
}

#[test]
fn all_four_targets_are_used_from_revision_2() {
    let keys = [("targetname", "all"), ("target", "a"), ("target2", "b"), ("target3", "c"), ("target4", "d")];
    let map = ["a", "b", "c", "d"]
        .into_iter()
        .fold(point(with_switch(hall(), "all"), "trigger_relay", &keys), |map, name| {
            point(map, "trigger_relay", &[("targetname", name), ("message", name)])
        });
    let said = Game::old_and_new(&map).map(|mut game| messages(&game.step_on_switch()).concat());
    assert_eq!(said, ["a", "abcd"]);
}

#[test]
fn a_trigger_that_waits_works_only_after_its_first_use() {
    let keys = [("targetname", "late"), ("is_waiting", "1"), ("message", "Now")];
    let mut game = Game::on(&with_switch(hall(), "late").entity("trigger_once", &keys, block([0.0; 3], [32.0; 3])));
    let touch = |game: &mut Game| {
        game.place([16.0, 16.0, 28.0]);
        messages(&game.wait(3)).concat()
    };
    assert_eq!(touch(&mut game), "");
    assert!(messages(&game.step_on_switch()).is_empty());
    assert_eq!(touch(&mut game), "Now");
}
