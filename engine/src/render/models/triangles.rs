//! The projected triangles of one model, ready to be rasterised.

use fearless_simd::prelude::*;
use fearless_simd::u16x16;

use crate::asset::model::Skin;
use crate::render::scene::Scene;
use crate::render::simd::{TILE, set_bits};
use crate::render::visibility::Rect;
use crate::render::world::TextureView;

/// Positions are snapped to this many steps in a pixel.
pub(crate) const SUBPIXELS: i32 = 16;

/// A corner's attributes, by the indices below.
pub(crate) type Corner = [f32; 8];
/// The position on the screen, in whole subpixels.
pub(crate) const X: usize = 0;
pub(crate) const Y: usize = 1;
/// Coordinates that run from 0 to 1 across the skin.
pub(crate) const U: usize = 2;
pub(crate) const V: usize = 3;
/// Gouraud light: factors on the skin's colours, times [`LIGHT_SCALE`].
pub(crate) const BLUE: usize = 4;
pub(crate) const RED: usize = 5;
pub(crate) const GREEN: usize = 6;
pub(crate) const INV_DEPTH: usize = 7;

/// Attributes are interpolated as 16-bit fractions, so the brightest light must be well under 1.
pub(crate) const LIGHT_SCALE: f32 = 1.0 / 16.0;

/// Its corners are clockwise on the screen.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(crate) struct Triangle(pub(crate) [Corner; 3]);

impl Triangle {
    /// The coarsest mip of `skin` that still has a texel for each pixel of the triangle.
    #[inline(always)]
    pub(crate) fn mip(&self, skin: &TextureView) -> u8 {
        let [a, b, c] = &self.0;
        let area = |x: usize, y: usize| ((b[x] - a[x]) * (c[y] - a[y]) - (b[y] - a[y]) * (c[x] - a[x])).abs();
        let texels = area(U, V) * (skin.size[0] * skin.size[1]) as f32;
        let texels_a_pixel = (texels * (SUBPIXELS * SUBPIXELS) as f32 / area(X, Y)) as u32;
        (texels_a_pixel.max(1).ilog2() as u8 / 2).min(Skin::MAX_MIP)
    }

    #[inline(always)]
    pub(crate) fn max_inv_depth(&self) -> f32 {
        // The bits of positive floats are in their order, and compare faster.
        let [a, b, c] = &self.0;
        f32::from_bits(a[INV_DEPTH].to_bits().max(b[INV_DEPTH].to_bits()).max(c[INV_DEPTH].to_bits()))
    }
}

/// A skin of one of the scene's actors, or of the weapon.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct SkinId {
    /// Past the last actor for the weapon.
    pub(super) actor: u32,
    pub(super) skin: u32,
    pub(crate) mip: u8,
}

impl SkinId {
    pub(super) const WEAPON: u32 = u32::MAX;

    #[inline(always)]
    pub(crate) fn find(self, scene: &Scene) -> &Skin {
        let actor = scene.actors.get(self.actor as usize).or(scene.weapon.as_ref());
        &actor.expect("the scene has the actor that was projected").model.skins[self.skin as usize]
    }
}

#[derive(Default)]
pub(crate) struct TriangleBatch {
    pub(crate) triangles: Vec<Triangle>,
    /// The pixels that each triangle may cover.
    pub(crate) bounds: Vec<Rect>,
    /// The top and the bottom of those again, sixteen triangles at a time.
    rows: Vec<[[u16; TILE]; 2]>,
    /// Runs of triangles with one skin, each with the index that it ends at.
    pub(crate) skin_runs: Vec<(u32, SkinId)>,
    /// The bounds of all the triangles.
    pub(crate) rect: Rect,
}

impl TriangleBatch {
    pub(super) fn clear(&mut self) {
        self.triangles.clear();
        self.bounds.clear();
        self.rows.clear();
        self.skin_runs.clear();
        self.rect = Rect::EMPTY;
    }

    #[inline(always)]
    pub(super) fn add(&mut self, triangle: Triangle, bounds: Rect) {
        self.triangles.push(triangle);
        self.bounds.push(bounds);
    }

    /// Gives `skin` to the triangles that were added since the last call.
    #[inline(always)]
    pub(super) fn end_mesh(&mut self, skin: SkinId) {
        self.skin_runs.pop_if(|run| run.1 == skin);
        self.skin_runs.push((self.triangles.len() as u32, skin));
    }

    /// Indexes the triangles by their bounds, once all are added.
    pub(super) fn finish(&mut self) {
        for bounds in self.bounds.chunks(TILE) {
            let mut rows = [[0; TILE]; 2];
            for (lane, &rect) in bounds.iter().enumerate() {
                rows[0][lane % TILE] = rect.top;
                rows[1][lane % TILE] = rect.bottom;
                self.rect = self.rect.union(rect);
            }
            self.rows.push(rows);
        }
    }

    /// Sets `indices` to those of the triangles that overlap `band`.
    #[inline(always)]
    pub(crate) fn list_band<S: Simd>(&self, simd: S, band: usize, indices: &mut Vec<u32>) {
        indices.clear();
        for (chunk, &[tops, bottoms]) in self.rows.iter().enumerate() {
            let starts_above = u16x16::load_array(simd, tops).simd_lt(((band + 1) * TILE) as u16);
            let overlaps = starts_above & u16x16::load_array(simd, bottoms).simd_gt((band * TILE) as u16);
            for lane in set_bits(overlaps.to_bitmask()) {
                indices.push((chunk * TILE + lane) as u32);
            }
        }
    }
}
