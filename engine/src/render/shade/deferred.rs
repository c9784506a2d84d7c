//! Deferred model shading: textures and lights the fragments that the visibility buffer found.
//!
//! A fragment's attributes are exact at its first pixel, and linear across its block, in 16-bit fixed point. Sixteen
//! fragments go through each step before the next, so that their long chains of instructions overlap.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f32x16, i16x32, i32x16, u16x32, u32x16, u64x4};

use super::fetch::{pitch_weights, texel_offsets};
use super::pipeline::BandTarget;
use super::triangle::{AttributePlanes, Fragment, LANE_X, LANE_Y};
use super::visibility_buffer::VisibilityBuffer;
use crate::level::Effect;
use crate::render::models::{BLUE, GREEN, INV_DEPTH, LIGHT_SCALE, U};
use crate::render::settings::Show;
use crate::render::simd::{
    BLOCK, Gather, TILE, doubled, lane_mask, load_block, merge, mul_high, pairs, roll_off, store_block, vectorized,
};
use crate::render::world::DepthFog;

/// Adding this to a number under 64 leaves its fraction in the float's low 16 bits.
const FRACTION_BIAS: f32 = 192.0;
/// The light that leaves a colour unchanged, in fixed point.
const UNIT_LIGHT: u16 = (LIGHT_SCALE * 65536.0) as u16;

/// The column and the row of each pixel in a block.
static LANE_PLACES: [[f32; 2]; TILE] = {
    let mut places = [[0.0; 2]; TILE];
    let mut lane = 0;
    while lane < TILE {
        places[lane] = [LANE_X[lane] as f32, LANE_Y[lane] as f32];
        lane += 1;
    }
    places
};

/// A fragment's attributes at its block's first pixel, and their steps across and down. They are in pairs, each in the low half of
/// a word.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct LinearAttributes([[u64; 4]; 3]);

impl LinearAttributes {
    /// Also returns the fragment's depth.
    #[inline(always)]
    fn new<S: Simd>(simd: S, fragment: Fragment, planes: &AttributePlanes) -> (Self, f32) {
        let lane = fragment.mask.trailing_zeros() as usize % TILE;
        let [lane_x, lane_y] = LANE_PLACES[lane];
        let block = i32::from(fragment.block);
        let x = ((block & !3) - planes.left as i32) as f32 + lane_x;
        let y = LANE_PLACES[block as usize % BLOCK][0] * BLOCK as f32 + lane_y;

        let dx = f32x8::load_array(simd, planes.dx);
        let dy = f32x8::load_array(simd, planes.dy);
        let over_depth = f32x8::load_array(simd, planes.at_origin) + (dx * x + dy * y);
        let depth = 1.0 / over_depth[INV_DEPTH];
        let values = over_depth * depth;
        let across = (dx - values * planes.dx[INV_DEPTH]) * depth;
        let down = (dy - values * planes.dy[INV_DEPTH]) * depth;
        let first = (values - values.floor()) - (across * lane_x + down * lane_y);
        (Self([fixed(first), fixed(across), fixed(down)]), depth)
    }

    /// The attribute at the even index `first`, and the one after it, for each pixel of the block.
    #[inline(always)]
    fn pair<S: Simd>(&self, simd: S, first: usize) -> u16x32<S> {
        let [value, across, down] = &self.0;
        let x: u16x32<S> = (i32x16::load_array(simd, LANE_X) * 0x1_0001).bitcast();
        let y: u16x32<S> = (i32x16::load_array(simd, LANE_Y) * 0x1_0001).bitcast();
        pairs(simd, value[first / 2] as u32)
            + x * pairs(simd, across[first / 2] as u32)
            + y * pairs(simd, down[first / 2] as u32)
    }
}

#[inline(always)]
fn fixed<S: Simd>(numbers: f32x8<S>) -> [u64; 4] {
    let bits: u64x4<S> = (numbers + FRACTION_BIAS).bitcast();
    ((bits & 0xffff) | ((bits >> 16) & !0xffff)).to_array()
}

impl BandTarget<'_> {
    #[inline(never)]
    pub(super) fn shade_models<S: Simd>(&mut self, simd: S, buffer: &mut VisibilityBuffer) {
        vectorized!(simd, {
            let (fragments, planes) = buffer.resolve();
            let Some(first) = fragments.first() else { return };
            let shading = self.shading;
            let pitch = self.pitch;
            let pixels = &mut *self.pixels;
            let counts_overdraw = shading.context.settings.show == Show::Overdraw;
            let rolls_off = shading.context.effects.has(Effect::Hdr);
            let mut skin_id = planes[first.planes as usize].skin;
            let mut skin = shading.skin(skin_id);
            let mut attributes = [LinearAttributes::default(); TILE];
            let mut gathers = [Gather::EMPTY; TILE];
            for fragments in fragments.chunks(TILE) {
                let mut depths = [0.0; TILE];
                for ((&fragment, attributes), depth) in fragments.iter().zip(&mut attributes).zip(&mut depths) {
                    (*attributes, *depth) = LinearAttributes::new(simd, fragment, &planes[fragment.planes as usize]);
                }
                for ((fragment, attributes), gather) in fragments.iter().zip(&attributes).zip(&mut gathers) {
                    if planes[fragment.planes as usize].skin != skin_id {
                        skin_id = planes[fragment.planes as usize].skin;
                        skin = shading.skin(skin_id);
                    }
                    let coords = mul_high(attributes.pair(simd, U), pairs(simd, skin.size[1] << 16 | skin.size[0]));
                    *gather =
                        Gather::new(skin.texels, texel_offsets(coords.bitcast(), pitch_weights(simd, skin.pitch)));
                }
                let fog = shading.fog.and_then(|fog| fog_at(fog, f32x16::load_array(simd, depths)));
                for (index, ((fragment, attributes), gather)) in
                    fragments.iter().zip(&attributes).zip(&gathers).enumerate()
                {
                    let mut channels = light_texels(gather.load(simd), attributes, rolls_off);
                    if let Some((colour, transmittances)) = &fog {
                        channels = fogged(channels, *colour, transmittances[index]);
                    }
                    let block = usize::from(fragment.block);
                    let pixels = &mut pixels[block % BLOCK * BLOCK * usize::from(pitch) + block / BLOCK * BLOCK..];
                    let old = load_block(simd, pixels, pitch);
                    let lit = (channels[0] | (channels[1] << 8)).bitcast::<u32x16<S>>() & 0x00ff_ffff;
                    let new = if counts_overdraw { old + 1 } else { lit };
                    store_block(merge(lane_mask(simd, fragment.mask), new, old), pixels, pitch);
                }
            }
        })
    }
}

/// The fog's colour, and its transmittance at each depth. `None` if it changes nothing.
#[inline(always)]
fn fog_at<S: Simd>(fog: DepthFog, depths: f32x16<S>) -> Option<(u32, [u32; TILE])> {
    // A depth that is not a number must not reach the comparisons in the transmittance, which differ between CPUs.
    let depths = depths.simd_gt(0.0).select(depths, f32x16::splat(depths.simd, 0.0));
    let transmittances = fog.whole_transmittance(depths);
    transmittances.simd_lt(256).any_true().then(|| (fog.colour, transmittances.to_array()))
}

/// Returns blue and red, and green, each from 0 to 255 in a half of a lane. A texel's top byte is its fullbright share,
/// which ignores the light.
#[inline(always)]
fn light_texels<S: Simd>(texels: u32x16<S>, attributes: &LinearAttributes, rolls_off: bool) -> [u16x32<S>; 2] {
    let simd = texels.simd;
    let glow = doubled((texels >> 24) | ((texels >> 16) & 0xff00));
    let glowing = glow >> (16 - UNIT_LIGHT.ilog2());
    let halves: u16x32<S> = texels.bitcast();
    let mut channels = [halves << 8, halves & 0xff00];
    for (channel, &first) in channels.iter_mut().zip(&[BLUE, GREEN]) {
        let light: u16x32<S> = attributes.pair(simd, first).bitcast::<i16x32<S>>().max(0).bitcast();
        // The product has four fraction bits.
        let mut lit = mul_high(*channel, mul_high(light, !glow) + glowing);
        if rolls_off {
            lit = roll_off(lit);
        }
        *channel = ((lit + 8) >> 4).min(255);
    }
    channels
}

#[inline(always)]
fn fogged<S: Simd>([even, odd]: [u16x32<S>; 2], colour: u32, transmittance: u32) -> [u16x32<S>; 2] {
    let simd = even.simd;
    let share = 256 - transmittance;
    [
        (even * transmittance as u16 + pairs(simd, (colour & 0x00ff_00ff) * share + 0x0080_0080)) >> 8,
        (odd * transmittance as u16 + pairs(simd, (colour >> 8 & 255) * share + 0x0080)) >> 8,
    ]
}
