//! Walls that break, and walls that come and go.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;

use crate::entity_ref::EntityRef;
use crate::protocol::{DamageCause, Event};
use crate::scenario::Scenario;
use crate::world::World;

/// How often a toggled wall hurts a player who touches it.
const SHOCK_SECONDS: f64 = 0.5;
/// A body may stand on a wall that appears, or against it.
const OVERLAP_MARGIN: f64 = 0.5;

impl World {
    /// Breaks a `func_breakable`, whose pieces fly away from `from`.
    pub(super) fn break_wall(&mut self, scenario: &Scenario, index: usize, by: EntityRef, from: DVec3) {
        let def = &scenario.movers[index];
        if !self.movers[index].removed {
            self.remove_mover(scenario, index);
            self.events.push(Event::Broke { model: def.model, at: def.bounds.centre(), from });
            self.fire_targets(scenario, def.output, by);
        }
    }

    /// Takes a toggled wall away or brings it back. It waits for any body that is in its place to leave.
    pub(super) fn toggle_wall(&mut self, scenario: &Scenario, index: usize, by: EntityRef) {
        let def = &scenario.movers[index];
        if !self.movers[index].removed {
            self.remove_mover(scenario, index);
            *self.movers[index].is_dormant = true;
        } else if *self.movers[index].is_dormant {
            let is_inside = |bounds: Bounds| scenario.touches(def.model, bounds.grown(-OVERLAP_MARGIN));
            if def.is_solid()
                && self.characters(def.bounds).any(|body| body.is_alive && is_inside(body.shape.bounds(body.centre)))
            {
                return self.fire_targets(scenario, def.output, by);
            }
            self.movers[index].removed = false;
            *self.movers[index].is_dormant = false;
        }
    }

    /// A toggled wall deals its `dmg` to a player who touches it.
    pub(super) fn shock(&mut self, scenario: &Scenario, index: usize, victim: EntityRef) {
        let damage = scenario.movers[index].damage;
        if damage > 0 && !self.movers[index].removed && self.now >= self.movers[index].debounce_until {
            self.movers[index].debounce_until = self.now.after(SHOCK_SECONDS);
            self.damage_directionless(scenario, victim, damage, DamageCause::Hazard, EntityRef::World);
        }
    }
}
