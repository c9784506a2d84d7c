//! The cause that the reachability check gives for each kind of fault.

use halfspace_bot::check_reachability;
use halfspace_sim::Settings;
use halfspace_tests::maps::Map;

use super::planning::timed_hall;
use super::{button, door, exit, gated, hall, point, scenario, solid};

const NOT_ON_NORMAL: (&str, &str) = ("spawnflags", "512");

/// Why the exit cannot be reached on the normal skill.
#[track_caller]
fn reason(map: &Map) -> String {
    let findings = check_reachability(&scenario(map, Settings::default()), &|_| "line".into()).unreachable;
    findings.into_iter().find(|finding| finding.is_exit).expect("the exit is unreachable").reason
}

#[track_caller]
fn assert_ends(map: &Map, end: &str) {
    let reason = reason(map);
    assert!(reason.ends_with(end), "{reason}");
}

/// Relays "r1" to "r`count`", of which each targets the one before, and the first the gate.
fn chain(count: usize) -> Map {
    (1..=count).fold(gated(), |map, link| {
        let target = if link == 1 { "gate".into() } else { format!("r{}", link - 1) };
        point(map, "trigger_relay", "0 0 64", &[("targetname", &format!("r{link}")), ("target", &target)])
    })
}

fn ledge() -> Map {
    exit(hall().block([256.0, -128.0, 0.0], [512.0, 128.0, 192.0]), 192.0)
}

#[test]
fn a_chain_of_any_length_is_followed_to_its_cause() {
    assert_ends(&chain(8), "it waits for trigger_relay \"r8\" (line) at 0 0 64; nothing targets it");
    let long = reason(&chain(2000));
    assert!(long.contains("and so on through 1993 more, to trigger_relay \"r1997\""), "{long}");
    assert!(long.ends_with("\"r2000\" (line) at 0 0 64; nothing targets it"), "{long}");
    assert!(long.len() < 600, "{long}");
}

#[test]
fn a_loop_is_named_as_one() {
    for count in [2, 40] {
        let map =
            point(chain(count), "trigger_relay", "0 0 64", &[("targetname", "gate"), ("target", &format!("r{count}"))]);
        let map = point(map, "trigger_relay", "0 0 64", &[("targetname", "r1"), ("target", &format!("r{count}"))]);
        let reason = reason(&map);
        assert!(reason.ends_with("these wait for each other, in a loop"), "{reason}");
        assert!(reason.len() < 800, "{reason}");
    }
}

#[test]
fn a_fault_is_preferred_to_a_loop() {
    let map = button(gated(), 400.0, 32.0, &[("target", "gate")]);
    let map = point(map, "trigger_relay", "0 0 64", &[("targetname", "spare"), ("target", "gate")]);
    assert_ends(&map, "nothing targets it");
}

#[test]
fn an_entity_that_sends_no_signal_is_named_with_the_reason() {
    let cases = [
        ("trigger_relay", NOT_ON_NORMAL, "is left out on this skill by its spawnflags"),
        ("trigger_relay", ("spawnflags", "1792"), "is left out on every skill by its spawnflags"),
        ("trigger_random", ("wait", "1"), "is left out because its class is unknown"),
        ("func_button", ("wait", "1"), "is left out because it has no brushes"),
        ("info_null", ("wait", "1"), "never fires its `target`"),
    ];
    for (class, key, why) in cases {
        let map = point(chain(1), class, "0 0 64", &[("target", "r1"), key]);
        assert_ends(&map, &format!("at 0 0 64; {class} (line) targets it, but {why}"));
    }
}

#[test]
fn a_left_out_button_is_named_although_another_lies_behind_the_door() {
    let map = button(gated(), 400.0, 32.0, &[("target", "gate")]);
    let map = button(map, 0.0, 32.0, &[("target", "gate"), NOT_ON_NORMAL]);
    assert_ends(&map, "func_button (line) targets it, but is left out on this skill by its spawnflags");
}

#[test]
fn a_counter_names_the_machine_that_the_skill_leaves_out() {
    let map = point(gated(), "trigger_counter", "0 0 64", &[("targetname", "sum"), ("target", "gate")]);
    let map = point(map, "monster_gunner", "0 0 24", &[("target", "sum")]);
    let map = point(map, "monster_rusher", "0 64 24", &[("target", "sum"), NOT_ON_NORMAL]);
    let end = "only 1 can use it; monster_rusher (line) targets it, but is left out on this skill by its spawnflags";
    assert_ends(&map, end);
}

#[test]
fn a_left_out_key_is_named() {
    let map = door(exit(hall(), 0.0), 256.0, &[("spawnflags", "24")]);
    let map = point(point(map, "item_key2", "0 0 24", &[]), "item_key1", "0 64 24", &[NOT_ON_NORMAL]);
    assert_ends(&map, "it takes the silver key item_key1 (line), which is left out on this skill by its spawnflags");
}

#[test]
fn a_left_out_way_up_is_named() {
    let with = |class, keys: &[_]| solid(ledge(), class, [160.0, -32.0, 0.0], [224.0, 32.0, 16.0], keys);
    let pusher = with("trigger_push", &[("angle", "-1"), ("speed", "65"), NOT_ON_NORMAL]);
    assert_ends(&pusher, "the way needs trigger_push (line), which is left out on this skill by its spawnflags");
    assert_ends(&with("func_hoist", &[]), "func_hoist (line), which is left out because its class is unknown");
    let teleporter = with("trigger_teleport", &[("target", "top")]);
    assert_ends(&teleporter, "the way may need trigger_teleport (line), which has no destination");
    let teleporter =
        point(teleporter, "info_teleport_destination", "300 0 192", &[("targetname", "top"), NOT_ON_NORMAL]);
    assert_ends(&teleporter, "\"top\" (line), which is left out on this skill by its spawnflags");
}

#[test]
fn a_key_on_a_shelf_that_stays_is_out_of_reach() {
    let map = door(exit(hall(), 0.0), 256.0, &[("spawnflags", "16")]);
    let map = solid(map, "func_wall", [0.0, 64.0, 184.0], [64.0, 128.0, 200.0], &[("targetname", "shelf")]);
    let map = point(map, "item_key1", "32 96 210", &[]);
    assert_ends(&map, "it rests out of reach on func_wall \"shelf\" (line) at 32 96 192; nothing targets it");
}

#[test]
fn a_trigger_inside_the_wall_that_it_removes_cannot_be_shot() {
    let map =
        solid(exit(hall(), 0.0), "func_wall", [0.0, -128.0, 0.0], [32.0, 128.0, 384.0], &[("targetname", "wall")]);
    let map =
        solid(map, "trigger_once", [8.0, -64.0, 8.0], [24.0, 64.0, 64.0], &[("killtarget", "wall"), ("health", "1")]);
    assert_ends(&map, "in a loop");
}

#[test]
fn a_door_that_shuts_before_anybody_can_get_there_is_a_fault() {
    let map = button(timed_hall(), -1900.0, 32.0, &[("target", "quick")]);
    assert_ends(&map, "it is shut again 2.3 s after func_button (line) at -1884 124 48 uses it, too soon to run there");
}

#[test]
fn a_teleporter_to_a_timed_door_makes_up_for_the_distance() {
    let map = button(timed_hall(), -1900.0, 32.0, &[("target", "quick")]);
    let map = solid(map, "trigger_teleport", [-2048.0, -32.0, 0.0], [-2016.0, 32.0, 64.0], &[("target", "near")]);
    let map = point(map, "info_teleport_destination", "128 0 0", &[("targetname", "near")]);
    assert_eq!(check_reachability(&scenario(&map, Settings::default()), &|_| String::new()).unreachable, []);
}
