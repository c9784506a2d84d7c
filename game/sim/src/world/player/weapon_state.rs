//! A player's weapon state: switching, firing, and switching automatically when out of ammunition.

use glam::DVec3;
use halfspace_engine::math::{Angles, Degrees};
use serde::{Deserialize, Serialize};

use crate::entity_ref::EntityRef;
use crate::protocol::{Buttons, Command, Noise, PlayerId, Tick, WeaponKind};
use crate::revision::RevisionQuestions;
use crate::scenario::Scenario;
use crate::world::World;

/// The delay from selecting a weapon to firing it. It runs alongside the last shot's interval.
const SWITCH_SECONDS: f64 = 0.25;
/// Projectiles start this far below the eye, so as not to fill the view, and cross the line of aim this far away.
const MUZZLE_DROP: f64 = 5.0;
const CONVERGENCE_RANGE: f64 = 512.0;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct WeaponState {
    pub(crate) last_weapon: WeaponKind,
    pub(crate) switched: Tick,
    pub(crate) fired: Tick,
    /// When the weapon can next fire.
    #[serde(rename = "ready")]
    pub(super) next_fire: Tick,
    /// The slot that the last Command asked for, so that a held key is refused only once.
    #[serde(rename = "asked")]
    requested_slot: u8,
}

impl WeaponState {
    pub(super) fn holding(weapon: WeaponKind, now: Tick) -> Self {
        Self { last_weapon: weapon, switched: now, ..Self::default() }
    }

    /// Starts a switch away from `previous`.
    pub(super) fn switch_from(&mut self, previous: WeaponKind, now: Tick) {
        self.last_weapon = previous;
        self.switched = now;
        self.next_fire = self.next_fire.max(now.after(SWITCH_SECONDS));
    }
}

impl World {
    pub(super) fn update_weapon(&mut self, scenario: &Scenario, id: PlayerId, command: Command) {
        let now = self.now;
        let rules = scenario.rules();
        let fires = command.buttons.has(Buttons::FIRE);
        let Some(player) = self.player_mut(id) else { return };
        let held = player.inventory.weapon;
        let eye = player.movement.eye();
        let is_new_request =
            std::mem::replace(&mut player.weapon_state.requested_slot, command.weapon) != command.weapon;
        let requested =
            command.weapon.checked_sub(1).map(WeaponKind).filter(|&it| it != held && player.inventory.weapons.has(it));
        let is_ready = now >= player.weapon_state.next_fire;
        let has_ammo = player.inventory.has_ammo(rules, held);

        if let Some(weapon) = requested.filter(|&weapon| player.inventory.has_ammo(rules, weapon)) {
            player.switch_to(weapon, now);
            self.emit_sound(Noise::Switch, eye);
        } else if is_ready && has_ammo && fires {
            self.fire_weapon(scenario, id);
        } else if let Some(weapon) = (is_ready && !has_ammo).then(|| player.inventory.best_weapon(rules)).flatten() {
            player.switch_to(weapon, now);
            self.emit_sound(if fires { Noise::Empty } else { Noise::Switch }, eye);
        } else if requested.is_some() && is_new_request {
            self.emit_sound(Noise::Empty, eye);
        }
    }

    fn fire_weapon(&mut self, scenario: &Scenario, id: PlayerId) {
        let now = self.now;
        let Some(player) = self.player_mut(id) else { return };
        let row = &scenario.rules()[player.inventory.weapon];
        if let Some(ammo) = row.ammo {
            player.inventory.ammo[ammo.index()] -= row.cost;
        }
        player.weapon_state.fired = now;
        player.weapon_state.next_fire = now.after(row.interval);

        let view = player.movement.angles;
        // The lift fades towards straight up and down, where it would throw a grenade behind its thrower.
        let aim = Angles { pitch: Degrees(view.pitch.0 - row.lift * view.pitch.sin_cos().1), ..view }.forward();
        let drop =
            if scenario.rules()[row.attack].projectile.is_some() { view.up() * MUZZLE_DROP } else { DVec3::ZERO };
        let from = player.movement.eye() - drop;
        let mut aim = (aim + drop / CONVERGENCE_RANGE).normalize();
        if scenario.revision().has_point_blank_assist() {
            aim = self.assist_aim(scenario, id, &scenario.rules()[row.attack], from, aim);
        }
        self.attack(scenario, EntityRef::Player(id), row.attack, from, aim);
    }
}
