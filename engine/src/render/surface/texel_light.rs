//! Multiplies a face's texture by its light (Quake's `R_DrawSurface`), with relief, gloss and tone mapping if it has them.

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, i32x16, u8x64, u16x32, u32x16};

use super::inputs::Surface;
use crate::render::raster::{TexelRect, debug_colour};
use crate::render::settings::Show;
use crate::render::simd::{BilinearRows, Channels, Grid, TILE, doubled, mul_high, pairs, roll_off, vectorized};
use crate::render::world::MipChain;

/// An unpacked direction's part, or a factor on light, of 1.
const ONE: i32 = 1 << 14;

/// A surface's light. A plain surface has only colours.
pub(super) struct LightGrids<'a> {
    pub(super) colours: Grid<'a>,
    pub(super) directions: Grid<'a>,
    pub(super) halfways: Grid<'a>,
}

/// One thread's scratch for lighting texels.
#[derive(Default)]
pub(super) struct TexelLighter {
    rows: [BilinearRows; 3],
    /// Where each vector of a row starts in the texture.
    columns: Vec<usize>,
}

impl TexelLighter {
    /// Builds `rect` of a surface into `texels`, whose pitch is a whole number of vectors.
    #[inline(never)]
    pub(super) fn light<S: Simd, const IS_PLAIN: bool>(
        &mut self,
        simd: S,
        surface: &Surface,
        grids: &LightGrids,
        rect: &TexelRect,
        texels: &mut [u32],
    ) {
        vectorized!(simd, {
            let Surface { context, face, mip, features, .. } = *surface;
            let prepared = &context.world.textures[context.texture(face)];
            let Some(diffuse) = &prepared.diffuse else { return };
            let (first, size) = surface.extents();
            let pitch = texels.len() / size.y as usize;
            let tiling = diffuse.mip(0).size;
            let wrap = |texel: i64, side: u32| (texel << mip).rem_euclid(side.into()) as u32;
            let scroll = surface.scroll();
            let left = i64::from(first.x) - scroll[0];
            self.columns.clear();
            self.columns.extend(
                rect.vectors.clone().map(|vector| (wrap(left + (vector * TILE) as i64, tiling.x) >> mip) as usize),
            );
            let flat = matches!(context.settings.show, Show::Light | Show::Cells)
                .then(|| debug_colour(context.settings.show, face));
            // An opaque surface has no alpha, so that its texels can be stored as pixels unchanged.
            let alpha = if face.is_translucent { 0xff00_0000 } else { 0 };
            let glow = prepared.glow.as_ref().filter(|_| flat.is_none());
            let relief = prepared.relief.as_ref().filter(|_| !IS_PLAIN && features.is_directional());

            for rows in &mut self.rows {
                rows.begin(rect.vectors.clone());
            }
            let [colours, directions, halfways] = &mut self.rows;
            let mut finest_row = wrap(i64::from(first.y) - scroll[1] + rect.rows.start as i64, tiling.y);
            for y in rect.rows.clone() {
                let row_of = |chain| MipChain::mip(chain, mip).row(finest_row >> mip);
                let texture_row = row_of(diffuse);
                let glow_row = glow.map(row_of);
                let relief_row = relief.map(row_of);
                let colours = colours.row(simd, &grids.colours, y);
                let directions = if !IS_PLAIN && features.has_relief {
                    Some(directions.row(simd, &grids.directions, y))
                } else {
                    None
                };
                let halfways = if !IS_PLAIN && features.gloss_eye.is_some() {
                    Some(halfways.row(simd, &grids.halfways, y))
                } else {
                    None
                };
                let row = &mut texels[y * pitch..][..pitch].as_chunks_mut().0[rect.vectors.clone()];
                for (index, (out, &column)) in row.iter_mut().zip(&self.columns).enumerate() {
                    let mut texture = u32x16::from_slice(simd, &texture_row[column..][..TILE]);
                    if let Some(flat) = flat {
                        texture = (texture & 0xff00_0000) | (flat & 0x00ff_ffff);
                    }
                    let light = colours.at(index);
                    let halves: u16x32<S> = texture.bitcast();
                    let mut channels = [halves << 8, halves & 0xff00];
                    if IS_PLAIN {
                        for (channel, &light) in channels.iter_mut().zip(&light) {
                            // The product has seven fraction bits.
                            *channel = ((mul_high(*channel, light) + 64) >> 7).min(255);
                        }
                    } else {
                        let mut factor = u16x32::splat(simd, ONE as u16);
                        let mut highlight = None;
                        if let Some(relief_row) = relief_row {
                            let relief: u16x32<S> = u32x16::from_slice(simd, &relief_row[column..][..TILE]).bitcast();
                            if let Some(directions) = &directions {
                                factor = relief_factor(relief, directions.at(index));
                            }
                            if let Some(halfways) = &halfways {
                                highlight = Some(highlight_share(relief, halfways.at(index)));
                            }
                        }
                        for (channel, &light) in channels.iter_mut().zip(&light) {
                            // The products have four fraction bits.
                            let mut lit = mul_high(*channel, mul_high(light, factor));
                            if let Some(highlight) = highlight {
                                lit = lit.saturating_add(mul_high(light, highlight));
                            }
                            lit = if features.rolls_off { roll_off(lit) } else { lit.min(255 * 16) };
                            *channel = (lit + 8) >> 4;
                        }
                    }
                    let mut lit: u32x16<S> = (channels[0] | (channels[1] << 8)).bitcast();
                    if let Some(glow_row) = glow_row {
                        let glow = u32x16::from_slice(simd, &glow_row[column..][..TILE]) & 0x00ff_ffff;
                        lit = lit.bitcast::<u8x64<S>>().max(glow.bitcast::<u8x64<S>>()).bitcast();
                    }
                    *out = (lit | (texture & alpha)).to_array();
                }
                finest_row += 1 << mip;
                if finest_row >= tiling.y {
                    finest_row %= tiling.y;
                }
            }
        })
    }
}

/// A packed direction's u and v, and its third part, as signed numbers.
#[inline(always)]
fn signed<S: Simd>([across, out]: Channels<S>) -> [i16x32<S>; 2] {
    [(across ^ 0x8000).bitcast(), (out ^ pairs(out.simd, 0x8000)).bitcast()]
}

/// The u and v of the normals in a texture's relief, where 1 is twice [`ONE`].
#[inline(always)]
fn normals<S: Simd>(relief: u16x32<S>) -> i16x32<S> {
    ((relief << 8) ^ 0x8000).bitcast()
}

/// The factor on a texel's light: 1 where it is flat, and up to 3 where its normal leans towards a grazing light.
#[inline(always)]
fn relief_factor<S: Simd>(relief: u16x32<S>, direction: Channels<S>) -> u16x32<S> {
    let [across, out] = signed(direction);
    let gained: i32x16<S> = normals(relief).pairwise_dot_product(across) >> 15;
    let lost: i32x16<S> = (relief >> 8).bitcast::<i16x32<S>>().pairwise_dot_product(out) >> 8;
    doubled((gained - lost + ONE).max(0).min(3 * ONE).bitcast())
}

/// The share of the light that a texel mirrors to the eye. It is (1 - 4 d²)⁴, where d is the distance between the u and v
/// of the normal and of the halfway vector, which is close to a Blinn-Phong highlight with an exponent of 32.
#[inline(always)]
fn highlight_share<S: Simd>(relief: u16x32<S>, halfway: Channels<S>) -> u16x32<S> {
    let [across, strength] = signed(halfway);
    let difference = (normals(relief) >> 1).saturating_sub(across);
    let squares: u32x16<S> = difference.pairwise_dot_product(difference).bitcast();
    let root: u16x32<S> = ((squares >> 10).min(0xffff) ^ 0xffff).bitcast();
    let square = mul_high(root, root);
    let gloss: u16x32<S> = ((relief.bitcast::<u32x16<S>>() >> 16) & 0xff00).bitcast();
    doubled(mul_high(mul_high(square, square), mul_high(gloss, strength.max(0).bitcast())).bitcast())
}
