//! Conservative bounds of a model over all its animations. They are not sampled, so no pose between keys is missed.
//! From the leaves up, a part that rotates fills a sphere round its pivot, and one that translates sweeps the box of
//! its keys. A skinned vertex is a weighted mean of where its joints would each put it, so it is counted with each.

use glam::{Mat3, Vec3};

use super::animation::{Animation, PartTracks};
use super::hierarchy::Hierarchy;
use super::mesh::Mesh;
use super::skinning::Joint;
use super::transform::Transform;
use crate::asset::AssetError;
use crate::geometry::Bounds;

/// Far larger than any level, and small enough that a renderer's sums stay finite.
const MAX_RADIUS: f32 = 1e6;
/// The margin, as a fraction of the model's radius, that covers rounding in a chain of matrices.
const ROUNDING_MARGIN: f32 = 0.001;

/// A bounding box and a bounding sphere round the origin, of the same points. The sphere keeps a chain of joints from
/// growing by a box's diagonal at each one.
#[derive(Clone, Copy, Default)]
struct BoundingVolume {
    min: Vec3,
    max: Vec3,
    radius: f32,
}

impl BoundingVolume {
    fn point(point: Vec3) -> BoundingVolume {
        BoundingVolume::sphere(point, 0.0)
    }

    /// The volume of all points within `reach` of `centre`.
    fn sphere(centre: Vec3, reach: f32) -> BoundingVolume {
        BoundingVolume { min: centre - reach, max: centre + reach, radius: nan_as_infinity(centre.length() + reach) }
    }

    fn union(self, other: BoundingVolume) -> BoundingVolume {
        BoundingVolume {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
            radius: self.radius.max(other.radius),
        }
    }

    /// The volume that this sweeps in its parent's space.
    fn swept(self, rest: Transform, all_tracks: &[&PartTracks]) -> BoundingVolume {
        let scales = all_tracks.iter().flat_map(|tracks| tracks.scale.hull()).chain([rest.scale]);
        let radius = self.radius * scales.flat_map(|scale| scale.to_array()).fold(0.0, greatest_magnitude);
        let rotates = all_tracks.iter().any(|tracks| !tracks.rotation.is_empty() || !tracks.scale.is_empty());
        let (centre, half) = if rotates {
            (Vec3::ZERO, Vec3::splat(radius))
        } else {
            let linear = Mat3::from(rest.matrix().matrix3);
            (linear * self.min.midpoint(self.max), linear.abs() * (self.max - self.min) / 2.0)
        };
        let keys = all_tracks.iter().flat_map(|tracks| tracks.translation.hull()).map(BoundingVolume::point);
        let path = keys.fold(BoundingVolume::point(rest.translation), BoundingVolume::union);
        BoundingVolume { min: path.min + centre - half, max: path.max + centre + half, radius: path.radius + radius }
    }
}

pub(super) fn of_every_pose(
    hierarchy: &Hierarchy,
    meshes: &[Mesh],
    joints: &[Joint],
    animations: &[Animation],
) -> Result<Bounds, AssetError> {
    let parts = &hierarchy.parts;
    let mut volumes = vec![BoundingVolume::default(); parts.len()];
    let weights = greatest_weights(hierarchy, animations);
    for mesh in meshes {
        add_vertices(mesh, joints, &weights, &mut volumes);
    }
    let mut tracks_of = vec![Vec::new(); parts.len()];
    for (part, tracks) in animations.iter().flat_map(|animation| &animation.parts) {
        tracks_of[*part].push(tracks);
    }
    let mut whole = BoundingVolume::default();
    for (index, part) in parts.iter().enumerate().rev() {
        let swept = volumes[index].swept(part.rest, &tracks_of[index]);
        if !(0.0..=MAX_RADIUS).contains(&swept.radius) {
            return Err(AssetError::new(format!("the part \"{}\" reaches over a million units away", part.name)));
        }
        let parent = part.parent.map_or(&mut whole, |parent| &mut volumes[parent]);
        *parent = parent.union(swept);
    }
    let bounds =
        Bounds { min: whole.min.into(), max: whole.max.into() }.grown(f64::from(whole.radius * ROUNDING_MARGIN));
    Ok(hierarchy.root.map_or(bounds, |root| bounds.transformed(root.as_daffine3())))
}

/// Adds each vertex of `mesh` to the volumes of the parts that move it.
fn add_vertices(mesh: &Mesh, joints: &[Joint], weights: &[f32], volumes: &mut [BoundingVolume]) {
    let mut reaches = vec![0.0; mesh.vertices.len()];
    for target in &mesh.morph_targets {
        for displacement in &target.displacements {
            reaches[displacement.vertex] += displacement.position.length() * weights[target.weight];
        }
    }
    let mut add =
        |part: usize, centre, reach| volumes[part] = volumes[part].union(BoundingVolume::sphere(centre, reach));
    for (index, (vertex, reach)) in mesh.vertices.iter().zip(reaches).enumerate() {
        let Some(skinning) = &mesh.skinning else {
            add(mesh.part, vertex.position, reach);
            continue;
        };
        for &(joint, _) in &skinning.sets[skinning.set_of[index] as usize] {
            let Joint { part, inverse_bind } = joints[usize::from(joint)];
            // No matrix stretches a vector by more than its Frobenius norm.
            let stretch = inverse_bind.matrix3.to_cols_array().iter().map(|it| it * it).sum::<f32>().sqrt();
            add(part, inverse_bind.transform_point3(vertex.position), reach * stretch);
        }
    }
}

/// The greatest magnitude that each morph weight takes.
fn greatest_weights(hierarchy: &Hierarchy, animations: &[Animation]) -> Vec<f32> {
    let mut greatest: Vec<f32> = hierarchy.rest_weights.iter().map(|weight| weight.abs()).collect();
    for (index, track) in animations.iter().flat_map(|animation| &animation.weights) {
        greatest[*index] = track.hull().fold(greatest[*index], greatest_magnitude);
    }
    greatest
}

fn greatest_magnitude(greatest: f32, number: f32) -> f32 {
    greatest.max(nan_as_infinity(number.abs()))
}

/// `max` drops a NaN, which would let an overflow pass the limit on the radius.
fn nan_as_infinity(number: f32) -> f32 {
    if number.is_nan() { f32::INFINITY } else { number }
}
