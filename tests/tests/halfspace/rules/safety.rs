//! No damaged World that `check` lets through, and no table that can be read, makes the sim panic or stall.

use std::sync::Arc;

use glam::DVec3;
use halfspace_engine::math::Random;
use halfspace_sim::protocol::{Buttons, Cheat, Command, Event, Mode, PlayerId};
use halfspace_sim::{Carry, Rules, Scenario, Settings, World};
use halfspace_tests::maps::{Brush, Map};
use halfspace_tests::movement_soak::Masher;
use serde_json::{Value, json};

use super::level;
use super::tables::modded;
use crate::movement::hall;

/// Two players with every weapon among machines and explosives, some ticks into a fight.
fn fight(scenario: &Scenario, ticks: u32) -> World {
    let mut world = World::new(scenario);
    for id in [(); 2].map(|()| world.join(scenario, None)) {
        world.cheat(scenario, id, &Cheat::Give("all".into())).unwrap();
    }
    for (y, class) in [(100.0, "monster_lobber"), (-80.0, "monster_flyer"), (200.0, "prop_explosive")] {
        world.cheat(scenario, PlayerId(0), &Cheat::Spawn(class.into(), DVec3::new(-100.0, y, 24.0))).unwrap();
    }
    play_on(scenario, &mut world, ticks);
    world
}

fn play_on(scenario: &Scenario, world: &mut World, ticks: u32) {
    let mut masher = Masher::new(7);
    for tick in 0..ticks {
        let firing = Command { buttons: Buttons::FIRE, weapon: (4 + tick / 50) as u8 % 7, ..masher.command() };
        world.tick(scenario, &[firing, masher.command()]);
    }
    world.snapshot(scenario);
}

/// One player at the start of `map`, with `rows` laid over the tables.
fn alone_in(map: Map, rows: &str) -> (Scenario, World) {
    let scenario = Scenario::new(&map.compile(), Arc::new(modded(rows).unwrap()), Settings::default());
    let mut world = World::new(&scenario);
    world.join(&scenario, None);
    (scenario, world)
}

fn many(map: Map, count: usize, class: &str, keys: &[(&str, &str)]) -> Map {
    (0..count).fold(map, |map, _| map.entity(class, keys, Vec::new()))
}

fn shots(events: &[Event]) -> usize {
    events.iter().filter(|event| matches!(event, Event::Fired { .. })).count()
}

/// The JSON pointer of every part of `value`.
fn parts(value: &Value, path: String, found: &mut Vec<String>) {
    match value {
        Value::Array(entries) => {
            entries.iter().enumerate().for_each(|(at, it)| parts(it, format!("{path}/{at}"), found))
        }
        Value::Object(fields) => fields.iter().for_each(|(name, it)| parts(it, format!("{path}/{name}"), found)),
        _ => {}
    }
    found.push(path);
}

#[test]
fn a_damaged_world_is_refused_or_plays_on() {
    let wrongs =
        [json!(0), json!(200), json!(u32::MAX), json!(i32::MAX), json!(i32::MIN), json!(-9e9), json!(1e300), json!([])];
    let (mut refused, mut played, mut random) = (0, 0, Random::new(1));
    for name in ["movers", "triggers"] {
        let scenario =
            Scenario::new(&level(name), Rules::built_in(), Settings { mode: Mode::Coop, ..Settings::default() });
        let (sound, mut paths) = (fight(&scenario, 70), Vec::new());
        assert_eq!(sound.check(&scenario), Ok(()));
        let tree = serde_json::to_value(&sound).unwrap();
        parts(&tree, String::new(), &mut paths);
        for path in paths.iter().flat_map(|path| [path; 2]) {
            let mut damaged = tree.clone();
            *damaged.pointer_mut(path).unwrap() = wrongs[random.below(wrongs.len())].clone();
            match serde_json::from_value::<World>(damaged) {
                Ok(mut world) if world.check(&scenario).is_ok() => {
                    println!("{path}");
                    play_on(&scenario, &mut world, 12);
                    played += 1;
                }
                Ok(_) => refused += 1,
                Err(_) => {}
            }
        }
    }
    assert!(refused > 100 && played > 100, "{refused} {played}");
}

#[test]
fn a_world_from_another_level_or_with_a_number_that_is_none_is_refused() {
    let [here, there] =
        ["movers", "traps"].map(|name| Scenario::new(&level(name), Rules::built_in(), Settings::default()));
    let world = fight(&here, 0);
    assert!(world.check(&there).is_err());

    let (bytes, x) = (postcard::to_stdvec(&world).unwrap(), (-200f64).to_le_bytes());
    let at = bytes.windows(8).position(|window| window == x).unwrap();
    for wrong in [f64::NAN, f64::INFINITY] {
        let damaged: World =
            postcard::from_bytes(&[&bytes[..at], &wrong.to_le_bytes(), &bytes[at + 8..]].concat()).unwrap();
        assert!(damaged.check(&here).is_err());
    }
}

#[test]
fn a_world_with_a_count_that_no_game_leads_to_is_refused() {
    let scenario = Scenario::new(&level("range"), Rules::built_in(), Settings::default());
    let tree = serde_json::to_value(fight(&scenario, 0)).unwrap();
    for (path, wrong) in [
        ("/players/0/motion/eye_lag", json!(1e9)),
        ("/machines/0/phase", json!(200)),
        ("/router/0/debt", json!(i32::MIN)),
        ("/progress/kills", json!(u32::MAX)),
        ("/progress/secrets", json!(u32::MAX)),
        ("/progress/next_skill", json!(3)),
        ("/past/ticks", json!(vec![json!([]); 25])),
    ] {
        let mut damaged = tree.clone();
        *damaged.pointer_mut(path).unwrap() = wrong;
        assert!(serde_json::from_value::<World>(damaged).unwrap().check(&scenario).is_err(), "{path}");
    }
}

#[test]
fn a_long_line_of_machines_that_summoned_each_other_ends_with_the_first() {
    let (scenario, mut world) = alone_in(hall(), "");
    world.cheat(&scenario, PlayerId(0), &Cheat::Spawn("monster_gunner".into(), [-330.0, 0.0, 24.0].into())).unwrap();
    let mut tree = serde_json::to_value(&world).unwrap();
    tree["machines"][0]["health"] = json!(1);
    let mut line = vec![tree["machines"][0].clone(); 4000];
    line[1..].iter_mut().zip(0..).for_each(|(machine, master)| machine["origin"] = json!({ "Summoned": master }));
    tree["machines"] = line.into();
    world = serde_json::from_value(tree).unwrap();
    world.tick(&scenario, &[Command { buttons: Buttons::FIRE, ..Command::default() }]);
    assert_eq!(world.snapshot(&scenario).kills, 4000);
}

#[test]
fn a_loop_of_relays_works_only_so_many_traps_in_a_tick() {
    let map = many(hall(), 2, "trigger_relay", &[("targetname", "loop"), ("target", "loop")]);
    let map = many(map, 300, "trap_spikeshooter", &[("targetname", "loop"), ("origin", "0 0 64")]);
    let start = Brush::block([-416.0, -16.0, 0.0], [-384.0, 16.0, 64.0], "trigger");
    let (scenario, mut world) = alone_in(map.entity("trigger_once", &[("target", "loop")], vec![start]), "");
    let signals = [(); 6].map(|()| shots(&world.tick(&scenario, &[])) / 300);
    assert_eq!(signals, [1, 2, 4, 8, 14, 14]);
}

#[test]
fn attacks_stop_for_a_tick_that_has_had_too_many_hits() {
    let map = many(hall(), 300, "trap_hail", &[("wait", "0.05"), ("origin", "0 0 64")]);
    let rows = "[attack.hail]\ncount = 64\n[trap.hail]\ntitle = 'Hail'\nattack = 'hail'\nfires = 'steadily'";
    let (scenario, mut world) = alone_in(map, rows);
    assert_eq!([(); 3].map(|()| shots(&world.tick(&scenario, &[]))), [0, 0, 16_384_usize.div_ceil(65)]);
}

#[test]
fn entities_past_the_limit_are_left_out_with_one_warning() {
    let (scenario, _) = alone_in(many(hall(), 16_400, "trigger_relay", &[]), "");
    let [warning] = scenario.warnings() else { panic!("{:?}", scenario.warnings()) };
    assert!(warning.text.starts_with("a level may have 16384 "), "{warning:?}");
}

#[test]
fn whatever_is_carried_in_is_held_to_the_rules() {
    let scenario = Scenario::new(&level("range"), Rules::built_in(), Settings::default());
    let kit =
        json!({ "armour": i32::MAX, "absorbs": 0.5, "weapon": 31, "weapons": u32::MAX, "ammo": vec![u16::MAX; 16] });
    let carry: Carry = serde_json::from_value(json!({ "health": -5, "kit": kit })).unwrap();
    let mut world = World::new(&scenario);
    world.join(&scenario, Some(&carry));
    let player = &world.snapshot(&scenario).players[0];
    assert_eq!((player.health, player.armour, player.weapon.slot(), player.weapons.0), (50, 999, 6, 0b11_1111));
    assert_eq!(player.ammo[..5], [60, 200, 50, 150, 0]);
}

#[test]
fn tables_with_their_numbers_at_the_limits_play() {
    let (built_in, level, mut random) = (Rules::built_in(), level("traps"), Random::new(2));
    let headings = built_in.texts().iter().flat_map(|text| text.text.lines());
    let headings: Vec<&str> = headings.filter(|line| line.starts_with('[')).collect();
    for _ in 0..6 {
        let mut text = String::new();
        for schema in Rules::schemas() {
            for heading in headings.iter().filter(|heading| heading.starts_with(&format!("[{}.", schema.name))) {
                text += &format!("{heading}\n");
                // Rounds need their ammunition, and a box with no health cannot be spawned.
                let is_free = |name| name != "rounds" && (schema.name, name) != ("prop", "health");
                for column in schema.columns.iter().filter(|it| it.takes.contains("number") && is_free(it.name)) {
                    let (least, most) = column.limits;
                    text += &[least, most]
                        .get(random.below(3))
                        .map_or(String::new(), |it| format!("{} = {it}\n", column.name));
                }
            }
        }
        let scenario = Scenario::new(
            &level,
            Arc::new(modded(&text).unwrap()),
            Settings { mode: Mode::Coop, ..Settings::default() },
        );
        assert_eq!(fight(&scenario, 200).check(&scenario), Ok(()), "{text}");
    }
}

/// Hashes are kept for what is at rest, and machines are filed in a grid. A World that is read has neither.
#[test]
fn what_a_world_keeps_for_speed_never_shows() {
    let scenario =
        Scenario::new(&level("movers"), Rules::built_in(), Settings { mode: Mode::Coop, ..Settings::default() });
    let mut world = fight(&scenario, 0);
    for _ in 0..40 {
        let mut fresh: World = postcard::from_bytes(&postcard::to_stdvec(&world).unwrap()).unwrap();
        assert_eq!(world.hash(), fresh.hash());
        [&mut world, &mut fresh].into_iter().for_each(|world| play_on(&scenario, world, 15));
        assert!(world == fresh);
    }
}
