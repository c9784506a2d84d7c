//! Point-blank shots with level aim.

use glam::DVec3;
use halfspace_engine::level::Revision;
use halfspace_sim::protocol::{Actor, Buttons, Cheat, Command, Event, MachineId, Mode};
use halfspace_sim::{Rules, Settings};

use super::fixtures::{Game, PLAYER, at_revision};
use crate::movement::hall;

/// Readies the weapon in `slot` for a player at the origin.
fn arm(game: &mut Game, slot: u8) {
    game.place([0.0, 0.0, 28.0]);
    game.cheat(Cheat::Give("all".into()));
    game.hold(Command { weapon: slot, ..Command::default() }, 20);
}

fn spawn(game: &mut Game, name: &str, x: f64, y: f64) {
    game.cheat(Cheat::Spawn(format!("monster_{name}"), DVec3::new(x, y, 24.0)));
}

/// Fires once, and returns the first machine that the shot hurts.
fn shoot(game: &mut Game, lag: u8) -> Option<MachineId> {
    let mut events = game.hold(Command { buttons: Buttons::FIRE, lag, ..Command::default() }, 1);
    events.extend(game.wait(10));
    events.iter().find_map(|event| match *event {
        Event::Hurt { victim: Actor::Machine(id), by: Actor::Player(PLAYER), .. } => Some(id),
        _ => None,
    })
}

#[test]
fn every_weapon_hits_every_machine() {
    let level = hall().compile();
    let rules = Rules::built_in();
    for (weapon, weapon_row) in rules.weapons.iter() {
        for (_, row) in rules.machines.iter() {
            let radius = row.shape().wide();
            for (gap, aside) in [(0.0, 0.0), (20.0, 0.0), (20.0, radius * 0.8), (44.0, 0.0)] {
                let mut game = Game::new(&level, Settings::default());
                arm(&mut game, weapon.0 + 1);
                spawn(&mut game, &row.name, 16.0 + gap + radius, aside);
                assert!(
                    shoot(&mut game, 0).is_some(),
                    "{} at {}, {gap} away and {aside} aside",
                    weapon_row.name,
                    row.name
                );
            }
        }
    }
}

#[test]
fn buckshot_passes_over_a_crawler_in_revision_1() {
    let mut game = Game::new(&at_revision(&hall().compile(), Revision::R1), Settings::default());
    arm(&mut game, 2);
    spawn(&mut game, "crawler", 40.0, 0.0);
    assert_eq!(shoot(&mut game, 0), None);
}

#[test]
fn a_shot_is_not_turned_from_another_target_nor_onto_a_machine_that_is_far_or_aside() {
    let level = hall().compile();
    let hit = |machines: &[(&str, f64, f64)]| {
        let mut game = Game::new(&level, Settings::default());
        arm(&mut game, 2);
        for &(name, x, y) in machines {
            spawn(&mut game, name, x, y);
        }
        shoot(&mut game, 0)
    };
    assert_eq!(hit(&[("crawler", 40.0, 0.0), ("gunner", 150.0, 0.0)]), Some(MachineId(1)));
    assert_eq!(hit(&[("crawler", 120.0, 0.0)]), None);
    assert_eq!(hit(&[("crawler", 40.0, 20.0)]), None);
    assert_eq!(hit(&[("crawler", -40.0, 0.0)]), None);
}

#[test]
fn a_lagged_shot_is_turned_onto_where_the_player_saw_the_machine() {
    let level = hall().compile();
    let hit = |lag| {
        let mut game = Game::new(&level, Settings { mode: Mode::Coop, ..Settings::default() });
        arm(&mut game, 2);
        // The crawler runs along y at the player, who then steps to 40 behind where it set out.
        game.place([40.0, 240.0, 28.0]);
        spawn(&mut game, "crawler", 40.0, 0.0);
        game.world.alert_all_machines(&game.scenario, PLAYER);
        game.wait(15);
        let seen = game.snapshot().machines[0].position;
        game.wait(15);
        game.place([seen.x - 40.0, seen.y, 28.0]);
        shoot(&mut game, lag)
    };
    assert_eq!(hit(0), None);
    assert_eq!(hit(16), Some(MachineId(0)));
}
