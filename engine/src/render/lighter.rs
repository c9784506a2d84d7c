//! Lights one surface: sums the face's styles and dynamic lights on its lightmap, multiplies the texture by that,
//! and stains the result with marks and shadows.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u8x64, u32x16};
use glam::{DMat3, DVec2, DVec3, IVec2, Vec3};

use super::Show;
use super::fetch::gather;
use super::lanes::{TILE, channels, colours, counting, float, mix, vectorized, whole};
use super::moment::Moment;
use super::paint::stand_in;
use super::spots::{Effect, falloff};
use super::tables::Face;
use crate::level::parts::{FaceId, Luxel, LuxelGrid, MaterialKind};

/// How fast a conveyor's texture slides.
const CONVEYOR_TEXELS_A_SECOND: f64 = 64.0;
/// Summed light has ten bits a channel, and this shows a texture as painted.
const PAINTED: f32 = 512.0;
const BRIGHTEST: u32 = 1023;
/// Samples along each side of a face that has no lightmap, for dynamic lights to fall on.
const STAND_IN_LUXELS: i32 = 16;
/// A larger lightmap is ignored. No surface has texels enough to show it, and each thread would keep room for it.
const MAX_LUXELS: usize = 1 << 21;

/// Red, green and blue light for a vector of texels.
type Lights = [[f32; TILE]; 3];

/// Room to light surfaces in.
#[derive(Default)]
pub(super) struct Lighter {
    sums: Vec<Vec3>,
    luxels: Vec<u32>,
    /// The rows of luxels above and below the texels at hand, stretched to the surface's width.
    stretched: [Vec<Lights>; 2],
    /// Where each vector of a row starts in the texture.
    columns: Vec<usize>,
}

/// From texels back to the points of a face's plane.
struct Unmapping {
    origin: DVec3,
    steps: [DVec3; 2],
}

impl Unmapping {
    fn new(moment: &Moment, face: &Face) -> Option<Self> {
        let mapping = moment.look(face).0;
        let inverse =
            DMat3::from_cols(mapping.axes[0], mapping.axes[1], face.plane.normal).transpose().try_inverse()?;
        let origin = inverse * (-mapping.offset).extend(face.plane.distance);
        Some(Self { origin, steps: [inverse.x_axis, inverse.y_axis] })
    }

    #[inline(always)]
    fn point(&self, texel: DVec2) -> DVec3 {
        self.origin + self.steps[0] * texel.x + self.steps[1] * texel.y
    }
}

impl Lighter {
    /// How many texels a face's texture has slid.
    #[inline(always)]
    pub(super) fn scroll(moment: &Moment, face: &Face) -> i64 {
        if face.kind == MaterialKind::Conveyor { (moment.time * CONVEYOR_TEXELS_A_SECOND) as i64 } else { 0 }
    }

    /// Fills `texels`, whose rows are whole vectors.
    #[inline(always)]
    pub(super) fn light<S: Simd>(&mut self, simd: S, moment: &Moment, id: FaceId, mip: u8, texels: &mut [u32]) {
        let face = &moment.stage.tables.faces[id];
        let (grid, forms) = (self.sum_light(moment, id), &moment.stage.textures[moment.texture(face)]);
        let Some(wall) = &forms.wall else { return };
        let ((first, size), tiling) = (face.surface(mip), wall.mip(0).size);
        let pitch = texels.len() / size.y as usize;
        let wrap = |texel: i64, side: u32| ((texel << mip).rem_euclid(side.into()) >> mip) as usize;
        let left = i64::from(first.x) - (Self::scroll(moment, face) >> mip);
        self.columns.clear();
        self.columns.extend((0..pitch).step_by(TILE).map(|x| wrap(left + x as i64, tiling.x)));
        let flat =
            matches!(moment.settings.show, Show::Light | Show::Cells).then(|| stand_in(moment.settings.show, face));
        // An opaque surface has no alpha, so that its texels are pixels as they are.
        let alpha = if face.is_see_through { 0xff00_0000 } else { 0 };
        let glow = forms.glow.as_ref().filter(|_| flat.is_none());

        // Where the middles of the surface's texels lie among the luxels.
        let side = f64::from(1u32 << mip);
        let start = (((first.as_dvec2() + 0.5) * side - grid.origin.as_dvec2()) / grid.step()).as_vec2();
        let step = (side / grid.step()).as_vec2();
        let ([width, height], mut held) = (grid.size.map(usize::from), None);
        let mut finest_row = (i64::from(first.y) << mip).rem_euclid(tiling.y.into()) as u32;
        for (y, row) in texels.chunks_exact_mut(pitch).enumerate() {
            let place = (start.y + y as f32 * step.y).clamp(0.0, (height - 1) as f32);
            let above = (place as usize).min(height - 2);
            if held != Some(above) {
                self.stretched.swap(0, 1);
                for which in usize::from(held.is_some_and(|held| held + 1 == above))..2 {
                    let luxels = &self.luxels[(above + which) * width..][..width];
                    stretch(simd, luxels, [start.x, step.x], pitch, &mut self.stretched[which]);
                }
                held = Some(above);
            }
            let (down, painted) = (place - above as f32, wall.mip(mip).row(finest_row >> mip));
            let glowing = glow.map(|glow| glow.mip(mip).row(finest_row >> mip));
            let lights = self.stretched[0].iter().zip(&self.stretched[1]);
            for ((out, &column), (above, below)) in row.as_chunks_mut().0.iter_mut().zip(&self.columns).zip(lights) {
                let mut texture = u32x16::from_slice(simd, &painted[column..][..TILE]);
                if let Some(flat) = flat {
                    texture = (texture & 0xff00_0000) | (flat & 0x00ff_ffff);
                }
                let mut lit = channels(texture);
                for channel in 0..3 {
                    let above = f32x16::load_array(simd, above[channel]);
                    lit[channel] =
                        lit[channel] * (above + (f32x16::load_array(simd, below[channel]) - above) * down) + 0.5;
                }
                let mut lit = colours(lit);
                if let Some(glowing) = glowing {
                    let glow = u32x16::from_slice(simd, &glowing[column..][..TILE]) & 0x00ff_ffff;
                    lit = lit.bitcast::<u8x64<S>>().max(glow.bitcast::<u8x64<S>>()).bitcast();
                }
                *out = (lit | (texture & alpha)).to_array();
            }
            finest_row += 1 << mip;
            if finest_row >= tiling.y {
                finest_row %= tiling.y;
            }
        }
        stain(simd, moment, id, mip, texels);
    }

    /// Sums a face's light into `luxels`, and says where they lie.
    #[inline(always)]
    fn sum_light(&mut self, moment: &Moment, id: FaceId) -> LuxelGrid {
        let (face, lightmap) = (&moment.stage.tables.faces[id], moment.stage.level.light().lightmap(id));
        let lightmap = lightmap.filter(|lightmap| lightmap.grid.count() <= MAX_LUXELS);
        let grid = lightmap.map_or_else(|| stand_in_grid(face), |lightmap| lightmap.grid);
        self.sums.clear();
        self.sums.resize(grid.count(), Vec3::splat(if lightmap.is_some() { 0.0 } else { PAINTED }));
        for (style, layer) in lightmap.iter().flat_map(|lightmap| lightmap.layers()) {
            let factor = moment.styles.factor(style) * PAINTED / f32::from(Luxel::PAINTED);
            for (sum, luxel) in self.sums.iter_mut().zip(layer) {
                *sum += Vec3::from_array(luxel.0.map(f32::from)) * factor;
            }
        }
        self.add_dynamic_lights(moment, id, &grid);
        let pack =
            |sum: &Vec3| sum.to_array().iter().fold(0, |packed, &part| packed << 10 | (part as u32).min(BRIGHTEST));
        self.luxels.clear();
        self.luxels.extend(self.sums.iter().map(pack));
        grid
    }

    fn add_dynamic_lights(&mut self, moment: &Moment, id: FaceId, grid: &LuxelGrid) {
        let face = &moment.stage.tables.faces[id];
        for spot in moment.spots.on(id) {
            let (Effect::Light(colour), Some(unmapping)) = (spot.effect, Unmapping::new(moment, face)) else {
                continue;
            };
            let corner = (unmapping.point(grid.origin.as_dvec2()) - spot.centre).as_vec3();
            let [across, down] = [0, 1].map(|axis| (unmapping.steps[axis] * grid.step()[axis]).as_vec3());
            let height = face.plane.height(spot.centre) as f32;
            for (y, row) in self.sums.chunks_exact_mut(grid.size[0].into()).enumerate() {
                for (x, sum) in row.iter_mut().enumerate() {
                    let distance = (corner + down * y as f32 + across * x as f32).length().max(1.0);
                    // Incidence counts for half, as it does in baked light.
                    *sum += colour * (PAINTED * falloff(distance, spot.radius) * (0.5 + 0.5 * height / distance));
                }
            }
        }
    }
}

fn stand_in_grid(face: &Face) -> LuxelGrid {
    let reach = face.texels[1] - face.texels[0] + 1;
    let shift = reach.to_array().map(|reach| (reach / STAND_IN_LUXELS).max(8).ilog2() as u8 + 1);
    let size = [0, 1].map(|axis| (reach[axis] >> shift[axis]) as u16 + 2);
    LuxelGrid { origin: face.texels[0], shift, size }
}

/// Blends a row of luxels out to `count` texels, the first at `start` among them and each `step` further on.
#[inline(never)]
fn stretch<S: Simd>(simd: S, luxels: &[u32], [start, step]: [f32; 2], count: usize, out: &mut Vec<Lights>) {
    vectorized!(simd, {
        out.resize(count / TILE, Lights::default());
        let last = (luxels.len() - 1) as f32;
        for (index, out) in out.iter_mut().enumerate() {
            let places = (counting(simd, (index * TILE) as f32) * step + start).max(0.0).min(last);
            let before = whole(places, last - 1.0);
            let (along, left, right) = (places - float(before), gather(luxels, before), gather(luxels, before + 1));
            for (out, shift) in out.iter_mut().zip([20, 10, 0]) {
                let (left, right) = (float((left >> shift) & BRIGHTEST), float((right >> shift) & BRIGHTEST));
                *out = ((left + (right - left) * along) * (1.0 / PAINTED)).to_array();
            }
        }
    })
}

#[inline(always)]
fn stain<S: Simd>(simd: S, moment: &Moment, id: FaceId, mip: u8, texels: &mut [u32]) {
    let face = &moment.stage.tables.faces[id];
    let ((first, size), side) = (face.surface(mip), f64::from(1u32 << mip));
    let pitch = texels.len() / size.y as usize;
    for spot in moment.spots.on(id) {
        let (Effect::Stain(darkness), Some(unmapping)) = (spot.effect, Unmapping::new(moment, face)) else { continue };
        let (mapping, radius) = (moment.look(face).0, f64::from(spot.radius));
        let middle = mapping.texel(spot.centre) / side - first.as_dvec2();
        let reach = DVec2::from_array(mapping.axes.map(DVec3::length)) * (radius / side);
        let (low, high) = ((middle - reach).as_ivec2().max(IVec2::ZERO), (middle + reach).as_ivec2().min(size - 1));
        let corner = ((unmapping.point((first.as_dvec2() + 0.5) * side) - spot.centre) / radius).as_vec3();
        let [across, down] = unmapping.steps.map(|step| (step * (side / radius)).as_vec3());
        for y in low.y..=high.y {
            let (row, start) = (texels[y as usize * pitch..][..pitch].as_chunks_mut().0, corner + down * y as f32);
            for index in low.x / TILE as i32..=high.x.div_euclid(TILE as i32) {
                let (x, vector) = (counting(simd, (index * TILE as i32) as f32), &mut row[index as usize]);
                let (a, b, c) = (x * across.x + start.x, x * across.y + start.y, x * across.z + start.z);
                let inside = (-(a * a + b * b + c * c) + 1.0).max(0.0);
                let share = whole(inside * inside * (inside * -2.0 + 3.0) * darkness * 255.0, 255.0);
                let old = u32x16::load_array(simd, *vector);
                let dark = mix(old, u32x16::splat(simd, 0), share + (share >> 7));
                *vector = ((dark & 0x00ff_ffff) | (old & 0xff00_0000)).to_array();
            }
        }
    }
}
