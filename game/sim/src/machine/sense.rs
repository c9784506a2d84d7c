//! How a machine comes to have a foe, keeps track of it, and loses it.

use glam::DVec3;
use halfspace_engine::collision::Ellipsoid;
use halfspace_engine::geometry::Bounds;
use serde::{Deserialize, Serialize};

use super::route::Course;
use super::turn::Turn;
use crate::player::Player;
use crate::protocol::{Cue, MachineId, PlayerId, Tick};
use crate::space::Owner;
use crate::{Scenario, World};

/// How far a dozing machine sees; and the cosine of how far to the side, which is a little past square.
const SIGHT: f64 = 1400.0;
const FIELD_OF_VIEW: f64 = -0.1;
/// It notices a player at this gap even behind its back.
const PRESENCE: f64 = 48.0;
/// How far a shot is heard round corners, by the way that one would walk; and for how long.
const EARSHOT: f64 = 720.0;
const ECHO_SECONDS: f64 = 0.4;
/// One that wakes rouses those that it can see within this.
const SHOUT: f64 = 400.0;
/// It gives up on a foe that it has not seen for this long.
const MEMORY_SECONDS: f64 = 40.0;
/// It can make out a cloaked foe at this gap.
const SHIMMER: f64 = 96.0;
/// Eyes are this share of the way from the centre of a body to its top.
const EYE_HEIGHT: f64 = 0.65;
/// The least and the most seconds from waking to its first warning, so that a group does not fire as one.
const STARTLE_SECONDS: std::ops::Range<f64> = 0.25..0.9;

/// Whom a machine is after.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Foe {
    pub(super) who: Owner,
    pub(super) is_in_sight: bool,
    /// Whether it has hurt the machine since that last thought, and so given itself away.
    pub(super) felt: bool,
    /// When it was last seen or felt, and where its centre was.
    pub(super) seen: Tick,
    pub(super) seen_at: DVec3,
}

/// A foe as it is now.
#[derive(Clone, Copy)]
pub(super) struct Quarry {
    pub(super) centre: DVec3,
    pub(super) shape: Ellipsoid,
    pub(super) velocity: DVec3,
    /// The way that it aims, if it is a player.
    pub(super) aim: Option<DVec3>,
    is_cloaked: bool,
}

impl Quarry {
    pub(super) fn feet(&self) -> DVec3 {
        self.centre - DVec3::Z * self.shape.tall()
    }

    pub(super) fn head(&self) -> DVec3 {
        self.centre + DVec3::Z * self.shape.tall() * EYE_HEIGHT
    }
}

impl World {
    /// Sets every machine that has no foe on a player, as if each had been used.
    pub fn sound_alarm(&mut self, scenario: &Scenario, player: PlayerId) {
        self.machines.ids().for_each(|id| self.use_machine(scenario, id, Owner::Player(player)));
    }

    /// A signal sets a machine on the player who sent it, or else on the nearest.
    pub(crate) fn use_machine(&mut self, scenario: &Scenario, id: MachineId, by: Owner) {
        let player = by.player().or(self.nearest_player(self.machines[id].centre()).map(|(id, _)| id));
        if let Some(player) = player.filter(|_| self.machines[id].foe.is_none()) {
            Turn::new(self, scenario, id).set_on(Owner::Player(player));
        }
    }

    /// Notes that a player has made a noise. Machines hear it when they next think.
    pub(crate) fn alert(&mut self, id: PlayerId) {
        let now = self.now;
        self.player_mut(id).into_iter().for_each(|player| player.loud_at = Some(now));
    }

    /// The living player that is nearest to `place`, and its centre.
    pub(super) fn nearest_player(&self, place: DVec3) -> Option<(PlayerId, DVec3)> {
        let living = self.players().filter(|(_, player)| player.is_alive());
        let centres = living.map(|(id, player)| (id, player.motion.body.position()));
        centres.min_by(|a, b| a.1.distance_squared(place).total_cmp(&b.1.distance_squared(place)))
    }
}

impl Turn<'_> {
    pub(super) fn perceive(&mut self) {
        let Some(foe) = self.me().foe else { return self.watch() };
        let is_remembered = self.row.is_boss() || self.seconds_since(foe.seen) < MEMORY_SECONDS;
        let Some(quarry) = self.quarry().filter(|_| is_remembered) else { return self.lose_foe() };
        let is_in_sight = (!quarry.is_cloaked || self.gap(&quarry) < SHIMMER) && self.sees(&quarry);
        let (seen, seen_at) = if is_in_sight || foe.felt { (self.now, quarry.centre) } else { (foe.seen, foe.seen_at) };
        self.me_mut().foe = Some(Foe { is_in_sight, felt: false, seen, seen_at, ..foe });
        if !is_in_sight && self.world.players.len() > 1 && matches!(foe.who, Owner::Player(_)) {
            self.watch();
        }
    }

    /// Sets it on `who`, if that is alive.
    pub(super) fn set_on(&mut self, who: Owner) {
        let Some(quarry) = self.behold(who).filter(|_| self.me().health > 0) else { return };
        let foe = Foe { who, is_in_sight: false, felt: false, seen: self.now, seen_at: quarry.centre };
        if self.me_mut().foe.replace(foe).is_none() {
            let ready = self.now.after(self.random().between(STARTLE_SECONDS) * self.skill.rest);
            let me = self.me_mut();
            (me.ready, me.course, me.errand) = (ready, Course::Stand, None);
            self.cue(Cue::Wake);
        }
    }

    /// Wakes the machines that can see this one, and sets them on `who`.
    pub(super) fn shout(&mut self, who: Owner) {
        let centre = self.eye();
        let near = self.world.machines.near(Bounds::around([centre]).grown(SHOUT));
        for id in near {
            let mut other = self.other(id);
            if other.me().is_alive()
                && other.me().foe.is_none()
                && other.is_alert()
                && other.is_clear(centre, other.eye())
            {
                other.set_on(who);
            }
        }
    }

    pub(super) fn quarry(&self) -> Option<Quarry> {
        self.behold(self.me().foe?.who)
    }

    pub(super) fn behold(&self, who: Owner) -> Option<Quarry> {
        match who {
            Owner::Player(id) => self.world.player(id).filter(|player| player.is_alive()).map(|player| {
                let (body, aim) = (&player.motion.body, Some(player.motion.angles.forward()));
                let is_cloaked = self.world.is_hidden(self.scenario, id);
                Quarry { centre: body.position(), shape: body.shape(), velocity: body.velocity(), aim, is_cloaked }
            }),
            Owner::Machine(id) => self.world.machines.get(id).filter(|other| other.is_alive()).map(|other| {
                let (centre, velocity) = (other.centre(), other.body.velocity());
                Quarry { centre, shape: other.shape, velocity, aim: None, is_cloaked: false }
            }),
            _ => None,
        }
    }

    /// The distance between its outside and its quarry's, taking both for upright cylinders.
    pub(super) fn gap(&self, quarry: &Quarry) -> f64 {
        let (shape, offset) = (self.me().shape, quarry.centre - self.me().centre());
        let level = (offset.truncate().length() - shape.wide() - quarry.shape.wide()).max(0.0);
        let upright = (offset.z.abs() - shape.tall() - quarry.shape.tall()).max(0.0);
        (level * level + upright * upright).sqrt()
    }

    /// Within its body, and so never beyond a wall.
    pub(super) fn eye(&self) -> DVec3 {
        let body = &self.me().body;
        body.position() + DVec3::Z * body.shape().tall() * EYE_HEIGHT
    }

    pub(super) fn sees(&self, quarry: &Quarry) -> bool {
        let eye = self.eye();
        [quarry.head(), quarry.centre]
            .into_iter()
            .any(|to| self.scenario.level().might_see(eye, to) && self.is_clear(eye, to))
    }

    /// Whether sounds wake it.
    fn is_alert(&self) -> bool {
        self.plan().is_none_or(|plan| !plan.lies_in_wait) && !self.waits_for_signal()
    }

    /// A boss with a name is the mapper's to wake.
    fn waits_for_signal(&self) -> bool {
        self.me().foe.is_none() && self.row.is_boss() && self.plan().is_some_and(|plan| plan.is_named)
    }

    /// Looks and listens for players.
    fn watch(&mut self) {
        if self.waits_for_signal() {
            return;
        }
        for id in self.world.player_ids() {
            if self.me().foe.is_none_or(|foe| foe.who != Owner::Player(id)) && self.notices(id) {
                self.set_on(Owner::Player(id));
                return self.shout(Owner::Player(id));
            }
        }
    }

    fn notices(&mut self, id: PlayerId) -> bool {
        let is_near = |player: &&Player| player.motion.body.position().distance_squared(self.eye()) < SIGHT * SIGHT;
        let Some(player) = self.world.player(id).filter(is_near) else { return false };
        let Some(quarry) = self.behold(Owner::Player(id)) else { return false };
        let (towards, gap) = ((quarry.centre - self.eye()).with_z(0.0).normalize_or_zero(), self.gap(&quarry));
        let is_loud = player.loud_at.is_some_and(|then| self.seconds_since(then) < ECHO_SECONDS);
        let is_plain = !quarry.is_cloaked && (gap < PRESENCE || towards.dot(self.me().facing()) > FIELD_OF_VIEW);
        let listens = is_loud && self.me().foe.is_none() && self.is_alert();
        ((is_plain || is_loud) && self.sees(&quarry))
            || (listens && gap < EARSHOT && self.way_of_sound(quarry.feet()).is_some_and(|way| way < EARSHOT))
    }

    /// A quarrel between machines ends with the winner back on the nearest player.
    fn lose_foe(&mut self) {
        let was_quarrel = matches!(self.me().foe, Some(Foe { who: Owner::Machine(_), .. }));
        match self.world.nearest_player(self.eye()).filter(|(_, at)| was_quarrel && at.distance(self.eye()) < SIGHT) {
            Some((id, _)) => self.set_on(Owner::Player(id)),
            None => {
                let me = self.me_mut();
                (me.foe, me.course, me.errand) = (None, Course::Stand, None);
            }
        }
    }
}
