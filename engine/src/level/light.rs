//! Baked light: a lightmap on each face, and a grid of probes for things that move.
//!
//! Light is stored as a factor on a texture's shown colour, in layers. Each layer belongs to a style, and the light at
//! a moment is the sum of the layers, each times its style's brightness then.

use glam::{DVec2, DVec3, IVec2, UVec3, Vec3};
use index_vec::IndexVec;
use serde::{Deserialize, Serialize};

use super::LevelError;
use super::ids::FaceId;
use super::shape::Geometry;
use super::validate::require;

/// A way for light to change over time. 0 is steady, 1 to 11 flicker, and from 32 on they are switched by the game:
/// the compiler gives a switchable light's entity a `style` key with its number.
pub type Style = u8;

/// The first of the styles that the game switches.
pub const FIRST_SWITCHED_STYLE: Style = 32;

/// One sample of a lightmap: red, green and blue factors on the texture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Luxel(pub [u16; 3]);

impl Luxel {
    /// The value that shows a texture as painted. A channel is at most twice this.
    pub const PAINTED: u16 = 1024;

    /// The nearest luxel to `factor`, where 1 shows a texture as painted.
    pub fn new(factor: Vec3) -> Self {
        Self(factor.to_array().map(|channel| (channel.clamp(0.0, 2.0) * f32::from(Self::PAINTED) + 0.5) as u16))
    }

    /// The factor on the texture, where 1 shows it as painted.
    pub fn factor(self) -> Vec3 {
        Vec3::from_array(self.0.map(f32::from)) / f32::from(Self::PAINTED)
    }
}

/// Where a lightmap's samples lie on its face's texture. The grid covers the face, and is blended bilinearly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LuxelGrid {
    /// The texel coordinates of the first sample, each a multiple of the step.
    pub origin: IVec2,
    /// Samples are two to this power texels apart, across and down.
    pub shift: [u8; 2],
    /// Samples across and down, at least 2 each.
    pub size: [u16; 2],
}

impl LuxelGrid {
    /// The most texels from one sample to the next, as a power of two.
    pub const MAX_SHIFT: u8 = 8;
    /// The most texels that a grid spans. Only a finely scaled texture takes it past 512.
    pub const MAX_TEXELS: u32 = 8192;

    /// Texels from one sample to the next.
    pub fn step(&self) -> DVec2 {
        DVec2::from_array(self.shift.map(|shift| f64::from(1u32 << shift)))
    }

    /// The number of samples.
    pub fn count(&self) -> usize {
        usize::from(self.size[0]) * usize::from(self.size[1])
    }

    /// The four samples around `texel`, each with its weight.
    pub fn blend(&self, texel: DVec2) -> [(usize, f32); 4] {
        let last = DVec2::from_array(self.size.map(|side| f64::from(side - 1)));
        let place = ((texel - self.origin.as_dvec2()) / self.step()).max(DVec2::ZERO).min(last);
        let corner = place.floor().min(last - 1.0);
        let ([x, y], width) = ((place - corner).as_vec2().to_array(), usize::from(self.size[0]));
        let first = corner.y as usize * width + corner.x as usize;
        let below = first + width;
        [(first, (1.0 - x) * (1.0 - y)), (first + 1, x * (1.0 - y)), (below, (1.0 - x) * y), (below + 1, x * y)]
    }

    fn is_sound(&self) -> bool {
        (0..2).all(|axis| {
            let (shift, side, origin) = (self.shift[axis], u32::from(self.size[axis]), self.origin[axis]);
            let small = shift <= Self::MAX_SHIFT && side >= 2 && (side - 1) << shift <= Self::MAX_TEXELS;
            small && origin.unsigned_abs() < 1 << 30 && origin % (1 << shift) == 0
        })
    }
}

/// The light on one face.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Lightmap {
    /// Where the samples lie.
    pub grid: LuxelGrid,
    /// The style of each layer. The first is 0.
    pub styles: Vec<Style>,
    /// Each layer in turn, row by row.
    pub luxels: Vec<Luxel>,
}

impl Lightmap {
    /// Each layer's style and samples.
    pub fn layers(&self) -> impl Iterator<Item = (Style, &[Luxel])> {
        self.styles.iter().copied().zip(self.luxels.chunks_exact(self.grid.count()))
    }

    /// The factor on the texture at `texel`, with every style at full brightness.
    pub fn factor_at(&self, texel: DVec2) -> Vec3 {
        let blend = self.grid.blend(texel);
        self.layers().flat_map(|(_, layer)| blend.map(|(index, weight)| layer[index].factor() * weight)).sum()
    }
}

/// One style's light at one point of the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Probe {
    /// The point, as [`LightGrid::index`] numbers it.
    pub index: u32,
    /// Whose light this is.
    pub style: Style,
    /// The light on a surface that faces +x, -x, +y, -y, +z and -z.
    pub sides: [[u8; 3]; 6],
}

impl Probe {
    /// The value that shows a texture as painted.
    pub const PAINTED: u8 = 128;
}

/// The light at a point, as factors on surfaces that face +x, -x, +y, -y, +z and -z.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AmbientCube(pub [Vec3; 6]);

impl AmbientCube {
    /// Shows everything as painted.
    pub const PAINTED: Self = Self([Vec3::ONE; 6]);

    /// The factor on a surface with the unit `normal`.
    #[inline]
    pub fn facing(&self, normal: Vec3) -> Vec3 {
        (0..3).map(|axis| self.0[2 * axis + usize::from(normal[axis] < 0.0)] * (normal[axis] * normal[axis])).sum()
    }
}

/// Probes at the points of a lattice that lie in open space.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct LightGrid {
    /// The lowest point.
    pub origin: DVec3,
    /// Map units from one point to the next.
    pub spacing: f64,
    /// Points along each axis.
    pub size: UVec3,
    /// Sorted by point, then by style.
    pub probes: Vec<Probe>,
}

impl LightGrid {
    /// The number of a lattice point.
    pub fn index(&self, point: UVec3) -> u32 {
        (point.z * self.size.y + point.y) * self.size.x + point.x
    }

    /// Where a lattice point is.
    pub fn position(&self, point: UVec3) -> DVec3 {
        self.origin + point.as_dvec3() * self.spacing
    }

    /// The layers at a lattice point: none if it is in a wall or off the grid.
    pub fn probes_at(&self, point: UVec3) -> &[Probe] {
        if point.cmpge(self.size).any() {
            return &[];
        }
        let index = self.index(point);
        let rest = &self.probes[self.probes.partition_point(|probe| probe.index < index)..];
        &rest[..rest.iter().take_while(|probe| probe.index == index).count()]
    }

    /// The light at `point`, blended from the probes around it for whose positions `in_sight` holds, so that none
    /// comes from behind a wall. If none of the nearest eight will do, the next ones out are tried.
    pub fn cube_at(
        &self,
        point: DVec3,
        brightness: impl Fn(Style) -> f32,
        in_sight: impl Fn(DVec3) -> bool,
    ) -> Option<AmbientCube> {
        let place = (point - self.origin) / self.spacing;
        [1u32, 2].into_iter().find_map(|reach| {
            let (mut sides, mut total, across) = ([Vec3::ZERO; 6], 0.0, 2 * reach);
            for step in 0..across.pow(3) {
                let step = UVec3::new(step % across, step / across % across, step / across / across);
                let near = place.floor() + step.as_dvec3() - f64::from(reach - 1);
                let weight = (f64::from(reach) - (near - place).abs()).element_product() as f32;
                let probes = if near.min_element() >= 0.0 { self.probes_at(near.as_uvec3()) } else { &[] };
                if weight > 0.0 && !probes.is_empty() && in_sight(self.position(near.as_uvec3())) {
                    total += weight;
                    for probe in probes {
                        let factor = weight * brightness(probe.style) / f32::from(Probe::PAINTED);
                        let add = |(sum, side): (&mut Vec3, [u8; 3])| *sum += Vec3::from(side.map(f32::from)) * factor;
                        sides.iter_mut().zip(probe.sides).for_each(add);
                    }
                }
            }
            (total > 0.0).then(|| AmbientCube(sides.map(|side| side / total)))
        })
    }

    fn is_sound(&self) -> bool {
        let points = self.size.x.checked_mul(self.size.y).and_then(|layer| layer.checked_mul(self.size.z));
        let placed = self.origin.is_finite() && self.spacing.is_finite() && self.spacing >= 1.0;
        let sorted = self.probes.is_sorted_by(|a, b| (a.index, a.style) < (b.index, b.style));
        points.is_some_and(|points| points == 0 || placed) && sorted
    }
}

/// All the baked light of a level.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Light {
    /// One for each face, or none at all. A face without a lightmap shows as painted.
    pub lightmaps: IndexVec<FaceId, Option<Lightmap>>,
    /// Light for things that move. With no probes at all, they show as painted.
    pub grid: LightGrid,
}

impl Light {
    /// A face's lightmap.
    #[inline]
    pub fn lightmap(&self, face: FaceId) -> Option<&Lightmap> {
        self.lightmaps.get(face)?.as_ref()
    }

    pub(super) fn validate(&self, geometry: &Geometry) -> Result<(), LevelError> {
        let counted = self.lightmaps.is_empty() || self.lightmaps.len() == geometry.faces.len();
        require(counted, || "there is not one lightmap for each face".into())?;
        for (face, lightmap) in self.lightmaps.iter_enumerated() {
            let sound = lightmap.as_ref().is_none_or(|Lightmap { grid, styles, luxels }| {
                let layered = styles.first() == Some(&0) && styles.is_sorted_by(|a, b| a < b);
                let in_range = luxels.iter().flat_map(|luxel| luxel.0).all(|channel| channel <= 2 * Luxel::PAINTED);
                grid.is_sound() && layered && in_range && luxels.len() == grid.count() * styles.len()
            });
            require(sound, || format!("the lightmap of face {} is malformed", face.index()))?;
        }
        require(self.grid.is_sound(), || "the light grid is malformed".into())
    }
}
