//! Projectiles, dropped items and co-op respawns, played by scripts.

use glam::DVec3;
use halfspace_sim::protocol::ThingView;
use halfspace_tests::maps::{Brush, Map};

use crate::movement::{hall, play};

#[test]
fn a_grenade_bounces_lower_each_time_until_its_fuse_ends() {
    let ticks = play(&hall().compile(), "give weapon_mortar; hold 15; look 0 60; hold 1 fire; hold 160");
    let flight: Vec<_> = ticks.iter().filter_map(|tick| tick.things.first()).collect();
    let is_peak = |pair: &&[&ThingView]| pair[0].velocity.z > 0.0 && pair[1].velocity.z <= 0.0;
    let peaks: Vec<f64> = flight.windows(2).filter(is_peak).map(|pair| pair[1].position.z).collect();
    assert!(peaks.len() >= 2, "{peaks:?}");
    assert!(peaks.is_sorted_by(|a, b| a > b), "{peaks:?}");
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
fn in_co_op_players_respawn_beyond_the_last_trigger_or_by_choice_at_the_start() {
    let tripwire = vec![Brush::block([300.0, 0.0, 0.0], [332.0, 256.0, 128.0], "trigger")];
    let press = vec![Brush::block([600.0, 0.0, 0.0], [640.0, 256.0, 128.0], "trigger")];
    let level = Map::new()
        .room([0.0; 3], [640.0, 256.0, 128.0])
        .entity("info_player_start", &[("origin", "64 128 24")], Vec::new())
        .entity("trigger_once", &[("target", "gate")], tripwire)
        .entity("trigger_hurt", &[("dmg", "999")], press)
        .compile();
    let die = "until 300 health == 0 holding forward\nwait 70";
    let is_there = "expect x > 280\nexpect x < 300";
    let lines =
        format!("mode coop\n{die}\nhold 1 fire\n{is_there}\n{die}\nhold 1 use\nexpect x == 64\njoin\n{is_there}");
    halfspace_replay::script::Script::parse("s", &lines)
        .unwrap()
        .run(&halfspace::disk::Disk, &level, |_, _| Ok(()))
        .unwrap();
}
