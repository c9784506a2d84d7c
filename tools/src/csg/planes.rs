//! The one table of planes. Faces that a mapper meant to be coplanar get the same entry, although an editor's rounding
//! has tilted each a little differently.

use std::ops::Index;

use glam::{DVec3, IVec3};
use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::polyhedron::Facet;
use halfspace_engine::geometry::winding::Side;
use halfspace_engine::level::parts::PlaneId;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::tolerance::SAME_PLANE;

/// Planes are filed by their normal in steps of one over this, and only those filed together can be the same.
const NORMAL_STEPS: f64 = 256.0;
/// They are filed by distance too, in steps of this many units; the neighbouring steps are searched as well.
const DISTANCE_STEP: f64 = 4.0;
/// A distance this close to a whole number is one.
const WHOLE: f64 = SAME_PLANE / 4.0;

#[derive(Default)]
pub(crate) struct Planes {
    table: IndexVec<PlaneId, Plane>,
    filed: FxHashMap<(IVec3, i32), Vec<PlaneId>>,
}

impl Planes {
    /// The plane that `facet` lies on, facing as it does.
    pub(crate) fn of(&mut self, facet: &Facet) -> PlaneId {
        let fits = |plane: &Plane| facet.winding.side(plane, SAME_PLANE) == Side::On;
        let plane = Some(nearest_axial(facet)).filter(fits).unwrap_or(facet.plane);
        let (normal, distance) = key(&plane);
        let near =
            [distance, distance - 1, distance + 1].into_iter().filter_map(|step| self.filed.get(&(normal, step)));
        let known = near.flatten().copied().find(|&id| fits(&self.table[id]));
        known.unwrap_or_else(|| self.add(plane))
    }

    fn add(&mut self, plane: Plane) -> PlaneId {
        let positive = positive(plane);
        let [first, second] = [positive, positive.flipped()].map(|plane| {
            let id = self.table.push(plane);
            self.filed.entry(key(&plane)).or_default().push(id);
            id
        });
        if plane == positive { first } else { second }
    }
}

impl Index<PlaneId> for Planes {
    type Output = Plane;

    #[inline]
    fn index(&self, id: PlaneId) -> &Plane {
        &self.table[id]
    }
}

/// The one of a plane's two facings that is along the positive side of its main axis.
fn positive(plane: Plane) -> Plane {
    if plane.normal[plane.normal.abs().max_position()] < 0.0 { plane.flipped() } else { plane }
}

fn nearest_axial(facet: &Facet) -> Plane {
    let axis = facet.plane.normal.abs().max_position();
    let normal = DVec3::AXES[axis] * facet.plane.normal[axis].signum();
    let distance = normal.dot(facet.winding.centre());
    Plane { normal, distance: if (distance - distance.round()).abs() < WHOLE { distance.round() } else { distance } }
}

fn key(plane: &Plane) -> (IVec3, i32) {
    ((plane.normal * NORMAL_STEPS).round().as_ivec3(), (plane.distance / DISTANCE_STEP).round() as i32)
}
