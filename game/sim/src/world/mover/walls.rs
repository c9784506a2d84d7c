//! Walls that break, and walls and lasers that come and go.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;

use crate::entity_ref::EntityRef;
use crate::protocol::{DamageCause, Event, Noise};
use crate::scenario::TargetRef;
use crate::scenario::{MoverClass, Scenario};
use crate::world::World;

/// How often a toggled wall hurts a player who touches it, and a laser any body.
const SHOCK_SECONDS: f64 = 0.5;
const LASER_SECONDS: f64 = 0.3;
/// A body may stand on a wall that appears, or against it.
const OVERLAP_MARGIN: f64 = 0.5;

impl World {
    /// Breaks a `func_breakable`, whose pieces fly away from `from`.
    pub(super) fn break_wall(&mut self, scenario: &Scenario, index: usize, by: EntityRef, from: Option<DVec3>) {
        let def = &scenario.movers[index];
        if !self.movers[index].removed {
            self.activity.add(TargetRef::Mover(index));
            self.remove_mover(scenario, index);
            let at = self.mover_centre(scenario, index);
            self.events.push(Event::Broke { model: def.model, at, from: from.unwrap_or(at) });
            self.fire_targets(scenario, def.output, by);
        }
    }

    /// Takes a toggled wall away or brings it back. It waits for any body that is in its place to leave.
    pub(super) fn toggle_wall(&mut self, scenario: &Scenario, index: usize, by: EntityRef) {
        let def = &scenario.movers[index];
        if !self.movers[index].removed {
            self.remove_one_mover(scenario, index);
            *self.movers[index].is_dormant = true;
            self.announce_laser(scenario, index, def.off_message.as_deref(), by);
        } else if *self.movers[index].is_dormant {
            let is_inside = |bounds: Bounds| self.mover_touches(scenario, index, bounds.grown(-OVERLAP_MARGIN));
            if def.is_solid()
                && self
                    .characters(self.mover_bounds(scenario, index))
                    .any(|body| body.is_alive && is_inside(body.shape.bounds(body.centre)))
            {
                return self.fire_targets(scenario, def.output, by);
            }
            self.movers[index].removed = false;
            *self.movers[index].is_dormant = false;
            self.announce_laser(scenario, index, def.message.as_deref(), by);
        }
    }

    fn announce_laser(&mut self, scenario: &Scenario, index: usize, message: Option<&str>, by: EntityRef) {
        if let MoverClass::ToggledWall { is_laser: true } = scenario.movers[index].class {
            self.emit_mover_sound(scenario, index, Noise::LargeSwitch);
        }
        if let Some(message) = message {
            self.show_message(by, message);
        }
    }

    /// A toggled wall or a laser deals its `dmg` to a body that touches it.
    pub(super) fn shock(&mut self, scenario: &Scenario, index: usize, victim: EntityRef) {
        let damage = scenario.movers[index].damage;
        if damage > 0 && !self.movers[index].removed && self.now >= self.movers[index].debounce_until {
            let is_laser = matches!(scenario.movers[index].class, MoverClass::ToggledWall { is_laser: true });
            self.movers[index].debounce_until = self.now.after(if is_laser { LASER_SECONDS } else { SHOCK_SECONDS });
            self.damage_directionless(scenario, victim, damage, DamageCause::Hazard, EntityRef::World);
        }
    }
}
