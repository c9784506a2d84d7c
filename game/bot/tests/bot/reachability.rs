//! What the reachability check says of levels that cannot be finished.

use halfspace_bot::check_reachability;
use halfspace_engine::level::Entity;
use halfspace_sim::Settings;

use crate::fixtures::{GATE, LEDGE, LOCKS, button_relay, scenario};
use crate::stored_level::point;

/// The class of each key or exit that cannot be reached, and why.
fn findings(level: &[u8], extra: &[Entity]) -> Vec<String> {
    let scenario = scenario(level, extra, Settings::default());
    let found = check_reachability(&scenario, &|_| "line".into()).unreachable.into_iter();
    found.map(|found| format!("{}: {}", scenario.level().entities()[found.entity].class(), found.reason)).collect()
}

#[test]
fn a_level_that_can_be_finished_has_no_findings() {
    assert_eq!(findings(GATE, &[button_relay()]), [""; 0]);
}

#[test]
fn a_door_that_nothing_opens_is_named() {
    let why = "trigger_changelevel: the way is shut by func_door \"gate\" (line) at 264 0 192; nothing targets it";
    assert_eq!(findings(GATE, &[]), [why]);
}

#[test]
fn a_key_behind_its_own_door_is_reported() {
    let found = findings(LOCKS, &[point("item_key1", "-480 96 24", &[]), point("item_key2", "400 0 24", &[])]);
    assert_eq!(found.len(), 2);
    let why = "item_key2: the way is shut by func_door (line) at 308 0 192; it takes the key item_key2";
    assert!(found[1].starts_with(why), "{found:?}");
}

#[test]
fn a_counter_that_is_short_of_buttons_says_so() {
    let found = findings(GATE, &[point("trigger_counter", "0 0 64", &[("targetname", "button"), ("target", "gate")])]);
    assert!(found[0].ends_with("it counts to 2, and only 1 can use it"), "{found:?}");
}

#[test]
fn a_ledge_that_is_too_high_gives_the_gap() {
    let found = findings(LEDGE, &[]);
    assert!(found[0].contains("no walk, jump or ride leads there; the narrowest gap is from"), "{found:?}");
}
