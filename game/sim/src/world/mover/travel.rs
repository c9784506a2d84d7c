//! How a mover follows its route, and what it does when it arrives or is blocked.

use super::placement::Placement;
use super::{Mover, MoverState};
use crate::entity_ref::EntityRef;
use crate::protocol::{DamageCause, MoverSounds, Noise, TICK_SECONDS, Tick};
use crate::revision::RevisionQuestions;
use crate::scenario::{ElevatorCall, MoverClass, MoverDef, Scenario};
use crate::world::World;

/// How often a train or a secret door hurts what blocks it. Doors and lifts do so in every tick.
const CRUSH_SECONDS: f64 = 0.5;
/// How often any mover does so under revision 1.
const OLD_CRUSH_SECONDS: f64 = 0.1;

impl Mover {
    /// Starts towards the last stop, from the first or while returning to it.
    pub(super) fn move_to_end(&mut self, def: &MoverDef, now: Tick) {
        self.state = MoverState::MovingToEnd;
        self.stop = (self.stop + 1).min(def.route.len() - 1);
        self.wait_until = now;
    }

    /// Starts back towards the first stop, from the last or while moving to it.
    pub(super) fn move_to_start(&mut self, now: Tick) {
        self.state = MoverState::MovingToStart;
        self.stop = self.stop.saturating_sub(1);
        self.wait_until = now;
        self.pressed = false;
    }

    /// Starts the wait at the current stop.
    pub(super) fn start_wait(&mut self, def: &MoverDef, now: Tick) {
        self.wait_until = def.route[self.stop].wait.map_or(Tick::NEVER, |wait| now.after(wait));
    }

    /// Its placement after one more tick on the way to its next stop, and whether that is the stop.
    fn next_placement(&self, def: &MoverDef) -> (Placement, bool) {
        let goal = def.route[self.stop];
        if def.is_hinged() {
            let angles = self.angles.move_towards(goal.angles, def.speed * TICK_SECONDS);
            return (Placement { offset: self.offset, angles }, angles == goal.angles);
        }
        let corner = def.corners.get(self.stop);
        let step = corner.map_or(def.speed, |corner| corner.speed) * TICK_SECONDS;
        let offset = self.offset.move_towards(goal.offset, step);
        let has_arrived = offset == goal.offset;
        let angles = match corner {
            Some(corner) if corner.sets_angles && has_arrived => goal.angles,
            Some(corner) if corner.sets_angles => {
                self.angles.lerp(goal.angles, step / self.offset.distance(goal.offset))
            }
            _ => *self.angles + *self.spin * TICK_SECONDS,
        };
        (Placement { offset, angles }, has_arrived)
    }
}

impl World {
    pub(crate) fn update_movers(&mut self, scenario: &Scenario) {
        for (index, def) in scenario.movers.iter().enumerate() {
            let mover = &self.movers[index];
            if mover.state == MoverState::AtStart || mover.removed || self.now < mover.wait_until {
                continue;
            }
            let outcome = match def.class {
                MoverClass::Rotator { rates, ramp, .. } => self.update_rotator(scenario, index, rates, ramp),
                MoverClass::Bob { period, .. } => self.update_bob(scenario, index, period),
                MoverClass::Falling { stays, .. } => self.update_falling(scenario, index, stays),
                MoverClass::Conveyor { .. } => {
                    self.update_conveyor(scenario, index);
                    Ok(())
                }
                _ => self.follow_route(scenario, index),
            };
            if let Err(blocker) = outcome {
                self.on_blocked(scenario, index, blocker);
            }
        }
    }

    /// Sends an elevator that is at rest to the floor that `call` asks for.
    pub(crate) fn call_elevator(&mut self, scenario: &Scenario, index: usize, call: ElevatorCall) {
        let def = &scenario.movers[index];
        let mover = &mut self.movers[index];
        let floor = call.destination(mover.stop, def.route.len());
        if mover.state == MoverState::AtStart && floor != mover.stop && !mover.removed && !*mover.is_disabled {
            *mover.progress = mover.stop as f64;
            mover.stop = floor;
            mover.state = MoverState::MovingToEnd;
            mover.wait_until = self.now;
            self.emit_mover_sound(scenario, index, Noise::MoverStart(def.sounds));
        }
    }

    fn follow_route(&mut self, scenario: &Scenario, index: usize) -> Result<(), EntityRef> {
        let def = &scenario.movers[index];
        if self.movers[index].state == MoverState::AtEnd {
            self.movers[index].move_to_start(self.now);
            if def.sounds != MoverSounds::Silent {
                self.emit_mover_sound(scenario, index, Noise::MoverStart(def.sounds));
            }
        }
        if !def.corners.is_empty() {
            self.leave_corner(scenario, index);
        }
        let (placement, has_arrived) = self.movers[index].next_placement(def);
        self.push_move(scenario, index, placement)?;
        if has_arrived {
            self.on_arrival(scenario, index);
        }
        Ok(())
    }

    /// Starts the spin and fires the event of the `path_rotate` that a train is about to leave, if there is one.
    fn leave_corner(&mut self, scenario: &Scenario, index: usize) {
        let mover = &mut self.movers[index];
        let Some(corner) = mover.corner.take().and_then(|corner| scenario.movers[index].corners.get(corner)) else {
            return;
        };
        *mover.spin = corner.spin.unwrap_or(*mover.spin);
        let by = mover.by;
        self.fire_targets(scenario, corner.output, by);
    }

    pub(super) fn emit_mover_sound(&mut self, scenario: &Scenario, index: usize, noise: Noise) {
        self.emit_sound(noise, self.mover_centre(scenario, index));
    }

    fn on_arrival(&mut self, scenario: &Scenario, index: usize) {
        let def = &scenario.movers[index];
        if let Some(corner) = def.corners.get(self.movers[index].stop) {
            let mover = &mut self.movers[index];
            *mover.corner = Some(mover.stop);
            if corner.ends_spin {
                *mover.spin = Default::default();
            }
            if !corner.sets_angles {
                self.drop_whole_turns(scenario, index);
            }
        }
        let mover = &mut self.movers[index];
        let is_last = mover.stop + 1 == def.route.len();
        mover.start_wait(def, self.now);
        match (def.class, mover.state) {
            (MoverClass::Train { loop_to: Some(stop) }, _) if is_last => mover.stop = stop,
            (MoverClass::Train { .. }, _) if is_last => mover.state = MoverState::AtStart,
            (MoverClass::Elevator, _) => mover.state = MoverState::AtStart,
            (_, MoverState::MovingToEnd) if is_last => mover.state = MoverState::AtEnd,
            (_, MoverState::MovingToEnd) => mover.stop += 1,
            _ if mover.stop == 0 => mover.state = MoverState::AtStart,
            _ => mover.stop -= 1,
        }
        let by = mover.by;
        let state = mover.state;
        let pauses = mover.wait_until > self.now;
        if let MoverClass::Button { .. } = def.class {
            if state == MoverState::AtEnd {
                mover.pressed = true;
                self.fire_targets(scenario, def.output, by);
            }
        } else if pauses {
            self.emit_mover_sound(scenario, index, Noise::MoverStop(def.sounds));
        }
    }

    /// Damages the blocker. A lift, an elevator, or a door that shuts by itself, then reverses; the rest crush.
    fn on_blocked(&mut self, scenario: &Scenario, index: usize, blocker: EntityRef) {
        let def = &scenario.movers[index];
        let mover = &mut self.movers[index];
        let reverses = match def.class {
            MoverClass::Door(door) => door.reverses_when_blocked,
            class => matches!(class, MoverClass::Lift { .. }),
        };
        match mover.state {
            _ if matches!(def.class, MoverClass::Elevator) => {
                let left = (*mover.progress as usize).min(def.route.len() - 1);
                *mover.progress = std::mem::replace(&mut mover.stop, left) as f64;
            }
            MoverState::MovingToEnd if reverses => mover.move_to_start(self.now),
            MoverState::MovingToStart if reverses => mover.move_to_end(def, self.now),
            _ => {}
        }
        let interval = match def.class {
            _ if !scenario.revision().crushes_at_quake_rates() => Some(OLD_CRUSH_SECONDS),
            MoverClass::Train { .. } | MoverClass::SecretDoor => Some(CRUSH_SECONDS),
            _ => None,
        };
        if let Some(interval) = interval {
            if self.now < mover.debounce_until {
                return;
            }
            mover.debounce_until = self.now.after(interval);
        }
        self.damage_directionless(scenario, blocker, def.damage, DamageCause::Crush, EntityRef::World);
    }
}
