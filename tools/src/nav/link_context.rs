//! A navigation mesh whose links are being built, with the queries that every kind of link needs: how far a body can
//! move, where it lands, and which movers must be out of its way.

use glam::DVec3;
use halfspace_engine::collision::{Crossing, Transition, contents};
use halfspace_engine::geometry::{Bounds, MAX_COORDINATE};
use halfspace_engine::level::parts::{
    IdRange, Link, LinkId, LinkShape, MoverConditions, NavMesh, NavPolygon, OnionTree, PolygonId, TravelType,
};
use halfspace_engine::level::{BodySize, Level};
use halfspace_engine::navigation::{NavPoint, locate, locate_within};
use index_vec::IndexVec;

use super::agent::poses;
use super::brush_entities::{BrushEntities, BrushEntity, EntityKind, Placement};
use super::environment::Environment;
use super::floors::Fragment;

/// Simulated moves keep this far from surfaces: several times the thickness of the tree's planes.
pub(super) const SKIN: f64 = 0.05;
/// Raises the feet just clear of the floor.
pub(super) const FOOT_LIFT: DVec3 = DVec3::new(0.0, 0.0, SKIN);
/// A floor's medium is the contents at this height above it.
const LIQUID_TEST_HEIGHT: f64 = 4.0;
/// How many steep surfaces a falling body is followed down.
const MAX_SLIDES: usize = 6;

/// The links that leave each polygon.
pub(super) type Links = IndexVec<PolygonId, Vec<Link>>;
/// Links to add, each with the polygon that it leaves.
pub(super) type NewLinks = Vec<(PolygonId, Link)>;

pub(super) struct LinkContext<'a> {
    pub(super) level: &'a Level,
    pub(super) onion: &'a OnionTree,
    pub(super) entities: &'a BrushEntities,
    pub(super) mesh: NavMesh,
    /// The body's lowest pose and its tallest.
    pub(super) poses: [BodySize; 2],
    pub(super) environment: Environment,
    triggers: IndexVec<PolygonId, Option<&'a BrushEntity>>,
}

impl<'a> LinkContext<'a> {
    pub(super) fn new(
        level: &'a Level,
        onion: &'a OnionTree,
        entities: &'a BrushEntities,
        size: BodySize,
        fragments: Vec<Fragment>,
    ) -> Self {
        let triggers =
            fragments.iter().map(|fragment| fragment.attributes.trigger.map(|index| &entities.all[index])).collect();
        let polygons = fragments.into_iter().map(|Fragment { plane, winding, attributes }| NavPolygon {
            contents: contents(level, winding.centre() + DVec3::Z * LIQUID_TEST_HEIGHT),
            links: IdRange { start: LinkId::new(0), end: LinkId::new(0) },
            plane,
            winding,
            is_low: attributes.is_low,
            hurts: attributes.hurts,
            conditions: attributes.conditions,
        });
        let mesh = NavMesh::from((polygons.collect(), IndexVec::new()));

        Self { level, onion, entities, mesh, poses: poses(size), environment: Environment::of(level), triggers }
    }

    pub(super) fn is_for_players(&self) -> bool {
        self.poses[1] == BodySize::Standing
    }

    pub(super) fn polygon(&self, id: PolygonId) -> &NavPolygon {
        &self.mesh.polygons()[id]
    }

    /// The teleporter or pusher that covers a polygon.
    pub(super) fn trigger(&self, id: PolygonId) -> Option<&'a BrushEntity> {
        self.triggers[id]
    }

    /// Whether the only way off a polygon is by its teleporter.
    pub(super) fn always_teleports(&self, id: PolygonId) -> bool {
        self.triggers[id].is_some_and(BrushEntity::always_teleports)
    }

    /// Where the static world stops a body. A body that does not fit at `from` is stopped at once.
    pub(super) fn trace(&self, pose: BodySize, from: DVec3, to: DVec3) -> Option<Crossing> {
        trace(self.onion, pose, from, to)
    }

    /// As near to `to` as a body gets from `from`, with the normal of what stopped it.
    pub(super) fn move_until_blocked(&self, pose: BodySize, from: DVec3, to: DVec3) -> (DVec3, Option<DVec3>) {
        self.trace(pose, from, to).map_or((to, None), |Crossing { fraction, normal }| {
            let short = SKIN / normal.dot(from - to).max(SKIN);
            (from.lerp(to, (fraction - short).max(0.0)), Some(normal))
        })
    }

    /// Lets a body fall from the last point of `trajectory` and slide down steep slopes. Appends each bend, and the
    /// point where it stops.
    pub(super) fn fall(&self, pose: BodySize, trajectory: &mut Vec<DVec3>) {
        let mut direction = DVec3::NEG_Z;
        let mut slope: Option<DVec3> = None;
        for _ in 0..MAX_SLIDES {
            let Some(&from) = trajectory.last() else { return };
            let reach = match slope {
                // Only as far as there is slope beneath: the body then falls again.
                Some(normal) => self.slope_length(pose, from, direction, normal),
                None => MAX_COORDINATE,
            };
            let (to, hit) = self.move_until_blocked(pose, from, from + direction * reach);
            trajectory.push(to);
            direction = match (hit, slope) {
                (Some(normal), _) if normal.z >= NavPolygon::MIN_NORMAL_Z || normal == DVec3::ZERO => return,
                (Some(normal), Some(last)) if DVec3::NEG_Z.reject_from_normalized(normal).dot(last) < 0.0 => {
                    let crease = normal.cross(last).normalize_or_zero();
                    crease * -crease.z.signum()
                }
                (Some(normal), _) => DVec3::NEG_Z.reject_from_normalized(normal).normalize_or_zero(),
                (None, _) => DVec3::NEG_Z,
            };
            slope = hit;
        }
    }

    /// How far the slope with `normal` continues under a body that slides along `direction`.
    fn slope_length(&self, pose: BodySize, from: DVec3, direction: DVec3, normal: DVec3) -> f64 {
        let under = from - normal * (2.0 * SKIN);
        match self.onion.first_transition(pose, under, under + direction * MAX_COORDINATE) {
            Transition::Leaves(crossing) => crossing.fraction * MAX_COORDINATE + 1.0,
            Transition::Solid => MAX_COORDINATE,
            Transition::Open | Transition::Enters(_) => 1.0,
        }
    }

    /// The place of a body that has come to rest at `feet` on a polygon that is `usable`.
    pub(super) fn place(&self, feet: DVec3, usable: impl Fn(&NavPolygon) -> bool) -> Option<NavPoint> {
        locate_within(&self.mesh, feet, Bounds::around([feet]).grown(1.0), usable)
    }

    /// Where a teleporter sets a body down.
    pub(super) fn teleport_destination(&self, teleporter: &BrushEntity) -> Option<NavPoint> {
        let EntityKind::Teleport { destination, .. } = teleporter.kind else { return None };
        let mut trajectory = vec![destination];
        self.fall(self.poses[0], &mut trajectory);
        let exists_at_start = |polygon: &NavPolygon| {
            polygon.conditions.iter().all(|condition| condition.is_at_stop == (condition.stop == 0))
        };
        let rest = *trajectory.last()?;
        locate(&self.mesh, destination, exists_at_start)
            .or_else(|| locate(&self.mesh, rest, exists_at_start))
            .or_else(|| locate(&self.mesh, rest, |_| true))
    }

    /// Whether a body can go straight from one polygon to the other by a link that has `link_conditions`.
    pub(super) fn can_connect(&self, from: PolygonId, link_conditions: &MoverConditions, to: PolygonId) -> bool {
        let from = &self.polygon(from).conditions;
        let to = &self.polygon(to).conditions;
        if to.is_empty() && link_conditions.is_empty() {
            return true;
        }
        let mut all: MoverConditions = from.iter().chain(link_conditions).chain(to).copied().collect();
        all.sort_unstable();
        all.dedup();
        // A lift that returns home by itself cannot be boarded at any other stop.
        let is_away = |condition| {
            self.entities
                .mover(condition)
                .is_some_and(|(mover, _)| mover.home.is_some_and(|home| home != condition.stop))
        };
        self.entities.are_satisfiable(&all)
            && !to.iter().any(|condition| condition.is_at_stop && is_away(condition) && !from.contains(condition))
    }

    /// The conditions under which no mover is in the way of a body on `trajectory`.
    pub(super) fn movers_crossed(&self, pose: BodySize, trajectory: &[DVec3]) -> MoverConditions {
        let mut conditions = MoverConditions::new();
        for segment in trajectory.windows(2) {
            let near = self.entities.near(Bounds::around([segment[0], segment[1]]), pose);
            let crossed = near.filter(|placement| {
                let Placement { brush_entity, onion, offset, .. } = *placement;
                brush_entity.is_solid() && trace(onion, pose, segment[0] - offset, segment[1] - offset).is_some()
            });
            conditions.extend(crossed.map(|placement| placement.brush_entity.condition(placement.stop, false)));
        }
        conditions.sort_unstable();
        conditions.dedup();
        conditions
    }

    /// The off-mesh link for a body that leaves `from` along `trajectory`, which is clear of the static world, and ends
    /// at `to`. If the trajectory touches a teleporter, the link leads through the teleporter.
    pub(super) fn off_mesh_link(
        &self,
        from: NavPoint,
        mut travel: TravelType,
        pose: BodySize,
        trajectory: &[DVec3],
        mut to: NavPoint,
    ) -> Option<Link> {
        let mut conditions = MoverConditions::new();
        let mut aim = to.feet;
        let mut near: Vec<_> = self.entities.near(Bounds::around(trajectory.iter().copied()), pose).collect();
        near.retain(|placement| placement.brush_entity.is_solid() || placement.brush_entity.always_teleports());
        for segment in trajectory.windows(2) {
            let mut hits = Vec::new();
            for placement in &near {
                let Placement { onion, offset, .. } = *placement;
                if let Some(hit) = trace(onion, pose, segment[0] - offset, segment[1] - offset) {
                    hits.push((hit.fraction, placement));
                }
            }
            hits.sort_by(|a, b| a.0.total_cmp(&b.0));
            let teleporter = hits.iter().position(|(_, placement)| placement.brush_entity.always_teleports());
            conditions.extend(
                hits[..teleporter.unwrap_or(hits.len())]
                    .iter()
                    .map(|(_, placement)| placement.brush_entity.condition(placement.stop, false)),
            );
            if let Some((fraction, placement)) = teleporter.map(|teleporter| hits[teleporter]) {
                aim = segment[0].lerp(segment[1], fraction);
                to = self.teleport_destination(placement.brush_entity)?;
                travel = (travel == TravelType::Drop).then_some(TravelType::Teleport)?;
                break;
            }
        }
        conditions.sort_unstable();
        conditions.dedup();
        let shape = LinkShape::OffMesh { start: from.feet.as_vec3(), aim: aim.as_vec3(), end: to.feet.as_vec3() };
        let link =
            Link { to: to.polygon, travel, shape, is_low: pose != self.poses[1], is_precarious: false, conditions };
        self.can_connect(from.polygon, &link.conditions, to.polygon).then_some(link)
    }
}

/// Where a body first touches what `onion` holds.
pub(super) fn trace(onion: &OnionTree, pose: BodySize, from: DVec3, to: DVec3) -> Option<Crossing> {
    match onion.first_transition(pose, from, to) {
        Transition::Open => None,
        Transition::Enters(crossing) => Some(crossing),
        Transition::Solid | Transition::Leaves(_) => Some(Crossing { fraction: 0.0, normal: DVec3::ZERO }),
    }
}

/// An off-mesh link on which the level moves the body.
pub(super) fn passive_link(from: NavPoint, travel: TravelType, aim: DVec3, to: NavPoint) -> Link {
    let shape = LinkShape::OffMesh { start: from.feet.as_vec3(), aim: aim.as_vec3(), end: to.feet.as_vec3() };
    Link { to: to.polygon, travel, shape, is_low: false, is_precarious: false, conditions: MoverConditions::new() }
}

/// The mover and stop that a polygon is the top of.
pub(super) fn platform(polygon: &NavPolygon) -> Option<(u32, u8)> {
    polygon.conditions.iter().find(|condition| condition.is_at_stop).map(|condition| (condition.entity, condition.stop))
}
