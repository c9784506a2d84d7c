//! Lifts: the state of a `func_plat` on the path, where to stand on it, and where to wait for it.

use glam::{DVec2, DVec3};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{MoverCondition, NavPolygon, TravelType};
use halfspace_engine::navigation::{Waypoint, locate};
use halfspace_sim::entity_graph::{EntityNodeId, MoverType};

use super::mesh_raycast::raycast_floor;
use crate::perception::Perception;

/// The bot waits with its centre this far outside the shaft of a mover that is overhead.
const SHAFT_MARGIN: f64 = 22.0;
/// A body whose centre is this far outside a lift's rim is clear of the trigger field, and can still stand on the lift.
const RIM_MARGIN: f64 = 2.0;
/// A body whose centre is this far inside the rim is in the field.
const FIELD_INSET: f64 = 14.0;
/// The bot rides with its centre this far inside the rim.
const SEAT_INSET: f64 = 6.0;

/// A lift, and where it is.
#[derive(Clone, Copy)]
pub(super) struct Lift {
    pub(super) id: EntityNodeId,
    /// How far it is above its bottom stop.
    pub(super) height: f64,
    /// Its upward speed.
    pub(super) climb: f64,
    bounds: Bounds,
    /// That it is at its bottom stop.
    at_bottom: MoverCondition,
}

impl Lift {
    /// The lift at whose bottom stop `waypoint` lies.
    pub(super) fn under(perception: &Perception, waypoint: &Waypoint) -> Option<Self> {
        let at_bottom = *waypoint.conditions.iter().find(|condition| condition.is_at_stop)?;
        let id = perception.graph.find_mover(at_bottom)?;
        let node = &perception.graph.nodes[id];
        let mover = node.mover().filter(|mover| matches!(mover.mover_type, MoverType::Lift { .. }))?;
        let bottom = mover.stops.get(usize::from(at_bottom.stop))?.offset.z;
        let belief = &perception.memory[id];
        mover.stops.iter().all(|stop| stop.offset.z >= bottom).then(|| Self {
            id,
            height: belief.offset.z - bottom,
            climb: belief.velocity.z,
            bounds: node.bounds.moved(belief.offset),
            at_bottom,
        })
    }

    /// How many of `waypoints` lie on the lift before the path leaves it at the bottom; `None` if it is ridden up.
    pub(super) fn waypoints_aboard(&self, waypoints: &[Waypoint]) -> Option<usize> {
        let count = waypoints.iter().take_while(|waypoint| waypoint.conditions.contains(&self.at_bottom)).count();
        waypoints.get(count).is_none_or(|next| next.travel != TravelType::Ride).then_some(count)
    }

    /// The place on the lift, at its present height, that is nearest to `waypoint`.
    pub(super) fn seat(&self, waypoint: &Waypoint) -> DVec3 {
        let inside = self.bounds.grown(-SEAT_INSET);
        waypoint.feet.max(inside.min).min(inside.max).with_z(waypoint.feet.z + self.height)
    }

    /// The place nearest to `seat` at which a rider is in the trigger field, and so starts the lift.
    pub(super) fn starting_place(&self, seat: DVec3) -> DVec3 {
        let inset = DVec3::splat(FIELD_INSET).min(self.bounds.size() / 2.0);
        seat.max(self.bounds.min + inset).min(self.bounds.max - inset).with_z(seat.z)
    }
}

/// `spot`, or the nearest point to it at which a body does not hinder the mover that `waypoint` waits for: by standing
/// under it, or in the trigger field of a lift that is to go down.
pub(super) fn waiting_place(perception: &Perception, waypoint: &Waypoint, spot: DVec3) -> DVec3 {
    let awaited = waypoint.conditions.iter().find(|condition| condition.is_at_stop);
    let Some(id) = awaited.and_then(|&condition| perception.graph.find_mover(condition)) else { return spot };
    let node = &perception.graph.nodes[id];
    let bounds = perception.memory[id].bounds(node);
    let shaft = match () {
        () if node.mover().is_some_and(|mover| !mover.is_solid) => return spot,
        () if bounds.max.z > spot.z + SHAFT_MARGIN => bounds.grown(SHAFT_MARGIN),
        () if Lift::under(perception, waypoint).is_some() => bounds.grown(RIM_MARGIN),
        () => return spot,
    };
    let place = locate(perception.mesh, spot, |floor| perception.are_conditions_met(floor));
    let Some(place) = place.filter(|_| shaft.contains(spot.with_z(shaft.max.z))) else { return spot };
    let low = spot - shaft.min;
    let high = shaft.max - spot;
    let directions = [(DVec2::NEG_X, low.x), (DVec2::NEG_Y, low.y), (DVec2::X, high.x), (DVec2::Y, high.y)];
    let is_safe = |floor: &NavPolygon| !floor.is_harmful() && perception.are_conditions_met(floor);
    let open = directions
        .into_iter()
        .filter(|&(direction, far)| raycast_floor(perception.mesh, place, direction, far, is_safe) >= far);
    open.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(spot, |(direction, far)| spot + direction.extend(0.0) * far)
}
