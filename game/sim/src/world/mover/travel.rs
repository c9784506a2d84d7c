//! How a mover follows its route, and what it does when it arrives or is blocked.

use super::{Mover, MoverState};
use crate::entity_ref::EntityRef;
use crate::protocol::{DamageCause, MoverSounds, Noise, TICK_SECONDS, Tick};
use crate::revision::RevisionQuestions;
use crate::scenario::{MoverClass, MoverDef, Scenario};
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
}

impl World {
    pub(crate) fn update_movers(&mut self, scenario: &Scenario) {
        for (index, def) in scenario.movers.iter().enumerate() {
            let mover = &mut self.movers[index];
            if mover.state == MoverState::AtStart || mover.removed || self.now < mover.wait_until {
                continue;
            }
            if mover.state == MoverState::AtEnd {
                mover.move_to_start(self.now);
                if def.sounds != MoverSounds::Silent {
                    self.emit_mover_sound(scenario, index, Noise::MoverStart(def.sounds));
                }
            }
            let mover = &self.movers[index];
            let goal = def.route[mover.stop].offset;
            let offset = mover.offset.move_towards(goal, def.speed * TICK_SECONDS);
            match self.push_move(scenario, index, offset) {
                Err(blocker) => self.on_blocked(scenario, index, blocker),
                Ok(()) if offset == goal => self.on_arrival(scenario, index),
                Ok(()) => {}
            }
        }
    }

    pub(super) fn emit_mover_sound(&mut self, scenario: &Scenario, index: usize, noise: Noise) {
        self.emit_sound(noise, scenario.movers[index].bounds.centre() + self.movers[index].offset);
    }

    fn on_arrival(&mut self, scenario: &Scenario, index: usize) {
        let def = &scenario.movers[index];
        let mover = &mut self.movers[index];
        let is_last = mover.stop + 1 == def.route.len();
        mover.start_wait(def, self.now);
        match (def.class, mover.state) {
            (MoverClass::Train { loop_to: Some(stop) }, _) if is_last => mover.stop = stop,
            (MoverClass::Train { .. }, _) if is_last => mover.state = MoverState::AtStart,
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

    /// Damages the blocker. A lift, or a door that shuts by itself, then reverses; the rest crush.
    fn on_blocked(&mut self, scenario: &Scenario, index: usize, blocker: EntityRef) {
        let def = &scenario.movers[index];
        let mover = &mut self.movers[index];
        let reverses = match def.class {
            MoverClass::Door(door) => door.reverses_when_blocked,
            class => matches!(class, MoverClass::Lift { .. }),
        };
        match mover.state {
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
