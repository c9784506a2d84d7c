//! What the PVS keeps from a client, and that it keeps back nothing that should be seen.

use std::collections::BTreeMap;

use halfspace_engine::collision::ray;
use halfspace_engine::level::Level;
use halfspace_net::Policy;
use halfspace_sim::Mode;
use halfspace_sim::protocol::{Buttons, Command, Event, Who};
use halfspace_tests::maps::Map;
use halfspace_tools::Options;

use halfspace_engine::math::Angles;

use super::table::{Table, Weather};

/// A corridor that doubles back twice, with a start at each end.
fn zigzag() -> Level {
    let map = Map::new().room([0.0, 0.0, 0.0], [1024.0, 640.0, 128.0]);
    let map = map.block([0.0, 128.0, 0.0], [896.0, 256.0, 128.0]).block([128.0, 384.0, 0.0], [1024.0, 512.0, 128.0]);
    let map = map.entity("info_player_start", &[("origin", "64 64 24")], vec![]);
    map.entity("info_player_coop", &[("origin", "700 576 24")], vec![]).compile_with(&Options::default())
}

#[test]
fn a_player_outside_the_pvs_is_in_no_packet() {
    let level = zigzag();
    let is_told = |culls| {
        let mut table = Table::new(&level, Mode::Coop, Policy { culls, ..Policy::default() });
        let (ada, bea) = (table.invite("Ada"), table.invite("Bea"));
        let hidden = table.guests[bea].id.unwrap();
        table.guests[bea].command.buttons = Buttons::FIRE | Buttons::JUMP;
        assert!(!level.might_see(table.truth(ada).eye, table.truth(bea).eye));
        let in_a_frame = (0..180).fold(false, |was, _| {
            table.pass(1);
            was || table.guests[ada].client.newest().unwrap().player(hidden).is_some()
        });
        let fired_by =
            |who| table.guests[ada].events.iter().any(|event| matches!(event, Event::Fired { by, .. } if *by == who));
        [in_a_frame, fired_by(Who::Player(hidden)), fired_by(Who::Level)]
    };
    // The blows are still heard, as nobody's.
    assert_eq!(is_told(true), [false, false, true]);
    assert_eq!(is_told(false), [true, true, false]);
}

#[test]
fn nobody_appears_late_round_a_corner() {
    let level = zigzag();
    for (seed, weather) in [(0, Weather::default()), (1, Weather::FOUL), (2, Weather::FOUL), (3, Weather::FOUL)] {
        let mut table = Table::new(&level, Mode::Coop, Policy::default());
        table.reseed(seed);
        table.weather = weather;
        let (runner, waiter) = (table.invite("Ada"), table.invite("Bea"));
        let (mut history, mut sightings, mut absences) = (BTreeMap::new(), 0, 0);
        for corner in [[930.0, 100.0], [930.0, 290.0], [94.0, 350.0], [94.0, 545.0], [500.0, 576.0]] {
            while let way = glam::DVec2::from(corner) - table.guests[runner].me().position.truncate()
                && way.length() > 12.0
            {
                let command = Command { forward: Command::FULL, ..Command::default() };
                table.guests[runner].command = command.looking(Angles::along(way.extend(0.0)));
                table.pass(1);
                history.insert(table.server.run().tick(), table.server.run().snapshot());
                assert!(history.len() < 3600, "the runner is stuck");
                for (viewer, other) in [(runner, waiter), (waiter, runner)] {
                    let (viewer, other) = (&table.guests[viewer], table.guests[other].id.unwrap());
                    let Some(then) = history.get(&viewer.shown.tick).and_then(|it| it.player(other)) else { continue };
                    let edges = [[16.0, 0.0], [-16.0, 0.0], [0.0, 16.0], [0.0, -16.0]].map(glam::DVec2::from);
                    let is_clear =
                        |edge: &glam::DVec2| ray(&level, viewer.me().eye, then.position + edge.extend(0.0)).is_none();
                    let (is_in_sight, is_shown) = (edges.iter().any(is_clear), viewer.shown.player(other).is_some());
                    assert!(is_shown || !is_in_sight, "seed {seed}, from {}", viewer.me().eye);
                    sightings += u32::from(is_in_sight);
                    absences += u32::from(!is_shown);
                }
            }
        }
        assert!(sightings > 60 && absences > 300, "{sightings} sightings, {absences} absences");
    }
}
