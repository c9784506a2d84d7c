//! One convex solid with paint on each face. No cut makes a piece too thin for the compiler to keep.

use std::rc::Rc;

use glam::{DAffine3, DVec3};
use halfspace_engine::geometry::polyhedron::{Facet, Polyhedron};
use halfspace_engine::geometry::winding::{Side, Winding};
use halfspace_engine::geometry::{Bounds, Plane};

use super::Paint;
use crate::blueprint::budget::{Budget, MAX_SHAPE_COORDINATE, MAX_SIDES};
use crate::tolerance::SLIVER_THICKNESS;

#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub hull: Polyhedron,
    /// One for each of the hull's facets.
    pub paints: Vec<Paint>,
}

/// What lies outside a cutter, and what lies inside it.
type Cut = (Vec<Rc<Piece>>, Rc<Piece>);

impl Piece {
    /// The space behind all of `planes`, unpainted.
    pub(crate) fn behind(planes: &[Plane]) -> Self {
        let hull = Polyhedron::from_planes(planes);
        Self { paints: vec![Paint::default(); hull.facets.len()], hull }
    }

    /// Charges the piece's faces to `budget`, and wraps it for sharing between shapes.
    pub(crate) fn into_shared(self, budget: &Budget) -> Result<Rc<Self>, String> {
        if self.paints.len() > MAX_SIDES {
            return Err(format!("a convex piece may have at most {MAX_SIDES} faces"));
        }
        budget.spend_faces(self.paints.len())?;
        Ok(Rc::new(self))
    }

    pub(crate) fn faces(&self) -> impl Iterator<Item = (&Facet, &Paint)> {
        self.hull.facets.iter().zip(&self.paints)
    }

    /// The least and the greatest signed distance of a corner from `plane`.
    pub(crate) fn distance_range(&self, plane: &Plane) -> (f64, f64) {
        let each = self.hull.facets.iter().map(|facet| facet.winding.distance_range(plane));
        each.fold((f64::MAX, f64::MIN), |(low, high), (lowest, highest)| (low.min(lowest), high.max(highest)))
    }

    pub(crate) fn is_flat(&self) -> bool {
        self.paints.len() < 4
            || self.hull.facets.iter().any(|facet| self.distance_range(&facet.plane).0 > -SLIVER_THICKNESS)
    }

    pub(crate) fn may_overlap(&self, other: &Self) -> bool {
        self.hull.bounds.grown(-SLIVER_THICKNESS).touches(&other.hull.bounds)
    }

    /// The parts in front of and behind `plane`. The cut gets `paint`, or else that of the face most like it.
    pub(crate) fn split(
        self: &Rc<Self>,
        plane: &Plane,
        paint: &Paint,
        budget: &Budget,
    ) -> Result<[Option<Rc<Self>>; 2], String> {
        budget.spend_comparisons(self.paints.len())?;
        let (lowest, highest) = self.distance_range(plane);
        let is_crossed = Side::of((lowest, highest), SLIVER_THICKNESS) == Side::Both;
        let Some((halves, _)) = is_crossed.then(|| self.hull.split(plane)).flatten() else {
            let whole = Some(self.clone());
            return Ok(if highest > -lowest { [whole, None] } else { [None, whole] });
        };
        let [front, back] = halves.map(|hull| {
            let paints = hull.facets.iter().map(|facet| self.paint_for(&facet.plane, paint).clone()).collect();
            Some(Self { hull, paints }).filter(|half| !half.is_flat()).map(|half| half.into_shared(budget)).transpose()
        });
        Ok([front?, back?])
    }

    fn paint_for<'a>(&'a self, plane: &Plane, fresh: &'a Paint) -> &'a Paint {
        let likeness = |facet: &Facet| facet.plane.normal.dot(plane.normal);
        let own = self.faces().find(|(facet, _)| facet.plane == *plane).map(|(_, paint)| paint);
        let most_alike = || self.faces().max_by(|a, b| likeness(a.0).total_cmp(&likeness(b.0))).map(|(_, paint)| paint);
        own.or(fresh.texture.is_some().then_some(fresh)).or_else(most_alike).unwrap_or(fresh)
    }

    /// `None` if the two do not overlap, so that a near miss leaves a piece whole.
    pub(crate) fn cut_by(self: &Rc<Self>, cutter: &Self, budget: &Budget) -> Result<Option<Cut>, String> {
        budget.spend_comparisons(1)?;
        if !self.may_overlap(cutter) {
            return Ok(None);
        }
        budget.spend_comparisons(self.paints.len() * cutter.paints.len())?;
        if cutter.hull.facets.iter().any(|facet| self.distance_range(&facet.plane).0 >= -SLIVER_THICKNESS) {
            return Ok(None);
        }
        // Horizontal planes first and slanted ones last: floors stay whole, and slanted cuts stay short.
        let mut faces: Vec<_> = cutter.faces().collect();
        faces.sort_by_key(|(facet, _)| std::cmp::Reverse(facet.plane.axis()));
        let mut outside = Vec::new();
        let mut rest = self.clone();
        for (facet, paint) in faces {
            let [front, Some(back)] = rest.split(&facet.plane, paint, budget)? else { return Ok(None) };
            outside.extend(front);
            rest = back;
        }
        Ok(Some((outside, rest)))
    }

    pub(crate) fn transformed(&self, transform: &DAffine3) -> Result<Self, String> {
        let normals = transform.matrix3.inverse().transpose();
        let is_mirrored = transform.matrix3.determinant() < 0.0;
        let facets = self.hull.facets.iter().map(|facet| {
            let winding: Winding = facet.winding.iter().map(|&corner| transform.transform_point3(corner)).collect();
            let on_plane = transform.transform_point3(facet.plane.normal * facet.plane.distance);
            let plane = Plane::through(on_plane, (normals * facet.plane.normal).normalize());
            Facet { plane, winding: if is_mirrored { winding.reversed() } else { winding } }
        });
        let facets: Vec<Facet> = facets.collect();
        let bounds = Bounds::around(facets.iter().flat_map(|facet| facet.winding.iter().copied()));
        let paints = self.paints.iter().map(|paint| paint.transformed(transform)).collect();
        Self { hull: Polyhedron { facets, bounds }, paints }.checked()
    }

    /// Refuses a piece that could not be a brush.
    pub(crate) fn checked(self) -> Result<Self, String> {
        if self.is_flat() || !self.hull.facets.iter().all(|facet| facet.plane.distance.is_finite()) {
            return Err("the shape is flat: it has no volume".into());
        }
        let Bounds { min, max } = self.hull.bounds;
        if !min.abs().max(max.abs()).cmple(DVec3::splat(MAX_SHAPE_COORDINATE)).all() {
            return Err(format!("the shape reaches past the limit of ±{MAX_SHAPE_COORDINATE}"));
        }
        Ok(self)
    }
}
