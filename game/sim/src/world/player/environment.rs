//! Environmental damage to a player: falls, drowning, slime and lava, and the decay of health above 100.

use glam::DVec3;

use halfspace_engine::level::Contents;
use halfspace_engine::physics::MoveResult;

use super::FULL_HEALTH;
use crate::entity_ref::EntityRef;
use crate::protocol::{DamageCause, Noise, PlayerId, TICKS_PER_SECOND, Tick};
use crate::scenario::Scenario;
use crate::world::World;

/// Fall damage begins at this speed, a drop of 264 units. Quake's levels drop a player down shafts of any depth, so no
/// fall is fatal by itself.
const HARD_LANDING: f64 = 650.0;
const MIN_FALL_DAMAGE: f64 = 5.0;
const MAX_FALL_DAMAGE: f64 = 25.0;
const FALL_DAMAGE_PER_SPEED: f64 = 1.0 / 40.0;

/// How long a player can stay under water before drowning.
pub const BREATH_SECONDS: f64 = 12.0;
/// A player who surfaces with less air than this gasps.
const GASP_SECONDS: f64 = 6.0;
/// The damage in each second without air; the last value repeats.
const DROWNING: [i32; 4] = [4, 6, 8, 10];

/// The damage for each of feet, waist and head that is in the liquid, and the seconds until it repeats.
const SLIME: (i32, f64) = (4, 1.0);
const LAVA: (i32, f64) = (10, 0.2);
const SEALED_LAVA: (i32, f64) = (10, 1.0);

impl World {
    pub(super) fn apply_environment(&mut self, scenario: &Scenario, id: PlayerId, moved: MoveResult) {
        let now = self.now;
        let Some(player) = self.player_mut(id) else { return };
        if player.health > FULL_HEALTH && now.0.is_multiple_of(TICKS_PER_SECOND) {
            player.health -= 1;
        }
        let is_sealed = player.powers(scenario, now).any(|power| power.seals);
        let centre = player.movement.body.position();
        let eye = player.movement.eye();
        let feet = centre - DVec3::Z * (player.movement.body.shape().tall() - 1.0);
        let around = [feet, centre, eye].map(|point| scenario.contents(self, point));

        if let Some(speed) = moved.landed.filter(|&speed| speed > HARD_LANDING && !around[0].is_liquid()) {
            let damage = (MIN_FALL_DAMAGE + (speed - HARD_LANDING) * FALL_DAMAGE_PER_SPEED).min(MAX_FALL_DAMAGE);
            self.damage_directionless(
                scenario,
                EntityRef::Player(id),
                damage as i32,
                DamageCause::Fall,
                EntityRef::World,
            );
        }
        self.update_air(scenario, id, is_sealed || !around[2].is_liquid());
        self.apply_liquid_damage(scenario, id, around, is_sealed);
    }

    fn update_air(&mut self, scenario: &Scenario, id: PlayerId, has_air: bool) {
        let now = self.now;
        let Some(player) = self.player_mut(id) else { return };
        if has_air {
            let eye = player.movement.eye();
            if std::mem::replace(&mut player.air_until, Tick::NEVER) < now.after(GASP_SECONDS) {
                self.emit_sound(Noise::Gasp, eye);
            }
            return;
        }
        player.air_until = player.air_until.min(now.after(BREATH_SECONDS));
        if let Some(late) = now.0.checked_sub(player.air_until.0).filter(|late| late.is_multiple_of(TICKS_PER_SECOND)) {
            let damage = DROWNING[((late / TICKS_PER_SECOND) as usize).min(DROWNING.len() - 1)];
            self.damage_directionless(scenario, EntityRef::Player(id), damage, DamageCause::Drowning, EntityRef::World);
        }
    }

    fn apply_liquid_damage(&mut self, scenario: &Scenario, id: PlayerId, around: [Contents; 3], is_sealed: bool) {
        let depth = |liquid| around.iter().filter(|&&contents| contents == liquid).count() as i32;
        let (cause, depth, (damage, seconds)) = match (depth(Contents::Lava), depth(Contents::Slime)) {
            (depth @ 1.., _) => (DamageCause::Lava, depth, if is_sealed { SEALED_LAVA } else { LAVA }),
            (_, depth @ 1..) if !is_sealed => (DamageCause::Slime, depth, SLIME),
            _ => return,
        };
        let now = self.now;
        if let Some(player) = self.player_mut(id).filter(|player| now >= player.next_liquid_damage) {
            player.next_liquid_damage = now.after(seconds);
            self.damage_directionless(scenario, EntityRef::Player(id), damage * depth, cause, EntityRef::World);
        }
    }
}
