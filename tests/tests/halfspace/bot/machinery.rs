//! The bot and `check` among hinged doors, turntables, elevators, moving water, zones of gravity and logic with state.

use halfspace_bot::check_reachability;
use halfspace_sim::Settings;
use halfspace_sim::protocol::Event;
use halfspace_tests::maps::{Brush, Map};

use super::{Keys, button, door, exit, finish, gated, hall, point, scenario, solid};

/// Why `check` finds no way to each key and exit.
fn unreachable(map: &Map) -> Vec<String> {
    let found = check_reachability(&scenario(map, Settings::default()), &|line| format!("line {line}"));
    found.unreachable.into_iter().map(|it| it.reason).collect()
}

#[track_caller]
fn passes(map: &Map) {
    assert_eq!(unreachable(map), [""; 0]);
    finish(map);
}

/// Two banks 200 high with a pit 640 wide between, from which there is no way up. The start is on the west one.
fn chasm() -> Map {
    let room = Map::new().room([-768.0, -384.0, 0.0], [768.0, 384.0, 512.0]);
    let banks =
        room.block([-768.0, -384.0, 0.0], [-320.0, 384.0, 200.0]).block([320.0, -384.0, 0.0], [768.0, 384.0, 200.0]);
    point(banks, "info_player_start", "-700 0 224", &[])
}

fn far_exit(map: Map, height: f64) -> Map {
    solid(map, "trigger_changelevel", [736.0, -32.0, height], [768.0, 32.0, height + 64.0], &[("map", "next")])
}

fn arm(map: Map, keys: Keys) -> Map {
    solid(map, "func_rotating", [-48.0, -314.0, 184.0], [48.0, 314.0, 200.0], keys)
}

/// The hall with its exit on a ledge of `height` at the east end.
fn ledge(height: f64) -> Map {
    exit(hall().block([320.0, -128.0, 0.0], [512.0, 128.0, height]), height)
}

#[test]
fn it_finishes_a_level_that_needs_a_hinged_door_a_turntable_a_ladder_and_a_breakable() {
    let hinged = |map: Map, keys: Keys| {
        let keys = [&[("origin", "-556 -64 200"), ("rotate", "0 -90 0")], keys].concat();
        solid(map, "func_door_rotating", [-560.0, -64.0, 200.0], [-552.0, 64.0, 328.0], &keys)
    };
    let level = |door_keys: Keys, table_keys: Keys, ladder, wall| {
        let mut map = chasm()
            .block([-560.0, -384.0, 200.0], [-552.0, -64.0, 512.0])
            .block([-560.0, 64.0, 200.0], [-552.0, 384.0, 512.0]);
        map = arm(hinged(map.block([-560.0, -64.0, 328.0], [-552.0, 64.0, 512.0]), door_keys), table_keys);
        map = solid(
            map.block([512.0, -384.0, 200.0], [768.0, 384.0, 380.0]),
            ladder,
            [510.0, -16.0, 200.0],
            [512.0, 16.0, 380.0],
            &[],
        );
        far_exit(solid(map, wall, [640.0, -384.0, 380.0], [648.0, 384.0, 512.0], &[]), 380.0)
    };
    let turns: Keys = &[("rotate", "0 25 0")];
    passes(&level(&[], turns, "trigger_ladder", "func_breakable"));
    for without_one in [
        level(&[("targetname", "never")], turns, "trigger_ladder", "func_breakable"),
        level(&[], &[("spawnflags", "128")], "trigger_ladder", "func_breakable"),
        level(&[], turns, "trigger_once", "func_breakable"),
        level(&[], turns, "trigger_ladder", "func_wall"),
    ] {
        assert_eq!(unreachable(&without_one).len(), 1);
    }
}

#[test]
fn it_crosses_arms_and_discs_of_several_speeds_without_a_fall() {
    let rim: Vec<[f64; 3]> = (0..24)
        .map(|corner| {
            let (sin, cos) = (f64::from(corner / 2) * 30.0).to_radians().sin_cos();
            [318.0 * cos, 318.0 * sin, if corner % 2 == 0 { 184.0 } else { 200.0 }]
        })
        .collect();
    for rate in ["0 12 0", "0 -30 0", "0 45 0"] {
        let disc = chasm().entity(
            "func_rotating",
            &[("rotate", rate), ("origin", "0 0 0")],
            vec![Brush::hull(&rim, "concrete")],
        );
        passes(&far_exit(disc, 200.0));
        passes(&far_exit(arm(chasm(), &[("rotate", rate)]), 200.0));
    }
}

#[test]
fn it_lowers_a_drawbridge_and_starts_a_turntable() {
    let switch = |map: Map| {
        solid(
            map,
            "func_button",
            [-600.0, 376.0, 232.0],
            [-568.0, 384.0, 264.0],
            &[("angle", "90"), ("target", "way"), ("wait", "-1")],
        )
    };
    let keys =
        [("origin", "320 0 200"), ("rotate", "25 0 0"), ("spawnflags", "1"), ("wait", "-1"), ("targetname", "way")];
    let bridge = solid(chasm(), "func_door_rotating", [-320.0, -64.0, 192.0], [320.0, 64.0, 200.0], &keys);
    let table = arm(chasm(), &[("rotate", "0 20 0"), ("spawnflags", "128"), ("targetname", "way")]);
    for map in [bridge, table].map(|map| far_exit(map, 200.0)) {
        assert_eq!(unreachable(&map).len(), 1);
        passes(&switch(map));
    }
}

#[test]
fn it_calls_an_elevator_and_rides_it_two_floors() {
    let keys = [("spawnflags", "12"), ("cnt", "3"), ("height", "128"), ("targetname", "car")];
    let map = solid(ledge(264.0), "func_new_plat", [192.0, -64.0, 256.0], [320.0, 64.0, 264.0], &keys);
    assert_eq!(unreachable(&map).len(), 1);
    let map = solid(
        map,
        "func_elvtr_button",
        [0.0, 120.0, 32.0],
        [32.0, 128.0, 64.0],
        &[("angle", "90"), ("target", "car"), ("spawnflags", "1")],
    );
    let in_car = [("angle", "90"), ("target", "car"), ("parent", "car")];
    passes(&solid(map, "func_elvtr_button", [240.0, 56.0, 288.0], [272.0, 64.0, 320.0], &in_car));
}

#[test]
fn it_floods_the_hall_to_swim_up_to_the_exit() {
    let water = vec![Brush::block([-512.0, -128.0, -200.0], [320.0, 128.0, -4.0], "*water")];
    let map = ledge(200.0).entity("func_water", &[("targetname", "flood"), ("speed", "80")], water);
    assert_eq!(unreachable(&map).len(), 1);
    passes(&button(map, 0.0, 32.0, &[("target", "flood"), ("wait", "-1")]));
}

#[test]
fn it_jumps_higher_in_a_zone_of_low_gravity() {
    assert_eq!(unreachable(&ledge(120.0)).len(), 1);
    passes(&solid(ledge(120.0), "trigger_gravity", [100.0, -128.0, 0.0], [512.0, 128.0, 384.0], &[]));
}

#[test]
fn it_runs_against_a_belt_and_over_platforms_that_bob_and_fall() {
    let map = solid(chasm(), "func_conveyor", [-320.0, -64.0, 184.0], [-64.0, 64.0, 200.0], &[("angle", "180")]);
    let map = solid(map, "func_bob", [-64.0, -64.0, 184.0], [128.0, 64.0, 200.0], &[]);
    passes(&far_exit(solid(map, "func_fall", [128.0, -64.0, 184.0], [320.0, 64.0, 200.0], &[("wait", "2")]), 200.0));
}

#[test]
fn it_fetches_a_named_key_for_a_door_and_for_a_lock() {
    let locked = door(exit(hall(), 0.0), 256.0, &[("keyname", "pump key")]);
    let lock = solid(
        gated(),
        "trigger_usekey",
        [0.0, 96.0, 0.0],
        [32.0, 128.0, 64.0],
        &[("keyname", "pump key"), ("target", "gate")],
    );
    for map in [locked, lock] {
        assert!(
            unreachable(&map)[0].contains("it takes a pump key, and there is none to be had"),
            "{:?}",
            unreachable(&map)
        );
        assert_eq!(unreachable(&map.clone().world_key("hub", "works")), [""; 0]);
        passes(&point(map, "item_key_custom", "-480 100 16", &[("keyname", "pump key")]));
    }
}

#[test]
fn it_enables_a_button_and_sets_a_flag_before_it_needs_them() {
    let near = |map, target| button(map, -300.0, 32.0, &[("target", target), ("targetname", "near")]);
    let disabled = point(
        near(gated(), "gate"),
        "target_setstate",
        "0 0 64",
        &[("targetname", "far"), ("target", "near"), ("spawnflags", "1")],
    );
    let filtered = point(
        near(gated(), "ask"),
        "trigger_filter",
        "0 0 64",
        &[("targetname", "ask"), ("flag", "on"), ("target", "gate")],
    );
    let filtered =
        point(filtered, "target_setflag", "0 0 64", &[("targetname", "far"), ("flag", "on"), ("style", "1")]);
    for map in [disabled, filtered] {
        assert!(unreachable(&map)[0].contains("disabled"), "{:?}", unreachable(&map));
        passes(&button(map, 150.0, 32.0, &[("target", "far"), ("wait", "-1")]));
    }
}

#[test]
fn it_skips_a_cutscene() {
    let map = point(exit(hall(), 0.0), "info_movie_camera", "0 0 200", &[("targetname", "eye"), ("wait", "100")]);
    let game = finish(&solid(map, "trigger_camera", [0.0, -128.0, 0.0], [32.0, 128.0, 384.0], &[("target", "eye")]));
    assert!(game.events.iter().any(|event| matches!(event, Event::Turned { .. })));
}
