//! Puzzles of timing and indirect causes. The bot must finish each, and the reachability check must agree.

use halfspace_bot::check_reachability;
use halfspace_sim::Settings;
use halfspace_sim::protocol::{DamageCause, Event};
use halfspace_tests::maps::Map;

use super::{Game, Keys, button, door, exit, gated, hall, play, point, scenario, solid};

#[track_caller]
fn solve(map: &Map) -> Game {
    let scenario = scenario(map, Settings::default());
    assert_eq!(check_reachability(&scenario, &|_| String::new()).unreachable, []);
    let game = play(&scenario, 1, 60);
    assert!(game.last.finished, "the bot {}", game.failure_reason);
    game
}

fn seconds(game: &Game) -> f64 {
    game.last.tick.seconds()
}

/// The hall with its exit behind a silver door, and the key on a shelf of `class` that is too high to reach.
fn key_on(class: &str, keys: Keys) -> Map {
    let map = door(exit(hall(), 0.0), 256.0, &[("spawnflags", "16")]);
    let map = solid(map, class, [0.0, 64.0, 184.0], [64.0, 128.0, 200.0], &[&[("targetname", "shelf")], keys].concat());
    point(map, "item_key1", "32 96 210", &[])
}

/// A long hall whose exit is behind a door that "quick" opens for a second.
pub(super) fn timed_hall() -> Map {
    let map = Map::new().room([-2048.0, -128.0, 0.0], [512.0, 128.0, 384.0]);
    let map = point(exit(map, 0.0), "info_player_start", "-1900 0 24", &[]);
    door(map, 256.0, &[("targetname", "quick"), ("wait", "1")])
}

/// The gated hall, and a sealed closet with a machine whose death opens the gate. It stands at `height`.
fn closet(height: u32) -> Map {
    let map = gated().room([1000.0, 0.0, 0.0], [1128.0, 128.0, 384.0]);
    point(map, "monster_gunner", &format!("1064 64 {}", height + 24), &[("target", "gate")])
}

#[test]
fn a_key_that_hangs_high_falls_to_the_floor() {
    solve(&point(door(exit(hall(), 0.0), 256.0, &[("spawnflags", "16")]), "item_key1", "0 96 340", &[]));
}

#[test]
fn a_key_falls_when_its_shelf_is_removed() {
    solve(&button(key_on("func_wall", &[]), -480.0, 32.0, &[("killtarget", "shelf"), ("delay", "1")]));
}

#[test]
fn a_key_rides_down_on_a_door() {
    let map = key_on("func_door", &[("angle", "-2"), ("lip", "-168"), ("wait", "-1"), ("speed", "50")]);
    solve(&button(map, -100.0, 32.0, &[("target", "shelf")]));
}

#[test]
fn a_key_falls_when_its_shelf_slides_into_the_wall() {
    let map = key_on("func_door", &[("angle", "90"), ("lip", "-8"), ("wait", "-1")]);
    solve(&button(map, -480.0, 32.0, &[("target", "shelf")]));
}

#[test]
fn a_key_is_taken_from_a_passing_train() {
    let map = key_on("func_train", &[("target", "high"), ("speed", "200")]);
    let map = point(map, "path_corner", "0 64 184", &[("targetname", "high"), ("target", "low"), ("wait", "2")]);
    let map = point(map, "path_corner", "0 64 16", &[("targetname", "low"), ("target", "high")]);
    solve(&button(map, -480.0, 32.0, &[("target", "shelf"), ("wait", "-1")]));
}

#[test]
fn a_key_is_taken_through_bars() {
    let map = door(exit(hall(), 0.0), 256.0, &[("spawnflags", "16")]);
    let bars = (-32..16).map(|bar| f64::from(bar) * 16.0);
    let map = bars.fold(map, |map, x| map.block([x, 88.0, 0.0], [x + 2.0, 90.0, 384.0]));
    solve(&point(map, "item_key1", "-7 114 8", &[]));
}

#[test]
fn a_timed_door_is_opened_by_the_button_that_leaves_enough_time() {
    let map = button(timed_hall(), -1900.0, 32.0, &[("target", "relay")]);
    let map = button(map, 0.0, 32.0, &[("target", "relay")]);
    let game = solve(&point(map, "trigger_relay", "0 0 64", &[("targetname", "relay"), ("target", "quick")]));
    assert!(seconds(&game) < 10.0, "{}", seconds(&game));
}

#[test]
fn a_delay_gives_time_for_the_run_to_a_timed_door() {
    solve(&button(timed_hall(), -1900.0, 32.0, &[("target", "quick"), ("delay", "6")]));
}

#[test]
fn a_timed_door_is_shot_open_from_near_enough() {
    let keys = [("target", "quick"), ("health", "1")];
    let game = solve(&button(timed_hall(), -400.0, 300.0, &keys));
    assert!(seconds(&game) < 12.0, "{}", seconds(&game));
}

#[test]
fn shooting_any_of_a_pair_of_doors_opens_both() {
    let half = |map, y: f64, angle| {
        let keys = [("health", "1"), ("angle", angle), ("wait", "0.5"), ("speed", "200")];
        solid(map, "func_door", [256.0, y, 0.0], [272.0, y + 128.0, 384.0], &keys)
    };
    let map = half(half(exit(hall(), 0.0), -128.0, "270"), 0.0, "90");
    let game = solve(&point(map, "info_player_start", "0 64 24", &[]));
    assert!(seconds(&game) < 4.5, "{}", seconds(&game));
}

#[test]
fn a_wall_is_shot_until_the_trigger_round_it_removes_it() {
    let map =
        solid(exit(hall(), 0.0), "func_wall", [0.0, -128.0, 0.0], [16.0, 128.0, 384.0], &[("targetname", "wall")]);
    let keys = [("killtarget", "wall"), ("health", "150")];
    let game = solve(&solid(map, "trigger_once", [-2.0, -128.0, 0.0], [18.0, 128.0, 384.0], &keys));
    assert!(seconds(&game) < 12.0, "{}", seconds(&game));
}

#[test]
fn a_button_is_shot_from_afar_through_a_slit() {
    let map = Map::new().room([-2048.0, -128.0, 0.0], [512.0, 128.0, 384.0]);
    let map = map.block([-500.0, -128.0, 0.0], [-484.0, 128.0, 32.0]);
    let map = map.block([-500.0, -128.0, 56.0], [-484.0, 128.0, 384.0]);
    let map = door(exit(map, 0.0), 256.0, &[("targetname", "gate"), ("wait", "-1")]);
    let keys = [("target", "gate"), ("health", "1"), ("angle", "180")];
    let map = solid(map, "func_button", [-2048.0, -64.0, 0.0], [-2032.0, 64.0, 96.0], &keys);
    solve(&point(map, "info_player_start", "-300 0 24", &[]));
}

#[test]
fn two_buttons_feed_a_counter_through_one_relay() {
    let map = point(gated(), "trigger_counter", "0 0 64", &[("targetname", "sum"), ("target", "gate")]);
    let map = point(map, "trigger_relay", "0 0 64", &[("targetname", "relay"), ("target", "sum")]);
    let keys = [("target", "relay"), ("wait", "-1")];
    solve(&button(button(map, -480.0, 32.0, &keys), 100.0, 32.0, &keys));
}

#[test]
fn a_loop_of_relays_fills_a_counter() {
    let map =
        point(gated(), "trigger_counter", "0 0 64", &[("targetname", "tick"), ("count", "50"), ("target", "gate")]);
    let map = point(map, "trigger_relay", "0 0 64", &[("targetname", "tick"), ("target", "tick"), ("delay", "0.05")]);
    solve(&button(map, -480.0, 32.0, &[("target", "tick"), ("wait", "-1")]));
}

#[test]
fn a_crusher_destroys_a_machine_that_cannot_be_shot() {
    let keys = [("targetname", "press"), ("angle", "-2"), ("lip", "-32"), ("wait", "-1"), ("dmg", "1000")];
    let map = solid(closet(0), "func_door", [1000.0, 0.0, 96.0], [1128.0, 128.0, 160.0], &keys);
    solve(&button(map, -480.0, 32.0, &[("target", "press")]));
}

#[test]
fn a_machine_falls_into_a_hurt_trigger_or_a_teleporter_when_its_floor_is_removed() {
    for (class, keys) in [("trigger_hurt", [("dmg", "1000")]), ("trigger_teleport", [("target", "here")])] {
        let map =
            solid(closet(200), "func_wall", [1000.0, 0.0, 184.0], [1128.0, 128.0, 200.0], &[("targetname", "floor")]);
        let map = solid(map, class, [1000.0, 0.0, 0.0], [1128.0, 128.0, 32.0], &keys);
        let map = point(map, "info_teleport_destination", "128 0 0", &[("targetname", "here")]);
        solve(&button(map, -480.0, 32.0, &[("killtarget", "floor")]));
    }
}

#[test]
fn lightning_destroys_a_boss_that_cannot_be_shot() {
    let map = gated().room([1000.0, 0.0, 0.0], [1512.0, 512.0, 384.0]);
    let map = point(map, "monster_boss", "1256 256 24", &[("targetname", "boss"), ("target", "gate")]);
    let map = solid(map, "trigger_once", [-320.0, -32.0, 0.0], [-280.0, 32.0, 64.0], &[("target", "boss")]);
    let keys = [("targetname", "electrode"), ("target", "lightning"), ("angle", "-2"), ("wait", "20")];
    let map = solid(map, "func_door", [1000.0, 0.0, 320.0], [1032.0, 32.0, 384.0], &keys);
    let map = point(map, "event_lightning", "0 0 64", &[("targetname", "strike")]);
    let map = button(button(map, -480.0, 32.0, &[("target", "electrode")]), 0.0, 32.0, &[("target", "strike")]);
    let is_strike = |event: &&Event| matches!(event, Event::Hurt { cause: DamageCause::Hazard, .. });
    assert_eq!(solve(&map).events.iter().filter(is_strike).count(), 3);
}

#[test]
fn a_way_through_an_oncoming_crusher_is_not_taken() {
    let map =
        Map::new().room([-512.0, -128.0, 0.0], [512.0, 512.0, 128.0]).block([-512.0, 0.0, 0.0], [384.0, 16.0, 128.0]);
    let map = map.block([-512.0, 16.0, 0.0], [-384.0, 128.0, 128.0]).block([-256.0, 128.0, 0.0], [512.0, 144.0, 128.0]);
    let keys = [("target", "west"), ("speed", "20"), ("dmg", "1000")];
    let map = solid(map, "func_train", [-200.0, -128.0, 0.0], [-184.0, 0.0, 128.0], &keys);
    let map = point(map, "path_corner", "-200 -128 0", &[("targetname", "west"), ("target", "east")]);
    let map = point(map, "path_corner", "496 -128 0", &[("targetname", "east")]);
    let map = solid(map, "trigger_changelevel", [-512.0, -128.0, 0.0], [-480.0, 0.0, 64.0], &[]);
    let map = solid(map, "trigger_changelevel", [480.0, 448.0, 0.0], [512.0, 512.0, 64.0], &[]);
    let game = solve(&point(map, "info_player_start", "100 -64 24", &[]));
    assert!(game.last.players[0].position.y > 400.0);
}

#[test]
fn a_dormant_key_or_trigger_is_woken_first() {
    let locked = door(exit(hall(), 0.0), 256.0, &[("spawnflags", "16")]);
    let key = point(locked, "info_notnull", "-200 0 24", &[("targetname", "hack"), ("use", "item_key1")]);
    let keys = [("targetname", "hack"), ("use", "trigger_once"), ("target", "gate")];
    let trigger = solid(gated(), "info_notnull", [-340.0, -128.0, 0.0], [-280.0, -96.0, 64.0], &keys);
    for map in [key, trigger] {
        assert_ne!(check_reachability(&scenario(&map, Settings::default()), &|_| String::new()).unreachable, []);
        let game = solve(&button(map, 100.0, 32.0, &[("target", "hack"), ("wait", "-1")]));
        assert!(seconds(&game) < 10.0, "{}", seconds(&game));
    }
}

#[test]
fn a_timer_opens_a_door() {
    let keys = [("think", "SUB_UseTargets"), ("nextthink", "1"), ("target", "gate")];
    solve(&point(gated(), "info_notnull", "0 0 64", &keys));
}
