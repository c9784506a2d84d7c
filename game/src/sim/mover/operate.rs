//! What sets a mover going: a player near it, a touch, a key, a shot or a signal.

use halfspace_engine::collision::Ellipsoid;
use halfspace_engine::geometry::Bounds;

use super::Phase;
use super::plan::{Door, Role};
use crate::protocol::{Keys, Noise, PlayerId, Tick};
use crate::sim::space::{Owner, touches};
use crate::sim::{Scenario, World};

/// A body this near a mover touches it.
const TOUCH: f64 = 1.0;
/// The hand with which a player presses what it looks at, and how far it reaches from the eye.
const HAND: Ellipsoid = Ellipsoid::new(1.0, 1.0);
const ARM: f64 = 64.0;
/// How often a door repeats what it has to say.
const HINT_SECONDS: f64 = 2.0;
/// How long a lift stays up after its rider has left.
const LIFT_HOLD_SECONDS: f64 = 1.0;

impl World {
    /// Lets the movers feel a player, and the player press the one in view if it `reaches` out.
    pub(in crate::sim) fn touch_movers(&mut self, scenario: &Scenario, id: PlayerId, reaches: bool) {
        let Some(motion) = self.player(id).map(|player| &player.motion) else { return };
        let (bounds, is_standing) = (motion.body.bounds(), motion.body.ground().is_some());
        let in_hand = reaches.then(|| {
            let (eye, arm) = (motion.eye(), motion.angles.forward() * ARM);
            self.obstacles(scenario, HAND.bounds(eye).grown(ARM), |owner| owner != Owner::Player(id))
                .sweep(HAND, eye, arm)
        });
        let in_hand = in_hand.flatten().map(|(_, owner)| owner);

        for (group, doors) in scenario.door_groups.iter().enumerate() {
            if doors.field.is_some_and(|field| field.touches(&bounds)) {
                self.open_doors(scenario, group, id);
            }
        }
        for (index, plan) in scenario.movers.iter().enumerate() {
            let mover = &mut self.movers[index];
            if let Role::Lift { field } = plan.role {
                match mover.phase {
                    _ if !field.touches(&bounds) => {}
                    Phase::Home if is_standing => self.start(scenario, index, id),
                    Phase::Away => mover.resume = mover.resume.max(self.now.after(LIFT_HOLD_SECONDS)),
                    _ => {}
                }
            } else if mover.phase == Phase::Home && !mover.removed {
                let near = bounds.grown(TOUCH).moved(-mover.offset);
                if (plan.bounds.touches(&near) && touches(scenario, plan.model, near))
                    || in_hand == Some(Owner::Mover(index))
                {
                    self.touch_mover(scenario, index, id);
                }
            }
        }
    }

    /// A signal reaches a mover.
    pub(in crate::sim) fn use_mover(&mut self, scenario: &Scenario, index: usize, by: PlayerId) {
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

    /// Deals `damage` to each mover in `region` that works by being shot.
    pub(in crate::sim) fn damage_movers(&mut self, scenario: &Scenario, region: Bounds, damage: i32, by: PlayerId) {
        for (index, plan) in scenario.movers.iter().enumerate().filter(|(_, plan)| plan.health > 0) {
            let mover = &mut self.movers[index];
            if mover.phase == Phase::Home && touches(scenario, plan.model, region.moved(-mover.offset)) {
                mover.wounds += damage;
                if mover.wounds >= plan.health {
                    mover.wounds = 0;
                    self.use_mover(scenario, index, by);
                }
            }
        }
    }

    fn touch_mover(&mut self, scenario: &Scenario, index: usize, id: PlayerId) {
        let plan = &scenario.movers[index];
        let mut hint = plan.hint.as_deref().filter(|_| !self.movers[index].was_used);
        match plan.role {
            Role::Button if plan.health <= 0 => self.start(scenario, index, id),
            Role::Door(door) if scenario.door_groups[door.group].keys != Keys::default() => {
                match self.give_up_keys(id, scenario.door_groups[door.group].keys) {
                    Ok(()) => return self.open_doors(scenario, door.group, id),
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
            self.say(id, hint);
            self.mover_noise(scenario, index, Noise::Locked);
        }
    }

    /// Takes the `needed` keys from a player, or says which it lacks.
    fn give_up_keys(&mut self, id: PlayerId, needed: Keys) -> Result<(), &'static str> {
        let Some(held) = self.player_mut(id).map(|player| &mut player.keys) else { return Ok(()) };
        if needed.silver && !held.silver {
            return Err("You need the silver key");
        }
        if needed.gold && !held.gold {
            return Err("You need the gold key");
        }
        *held = Keys { silver: held.silver && !needed.silver, gold: held.gold && !needed.gold };
        Ok(())
    }

    fn use_door(&mut self, scenario: &Scenario, index: usize, door: Door, by: PlayerId) {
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
                self.mover_noise(scenario, index, Noise::MoverStart);
            }
        }
    }

    /// Opens a group of doors, or keeps it open.
    fn open_doors(&mut self, scenario: &Scenario, group: usize, by: PlayerId) {
        for &index in &scenario.door_groups[group].doors {
            match self.movers[index].phase {
                Phase::Home | Phase::Returning => self.start(scenario, index, by),
                Phase::Away => self.movers[index].wait(&scenario.movers[index], self.now),
                Phase::Leaving => {}
            }
        }
    }

    fn start(&mut self, scenario: &Scenario, index: usize, by: PlayerId) {
        let (plan, mover) = (&scenario.movers[index], &mut self.movers[index]);
        if mover.removed {
            return;
        }
        (mover.by, mover.was_used) = (by, true);
        mover.set_out(plan, self.now);
        if let Role::Button = plan.role {
            self.mover_noise(scenario, index, Noise::Button);
        } else {
            self.mover_noise(scenario, index, Noise::MoverStart);
            self.fire(scenario, plan.outlet, by);
        }
    }
}
