//! Surface lights: where the copies of a light with `_surface` go.

use glam::{DVec3, Vec3};
use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::winding::Winding;
use halfspace_engine::level::parts::{FaceId, MaterialKind};

use crate::light::scene::LightScene;

/// Faces are cut along a grid of this many units, and each piece gets a copy.
const SPACING: f64 = 128.0;
/// No cut leaves a piece narrower than this.
const MIN_WIDTH: f64 = 8.0;

/// A point and a normal for each piece of the faces that show `texture` and have the `_surflight_group` `group`.
pub(super) fn sample_points<'a>(
    scene: &'a LightScene,
    texture: &'a str,
    group: i32,
) -> impl Iterator<Item = (Vec3, Vec3)> + 'a {
    let shows = move |&face: &FaceId| {
        scene.texture(face).name.eq_ignore_ascii_case(texture) && scene.keys(face).surface_light_group == group
    };
    scene.face_planes.indices().filter(shows).filter(|&face| !is_underside(scene, face)).flat_map(|face| {
        let normal = scene.face_planes[face].plane.normal;
        let mut uncut = vec![scene.geometry.winding(face)];
        std::iter::from_fn(move || {
            loop {
                let piece = uncut.pop()?;
                match next_cut(&piece) {
                    Some(plane) => uncut.extend(piece.split(&plane, 0.0)),
                    None => return Some((piece.centre().as_vec3(), normal)),
                }
            }
        })
    })
}

/// A liquid's surface is two faces, and only the one that looks out of it gets copies.
fn is_underside(scene: &LightScene, face: FaceId) -> bool {
    let geometry = scene.geometry;
    let planes = &scene.face_planes[face];
    let leaf = geometry.leaf_at(geometry.world().root, (planes.centre + planes.plane.normal).as_dvec3());
    geometry.material(face).kind == MaterialKind::Liquid && geometry.leaves[leaf].contents.is_liquid()
}

fn next_cut(piece: &Winding) -> Option<Plane> {
    let bounds = piece.bounds();
    let middle = (bounds.centre() / SPACING + 0.5).floor() * SPACING;
    let room = (bounds.max - middle).min(middle - bounds.min);
    (0..3).find(|&axis| room[axis] >= MIN_WIDTH).map(|axis| Plane::through(middle, DVec3::AXES[axis]))
}
