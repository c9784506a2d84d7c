//! Snapshot interpolation. Frames come at any rate, so each blends two Snapshots, however far apart they are.

use glam::{DVec3, FloatExt};
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::math::Angles;
use halfspace_sim::protocol::{BrushView, MachineView, PlayerId, PlayerView, Snapshot, TICK_SECONDS, ThingView, Tick};

/// Units per second. No mover or machine is this fast, so one that seems to be has teleported.
const MAX_LERP_SPEED: f64 = 3000.0;

/// A point in time between two Snapshots.
pub(super) struct Interpolation<'a> {
    pub(super) before: &'a Snapshot,
    pub(super) after: &'a Snapshot,
    /// From 0 at `before` to 1 at `after`.
    pub(super) fraction: f64,
}

impl Interpolation<'_> {
    /// The game time.
    pub(super) fn seconds(&self) -> f64 {
        self.before.tick.seconds().lerp(self.after.tick.seconds(), self.fraction)
    }

    /// The seconds from one Snapshot to the other.
    pub(super) fn interval(&self) -> f64 {
        (self.after.tick.seconds() - self.before.tick.seconds()).max(0.0)
    }

    /// The seconds since the start of the tick that ended at `tick`.
    pub(super) fn since(&self, tick: Tick) -> f64 {
        (self.seconds() - tick.seconds() + TICK_SECONDS).max(0.0)
    }

    /// Like [`since`](Self::since), but infinite for tick 0, which stands for "never".
    pub(super) fn since_last(&self, tick: Tick) -> f64 {
        if tick == Tick(0) { f64::INFINITY } else { self.since(tick) }
    }

    pub(super) fn player(&self, id: PlayerId) -> Option<PlayerView> {
        let after = self.after.player(id)?;
        let before = self.before.player(id).filter(|before| before.teleports == after.teleports).unwrap_or(after);
        let yaw = before.angles.yaw.turn(after.angles.yaw, self.fraction);
        let pitch = before.angles.pitch.0;
        let [from, to] = [before, after].map(feet);
        Some(PlayerView {
            // Crouching moves the centre at once but not the feet, so the feet are interpolated.
            position: from.lerp(to, self.fraction) + DVec3::Z * after.shape.tall(),
            eye: before.eye.lerp(after.eye, self.fraction),
            velocity: before.velocity.lerp(after.velocity, self.fraction),
            angles: Angles::new(yaw.0, pitch.lerp(after.angles.pitch.0, self.fraction)),
            fog: after.fog.map(|fog| before.fog.map_or(fog, |before| before.lerp(fog, self.fraction))),
            camera: after.camera.map(|view| before.camera.map_or(view, |before| before.lerp(view, self.fraction))),
            ..after.clone()
        })
    }

    pub(super) fn machines(&self) -> impl Iterator<Item = MachineView> {
        self.after.machines.iter().map(|after| {
            let before = previous_state(&self.before.machines, after, |machine| machine.id);
            let position = self.lerp_position(before.position, after.position);
            MachineView { position, yaw: before.yaw.turn(after.yaw, self.fraction), ..*after }
        })
    }

    pub(super) fn brushes(&self) -> impl Iterator<Item = BrushView> {
        self.after.brushes.iter().map(|after| self.interpolated_brush(after))
    }

    pub(super) fn brush(&self, model: BrushModelId) -> Option<BrushView> {
        self.after.brush(model).map(|after| self.interpolated_brush(after))
    }

    fn interpolated_brush(&self, after: &BrushView) -> BrushView {
        let before = previous_state(&self.before.brushes, after, |brush| brush.model);
        after.between(before, after, self.fraction, self.lerp_position(before.offset, after.offset))
    }

    pub(super) fn things(&self) -> impl Iterator<Item = ThingView> {
        self.after.things.iter().map(|after| {
            let before = previous_state(&self.before.things, after, |thing| thing.id);
            ThingView { position: before.position.lerp(after.position, self.fraction), ..*after }
        })
    }

    fn lerp_position(&self, from: DVec3, to: DVec3) -> DVec3 {
        if from.distance(to) > MAX_LERP_SPEED * self.interval() { to } else { from.lerp(to, self.fraction) }
    }
}

/// The lowest point of a player's body.
pub(super) fn feet(player: &PlayerView) -> DVec3 {
    player.position - DVec3::Z * player.shape.tall()
}

/// The previous state of `item` in the list `before`, which is sorted by id; `item` itself if it is new.
pub(super) fn previous_state<'a, T, Id: Ord>(before: &'a [T], item: &'a T, id: impl Fn(&T) -> Id) -> &'a T {
    before.binary_search_by_key(&id(item), id).map_or(item, |index| &before[index])
}

#[cfg(test)]
mod tests {
    use halfspace_engine::geometry::Pose;
    use halfspace_engine::level::parts::BrushModelId;

    use super::*;

    #[test]
    fn movers_are_interpolated_unless_they_are_new_or_have_teleported() {
        let snapshot = |tick, brushes: &[(usize, f64)]| {
            let view = |&(model, z)| BrushView::new(BrushModelId::new(model), Pose::from_offset(DVec3::Z * z));
            Snapshot { tick: Tick(tick), brushes: brushes.iter().map(view).collect(), ..Snapshot::default() }
        };
        let before = snapshot(0, &[(2, 0.0), (3, 0.0)]);
        let after = snapshot(3, &[(1, 8.0), (2, 80.0), (3, 800.0)]);
        let interp = Interpolation { before: &before, after: &after, fraction: 0.25 };
        assert_eq!(interp.brushes().map(|brush| brush.offset.z).collect::<Vec<_>>(), [8.0, 20.0, 800.0]);
    }
}
