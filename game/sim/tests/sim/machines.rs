//! Machine AI: waking, pathfinding, attacks and tactics.

use glam::DVec3;
use halfspace_engine::collision::ray;
use halfspace_engine::level::BodySize;
use halfspace_sim::protocol::{Action, Actor, Buttons, Cheat, Event};
use halfspace_sim::rules::SpawnRow;
use halfspace_sim::{Rules, Settings};

use crate::fixtures::{Game, HALL, PILLARS, YARD, holding, scenario};
use crate::stored_level::point;

/// A player who cannot be hurt, and one machine.
fn duel(level: &[u8], class: &str, origin: [f64; 3]) -> Game {
    let mut game = Game::new(scenario(level, &[], "", Settings { seed: 1, ..Settings::default() }));
    game.cheat(Cheat::God(true));
    game.spawn(class, origin);
    game
}

/// The yard, with the player west of its wall and a sleeping machine east of it that faces the wall.
fn behind_wall(class: &str) -> Game {
    let machine = point(class, "300 200 24", &[("angle", "180")]);
    let mut game = Game::new(scenario(YARD, &[machine], "", Settings::default()));
    game.place([0.0, 200.0, 28.0]);
    game
}

#[test]
fn a_machine_wakes_on_seeing_a_player_but_not_through_a_wall_or_behind_its_back() {
    let mut game = behind_wall("monster_gunner");
    game.wait(60);
    assert!(!game.machine(0).is_awake);
    game.place([700.0, 200.0, 28.0]);
    game.wait(60);
    assert!(!game.machine(0).is_awake);
    game.place([160.0, 200.0, 28.0]);
    game.wait_until(10, |game| game.machine(0).is_awake);
}

#[test]
fn a_rusher_that_hears_a_shot_runs_round_a_wall_and_attacks() {
    let mut game = behind_wall("monster_rusher");
    game.hold(holding(Buttons::FIRE), 1);
    game.wait_until(30, |game| game.machine(0).is_awake);
    game.wait_until(600, |game| game.player().health < 100);
    assert!(game.machine(0).position.x < 96.0);
}

#[test]
fn a_gunner_warns_and_then_fires_a_burst_of_three() {
    let count_shots = |events: Vec<Event>| {
        events.iter().filter(|event| matches!(event, Event::Fired { by: Actor::Machine(_), .. })).count()
    };
    let mut game = Game::on(HALL);
    game.spawn("monster_gunner", [0.0, 0.0, 24.0]);
    assert_eq!(count_shots(game.wait_until(120, |game| game.machine(0).action == Action::Warn)), 0);
    assert_eq!(count_shots(game.wait_until(100, |game| game.machine(0).action == Action::Move)), 3);
    game.wait_until(60, |game| game.player().health < 100);
}

#[test]
fn a_gunner_ducks_behind_a_pillar_and_comes_out_again() {
    let mut game = duel(PILLARS, "monster_gunner", [440.0, 0.0, 24.0]);
    let mut strikes_from_cover = 0;
    let mut is_hiding = false;
    for _ in 0..3600 {
        game.wait(1);
        let gunner = game.machine(0);
        let is_hidden = ray(game.scenario.level(), DVec3::Z * 46.0, gunner.position + DVec3::Z * 46.0).is_some();
        strikes_from_cover += u32::from(is_hiding && gunner.action == Action::Strike);
        is_hiding = (is_hiding && gunner.action != Action::Strike) || (is_hidden && gunner.action == Action::Idle);
    }
    assert!(strikes_from_cover >= 2, "{strikes_from_cover}");
}

#[test]
fn a_lobber_shells_over_a_wall_the_place_where_it_last_saw_its_enemy() {
    let mut game = duel(YARD, "monster_lobber", [600.0, 0.0, 24.0]);
    game.wait_until(120, |game| game.machine(0).action == Action::Warn);
    game.place([60.0, 180.0, 28.0]);
    let explosion = |event| if let Event::Explosion { at, .. } = event { Some(at) } else { None };
    let at = game.wait(180).into_iter().find_map(explosion).unwrap();
    assert!(at.length() < 48.0, "{at}");
}

#[test]
fn a_machine_fits_the_hull_of_each_quake_monster_that_it_stands_in_for() {
    let small = ["army", "enforcer", "knight", "hell_knight", "zombie", "wizard", "tarbaby", "fish"];
    let large = ["dog", "ogre", "ogre_marksman", "demon1", "shambler", "shalrath", "boss", "oldone"];
    let rules = Rules::built_in();
    for (names, hull) in [(small, BodySize::Standing), (large, BodySize::Heavy)] {
        for name in names {
            let Some(SpawnRow::Machine(kind)) = rules.row_for_class(&format!("monster_{name}"), 0) else {
                panic!("{name}")
            };
            assert!(rules[kind].size() <= hull, "{name}");
        }
    }
}
