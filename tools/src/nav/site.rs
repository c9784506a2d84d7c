//! A mesh that is being linked, with what every kind of link asks: how far does a body get, where does it land, and
//! what must be out of its way.

use glam::DVec3;
use halfspace_engine::collision::{Crossing, Transition, contents};
use halfspace_engine::geometry::{Bounds, MAX_COORDINATE};
use halfspace_engine::level::parts::{Link, LinkId, Mesh, Needs, Onion, Polygon, PolygonId, Run, Travel, Way};
use halfspace_engine::level::{BodySize, Level};
use halfspace_engine::navigation::{Place, locate, locate_within};
use index_vec::IndexVec;

use super::fixtures::{Fixture, Fixtures, Kind};
use super::floors::{Piece, poses};

/// Trials keep this far from surfaces: several times the thickness of the tree's planes.
pub(super) const GAP: f64 = 0.05;
/// A little over the feet.
pub(super) const UP: DVec3 = DVec3::new(0.0, 0.0, GAP);
/// A floor is in the liquid that covers it this deep.
const ANKLE: f64 = 4.0;
/// How many steep surfaces a falling body is followed down.
const MAX_SLIDES: usize = 6;

/// The links that leave each polygon.
pub(super) type Links = IndexVec<PolygonId, Vec<Link>>;

pub(super) struct Site<'a> {
    pub(super) level: &'a Level,
    pub(super) onion: &'a Onion,
    pub(super) fixtures: &'a Fixtures,
    pub(super) mesh: Mesh,
    /// The body's lowest pose and its tallest.
    pub(super) poses: [BodySize; 2],
    triggers: IndexVec<PolygonId, Option<&'a Fixture>>,
}

impl<'a> Site<'a> {
    pub(super) fn new(
        level: &'a Level,
        onion: &'a Onion,
        fixtures: &'a Fixtures,
        size: BodySize,
        pieces: Vec<Piece>,
    ) -> Self {
        let triggers = pieces.iter().map(|piece| piece.traits.trigger.map(|index| &fixtures.all[index])).collect();
        let polygons = pieces.into_iter().map(|Piece { plane, winding, traits }| Polygon {
            medium: contents(level, winding.centre() + DVec3::Z * ANKLE),
            links: Run { start: LinkId::new(0), end: LinkId::new(0) },
            plane,
            winding,
            is_low: traits.is_low,
            hurts: traits.hurts,
            needs: traits.needs,
        });
        let mesh = Mesh::from((polygons.collect(), IndexVec::new()));
        Self { level, onion, fixtures, mesh, poses: poses(size), triggers }
    }

    pub(super) fn is_for_players(&self) -> bool {
        self.poses[1] == BodySize::Standing
    }

    pub(super) fn polygon(&self, id: PolygonId) -> &Polygon {
        &self.mesh.polygons()[id]
    }

    /// The teleporter or pusher that covers a polygon.
    pub(super) fn trigger(&self, id: PolygonId) -> Option<&'a Fixture> {
        self.triggers[id]
    }

    /// Whether the only way off a polygon is by its teleporter.
    pub(super) fn is_trap(&self, id: PolygonId) -> bool {
        self.triggers[id].is_some_and(Fixture::is_trap)
    }

    /// Where the static world stops a body. A body that does not fit at `from` is stopped at once.
    pub(super) fn trace(&self, pose: BodySize, from: DVec3, to: DVec3) -> Option<Crossing> {
        trace(self.onion, pose, from, to)
    }

    /// As near to `to` as a body gets from `from`, with the normal of what stopped it.
    pub(super) fn advance(&self, pose: BodySize, from: DVec3, to: DVec3) -> (DVec3, Option<DVec3>) {
        self.trace(pose, from, to).map_or((to, None), |Crossing { fraction, normal }| {
            let short = GAP / normal.dot(from - to).max(GAP);
            (from.lerp(to, (fraction - short).max(0.0)), Some(normal))
        })
    }

    /// Lets a body fall from the last of `trail`, and slide down what is steep. Adds each bend, and where it stops.
    pub(super) fn fall(&self, pose: BodySize, trail: &mut Vec<DVec3>) {
        let mut way = DVec3::NEG_Z;
        let mut slope: Option<DVec3> = None;
        for _ in 0..MAX_SLIDES {
            let Some(&from) = trail.last() else { return };
            let reach = match slope {
                // Only as far as there is slope beneath: the body then falls again.
                Some(normal) => self.slope_length(pose, from, way, normal),
                None => MAX_COORDINATE,
            };
            let (to, hit) = self.advance(pose, from, from + way * reach);
            trail.push(to);
            way = match (hit, slope) {
                (Some(normal), _) if normal.z >= Polygon::MIN_NORMAL_Z || normal == DVec3::ZERO => return,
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

    /// How far the slope with `normal` goes on under a body that slides along `way`.
    fn slope_length(&self, pose: BodySize, from: DVec3, way: DVec3, normal: DVec3) -> f64 {
        let under = from - normal * (2.0 * GAP);
        match self.onion.first_transition(pose, under, under + way * MAX_COORDINATE) {
            Transition::Leaves(crossing) => crossing.fraction * MAX_COORDINATE + 1.0,
            Transition::Solid => MAX_COORDINATE,
            Transition::Open | Transition::Enters(_) => 1.0,
        }
    }

    /// The place of a body that has come to rest at `feet` on a polygon that is `usable`.
    pub(super) fn place(&self, feet: DVec3, usable: impl Fn(&Polygon) -> bool) -> Option<Place> {
        locate_within(&self.mesh, feet, Bounds::around([feet]).grown(1.0), usable)
    }

    /// Where a teleporter sets a body down.
    pub(super) fn arrival(&self, teleporter: &Fixture) -> Option<Place> {
        let Kind::Teleport { destination, .. } = teleporter.kind else { return None };
        let mut trail = vec![destination];
        self.fall(self.poses[0], &mut trail);
        let is_there_at_first = |polygon: &Polygon| polygon.needs.iter().all(|need| need.is_there == (need.stop == 0));
        let rest = *trail.last()?;
        locate(&self.mesh, destination, is_there_at_first)
            .or_else(|| locate(&self.mesh, rest, is_there_at_first))
            .or_else(|| locate(&self.mesh, rest, |_| true))
    }

    /// Whether one can go straight from one polygon to the other with `more` needs on the way.
    pub(super) fn can_join(&self, from: PolygonId, more: &Needs, to: PolygonId) -> bool {
        let (from, to) = (&self.polygon(from).needs, &self.polygon(to).needs);
        if to.is_empty() && more.is_empty() {
            return true;
        }
        let mut all: Needs = from.iter().chain(more).chain(to).copied().collect();
        all.sort_unstable();
        all.dedup();
        // A lift that goes home by itself cannot be met anywhere else.
        let is_away =
            |need| self.fixtures.mover(need).is_some_and(|(mover, _)| mover.home.is_some_and(|at| at != need.stop));
        self.fixtures.can_meet(&all) && !to.iter().any(|need| need.is_there && is_away(need) && !from.contains(need))
    }

    /// The link for a body that leaves `from` along `trail`, which is clear of the static world, and ends at `to`.
    /// If a teleporter is on the trail, the link leads through that.
    pub(super) fn leap(
        &self,
        from: Place,
        mut travel: Travel,
        pose: BodySize,
        trail: &[DVec3],
        mut to: Place,
    ) -> Option<Link> {
        let (mut needs, mut aim) = (Needs::new(), to.feet);
        let mut near: Vec<_> = self.fixtures.near(Bounds::around(trail.iter().copied()), pose).collect();
        near.retain(|placement| placement.fixture.is_solid() || placement.fixture.is_trap());
        for leg in trail.windows(2) {
            let mut hits: Vec<_> = near
                .iter()
                .filter_map(|at| {
                    Some((trace(&at.fixture.onion, pose, leg[0] - at.offset, leg[1] - at.offset)?.fraction, at))
                })
                .collect();
            hits.sort_by(|a, b| a.0.total_cmp(&b.0));
            let trap = hits.iter().position(|(_, at)| at.fixture.is_trap());
            needs.extend(hits[..trap.unwrap_or(hits.len())].iter().map(|(_, at)| at.fixture.need(at.stop, false)));
            if let Some((fraction, at)) = trap.map(|trap| hits[trap]) {
                (aim, to) = (leg[0].lerp(leg[1], fraction), self.arrival(at.fixture)?);
                travel = (travel == Travel::Drop).then_some(Travel::Teleport)?;
                break;
            }
        }
        needs.sort_unstable();
        needs.dedup();
        let way = Way::Leap { start: from.feet.as_vec3(), aim: aim.as_vec3(), end: to.feet.as_vec3() };
        let link = Link { to: to.polygon, travel, way, is_low: pose != self.poses[1], is_precarious: false, needs };
        self.can_join(from.polygon, &link.needs, to.polygon).then_some(link)
    }
}

fn trace(onion: &Onion, pose: BodySize, from: DVec3, to: DVec3) -> Option<Crossing> {
    match onion.first_transition(pose, from, to) {
        Transition::Open => None,
        Transition::Enters(crossing) => Some(crossing),
        Transition::Solid | Transition::Leaves(_) => Some(Crossing { fraction: 0.0, normal: DVec3::ZERO }),
    }
}

/// The mover and stop that a polygon is the top of.
pub(super) fn platform(polygon: &Polygon) -> Option<(u32, u8)> {
    polygon.needs.iter().find(|need| need.is_there).map(|need| (need.entity, need.stop))
}
