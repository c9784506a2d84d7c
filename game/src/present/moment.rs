//! A time between two ticks. Frames come at any rate, so each shows the last two Snapshots blended.

use glam::{DVec3, FloatExt};
use halfspace_engine::math::Angles;

use crate::protocol::{BrushView, PlayerId, Snapshot, ThingView};

/// No mover goes this far in a tick by moving, so one that did was put there.
const MAX_GLIDE: f64 = 128.0;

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

    /// A player's eye, and where it looks.
    pub(super) fn view(&self, id: PlayerId) -> Option<(DVec3, Angles)> {
        let after = self.after.player(id)?;
        let before = self.before.player(id).filter(|before| before.teleports == after.teleports).unwrap_or(after);
        Some((before.eye.lerp(after.eye, self.share), turn(before.angles, after.angles, self.share)))
    }

    pub(super) fn brushes(&self) -> impl Iterator<Item = BrushView> {
        self.after.brushes.iter().map(|after| {
            let before = find(&self.before.brushes, after, |brush| brush.model);
            BrushView { offset: self.glide(before.offset, after.offset), ..*after }
        })
    }

    /// Each thing, with its centre at this moment.
    pub(super) fn things(&self) -> impl Iterator<Item = (&ThingView, DVec3)> {
        self.after.things.iter().map(|after| {
            let before = find(&self.before.things, after, |thing| thing.id);
            (after, self.glide(before.position, after.position))
        })
    }

    fn glide(&self, from: DVec3, to: DVec3) -> DVec3 {
        if from.distance(to) > MAX_GLIDE { to } else { from.lerp(to, self.share) }
    }
}

/// What `item` was in the sorted list `before`; itself, if it is new.
fn find<'a, T, Id: Ord>(before: &'a [T], item: &'a T, id: impl Fn(&T) -> Id) -> &'a T {
    before.binary_search_by_key(&id(item), id).map_or(item, |index| &before[index])
}

/// Turns the short way round.
fn turn(from: Angles, to: Angles, share: f64) -> Angles {
    let swing = (to.yaw.0 - from.yaw.0 + 180.0).rem_euclid(360.0) - 180.0;
    Angles::new(from.yaw.0 + swing * share, from.pitch.0.lerp(to.pitch.0, share))
}

#[cfg(test)]
mod tests {
    use halfspace_engine::level::parts::BrushModelId;

    use super::*;

    #[test]
    fn a_turn_past_north_goes_the_short_way() {
        assert_eq!(turn(Angles::new(350.0, 0.0), Angles::new(10.0, 40.0), 0.25), Angles::new(355.0, 10.0));
    }

    #[test]
    fn movers_glide_unless_they_are_new_or_have_jumped() {
        let snapshot = |brushes: &[(usize, f64)]| {
            let view =
                |&(model, z)| BrushView { model: BrushModelId::new(model), offset: DVec3::Z * z, pressed: false };
            Snapshot { brushes: brushes.iter().map(view).collect(), ..Snapshot::default() }
        };
        let (before, after) = (snapshot(&[(2, 0.0), (3, 0.0)]), snapshot(&[(1, 8.0), (2, 8.0), (3, 800.0)]));
        let moment = Moment { before: &before, after: &after, share: 0.25 };
        assert_eq!(moment.brushes().map(|brush| brush.offset.z).collect::<Vec<_>>(), [8.0, 2.0, 800.0]);
    }
}
