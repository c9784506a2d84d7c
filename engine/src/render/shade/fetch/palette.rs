//! Palettes. Mip-mapping keeps texels larger than pixels, so most tiles sample few texels. Those are copied side by
//! side and transformed once, and a pixel's texel is then looked up by a small index.

use fearless_simd::prelude::*;
use fearless_simd::{u16x32, u32x4, u32x16};

use super::footprint::{pitch_weights, texel_offsets};
use crate::render::simd::{TILE, pairs};
use crate::render::world::TextureView;

/// Texels are copied this many at a time, and a palette's rows are padded to whole groups.
const GROUP: usize = 4;
const MAX_CHUNKS: usize = 8;
const MAX_GROUPS: usize = MAX_CHUNKS * TILE / GROUP;
/// The range of a stepped tile's fixed point.
const MAX_WIDTH: usize = 32;

/// For each width of a palette, the packed coordinates of each of its groups.
static GROUP_COORDS: [[u32; MAX_GROUPS]; MAX_WIDTH / GROUP] = {
    let mut coords = [[0; MAX_GROUPS]; MAX_WIDTH / GROUP];
    let mut index = 0;
    while index < MAX_GROUPS * MAX_WIDTH / GROUP {
        let across = index / MAX_GROUPS + 1;
        let group = index % MAX_GROUPS;
        coords[across - 1][group] = ((group / across) << 16 | (group % across * GROUP)) as u32;
        index += 1;
    }
    coords
};

/// Where the texels of a footprint are, in the order of its palette: row by row, in chunks of one vector.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct PaletteLayout {
    /// Of each group in the texture.
    offsets: [u32; MAX_GROUPS],
    /// No offset is greater than this.
    last_offset: u32,
    pub(super) width: u16,
    /// How many chunks the footprint fills. It is past the most if the footprint cannot be loaded in whole groups.
    pub(super) chunks: u16,
}

impl PaletteLayout {
    /// `wrap` is a mask on packed coordinates. A texture that it wraps must have a group of padding on each row.
    #[inline(always)]
    pub(super) fn update<S: Simd>(&mut self, simd: S, texture: TextureView, wrap: u32, corner: u32, last: u32) {
        let across = last as usize % MAX_WIDTH / GROUP;
        let last_group = last & !(GROUP as u32 - 1);
        let end = (corner + last_group) & wrap;
        let fits = (end >> 16) as usize * texture.pitch + (end & 0xffff) as usize + GROUP <= texture.texels.len();
        let groups = (across + 1) * ((last >> 16) as usize + 1);
        self.chunks = if fits { groups.div_ceil(TILE / GROUP) as u16 } else { u16::MAX };
        self.width = ((across + 1) * GROUP) as u16;
        self.last_offset = texture.texels.len().saturating_sub(GROUP).min(i32::MAX as usize) as u32;
        for (offsets, &coords) in self.offsets.as_chunks_mut().0.iter_mut().zip(GROUP_COORDS[across].as_chunks().0) {
            let coords: u32x16<S> =
                u32x16::load_array(simd, coords).bitcast::<u16x32<S>>().min(pairs(simd, last_group)).bitcast();
            let found = texel_offsets((coords + corner) & wrap, pitch_weights(simd, texture.pitch));
            *offsets = found.min(self.last_offset).to_array();
        }
    }

    /// Loads the first `CHUNKS` chunks from the texels of the texture that it was made for.
    #[inline(always)]
    pub(super) fn load<S: Simd, const CHUNKS: usize>(&self, simd: S, texels: &[u32]) -> [u32x16<S>; CHUNKS] {
        assert!(self.last_offset as usize + GROUP <= texels.len());
        let mut chunks = [u32x16::splat(simd, 0); CHUNKS];
        for (chunk, offsets) in chunks.iter_mut().zip(self.offsets.as_chunks::<GROUP>().0) {
            let mut groups = [u32x4::splat(simd, 0); GROUP];
            for (group, &offset) in groups.iter_mut().zip(offsets) {
                // SAFETY: no offset is past `last_offset`, at which a group fits.
                *group =
                    u32x4::from_slice(simd, unsafe { texels.get_unchecked(offset as usize..offset as usize + GROUP) });
            }
            *chunk = groups[0].combine(groups[1]).combine(groups[2].combine(groups[3]));
        }
        chunks
    }
}
