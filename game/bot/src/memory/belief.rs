//! The bot's belief about one entity, and the prediction of where a mover goes if it is left alone.

use glam::DVec3;
use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_sim::entity_graph::{EntityNode, EntityRole, MoverInfo, MoverType};
use halfspace_sim::protocol::Tick;

use super::stop_set::StopSet;

/// A mover this near a stop counts as at it, for walking onto it or past it.
const AT_STOP: f64 = 4.0;
/// A door that is shutting can be passed while it is open by more than this fraction.
const PASSABLE_FRACTION: f64 = 0.4;

#[derive(Clone, Debug, Default)]
pub(crate) struct Belief {
    /// The offset from where the entity was built or placed. A mover's is its displacement along its own route.
    pub(crate) offset: DVec3,
    /// Where a mover is in the level.
    pub(crate) pose: Pose,
    /// How fast a mover turns about the vertical, in radians a second.
    pub(crate) yaw_rate: f64,
    /// The entity ignores signals and players.
    pub(crate) is_disabled: bool,
    pub(crate) velocity: DVec3,
    /// The entity has been removed.
    pub(crate) is_gone: bool,
    /// The entity will never fire again.
    pub(crate) is_spent: bool,
    /// The entity waits for its first signal, which only brings it into the level.
    pub(crate) is_dormant: bool,
    pub(crate) has_moved: bool,
    /// How many signals the entity has received.
    pub(crate) uses: u32,
    /// How many times the entity has been activated, or an attempt has failed.
    pub(crate) tries: u32,
    /// The damage that a shootable trigger has taken since it last fired.
    pub(super) damage: f64,
    /// A signal to the entity is pending until this tick.
    pub(crate) signal_due: Tick,
    /// When a Snapshot last showed the entity.
    pub(super) seen: Option<Tick>,
    pub(super) is_touched: bool,
    /// The mover's last move was away from its first stop.
    is_leaving: bool,
}

impl Belief {
    pub(super) fn new(node: &EntityNode) -> Self {
        Self {
            offset: node.mover().map_or(DVec3::ZERO, |mover| mover.stops[0].offset),
            pose: node.mover().map_or(Pose::IDENTITY, |mover| mover.stops[0].pose),
            is_disabled: node.is_disabled,
            is_gone: node.is_dormant && node.mover().is_some(),
            is_dormant: node.is_dormant,
            ..Self::default()
        }
    }

    /// Records a mover's `pose` in the level and its `offset` on its own route, `seconds` after the last observation.
    /// Returns whether it has just left its first stop.
    pub(super) fn observe(&mut self, mover: &MoverInfo, pose: Pose, offset: DVec3, now: Tick, seconds: f64) -> bool {
        self.yaw_rate = self.pose.yaw_to(&pose).to_radians() / seconds;
        self.pose = pose;
        let [before, after] = [self.offset, offset].map(|offset| offset.distance(mover.stops[0].offset));
        let was_leaving = self.is_leaving;
        if offset.distance(self.offset) > f64::from(f32::EPSILON) {
            self.has_moved = true;
            self.is_leaving = after > before;
        }
        self.velocity = ((offset - self.offset) / seconds).clamp_length_max(mover.speed);
        self.is_gone &= now < self.signal_due;
        self.offset = offset;
        self.seen = Some(now);
        self.is_leaving && !was_leaving
    }

    /// The box round the entity, where it is believed to be.
    pub(crate) fn bounds(&self, node: &EntityNode) -> Bounds {
        if node.mover().is_some() { self.pose.transform_bounds(node.bounds) } else { node.bounds.moved(self.offset) }
    }

    pub(crate) fn is_moving(&self) -> bool {
        self.velocity != DVec3::ZERO
    }

    pub(crate) fn is_at(&self, mover: &MoverInfo, stop: usize) -> bool {
        mover.stops.get(stop).is_some_and(|stop| stop.offset.distance(self.offset) < AT_STOP)
    }

    /// Whether `stop` is the top of a lift that has left it. A lift rises only with a body on it.
    pub(crate) fn must_be_ridden_to(&self, mover: &MoverInfo, stop: usize) -> bool {
        let is_above = mover.stops.get(stop).is_some_and(|stop| stop.offset.z > self.offset.z + AT_STOP);
        matches!(mover.mover_type, MoverType::Lift { .. }) && is_above && self.velocity.z <= 0.0
    }

    /// The stop that a mover stands at, or is heading for.
    pub(crate) fn next_stop(&self, mover: &MoverInfo) -> usize {
        let direction = self.velocity.normalize_or_zero();
        // By this measure, a stop straight ahead is nearer than any other.
        let weighted_distance = |stop: usize| {
            let path = mover.stops[stop].offset - self.offset;
            path.length() - path.dot(direction) * 0.99
        };
        match mover.mover_type {
            MoverType::Train { .. } | MoverType::Rotator { .. } | MoverType::Elevator => {
                (0..mover.stops.len()).min_by(|&a, &b| weighted_distance(a).total_cmp(&weighted_distance(b)))
            }
            _ => self.is_leaving.then_some(mover.stops.len() - 1),
        }
        .unwrap_or(0)
    }

    pub(super) fn predicted_stops(&self, node: &EntityNode, now: Tick) -> StopSet {
        let all = StopSet::all_of(node);
        let mover = match &node.role {
            _ if now < self.signal_due && node.is(MoverType::ToggledWall) => return StopSet::ANY,
            _ if self.is_gone => return StopSet::GONE,
            _ if now < self.signal_due => return all,
            EntityRole::Mover(mover) => mover,
            EntityRole::Teleporter { needs_use: true, .. } => return StopSet::NONE,
            _ => return all,
        };
        let stop = self.next_stop(mover);
        let stays = match mover.mover_type {
            MoverType::Door { is_automatic } if stop == 0 => !is_automatic || self.is_disabled,
            MoverType::Lift { is_parked } => is_parked && !self.has_moved,
            MoverType::Train { is_parked } | MoverType::Rotator { is_parked } if !self.has_moved => is_parked,
            MoverType::Rotator { .. } if !self.is_moving() && !self.is_at(mover, stop) => return StopSet::BETWEEN,
            MoverType::Rotator { .. } | MoverType::Elevator => !self.is_moving(),
            MoverType::Train { .. } => mover.stops[stop].holds && !self.is_moving(),
            _ => mover.stops[stop].holds,
        };
        let [first, last] = [0, mover.stops.len() - 1].map(|stop| mover.stops[stop].offset);
        let is_ajar = node.closing.is_some() && self.offset.distance(first) > last.distance(first) * PASSABLE_FRACTION;
        match stays {
            true if is_ajar => StopSet::only(stop).union(StopSet::BETWEEN),
            true => StopSet::only(stop),
            false => all,
        }
    }
}
