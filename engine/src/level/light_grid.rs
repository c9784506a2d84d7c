//! Light grid: ambient-cube probes on a lattice, which light models and other things that move.

use glam::{DVec3, UVec3, Vec3};
use serde::{Deserialize, Serialize};

use super::lightmap::LightStyle;

/// One style's ambient cube at one point of the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LightProbe {
    /// The point, as [`LightGrid::index`] numbers it.
    pub index: u32,
    /// Its light style.
    pub style: LightStyle,
    /// The light on a surface that faces +x, -x, +y, -y, +z and -z.
    pub sides: [[u8; 3]; 6],
}

impl LightProbe {
    /// The value that leaves a texture's colour unchanged.
    pub const FULLBRIGHT: u8 = 128;
}

/// The light at a point, as factors on surfaces that face +x, -x, +y, -y, +z and -z.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AmbientCube(pub [Vec3; 6]);

impl AmbientCube {
    /// Leaves every texture's colour unchanged.
    pub const FULLBRIGHT: Self = Self([Vec3::ONE; 6]);

    /// The factor on a surface with the unit `normal`.
    #[inline]
    pub fn facing(&self, normal: Vec3) -> Vec3 {
        (0..3).map(|axis| self.0[2 * axis + usize::from(normal[axis] < 0.0)] * (normal[axis] * normal[axis])).sum()
    }
}

/// Probes at the points of a lattice that lie in open space.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct LightGrid {
    /// The minimum corner.
    pub origin: DVec3,
    /// Map units from one point to the next.
    pub spacing: f64,
    /// Points along each axis.
    pub size: UVec3,
    /// Sorted by point, then by style.
    pub probes: Vec<LightProbe>,
}

impl LightGrid {
    /// The index of a lattice point.
    pub fn index(&self, point: UVec3) -> u32 {
        (point.z * self.size.y + point.y) * self.size.x + point.x
    }

    /// The position of a lattice point.
    pub fn position(&self, point: UVec3) -> DVec3 {
        self.origin + point.as_dvec3() * self.spacing
    }

    /// The probes at a lattice point, one for each style: none if it is in a wall or off the grid.
    pub fn probes_at(&self, point: UVec3) -> &[LightProbe] {
        if point.cmpge(self.size).any() {
            return &[];
        }
        let index = self.index(point);
        let rest = &self.probes[self.probes.partition_point(|probe| probe.index < index)..];
        &rest[..rest.iter().take_while(|probe| probe.index == index).count()]
    }

    /// The light at `point`, interpolated from the probes around it whose positions are `in_sight`, so that no light
    /// leaks through a wall. If none of the nearest eight is usable, the next ones out are tried.
    #[doc(alias = "LightPoint")]
    pub fn cube_at(
        &self,
        point: DVec3,
        brightness: impl Fn(LightStyle) -> f32,
        in_sight: impl Fn(DVec3) -> bool,
    ) -> Option<AmbientCube> {
        let grid_point = (point - self.origin) / self.spacing;
        [1u32, 2].into_iter().find_map(|radius| {
            let mut sides = [Vec3::ZERO; 6];
            let mut total = 0.0;
            let across = 2 * radius;
            for step in 0..across.pow(3) {
                let step = UVec3::new(step % across, step / across % across, step / across / across);
                let near = grid_point.floor() + step.as_dvec3() - f64::from(radius - 1);
                let weight = (f64::from(radius) - (near - grid_point).abs()).element_product() as f32;
                let probes = if near.min_element() >= 0.0 { self.probes_at(near.as_uvec3()) } else { &[] };
                if weight > 0.0 && !probes.is_empty() && in_sight(self.position(near.as_uvec3())) {
                    total += weight;
                    for probe in probes {
                        let factor = weight * brightness(probe.style) / f32::from(LightProbe::FULLBRIGHT);
                        for (sum, side) in sides.iter_mut().zip(probe.sides) {
                            *sum += Vec3::from(side.map(f32::from)) * factor;
                        }
                    }
                }
            }
            (total > 0.0).then(|| AmbientCube(sides.map(|side| side / total)))
        })
    }

    pub(super) fn is_valid(&self) -> bool {
        let points = self.size.x.checked_mul(self.size.y).and_then(|layer| layer.checked_mul(self.size.z));
        let is_placed = self.origin.is_finite() && self.spacing.is_finite() && self.spacing >= 1.0;
        let sorted = self.probes.is_sorted_by(|a, b| (a.index, a.style) < (b.index, b.style));
        points.is_some_and(|points| points == 0 || is_placed) && sorted
    }
}
