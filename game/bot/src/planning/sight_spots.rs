//! Sight spots: the activation spots that have a clear line to an entity, to shoot it or to press the use key.

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, Obstacles, ray, ray_posed};
use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_engine::level::parts::{MoverCondition, MoverConditions, NavPolygon, PolygonId};
use halfspace_engine::navigation::{NavPoint, closest_point};
use halfspace_sim::entity_graph::EntityNode;

use super::activation_spot::{ActivationSpot, INDIRECT_COST, SpotAction, SpotFinder};

const EYE_HEIGHT: f64 = 46.0;
const CROUCHED_EYE_HEIGHT: f64 = 26.0;
/// Spots are at least this far apart, along the floor or in height, and this many are enough.
const SPACING: f64 = 96.0;
const HEIGHT_SPACING: f64 = 42.0;
const MAX_SPOTS: usize = 64;
/// The first search for one target tries no more places than this.
const MAX_PLACES: usize = 1500;
/// An aim point is this far inside the target's box.
const AIM_INSET: f64 = 4.0;

/// An entity to look at.
#[derive(Clone, Copy)]
pub(super) struct SightTarget<'a> {
    pub(super) node: &'a EntityNode,
    /// From where it was built or placed.
    pub(super) offset: DVec3,
    /// The furthest that the eye may be from it.
    pub(super) range: f64,
}

impl SightTarget<'_> {
    fn bounds(&self) -> Bounds {
        self.node.bounds.moved(self.offset)
    }

    /// The middle of `floor`, and its point that is nearest to the target.
    fn places_on(&self, floor: &NavPolygon) -> [DVec3; 2] {
        let middle = floor.winding.centre();
        [middle, closest_point(floor, self.bounds().centre().truncate()).move_towards(middle, self.range / 50.0)]
    }
}

impl SpotFinder<'_> {
    /// The nearest spots from which the static world does not hide `target`.
    pub(super) fn sight_spots(&self, target: SightTarget) -> Vec<ActivationSpot> {
        let floors = self.mesh.polygons_near(target.bounds().grown(target.range + EYE_HEIGHT));
        let places = floors.flat_map(|polygon| {
            target.places_on(&self.mesh.polygons()[polygon]).map(|feet| NavPoint { polygon, feet })
        });
        self.sight_spots_among(target, places, MAX_PLACES)
    }

    /// The same on the given `floors`, whose corners are tried too.
    pub(super) fn sight_spots_on(&self, target: SightTarget, floors: &[PolygonId]) -> Vec<ActivationSpot> {
        let places = floors.iter().flat_map(|&polygon| {
            let floor = &self.mesh.polygons()[polygon];
            let places = target.places_on(floor);
            let corners = floor.winding.edges().map(move |(corner, _)| corner.move_towards(places[0], AIM_INSET));
            places.into_iter().chain(corners).map(move |feet| NavPoint { polygon, feet })
        });
        self.sight_spots_among(target, places, usize::MAX)
    }

    fn sight_spots_among(
        &self,
        target: SightTarget,
        places: impl Iterator<Item = NavPoint>,
        mut tries_left: usize,
    ) -> Vec<ActivationSpot> {
        let floor = |place: &NavPoint| &self.mesh.polygons()[place.polygon];
        let centre = target.bounds().centre();
        let mut places: Vec<NavPoint> = places.filter(|place| !floor(place).is_harmful()).collect();
        places.sort_by_cached_key(|place| place.feet.distance(centre).to_bits());
        let mut spots = Vec::<ActivationSpot>::new();
        for place in places {
            let is_alike = |other: &ActivationSpot| {
                let apart = other.place.feet - place.feet;
                apart.length() < SPACING.min(target.range / 2.0)
                    && apart.z.abs() < HEIGHT_SPACING
                    && floor(&other.place).conditions == floor(&place).conditions
            };
            if spots.len() == MAX_SPOTS || tries_left == 0 {
                break;
            } else if !spots.iter().any(is_alike) {
                tries_left -= 1;
                spots.extend(self.sight_spot(target, place));
            }
        }
        spots
    }

    fn sight_spot(&self, target: SightTarget, place: NavPoint) -> Option<ActivationSpot> {
        let bounds = target.bounds();
        let is_low = self.mesh.polygons()[place.polygon].is_low;
        let eye = place.feet + DVec3::Z * if is_low { CROUCHED_EYE_HEIGHT } else { EYE_HEIGHT };
        let centre = bounds.centre();
        let aim_points = [centre, eye.clamp(bounds.min, bounds.max), centre.with_z(bounds.max.z)];
        aim_points.into_iter().map(|point| point.move_towards(centre, AIM_INSET)).find_map(|aim_point| {
            let hit = self.hit_point(target, eye, aim_point)?;
            (eye.distance(hit) < target.range && ray(self.level, eye, hit).is_none()).then(|| ActivationSpot {
                action: SpotAction::Aim(aim_point),
                conditions: self.blocking_movers(target.node, eye, hit),
                extra_cost: INDIRECT_COST + place.feet.distance(centre) / 2.0,
                ..ActivationSpot::at(place)
            })
        })
    }

    /// The point just before the line from `eye` to `aim_point` hits `target`.
    fn hit_point(&self, target: SightTarget, eye: DVec3, aim_point: DVec3) -> Option<DVec3> {
        let SightTarget { node, offset, .. } = target;
        let pose = Pose::from_offset(offset);
        let geometry = self.level.geometry();
        let hit = match node.model {
            Some(model) if node.mover().is_some() => ray_posed(geometry, model, &pose, eye, aim_point)?.point,
            // A trigger's brushes do not stop rays, so it is swept against, as in the sim.
            Some(model) => {
                let mut trigger = Obstacles::within(target.bounds());
                trigger.add_model(geometry, model, pose, ());
                let (hit, ()) = trigger.sweep(Ellipsoid::new(0.0, 0.0), eye, aim_point - eye)?;
                eye.lerp(aim_point, hit.fraction)
            }
            None => aim_point,
        };
        Some(hit.move_towards(eye, 1.0))
    }

    /// The stops at which other movers block the line from `from` to `to`.
    pub(super) fn blocking_movers(&self, target: &EntityNode, from: DVec3, to: DVec3) -> MoverConditions {
        let line = Bounds::around([from, to]);
        let mut conditions = MoverConditions::new();
        for node in self.graph.solid_movers.iter().map(|&id| &self.graph.nodes[id]) {
            // The stops of an attached mover are not places in the level.
            let (Some(model), Some(mover)) = (node.model, node.mover().filter(|it| it.parent.is_none())) else {
                continue;
            };
            for (stop, pose) in (0..=u8::MAX).zip(mover.stops.iter().map(|stop| stop.pose)) {
                let is_near = node.entity != target.entity && pose.transform_bounds(node.bounds).touches(&line);
                if is_near && ray_posed(self.level.geometry(), model, &pose, from, to).is_some() {
                    conditions.push(MoverCondition { entity: node.entity, stop, is_at_stop: false });
                }
            }
        }
        conditions
    }
}
