//! How a mover follows its route, and what it does when it arrives or is blocked.

use super::plan::{MoverPlan, Role};
use super::{Mover, Phase};
use crate::protocol::{Gear, Harm, Noise, TICK_SECONDS, Tick};
use crate::space::Owner;
use crate::{Scenario, World};

/// How often a mover that does not turn back hurts what blocks it.
const CRUSH_SECONDS: f64 = 0.1;

impl Mover {
    /// Sets out for the far end, from home or from on its way there.
    pub(super) fn set_out(&mut self, plan: &MoverPlan, now: Tick) {
        (self.phase, self.stop, self.resume) = (Phase::Leaving, (self.stop + 1).min(plan.route.len() - 1), now);
    }

    /// Turns for home, from the far end or from on its way there.
    pub(super) fn turn_back(&mut self, now: Tick) {
        (self.phase, self.stop, self.resume) = (Phase::Returning, self.stop.saturating_sub(1), now);
        self.pressed = false;
    }

    /// Starts its wait at the stop that it is at.
    pub(super) fn wait(&mut self, plan: &MoverPlan, now: Tick) {
        self.resume = plan.route[self.stop].wait.map_or(Tick::NEVER, |wait| now.after(wait));
    }
}

impl World {
    pub(crate) fn move_movers(&mut self, scenario: &Scenario) {
        for (index, plan) in scenario.movers.iter().enumerate() {
            let mover = &mut self.movers[index];
            if mover.phase == Phase::Home || mover.removed || self.now < mover.resume {
                continue;
            }
            if mover.phase == Phase::Away {
                mover.turn_back(self.now);
                if plan.gear() != Gear::Silent {
                    self.mover_noise(scenario, index, Noise::MoverStart(plan.gear()));
                }
            }
            let mover = &self.movers[index];
            let goal = plan.route[mover.stop].offset;
            let offset = mover.offset.move_towards(goal, plan.speed * TICK_SECONDS);
            match self.push(scenario, index, offset) {
                Err(blocker) => self.meet_blocker(scenario, index, blocker),
                Ok(()) if offset == goal => self.arrive(scenario, index),
                Ok(()) => {}
            }
        }
    }

    pub(super) fn mover_noise(&mut self, scenario: &Scenario, index: usize, noise: Noise) {
        self.noise(noise, scenario.movers[index].bounds.centre() + self.movers[index].offset);
    }

    fn arrive(&mut self, scenario: &Scenario, index: usize) {
        let (plan, mover) = (&scenario.movers[index], &mut self.movers[index]);
        let is_last = mover.stop + 1 == plan.route.len();
        mover.wait(plan, self.now);
        match (plan.role, mover.phase) {
            (Role::Train { loop_to: Some(stop) }, _) if is_last => mover.stop = stop,
            (Role::Train { .. }, _) if is_last => mover.phase = Phase::Home,
            (_, Phase::Leaving) if is_last => mover.phase = Phase::Away,
            (_, Phase::Leaving) => mover.stop += 1,
            _ if mover.stop == 0 => mover.phase = Phase::Home,
            _ => mover.stop -= 1,
        }
        let (by, phase, pauses) = (mover.by, mover.phase, mover.resume > self.now);
        if let Role::Button = plan.role {
            if phase == Phase::Away {
                mover.pressed = true;
                self.fire(scenario, plan.outlet, by);
            }
        } else if pauses {
            self.mover_noise(scenario, index, Noise::MoverStop(plan.gear()));
        }
    }

    /// Hurts the body in the way. A lift, or a door that shuts by itself, then turns back; the rest crush.
    fn meet_blocker(&mut self, scenario: &Scenario, index: usize, blocker: Owner) {
        let (plan, mover) = (&scenario.movers[index], &mut self.movers[index]);
        let yields = match plan.role {
            Role::Door(door) => door.yields,
            role => matches!(role, Role::Lift { .. }),
        };
        match mover.phase {
            Phase::Leaving if yields => mover.turn_back(self.now),
            Phase::Returning if yields => mover.set_out(plan, self.now),
            _ => {}
        }
        if self.now >= mover.quiet_until {
            mover.quiet_until = self.now.after(CRUSH_SECONDS);
            self.afflict(scenario, blocker, plan.damage, Harm::Crush, Owner::World);
        }
    }
}
