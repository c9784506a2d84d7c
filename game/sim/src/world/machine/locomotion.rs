//! A machine's locomotion in a tick: steering, path following and separation, on foot, under water or in the air.

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, Obstacles};
use halfspace_engine::level::parts::TravelType;
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::navigation::BodyState;
use halfspace_engine::physics::{Body, MoveInput};

use super::ai::MachineAi;
use super::state::Steering;
use super::terrain::SAFE_FALL;
use crate::entity_ref::EntityRef;
use crate::protocol::{Action, TICK_SECONDS};
use crate::revision::RevisionQuestions;

/// The fraction of its speed at which a machine patrols.
const PATROL_SPEED_FACTOR: f64 = 0.35;
/// A machine has reached a position at this distance, and stops closing in on its enemy at this gap.
const ARRIVAL_DISTANCE: f64 = 6.0;
/// A machine stops weaving at this gap, so that its melee attack hits.
const WEAVE_GAP: f64 = 72.0;
/// Machines that are nearer to each other than this steer apart.
const SEPARATION_DISTANCE: f64 = 14.0;
/// Other bodies are looked for this far beyond a tick's travel: a step up or down, or a nudge.
const BODY_REACH: f64 = 20.0;
/// How far above a path a flyer keeps, and the share of the change in velocity that it makes in a tick.
const HOVER_HEIGHT: f64 = 28.0;
const AGILITY: f64 = 0.09;
/// A flyer that drifts slower than this stops.
const MIN_DRIFT_SPEED: f64 = 2.0;

/// The movement that a machine asks of its body.
#[derive(Default)]
struct MoveWish {
    input: MoveInput,
    /// Whether it means to leave the ground, which turns off the ledge check.
    may_leave_ground: bool,
}

impl MoveWish {
    fn of(velocity: DVec3) -> Self {
        Self {
            input: MoveInput { run: velocity.with_z(0.0), swim: velocity, ..MoveInput::default() },
            may_leave_ground: false,
        }
    }
}

impl MachineAi<'_> {
    /// Turns and moves. Returns whether the position changed.
    pub(super) fn update_movement(&mut self) -> bool {
        let me = self.me();
        let is_idle = me.enemy.is_none() && me.steering == Steering::Stand && me.action != Action::Move;
        if (is_idle || me.is_absent) && self.is_at_rest() {
            return false;
        }
        let can_steer = !me.is_busy() && !*me.is_thrown && !self.is_immobile();
        let mut wish = if can_steer { self.steer() } else { MoveWish::default() };
        let is_moving = wish.input.swim != DVec3::ZERO || wish.input.run != DVec3::ZERO;
        if !self.me().is_busy() {
            self.face(wish.input.run);
            let action = if is_moving { Action::Move } else { Action::Idle };
            if self.me().action != action {
                self.begin(action, 0.0);
            }
        }
        if !is_moving && self.is_at_rest() {
            return false;
        }
        let mut body = self.me().body.clone();
        let obstacles = self.obstacles_and_separation(&body, &mut wish);
        if self.moves_in_3d() && self.me().is_alive() && (self.row.flies || self.me().enemy.is_none()) {
            fly(&mut body, wish.input.swim, &obstacles);
        } else {
            wish.input.gravity = self.scenario.zone_gravity(self.world, body.position());
            body.advance(&wish.input, self.scenario.level(), &obstacles, TICK_SECONDS);
            if !wish.may_leave_ground && self.is_misstep(&body) && !self.is_pushed() {
                body = self.me().body.clone();
                body.set_velocity(DVec3::ZERO);
            }
        }
        let has_moved = body.position() != self.me().body.position();
        let is_thrown =
            *self.me().is_thrown && body.ground().is_none() && !self.contents_at(body.position()).is_liquid();
        let me = self.me_mut();
        *me.is_thrown = is_thrown;
        me.body = body;
        me.needs_physics = false;
        has_moved
    }

    pub(super) fn speed(&self) -> f64 {
        let me = self.me();
        let patrols = me.enemy.is_none() && !*me.has_orders;
        self.row.speed
            * if patrols { PATROL_SPEED_FACTOR * me.speed.unwrap_or(1.0) } else { self.skill.speed * self.haste() }
    }

    /// Turns towards `direction`, by at most one tick's turn.
    pub(super) fn turn_to(&mut self, direction: DVec3) {
        if direction.x != 0.0 || direction.y != 0.0 {
            let yaw = self.me().yaw.0;
            let most = self.row.turn * self.haste() * TICK_SECONDS;
            let turn = Degrees(yaw).swing(Angles::along(direction).yaw);
            self.me_mut().yaw = Degrees((yaw + turn.clamp(-most, most)).rem_euclid(360.0));
        }
    }

    /// A ranged machine keeps facing an enemy in sight. The rest face the way that they move.
    fn face(&mut self, heading: DVec3) {
        let watches = heading == DVec3::ZERO || self.row.closes_to > 0.0;
        let seen = self.me().enemy.filter(|enemy| watches && enemy.is_in_sight).and_then(|_| self.enemy_info());
        self.turn_to(seen.map_or(heading, |target| target.centre - self.me().centre()));
    }

    pub(super) fn is_immobile(&self) -> bool {
        self.me().is_anchored || self.row.speed == 0.0 || self.me().is_frozen()
    }

    /// Whether physics would leave the body where it is, and so can be skipped.
    fn is_at_rest(&self) -> bool {
        let me = self.me();
        (me.is_anchored || me.is_absent)
            || (!me.needs_physics
                && me.body.velocity() == DVec3::ZERO
                && match me.body.ground() {
                    Some(ground) => ground.tag.is_brush(),
                    None => me.is_alive() && self.moves_in_3d(),
                })
    }

    fn steer(&mut self) -> MoveWish {
        let feet = self.me().feet();
        let speed = self.speed();
        match self.me().steering {
            Steering::Stand => MoveWish::default(),
            Steering::Go { to, .. } => {
                let offset = if self.row.flies { to - feet } else { (to - feet).with_z(0.0) };
                MoveWish::of(if offset.length() < ARRIVAL_DISTANCE { DVec3::ZERO } else { offset.normalize() * speed })
            }
            Steering::Follow { .. } if *self.me().has_orders => self.follow_path(),
            Steering::Follow { is_direct, .. } => self.close_in(is_direct).unwrap_or_else(|| self.follow_path()),
        }
    }

    /// Steering straight at an enemy that is in sight and directly reachable.
    fn close_in(&self, is_direct: bool) -> Option<MoveWish> {
        let me = self.me();
        let target = self.me().enemy.filter(|enemy| enemy.is_in_sight).and_then(|_| self.enemy_info())?;
        let gap = self.gap(&target);
        let offset = target.centre - me.centre();
        if gap < ARRIVAL_DISTANCE {
            return Some(MoveWish::default());
        }
        if self.row.flies {
            return Some(MoveWish::of((offset + DVec3::Z * 2.0 * HOVER_HEIGHT).normalize_or_zero() * self.speed()));
        }
        if self.moves_in_3d() && self.contents_at(target.centre).is_liquid() {
            return Some(MoveWish::of(offset.normalize_or_zero() * self.speed()));
        }
        let ahead = offset.with_z(0.0).normalize_or_zero();
        let swerve = if gap > WEAVE_GAP { self.sideways(ahead) * self.row.weave } else { DVec3::ZERO };
        is_direct.then(|| MoveWish::of((ahead + swerve).normalize_or_zero() * self.speed()))
    }

    fn follow_path(&mut self) -> MoveWish {
        let speed = self.speed();
        let flies = self.row.flies;
        let body = &self.me().body;
        let feet = self.me().feet();
        let velocity = body.velocity();
        let is_on_ground = body.ground().is_some();
        let is_swimming = !is_on_ground && self.contents_at(body.position()).is_liquid();
        let Steering::Follow { follower, .. } = &mut self.me_mut().steering else { return MoveWish::default() };
        // A flyer is steered as if it walked beneath itself.
        let shadow = follower.next_waypoint().filter(|_| flies).map_or(feet, |waypoint| feet.with_z(waypoint.feet.z));
        let body_state = BodyState { feet: shadow, velocity, is_on_ground: is_on_ground || flies, is_swimming };
        let Some((input, waypoint)) = follower.steer(body_state, speed).zip(follower.next_waypoint()) else {
            return MoveWish::default();
        };
        if flies {
            let height = waypoint.aim.z + if waypoint.is_low { 1.0 } else { HOVER_HEIGHT } - feet.z;
            return MoveWish::of(input.run + DVec3::Z * (height * 4.0).clamp(-speed, speed));
        }
        MoveWish { input: MoveInput { crouch: false, ..input }, may_leave_ground: waypoint.travel != TravelType::Walk }
    }

    /// The obstacles around `body`. It also bends `wish` away from other machines.
    fn obstacles_and_separation<'s>(&'s self, body: &Body<EntityRef>, wish: &mut MoveWish) -> Obstacles<'s, EntityRef> {
        let me = self.me();
        let region = body.region(&wish.input, TICK_SECONDS);
        let mut obstacles = self.world.obstacles_without_characters(self.scenario, region, |_| true);
        if !me.is_alive() {
            return obstacles;
        }
        // Bodies collide as the sum of their shapes, so growing the other body is the same as growing this one.
        let extra = me.shape.radii() - body.shape().radii();
        let lift = me.centre() - body.position();
        let mut meet = |shape: Ellipsoid, centre: DVec3, entity| {
            obstacles.add_body(Ellipsoid::new(shape.wide() + extra.x, shape.tall() + extra.z), centre - lift, entity);
        };
        for (id, player) in self.world.players().filter(|(_, player)| player.is_alive() && !player.movement.noclip) {
            meet(player.movement.body.shape(), player.movement.body.position(), EntityRef::Player(id));
        }
        let near = me.bounds().grown(BODY_REACH + body.velocity().length() * TICK_SECONDS);
        let mut apart = DVec3::ZERO;
        let others = self.world.machines.near(near).into_iter().map(|id| (id, &self.world.machines[id]));
        for (id, other) in others.filter(|&(id, other)| id != self.id && other.is_alive()) {
            meet(other.shape, other.centre(), EntityRef::Machine(id));
            let (away, distance) = (me.centre() - other.centre()).with_z(0.0).normalize_and_length();
            if me.enemy.is_none_or(|enemy| enemy.entity != EntityRef::Machine(id)) {
                apart += away
                    * (1.0 - (distance - me.shape.wide() - other.shape.wide()) / SEPARATION_DISTANCE).clamp(0.0, 1.0);
            }
        }
        let speed = wish.input.run.length();
        if apart != DVec3::ZERO && speed > 0.0 {
            wish.input.run = (wish.input.run + apart.clamp_length_max(0.8) * speed).clamp_length_max(speed);
            wish.input.swim = wish.input.run.with_z(wish.input.swim.z);
        }
        obstacles
    }

    /// Whether it is in a `trigger_push`, which may carry it over a ledge.
    fn is_pushed(&self) -> bool {
        self.scenario.revision().sleepers_feel_triggers()
            && self.scenario.permanent_push(self.world, self.me().body.bounds()).is_some()
    }

    /// The ledge check: whether walking took the machine from safe ground into a hazard, or over a ledge.
    fn is_misstep(&self, after: &Body<EntityRef>) -> bool {
        let me = self.me();
        let stood_firm = me.body.ground().is_some_and(|ground| ground.tag.is_brush());
        let before = me.feet();
        let feet = after.position() - DVec3::Z * after.shape().tall();
        if !stood_firm || !me.is_alive() || before.truncate() == feet.truncate() {
            return false;
        }
        match after.ground() {
            Some(_) => feet.z < before.z && self.is_harmful(feet) && !self.is_harmful(before),
            None => self.floor_under(feet, SAFE_FALL).is_none() && !self.contents_at(after.position()).is_liquid(),
        }
    }
}

fn fly(body: &mut Body<EntityRef>, wish: DVec3, obstacles: &Obstacles<EntityRef>) {
    let velocity = body.velocity().lerp(wish, AGILITY);
    body.depenetrate(obstacles);
    let from = body.position();
    body.push(obstacles, velocity * TICK_SECONDS);
    let actual_velocity = (body.position() - from) / TICK_SECONDS;
    body.set_velocity(if wish == DVec3::ZERO && actual_velocity.length() < MIN_DRIFT_SPEED {
        DVec3::ZERO
    } else {
        actual_velocity
    });
}
