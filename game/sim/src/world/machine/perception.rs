//! A machine's perception (Quake's `FindTarget`): how it acquires an enemy by sight or sound, tracks it, and loses it.

use glam::DVec3;
use halfspace_engine::collision::Ellipsoid;
use halfspace_engine::geometry::Bounds;

use super::ai::MachineAi;
use super::state::{Enemy, Steering};
use crate::entity_ref::EntityRef;
use crate::protocol::{MachineCue, MachineId, PlayerId};
use crate::scenario::Scenario;
use crate::world::World;
use crate::world::player::Player;

/// How far an idle machine sees; and the cosine of half its field of view, which is a little over 90 degrees.
const SIGHT_RANGE: f64 = 1400.0;
const FIELD_OF_VIEW: f64 = -0.1;
/// A machine notices a player at this gap even behind its back.
const NOTICE_GAP: f64 = 48.0;
/// How far a shot is heard round corners, by walking distance; and for how long.
const HEARING_RANGE: f64 = 720.0;
const NOISE_SECONDS: f64 = 0.4;
/// A machine that wakes alerts the others that it can see within this distance.
const ALERT_RANGE: f64 = 400.0;
/// A machine forgets an enemy that it has not seen for this long.
const MEMORY_SECONDS: f64 = 40.0;
/// A machine sees a cloaked enemy within this gap.
const CLOAK_GAP: f64 = 96.0;
/// Eyes are this share of the way from the centre of a body to its top.
const EYE_HEIGHT: f64 = 0.65;
/// The reaction time from waking to the first warning. It is random, so that a group does not fire as one.
const REACTION_SECONDS: std::ops::Range<f64> = 0.25..0.9;

/// The current position and motion of a body that a machine targets.
#[derive(Clone, Copy)]
pub(super) struct TargetInfo {
    pub(super) centre: DVec3,
    pub(super) shape: Ellipsoid,
    pub(super) velocity: DVec3,
    /// The way that it aims, if it is a player.
    pub(super) aim: Option<DVec3>,
    is_cloaked: bool,
}

impl TargetInfo {
    pub(super) fn feet(&self) -> DVec3 {
        self.centre - DVec3::Z * self.shape.tall()
    }

    pub(super) fn head(&self) -> DVec3 {
        self.centre + DVec3::Z * self.shape.tall() * EYE_HEIGHT
    }
}

impl World {
    /// Makes `player` the enemy of every machine that has none, as if each had been used.
    pub fn alert_all_machines(&mut self, scenario: &Scenario, player: PlayerId) {
        for id in self.machines.ids() {
            self.use_machine(scenario, id, EntityRef::Player(player));
        }
    }

    /// Using a machine makes the activator its enemy or, if that is no player, the nearest player.
    pub(crate) fn use_machine(&mut self, scenario: &Scenario, id: MachineId, by: EntityRef) {
        let player = by.player().or(self.nearest_player(self.machines[id].centre()).map(|(id, _)| id));
        if let Some(player) = player.filter(|_| self.machines[id].enemy.is_none()) {
            MachineAi::new(self, scenario, id).set_enemy(EntityRef::Player(player));
        }
    }

    /// Notes that a player has made a noise. Machines hear it when they next think.
    pub(crate) fn record_noise(&mut self, id: PlayerId) {
        let now = self.now;
        if let Some(player) = self.player_mut(id) {
            player.last_noise = Some(now);
        }
    }

    /// The living player that is nearest to `position`, and its centre.
    pub(super) fn nearest_player(&self, position: DVec3) -> Option<(PlayerId, DVec3)> {
        let living = self.players().filter(|(_, player)| player.is_alive());
        let centres = living.map(|(id, player)| (id, player.movement.body.position()));
        centres.min_by(|a, b| a.1.distance_squared(position).total_cmp(&b.1.distance_squared(position)))
    }
}

impl MachineAi<'_> {
    pub(super) fn update_enemy(&mut self) {
        let Some(enemy) = self.me().enemy else { return self.look_for_players() };
        let is_remembered = self.row.is_boss() || self.seconds_since(enemy.seen) < MEMORY_SECONDS;
        let Some(target) = self.enemy_info().filter(|_| is_remembered) else { return self.lose_enemy() };
        let is_in_sight = (!target.is_cloaked || self.gap(&target) < CLOAK_GAP) && self.sees(&target);
        let (seen, last_seen_position) = if is_in_sight || enemy.has_attacked {
            (self.now, target.centre)
        } else {
            (enemy.seen, enemy.last_seen_position)
        };
        self.me_mut().enemy = Some(Enemy { is_in_sight, has_attacked: false, seen, last_seen_position, ..enemy });
        if !is_in_sight && self.world.players.len() > 1 && matches!(enemy.entity, EntityRef::Player(_)) {
            self.look_for_players();
        }
    }

    /// Makes `entity` the enemy, if it is alive.
    pub(super) fn set_enemy(&mut self, entity: EntityRef) {
        let Some(target) = self.target_info(entity).filter(|_| self.me().health > 0) else { return };
        let enemy = Enemy {
            entity,
            is_in_sight: false,
            has_attacked: false,
            seen: self.now,
            last_seen_position: target.centre,
        };
        if self.me_mut().enemy.replace(enemy).is_none() {
            let next_attack = self.now.after(self.random().between(REACTION_SECONDS) * self.skill.rest);
            let me = self.me_mut();
            me.next_attack = next_attack;
            me.steering = Steering::Stand;
            me.path_request = None;
            self.emit_cue(MachineCue::Wake);
        }
    }

    /// Wakes the machines that can see this one, with `entity` as their enemy.
    pub(super) fn alert_others(&mut self, entity: EntityRef) {
        let centre = self.eye();
        let near = self.world.machines.near(Bounds::around([centre]).grown(ALERT_RANGE));
        for id in near {
            let mut other = self.other(id);
            if other.me().is_alive()
                && other.me().enemy.is_none()
                && other.wakes_on_sound()
                && other.is_line_clear(centre, other.eye())
            {
                other.set_enemy(entity);
            }
        }
    }

    pub(super) fn enemy_info(&self) -> Option<TargetInfo> {
        self.target_info(self.me().enemy?.entity)
    }

    pub(super) fn target_info(&self, entity: EntityRef) -> Option<TargetInfo> {
        match entity {
            EntityRef::Player(id) => self.world.player(id).filter(|player| player.is_alive()).map(|player| {
                let body = &player.movement.body;
                let aim = Some(player.movement.angles.forward());
                let is_cloaked = self.world.is_hidden(self.scenario, id);
                TargetInfo { centre: body.position(), shape: body.shape(), velocity: body.velocity(), aim, is_cloaked }
            }),
            EntityRef::Machine(id) => self.world.machines.get(id).filter(|other| other.is_alive()).map(|other| {
                let centre = other.centre();
                let velocity = other.body.velocity();
                TargetInfo { centre, shape: other.shape, velocity, aim: None, is_cloaked: false }
            }),
            _ => None,
        }
    }

    /// The distance between the machine's surface and the target's, treating both as upright cylinders.
    pub(super) fn gap(&self, target: &TargetInfo) -> f64 {
        let shape = self.me().shape;
        let offset = target.centre - self.me().centre();
        let level = (offset.truncate().length() - shape.wide() - target.shape.wide()).max(0.0);
        let upright = (offset.z.abs() - shape.tall() - target.shape.tall()).max(0.0);
        (level * level + upright * upright).sqrt()
    }

    /// The eye's position. It is inside the body, and so never beyond a wall.
    pub(super) fn eye(&self) -> DVec3 {
        let body = &self.me().body;
        body.position() + DVec3::Z * body.shape().tall() * EYE_HEIGHT
    }

    pub(super) fn sees(&self, target: &TargetInfo) -> bool {
        let eye = self.eye();
        [target.head(), target.centre]
            .into_iter()
            .any(|to| self.scenario.level().might_see(eye, to) && self.is_line_clear(eye, to))
    }

    /// Whether sounds wake it.
    fn wakes_on_sound(&self) -> bool {
        self.def().is_none_or(|def| !def.is_ambush) && !self.waits_for_use()
    }

    /// A boss with a `targetname` sleeps until it is used.
    fn waits_for_use(&self) -> bool {
        self.me().enemy.is_none() && self.row.is_boss() && self.def().is_some_and(|def| def.is_named)
    }

    /// Looks and listens for players.
    fn look_for_players(&mut self) {
        if self.waits_for_use() {
            return;
        }
        for id in self.world.player_ids() {
            if self.me().enemy.is_none_or(|enemy| enemy.entity != EntityRef::Player(id)) && self.notices(id) {
                self.set_enemy(EntityRef::Player(id));
                return self.alert_others(EntityRef::Player(id));
            }
        }
    }

    fn notices(&mut self, id: PlayerId) -> bool {
        let is_near =
            |player: &&Player| player.movement.body.position().distance_squared(self.eye()) < SIGHT_RANGE * SIGHT_RANGE;
        let Some(player) = self.world.player(id).filter(is_near) else { return false };
        let Some(target) = self.target_info(EntityRef::Player(id)) else { return false };
        let towards = (target.centre - self.eye()).with_z(0.0).normalize_or_zero();
        let gap = self.gap(&target);
        let is_loud = player.last_noise.is_some_and(|then| self.seconds_since(then) < NOISE_SECONDS);
        let is_in_view = !target.is_cloaked && (gap < NOTICE_GAP || towards.dot(self.me().facing()) > FIELD_OF_VIEW);
        let listens = is_loud && self.me().enemy.is_none() && self.wakes_on_sound();
        ((is_in_view || is_loud) && self.sees(&target))
            || (listens
                && gap < HEARING_RANGE
                && self.sound_distance(target.feet()).is_some_and(|distance| distance < HEARING_RANGE))
    }

    /// After infighting, the winner turns on the nearest player.
    fn lose_enemy(&mut self) {
        let was_infighting = matches!(self.me().enemy, Some(Enemy { entity: EntityRef::Machine(_), .. }));
        match self
            .world
            .nearest_player(self.eye())
            .filter(|(_, at)| was_infighting && at.distance(self.eye()) < SIGHT_RANGE)
        {
            Some((id, _)) => self.set_enemy(EntityRef::Player(id)),
            None => {
                let me = self.me_mut();
                me.enemy = None;
                me.steering = Steering::Stand;
                me.path_request = None;
            }
        }
    }
}
