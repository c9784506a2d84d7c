//! A player's weapon: changing it, firing it, and falling back on another when it runs dry.

use glam::DVec3;
use halfspace_engine::math::{Angles, Degrees};
use serde::{Deserialize, Serialize};

use super::Player;
use crate::protocol::{Buttons, Command, Noise, PlayerId, Tick, WeaponKind};
use crate::space::Owner;
use crate::{Scenario, World};

/// From choosing a weapon to being able to fire it. It runs alongside the last shot's interval.
const SWITCH_SECONDS: f64 = 0.25;
/// Projectiles leave this far below the eye, so as not to fill the view, and meet the aim this far away.
const MUZZLE_DROP: f64 = 5.0;
const ZEROED_AT: f64 = 512.0;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Hands {
    pub(crate) last_weapon: WeaponKind,
    pub(crate) switched: Tick,
    pub(crate) fired: Tick,
    /// When it can next fire.
    pub(super) ready: Tick,
    /// The slot that its last Command asked for, so that a held key is refused only once.
    asked: u8,
}

impl Hands {
    pub(super) fn holding(weapon: WeaponKind, now: Tick) -> Self {
        Self { last_weapon: weapon, switched: now, ..Self::default() }
    }
}

impl Player {
    pub(super) fn switch_to(&mut self, weapon: WeaponKind, now: Tick) {
        (self.hands.last_weapon, self.hands.switched) = (std::mem::replace(&mut self.kit.weapon, weapon), now);
        self.hands.ready = self.hands.ready.max(now.after(SWITCH_SECONDS));
    }
}

impl World {
    pub(super) fn handle_weapon(&mut self, scenario: &Scenario, id: PlayerId, command: Command) {
        let (now, rules, fires) = (self.now, scenario.rules(), command.buttons.has(Buttons::FIRE));
        let Some(player) = self.player_mut(id) else { return };
        let (held, eye) = (player.kit.weapon, player.motion.eye());
        let is_new_wish = std::mem::replace(&mut player.hands.asked, command.weapon) != command.weapon;
        let wish = command.weapon.checked_sub(1).map(WeaponKind).filter(|&it| it != held && player.kit.weapons.has(it));
        let (is_ready, is_loaded) = (now >= player.hands.ready, player.kit.is_loaded(rules, held));

        if let Some(weapon) = wish.filter(|&weapon| player.kit.is_loaded(rules, weapon)) {
            player.switch_to(weapon, now);
            self.noise(Noise::Switch, eye);
        } else if is_ready && is_loaded && fires {
            self.pull_trigger(scenario, id);
        } else if let Some(weapon) = (is_ready && !is_loaded).then(|| player.kit.best_weapon(rules)).flatten() {
            player.switch_to(weapon, now);
            self.noise(if fires { Noise::Empty } else { Noise::Switch }, eye);
        } else if wish.is_some() && is_new_wish {
            self.noise(Noise::Empty, eye);
        }
    }

    fn pull_trigger(&mut self, scenario: &Scenario, id: PlayerId) {
        let now = self.now;
        let Some(player) = self.player_mut(id) else { return };
        let row = &scenario.rules()[player.kit.weapon];
        if let Some(ammo) = row.ammo {
            player.kit.ammo[ammo.index()] -= row.cost;
        }
        (player.hands.fired, player.hands.ready) = (now, now.after(row.interval));

        let view = player.motion.angles;
        // The lift fades towards straight up and down, where it would throw a grenade behind its thrower.
        let aim = Angles { pitch: Degrees(view.pitch.0 - row.lift * view.pitch.sin_cos().1), ..view }.forward();
        let drop =
            if scenario.rules()[row.attack].projectile.is_some() { view.up() * MUZZLE_DROP } else { DVec3::ZERO };
        let from = player.motion.eye() - drop;
        self.attack(scenario, Owner::Player(id), row.attack, from, (aim + drop / ZEROED_AT).normalize());
    }
}
