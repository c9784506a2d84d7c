//! Snapshot interpolation, between two Snapshots that are several ticks apart.

use glam::{DVec3, FloatExt};
use halfspace_engine::math::Angles;

use super::{BrushView, MachineView, PlayerView, Snapshot, ThingView, Tick};

/// No entity moves this far in a tick, so a larger step is a teleport and is not interpolated.
const MAX_STEP: f64 = 64.0;

impl Snapshot {
    /// The Snapshot at `time`, in ticks, between this one and `after`. Positions and angles are interpolated, and all
    /// else is taken from this one. An entity that is only in `after` is shown at once, since it may have come into
    /// view on the way.
    pub fn interpolate(&self, after: &Self, time: f64) -> Self {
        let span = (f64::from(after.tick.0) - f64::from(self.tick.0)).max(1.0);
        let fraction = ((time - f64::from(self.tick.0)) / span).clamp(0.0, 1.0);
        let lerp_position =
            |from: DVec3, to: DVec3| if from.distance(to) > MAX_STEP * span { from } else { from.lerp(to, fraction) };
        let player = |from: &PlayerView, to: &PlayerView| {
            let to = if from.teleports == to.teleports { to } else { from };
            let yaw = from.angles.yaw.turn(to.angles.yaw, fraction);
            let angles = Angles::new(yaw.0, from.angles.pitch.0.lerp(to.angles.pitch.0, fraction));
            let position = lerp_position(from.position, to.position);
            let eye = lerp_position(from.eye, to.eye);
            PlayerView {
                position,
                eye,
                angles,
                velocity: from.velocity.lerp(to.velocity, fraction),
                carried_yaw: from.carried_yaw.turn(to.carried_yaw, fraction),
                camera: from
                    .camera
                    .map(|from| to.camera.filter(|to| to.cuts == from.cuts).map_or(from, |to| from.lerp(to, fraction))),
                ..from.clone()
            }
        };
        let machine = |from: &MachineView, to: &MachineView| MachineView {
            position: lerp_position(from.position, to.position),
            yaw: from.yaw.turn(to.yaw, fraction),
            ..*from
        };
        let brush =
            |from: &BrushView, to: &BrushView| from.between(from, to, fraction, lerp_position(from.offset, to.offset));
        let thing = |from: &ThingView, to: &ThingView| ThingView {
            position: lerp_position(from.position, to.position),
            yaw: from.yaw.turn(to.yaw, fraction),
            ..*from
        };
        Self {
            tick: Tick(time as u32),
            players: merge(&self.players, &after.players, |player| player.id, player),
            machines: merge(&self.machines, &after.machines, |machine| machine.id, machine),
            brushes: merge(&self.brushes, &after.brushes, |brush| brush.model, brush),
            things: merge(&self.things, &after.things, |thing| thing.id, thing),
            ..self.without_entities()
        }
    }
}

/// The union of both lists in id order. Views that are in both are blended.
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
