//! Gaps: where the floors that a player can reach come nearest to those that lead to an entity.

use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::BodySize;
use halfspace_engine::level::parts::PolygonId;
use halfspace_sim::entity_graph::EntityNodeId;

use super::obstacles::Diagnosis;
use crate::entity_names::format_point;
use crate::planning::spot_cache::polygons_leading_to;

/// About this many polygons on each side of a gap are compared.
const GAP_SAMPLES: usize = 1500;
/// A left-out entity this near a gap may be meant to bridge it.
const BRIDGE_DISTANCE: f64 = 128.0;

/// Describes the gap that keeps the player from `id`, and a left-out entity that may be its cause.
pub(super) fn describe_gap(diagnosis: &Diagnosis, id: EntityNodeId) -> String {
    let mesh = diagnosis.query.mesh;
    let goals: Vec<PolygonId> = diagnosis.query.spot_cache.spots(id).iter().map(|spot| spot.place.polygon).collect();
    let leading = polygons_leading_to(mesh, &goals);
    let beyond: Vec<PolygonId> = mesh.polygons().indices().filter(|id| leading.contains(id.index())).collect();
    let [near, far] = [&diagnosis.forced.reached, &beyond].map(|polygons| {
        let some = polygons.iter().step_by(polygons.len() / GAP_SAMPLES + 1);
        some.map(|&id| mesh.polygons()[id].winding.centre()).collect::<Vec<_>>()
    });
    let pairs = near.iter().flat_map(|&a| far.iter().map(move |&b| (a, b)));
    let (from, to) = pairs.min_by_key(|(a, b)| a.distance_squared(*b) as u64).unwrap_or_default();
    let gap = format!(
        "no walk, jump or ride leads there; the narrowest gap is from {} to {}",
        format_point(from),
        format_point(to)
    );
    let is_reached = |bounds: Bounds| {
        let mut floors = mesh.polygons_near(bounds.grown(BodySize::Standing.bounds().max.z));
        floors.any(|polygon| diagnosis.real.has_reached(polygon))
    };
    let bridge = diagnosis.left_out.unknown_brush_in(Bounds::around([from, to]).grown(BRIDGE_DISTANCE));
    match bridge.or_else(|| diagnosis.left_out.broken_teleporter(is_reached)) {
        Some(entity) => format!("{gap}; the way may need {entity}"),
        None => gap,
    }
}
