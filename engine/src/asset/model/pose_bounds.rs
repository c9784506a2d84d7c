//! Conservative bounds of a model over all its animations. They are not sampled, so no pose between keys is missed.
//! From the leaves up, a part that rotates fills a sphere round its pivot, and one that translates sweeps the box of
//! its keys.

use glam::{Mat3, Vec3};

use super::animation::{Animation, PartTracks};
use super::hierarchy::Part;
use super::mesh::Mesh;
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
        BoundingVolume { min: point, max: point, radius: point.length() }
    }

    fn union(self, other: BoundingVolume) -> BoundingVolume {
        BoundingVolume {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
            radius: self.radius.max(other.radius),
        }
    }

    /// The volume that this sweeps in its parent's space.
    fn swept<'a>(self, rest: Transform, all_tracks: impl Iterator<Item = &'a PartTracks> + Clone) -> BoundingVolume {
        let scales = all_tracks.clone().flat_map(|tracks| &tracks.scale.values);
        let radius = self.radius * scales.fold(rest.scale.abs(), |most, scale| most.max(scale.abs())).max_element();
        let rotates =
            all_tracks.clone().any(|tracks| !tracks.rotation.values.is_empty() || !tracks.scale.values.is_empty());
        let (centre, half) = if rotates {
            (Vec3::ZERO, Vec3::splat(radius))
        } else {
            let linear = Mat3::from(rest.matrix().matrix3);
            (linear * self.min.midpoint(self.max), linear.abs() * (self.max - self.min) / 2.0)
        };
        let keys = all_tracks.flat_map(|tracks| &tracks.translation.values).map(|&key| BoundingVolume::point(key));
        let path = keys.fold(BoundingVolume::point(rest.translation), BoundingVolume::union);
        BoundingVolume { min: path.min + centre - half, max: path.max + centre + half, radius: path.radius + radius }
    }
}

pub(super) fn of_every_pose(parts: &[Part], meshes: &[Mesh], animations: &[Animation]) -> Result<Bounds, AssetError> {
    let mut volumes = vec![BoundingVolume::default(); parts.len()];
    for mesh in meshes {
        let corners = mesh.vertices.iter().map(|vertex| BoundingVolume::point(vertex.position));
        volumes[mesh.part] = corners.fold(volumes[mesh.part], BoundingVolume::union);
    }
    let mut whole = BoundingVolume::default();
    for (index, part) in parts.iter().enumerate().rev() {
        let swept = volumes[index].swept(part.rest, animations.iter().map(|animation| &animation.parts[index]));
        if !(0.0..=MAX_RADIUS).contains(&swept.radius) {
            return Err(AssetError::new(format!("the part \"{}\" reaches over a million units away", part.name)));
        }
        let parent = part.parent.map_or(&mut whole, |parent| &mut volumes[parent]);
        *parent = parent.union(swept);
    }
    Ok(Bounds { min: whole.min.into(), max: whole.max.into() }.grown(f64::from(whole.radius * ROUNDING_MARGIN)))
}
