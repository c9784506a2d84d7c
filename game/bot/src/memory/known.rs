//! What a bot believes about one part, and so where a mover will go if it is left alone.

use glam::DVec3;
use halfspace_engine::level::parts::Need;

use halfspace_sim::outline::{Gait, Nature, Part, Route};
use halfspace_sim::protocol::Tick;

/// A mover this near a stop is at it, for walking on or past.
const AT_STOP: f64 = 4.0;

/// A set of a mover's stops, with one more place for not being in the level at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stops(u128);

impl Stops {
    pub(crate) const GONE: Self = Self(1 << 127);
    pub(crate) const ANY: Self = Self(u128::MAX);
    const NONE: Self = Self(0);

    fn only(stop: usize) -> Self {
        Self(1 << stop.min(126))
    }

    /// Wherever a signal may bring `part`.
    pub(crate) fn all_of(part: &Part) -> Self {
        Self(Self::only(part.route().map_or(1, |route| route.stops.len())).0 - 1)
    }

    /// Those of these that meet `need`.
    pub(crate) fn meeting(self, need: Need) -> Self {
        let stop = Self::only(need.stop.into()).0;
        Self(self.0 & if need.is_there { stop } else { !stop })
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Known {
    /// How far it is from where it was built or placed.
    pub(crate) offset: DVec3,
    pub(crate) velocity: DVec3,
    /// It has been removed.
    pub(crate) is_gone: bool,
    /// It has done all that it ever will.
    pub(crate) is_spent: bool,
    pub(crate) has_moved: bool,
    /// How many signals it has had.
    pub(crate) uses: u32,
    /// How often it has been worked, or could not be.
    pub(crate) tries: u32,
    /// A signal is on its way to it until then.
    pub(crate) due: Tick,
    /// When a Snapshot last showed it.
    pub(super) seen: Option<Tick>,
    pub(super) is_touched: bool,
    /// Its last move took it away from its first stop.
    is_leaving: bool,
}

impl Known {
    pub(super) fn new(part: &Part) -> Self {
        Self { offset: part.route().map_or(DVec3::ZERO, |route| route.stops[0].offset), ..Self::default() }
    }

    /// Takes in where a mover is, `seconds` after the last look. Says whether it has just set out from its first stop.
    pub(super) fn see(&mut self, route: &Route, offset: DVec3, now: Tick, seconds: f64) -> bool {
        let [before, after] = [self.offset, offset].map(|offset| offset.distance(route.stops[0].offset));
        let was_leaving = self.is_leaving;
        if offset.distance(self.offset) > f64::from(f32::EPSILON) {
            (self.has_moved, self.is_leaving) = (true, after > before);
        }
        self.velocity = ((offset - self.offset) / seconds).clamp_length_max(route.speed);
        self.is_gone &= now < self.due;
        (self.offset, self.seen) = (offset, Some(now));
        self.is_leaving && !was_leaving
    }

    pub(crate) fn is_moving(&self) -> bool {
        self.velocity != DVec3::ZERO
    }

    pub(crate) fn is_at(&self, route: &Route, stop: usize) -> bool {
        route.stops.get(stop).is_some_and(|stop| stop.offset.distance(self.offset) < AT_STOP)
    }

    /// The stop that a mover stands at, or is heading for.
    pub(crate) fn bound_for(&self, route: &Route) -> usize {
        let way = self.velocity.normalize_or_zero();
        // A stop that is straight ahead is nearer by this measure than any that is not.
        let remoteness = |stop: usize| {
            let path = route.stops[stop].offset - self.offset;
            path.length() - path.dot(way) * 0.99
        };
        match route.gait {
            Gait::Train { .. } => (0..route.stops.len()).min_by(|&a, &b| remoteness(a).total_cmp(&remoteness(b))),
            _ => self.is_leaving.then_some(route.stops.len() - 1),
        }
        .unwrap_or(0)
    }

    pub(super) fn outlook(&self, part: &Part, now: Tick) -> Stops {
        let all = Stops::all_of(part);
        let route = match &part.nature {
            _ if self.is_gone => return Stops::GONE,
            _ if now < self.due => return all,
            Nature::Mover(route) => route,
            Nature::Teleporter { needs_use: true, .. } => return Stops::NONE,
            _ => return all,
        };
        let stop = self.bound_for(route);
        let stays = match route.gait {
            Gait::Door { is_automatic } if stop == 0 => !is_automatic,
            Gait::Lift { is_parked } => is_parked && !self.has_moved,
            Gait::Train { is_parked } if !self.has_moved => is_parked,
            Gait::Train { .. } => route.stops[stop].holds && !self.is_moving(),
            _ => route.stops[stop].holds,
        };
        if stays { Stops::only(stop) } else { all }
    }
}
