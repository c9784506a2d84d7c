//! Mip levels of an image: each texel is the mean of four.

use super::Image;

/// The mean of four texels. Each colour counts by its texel's `weight`, which is never 0, and the top bytes count evenly.
#[inline]
pub(crate) fn weighted_mean(texels: [u32; 4], weight: impl Fn(u32) -> u32) -> u32 {
    let mut sums = [0; 3];
    let mut weights = 0;
    let mut tops = 0;
    for texel in texels {
        let [top, colour @ ..] = texel.to_be_bytes().map(u32::from);
        sums = [0, 1, 2].map(|channel| sums[channel] + colour[channel] * weight(texel));
        weights += weight(texel);
        tops += top;
    }
    sums.iter().fold((tops + 2) / 4, |texel, sum| texel << 8 | ((sum + weights / 2) / weights))
}

/// Colours are weighted by alpha, so that the colour in a hole does not bleed out.
pub(crate) fn alpha_weighted_mean(texels: [u32; 4]) -> u32 {
    weighted_mean(texels, |texel| (texel >> 24).max(1))
}

impl Image {
    /// The mip `level` levels down, or the last that halving even sides gives. Each is made when it is first asked for,
    /// so one image must always be given the same `mean`.
    pub(crate) fn mip(&self, level: u8, mean: fn([u32; 4]) -> u32) -> &Self {
        let mut mip = self;
        for _ in 0..u32::from(level).min((self.width() | self.height()).trailing_zeros()) {
            mip = mip.shared.halved.get_or_init(|| mip.halved(mean));
        }
        mip
    }

    fn halved(&self, mean: fn([u32; 4]) -> u32) -> Self {
        let width = self.width() as usize;
        let mut texels = Vec::with_capacity(self.texels().len() / 4);
        for rows in self.texels().chunks_exact(width * 2) {
            let (upper, lower) = rows.split_at(width);
            let squares = upper.as_chunks().0.iter().zip(lower.as_chunks().0);
            texels.extend(squares.map(|(&[a, b], &[c, d])| mean([a, b, c, d])));
        }
        Self::new(self.width() / 2, self.height() / 2, texels).expect("half of an even side is in range")
    }
}
