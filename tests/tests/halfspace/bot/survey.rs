//! What the bot says of levels that cannot be finished.

use halfspace_bot::survey;
use halfspace_sim::Settings;
use halfspace_tests::maps::Map;

use super::{button, door, exit, gated, hall, point, scenario};

/// The class of each key or exit that cannot be reached, and why.
fn findings(map: &Map) -> Vec<String> {
    let scenario = scenario(map, Settings::default());
    let found = survey(&scenario, &|_| "line".into()).into_iter();
    found.map(|it| format!("{}: {}", scenario.level().entities()[it.entity].class(), it.reason)).collect()
}

#[test]
fn a_level_that_can_be_finished_has_no_findings() {
    assert_eq!(findings(&button(gated(), 0.0, 32.0, &[("target", "gate")])), [""; 0]);
}

#[test]
fn a_door_that_nothing_opens_is_named() {
    let why = "trigger_changelevel: the way is shut by func_door \"gate\" (line) at 264 0 192; nothing targets it";
    assert_eq!(findings(&gated()), [why]);
}

#[test]
fn a_key_behind_its_own_door_is_found_out() {
    let map = point(door(exit(hall(), 0.0), 0.0, &[("spawnflags", "8")]), "item_key2", "200 0 24", &[]);
    let found = findings(&map);
    assert_eq!(found.len(), 2);
    assert!(
        found[1].starts_with("item_key2: the way is shut by func_door (line) at 8 0 192; it takes the key item_key2")
    );
}

#[test]
fn a_counter_that_is_short_of_buttons_says_so() {
    let map = point(gated(), "trigger_counter", "0 0 64", &[("targetname", "sum"), ("target", "gate")]);
    let found = findings(&button(map, 0.0, 32.0, &[("target", "sum"), ("wait", "-1")]));
    assert!(found[0].ends_with("it counts to 2, and only 1 can use it"), "{found:?}");
}

#[test]
fn a_ledge_that_is_too_high_gives_the_gap() {
    let found = findings(&exit(hall().block([256.0, -128.0, 0.0], [512.0, 128.0, 64.0]), 96.0));
    assert!(found[0].contains("no walk, jump or ride leads there; the narrowest gap is from"), "{found:?}");
}
