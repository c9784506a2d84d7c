//! Fighting: whom to shoot, with what and when; and whether to stand and fight or to shoot on the run.

mod arms;
mod foes;
mod footwork;
mod perils;

use arms::Arm;
pub(super) use arms::{damage_per_round, firepower, longest_range};
use foes::{Foe, Foes};
use footwork::{Footwork, Purpose};
use glam::{DVec2, DVec3};
use halfspace_engine::collision::Ellipsoid;
use halfspace_engine::math::Random;
use halfspace_engine::physics::Intent;

use super::senses::Senses;
use halfspace_sim::protocol::{Event, MachineId, Tick, WeaponKind, Who};

/// The seconds from noticing a foe to turning on it.
const REACTION_SECONDS: f64 = 0.18;
/// It holds its fire if less than this share would land, and stops for a foe if more than that would.
const WASTEFUL: f64 = 0.12;
const WORTH_STANDING: f64 = 0.2;
/// It stops for no foe that is further than this, unless that is what it came for.
const STANDING_DISTANCE: f64 = 750.0;
/// It goes for a foe that it cannot yet hit only if that is this near.
const CLOSING_DISTANCE: f64 = 260.0;
/// After this many seconds without landing a hit it moves on, and stops for nothing during that many.
const PATIENCE_SECONDS: f64 = 4.0;
const MOVING_ON_SECONDS: f64 = 3.0;
/// Its present target seems this much nearer, and one that is asleep or not worth a shot this much further.
const LOYALTY: f64 = 0.65;
const HARMLESS: f64 = 3.0;
/// Its hand wanders by up to this share of the distance, anew after this many ticks. Players dodge as they aim, and
/// make it worse.
const TREMOR: f64 = 0.012;
const DUEL_TREMOR: f64 = 0.04;
const TREMOR_TICKS: u32 = 14;
/// A button or a door is aimed at as if it were this large.
const LEVER_SHAPE: Ellipsoid = Ellipsoid::new(6.0, 6.0);

/// What a bot wants of its hands in one tick.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shot {
    /// The way to look.
    pub(super) aim: DVec3,
    pub(super) weapon: WeaponKind,
    /// It fires once its view is within this distance of `aim`, both being unit vectors; never if none.
    tolerance: Option<f64>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Combat {
    foes: Foes,
    footwork: Footwork,
    target: Option<Foe>,
    tremor: DVec3,
    /// When it last landed a hit, or had nobody to stand against.
    last_success: Tick,
    moves_on_until: Tick,
}

impl Combat {
    /// Looks round and picks a target. `wanted` is a machine that it has come to destroy.
    pub(super) fn watch(&mut self, senses: &Senses, events: &[Event], wanted: Option<MachineId>, random: &mut Random) {
        self.foes.watch(senses, events);
        let me = Who::Player(senses.me.id);
        if events.iter().any(|event| matches!(*event, Event::Hurt { who, by, .. } if by == me && who != me)) {
            self.last_success = senses.now();
        }
        let remoteness = |foe: &Foe| {
            let is_target = self.target.is_some_and(|target| target.who == foe.who);
            let matters = foe.is_awake || wanted.is_some_and(|id| foe.who == Who::Machine(id));
            let gap = foe.centre.distance(senses.me.eye) + foe.health.min(STANDING_DISTANCE) / 2.0;
            gap * if is_target { LOYALTY } else { 1.0 } * if matters { 1.0 } else { HARMLESS }
        };
        let ready =
            self.foes.all.iter().filter(|foe| foe.is_visible && senses.now() >= foe.noticed.after(REACTION_SECONDS));
        self.target = ready.min_by(|a, b| remoteness(a).total_cmp(&remoteness(b))).copied();
        if senses.now().0.is_multiple_of(TREMOR_TICKS) {
            self.tremor = DVec3::from_array(std::array::from_fn(|_| random.between(-1.0..1.0)));
        }
    }

    /// Where a player that it has lost sight of, or cannot hit from here, was last.
    pub(super) fn quarry(&self) -> Option<DVec3> {
        let players = self.foes.all.iter().filter(|foe| matches!(foe.who, Who::Player(_)));
        players.max_by_key(|foe| foe.seen).map(|foe| foe.centre)
    }

    /// The shot to take at its target, if that is worth turning for.
    pub(super) fn shot(&self, senses: &Senses) -> Option<Shot> {
        let foe = self.target.as_ref()?;
        let arm = Arm::best(senses, foe)?;
        let (chance, distance) = (arm.chance(senses, foe), foe.centre.distance(senses.me.eye));
        let tremor = self.tremor * distance * if matches!(foe.who, Who::Player(_)) { DUEL_TREMOR } else { TREMOR };
        let aim = arm.aim(senses.me.eye, arm.mark(senses, foe) + tremor);
        let tolerance = (chance > WASTEFUL).then(|| 0.7 * foe.shape.wide() / distance);
        (chance > WASTEFUL || distance < CLOSING_DISTANCE).then_some(Shot { aim, weapon: arm.kind, tolerance })
    }

    /// The shot that works a lever at `mark`.
    pub(super) fn shot_at(senses: &Senses, mark: DVec3) -> Option<Shot> {
        let surface = senses.me.eye.lerp(mark, senses.clear_share(senses.me.eye, mark));
        let arm = Arm::best(senses, &Foe::dummy(surface.move_towards(senses.me.eye, 1.0), LEVER_SHAPE))?;
        let tolerance = Some(LEVER_SHAPE.wide() / 2.0 / mark.distance(senses.me.eye).max(1.0));
        Some(Shot { aim: arm.aim(senses.me.eye, mark), weapon: arm.kind, tolerance })
    }

    /// Whether to pull the trigger for `shot`, looking along `view`.
    pub(super) fn fires(&self, senses: &Senses, shot: Shot, view: DVec3) -> bool {
        shot.weapon == senses.me.weapon
            && shot.tolerance.is_some_and(|tolerance| view.distance(shot.aim) < tolerance)
            && Arm::of(senses, shot.weapon).is_some_and(|arm| arm.is_safe(senses, view, &self.foes.all))
    }

    /// What its feet should do instead of following the path at `velocity`, if anything. It stands and fights only
    /// if it `may_stop`.
    pub(super) fn step(
        &mut self,
        senses: &Senses,
        velocity: DVec2,
        may_stop: bool,
        random: &mut Random,
    ) -> Option<Intent> {
        let duel = self.duel(senses).filter(|_| may_stop && senses.now() >= self.moves_on_until);
        if duel.is_none() {
            self.last_success = senses.now();
        } else if senses.now() > self.last_success.after(PATIENCE_SECONDS) {
            self.moves_on_until = senses.now().after(MOVING_ON_SECONDS);
        }
        let purpose = duel.as_ref().map_or(Purpose::Travel(velocity), |(foe, distance)| Purpose::Duel(foe, *distance));
        self.footwork.step(senses, &self.foes.all, purpose, random)
    }

    pub(super) fn is_dodging_aloft(&self, senses: &Senses) -> bool {
        self.footwork.is_aloft(senses)
    }

    /// Its feet are busy with something else.
    pub(super) fn leave_feet(&mut self, senses: &Senses) {
        self.footwork.rest();
        self.last_success = senses.now();
    }

    /// The foe to stand against, and the distance to keep.
    fn duel(&self, senses: &Senses) -> Option<(Foe, f64)> {
        let foe = self.target?;
        let (arm, offset) = (Arm::best(senses, &foe)?, foe.centre - senses.me.position);
        let can_close =
            offset.length() < CLOSING_DISTANCE + foe.shape.wide() && offset.z.abs() < 2.0 * foe.shape.tall();
        let is_in_range = offset.length() < STANDING_DISTANCE && arm.chance(senses, &foe) > WORTH_STANDING;
        (is_in_range || can_close).then(|| (foe, arm.best_distance(foe.shape.wide())))
    }
}
