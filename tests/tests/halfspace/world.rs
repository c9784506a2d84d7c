//! The World as a whole: several players, loose things, and state that can be saved and hashed.

use glam::DVec3;
use halfspace_sim::protocol::{Cheat, Command, PlayerId, ThingView};
use halfspace_sim::{Rules, Scenario, Settings, SimError, World};
use halfspace_tests::maps::{Brush, Map};
use halfspace_tests::movement_soak::Masher;

use crate::movement::{hall, play};

/// A World with a player at each of `centres`.
fn crowd(map: Map, centres: &[[f64; 3]]) -> (Scenario, World) {
    let scenario = Scenario::new(&map.compile(), Rules::built_in(), Settings::default());
    let mut world = World::new(&scenario);
    for &centre in centres {
        let id = world.join(&scenario, None);
        world.cheat(&scenario, id, &Cheat::Place(centre.into())).unwrap();
    }
    (scenario, world)
}

/// Where everyone is after the first player has held `command` for `ticks`.
fn after(scenario: &Scenario, world: &mut World, command: Command, ticks: u32) -> Vec<DVec3> {
    (0..ticks).for_each(|_| drop(world.tick(scenario, &[command])));
    world.snapshot(scenario).players.iter().map(|player| player.position).collect()
}

#[test]
fn a_body_stops_another_until_it_leaves() {
    let (scenario, mut world) = crowd(hall(), &[[-100.0, 0.0, 28.0], [0.0, 0.0, 28.0]]);
    let forward = Command { forward: Command::FULL, ..Command::default() };
    let places = after(&scenario, &mut world, forward, 60);
    assert!((places[0].x + 32.0).abs() < 1e-6 && places[1].x == 0.0, "{places:?}");
    world.leave(PlayerId(1));
    assert!(after(&scenario, &mut world, forward, 30)[0].x > 50.0);
}

#[test]
fn a_lift_raises_one_player_standing_on_another() {
    let lift = hall().entity("func_plat", &[], vec![Brush::block([0.0, -64.0, 0.0], [128.0, 64.0, 128.0], "lift")]);
    let (scenario, mut world) = crowd(lift, &[[64.0, 0.0, 36.0], [64.0, 0.0, 92.0]]);
    let places = after(&scenario, &mut world, Command::default(), 90);
    assert_eq!([places[0].z.round(), places[1].z.round()], [156.0, 212.0]);
}

#[test]
fn a_teleporter_kills_whoever_is_at_its_end() {
    let map = hall()
        .entity("trigger_teleport", &[("target", "far")], vec![Brush::block([0.0; 3], [64.0; 3], "trigger")])
        .entity("info_teleport_destination", &[("targetname", "far"), ("origin", "300 0 0")], vec![]);
    let (scenario, mut world) = crowd(map, &[[32.0, 32.0, 28.0], [300.0, 0.0, 28.0]]);
    world.tick(&scenario, &[]);
    let seen = world.snapshot(&scenario);
    assert_eq!((seen.players[0].health, seen.players[1].health), (100, 0));
    assert_eq!(seen.players[0].position, DVec3::new(300.0, 0.0, 31.0));
}

#[test]
fn nobody_is_placed_in_a_wall_or_beyond_all_levels() {
    let (scenario, mut world) = crowd(hall(), &[[0.0, 0.0, 28.0]]);
    for centre in [DVec3::new(600.0, 0.0, 28.0), DVec3::MAX] {
        assert_eq!(world.cheat(&scenario, PlayerId(0), &Cheat::Place(centre)), Err(SimError::NoRoom(centre)));
    }
}

#[test]
fn a_world_that_is_saved_and_loaded_plays_on_with_the_same_hashes() {
    let (scenario, mut world) = crowd(hall(), &[[0.0, 0.0, 28.0], [64.0, 0.0, 28.0]]);
    let mut mashers = [1, 2].map(Masher::new);
    for _ in 0..600 {
        let mut loaded: World = postcard::from_bytes(&postcard::to_stdvec(&world).unwrap()).unwrap();
        let (before, commands) = (world.hash(), mashers.each_mut().map(Masher::command));
        assert_eq!(world.tick(&scenario, &commands), loaded.tick(&scenario, &commands));
        assert!(world.hash() == loaded.hash() && world.hash() != before);
    }
}

#[test]
fn a_grenade_bounces_lower_each_time_until_its_fuse_ends() {
    let ticks = play(&hall().compile(), "give weapon_mortar; hold 15; look 0 60; hold 1 fire; hold 160");
    let flight: Vec<_> = ticks.iter().filter_map(|tick| tick.things.first()).collect();
    let is_peak = |pair: &&[&ThingView]| pair[0].velocity.z > 0.0 && pair[1].velocity.z <= 0.0;
    let peaks: Vec<f64> = flight.windows(2).filter(is_peak).map(|pair| pair[1].position.z).collect();
    assert!(peaks.len() >= 2 && peaks.is_sorted_by(|a, b| a > b), "{peaks:?}");
    assert_eq!(flight.len(), 120);
}

#[test]
fn a_dropped_item_falls_to_the_floor_and_is_picked_up() {
    let script =
        "spawn item_rockets -200 0 300; hold 90; expect ammo rockets == 0; hold 60 forward; expect ammo rockets == 5";
    let ticks = play(&hall().compile(), script);
    assert_eq!(ticks[89].things[0].position.round(), DVec3::new(-200.0, 0.0, 12.0));
    assert!(ticks[149].things.is_empty());
}

#[test]
fn in_co_op_the_dead_come_back_beyond_the_last_trigger_or_by_choice_at_the_start() {
    let tripwire = vec![Brush::block([300.0, 0.0, 0.0], [332.0, 256.0, 128.0], "trigger")];
    let press = vec![Brush::block([600.0, 0.0, 0.0], [640.0, 256.0, 128.0], "trigger")];
    let level = Map::new()
        .room([0.0; 3], [640.0, 256.0, 128.0])
        .entity("info_player_start", &[("origin", "64 128 24")], Vec::new())
        .entity("trigger_once", &[("target", "gate")], tripwire)
        .entity("trigger_hurt", &[("dmg", "999")], press)
        .compile();
    let (die, is_there) = ("until 300 health == 0 holding forward\nwait 70", "expect x > 280\nexpect x < 300");
    let lines =
        format!("mode coop\n{die}\nhold 1 fire\n{is_there}\n{die}\nhold 1 use\nexpect x == 64\njoin\n{is_there}");
    halfspace_replay::script::Script::parse("s", &lines)
        .unwrap()
        .run(&halfspace::disk::Disk, &level, |_, _| Ok(()))
        .unwrap();
}
