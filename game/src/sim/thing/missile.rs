//! Weapons that launch missiles, and the blasts in which missiles end.

use glam::DVec3;
use halfspace_engine::collision::{ray, ray_through};
use halfspace_engine::geometry::Bounds;
use serde::{Deserialize, Serialize};

use super::Nature;
use crate::protocol::{Buttons, Command, Event, Noise, PlayerId};
use crate::sim::{Scenario, World};

/// The damage that a blast loses with each unit of distance.
const FALLOFF: f64 = 0.5;
/// The speed that each point of damage gives a body.
const KNOCKBACK: f64 = 8.0;
/// How near a blast must be to a door, button or trigger to count as a shot at it.
const SHOT_REACH: f64 = 24.0;

pub(super) struct WeaponRow {
    /// The model of its missile.
    pub(super) missile: &'static str,
    pub(super) radius: f64,
    /// The missile's speed along the view, and upward.
    speed: f64,
    lob: f64,
    /// The share of its speed into a wall with which it bounces off; none if it flies straight and bursts there.
    pub(super) bounce: Option<f64>,
    fuse_seconds: f64,
    damage: f64,
    reload_seconds: f64,
}

const WEAPONS: &[WeaponRow] = &[
    WeaponRow {
        missile: "projectiles/rocket",
        radius: 2.0,
        speed: 1000.0,
        lob: 0.0,
        bounce: None,
        fuse_seconds: 5.0,
        damage: 120.0,
        reload_seconds: 0.8,
    },
    WeaponRow {
        missile: "projectiles/grenade",
        radius: 4.0,
        speed: 600.0,
        lob: 200.0,
        bounce: Some(0.5),
        fuse_seconds: 2.5,
        damage: 120.0,
        reload_seconds: 0.6,
    },
];

/// A row of the table of weapons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(in crate::sim) struct WeaponKind(usize);

impl WeaponKind {
    pub(super) fn row(self) -> &'static WeaponRow {
        &WEAPONS[self.0]
    }
}

impl World {
    /// Changes and fires a player's weapon.
    pub(in crate::sim) fn handle_weapon(&mut self, id: PlayerId, command: Command) {
        let now = self.now;
        let Some(player) = self.player_mut(id) else { return };
        if (1..=WEAPONS.len()).contains(&usize::from(command.weapon)) {
            player.weapon = WeaponKind(usize::from(command.weapon) - 1);
        }
        if !command.buttons.has(Buttons::FIRE) || now < player.ready || player.ammo == 0 {
            return;
        }
        let (kind, row, angles) = (player.weapon, player.weapon.row(), player.motion.angles);
        (player.ammo, player.ready) = (player.ammo - 1, now.after(row.reload_seconds));
        // It starts within the body, below the eye, so that it cannot start beyond a wall.
        let body = &player.motion.body;
        let muzzle = body.position() + DVec3::Z * body.shape().tall() * 0.5;
        let missile = Nature::Missile { kind, by: id, fuse: now.after(row.fuse_seconds) };
        self.add_thing(missile, muzzle, angles.forward() * row.speed + angles.up() * row.lob, None);
        self.noise(Noise::Launch, muzzle);
    }

    /// Hurts and throws every player that the blast at `at` can see. Its owner is hurt by half.
    pub(super) fn explode(&mut self, scenario: &Scenario, kind: WeaponKind, at: DVec3, by: PlayerId) {
        let full = kind.row().damage;
        for id in self.player_ids() {
            let Some(centre) = self.player(id).map(|player| player.motion.body.position()) else { continue };
            let damage = (full - centre.distance(at) * FALLOFF) * if id == by { 0.5 } else { 1.0 };
            let is_hidden =
                || ray(scenario.level(), at, centre).is_some() || self.is_behind_mover(scenario, at, centre);
            if damage < 1.0 || is_hidden() {
                continue;
            }
            if let Some(body) = self.player_mut(id).map(|player| &mut player.motion.body) {
                body.launch(body.velocity() + (centre - at).normalize_or(DVec3::Z) * damage * KNOCKBACK);
            }
            self.hurt(id, damage as i32, Some(by));
        }
        let near = Bounds::around([at]).grown(SHOT_REACH);
        self.damage_movers(scenario, near, full as i32, by);
        self.damage_triggers(scenario, near, full as i32, by);
        self.events.push(Event::Explosion { at });
    }

    fn is_behind_mover(&self, scenario: &Scenario, from: DVec3, to: DVec3) -> bool {
        self.solid_movers(scenario, Bounds::around([from, to])).any(|(_, model, offset)| {
            ray_through(scenario.level().geometry(), model, from - offset, to - offset).is_some()
        })
    }
}
