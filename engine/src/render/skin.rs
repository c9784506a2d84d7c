//! Shades a model's triangles. Each covers only a few rows of a tile, so depth, texel, light and fog are done in one
//! loop: a loop for each would cost more to enter and leave than to run.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u32x16};

use super::fetch::{Sheet, gather};
use super::fog::Fog;
use super::lanes::{TILE, Tile, channels, colours, counting, float, store_masked, whole};
use super::paint::Paint;
use super::view::Gradient;
use super::wall::Target;

/// One triangle in one band.
pub(super) struct Skin<'a> {
    pub(super) paint: &'a Paint,
    /// A factor on red, green and blue, each times the nearness.
    pub(super) light: &'a [Gradient; 3],
    /// It repeats at each whole place. A texel's top byte is how much of it ignores the light.
    pub(super) sheet: Sheet<'a>,
    pub(super) fog: Option<Fog>,
    pub(super) band: usize,
}

impl Skin<'_> {
    /// Shades the pixels in `mask` of the tile at `column` that are nearer than those `kept`, and keeps their depth.
    #[inline(always)]
    pub(super) fn shade<S: Simd>(
        &self,
        simd: S,
        column: usize,
        mask: &[u16; TILE],
        kept: &mut Tile<f32>,
        Target { pixels, pitch, rows }: Target,
    ) {
        let Self { paint, light, sheet, fog, band } = *self;
        let (x, one) = (counting(simd, (column * TILE) as f32), f32x16::splat(simd, 1.0));
        let [width, height] = sheet.size.map(|side| side as f32);
        for row in rows {
            let y = (band * TILE + row) as f32;
            let (old, nearness) = (f32x16::load_array(simd, kept.0[row]), paint.nearness.on_row(x, y));
            let shown = mask[row] & nearness.simd_gt(old).to_bitmask() as u16;
            if shown == 0 {
                continue;
            }
            kept.0[row] = mask32x16::from_bitmask(simd, shown.into()).select(nearness, old).to_array();
            let distance = one / nearness;
            let (across, down) = (paint.place[0].on_row(x, y) * distance, paint.place[1].on_row(x, y) * distance);
            let across = whole((across - across.floor()) * width, width - 1.0);
            let down = whole((down - down.floor()) * height, height - 1.0);
            let texels: u32x16<S> = gather(sheet.texels, down * sheet.pitch as u32 + across);
            let glowing = float(texels >> 24) * (1.0 / 255.0);
            let (share, mut lit) = (distance * (one - glowing), channels(texels));
            for (channel, light) in lit.iter_mut().zip(light) {
                *channel = *channel * (light.on_row(x, y) * share + glowing) + 0.5;
            }
            let mut lit = colours(lit);
            if let Some(fog) = fog {
                lit = fog.cover(lit, distance);
            }
            store_masked(lit, shown, &mut pixels[row * usize::from(pitch)..]);
        }
    }
}
