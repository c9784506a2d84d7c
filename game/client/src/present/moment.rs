//! A time between two Snapshots, however far apart they are. Frames come at any rate, so each shows the two blended.

use glam::{DVec3, FloatExt};
use halfspace_engine::math::Angles;

use halfspace_sim::protocol::{BrushView, MachineView, PlayerId, PlayerView, Snapshot, TICK_SECONDS, ThingView, Tick};

/// Units a second. No mover or machine is this fast, so one that seems to be was put there.
const MAX_GLIDE_SPEED: f64 = 3000.0;

pub(super) struct Moment<'a> {
    pub(super) before: &'a Snapshot,
    pub(super) after: &'a Snapshot,
    /// From 0 at `before` to 1 at `after`.
    pub(super) share: f64,
}

impl Moment<'_> {
    pub(super) fn seconds(&self) -> f64 {
        self.before.tick.seconds().lerp(self.after.tick.seconds(), self.share)
    }

    /// The seconds from one Snapshot to the other.
    pub(super) fn interval(&self) -> f64 {
        (self.after.tick.seconds() - self.before.tick.seconds()).max(0.0)
    }

    /// The seconds since the start of the tick that ended at `tick`.
    pub(super) fn since(&self, tick: Tick) -> f64 {
        (self.seconds() - tick.seconds() + TICK_SECONDS).max(0.0)
    }

    /// As [`since`](Self::since), for a moment that is 0 until the first time that it happens.
    pub(super) fn since_last(&self, tick: Tick) -> f64 {
        if tick == Tick(0) { f64::INFINITY } else { self.since(tick) }
    }

    pub(super) fn player(&self, id: PlayerId) -> Option<PlayerView> {
        let after = self.after.player(id)?;
        let before = self.before.player(id).filter(|before| before.teleports == after.teleports).unwrap_or(after);
        let (yaw, pitch) = (before.angles.yaw.turn(after.angles.yaw, self.share), before.angles.pitch.0);
        let [from, to] = [before, after].map(feet);
        Some(PlayerView {
            // A crouch moves the centre at once, and the feet not at all.
            position: from.lerp(to, self.share) + DVec3::Z * after.shape.tall(),
            eye: before.eye.lerp(after.eye, self.share),
            velocity: before.velocity.lerp(after.velocity, self.share),
            angles: Angles::new(yaw.0, pitch.lerp(after.angles.pitch.0, self.share)),
            ..after.clone()
        })
    }

    pub(super) fn machines(&self) -> impl Iterator<Item = MachineView> {
        self.after.machines.iter().map(|after| {
            let before = find(&self.before.machines, after, |machine| machine.id);
            let position = self.glide(before.position, after.position);
            MachineView { position, yaw: before.yaw.turn(after.yaw, self.share), ..*after }
        })
    }

    pub(super) fn brushes(&self) -> impl Iterator<Item = BrushView> {
        self.after.brushes.iter().map(|after| {
            let before = find(&self.before.brushes, after, |brush| brush.model);
            BrushView { offset: self.glide(before.offset, after.offset), ..*after }
        })
    }

    pub(super) fn things(&self) -> impl Iterator<Item = ThingView> {
        self.after.things.iter().map(|after| {
            let before = find(&self.before.things, after, |thing| thing.id);
            ThingView { position: before.position.lerp(after.position, self.share), ..*after }
        })
    }

    fn glide(&self, from: DVec3, to: DVec3) -> DVec3 {
        if from.distance(to) > MAX_GLIDE_SPEED * self.interval() { to } else { from.lerp(to, self.share) }
    }
}

/// The lowest point of a player's body.
pub(super) fn feet(player: &PlayerView) -> DVec3 {
    player.position - DVec3::Z * player.shape.tall()
}

/// What `item` was in the sorted list `before`; itself, if it is new.
pub(super) fn find<'a, T, Id: Ord>(before: &'a [T], item: &'a T, id: impl Fn(&T) -> Id) -> &'a T {
    before.binary_search_by_key(&id(item), id).map_or(item, |index| &before[index])
}

/// Swings between -1 and 1 once in each whole number of `turns`.
pub(super) fn wave(turns: f64) -> f64 {
    libm::sin(turns * std::f64::consts::TAU)
}

/// The share of its way that something closes in `seconds`, if it closes two thirds in `lag`.
pub(super) fn catch_up(seconds: f64, lag: f64) -> f64 {
    1.0 - libm::exp(-seconds.max(0.0) / lag)
}

#[cfg(test)]
mod tests {
    use halfspace_engine::level::parts::BrushModelId;

    use super::*;

    #[test]
    fn movers_glide_unless_they_are_new_or_have_jumped() {
        let snapshot = |tick, brushes: &[(usize, f64)]| {
            let view = |&(model, z)| BrushView {
                model: BrushModelId::new(model),
                offset: DVec3::Z * z,
                pressed: false,
                moving: None,
            };
            Snapshot { tick: Tick(tick), brushes: brushes.iter().map(view).collect(), ..Snapshot::default() }
        };
        let (before, after) = (snapshot(0, &[(2, 0.0), (3, 0.0)]), snapshot(3, &[(1, 8.0), (2, 80.0), (3, 800.0)]));
        let moment = Moment { before: &before, after: &after, share: 0.25 };
        assert_eq!(moment.brushes().map(|brush| brush.offset.z).collect::<Vec<_>>(), [8.0, 20.0, 800.0]);
    }
}
