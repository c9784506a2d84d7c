//! A player's weapon state: switching, firing, and switching automatically when out of ammunition.

use glam::DVec3;
use halfspace_engine::math::{Angles, Degrees};
use serde::{Deserialize, Serialize};

use crate::entity_ref::EntityRef;
use crate::protocol::{Buttons, Command, Noise, PlayerId, Tick, WeaponKind};
use crate::revision::RevisionQuestions;
use crate::scenario::Scenario;
use crate::scripting::Hook;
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
        let row = &rules[held];
        let fires_alternate = command.buttons.has(Buttons::ALT_FIRE)
            && (row.alt_attack.is_some() || rules.has_hook(row.script, Hook::AltFire))
            && row.ammo.is_none_or(|ammo| player.inventory.ammo[ammo.index()] >= row.alt_cost);

        if let Some(weapon) = requested.filter(|&weapon| player.inventory.has_ammo(rules, weapon)) {
            player.switch_to(weapon, now);
            self.emit_sound(Noise::Switch, eye);
        } else if is_ready && has_ammo && fires {
            self.fire_weapon(scenario, id, Hook::Fire);
        } else if is_ready && fires_alternate {
            self.fire_weapon(scenario, id, Hook::AltFire);
        } else if let Some(weapon) = (is_ready && !has_ammo).then(|| player.inventory.best_weapon(rules)).flatten() {
            player.switch_to(weapon, now);
            self.emit_sound(if fires { Noise::Empty } else { Noise::Switch }, eye);
        } else if requested.is_some() && is_new_request {
            self.emit_sound(Noise::Empty, eye);
        }
    }

    /// `hook` says which of the weapon's two ways to fire.
    fn fire_weapon(&mut self, scenario: &Scenario, id: PlayerId, hook: Hook) {
        let now = self.now;
        let Some(player) = self.player_mut(id) else { return };
        let row = &scenario.rules()[player.inventory.weapon];
        let (attack, cost, interval) = match hook {
            Hook::AltFire => (row.alt_attack, row.alt_cost, row.alt_interval),
            _ => (Some(row.attack), row.cost, row.interval),
        };
        if let Some(ammo) = row.ammo {
            player.inventory.ammo[ammo.index()] -= cost;
        }
        player.weapon_state.fired = now;
        player.weapon_state.next_fire = now.after(interval);
        let goes_on = row.script.is_none() || self.script_fire(scenario, id, row.script, hook);
        let Some((attack, player)) = attack.filter(|_| goes_on).zip(self.player(id)) else { return };

        let view = player.movement.angles;
        // The lift fades towards straight up and down, where it would throw a grenade behind its thrower.
        let aim = Angles { pitch: Degrees(view.pitch.0 - row.lift * view.pitch.sin_cos().1), ..view }.forward();
        let drop = if scenario.rules()[attack].projectile.is_some() { view.up() * MUZZLE_DROP } else { DVec3::ZERO };
        let from = player.movement.eye() - drop;
        let mut aim = (aim + drop / CONVERGENCE_RANGE).normalize();
        if scenario.revision().has_point_blank_assist() {
            aim = self.assist_aim(scenario, id, &scenario.rules()[attack], from, aim);
        }
        self.attack(scenario, EntityRef::Player(id), attack, from, aim);
    }
}
