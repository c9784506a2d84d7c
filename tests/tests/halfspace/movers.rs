//! Doors, buttons, lifts, trains and triggers, each driven by a script in a room of its own.

use glam::DVec3;
use halfspace_engine::level::parts::FIRST_SWITCHED_STYLE;
use halfspace_sim::protocol::Snapshot;
use halfspace_tests::maps::{Brush, Map};

use crate::movement::{hall, play};

type Keys<'a> = &'a [(&'a str, &'a str)];

fn slab(min: [f64; 3], max: [f64; 3]) -> Vec<Brush> {
    vec![Brush::block(min, max, "concrete")]
}

/// Adds an entity that is 16 thick and 128 high, across the whole hall at `x`.
fn across(map: Map, class: &str, x: f64, keys: Keys) -> Map {
    map.entity(class, keys, slab([x, -256.0, 0.0], [x + 16.0, 256.0, 128.0]))
}

/// A door at x = 0 that rises 120 when "gate" is used, and stays up.
fn gate() -> Map {
    across(hall(), "func_door", 0.0, &[("angle", "-1"), ("targetname", "gate"), ("wait", "-1"), ("speed", "1000")])
}

fn run(map: Map, script: &str) -> Vec<Snapshot> {
    play(&map.compile(), script)
}

/// Where the first mover is at the end.
fn offset(ticks: &[Snapshot]) -> DVec3 {
    ticks[ticks.len() - 1].brushes[0].offset
}

#[test]
fn a_door_opens_on_approach_and_closes_after_its_wait() {
    let door = across(hall(), "func_door", 0.0, &[("angle", "-1")]);
    let ticks = run(door, "place -70 0 28; hold 100; hold 40 forward; expect x > 100; hold 300");
    let heights = [0, 36, 100, 290, 439].map(|tick| ticks[tick].brushes[0].offset.z.round());
    assert_eq!(heights, [0.0, 60.0, 120.0, 120.0, 0.0]);
}

#[test]
fn doors_that_touch_open_together_unless_unlinked() {
    for (flags, travel) in [("0", 248.0), ("4", 0.0)] {
        let map = hall()
            .entity("func_door", &[("angle", "90"), ("spawnflags", flags)], slab([0.0; 3], [16.0, 256.0, 128.0]))
            .entity("func_door", &[("angle", "270")], slab([0.0, -256.0, 0.0], [16.0, 0.0, 128.0]));
        let ticks = run(map, "place -40 -200 28; hold 200");
        assert_eq!([0, 1].map(|door| ticks[199].brushes[door].offset.y), [travel, -248.0]);
    }
}

#[test]
fn a_locked_door_takes_its_own_key() {
    let door = across(hall(), "func_door", 0.0, &[("angle", "-1"), ("spawnflags", "8")]);
    let map = door.entity("item_key2", &[("origin", "-480 0 24")], vec![]);
    let script = "give item_key1; hold 200 forward; expect x == -16.0; hold 100 back; hold 200 forward; expect x > 16";
    let keys = run(map, script)[499].players[0].keys;
    assert!(keys.silver);
    assert!(!keys.gold);
}

#[test]
fn a_blocked_door_reverses_unless_its_wait_is_negative() {
    for (wait, health) in [("3", "expect health == 98"), ("-1", "expect health == 0")] {
        let keys = [("angle", "-2"), ("targetname", "press"), ("wait", wait)];
        let map = hall().entity("func_door", &keys, slab([-512.0, -128.0, 100.0], [-256.0, 128.0, 208.0]));
        let ticks = run(across(map, "trigger_once", -400.0, &[("target", "press")]), &format!("hold 400; {health}"));
        assert_eq!(offset(&ticks).z, if wait == "3" { 0.0 } else { -100.0 });
    }
}

#[test]
fn a_door_pushes_a_body_ahead_of_it() {
    let map = across(hall(), "func_door", -450.0, &[("targetname", "ram"), ("lip", "-200"), ("wait", "-1")]);
    run(
        across(map, "trigger_once", -400.0, &[("target", "ram")]),
        "hold 200; expect x == -202.0; expect health == 100",
    );
}

#[test]
fn linked_toggle_doors_move_once_each_time_they_are_triggered() {
    let keys = [("angle", "-1"), ("targetname", "pair"), ("spawnflags", "33"), ("speed", "1000")];
    let map = across(across(hall(), "func_door", 0.0, &keys), "func_door", 16.0, &keys);
    let ticks = run(across(map, "trigger_multiple", -400.0, &[("target", "pair"), ("wait", "1")]), "hold 150");
    let heights = [0, 30, 90, 149].map(|tick| [0, 1].map(|door| ticks[tick].brushes[door].offset.z));
    assert_eq!(heights, [[120.0; 2], [0.0; 2], [120.0; 2], [0.0; 2]]);
}

#[test]
fn a_secret_door_goes_aside_and_along_when_shot_and_comes_back() {
    let door = hall().entity("func_door_secret", &[("angle", "90")], slab([0.0, -32.0, 0.0], [16.0, 32.0, 96.0]));
    let ticks = run(door, "hold 60; hold 1 fire; hold 800");
    let stops = [60, 130, 300, 620, 860].map(|tick| ticks[tick].brushes[0].offset.truncate().to_array());
    assert_eq!(stops, [[0.0, 0.0], [16.0, 0.0], [16.0, 64.0], [16.0, 0.0], [0.0, 0.0]]);
}

#[test]
fn a_button_fires_at_the_end_of_its_travel_when_touched_used_or_shot() {
    for (health, script) in [("0", "hold 60 forward"), ("0", "hold 1 use; hold 59"), ("5", "hold 1 fire; hold 59")] {
        let keys = [("angle", "180"), ("target", "gate"), ("health", health)];
        let map = gate().entity("func_button", &keys, slab([-512.0, -16.0, 24.0], [-496.0, 16.0, 56.0]));
        let ticks = run(map, &format!("place -440 0 28; look 180 0; hold 30; {script}; hold 60 back"));
        let pressed = ticks.iter().position(|tick| tick.brushes[1].pressed).expect(script);
        assert_eq!(ticks[pressed].brushes[1].offset.x, -12.0);
        assert_eq!(ticks[pressed].brushes[0].offset.z, 0.0);
        assert!(pressed > 30);
        assert_eq!(offset(&ticks).z, 120.0);
    }
}

#[test]
fn a_named_lift_waits_at_the_top_until_used() {
    let lift = hall().entity("func_plat", &[("targetname", "lift")], slab([0.0, -64.0, 0.0], [128.0, 64.0, 128.0]));
    let ticks = run(across(lift, "trigger_once", -500.0, &[("target", "lift")]), "hold 300; hold 90 back");
    assert_eq!(offset(&ticks[..300]).z, 0.0);
    assert_eq!(offset(&ticks).z, -120.0);
}

#[test]
fn a_train_carries_a_rider_and_an_item_round_its_corners() {
    let corner = |map: Map, name, next, origin, wait| {
        map.entity("path_corner", &[("targetname", name), ("target", next), ("origin", origin), ("wait", wait)], vec![])
    };
    let map = hall().entity("func_train", &[("target", "a")], slab([0.0; 3], [128.0, 128.0, 16.0]));
    let map = corner(corner(map, "a", "b", "0 0 100", "0"), "b", "c", "200 0 100", "1");
    let map = corner(map, "c", "a", "200 0 200", "1").entity("item_armor1", &[("origin", "110 110 130")], vec![]);
    let ticks = run(map, "place 32 32 144; hold 150; expect x == 232.0; hold 120; expect z == 244.0; hold 400");
    assert_eq!(ticks[269].things[0].position.round(), DVec3::new(310.0, 110.0, 228.0));
    assert!(ticks.iter().all(|tick| tick.players[0].on_ground));
    assert!(ticks[300..].iter().any(|tick| tick.brushes[0].offset == DVec3::new(0.0, 0.0, 100.0)));
}

#[test]
fn a_teleporter_launches_a_player_along_its_destinations_angle() {
    let keys = [("targetname", "far"), ("origin", "300 0 0"), ("angle", "90")];
    let map = across(hall(), "trigger_teleport", -400.0, &[("target", "far")]);
    let script = "hold 1; expect x == 300.0; expect z == 31.0; expect speed == 300.0; hold 30 forward; expect y > 140";
    run(map.entity("info_teleport_destination", &keys, vec![]), script);
}

#[test]
fn a_named_teleporter_works_only_when_used() {
    let map = across(hall(), "trigger_teleport", -400.0, &[("target", "far"), ("targetname", "now")]);
    let map = map.entity("info_teleport_destination", &[("targetname", "far"), ("origin", "300 0 0")], vec![]);
    let map = across(map, "trigger_once", -400.0, &[("target", "now"), ("delay", "1")]);
    run(map, "hold 60; expect x == -400; hold 3; expect x > 290");
}

#[test]
fn a_teleporter_takes_a_machine_that_has_no_room_or_stands_in_lava() {
    let closet = |height| hall().room([1000.0, 0.0, 0.0], [1128.0, 128.0, height]);
    for map in [closet(40.0), closet(128.0).brush(Brush::block([1000.0, 0.0, 0.0], [1128.0, 128.0, 8.0], "*lava"))] {
        let keys = [("target", "far"), ("targetname", "now")];
        let map = across(map, "trigger_once", -400.0, &[("target", "now")])
            .entity("monster_gunner", &[("origin", "1064 64 24")], vec![])
            .entity("trigger_teleport", &keys, slab([1000.0, 0.0, 0.0], [1128.0, 128.0, 32.0]))
            .entity("info_teleport_destination", &[("targetname", "far"), ("origin", "300 0 0")], vec![]);
        run(map, "expect machines.0.position.x == 1064; hold 2; expect machines.0.position.x == 300");
    }
}

#[test]
fn targets_fire_through_counters_and_delayed_relays() {
    let map = across(gate(), "trigger_multiple", -400.0, &[("target", "count"), ("wait", "1")])
        .entity("trigger_counter", &[("targetname", "count"), ("target", "relay"), ("count", "3")], vec![])
        .entity("trigger_relay", &[("targetname", "relay"), ("target", "gate"), ("delay", "0.5")], vec![]);
    assert_eq!(run(map, "hold 200").iter().position(|tick| tick.brushes[0].offset.z > 0.0), Some(152));
}

#[test]
fn relays_that_target_each_other_do_not_hang() {
    let relay = |map: Map| map.entity("trigger_relay", &[("targetname", "gate"), ("target", "gate")], vec![]);
    let ticks = run(across(relay(relay(gate())), "trigger_once", -400.0, &[("target", "gate")]), "hold 60");
    assert_eq!(offset(&ticks).z, 120.0);
}

#[test]
fn a_trigger_with_an_angle_needs_the_player_to_face_it() {
    let map = across(gate(), "trigger_once", -400.0, &[("target", "gate"), ("angle", "180")]);
    let ticks = run(map, "hold 30; look 120 0; hold 30");
    assert_eq!(offset(&ticks[..30]).z, 0.0);
    assert_eq!(offset(&ticks).z, 120.0);
}

#[test]
fn a_killtarget_removes_a_wall_and_a_target_switches_a_light() {
    let map = across(hall(), "func_wall", 0.0, &[("targetname", "wall")]).entity(
        "light",
        &[("targetname", "lamp"), ("origin", "0 0 300"), ("spawnflags", "1")],
        vec![],
    );
    let map = across(map, "trigger_once", -500.0, &[("killtarget", "wall"), ("target", "lamp")]);
    let ticks = run(map, "hold 120 forward; expect x == -16.0; hold 120 back; hold 120 forward; expect x > 100");
    assert_eq!([0, 359].map(|tick| ticks[tick].dark.has(FIRST_SWITCHED_STYLE)), [true, false]);
}

#[test]
fn triggers_push_hurt_count_secrets_and_end_the_level() {
    let once = |class, keys, script| run(across(hall(), class, -400.0, keys), script);
    once("trigger_push", &[("angle", "-1"), ("speed", "40"), ("spawnflags", "1")], "hold 31; expect z == 128");
    once("trigger_hurt", &[], "hold 150; expect health == 85");
    once("trigger_secret", &[], "expect secrets == 0; hold 60; expect secrets == 1");
    once("trigger_changelevel", &[("map", "next")], "expect finished == 0; hold 1; expect finished == 1");
}

#[test]
fn skill_flags_and_entities_off_inhibit_spawning() {
    let level = across(hall(), "func_wall", 0.0, &[("spawnflags", "256")]).compile();
    for (setting, comparison) in [("skill 1", "<"), ("skill 0", ">"), ("entities off", ">")] {
        play(&level, &format!("{setting}; hold 120 forward; expect x {comparison} 0"));
    }
}
