//! How a machine gets along its course in a tick: on foot, under water or through the air.

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, Obstacles};
use halfspace_engine::level::parts::Travel;
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::navigation::Motion;
use halfspace_engine::physics::{Body, Intent};

use super::route::Course;
use super::terrain::SAFE_FALL;
use super::turn::Turn;
use crate::protocol::{Action, TICK_SECONDS};
use crate::space::Owner;

/// The share of its speed at which it patrols.
const STROLL: f64 = 0.35;
/// It is at a place when it is this near, and stops closing in at this gap.
const ARRIVED: f64 = 6.0;
/// It stops weaving at this gap, so that its blow lands.
const WEAVE_GAP: f64 = 72.0;
/// Machines that are nearer to each other than this steer apart.
const ELBOW_ROOM: f64 = 14.0;
/// Other bodies are looked for this far beyond a tick's travel: a step up or down, or a nudge.
const BODY_REACH: f64 = 20.0;
/// How far above a path a flyer keeps, and the share of the change in velocity that it makes in a tick.
const HOVER: f64 = 28.0;
const AGILITY: f64 = 0.09;
/// Drifting slower than this, it stops.
const STILL: f64 = 2.0;

/// What a machine wants of its body.
#[derive(Default)]
struct Wish {
    intent: Intent,
    /// It means to leave the ground.
    is_bold: bool,
}

impl Wish {
    fn of(velocity: DVec3) -> Self {
        Self { intent: Intent { run: velocity.with_z(0.0), swim: velocity, ..Intent::default() }, is_bold: false }
    }
}

impl Turn<'_> {
    /// Turns and moves. Returns whether its place changed.
    pub(super) fn go(&mut self) -> bool {
        let me = self.me();
        let is_dozing = me.foe.is_none() && me.course == Course::Stand && me.action != Action::Move;
        if (is_dozing || me.is_gone) && self.is_at_rest() {
            return false;
        }
        let mut wish = if me.is_busy() || self.is_rooted() { Wish::default() } else { self.steer() };
        let is_moving = wish.intent.swim != DVec3::ZERO || wish.intent.run != DVec3::ZERO;
        if !self.me().is_busy() {
            self.face(wish.intent.run);
            let action = if is_moving { Action::Move } else { Action::Idle };
            if self.me().action != action {
                self.begin(action, 0.0);
            }
        }
        if !is_moving && self.is_at_rest() {
            return false;
        }
        let mut body = self.me().body.clone();
        let obstacles = self.surroundings(&body, &mut wish);
        if self.is_aloft() && self.me().is_alive() && (self.row.flies || self.me().foe.is_none()) {
            fly(&mut body, wish.intent.swim, &obstacles);
        } else {
            body.advance(&wish.intent, self.scenario.level(), &obstacles, TICK_SECONDS);
            if !wish.is_bold && self.is_misstep(&body) {
                body = self.me().body.clone();
                body.launch(DVec3::ZERO);
            }
        }
        let has_moved = body.position() != self.me().body.position();
        let me = self.me_mut();
        (me.body, me.is_jolted) = (body, false);
        has_moved
    }

    pub(super) fn speed(&self) -> f64 {
        self.row.speed * if self.me().foe.is_some() { self.skill.speed * self.haste() } else { STROLL }
    }

    /// Turns as far as it can in a tick towards `way`.
    pub(super) fn turn_to(&mut self, way: DVec3) {
        if way.x != 0.0 || way.y != 0.0 {
            let (yaw, most) = (self.me().yaw.0, self.row.turn * self.haste() * TICK_SECONDS);
            let turn = Degrees(yaw).swing(Angles::along(way).yaw);
            self.me_mut().yaw = Degrees((yaw + turn.clamp(-most, most)).rem_euclid(360.0));
        }
    }

    /// One that shoots keeps facing a foe that it can see. The rest face the way that they go.
    fn face(&mut self, heading: DVec3) {
        let watches = heading == DVec3::ZERO || self.row.closes_to > 0.0;
        let seen = self.me().foe.filter(|foe| watches && foe.is_in_sight).and_then(|_| self.quarry());
        self.turn_to(seen.map_or(heading, |quarry| quarry.centre - self.me().centre()));
    }

    pub(super) fn is_rooted(&self) -> bool {
        self.me().is_moored || self.row.speed == 0.0
    }

    /// Whether physics would leave it where it is.
    fn is_at_rest(&self) -> bool {
        let me = self.me();
        (me.is_moored || me.is_gone)
            || (!me.is_jolted
                && me.body.velocity() == DVec3::ZERO
                && match me.body.ground() {
                    Some(ground) => ground.tag.is_brush(),
                    None => me.is_alive() && self.is_aloft(),
                })
    }

    fn steer(&mut self) -> Wish {
        let (feet, speed) = (self.me().feet(), self.speed());
        match self.me().course {
            Course::Stand => Wish::default(),
            Course::Go { to, .. } => {
                let offset = if self.row.flies { to - feet } else { (to - feet).with_z(0.0) };
                Wish::of(if offset.length() < ARRIVED { DVec3::ZERO } else { offset.normalize() * speed })
            }
            Course::Follow { is_direct, .. } => self.close_in(is_direct).unwrap_or_else(|| self.follow_path()),
        }
    }

    /// The way straight at a foe that it sees and can get to.
    fn close_in(&self, is_direct: bool) -> Option<Wish> {
        let (me, quarry) = (self.me(), self.me().foe.filter(|foe| foe.is_in_sight).and_then(|_| self.quarry())?);
        let (gap, offset) = (self.gap(&quarry), quarry.centre - me.centre());
        if gap < ARRIVED {
            return Some(Wish::default());
        }
        if self.row.flies {
            return Some(Wish::of((offset + DVec3::Z * 2.0 * HOVER).normalize_or_zero() * self.speed()));
        }
        if self.is_aloft() && self.medium(quarry.centre).is_liquid() {
            return Some(Wish::of(offset.normalize_or_zero() * self.speed()));
        }
        let ahead = offset.with_z(0.0).normalize_or_zero();
        let swerve = if gap > WEAVE_GAP { self.beside(ahead) * self.row.weave } else { DVec3::ZERO };
        is_direct.then(|| Wish::of((ahead + swerve).normalize_or_zero() * self.speed()))
    }

    fn follow_path(&mut self) -> Wish {
        let (speed, flies, body) = (self.speed(), self.row.flies, &self.me().body);
        let (feet, velocity, is_on_ground) = (self.me().feet(), body.velocity(), body.ground().is_some());
        let is_swimming = !is_on_ground && self.medium(body.position()).is_liquid();
        let Course::Follow { pilot, .. } = &mut self.me_mut().course else { return Wish::default() };
        // A flyer is steered as if it walked beneath itself.
        let shadow = pilot.leg().filter(|_| flies).map_or(feet, |leg| feet.with_z(leg.feet.z));
        let motion = Motion { feet: shadow, velocity, is_on_ground: is_on_ground || flies, is_swimming };
        let Some((intent, leg)) = pilot.steer(motion, speed).zip(pilot.leg()) else { return Wish::default() };
        if flies {
            let height = leg.aim.z + if leg.is_low { 1.0 } else { HOVER } - feet.z;
            return Wish::of(intent.run + DVec3::Z * (height * 4.0).clamp(-speed, speed));
        }
        Wish { intent: Intent { crouch: false, ..intent }, is_bold: leg.travel != Travel::Walk }
    }

    /// What is in the way of `body`. The wish is bent away from other machines.
    fn surroundings<'s>(&'s self, body: &Body<Owner>, wish: &mut Wish) -> Obstacles<'s, Owner> {
        let (me, region) = (self.me(), body.region(&wish.intent, TICK_SECONDS));
        let mut obstacles = self.world.fixtures(self.scenario, region, |_| true);
        if !me.is_alive() {
            return obstacles;
        }
        // Bodies meet as the sum of their shapes, so growing the other is the same as growing this one.
        let (extra, lift) = (me.shape.radii() - body.shape().radii(), me.centre() - body.position());
        let mut meet = |shape: Ellipsoid, centre: DVec3, owner| {
            obstacles.add_body(Ellipsoid::new(shape.wide() + extra.x, shape.tall() + extra.z), centre - lift, owner);
        };
        for (id, player) in self.world.players().filter(|(_, player)| player.is_alive() && !player.motion.flies) {
            meet(player.motion.body.shape(), player.motion.body.position(), Owner::Player(id));
        }
        let near = me.bounds().grown(BODY_REACH + body.velocity().length() * TICK_SECONDS);
        let mut apart = DVec3::ZERO;
        let others = self.world.machines.near(near).into_iter().map(|id| (id, &self.world.machines[id]));
        for (id, other) in others.filter(|&(id, other)| id != self.id && other.is_alive()) {
            meet(other.shape, other.centre(), Owner::Machine(id));
            let (away, distance) = (me.centre() - other.centre()).with_z(0.0).normalize_and_length();
            if me.foe.is_none_or(|foe| foe.who != Owner::Machine(id)) {
                apart += away * (1.0 - (distance - me.shape.wide() - other.shape.wide()) / ELBOW_ROOM).clamp(0.0, 1.0);
            }
        }
        let speed = wish.intent.run.length();
        if apart != DVec3::ZERO && speed > 0.0 {
            wish.intent.run = (wish.intent.run + apart.clamp_length_max(0.8) * speed).clamp_length_max(speed);
            wish.intent.swim = wish.intent.run.with_z(wish.intent.swim.z);
        }
        obstacles
    }

    /// Whether its own walking has taken it from safe ground into harm, or over a ledge.
    fn is_misstep(&self, after: &Body<Owner>) -> bool {
        let me = self.me();
        let stood_firm = me.body.ground().is_some_and(|ground| ground.tag.is_brush());
        let (before, feet) = (me.feet(), after.position() - DVec3::Z * after.shape().tall());
        if !stood_firm || !me.is_alive() || before.truncate() == feet.truncate() {
            return false;
        }
        match after.ground() {
            Some(_) => feet.z < before.z && self.is_harmful(feet) && !self.is_harmful(before),
            None => self.floor_under(feet, SAFE_FALL).is_none() && !self.medium(after.position()).is_liquid(),
        }
    }
}

fn fly(body: &mut Body<Owner>, wish: DVec3, obstacles: &Obstacles<Owner>) {
    let velocity = body.velocity().lerp(wish, AGILITY);
    body.nudge_free(obstacles);
    let from = body.position();
    body.shove(obstacles, velocity * TICK_SECONDS);
    let made = (body.position() - from) / TICK_SECONDS;
    body.launch(if wish == DVec3::ZERO && made.length() < STILL { DVec3::ZERO } else { made });
}
