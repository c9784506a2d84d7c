//! What sets a mover going: a player near it, a touch, a key, a shot or a signal.

use halfspace_engine::collision::Ellipsoid;

use super::Phase;
use super::plan::{Door, Role, TOUCH};
use crate::damage::Blow;
use crate::protocol::{Gear, Keys, Noise, PlayerId, Tick};
use crate::space::{Owner, touches};
use crate::{Scenario, World};

/// The hand with which a player presses what it looks at, and how far it reaches from the eye.
const HAND: Ellipsoid = Ellipsoid::new(1.0, 1.0);
const ARM: f64 = 64.0;
/// How often a door repeats what it has to say.
const HINT_SECONDS: f64 = 2.0;
/// How long a lift stays up after its rider has left.
const LIFT_HOLD_SECONDS: f64 = 1.0;

impl World {
    /// Lets doors and lifts feel a player or a machine. Only players press buttons and carry keys.
    pub(crate) fn touch_movers(&mut self, scenario: &Scenario, owner: Owner) {
        let Some((bounds, is_standing)) = self.body(owner).map(|it| (it.bounds(), it.ground().is_some())) else {
            return;
        };
        for group in scenario.door_regions.touching(bounds) {
            self.open_doors(scenario, group, owner);
        }
        for index in scenario.mover_regions.touching(bounds) {
            let (plan, mover) = (&scenario.movers[index], &mut self.movers[index]);
            if let Role::Lift { field } = plan.role {
                match mover.phase {
                    _ if !field.touches(&bounds) => {}
                    Phase::Home if is_standing => self.start(scenario, index, owner),
                    Phase::Away if owner.player().is_some() => {
                        mover.resume = mover.resume.max(self.now.after(LIFT_HOLD_SECONDS));
                    }
                    _ => {}
                }
            } else if owner.player().is_some()
                && touches(scenario, plan.model, bounds.grown(TOUCH).moved(-mover.offset))
            {
                self.touch_mover(scenario, index, owner);
            }
        }
    }

    /// Lets a player press the mover that it looks at.
    pub(crate) fn reach_for_mover(&mut self, scenario: &Scenario, id: PlayerId) {
        let Some(motion) = self.player(id).map(|player| &player.motion) else { return };
        let (eye, arm) = (motion.eye(), motion.angles.forward() * ARM);
        let near = self.obstacles(scenario, HAND.bounds(eye).grown(ARM), |owner| owner != Owner::Player(id));
        if let Some((_, Owner::Mover(index))) = near.sweep(HAND, eye, arm) {
            self.touch_mover(scenario, index, Owner::Player(id));
        }
    }

    /// A signal reaches a mover.
    pub(crate) fn use_mover(&mut self, scenario: &Scenario, index: usize, by: Owner) {
        let (plan, mover) = (&scenario.movers[index], &mut self.movers[index]);
        match (plan.role, mover.phase) {
            (Role::Wall { .. }, _) => mover.pressed = !mover.pressed,
            (Role::Door(door), _) => self.use_door(scenario, index, door, by),
            (Role::Lift { .. } | Role::Train { .. }, Phase::Away | Phase::Leaving) if mover.resume == Tick::NEVER => {
                mover.resume = self.now;
            }
            (Role::SecretDoor | Role::Button | Role::Train { .. }, Phase::Home) | (Role::Button, Phase::Returning) => {
                self.start(scenario, index, by);
            }
            _ => {}
        }
    }

    /// Sets a mover going, if it works by being shot and has now taken enough.
    pub(crate) fn damage_mover(&mut self, scenario: &Scenario, index: usize, blow: &Blow) {
        let (plan, mover) = (&scenario.movers[index], &mut self.movers[index]);
        if plan.health > 0 && mover.phase == Phase::Home {
            mover.wounds = mover.wounds.saturating_add(blow.damage);
            if mover.wounds >= plan.health {
                mover.wounds = 0;
                self.use_mover(scenario, index, blow.by);
            }
        }
    }

    fn touch_mover(&mut self, scenario: &Scenario, index: usize, by: Owner) {
        let plan = &scenario.movers[index];
        if self.movers[index].phase != Phase::Home || self.movers[index].removed {
            return;
        }
        let mut hint = plan.hint.as_deref().filter(|_| !self.movers[index].was_used);
        match plan.role {
            Role::Button if plan.health <= 0 => self.start(scenario, index, by),
            Role::Door(door) if scenario.door_groups[door.group].keys != Keys::default() => {
                match self.give_up_keys(scenario.door_groups[door.group].keys) {
                    Ok(()) => {
                        self.mover_noise(scenario, index, Noise::Unlocked);
                        return self.open_doors(scenario, door.group, by);
                    }
                    Err(lack) => hint = Some(lack),
                }
            }
            _ => {}
        }
        if let Some(hint) = hint.filter(|_| self.now >= self.movers[index].quiet_until) {
            let doors = match plan.role {
                Role::Door(door) => &scenario.door_groups[door.group].doors[..],
                _ => &[index],
            };
            doors.iter().for_each(|&door| self.movers[door].quiet_until = self.now.after(HINT_SECONDS));
            self.say(by, hint);
            self.mover_noise(scenario, index, Noise::Locked);
        }
    }

    /// Takes the `needed` keys from the players, or says which they lack.
    fn give_up_keys(&mut self, needed: Keys) -> Result<(), &'static str> {
        let held = &mut self.progress.keys;
        if needed.silver && !held.silver {
            return Err("You need the silver key");
        }
        if needed.gold && !held.gold {
            return Err("You need the gold key");
        }
        *held = Keys { silver: held.silver && !needed.silver, gold: held.gold && !needed.gold };
        Ok(())
    }

    fn use_door(&mut self, scenario: &Scenario, index: usize, door: Door, by: Owner) {
        let mover = &self.movers[index];
        if !door.toggles {
            return self.open_doors(scenario, door.group, by);
        }
        // Linked doors often share a name. The signal that has just turned one must not turn them all again.
        match mover.phase {
            Phase::Leaving | Phase::Returning if mover.resume == self.now => {}
            Phase::Home | Phase::Returning => self.open_doors(scenario, door.group, by),
            Phase::Leaving | Phase::Away => {
                for &index in &scenario.door_groups[door.group].doors {
                    self.movers[index].turn_back(self.now);
                }
                self.mover_noise(scenario, index, Noise::MoverStart(Gear::Door));
            }
        }
    }

    /// Opens a group of doors, or keeps it open.
    fn open_doors(&mut self, scenario: &Scenario, group: usize, by: Owner) {
        for &index in &scenario.door_groups[group].doors {
            match self.movers[index].phase {
                Phase::Home | Phase::Returning => self.start(scenario, index, by),
                Phase::Away => self.movers[index].wait(&scenario.movers[index], self.now),
                Phase::Leaving => {}
            }
        }
    }

    fn start(&mut self, scenario: &Scenario, index: usize, by: Owner) {
        let (plan, mover) = (&scenario.movers[index], &mut self.movers[index]);
        if mover.removed {
            return;
        }
        (mover.by, mover.was_used) = (by, true);
        mover.set_out(plan, self.now);
        if let Role::Button = plan.role {
            self.mover_noise(scenario, index, Noise::Button);
        } else {
            self.mover_noise(scenario, index, Noise::MoverStart(plan.gear()));
            self.fire(scenario, plan.outlet, by);
        }
    }
}
