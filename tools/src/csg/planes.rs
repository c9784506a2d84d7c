//! The plane table. Faces that a mapper meant to be coplanar get the same entry, although an editor's rounding has
//! tilted each a little differently.

use std::ops::Index;

use glam::{DVec3, IVec3};
use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::polyhedron::Facet;
use halfspace_engine::geometry::winding::Side;
use halfspace_engine::level::parts::PlaneId;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::tolerance::PLANE_EPSILON;

/// Planes are hashed by their normal in steps of one over this, and only planes in one bucket can be the same.
const NORMAL_STEPS: f64 = 256.0;
/// Planes are hashed by distance too, in steps of this many units. The neighbouring steps are searched as well.
const DISTANCE_STEP: f64 = 4.0;
/// A distance this close to an integer snaps to it.
const SNAP_DISTANCE: f64 = PLANE_EPSILON / 4.0;

#[derive(Default)]
pub(crate) struct PlaneTable {
    table: IndexVec<PlaneId, Plane>,
    buckets: FxHashMap<(IVec3, i32), Vec<PlaneId>>,
}

impl PlaneTable {
    /// The plane that `facet` lies on, facing as it does.
    pub(crate) fn find_or_add(&mut self, facet: &Facet) -> PlaneId {
        let fits = |plane: &Plane| facet.winding.side(plane, PLANE_EPSILON) == Side::On;
        let plane = Some(nearest_axial(facet)).filter(fits).unwrap_or(facet.plane);
        let (normal, distance) = bucket_key(&plane);
        let near =
            [distance, distance - 1, distance + 1].into_iter().filter_map(|step| self.buckets.get(&(normal, step)));
        let known = near.flatten().copied().find(|&id| fits(&self.table[id]));
        known.unwrap_or_else(|| self.add(plane))
    }

    fn add(&mut self, plane: Plane) -> PlaneId {
        let positive = positive(plane);
        let [first, second] = [positive, positive.flipped()].map(|plane| {
            let id = self.table.push(plane);
            self.buckets.entry(bucket_key(&plane)).or_default().push(id);
            id
        });
        if plane == positive { first } else { second }
    }
}

impl Index<PlaneId> for PlaneTable {
    type Output = Plane;

    #[inline]
    fn index(&self, id: PlaneId) -> &Plane {
        &self.table[id]
    }
}

/// `plane`, flipped if need be to face along the positive side of its main axis.
fn positive(plane: Plane) -> Plane {
    if plane.normal[plane.normal.abs().max_position()] < 0.0 { plane.flipped() } else { plane }
}

fn nearest_axial(facet: &Facet) -> Plane {
    let axis = facet.plane.normal.abs().max_position();
    let normal = DVec3::AXES[axis] * facet.plane.normal[axis].signum();
    let distance = normal.dot(facet.winding.centre());
    Plane {
        normal,
        distance: if (distance - distance.round()).abs() < SNAP_DISTANCE { distance.round() } else { distance },
    }
}

fn bucket_key(plane: &Plane) -> (IVec3, i32) {
    ((plane.normal * NORMAL_STEPS).round().as_ivec3(), (plane.distance / DISTANCE_STEP).round() as i32)
}
