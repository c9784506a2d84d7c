//! No damaged World that `check` lets through, and no table that can be read, makes the sim panic or stall.

use halfspace_engine::level::Entity;
use halfspace_engine::math::Random;
use halfspace_sim::protocol::{Buttons, Event};
use halfspace_sim::{CarryOver, Rules, Settings, World};
use serde_json::{Value, json};

use crate::fixtures::{Game, HALL, MOVERS, TRAPS, TRIGGERS, coop, fight, holding, play_on, scenario};
use crate::stored_level::point;

/// One player in the hall with `extra` entities, and `rows` laid over the tables.
fn hall_with(extra: &[Entity], rows: &str) -> Game {
    Game::new(scenario(HALL, extra, rows, Settings::default()))
}

fn shots(events: &[Event]) -> usize {
    events.iter().filter(|event| matches!(event, Event::Fired { .. })).count()
}

/// The JSON pointer of every node of `value`.
fn json_pointers(value: &Value, path: String, found: &mut Vec<String>) {
    match value {
        Value::Array(entries) => {
            for (index, entry) in entries.iter().enumerate() {
                json_pointers(entry, format!("{path}/{index}"), found);
            }
        }
        Value::Object(fields) => {
            for (name, field) in fields {
                json_pointers(field, format!("{path}/{name}"), found);
            }
        }
        _ => {}
    }
    found.push(path);
}

#[test]
fn a_damaged_world_is_refused_or_plays_on() {
    let bad_values =
        [json!(0), json!(200), json!(u32::MAX), json!(i32::MAX), json!(i32::MIN), json!(-9e9), json!(1e300), json!([])];
    let mut refused = 0;
    let mut played = 0;
    let mut random = Random::new(1);
    for level in [MOVERS, TRIGGERS] {
        let scenario = scenario(level, &[], "", coop());
        let intact = fight(&scenario, 70);
        assert_eq!(intact.check(&scenario), Ok(()));
        let mut paths = Vec::new();
        let tree = serde_json::to_value(&intact).unwrap();
        json_pointers(&tree, String::new(), &mut paths);
        for path in paths.iter().flat_map(|path| [path; 2]) {
            let mut damaged = tree.clone();
            *damaged.pointer_mut(path).unwrap() = bad_values[random.below(bad_values.len())].clone();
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
    assert!(refused > 100, "{refused}");
    assert!(played > 100, "{played}");
}

#[test]
fn a_world_from_another_level_or_with_a_non_finite_number_is_refused() {
    let [here, there] = [MOVERS, TRAPS].map(|level| scenario(level, &[], "", Settings::default()));
    let world = fight(&here, 0);
    assert!(world.check(&there).is_err());

    let bytes = postcard::to_stdvec(&world).unwrap();
    let x = (-200f64).to_le_bytes();
    let at = bytes.windows(8).position(|window| window == x).unwrap();
    for wrong in [f64::NAN, f64::INFINITY] {
        let damaged: World =
            postcard::from_bytes(&[&bytes[..at], &wrong.to_le_bytes(), &bytes[at + 8..]].concat()).unwrap();
        assert!(damaged.check(&here).is_err());
    }
}

#[test]
fn a_world_with_a_count_that_no_game_leads_to_is_refused() {
    let scenario = scenario(HALL, &[], "", Settings::default());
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
fn a_long_chain_of_summoned_machines_dies_with_the_first() {
    let mut game = Game::on(HALL);
    game.spawn("monster_gunner", [-330.0, 0.0, 24.0]);
    let mut tree = serde_json::to_value(&game.world).unwrap();
    tree["machines"][0]["health"] = json!(1);
    let mut chain = vec![tree["machines"][0].clone(); 4000];
    for (summoner, machine) in chain[1..].iter_mut().enumerate() {
        machine["origin"] = json!({ "Summoned": summoner });
    }
    tree["machines"] = chain.into();
    game.world = serde_json::from_value(tree).unwrap();
    game.hold(holding(Buttons::FIRE), 1);
    assert_eq!(game.snapshot().kills, 4000);
}

#[test]
fn a_loop_of_relays_fires_only_so_many_traps_in_a_tick() {
    let relays = vec![point("trigger_relay", "0 0 0", &[("targetname", "loop"), ("target", "loop")]); 2];
    let traps = vec![point("trap_spikeshooter", "0 0 64", &[("targetname", "loop")]); 300];
    let at_start = vec![point("item_shells", "-400 0 0", &[("target", "loop")])];
    let mut game = hall_with(&[relays, traps, at_start].concat(), "");
    let signals = [(); 6].map(|()| shots(&game.wait(1)) / 300);
    assert_eq!(signals, [1, 2, 4, 8, 14, 14]);
}

#[test]
fn attacks_stop_for_a_tick_that_has_had_too_many_hits() {
    let traps = vec![point("trap_hail", "0 0 64", &[("wait", "0.05")]); 300];
    let rows = "[attack.hail]\ncount = 64\n[trap.hail]\ntitle = 'Hail'\nattack = 'hail'\nfires = 'steadily'";
    let mut game = hall_with(&traps, rows);
    assert_eq!([(); 3].map(|()| shots(&game.wait(1))), [0, 0, 16_384_usize.div_ceil(65)]);
}

#[test]
fn entities_past_the_limit_are_left_out_with_one_warning() {
    let scenario = hall_with(&vec![point("trigger_relay", "0 0 0", &[]); 16_400], "").scenario;
    let [warning] = scenario.warnings() else { panic!("{:?}", scenario.warnings()) };
    assert!(warning.text.starts_with("a level may have 16384 "), "{warning:?}");
}

#[test]
fn whatever_is_carried_in_is_held_to_the_rules() {
    let scenario = scenario(HALL, &[], "", Settings::default());
    let inventory =
        json!({ "armour": i32::MAX, "absorbs": 0.5, "weapon": 31, "weapons": u32::MAX, "ammo": vec![u16::MAX; 16] });
    let carry_over: CarryOver = serde_json::from_value(json!({ "health": -5, "kit": inventory })).unwrap();
    let mut world = World::new(&scenario);
    world.join(&scenario, Some(&carry_over));
    let player = &world.snapshot(&scenario).players[0];
    assert_eq!((player.health, player.armour, player.weapon.slot(), player.weapons.0), (50, 999, 6, 0b11_1111));
    assert_eq!(player.ammo[..5], [60, 200, 50, 150, 0]);
}

#[test]
fn tables_with_their_numbers_at_the_limits_play() {
    let built_in = Rules::built_in();
    let mut random = Random::new(2);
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
                    let Some(&limit) = [least, most].get(random.below(3)) else { continue };
                    let value = if column.name == "offset" { format!("{:?}", [limit; 3]) } else { limit.to_string() };
                    text += &format!("{} = {value}\n", column.name);
                }
            }
        }
        let scenario = scenario(TRAPS, &[], &text, coop());
        assert_eq!(fight(&scenario, 200).check(&scenario), Ok(()), "{text}");
    }
}
