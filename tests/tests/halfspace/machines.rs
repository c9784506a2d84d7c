//! The machines. What one behaviour shows is a script in tests/machines; here is what takes many ticks or two games.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use glam::DVec3;
use halfspace_engine::collision::ray;
use halfspace_engine::level::{BodySize, Level};
use halfspace_engine::math::Angles;
use halfspace_sim::protocol::{Action, Buttons, Cheat, Command, Cue, Event, MachineView, PlayerId};
use halfspace_sim::rules::Cast;
use halfspace_sim::{Rules, Scenario, Settings, World};
use halfspace_tests::binaries::{Sandbox, success};
use halfspace_tests::levels;
use halfspace_tests::maps::Map;
use halfspace_tests::monster_soak::{invulnerable, muster};
use halfspace_tests::stress_fight::{Siege, pillared_hall};
use halfspace_tools::Options;

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("machines")
}

fn level(name: &str) -> Level {
    levels::open(&folder().join(name)).unwrap()
}

/// A player who cannot be hurt, and one machine.
struct Duel {
    scenario: Scenario,
    world: World,
    player: PlayerId,
}

impl Duel {
    fn new(level: &Level, seed: u64, class: &str, origin: [f64; 3]) -> Self {
        let (scenario, mut world, player) = invulnerable(level, Settings { seed, ..Settings::default() });
        world.cheat(&scenario, player, &Cheat::Spawn(class.into(), origin.into())).unwrap();
        Self { scenario, world, player }
    }

    fn tick(&mut self, command: Command) -> (MachineView, Vec<Event>) {
        let events = self.world.tick(&self.scenario, &[command]);
        (self.world.snapshot(&self.scenario).machines[0], events)
    }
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
    let (fast, full) = (map.compile(), map.compile_with(&Options::default()));
    // On so plain a map the fast PVS is as tight as the full one. In the open it has each cell see all.
    let fast = fast.with_visibility(Default::default()).unwrap();
    let ends = [-800.0, 800.0].map(|x| DVec3::new(x, 0.0, 32.0));
    assert!(fast.might_see(ends[0], ends[1]) && !full.might_see(ends[0], ends[1]));

    let [mut one, mut other] = [&fast, &full].map(|level| invulnerable(level, Settings::default()));
    let mut woken = BTreeSet::new();
    for tick in 0..1800 {
        let command = Command { forward: Command::FULL, buttons: Buttons::FIRE, ..Command::default() };
        let command = command.looking(Angles::new([0.0, -80.0, 0.0, 80.0][tick / 70 % 4], 0.0));
        let events = [&mut one, &mut other].map(|(scenario, world, _)| world.tick(scenario, &[command]));
        assert_eq!((one.1.hash(), &events[0]), (other.1.hash(), &events[1]), "at tick {tick}");
        woken.extend(events[0].iter().filter_map(|event| match event {
            Event::Machine { id, cue: Cue::Wake, .. } => Some(*id),
            _ => None,
        }));
    }
    assert!(woken.len() >= 4, "{woken:?}");
}

#[test]
fn a_fight_that_is_saved_and_loaded_goes_on_the_same() {
    let level = pillared_hall().compile();
    let [mut played, mut loaded] = [(); 2].map(|()| Siege::new(&level, 36, true));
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
    assert!([Action::Move, Action::Warn, Action::Strike].iter().all(|&action| actions.contains(&(action as u8))));
}

#[test]
fn a_crowd_keeps_apart_and_every_strike_is_warned_of() {
    let mut siege = Siege::new(&pillared_hall().compile(), 60, true);
    let (mut warned, mut strikes) = ([None; 60], 0);
    for tick in 0..1200 {
        for event in siege.tick() {
            match event {
                Event::Machine { id, cue: Cue::Warn, .. } => warned[id.index()] = Some(tick),
                Event::Machine { id, cue: Cue::Strike, .. } => {
                    assert!(warned[id.index()].take().is_some_and(|then| tick - then >= 18));
                    strikes += 1;
                }
                _ => {}
            }
        }
        let (machines, rules) = (siege.world.snapshot(&siege.scenario).machines, siege.scenario.rules());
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
fn a_gunner_ducks_behind_a_pillar_and_comes_out_again() {
    let level = level("pillars.map");
    let mut duel = Duel::new(&level, 1, "monster_gunner", [440.0, 0.0, 24.0]);
    let (mut hid, mut is_hiding) = (0, false);
    for _ in 0..3600 {
        let (gunner, _) = duel.tick(Command::default());
        let is_hidden = ray(&level, DVec3::Z * 46.0, gunner.position + DVec3::Z * 46.0).is_some();
        hid += u32::from(is_hiding && gunner.action == Action::Strike);
        is_hiding = (is_hiding && gunner.action != Action::Strike) || (is_hidden && gunner.action == Action::Idle);
    }
    assert!(hid >= 2, "{hid}");
}

#[test]
fn a_lobber_shells_over_a_wall_the_place_where_it_last_saw_its_foe() {
    let yard =
        Map::new().room([-512.0, -256.0, 0.0], [768.0, 256.0, 512.0]).block([96.0, 32.0, 0.0], [112.0, 256.0, 96.0]);
    let level = yard.entity("info_player_start", &[("origin", "0 0 24")], Vec::new()).compile();
    let mut duel = Duel::new(&level, 1, "monster_lobber", [600.0, 0.0, 24.0]);
    assert!((0..120).any(|_| duel.tick(Command::default()).0.action == Action::Warn));
    duel.world.cheat(&duel.scenario, duel.player, &Cheat::Place(DVec3::new(60.0, 180.0, 28.0))).unwrap();
    let burst = |event| if let Event::Explosion { at, .. } = event { Some(at) } else { None };
    let at = (0..180).find_map(|_| duel.tick(Command::default()).1.into_iter().find_map(burst)).unwrap();
    assert!(at.length() < 48.0, "{at}");
}

#[test]
fn a_body_fits_wherever_a_monster_that_it_stands_in_for_does() {
    let small = ["army", "enforcer", "knight", "hell_knight", "zombie", "wizard", "tarbaby", "fish"];
    let large = ["dog", "ogre", "ogre_marksman", "demon1", "shambler", "shalrath", "boss", "oldone"];
    let rules = Rules::built_in();
    for (names, hull) in [(small, BodySize::Standing), (large, BodySize::Heavy)] {
        for name in names {
            let Some(Cast::Machine(kind)) = rules.cast(&format!("monster_{name}"), 0) else { panic!("{name}") };
            assert!(rules[kind].size() <= hull, "{name}");
        }
    }
}

#[test]
fn one_that_is_placed_in_a_wall_or_the_floor_is_moved_clear() {
    let mut map = Map::new().room([-256.0, -256.0, 0.0], [256.0, 256.0, 192.0]);
    for (class, origin) in
        [("heavy", "240 0 24"), ("gunner", "0 250 0"), ("flyer", "-100 0 190"), ("rusher", "0 -100 150")]
    {
        map = map.entity(&format!("monster_{class}"), &[("origin", origin)], Vec::new());
    }
    let level = map.entity("info_player_start", &[("origin", "0 0 24")], Vec::new()).compile();
    let muster = muster(&level, 300);
    assert_eq!((muster.faults, muster.moved), (Vec::new(), 4));
}
