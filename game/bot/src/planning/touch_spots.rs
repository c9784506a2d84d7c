//! Touch spots: the activation spots from which a body touches an entity, as it stands, jumps, swims or takes a link.

use glam::DVec3;
use halfspace_engine::collision::{Transition, contents, ray};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::BodySize;
use halfspace_engine::level::parts::{Link, LinkShape, PolygonId, TravelType};
use halfspace_engine::navigation::{NavPoint, closest_point};
use halfspace_engine::physics::GRAVITY;
use halfspace_sim::entity_graph::{EntityNode, EntityRole};

use super::activation_spot::{ActivationSpot, INDIRECT_COST, SpotAction, SpotFinder};

/// A jump lifts a body this far under the usual gravity, with a little to spare.
const JUMP_REACH: f64 = 44.0;
/// An ellipsoid body gets at least this much nearer to a wall than the mesh allows.
pub(super) const WALL_SLACK: f64 = 2.0;
/// The furthest from an entity that the floor under a swimmer, or the start of a link, is searched for.
const SEARCH_RANGE: f64 = 1200.0;
/// An off-mesh link is sampled in this many steps, and a jump rises this far above the line between its ends.
const LINK_STEPS: u32 = 8;
const ARC_HEIGHT: f64 = 40.0;

impl SpotFinder<'_> {
    /// The spots from which a body `touches` something within `bounds`, as it stands, jumps or swims straight up.
    pub(crate) fn touch_spots(&self, bounds: Bounds, touches: impl Fn(Bounds) -> bool) -> Vec<ActivationSpot> {
        let body = BodySize::Standing.bounds();
        let over =
            Bounds { min: (bounds.min - body.max).with_z(bounds.min.z - SEARCH_RANGE), max: bounds.max - body.min };
        let jump_reach = JUMP_REACH * GRAVITY / self.level.gravity();
        let spot = |polygon: PolygonId| {
            let floor = &self.mesh.polygons()[polygon];
            let inside =
                over.planes().iter().try_fold(floor.winding.clone(), |rest, side| rest.clip_behind(side, 0.0))?;
            let pose = if floor.is_low { BodySize::Crouching } else { BodySize::Standing };
            [inside.centre(), closest_point(floor, bounds.centre().truncate())].into_iter().find_map(|feet| {
                let rise = (bounds.min.z + WALL_SLACK - feet.z - pose.bounds().max.z).max(0.0);
                let top = feet + DVec3::Z * rise;
                let is_afloat = || contents(self.level, top + DVec3::Z * pose.half_height()).is_liquid();
                let gets_there = rise == 0.0 || ((rise < jump_reach || is_afloat()) && self.is_open(pose, feet, top));
                (gets_there && touches(pose.bounds().moved(top))).then(|| ActivationSpot {
                    action: SpotAction::Reach(top.clamp(bounds.min, bounds.max).with_z(top.z)),
                    extra_cost: if rise > 0.0 { INDIRECT_COST + rise } else { 0.0 },
                    ..ActivationSpot::at(NavPoint { polygon, feet })
                })
            })
        };
        self.mesh.polygons_near(over).filter_map(spot).collect()
    }

    /// The spots from which an item that is `offset` from its place is taken without touching it, as through bars.
    pub(super) fn long_reach_spots(&self, item: &EntityNode, offset: DVec3) -> Vec<ActivationSpot> {
        let EntityRole::Item { long_reach: Some(reach), .. } = item.role else { return Vec::new() };
        let reach = reach.moved(offset).grown(-WALL_SLACK);
        let centre = item.bounds.centre() + offset;
        let takes = |body: Bounds| body.touches(&reach) && ray(self.level, body.centre(), centre).is_none();
        let waist = DVec3::Z * BodySize::Standing.half_height();
        let with_conditions = |spot: ActivationSpot| ActivationSpot {
            conditions: self.blocking_movers(item, spot.place.feet + waist, centre),
            extra_cost: spot.extra_cost + INDIRECT_COST,
            ..spot
        };
        self.touch_spots(reach, takes).into_iter().map(with_conditions).collect()
    }

    fn is_open(&self, pose: BodySize, feet: DVec3, top: DVec3) -> bool {
        self.level.navigation().onion.first_transition(pose, feet + DVec3::Z, top) == Transition::Open
    }

    /// The off-mesh links along which a body `touches` something within `bounds`.
    pub(super) fn link_spots(&self, bounds: Bounds, touches: impl Fn(Bounds) -> bool) -> Vec<ActivationSpot> {
        let body = BodySize::Standing.bounds();
        let mut spots = Vec::new();
        let near = Bounds { min: bounds.min - SEARCH_RANGE / 2.0, max: bounds.max + SEARCH_RANGE };
        for polygon in self.mesh.polygons_near(near) {
            for id in self.mesh.polygons()[polygon].links.iter() {
                let link = &self.mesh.links()[id];
                let LinkShape::OffMesh { start, aim, .. } = link.shape else { continue };
                let [start, aim] = [start, aim].map(|end| end.as_dvec3());
                let whole = Bounds::around([start, aim]);
                let passes = |step: u32| {
                    let swept = Bounds::around([step, step + 1].map(|step| point_on_link(link, start, aim, step)));
                    touches(Bounds { min: swept.min + body.min, max: swept.max + body.max }.grown(-2.0 * WALL_SLACK))
                };
                if whole.grown(body.max.z + ARC_HEIGHT).touches(&bounds) && (0..LINK_STEPS).any(passes) {
                    spots.push(ActivationSpot {
                        action: SpotAction::TakeLink(id),
                        extra_cost: INDIRECT_COST,
                        ..ActivationSpot::at(NavPoint { polygon, feet: start })
                    });
                }
            }
        }
        spots
    }
}

/// Roughly where the feet are after `step` steps along an off-mesh link.
fn point_on_link(link: &Link, start: DVec3, aim: DVec3, step: u32) -> DVec3 {
    let fraction = f64::from(step) / f64::from(LINK_STEPS);
    let straight = start.lerp(aim, fraction);
    match link.travel {
        TravelType::Jump => straight + DVec3::Z * (4.0 * ARC_HEIGHT * fraction * (1.0 - fraction)),
        TravelType::Drop | TravelType::Teleport => aim.with_z(straight.z),
        TravelType::Swim | TravelType::Push => start.with_z(straight.z),
        _ => straight,
    }
}
