//! PVS culling hides what a client cannot see, and nothing that it can.

use std::collections::BTreeMap;

use halfspace_engine::collision::ray;
use halfspace_engine::level::PlayableLevel;
use halfspace_engine::math::Angles;
use halfspace_net::ServerOptions;
use halfspace_sim::Mode;
use halfspace_sim::protocol::{Actor, Buttons, Command, Event};
use halfspace_tests::maps::{Brush, Map};
use halfspace_tools::Options;

use super::harness::{Harness, LinkConditions};

/// A corridor that doubles back twice, with a start at each end.
fn zigzag() -> PlayableLevel {
    let map = Map::new().room([0.0, 0.0, 0.0], [1024.0, 640.0, 128.0]);
    let map = map.block([0.0, 128.0, 0.0], [896.0, 256.0, 128.0]).block([128.0, 384.0, 0.0], [1024.0, 512.0, 128.0]);
    let map = map.entity("info_player_start", &[("origin", "64 64 24")], vec![]);
    map.entity("info_player_coop", &[("origin", "700 576 24")], vec![]).compile_with(&Options::default())
}

#[test]
fn a_player_outside_the_pvs_is_in_no_packet() {
    let level = zigzag();
    let is_sent = |pvs_culling| {
        let mut harness = Harness::new(&level, Mode::Coop, ServerOptions { pvs_culling, ..ServerOptions::default() });
        let ada = harness.connect("Ada");
        let bea = harness.connect("Bea");
        let hidden = harness.peers[bea].id.unwrap();
        harness.peers[bea].command.buttons = Buttons::FIRE | Buttons::JUMP;
        assert!(!level.might_see(harness.server_player(ada).eye, harness.server_player(bea).eye));
        let in_a_frame = (0..180).fold(false, |was, _| {
            harness.run_ticks(1);
            was || harness.peers[ada].client.newest_snapshot().unwrap().player(hidden).is_some()
        });
        let fired_by = |actor| {
            harness.peers[ada].events.iter().any(|event| matches!(event, Event::Fired { by, .. } if *by == actor))
        };
        [in_a_frame, fired_by(Actor::Player(hidden)), fired_by(Actor::Level)]
    };
    // The attacks are still heard, with no attacker named.
    assert_eq!(is_sent(true), [false, false, true]);
    assert_eq!(is_sent(false), [true, true, false]);
}

#[test]
fn a_client_is_told_of_switched_shadows_and_placed_lights() {
    let door = Brush::block([160.0, 0.0, 0.0], [176.0, 128.0, 128.0], "wall");
    let map =
        Map::new().room([0.0; 3], [512.0, 128.0, 128.0]).entity("info_player_start", &[("origin", "32 64 24")], vec![]);
    let map = map.entity("func_door", &[("_switchableshadow", "1"), ("angle", "-1"), ("target", "lamp")], vec![door]);
    let lamp = [("origin", "400 64 64"), ("targetname", "lamp"), ("spawnflags", "1")];
    let level = map.entity("misc_dynamic_light", &lamp, vec![]).compile();
    let mut harness = Harness::new(&level, Mode::Coop, ServerOptions::default());
    let ada = harness.connect("Ada");
    let state = |harness: &Harness| {
        let snapshot = harness.peers[ada].client.newest_snapshot().unwrap();
        (snapshot.dark.has(32), snapshot.switches.len())
    };
    assert_eq!(state(&harness), (true, 0));
    harness.peers[ada].command.forward = 127;
    harness.run_ticks(60);
    assert_eq!(state(&harness), (false, 1));
}

#[test]
fn nobody_appears_late_round_a_corner() {
    let level = zigzag();
    for (seed, link) in
        [(0, LinkConditions::default()), (1, LinkConditions::BAD), (2, LinkConditions::BAD), (3, LinkConditions::BAD)]
    {
        let mut harness = Harness::new(&level, Mode::Coop, ServerOptions::default());
        harness.reseed(seed);
        harness.link = link;
        let runner = harness.connect("Ada");
        let bystander = harness.connect("Bea");
        let mut history = BTreeMap::new();
        let mut sightings = 0;
        let mut absences = 0;
        for corner in [[930.0, 100.0], [930.0, 290.0], [94.0, 350.0], [94.0, 545.0], [500.0, 576.0]] {
            while let offset = glam::DVec2::from(corner) - harness.peers[runner].me().position.truncate()
                && offset.length() > 12.0
            {
                let command = Command { forward: Command::FULL, ..Command::default() };
                harness.peers[runner].command = command.with_angles(Angles::along(offset.extend(0.0)));
                harness.run_ticks(1);
                history.insert(harness.game().tick(), harness.game().snapshot());
                assert!(history.len() < 3600, "the runner is stuck");
                for (viewer, other) in [(runner, bystander), (bystander, runner)] {
                    let viewer = &harness.peers[viewer];
                    let other = harness.peers[other].id.unwrap();
                    let Some(then) = history.get(&viewer.shown.tick).and_then(|it| it.player(other)) else { continue };
                    let edges = [[16.0, 0.0], [-16.0, 0.0], [0.0, 16.0], [0.0, -16.0]].map(glam::DVec2::from);
                    let is_clear =
                        |edge: &glam::DVec2| ray(&level, viewer.me().eye, then.position + edge.extend(0.0)).is_none();
                    let is_in_sight = edges.iter().any(is_clear);
                    let is_shown = viewer.shown.player(other).is_some();
                    assert!(is_shown || !is_in_sight, "seed {seed}, from {}", viewer.me().eye);
                    sightings += u32::from(is_in_sight);
                    absences += u32::from(!is_shown);
                }
            }
        }
        assert!(sightings > 60, "{sightings} sightings");
        assert!(absences > 300, "{absences} absences");
    }
}
