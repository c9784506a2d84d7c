//! Levels with more entities and Events than fit in a frame.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;
use halfspace_net::{MAX_CHAT, ServerOptions};
use halfspace_sim::Mode;
use halfspace_sim::protocol::{Command, Event, Snapshot};
use halfspace_tests::maps::{Brush, Map, WALL};

use super::harness::{Harness, LinkConditions};

/// Four packets, with their headers.
const MAX_FRAME_BYTES: u64 = 4 * 1300;

/// A hall whose player starts at its west end, facing north.
fn hall() -> Map {
    let room = Map::new().room([-128.0, 0.0, 0.0], [1024.0, 1024.0, 256.0]);
    room.entity("info_player_start", &[("origin", "-64 64 24"), ("angle", "90")], vec![])
}

/// `count` places that cover the hall's floor, the farthest from the player first.
fn grid(count: u32) -> impl Iterator<Item = [f64; 2]> {
    let side = count.isqrt() + 1;
    (0..count).rev().map(move |index| [index % side, index / side].map(|at| f64::from(32 + at * 960 / side)))
}

fn hall_of(count: u32, class: &str, keys: &[(&str, &str)]) -> Map {
    grid(count).fold(hall(), |map, [x, y]| {
        map.entity(class, &[&[("origin", &*format!("{x} {y} 128"))], keys].concat(), vec![])
    })
}

fn join(map: &Map, link: LinkConditions) -> Harness {
    let mut harness = Harness::new(&map.compile(), Mode::Coop, ServerOptions::default());
    harness.link = link;
    harness.connect("Ada");
    harness
}

fn received(harness: &Harness) -> &Snapshot {
    harness.peers[0].client.newest_snapshot().unwrap()
}

/// Runs for the time between two frames.
fn run_frame(harness: &mut Harness) {
    harness.run_ticks(3);
}

#[test]
fn thousands_of_items_arrive_nearest_first_in_small_frames() {
    let mut harness = join(&hall_of(5000, "item_shells", &[]), LinkConditions::default());
    let eye = harness.server_player(0).eye;
    let mut distances: Vec<_> = harness.game().snapshot().things.iter().map(|it| it.position.distance(eye)).collect();
    distances.sort_by(f64::total_cmp);
    assert_eq!(distances.len(), 5000);
    for _ in 0..40 {
        let things = &received(&harness).things;
        if things.len() == 5000 {
            return;
        }
        let farthest = things.iter().map(|it| it.position.distance(eye)).fold(0.0, f64::max);
        assert!(farthest < distances[things.len() - 1] + 16.0, "{} items reach {farthest}", things.len());
        let bytes = harness.peers[0].client.bytes_received();
        run_frame(&mut harness);
        assert!(harness.peers[0].client.bytes_received() - bytes < MAX_FRAME_BYTES);
    }
    panic!("only {} items came in two seconds", received(&harness).things.len());
}

#[test]
fn no_item_flickers_while_a_player_runs_on_a_bad_link() {
    let mut harness = join(&hall_of(1200, "item_shells", &[]), LinkConditions::BAD);
    harness.peers[0].command.forward = Command::FULL;
    let mut seen = BTreeSet::new();
    for _ in 0..240 {
        harness.run_ticks(1);
        let shown: BTreeSet<_> = harness.peers[0].shown.things.iter().map(|it| it.id).collect();
        assert!(shown.is_superset(&seen));
        seen = shown;
    }
    assert_eq!(seen.len(), 1200);
    assert_eq!(harness.peers[0].client.worst_correction(), 0.0);
}

#[test]
fn near_movers_are_exact_and_far_ones_neither_starve_nor_go_back() {
    let keys = [("targetname", "rise"), ("angle", "-1"), ("speed", "20"), ("lip", "-200"), ("spawnflags", "4")];
    // They rise into the ceiling, so that nobody can stand on one and navigation is quick to build.
    let door = |[x, y]: [f64; 2]| vec![Brush::block([x, y, 248.0], [x + 8.0, y + 8.0, 256.0], WALL)];
    let map = grid(700).fold(hall(), |map, place| map.entity("func_door", &keys, door(place)));
    let trigger = vec![Brush::block([-128.0, 0.0, 0.0], [0.0, 128.0, 64.0], "trigger")];
    let mut harness = join(&map.entity("trigger_once", &[("target", "rise")], trigger), LinkConditions::BAD);
    let mut history = BTreeMap::new();
    let mut heights = BTreeMap::new();
    let mut stale_frames = 0;
    for _ in 0..240 {
        harness.run_ticks(1);
        history.insert(harness.game().tick(), harness.game().snapshot());
        let frame = received(&harness);
        for brush in &frame.brushes {
            assert!(heights.insert(brush.model, brush.offset.z) <= Some(brush.offset.z));
        }
        assert_eq!(heights.len(), frame.brushes.len());
        let Some(exact) = history.get(&frame.tick) else { continue };
        let is_exact = |index: usize| {
            let brush = exact.brushes[index];
            frame.brush(brush.model).is_some_and(|it| it.offset.distance(brush.offset) < 0.1)
        };
        assert!(is_exact(699));
        stale_frames += u32::from(!is_exact(0));
    }
    assert!(stale_frames > 100, "the budget was exceeded in only {stale_frames} ticks");
    assert_eq!(heights.len(), 700);
    let risen = harness.game().snapshot().brushes[0].offset.z;
    assert!(heights.values().all(|&height| height > risen / 2.0), "{risen}: {heights:?}");
}

#[test]
fn a_storm_of_projectiles_keeps_to_the_budget_and_the_nearest_shot_is_heard() {
    let mut harness = join(&hall_of(800, "trap_shooter", &[("wait", "0.3")]), LinkConditions::default());
    for _ in 0..20 {
        let bytes = harness.peers[0].client.bytes_received();
        run_frame(&mut harness);
        assert!(harness.peers[0].client.bytes_received() - bytes < MAX_FRAME_BYTES);
        assert!(harness.game().tick().0 - received(&harness).tick.0 <= 3);
    }
    assert!(harness.game().snapshot().things.len() > 800);
    let is_heard = |place: DVec3| {
        harness.peers[0]
            .events
            .iter()
            .any(|event| matches!(event, Event::Fired { at, .. } if at.distance(place) < 64.0))
    };
    assert!(is_heard(DVec3::new(32.0, 32.0, 128.0)));
    assert!(!is_heard(DVec3::new(900.0, 900.0, 128.0)));
}

#[test]
fn a_flood_of_messages_does_not_block_the_reliable_channel() {
    let text = |index: usize| format!("{}{index}", ["az", "za"][index % 2].repeat(190));
    let relay =
        |map: Map, index| map.entity("trigger_relay", &[("targetname", "all"), ("message", &text(index))], vec![]);
    let trigger = vec![Brush::block([-128.0, 128.0, 0.0], [0.0, 192.0, 64.0], "trigger")];
    let map = (0..300).fold(hall(), relay).entity("trigger_once", &[("target", "all")], trigger);
    let mut harness = join(&map, LinkConditions::default());
    harness.peers[0].command.forward = Command::FULL;
    harness.run_ticks(40);
    harness.peers[0].client.chat("still here");
    harness.run_ticks(10);
    let peer = &harness.peers[0];
    assert!(peer.events.contains(&Event::Message { player: peer.id.unwrap(), text: text(299) }));
    assert_eq!(peer.lines.last().unwrap(), "<Ada> still here");
}

#[test]
fn a_line_of_chat_with_many_combining_marks_fits_in_a_packet() {
    let mut harness = join(&hall(), LinkConditions::default());
    harness.peers[0].client.chat(&"\u{915}\u{93c}\u{93f}\u{902}".repeat(MAX_CHAT));
    harness.run_ticks(10);
    assert_eq!(harness.peers[0].disconnect_reason, None);
    assert!(harness.peers[0].lines.last().unwrap().starts_with("<Ada> \u{915}"));
}
