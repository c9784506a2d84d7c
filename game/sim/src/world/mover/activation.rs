//! Mover activation: by proximity, a touch, a key, damage, or being targeted.

use halfspace_engine::collision::Ellipsoid;

use super::MoverState;
use crate::entity_ref::EntityRef;
use crate::protocol::{Noise, PlayerId, Tick};
use crate::revision::RevisionQuestions;
use crate::scenario::{Door, KeySet, MoverClass, Scenario, Switch, TOUCH_MARGIN, TargetRef};
use crate::world::World;
use crate::world::damage::DamageInfo;

/// The use key's trace: its shape, and its range from the eye.
const USE_SHAPE: Ellipsoid = Ellipsoid::new(1.0, 1.0);
const USE_RANGE: f64 = 64.0;
/// How often a door repeats its message.
const MESSAGE_SECONDS: f64 = 2.0;
/// How long a lift stays up after its rider has left.
const LIFT_HOLD_SECONDS: f64 = 1.0;

impl World {
    /// Runs the touch logic of movers for a player or a machine. Only players press buttons and carry keys.
    pub(crate) fn touch_movers(&mut self, scenario: &Scenario, entity: EntityRef) {
        let Some((bounds, is_standing)) = self.body(entity).map(|it| (it.bounds(), it.ground().is_some())) else {
            return;
        };
        for group in scenario.door_index.touching(bounds) {
            let doors = &scenario.door_groups[group];
            if doors.field.is_some_and(|field| self.field_touches(scenario, doors.doors[0], field, bounds)) {
                self.open_doors(scenario, group, entity);
            }
        }
        for index in scenario.mover_index.touching(bounds) {
            let class = scenario.movers[index].class;
            if let MoverClass::Lift { field } = class {
                let is_in_field = self.field_touches(scenario, index, field, bounds);
                let mover = &mut self.movers[index];
                match mover.state {
                    _ if !is_in_field => {}
                    MoverState::AtStart if is_standing => self.start_mover(scenario, index, entity),
                    MoverState::AtEnd if entity.player().is_some() => {
                        mover.wait_until = mover.wait_until.max(self.now.after(LIFT_HOLD_SECONDS));
                    }
                    _ => {}
                }
            } else if (entity.player().is_some() || matches!(class, MoverClass::ToggledWall { is_laser: true }))
                && self.mover_touches(scenario, index, bounds.grown(TOUCH_MARGIN))
            {
                if scenario.movers[index].is_ridden() {
                    self.activity.add(TargetRef::Mover(index));
                }
                match class {
                    MoverClass::ToggledWall { .. } => self.shock(scenario, index, entity),
                    MoverClass::Falling { .. } => self.use_mover(scenario, index, entity),
                    _ => self.touch_mover(scenario, index, entity),
                }
            }
        }
    }

    /// Enables or disables a mover, with the doors that are linked to it.
    pub(crate) fn switch_mover(&mut self, scenario: &Scenario, index: usize, switch: Switch) {
        let is_enabled = switch.applied_to(!*self.movers[index].is_disabled);
        for linked in scenario.moving_together(index) {
            *self.movers[linked].is_disabled = !is_enabled;
        }
    }

    /// The use key: touches the mover that a player looks at.
    pub(crate) fn use_aimed_mover(&mut self, scenario: &Scenario, id: PlayerId) {
        let Some(movement) = self.player(id).map(|player| &player.movement) else { return };
        let eye = movement.eye();
        let reach = movement.angles.forward() * USE_RANGE;
        let near =
            self.obstacles(scenario, USE_SHAPE.bounds(eye).grown(USE_RANGE), |entity| entity != EntityRef::Player(id));
        if let Some((_, EntityRef::Mover(index))) = near.sweep(USE_SHAPE, eye, reach) {
            self.touch_mover(scenario, index, EntityRef::Player(id));
        }
    }

    /// A mover is used by an entity that targets it.
    pub(crate) fn use_mover(&mut self, scenario: &Scenario, index: usize, by: EntityRef) {
        let def = &scenario.movers[index];
        let mover = &mut self.movers[index];
        if !*mover.is_disabled {
            self.activity.add(TargetRef::Mover(index));
        }
        match (def.class, mover.state) {
            _ if *mover.is_disabled => {}
            (MoverClass::ToggledWall { .. }, _) => self.toggle_wall(scenario, index, by),
            (MoverClass::Breakable { .. }, _) => self.break_wall(scenario, index, by, None),
            (
                MoverClass::Rotator { power, .. } | MoverClass::Bob { power, .. } | MoverClass::Conveyor { power, .. },
                _,
            ) => self.use_machinery(scenario, index, power.toggles),
            (MoverClass::Falling { delay, .. }, MoverState::AtStart) => {
                self.start_mover(scenario, index, by);
                self.movers[index].wait_until = self.now.after(delay);
            }
            _ if *mover.is_dormant => {
                *mover.is_dormant = false;
                mover.removed = false;
            }
            (MoverClass::Wall, _) => mover.pressed = !mover.pressed,
            (MoverClass::Door(door), _) => self.use_door(scenario, index, door, by),
            (MoverClass::Lift { .. } | MoverClass::Train { .. }, MoverState::AtEnd | MoverState::MovingToEnd)
                if mover.wait_until == Tick::NEVER =>
            {
                mover.wait_until = self.now;
            }
            (MoverClass::SecretDoor | MoverClass::Button { .. } | MoverClass::Train { .. }, MoverState::AtStart)
            | (MoverClass::Button { .. }, MoverState::MovingToStart) => {
                self.start_mover(scenario, index, by);
            }
            _ => {}
        }
    }

    /// Activates a shootable mover once it has taken enough damage.
    pub(crate) fn damage_mover(&mut self, scenario: &Scenario, index: usize, hit: &DamageInfo) {
        let def = &scenario.movers[index];
        let mover = &mut self.movers[index];
        let is_shootable = match mover.state {
            MoverState::AtStart => {
                hit.by.player().is_some() || !matches!(def.class, MoverClass::Breakable { is_for_players: true })
            }
            MoverState::MovingToStart => {
                scenario.revision().returning_movers_take_damage() && !matches!(def.class, MoverClass::SecretDoor)
            }
            MoverState::MovingToEnd | MoverState::AtEnd => false,
        };
        if def.health > 0 && is_shootable && !*mover.is_disabled {
            mover.damage_taken = mover.damage_taken.saturating_add(hit.damage);
            if mover.damage_taken >= def.health {
                mover.damage_taken = 0;
                match def.class {
                    MoverClass::Breakable { .. } => self.break_wall(scenario, index, hit.by, Some(hit.from)),
                    _ => self.use_mover(scenario, index, hit.by),
                }
            }
        }
    }

    fn touch_mover(&mut self, scenario: &Scenario, index: usize, by: EntityRef) {
        let def = &scenario.movers[index];
        if self.movers[index].state != MoverState::AtStart
            || self.movers[index].removed
            || *self.movers[index].is_disabled
        {
            return;
        }
        let mut message = def.message.as_deref().filter(|_| !self.movers[index].was_used).map(String::from);
        match def.class {
            MoverClass::Button { .. } if def.health <= 0 => self.start_mover(scenario, index, by),
            MoverClass::Door(door) if scenario.door_groups[door.group].keys != KeySet::NONE => {
                let keys = scenario.door_groups[door.group].keys;
                message = self.missing_key_message(scenario, keys);
                if message.is_none() {
                    self.remove_keys(scenario, keys);
                    self.emit_mover_sound(scenario, index, Noise::Unlocked);
                    return self.open_doors(scenario, door.group, by);
                }
            }
            _ => {}
        }
        if let Some(message) = message.filter(|_| self.now >= self.movers[index].debounce_until) {
            for door in scenario.moving_together(index) {
                self.movers[door].debounce_until = self.now.after(MESSAGE_SECONDS);
            }
            self.show_message(by, &message);
            self.emit_mover_sound(scenario, index, Noise::Locked);
        }
    }

    fn use_door(&mut self, scenario: &Scenario, index: usize, door: Door, by: EntityRef) {
        let mover = &self.movers[index];
        if !door.toggles {
            return self.open_doors(scenario, door.group, by);
        }
        // Linked doors often share a name. The use that has just toggled the group must not toggle it again.
        match mover.state {
            MoverState::MovingToEnd | MoverState::MovingToStart if mover.wait_until == self.now => {}
            MoverState::AtStart | MoverState::MovingToStart => self.open_doors(scenario, door.group, by),
            MoverState::MovingToEnd | MoverState::AtEnd => {
                for &index in &scenario.door_groups[door.group].doors {
                    self.movers[index].move_to_start(self.now);
                }
                self.emit_mover_sound(scenario, index, Noise::MoverStart(scenario.movers[index].sounds));
            }
        }
    }

    /// Opens a group of doors, or keeps it open.
    fn open_doors(&mut self, scenario: &Scenario, group: usize, by: EntityRef) {
        for &index in &scenario.door_groups[group].doors {
            match self.movers[index].state {
                MoverState::AtStart | MoverState::MovingToStart => self.start_mover(scenario, index, by),
                MoverState::AtEnd => self.movers[index].start_wait(&scenario.movers[index], self.now),
                MoverState::MovingToEnd => {}
            }
        }
    }

    fn start_mover(&mut self, scenario: &Scenario, index: usize, by: EntityRef) {
        let def = &scenario.movers[index];
        let mover = &mut self.movers[index];
        if mover.removed || *mover.is_disabled {
            return;
        }
        mover.by = by;
        mover.was_used = true;
        self.activity.add(TargetRef::Mover(index));
        mover.move_to_end(def, self.now);
        if let MoverClass::Button { sound } = def.class {
            if let Some(sound) = sound {
                self.emit_mover_sound(scenario, index, sound);
            }
        } else {
            self.emit_mover_sound(scenario, index, Noise::MoverStart(def.sounds));
            self.fire_targets(scenario, def.output, by);
        }
    }
}
