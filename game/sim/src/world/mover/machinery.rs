//! Movers that do not go from stop to stop: rotators, bobbing and falling platforms, and conveyors.

use glam::DVec3;
use halfspace_engine::math::Degrees;

use super::MoverState;
use super::placement::Placement;
use crate::entity_ref::EntityRef;
use crate::protocol::{BELT_PERIOD, Event, Noise, TICK_SECONDS};
use crate::scenario::{MoverClass, Scenario};
use crate::world::World;

/// A platform falls no faster than a body does.
const MAX_FALL_SPEED: f64 = 2000.0;

impl World {
    /// A use switches a rotator, a bobbing platform or a conveyor on, or off if it `toggles`.
    pub(super) fn use_machinery(&mut self, scenario: &Scenario, index: usize, toggles: bool) {
        let def = &scenario.movers[index];
        let mover = &mut self.movers[index];
        mover.state = match (mover.state, def.class) {
            (MoverState::MovingToEnd, _) if !toggles => return,
            (MoverState::MovingToEnd, MoverClass::Rotator { .. }) => MoverState::MovingToStart,
            (MoverState::MovingToEnd, _) => MoverState::AtStart,
            _ => MoverState::MovingToEnd,
        };
        match mover.state {
            MoverState::MovingToEnd => self.emit_mover_sound(scenario, index, Noise::MoverStart(def.sounds)),
            MoverState::AtStart => self.emit_mover_sound(scenario, index, Noise::MoverStop(def.sounds)),
            _ => {}
        }
    }

    pub(super) fn update_rotator(
        &mut self,
        scenario: &Scenario,
        index: usize,
        rates: DVec3,
        ramp: f64,
    ) -> Result<(), EntityRef> {
        let mover = &mut self.movers[index];
        let gain = if mover.state == MoverState::MovingToEnd { TICK_SECONDS } else { -TICK_SECONDS } / ramp;
        *mover.progress = (*mover.progress + gain).clamp(0.0, 1.0);
        if *mover.progress == 0.0 {
            mover.state = MoverState::AtStart;
            self.emit_mover_sound(scenario, index, Noise::MoverStop(scenario.movers[index].sounds));
            return Ok(());
        }
        let to = Placement { offset: mover.offset, angles: *mover.angles + rates * (*mover.progress * TICK_SECONDS) };
        self.push_move(scenario, index, to)?;
        self.drop_whole_turns(scenario, index);
        Ok(())
    }

    /// Keeps the angles of a mover that spins small, and so precise.
    pub(super) fn drop_whole_turns(&mut self, scenario: &Scenario, index: usize) {
        let placement = self.movers[index].placement();
        if placement.angles.abs().max_element() >= 360.0 {
            self.place_mover(
                scenario,
                index,
                Placement { angles: placement.angles.map(|angle| angle % 360.0), ..placement },
            );
        }
    }

    pub(super) fn update_bob(&mut self, scenario: &Scenario, index: usize, period: f64) -> Result<(), EntityRef> {
        let seconds = (*self.movers[index].progress + TICK_SECONDS) % period;
        let offset = scenario.movers[index].route[1].offset * Degrees(360.0 * seconds / period).sin_cos().0;
        self.push_move(scenario, index, Placement { offset, angles: DVec3::ZERO })?;
        *self.movers[index].progress = seconds;
        Ok(())
    }

    /// Carries the machines and things on a belt. Players are carried in their own movement, which is predicted.
    pub(super) fn update_conveyor(&mut self, scenario: &Scenario, index: usize) {
        let belt = EntityRef::Mover(index);
        let Some(path) = scenario.belt_velocity(self, belt).map(|velocity| velocity * TICK_SECONDS) else { return };
        let travel = &mut *self.movers[index].progress;
        *travel = (*travel + scenario.movers[index].speed * TICK_SECONDS) % BELT_PERIOD;
        for id in self.machines.near(self.mover_bounds(scenario, index).grown(1.0)) {
            if self.machines[id].body.ground().is_some_and(|ground| ground.tag == belt) {
                let rider = EntityRef::Machine(id);
                let obstacles = self.obstacles(scenario, self.machines[id].body.push_region(path), EntityRef::is_brush);
                self.change_body(rider, |body| body.push(&obstacles, path));
            }
        }
        self.carry_things(scenario, belt, |_| path);
        self.settle_things(scenario, index);
    }

    pub(super) fn update_falling(&mut self, scenario: &Scenario, index: usize, stays: bool) -> Result<(), EntityRef> {
        let def = &scenario.movers[index];
        let mover = &mut self.movers[index];
        *mover.progress = (*mover.progress + scenario.level().gravity() * TICK_SECONDS).min(MAX_FALL_SPEED);
        let floor = def.route[1].offset;
        let offset = mover.offset.move_towards(floor, *mover.progress * TICK_SECONDS);
        self.push_move(scenario, index, Placement { offset, angles: DVec3::ZERO })?;
        if offset == floor {
            self.movers[index].state = MoverState::AtEnd;
            self.movers[index].start_wait(def, self.now);
            self.emit_mover_sound(scenario, index, Noise::MoverStop(def.sounds));
            if !stays {
                let at = self.mover_centre(scenario, index);
                self.events.push(Event::Broke { model: def.model, at, from: at });
                self.remove_mover(scenario, index);
            }
        }
        Ok(())
    }
}
