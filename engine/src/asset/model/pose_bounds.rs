//! Bounds a model over all its animations without sampling them, so no moment between keys can escape.
//! From the leaves up, a part that turns fills a ball round its pivot, and one that slides sweeps its keys' box.

use glam::{Mat3, Vec3};

use super::animation::{Animation, Motion};
use super::hierarchy::Part;
use super::mesh::Mesh;
use super::transform::Placement;
use crate::asset::AssetError;
use crate::geometry::Bounds;

/// Far larger than any level, and small enough that a renderer's sums stay finite.
const MAX_RADIUS: f32 = 1e6;
/// The share of a model's reach that covers the rounding in a chain of matrices.
const ROUNDING: f32 = 0.001;

/// A box and a ball round the origin that each hold the same things. The ball keeps a chain of joints from
/// growing by a box's diagonal at each one.
#[derive(Clone, Copy, Default)]
struct Extent {
    min: Vec3,
    max: Vec3,
    radius: f32,
}

impl Extent {
    fn point(point: Vec3) -> Extent {
        Extent { min: point, max: point, radius: point.length() }
    }

    fn union(self, other: Extent) -> Extent {
        Extent { min: self.min.min(other.min), max: self.max.max(other.max), radius: self.radius.max(other.radius) }
    }

    /// Everywhere that this can reach in the parent's frame.
    fn swept<'a>(self, rest: Placement, motions: impl Iterator<Item = &'a Motion> + Clone) -> Extent {
        let scales = motions.clone().flat_map(|motion| &motion.scale.values);
        let radius = self.radius * scales.fold(rest.scale.abs(), |most, scale| most.max(scale.abs())).max_element();
        let turns = motions.clone().any(|motion| !motion.rotation.values.is_empty() || !motion.scale.values.is_empty());
        let (centre, half) = if turns {
            (Vec3::ZERO, Vec3::splat(radius))
        } else {
            let linear = Mat3::from(rest.matrix().matrix3);
            (linear * self.min.midpoint(self.max), linear.abs() * (self.max - self.min) / 2.0)
        };
        let stops = motions.flat_map(|motion| &motion.translation.values).map(|&stop| Extent::point(stop));
        let path = stops.fold(Extent::point(rest.translation), Extent::union);
        Extent { min: path.min + centre - half, max: path.max + centre + half, radius: path.radius + radius }
    }
}

pub(super) fn of_every_pose(parts: &[Part], meshes: &[Mesh], animations: &[Animation]) -> Result<Bounds, AssetError> {
    let mut extents = vec![Extent::default(); parts.len()];
    for mesh in meshes {
        let corners = mesh.vertices.iter().map(|vertex| Extent::point(vertex.position));
        extents[mesh.part] = corners.fold(extents[mesh.part], Extent::union);
    }
    let mut whole = Extent::default();
    for (index, part) in parts.iter().enumerate().rev() {
        let swept = extents[index].swept(part.rest, animations.iter().map(|animation| &animation.parts[index]));
        if !(0.0..=MAX_RADIUS).contains(&swept.radius) {
            return Err(AssetError::new(format!("the part \"{}\" reaches over a million units away", part.name)));
        }
        let parent = part.parent.map_or(&mut whole, |parent| &mut extents[parent]);
        *parent = parent.union(swept);
    }
    Ok(Bounds { min: whole.min.into(), max: whole.max.into() }.grown(f64::from(whole.radius * ROUNDING)))
}
