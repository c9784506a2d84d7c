//! Machine AI. A single behaviour is a script in tests/machines; these tests need many ticks, or two games to compare.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use glam::DVec3;
use halfspace_engine::level::{Level, PlayableLevel};
use halfspace_engine::math::Angles;
use halfspace_sim::Settings;
use halfspace_sim::protocol::{Action, Buttons, Command, Event, MachineCue};
use halfspace_tests::binaries::{Sandbox, success};
use halfspace_tests::maps::Map;
use halfspace_tests::monster_soak::{god_mode_game, soak_monsters};
use halfspace_tests::stress_fight::{StressFight, pillared_hall};
use halfspace_tools::Options;

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("machines")
}

#[test]
fn every_script_passes() {
    success(Sandbox::new().game().args(["demo", "verify"]).arg(folder()));
}

#[test]
fn a_fast_and_a_full_compile_play_alike() {
    let mut map = Map::new().room([-1024.0, -256.0, 0.0], [1024.0, 256.0, 192.0]);
    for (x, y) in [(-600.0, -256.0), (-200.0, -128.0), (200.0, -256.0), (600.0, -128.0)] {
        map = map.block([x, y, 0.0], [x + 64.0, y + 384.0, 192.0]);
    }
    for (index, kind) in ["gunner", "flyer", "rusher", "lobber", "heavy", "crawler"].into_iter().enumerate() {
        let origin = format!("{} {} 24", -400 + 400 * (index as i32 / 2), if index % 2 == 0 { -100 } else { 100 });
        map = map.entity(&format!("monster_{kind}"), &[("origin", &origin), ("angle", "180")], Vec::new());
    }
    let map = map.entity("info_player_start", &[("origin", "-800 190 24")], Vec::new());
    let fast = map.compile();
    let full = map.compile_with(&Options::default());
    // On so plain a map the fast PVS is as tight as the full one, so use one in which every cell sees every other.
    let fast = PlayableLevel::try_from(Level::clone(&fast).with_visibility(Default::default()).unwrap()).unwrap();
    let ends = [-800.0, 800.0].map(|x| DVec3::new(x, 0.0, 32.0));
    assert!(fast.might_see(ends[0], ends[1]));
    assert!(!full.might_see(ends[0], ends[1]));

    let [mut one, mut other] = [&fast, &full].map(|level| god_mode_game(level, Settings::default()));
    let mut woken = BTreeSet::new();
    for tick in 0..1800 {
        let command = Command { forward: Command::FULL, buttons: Buttons::FIRE, ..Command::default() };
        let command = command.with_angles(Angles::new([0.0, -80.0, 0.0, 80.0][tick / 70 % 4], 0.0));
        let events = [&mut one, &mut other].map(|(scenario, world, _)| world.tick(scenario, &[command]));
        assert_eq!((one.1.hash(), &events[0]), (other.1.hash(), &events[1]), "at tick {tick}");
        woken.extend(events[0].iter().filter_map(|event| match event {
            Event::Machine { id, cue: MachineCue::Wake, .. } => Some(*id),
            _ => None,
        }));
    }
    assert!(woken.len() >= 4, "{woken:?}");
}

#[test]
fn a_fight_that_is_saved_and_loaded_goes_on_the_same() {
    let level = pillared_hall().compile();
    let [mut played, mut loaded] = [(); 2].map(|()| StressFight::new(&level, 36, true));
    let mut actions = BTreeSet::new();
    for tick in 0..900 {
        if tick % 53 == 0 {
            loaded.world = postcard::from_bytes(&postcard::to_stdvec(&loaded.world).unwrap()).unwrap();
            loaded.world.check(&loaded.scenario).unwrap();
            actions.extend(loaded.world.snapshot(&loaded.scenario).machines.iter().map(|machine| machine.action as u8));
        }
        assert_eq!(played.tick(), loaded.tick());
        assert_eq!(played.world.hash(), loaded.world.hash(), "at tick {tick}");
    }
    for action in [Action::Move, Action::Warn, Action::Strike] {
        assert!(actions.contains(&(action as u8)), "{action:?}");
    }
}

#[test]
fn a_crowd_keeps_apart_and_every_strike_is_warned_of() {
    let mut fight = StressFight::new(&pillared_hall().compile(), 60, true);
    let mut warned = [None; 60];
    let mut strikes = 0;
    for tick in 0..1200 {
        for event in fight.tick() {
            match event {
                Event::Machine { id, cue: MachineCue::Warn, .. } => warned[id.index()] = Some(tick),
                Event::Machine { id, cue: MachineCue::Strike, .. } => {
                    assert!(warned[id.index()].take().is_some_and(|then| tick - then >= 18));
                    strikes += 1;
                }
                _ => {}
            }
        }
        let machines = fight.world.snapshot(&fight.scenario).machines;
        let rules = fight.scenario.rules();
        for (index, one) in machines.iter().enumerate().filter(|_| tick % 20 == 0) {
            for other in &machines[..index] {
                let [a, b] = [one, other].map(|machine| &rules[machine.kind]);
                let apart =
                    (a.centre(one.position) - b.centre(other.position)) / (a.shape().radii() + b.shape().radii());
                assert!(apart.length() > 0.95, "{one:?} is in {other:?}");
            }
        }
    }
    assert!(strikes > 100, "{strikes}");
}

#[test]
fn a_machine_that_is_placed_in_a_wall_or_the_floor_is_moved_clear() {
    let mut map = Map::new().room([-256.0, -256.0, 0.0], [256.0, 256.0, 192.0]);
    for (class, origin) in
        [("heavy", "240 0 24"), ("gunner", "0 250 0"), ("flyer", "-100 0 190"), ("rusher", "0 -100 150")]
    {
        map = map.entity(&format!("monster_{class}"), &[("origin", origin)], Vec::new());
    }
    let level = map.entity("info_player_start", &[("origin", "0 0 24")], Vec::new()).compile();
    let report = soak_monsters(&level, 300);
    assert_eq!((report.faults, report.moved), (Vec::new(), 4));
}
