//! The moves that take all of a player's skill: the longest jumps, lifts down, triggers in the air and long dives.

use std::ops::ControlFlow;

use halfspace::check::ProblemKind;
use halfspace_bot::check_reachability;
use halfspace_engine::level::parts::Link;
use halfspace_engine::level::{BodySize, PlayableLevel, Revision, Source};
use halfspace_engine::navigation::NavAgent;
use halfspace_sim::Settings;
use halfspace_tests::maps::{Brush, Map};
use halfspace_tests::path_walks::reachable;
use halfspace_tools::{Loaded, Options};

use super::{button, exit, finish, hall, point, scenario, solid};
use crate::modding::check::problems;

/// The hall with its exit on a ledge.
fn ledge(height: f64) -> Map {
    exit(hall().block([256.0, -128.0, 0.0], [512.0, 128.0, height]), height)
}

/// A hall with a deep pit of `width` in its middle, and its exit on a floor at `height`.
fn pit(width: f64, height: f64) -> Map {
    let map = Map::new()
        .room([-512.0, -128.0, -640.0], [512.0, 128.0, 512.0])
        .block([-512.0, -128.0, -640.0], [-width / 2.0, 128.0, 0.0])
        .block([width / 2.0, -128.0, -640.0], [512.0, 128.0, height]);
    exit(point(map, "info_player_start", "-480 0 24", &[]), height)
}

/// Ledges of 16 units round two walls, each 32 above the last, up to the exit.
fn spiral() -> Map {
    let map = hall()
        .block([0.0, 112.0, 16.0], [512.0, 128.0, 32.0])
        .block([496.0, -128.0, 48.0], [512.0, 128.0, 64.0])
        .block([0.0, -128.0, 80.0], [512.0, -112.0, 96.0]);
    solid(map, "trigger_changelevel", [0.0, -128.0, 140.0], [32.0, -112.0, 160.0], &[("map", "next")])
}

fn moat_with_bank(height: f64) -> Map {
    pit(400.0, 0.0).brush(Brush::block([-200.0, -128.0, -640.0], [200.0, 128.0, -height], "*water"))
}

fn pusher_overhead() -> Map {
    solid(ledge(256.0), "trigger_push", [160.0, -32.0, 88.0], [224.0, 32.0, 104.0], &[("angle", "-1"), ("speed", "65")])
}

/// Adds a teleporter that leads to the east end of the hall, at `height`.
fn teleporter(map: Map, min: [f64; 3], max: [f64; 3], height: f64) -> Map {
    let map = solid(map, "trigger_teleport", min, max, &[("target", "far")]);
    point(map, "info_teleport_destination", &format!("400 0 {height}"), &[("targetname", "far")])
}

fn teleporter_over_pit() -> Map {
    teleporter(pit(600.0, 0.0), [-140.0, -32.0, 0.0], [-120.0, 32.0, 96.0], 0.0)
}

fn pusher_into_teleporter() -> Map {
    let keys = [("angle", "-1"), ("speed", "70")];
    let map = solid(ledge(192.0), "trigger_push", [-160.0, -32.0, 0.0], [-96.0, 32.0, 16.0], &keys);
    teleporter(map, [-192.0, -64.0, 300.0], [-64.0, 64.0, 316.0], 192.0)
}

/// A train that comes up through the floor, and waits at the ledge.
fn buried_train() -> Map {
    let map = ledge(192.0).room([144.0, -64.0, -136.0], [272.0, 64.0, -64.0]);
    let map = solid(map, "func_train", [0.0; 3], [96.0, 96.0, 16.0], &[("target", "low"), ("speed", "200")]);
    let map = point(map, "path_corner", "160 -48 -120", &[("targetname", "low"), ("target", "high"), ("wait", "2")]);
    point(map, "path_corner", "160 -48 176", &[("targetname", "high"), ("target", "low"), ("wait", "1")])
}

fn hard_maps() -> [Map; 9] {
    [
        ledge(49.0),
        pit(256.0, 0.0),
        pit(400.0, -320.0),
        spiral(),
        moat_with_bank(35.0),
        pusher_overhead(),
        teleporter_over_pit(),
        pusher_into_teleporter(),
        buried_train(),
    ]
}

fn is_exit_reachable(map: &Map) -> bool {
    check_reachability(&scenario(map, Settings::default()), &|line| line.to_string()).unreachable.is_empty()
}

fn compile_at(map: &Map, revision: Revision) -> PlayableLevel {
    let loaded = Loaded::from_source("test.map", Source::new(map.text(), Default::default())).unwrap();
    let mut options = Options::default();
    options.fast = true;
    let compiled = halfspace_tools::compile(&loaded.with_revision(revision), &options, &|_| ControlFlow::Continue(()));
    compiled.unwrap().level.try_into().unwrap()
}

#[test]
fn it_makes_each_hard_move() {
    for map in hard_maps() {
        finish(&map);
    }
}

#[test]
fn revision_1_lacks_the_hard_moves_and_a_walking_machine_takes_none() {
    let links =
        |level: &PlayableLevel| -> Vec<Link> { level.navigation().mesh(BodySize::Standing).links().raw.clone() };
    let machine = NavAgent { swims: true, ..NavAgent::walker(BodySize::Standing) };
    for (index, map) in hard_maps().iter().enumerate() {
        let [old, new] = [Revision::R1, Revision::R2].map(|revision| compile_at(map, revision));
        let [old_links, new_links] = [&old, &new].map(links);
        let kept: Vec<Link> = new_links.into_iter().filter(|link| old_links.contains(link)).collect();
        assert_eq!(kept, old_links, "{index}");
        assert!(reachable(&old, &NavAgent::PLAYER).len() < reachable(&new, &NavAgent::PLAYER).len(), "{index}");
        assert_eq!(reachable(&old, &machine), reachable(&new, &machine), "{index}");
    }
}

#[test]
fn there_is_no_link_beyond_a_players_reach() {
    assert!(!is_exit_reachable(&ledge(64.0)));
    assert!(!is_exit_reachable(&pit(288.0, 0.0)));
    assert!(!is_exit_reachable(&moat_with_bank(48.0)));
}

#[test]
fn it_jumps_as_far_as_the_levels_gravity_allows() {
    finish(&ledge(288.0).world_key("gravity", "100"));
    finish(&pit(720.0, 96.0).world_key("gravity", "100"));
    assert!(!is_exit_reachable(&ledge(40.0).world_key("gravity", "1600")));
    assert!(!is_exit_reachable(&pit(200.0, 0.0).world_key("gravity", "1600")));
}

#[test]
fn it_jumps_round_the_edge_of_a_high_shelf_under_low_gravity() {
    let map = hall().block([256.0, -128.0, 240.0], [512.0, 128.0, 256.0]);
    finish(&exit(map, 256.0).world_key("gravity", "100"));
}

/// A start above a shaft that a lift fills, with a low door at the bottom of its far side.
fn lift_shaft(depth: f64, keys: super::Keys) -> Map {
    let map = Map::new()
        .room([-512.0, -128.0, -depth - 16.0], [512.0, 128.0, 128.0])
        .block([-512.0, -128.0, -depth - 16.0], [-80.0, 128.0, 0.0])
        .block([80.0, -128.0, -depth - 16.0], [512.0, 128.0, -depth])
        .block([80.0, -128.0, 72.0 - depth], [512.0, 128.0, 128.0]);
    let height = depth.to_string();
    let keys = [&[("height", &*height)], keys].concat();
    let map = solid(map, "func_plat", [-80.0, -128.0, -16.0], [80.0, 128.0, 0.0], &keys);
    exit(point(map, "info_player_start", "-400 0 24", &[]), -depth)
}

#[test]
fn it_gets_off_a_lift_that_rises_as_soon_as_it_lands_there() {
    finish(&lift_shaft(128.0, &[]));
}

#[test]
fn it_lets_a_lift_start_down_before_it_boards_and_is_not_hurt() {
    let map = button(lift_shaft(600.0, &[("targetname", "lift")]), 0.0, 32.0, &[("target", "lift")]);
    assert_eq!(finish(&map).last.players[0].health, 100);
}

/// A flooded channel with a bank at each end, under a roof along each of `roofs`.
fn channel(length: f64, roofs: &[[f64; 4]]) -> Map {
    let west = 200.0 - length;
    let map = Map::new()
        .room([west - 200.0, -128.0, -128.0], [512.0, 128.0, 128.0])
        .block([west - 200.0, -128.0, -128.0], [west, 128.0, 0.0])
        .block([200.0, -128.0, -128.0], [512.0, 128.0, 0.0])
        .brush(Brush::block([west, -128.0, -128.0], [200.0, 128.0, -16.0], "*water"));
    let map = roofs.iter().fold(map, |map, &[x0, y0, x1, y1]| map.block([x0, y0, -40.0], [x1, y1, 128.0]));
    exit(point(map, "info_player_start", &format!("{} 64 24", west - 100.0), &[]), 0.0)
}

#[test]
fn it_fills_its_lungs_between_two_tunnels() {
    let map = channel(3800.0, &[[-3400.0, -128.0, -2000.0, 128.0], [-1850.0, -128.0, 50.0, 128.0]]);
    assert_eq!(finish(&map).last.players[0].health, 100);
}

#[test]
fn check_warns_of_a_dive_longer_than_a_breath_unless_there_is_an_air_tank() {
    let kinds = |map: &Map| {
        let all = problems(&map.text()).into_iter().map(|problem| problem.kind);
        all.filter(|kind| !matches!(kind, ProblemKind::MissingTexture | ProblemKind::MissingFile)).collect::<Vec<_>>()
    };
    let tunnel = |length: f64| channel(3800.0, &[[-length, -128.0, 0.0, 128.0]]);
    assert_eq!(kinds(&tunnel(3400.0)), [ProblemKind::LongDive]);
    assert_eq!(kinds(&tunnel(2400.0)), []);
    assert_eq!(kinds(&point(tunnel(3400.0), "item_artifact_envirosuit", "-3700 -64 24", &[])), []);
}

#[test]
fn it_takes_a_longer_way_with_air_rather_than_a_tunnel_that_is_too_long() {
    let map = channel(3800.0, &[[-3400.0, 0.0, 0.0, 128.0]]).block([-3400.0, -16.0, -128.0], [0.0, 0.0, 128.0]);
    assert_eq!(finish(&map).last.players[0].health, 100);
}
