//! Floor coverage, on the player's navigation mesh. Only floors that are joined to where a player has been count, so
//! roofs and ledges out of reach do not.

use std::collections::BTreeSet;

use glam::DVec3;
use halfspace_engine::collision::ray;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{NavMesh, PolygonId};
use halfspace_engine::level::{BodySize, PlayableLevel};
use halfspace_engine::navigation::closest_point;
use halfspace_replay::demo::format_point;
use halfspace_tools::floor_plan::{Annotation, Shape};

use super::summary::Tally;

/// A polygon is reached when a player's feet come this near it with no wall between. Nobody steps on every sliver.
const REACH: Bounds = Bounds { min: DVec3::new(-64.0, -64.0, -48.0), max: DVec3::new(64.0, 64.0, 24.0) };
/// The line between them is taken this high, above any step.
const SIGHT_HEIGHT: DVec3 = DVec3::new(0.0, 0.0, 32.0);
/// Smaller regions are drawn and counted, but not listed.
const MIN_LISTED_AREA: f64 = 64.0 * 64.0;
const REACHED: u32 = 0x8030_d0a0;
const MISSED: u32 = 0xa0ff_3828;

pub(super) struct FloorCoverage<'a> {
    mesh: &'a NavMesh,
    reached: BTreeSet<PolygonId>,
    /// Each connected region that is not reached.
    missed: Vec<Vec<PolygonId>>,
}

impl<'a> FloorCoverage<'a> {
    pub(super) fn of(level: &'a PlayableLevel, feet: impl Iterator<Item = DVec3>) -> Self {
        let mesh = level.navigation().mesh(BodySize::Standing);
        let mut reached = BTreeSet::new();
        for feet in feet {
            let region = REACH.moved(feet);
            for id in mesh.polygons_near(region) {
                let nearest = closest_point(&mesh.polygons()[id], feet.truncate());
                if !reached.contains(&id)
                    && region.contains(nearest)
                    && ray(level, feet + SIGHT_HEIGHT, nearest + SIGHT_HEIGHT).is_none()
                {
                    reached.insert(id);
                }
            }
        }
        // No test is expected to stand in lava.
        reached.retain(|&id| !mesh.polygons()[id].is_harmful());
        let mut seen = reached.clone();
        let borders: Vec<PolygonId> = reached.iter().flat_map(|&id| neighbours(mesh, id)).collect();
        let missed = borders.into_iter().map(|start| flood(mesh, start, &mut seen));
        Self { mesh, missed: missed.filter(|region| !region.is_empty()).collect(), reached }
    }

    /// In square units, with the regions that are not reached from the largest down.
    pub(super) fn tally(&self) -> Tally {
        let area = |id: &PolygonId| self.mesh.polygons()[*id].winding.area();
        let mut regions: Vec<(f64, &[PolygonId])> =
            self.missed.iter().map(|it| (it.iter().map(area).sum(), &it[..])).collect();
        regions.sort_by(|a, b| b.0.total_cmp(&a.0));
        let reached: f64 = self.reached.iter().map(area).sum();
        let total = reached + regions.iter().map(|(area, _)| area).sum::<f64>();
        let listed = regions.iter().filter(|(area, _)| *area >= MIN_LISTED_AREA).filter_map(|&(size, region)| {
            let largest = region.iter().max_by(|a, b| area(a).total_cmp(&area(b)))?;
            let place = format_point(self.mesh.polygons()[*largest].winding.centre());
            Some(format!("{:.1}% around {place}", 100.0 * size / total))
        });
        Tally { reached: reached as u64, total: total as u64, missed: listed.collect(), is_area: true }
    }

    /// From the lowest floor up.
    pub(super) fn annotations(&self) -> Vec<Annotation> {
        let reached = self.reached.iter().map(|id| (id, REACHED, "floor that is reached"));
        let mut all: Vec<_> =
            reached.chain(self.missed.iter().flatten().map(|id| (id, MISSED, "floor that is not reached"))).collect();
        let winding = |id: &PolygonId| &self.mesh.polygons()[*id].winding;
        all.sort_by(|a, b| winding(a.0).centre().z.total_cmp(&winding(b.0).centre().z));
        let area = |(id, colour, meaning): (_, _, &str)| Annotation {
            shape: Shape::Area(winding(id).to_vec()),
            colour,
            meaning: meaning.into(),
        };
        all.into_iter().map(area).collect()
    }
}

fn neighbours(mesh: &NavMesh, id: PolygonId) -> impl Iterator<Item = PolygonId> {
    let linked = mesh.polygons()[id].links.iter().map(|link| mesh.links()[link].to);
    linked.filter(|&other| !mesh.polygons()[other].is_harmful())
}

/// The polygons that can be got to from `start` through none that has been `seen`.
fn flood(mesh: &NavMesh, start: PolygonId, seen: &mut BTreeSet<PolygonId>) -> Vec<PolygonId> {
    let mut region = Vec::new();
    let mut open = vec![start];
    while let Some(id) = open.pop() {
        if seen.insert(id) {
            region.push(id);
            open.extend(neighbours(mesh, id));
        }
    }
    region
}
