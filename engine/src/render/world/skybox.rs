//! A level's skybox as a cube map: the six sides stacked in one texture, with mip levels.

use super::textures::TextureView;
use crate::level::Level;

/// Smaller sides are enlarged with a bilinear filter once, which is cheaper than filtering each pixel of each frame.
const MIN_FILTERED_SIZE: usize = 512;
const OPAQUE: u32 = 0xff00_0000;

/// The mip levels, coarsest first.
pub(crate) struct Skybox(Vec<CubeMip>);

impl Skybox {
    pub(super) fn of_level(level: &Level) -> Option<Self> {
        let sides = level.source().skybox()?;
        let size = sides[0].width() as usize;
        let mut texels = Vec::with_capacity(sides.len() * size * size);
        for side in sides {
            texels.extend(side.texels().iter().map(|texel| texel | OPAQUE));
        }
        let mut mips: Vec<CubeMip> = std::iter::successors(Some(CubeMip { size, texels }), CubeMip::halved).collect();
        mips.reverse();
        while let Some(finest) = mips.last().filter(|finest| finest.size < MIN_FILTERED_SIZE) {
            mips.push(finest.doubled());
        }
        Some(Self(mips))
    }

    /// The coarsest mip that has a texel for each pixel in the middle of a side, at a focal length of `focal` pixels.
    pub(crate) fn view(&self, focal: f64) -> TextureView<'_> {
        let too_coarse = self.0.partition_point(|mip| (mip.size as f64) < focal * 2.0);
        let CubeMip { size, texels } = &self.0[too_coarse.min(self.0.len() - 1)];
        TextureView { texels, pitch: *size, size: [*size as u32, (texels.len() / size) as u32] }
    }
}

/// The sides from top to bottom, in the order of `SKYBOX_SIDES`.
struct CubeMip {
    size: usize,
    texels: Vec<u32>,
}

impl CubeMip {
    /// `None` if the size is odd, as halving would then mix two sides.
    fn halved(&self) -> Option<Self> {
        if !self.size.is_multiple_of(2) {
            return None;
        }
        let mut texels = Vec::with_capacity(self.texels.len() / 4);
        for rows in self.texels.chunks_exact(self.size * 2) {
            let (upper, lower) = rows.split_at(self.size);
            let squares = upper.as_chunks().0.iter().zip(lower.as_chunks().0);
            texels.extend(squares.map(|(&[a, b], &[c, d])| mean([a, b, c, d])));
        }
        Some(Self { size: self.size / 2, texels })
    }

    fn doubled(&self) -> Self {
        let last = self.size - 1;
        // The old texel that a new one lies in, and the next nearest.
        let nearest = |at: usize| [at / 2, ((at / 2 + at % 2 * 2).saturating_sub(1)).min(last)];
        let size = self.size * 2;
        let mut texels = Vec::with_capacity(self.texels.len() * 4);
        let mut row = Vec::new();
        for side in self.texels.chunks_exact(self.size * self.size) {
            for y in 0..size {
                let [near, far] = nearest(y).map(|y| &side[y * self.size..][..self.size]);
                row.clear();
                row.extend(near.iter().zip(far).map(|(&near, &far)| mean([near, near, near, far])));
                texels.extend(
                    (0..size).map(nearest).map(|[near, far]| mean([row[near], row[near], row[near], row[far]])),
                );
            }
        }
        Self { size, texels }
    }
}

#[inline(always)]
fn mean([a, b, c, d]: [u32; 4]) -> u32 {
    let channels = |mask: u32| ((a & mask) + (b & mask) + (c & mask) + (d & mask) + (0x02_0202 & mask)) >> 2 & mask;
    channels(0xff_00ff) | channels(0x00_ff00) | OPAQUE
}
