//! Maps the tiles of a polygon to its texture: by affine stepping where the perspective allows, and else row by row.

use fearless_simd::prelude::*;
use fearless_simd::u32x16;

use super::affine::{AffineStepper, project_row, step_repeating};
use super::fetch::{Fetch, SteppedTile};
use super::sample::{clamped, cube_mapped, dithered, row_rays, tiled, wrapped};
use super::shading_context::Sampler;
use super::tile_setup::TileSetups;
use crate::render::raster::{Gradient, Shader, SpanTile};
use crate::render::simd::{TILE, set_bits, vectorized};
use crate::render::world::TextureView;

/// A polygon's texture mapping in one band.
#[derive(Clone, Copy)]
pub(super) struct Mapping<'a> {
    pub(super) shader: &'a Shader,
    pub(super) sampler: Sampler<'a>,
    pub(super) sky_rays: &'a [Gradient; 3],
    /// The band's first row.
    pub(super) top: f32,
    /// Whether the coordinates in a clamped texture are dithered.
    pub(super) is_dithered: bool,
}

impl<'a> Mapping<'a> {
    /// The texture that the tile at `column` samples.
    #[inline(always)]
    pub(super) fn texture(&self, column: u32) -> TextureView<'a> {
        match &self.sampler {
            Sampler::Clamped(texture)
            | Sampler::Tiled(texture)
            | Sampler::Skybox(texture)
            | Sampler::Reflection(texture) => *texture,
            Sampler::Sky(layer) => layer.texture,
            Sampler::Liquid(liquid) => {
                let half = TILE as f32 / 2.0;
                liquid.mip_at(self.shader.inv_depth.at(left_of(column) + half, self.top + half))
            }
            Sampler::Flat(_) => TextureView { texels: &[0], pitch: 1, size: [1; 2] },
        }
    }

    /// Prepares those of `tiles` that can be stepped, and returns a bit for each of them.
    #[inline(never)]
    pub(super) fn step_tiles<S: Simd>(
        &self,
        simd: S,
        setups: &TileSetups,
        tiles: &[SpanTile],
        stepped: &mut [SteppedTile; TILE],
    ) -> u16 {
        vectorized!(simd, {
            let present = (u32::MAX >> (32 - tiles.len())) as u16;
            let shader = &{ *self.shader };
            let top = self.top;
            let bottom = top + TILE as f32;
            if let Sampler::Clamped(texture) = self.sampler {
                let chosen = if self.is_dithered { 0 } else { setups.affine & setups.small & present };
                let stepper = AffineStepper::new(simd, shader, top);
                for index in set_bits(chosen.into()).map(|index| index % TILE) {
                    let steps =
                        stepper.step(simd, left_of(tiles[index].column), setups.corners[index], setups.lasts[index]);
                    stepped[index].prepare(steps, texture, false);
                }

                return chosen;
            }
            let mut chosen = 0;
            for (index, (tile, stepped)) in tiles.iter().zip(stepped).enumerate() {
                let left = left_of(tile.column);
                let texture = self.texture(tile.column);
                let [first, last] = match &self.sampler {
                    Sampler::Liquid(liquid) if setups.affine >> index & 1 == 1 => [
                        liquid.ripple(project_row(simd, shader, left, top), texture),
                        liquid.ripple(project_row(simd, shader, left, bottom), texture),
                    ],
                    Sampler::Sky(layer) if layer.can_step => [
                        layer.coords(row_rays(simd, self.sky_rays, left, top)),
                        layer.coords(row_rays(simd, self.sky_rays, left, bottom)),
                    ],
                    _ => continue,
                };
                if let Some(steps) = step_repeating(first, last) {
                    stepped.prepare(steps, texture, true);
                    chosen |= 1 << index;
                }
            }
            chosen
        })
    }

    /// Fetches a tile that cannot be stepped, with the exact coordinates of each pixel.
    #[inline(never)]
    pub(super) fn fetch_exact<S: Simd>(&self, simd: S, column: u32, fetch: &mut Fetch) {
        vectorized!(simd, {
            let shader = &{ *self.shader };
            let rays = &{ *self.sky_rays };
            let texture = *fetch.texture;
            let left = left_of(column);
            let top = self.top;
            macro_rules! each_row {
                (|$y:ident| $coords:expr) => {
                    fetch.each_row(
                        simd,
                        #[inline(always)]
                        |row| {
                            let $y = top + f32::from(row as u8);
                            $coords
                        },
                    )
                };
            }
            match self.sampler {
                Sampler::Clamped(_) if self.is_dithered => {
                    each_row!(|y| clamped(dithered(project_row(simd, shader, left, y), y), texture))
                }
                Sampler::Clamped(_) => each_row!(|y| clamped(project_row(simd, shader, left, y), texture)),
                Sampler::Tiled(_) => each_row!(|y| tiled(project_row(simd, shader, left, y), texture)),
                Sampler::Liquid(liquid) => {
                    each_row!(|y| wrapped(liquid.ripple(project_row(simd, shader, left, y), texture), texture))
                }
                Sampler::Sky(layer) => each_row!(|y| wrapped(layer.coords(row_rays(simd, rays, left, y)), texture)),
                Sampler::Skybox(_) => each_row!(|y| cube_mapped(row_rays(simd, rays, left, y), texture)),
                Sampler::Flat(colour) => copy_tile(simd, &[colour; TILE], 0, fetch),
                Sampler::Reflection(_) => {
                    copy_tile(
                        simd,
                        &texture.texels[top as usize * texture.pitch + left as usize..],
                        texture.pitch,
                        fetch,
                    );
                }
            }
        })
    }
}

/// The first pixel of a column of tiles. The narrow type converts in one instruction.
#[inline(always)]
fn left_of(column: u32) -> f32 {
    f32::from(column as u16 * TILE as u16)
}

/// Fetches a tile that has a texel for each pixel, from rows that are `pitch` apart.
#[inline(always)]
fn copy_tile<S: Simd>(simd: S, texels: &[u32], pitch: usize, fetch: &mut Fetch) {
    let transform = *fetch.transform;
    let mut out = fetch.out.reborrow();
    for row in fetch.rows.clone() {
        *out.row(row) = transform.apply(u32x16::from_slice(simd, &texels[row * pitch..][..TILE])).to_array();
    }
}
