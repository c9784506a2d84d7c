//! The World between two Snapshots that are several ticks apart.

use glam::{DVec3, FloatExt};
use halfspace_engine::math::Angles;

use super::{BrushView, MachineView, PlayerView, Snapshot, ThingView, Tick};

/// Nothing goes this far in a tick by moving, so whatever did was put there.
const MAX_GLIDE: f64 = 64.0;

impl Snapshot {
    /// The World at `moment`, which is in ticks and between this Snapshot and `after`. Places and turns glide; all else
    /// stays as it is here. What is only in `after` is shown at once, since it may have come into view on the way.
    pub fn towards(&self, after: &Self, moment: f64) -> Self {
        let span = (f64::from(after.tick.0) - f64::from(self.tick.0)).max(1.0);
        let share = ((moment - f64::from(self.tick.0)) / span).clamp(0.0, 1.0);
        let glide =
            |from: DVec3, to: DVec3| if from.distance(to) > MAX_GLIDE * span { from } else { from.lerp(to, share) };
        let player = |from: &PlayerView, to: &PlayerView| {
            let to = if from.teleports == to.teleports { to } else { from };
            let yaw = from.angles.yaw.turn(to.angles.yaw, share);
            let angles = Angles::new(yaw.0, from.angles.pitch.0.lerp(to.angles.pitch.0, share));
            let (position, eye) = (glide(from.position, to.position), glide(from.eye, to.eye));
            PlayerView { position, eye, angles, velocity: from.velocity.lerp(to.velocity, share), ..from.clone() }
        };
        let machine = |from: &MachineView, to: &MachineView| MachineView {
            position: glide(from.position, to.position),
            yaw: from.yaw.turn(to.yaw, share),
            ..*from
        };
        let brush = |from: &BrushView, to: &BrushView| BrushView { offset: glide(from.offset, to.offset), ..*from };
        let thing =
            |from: &ThingView, to: &ThingView| ThingView { position: glide(from.position, to.position), ..*from };
        Self {
            tick: Tick(moment as u32),
            players: merge(&self.players, &after.players, |player| player.id, player),
            machines: merge(&self.machines, &after.machines, |machine| machine.id, machine),
            brushes: merge(&self.brushes, &after.brushes, |brush| brush.model, brush),
            things: merge(&self.things, &after.things, |thing| thing.id, thing),
            ..*self
        }
    }
}

/// The views that are in either list, in order, with those that are in both blended.
fn merge<View: Clone, Id: Ord>(
    before: &[View],
    after: &[View],
    id: fn(&View) -> Id,
    blend: impl Fn(&View, &View) -> View,
) -> Vec<View> {
    let find = |views: &[View], view: &View| views.binary_search_by_key(&id(view), id).ok();
    let old = before.iter().map(|view| find(after, view).map_or_else(|| view.clone(), |at| blend(view, &after[at])));
    let mut merged: Vec<View> = old.chain(after.iter().filter(|view| find(before, view).is_none()).cloned()).collect();
    merged.sort_by_key(id);
    merged
}
