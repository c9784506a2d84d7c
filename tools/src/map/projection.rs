//! Texture projections: the standard, Valve 220 and QuArK forms, each reduced to two axes and an offset.

use glam::{DVec2, DVec3};

/// QuArK's three points span a square of this many texels.
const QUARK_TEXELS: f64 = 128.0;
/// At 45 degrees the earlier axis wins, whatever the rounding.
const AXIS_EPSILON: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Projection {
    /// Along the world axis that is nearest to the face's normal.
    Standard { offset: DVec2, rotation: f64, scale: DVec2 },
    /// In texels per unit.
    Explicit { axes: [DVec3; 2], offset: DVec2 },
}

impl Projection {
    /// The projection for a face whose own cannot be used.
    pub(crate) const DEFAULT: Self = Self::Standard { offset: DVec2::ZERO, rotation: 0.0, scale: DVec2::ONE };

    /// Valve 220's form.
    pub(super) fn valve_220(axes: [DVec3; 2], offset: DVec2, scale: DVec2) -> Self {
        Self::Explicit { axes: scaled(axes, scale), offset }
    }

    /// QuArK's form: the corners of a square of the texture, with the last one above the first.
    pub(super) fn quark(origin: DVec3, right: DVec3, above: DVec3) -> Self {
        let across = (right - origin) / QUARK_TEXELS;
        let up = (above - origin) / QUARK_TEXELS;
        let normal = across.cross(up);
        let axes = [up.cross(normal), across.cross(normal)].map(|dual| dual / normal.length_squared());
        Self::Explicit { axes, offset: -DVec2::from_array(axes.map(|axis| axis.dot(origin))) }
    }

    /// The texels per unit across and down, and the texel at the origin, on a face with this normal.
    pub(crate) fn on_face(self, normal: DVec3) -> ([DVec3; 2], DVec2) {
        match self {
            Self::Explicit { axes, offset } => (axes, offset),
            Self::Standard { offset, rotation, scale } => {
                let [right, up] = match normal.abs() {
                    size if size.z + AXIS_EPSILON >= size.x.max(size.y) => [DVec3::X, DVec3::Y],
                    size if size.x + AXIS_EPSILON >= size.y => [DVec3::Y, DVec3::Z],
                    _ => [DVec3::X, DVec3::Z],
                };
                let (sin, cos) = libm::sincos(rotation.to_radians());
                // Quarter turns are exact, so that texels stay on the grid.
                let (sin, cos) = if rotation % 90.0 == 0.0 { (sin.round(), cos.round()) } else { (sin, cos) };
                (scaled([right * cos + up * sin, right * sin - up * cos], scale), offset)
            }
        }
    }
}

/// A scale of 0 means 1.
fn scaled(axes: [DVec3; 2], scale: DVec2) -> [DVec3; 2] {
    [0, 1].map(|axis| if scale[axis] == 0.0 { axes[axis] } else { axes[axis] / scale[axis] })
}
