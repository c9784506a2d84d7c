//! Carves the tracer's copy of a BSP leaf by the shadow brushes: it opens the solids that cast no shadow, and fills the
//! undrawn brushes that cast one.

use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::polyhedron::Polyhedron;

use crate::light::shadow_brushes::ShadowBrushes;
use crate::tolerance::MAX_CRACK_WIDTH;

/// A brush's planes and the tree's differ by rounding. Without this much tolerance a film of solid would be left
/// between them, and would stop rays.
const TOLERANCE: f64 = MAX_CRACK_WIDTH / 2.0;

/// A convex part of the tree's space, with the shadow brushes that may overlap it.
pub(super) struct Region<'a> {
    space: Polyhedron,
    transparent: Vec<&'a Polyhedron>,
    opaque: Vec<&'a Polyhedron>,
    invisible_casters: Vec<&'a Polyhedron>,
}

/// What a region of one leaf does to rays.
pub(super) enum Carving {
    Open,
    Solid,
    /// It has parts of both kinds, or may have. This plane is the next to split it by.
    Mixed(Plane),
}

impl<'a> Region<'a> {
    /// `None` if no shadow brush changes anything.
    pub(super) fn root(brushes: &'a ShadowBrushes) -> Option<Self> {
        let changed = brushes.transparent.iter().chain(&brushes.invisible_casters);
        let bounds = changed.map(|hull| hull.bounds).reduce(|a, b| a.union(b))?;
        Some(Self {
            space: crate::bsp::root_volume(bounds),
            transparent: brushes.transparent.iter().collect(),
            opaque: brushes.opaque_neighbours.iter().collect(),
            invisible_casters: brushes.invisible_casters.iter().collect(),
        })
    }

    /// The parts in front of and behind `plane`. A part is `None` if no shadow brush changes anything in it.
    pub(super) fn split(self, plane: &Plane) -> [Option<Self>; 2] {
        match self.space.split(plane) {
            Some((parts, _)) => parts.map(|space| self.part(space)),
            None if plane.height(self.space.centre()) >= 0.0 => [Some(self), None],
            None => [None, Some(self)],
        }
    }

    fn part(&self, space: Polyhedron) -> Option<Self> {
        let reaching = |hulls: &[&'a Polyhedron], depth: f64| -> Vec<_> {
            hulls.iter().copied().filter(|hull| may_reach(&space, hull, depth)).collect()
        };
        // A film on a transparent brush's side counts as part of the brush.
        let is_in = |hull: &&Polyhedron| may_reach(&space, hull, TOLERANCE) || crossing_side(&space, hull).is_none();
        let transparent: Vec<_> = reaching(&self.transparent, -TOLERANCE).into_iter().filter(is_in).collect();
        let opaque = if transparent.is_empty() { Vec::new() } else { reaching(&self.opaque, TOLERANCE) };
        let invisible_casters = reaching(&self.invisible_casters, TOLERANCE);
        let is_changed = !transparent.is_empty() || !invisible_casters.is_empty();
        is_changed.then_some(Self { space, transparent, opaque, invisible_casters })
    }

    /// `is_solid` tells what the region's leaf is.
    pub(super) fn carving(&self, is_solid: bool) -> Carving {
        let opaque = if is_solid { &self.opaque[..] } else { &[] };
        let casters = self.invisible_casters.iter().chain(opaque);
        match (self.coverage(casters), self.coverage(self.transparent.iter())) {
            (Coverage::Whole, _) => Carving::Solid,
            (_, Coverage::None) if is_solid => Carving::Solid,
            (_, Coverage::Part(plane)) if is_solid => Carving::Mixed(plane),
            (Coverage::Part(plane), _) => Carving::Mixed(plane),
            (Coverage::None, _) => Carving::Open,
        }
    }

    fn coverage<'b>(&self, hulls: impl Iterator<Item = &'b &'b Polyhedron>) -> Coverage {
        let sides: Option<Vec<Plane>> = hulls.map(|hull| crossing_side(&self.space, hull)).collect();
        // Maps list brushes in rows, so the middle one tends to halve the rest.
        sides
            .map_or(Coverage::Whole, |sides| sides.get(sides.len() / 2).copied().map_or(Coverage::None, Coverage::Part))
    }
}

/// How much of a region some brushes cover.
enum Coverage {
    None,
    /// With a side of one of them that crosses the region.
    Part(Plane),
    Whole,
}

/// Whether `space` may reach more than `depth` into `hull`.
fn may_reach(space: &Polyhedron, hull: &Polyhedron, depth: f64) -> bool {
    space.bounds.touches(&hull.bounds.grown(-depth))
        && hull.facets.iter().all(|facet| space.corners().any(|corner| facet.plane.height(corner) < -depth))
}

/// A side of `hull` that `space` reaches out of. `None` if `space` is inside.
fn crossing_side(space: &Polyhedron, hull: &Polyhedron) -> Option<Plane> {
    let mut planes = hull.facets.iter().map(|facet| facet.plane);
    planes.find(|plane| space.corners().any(|corner| plane.height(corner) > TOLERANCE))
}
