//! Weapons and damage: hitscan, projectiles, splash, armour and death.

use halfspace_engine::math::Angles;
use halfspace_sim::Settings;
use halfspace_sim::protocol::{Actor, Buttons, Command, Event};

use crate::fixtures::{Game, PLAYER, YARD, holding, scenario};

/// A machine that stands still and never attacks.
const DUMMY: &str = "
[machine.dummy]
title = 'Dummy'
model = 'machines/gunner'
sounds = 'machines/gunner'
health = 1000
mass = 10000
speed = 0
";

/// A player at the origin, and a dummy at each of `origins`.
fn shooting_range(origins: &[[f64; 3]]) -> Game {
    let mut game = Game::new(scenario(YARD, &[], DUMMY, Settings::default()));
    for &origin in origins {
        game.spawn("monster_dummy", origin);
    }
    game
}

fn take_launcher(game: &mut Game) {
    game.give("weapon_launcher");
    game.wait(15);
}

/// Fires once at `target`, and returns the Events of the next second.
fn fire_at(game: &mut Game, target: [f64; 3]) -> Vec<Event> {
    let angles = Angles::along(glam::DVec3::from(target) - game.player().eye);
    let mut events = game.hold(holding(Buttons::FIRE).with_angles(angles), 1);
    events.extend(game.wait(60));
    events
}

#[test]
fn a_near_shotgun_blast_lands_every_pellet_as_one_hurt_for_one_shell() {
    let mut game = shooting_range(&[[0.0, -100.0, 24.0]]);
    let shells = game.ammo("shells");
    let events = fire_at(&mut game, [0.0, -100.0, 28.0]);
    assert_eq!(events.iter().filter(|event| matches!(event, Event::Impact { on: Actor::Machine(_), .. })).count(), 12);
    assert_eq!(events.iter().filter(|event| matches!(event, Event::Hurt { .. })).count(), 1);
    assert_eq!(game.machine(0).health, 940);
    assert_eq!(game.ammo("shells"), shells - 1);
}

#[test]
fn a_wall_stops_hitscan_and_splash() {
    let mut game = shooting_range(&[[144.0, 200.0, 24.0]]);
    game.place([-200.0, 200.0, 28.0]);
    fire_at(&mut game, [144.0, 200.0, 28.0]);
    take_launcher(&mut game);
    let events = fire_at(&mut game, [144.0, 200.0, 28.0]);
    assert!(events.iter().any(|event| matches!(event, Event::Explosion { .. })));
    assert_eq!(game.machine(0).health, 1000);
}

#[test]
fn a_rocket_hurts_most_what_it_hits_and_less_what_is_near() {
    let mut game = shooting_range(&[[500.0, 0.0, 24.0], [500.0, -100.0, 24.0], [700.0, -200.0, 24.0]]);
    take_launcher(&mut game);
    fire_at(&mut game, [500.0, 0.0, 28.0]);
    let [hit, near, far] = [0, 1, 2].map(|index| game.machine(index).health);
    assert!(hit <= 883, "{hit}");
    assert!((931..970).contains(&near), "{near}");
    assert_eq!(far, 1000);
}

#[test]
fn armour_absorbs_its_share_of_a_players_own_rocket() {
    let after_blast = |armour: Option<&str>| {
        let mut game = shooting_range(&[]);
        if let Some(class) = armour {
            game.give(class);
        }
        take_launcher(&mut game);
        game.hold(holding(Buttons::FIRE).with_angles(Angles::along(glam::DVec3::NEG_Z)), 1);
        game.wait(100);
        (game.player().health, game.player().armour)
    };
    assert_eq!(after_blast(None), (55, 0));
    assert_eq!(after_blast(Some("item_armour_light")), (69, 86));
}

#[test]
fn a_player_switches_only_to_a_weapon_that_it_carries() {
    let mut game = shooting_range(&[]);
    for (asked, held) in [(1, 1), (5, 1), (2, 2)] {
        game.hold(Command { weapon: asked, ..Command::default() }, 30);
        assert_eq!(game.player().weapon.slot(), held);
    }
}

#[test]
fn a_machine_that_is_shot_dead_counts_as_the_players_kill() {
    let mut game = shooting_range(&[]);
    game.spawn("monster_gunner", [0.0, -100.0, 24.0]);
    take_launcher(&mut game);
    let target = game.machine(0).position.with_z(28.0);
    let events = fire_at(&mut game, target.into());
    assert!(
        events
            .iter()
            .any(|event| matches!(event, Event::Died { victim: Actor::Machine(_), by: Actor::Player(PLAYER), .. }))
    );
    assert_eq!(game.snapshot().kills, 1);
    assert_eq!(game.player().kills, 1);
}

#[test]
fn a_grenade_bounces_and_explodes_when_its_fuse_ends() {
    let mut game = shooting_range(&[]);
    game.give("weapon_mortar");
    game.wait(15);
    game.hold(holding(Buttons::FIRE).with_angles(Angles::new(0.0, 60.0)), 1);
    game.wait_until(100, |game| game.snapshot().things[0].velocity.z < 0.0);
    game.wait_until(80, |game| game.snapshot().things[0].velocity.z > 0.0);
    let events = game.wait_until(120, |game| game.snapshot().things.is_empty());
    assert!(events.iter().any(|event| matches!(event, Event::Explosion { .. })));
}
