//! Each kind of obstacle between a start and an exit.

use halfspace_tests::maps::{Brush, Map};

use super::{button, door, exit, finish, gated, hall, point, solid};

/// The hall with its exit on a ledge that is too high to jump onto.
fn ledge() -> Map {
    exit(hall().block([256.0, -128.0, 0.0], [512.0, 128.0, 192.0]), 192.0)
}

/// The hall with lava between two banks that end at `west` and `east`.
fn moat(west: f64, east: f64) -> Map {
    let map = Map::new().room([-512.0, -128.0, -128.0], [512.0, 128.0, 384.0]);
    let map =
        map.block([-512.0, -128.0, -128.0], [west, 128.0, 0.0]).block([east, -128.0, -128.0], [512.0, 128.0, 0.0]);
    let map = map.brush(Brush::block([west, -128.0, -128.0], [east, 128.0, -96.0], "*lava"));
    exit(point(map, "info_player_start", "-400 0 24", &[]), 0.0)
}

#[test]
fn it_presses_a_button_that_is_low_or_one_that_is_over_its_head() {
    for height in [16.0, 88.0] {
        finish(&button(gated(), -480.0, height, &[("target", "gate")]));
    }
}

#[test]
fn it_shoots_a_button_that_is_out_of_reach() {
    finish(&button(gated(), 0.0, 300.0, &[("target", "gate"), ("health", "100")]));
}

#[test]
fn it_shoots_a_trigger() {
    finish(&solid(
        gated(),
        "trigger_once",
        [0.0, 96.0, 200.0],
        [32.0, 128.0, 232.0],
        &[("target", "gate"), ("health", "1")],
    ));
}

#[test]
fn it_feeds_a_counter_through_a_slow_relay() {
    let map = point(gated(), "trigger_counter", "0 0 64", &[("targetname", "sum"), ("count", "3"), ("target", "gate")]);
    let map = point(map, "trigger_relay", "0 0 64", &[("targetname", "slow"), ("target", "sum"), ("delay", "4")]);
    let map = button(map, -480.0, 32.0, &[("target", "sum"), ("wait", "-1")]);
    let map = button(map, 100.0, 32.0, &[("target", "slow"), ("wait", "-1")]);
    finish(&solid(map, "trigger_once", [-100.0, -128.0, 0.0], [-68.0, -96.0, 64.0], &[("target", "sum")]));
}

#[test]
fn it_faces_the_way_that_a_trigger_wants() {
    let keys = [("target", "gate"), ("angle", "180")];
    finish(&solid(gated(), "trigger_once", [0.0, -128.0, 0.0], [32.0, -96.0, 64.0], &keys));
}

#[test]
fn it_runs_for_a_door_that_shuts_again_and_leaves_that_for_last() {
    let map = door(exit(hall(), 0.0), 128.0, &[("targetname", "quick"), ("wait", "1.5")]);
    let map = button(door(map, 300.0, &[("spawnflags", "8")]), -200.0, 32.0, &[("target", "quick")]);
    let game = finish(&point(map, "item_key2", "-480 -96 24", &[]));
    assert!(game.last.tick.seconds() < 8.0, "{}", game.last.tick.seconds());
}

#[test]
fn it_destroys_the_machine_that_holds_a_door_shut() {
    let map = gated().block([-420.0, -128.0, 0.0], [-400.0, 64.0, 384.0]);
    finish(&point(map, "monster_gunner", "-470 -90 24", &[("target", "gate")]));
}

#[test]
fn it_triggers_an_ambush_whose_end_opens_a_door() {
    let map = gated().room([1000.0, 0.0, 0.0], [1128.0, 128.0, 128.0]);
    let map = point(map, "monster_gunner", "1064 64 24", &[("target", "gate")]);
    let map = solid(
        map,
        "trigger_teleport",
        [1032.0, 32.0, 0.0],
        [1096.0, 96.0, 64.0],
        &[("targetname", "call"), ("target", "here")],
    );
    let map = point(map, "info_teleport_destination", "128 0 0", &[("targetname", "here")]);
    finish(&button(map, -480.0, 32.0, &[("target", "call"), ("wait", "-1")]));
}

#[test]
fn it_presses_the_button_that_killtargets_a_wall() {
    let map =
        solid(exit(hall(), 0.0), "func_wall", [0.0, -128.0, 0.0], [16.0, 128.0, 384.0], &[("targetname", "wall")]);
    finish(&button(map, -480.0, 32.0, &[("killtarget", "wall")]));
}

#[test]
fn it_shoots_a_secret_door_open() {
    let map =
        exit(hall(), 0.0).block([0.0, -128.0, 0.0], [16.0, -32.0, 384.0]).block([0.0, 32.0, 0.0], [16.0, 128.0, 384.0]);
    finish(&solid(map, "func_door_secret", [0.0, -32.0, 0.0], [16.0, 32.0, 384.0], &[("angle", "90")]));
}

#[test]
fn it_crawls_through_a_vent() {
    finish(&exit(hall(), 0.0).block([0.0, -128.0, 40.0], [200.0, 128.0, 384.0]));
}

#[test]
fn it_calls_a_lift_down_and_rides_it_up() {
    let map = solid(
        ledge(),
        "func_plat",
        [160.0, -48.0, 176.0],
        [256.0, 48.0, 192.0],
        &[("height", "184"), ("targetname", "lift")],
    );
    finish(&button(map, -480.0, 32.0, &[("target", "lift")]));
}

#[test]
fn it_boards_a_platform_before_it_presses_the_button_that_raises_it() {
    let keys = [("angle", "-1"), ("lip", "-176"), ("targetname", "up"), ("speed", "300")];
    let map = solid(ledge(), "func_door", [160.0, 16.0, 0.0], [256.0, 112.0, 8.0], &keys);
    finish(&button(map, 170.0, 32.0, &[("target", "up")]));
}

#[test]
fn it_waits_for_a_train_and_rides_it_over_lava() {
    let map = solid(
        moat(-300.0, 300.0),
        "func_train",
        [0.0, -48.0, -16.0],
        [96.0, 48.0, 0.0],
        &[("target", "east"), ("speed", "200")],
    );
    let map = point(map, "path_corner", "204 -48 -16", &[("targetname", "east"), ("target", "west"), ("wait", "1")]);
    let map = point(map, "path_corner", "-300 -48 -16", &[("targetname", "west"), ("target", "east"), ("wait", "1")]);
    assert_eq!(finish(&map).last.players[0].health, 100);
}

#[test]
fn it_extends_a_bridge_and_waits_for_it() {
    let keys = [("angle", "0"), ("spawnflags", "1"), ("wait", "-1"), ("targetname", "bridge"), ("speed", "150")];
    let map = solid(moat(-200.0, 200.0), "func_door", [-200.0, -48.0, -24.0], [200.0, 48.0, -8.0], &keys);
    assert_eq!(finish(&button(map, -300.0, 32.0, &[("target", "bridge")])).last.players[0].health, 100);
}

#[test]
fn it_takes_a_run_up_for_a_long_jump() {
    assert_eq!(finish(&moat(-100.0, 100.0)).last.players[0].health, 100);
}

#[test]
fn it_lets_a_push_throw_it_onto_a_ledge() {
    finish(&solid(
        ledge(),
        "trigger_push",
        [160.0, -32.0, 0.0],
        [224.0, 32.0, 16.0],
        &[("angle", "-1"), ("speed", "65")],
    ));
}

#[test]
fn it_takes_a_teleporter() {
    let map = solid(ledge(), "trigger_teleport", [-512.0, -32.0, 0.0], [-480.0, 32.0, 64.0], &[("target", "top")]);
    finish(&point(map, "info_teleport_destination", "300 0 192", &[("targetname", "top"), ("angle", "90")]));
}

#[test]
fn it_dives_under_a_wall_and_climbs_out() {
    let map = Map::new()
        .room([-512.0, -128.0, -400.0], [512.0, 128.0, 128.0])
        .block([-16.0, -128.0, -300.0], [16.0, 128.0, 128.0]);
    let map =
        map.block([-512.0, -128.0, -400.0], [-200.0, 128.0, 0.0]).block([200.0, -128.0, -400.0], [512.0, 128.0, 0.0]);
    let map = map.brush(Brush::block([-200.0, -128.0, -400.0], [200.0, 128.0, -16.0], "*water"));
    assert_eq!(finish(&exit(point(map, "info_player_start", "-400 0 24", &[]), 0.0)).last.players[0].health, 100);
}

#[test]
fn it_drops_through_an_exit_in_a_shaft() {
    let map = Map::new()
        .room([-512.0, -128.0, -600.0], [512.0, 128.0, 128.0])
        .block([-512.0, -128.0, -600.0], [400.0, 128.0, 0.0]);
    let map = solid(map, "trigger_changelevel", [400.0, -128.0, -300.0], [512.0, 128.0, -280.0], &[]);
    finish(&point(map, "info_player_start", "0 0 24", &[]));
}

#[test]
fn it_leaves_a_weapon_in_a_pit_with_no_way_out() {
    let map = Map::new()
        .room([-512.0, -128.0, 0.0], [512.0, 128.0, 384.0])
        .block([-512.0, -128.0, 0.0], [512.0, 32.0, 128.0]);
    let map =
        point(point(exit(map, 128.0), "info_player_start", "-300 -64 152", &[]), "weapon_launcher", "-200 80 0", &[]);
    finish(&map);
}

/// Adds a wall of `class` that fills the hall at x = 128.
fn barred(class: &str, keys: &[(&str, &str)]) -> Map {
    solid(exit(hall(), 0.0), class, [128.0, -128.0, 0.0], [144.0, 128.0, 384.0], keys)
}

#[test]
fn it_climbs_a_ladder_from_ahead_and_from_the_side() {
    for (y, keys) in [(-16.0, &[("angle", "360")][..]), (96.0, &[])] {
        let map = solid(ledge(), "trigger_ladder", [252.0, y, 0.0], [256.0, y + 32.0, 192.0], keys);
        finish(&map);
        finish(&point(map, "item_armor2", "236 -100 24", &[]));
    }
}

#[test]
fn it_shoots_its_way_through_a_breakable_and_breaks_another_for_what_it_fires() {
    let map = solid(gated(), "func_breakable", [128.0, -128.0, 0.0], [144.0, 128.0, 384.0], &[("health", "100")]);
    finish(&solid(map, "func_breakable", [0.0, 96.0, 200.0], [32.0, 128.0, 232.0], &[("target", "gate")]));
}

#[test]
fn it_presses_the_button_that_breaks_or_toggles_a_wall() {
    for class in ["func_breakable", "func_togglewall"] {
        finish(&button(barred(class, &[("targetname", "wall")]), -480.0, 32.0, &[("target2", "wall")]));
    }
}

#[test]
fn it_switches_a_bridge_on() {
    let keys = [("targetname", "bridge"), ("spawnflags", "1")];
    let map = solid(moat(-256.0, 256.0), "func_togglevisiblewall", [-256.0, -64.0, -16.0], [256.0, 64.0, 0.0], &keys);
    finish(&button(map, -480.0, 32.0, &[("target", "bridge")]));
}

#[test]
fn it_starts_a_timer_that_opens_the_way() {
    let map = point(gated(), "func_counter", "0 0 64", &[("targetname", "clock"), ("target", "sum"), ("count", "4")]);
    let map = point(map, "trigger_counter", "0 0 64", &[("targetname", "sum"), ("count", "4"), ("target", "gate")]);
    finish(&button(map, -480.0, 32.0, &[("target", "clock"), ("wait", "-1")]));
}
