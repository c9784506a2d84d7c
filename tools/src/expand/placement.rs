//! The transform of an external map's brushes: scale, then roll, pitch and yaw, then the entity's origin.

use glam::{DMat3, DVec2, DVec3};
use halfspace_engine::geometry::MAX_COORDINATE;
use halfspace_engine::level::{Entity, ModelPlacement};
use halfspace_engine::math::{Angles, Degrees};

use crate::map::{MapBrush, MapFace, Projection, qbsp_keys};

pub(super) struct Placement {
    /// Orthonormal.
    rotation: DMat3,
    scale: DVec3,
    origin: DVec3,
}

impl Placement {
    pub(super) fn of(entity: &Entity) -> Result<Self, String> {
        let origin = entity.vector("origin").unwrap_or_default();
        Ok(Self { rotation: rotation(entity), scale: scale(entity)?, origin })
    }

    pub(super) fn of_model(&ModelPlacement { origin, angles, roll, scale, .. }: &ModelPlacement) -> Self {
        Self { rotation: basis(angles, roll), scale: DVec3::splat(scale), origin }
    }

    /// A copy of `brush` in its place. Its textures move with it.
    pub(super) fn apply(&self, brush: &MapBrush) -> Result<MapBrush, String> {
        let faces: Vec<MapFace> = brush.faces.iter().map(|face| self.face(face)).collect();
        if !faces.iter().flat_map(|face| face.points).all(|point| point.abs().cmple(DVec3::splat(MAX_COORDINATE)).all())
        {
            return Err(format!("the external map is placed past the limit of ±{MAX_COORDINATE}"));
        }
        Ok(MapBrush { line: brush.line, faces })
    }

    fn face(&self, face: &MapFace) -> MapFace {
        let [a, b, c] = face.points;
        let (axes, offset) = face.projection.on_face((a - b).cross(c - b).normalize_or_zero());
        let axes = axes.map(|axis| self.rotation * (axis / self.scale));
        let offset = offset - DVec2::from_array(axes.map(|axis| axis.dot(self.origin)));
        let mut points = face.points.map(|point| self.rotation * (point * self.scale) + self.origin);
        // A reflection would turn the face inside out.
        if self.scale.element_product() < 0.0 {
            points.reverse();
        }
        MapFace { points, projection: Projection::Explicit { axes, offset }, ..*face }
    }
}

fn rotation(entity: &Entity) -> DMat3 {
    let angles = entity.vector(qbsp_keys::spelling(entity, "_external_map_angles"));
    let yaw_alone = || DVec3::Y * qbsp_keys::number(entity, "_external_map_angle").unwrap_or(0.0);
    let [pitch, yaw, roll] = angles.filter(|&angles| angles != DVec3::ZERO).unwrap_or_else(yaw_alone).to_array();
    basis(Angles::new(yaw, pitch), Degrees(roll))
}

fn basis(view: Angles, roll: Degrees) -> DMat3 {
    let left = -view.right();
    let (sin, cos) = roll.sin_cos();
    DMat3::from_cols(view.forward(), left * cos + view.up() * sin, view.up() * cos - left * sin)
}

fn scale(entity: &Entity) -> Result<DVec3, String> {
    let key = qbsp_keys::spelling(entity, "_external_map_scale");
    match entity.numbers(key).take(3).collect::<Vec<f64>>()[..] {
        [] | [0.0] => Ok(DVec3::ONE),
        [all] => Ok(DVec3::splat(all)),
        [x, y, z] if x * y * z != 0.0 => Ok(DVec3::new(x, y, z)),
        _ => Err(format!("`{key}` should be one number, or three of which none is 0")),
    }
}
