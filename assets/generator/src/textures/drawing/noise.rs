//! Seeded noise: white, value, fBm and Worley. Each function of `uv` tiles, with a period of 1 along both axes.

use glam::{IVec2, Vec2, ivec2, vec2};

/// A seed, with the noise functions as its methods.
#[derive(Clone, Copy)]
pub(crate) struct Noise(pub(crate) u32);

/// A sample of Worley (cellular) noise.
pub(crate) struct WorleyCell {
    /// The vector from the nearest site to the point, in cells.
    pub(crate) offset: Vec2,
    /// F2 - F1: how much farther the second nearest site is. It is 0 on a border.
    pub(crate) margin: f32,
    /// A number from 0 to 1 that the whole cell shares.
    pub(crate) variation: f32,
}

impl Noise {
    /// An unrelated seed.
    pub(crate) fn next(self) -> Noise {
        Noise(hash(self.0.wrapping_add(0x9e37_79b9)))
    }

    /// White noise, from 0 to 1.
    pub(crate) fn white(self, at: IVec2) -> f32 {
        let bits = hash(hash(self.next().0 ^ at.x as u32).wrapping_add(at.y as u32));
        (bits >> 8) as f32 / (1 << 24) as f32
    }

    /// A random number from 0 to 1 for each pair of `item` and `channel`.
    pub(crate) fn random(self, item: i32, channel: i32) -> f32 {
        self.white(ivec2(item, channel))
    }

    /// Value noise from -1 to 1, with `frequency` lattice cells along each axis.
    pub(crate) fn value(self, uv: Vec2, frequency: IVec2) -> f32 {
        let at = uv * frequency.as_vec2() + vec2((self.0 & 255) as f32, (self.0 >> 8 & 255) as f32) / 256.0;
        let within = at - at.floor();
        let smoothstep = within * within * (3.0 - 2.0 * within);
        let low = at.floor().as_ivec2().rem_euclid(frequency);
        let sides = [low, IVec2::select((low + 1).cmpeq(frequency), IVec2::ZERO, low + 1)];
        let corner = |x: usize, y: usize| self.white(ivec2(sides[x].x, sides[y].y));
        let row = |y| corner(0, y) + (corner(1, y) - corner(0, y)) * smoothstep.x;
        (row(0) + (row(1) - row(0)) * smoothstep.y) * 2.0 - 1.0
    }

    /// Fractal Brownian motion: each octave has twice the frequency of the last and `persistence` times its amplitude.
    /// Mostly within ±0.5.
    pub(crate) fn fbm(self, uv: Vec2, frequency: IVec2, octaves: u32, persistence: f32) -> f32 {
        let mut sum = 0.0;
        let mut total = 0.0;
        let mut amplitude = 1.0;
        let mut seed = self;
        for octave in 0..octaves {
            sum += seed.value(uv, frequency << octave) * amplitude;
            total += amplitude;
            amplitude *= persistence;
            seed = seed.next();
        }
        sum / total
    }

    /// `uv` displaced by up to `amplitude`, which distorts any pattern that is sampled with it.
    pub(crate) fn domain_warp(self, uv: Vec2, frequency: IVec2, amplitude: f32) -> Vec2 {
        uv + vec2(self.fbm(uv, frequency, 3, 0.5), Noise(!self.0).fbm(uv, frequency, 3, 0.5)) * amplitude
    }

    /// Worley noise at `uv`, with `frequency` jittered sites along each axis.
    pub(crate) fn worley(self, uv: Vec2, frequency: IVec2) -> WorleyCell {
        let at = uv * frequency.as_vec2();
        let mut sites: [_; 9] = std::array::from_fn(|index| {
            let square = at.floor().as_ivec2() + ivec2(index as i32 % 3 - 1, index as i32 / 3 - 1);
            let [x, y, variation] =
                [0, 1, 2].map(|channel| self.white(square.rem_euclid(frequency) + frequency * channel));
            (at - square.as_vec2() - vec2(x, y) * 0.8 - 0.1, variation)
        });
        sites.sort_by(|a, b| a.0.length_squared().total_cmp(&b.0.length_squared()));
        let (offset, variation) = sites[0];
        WorleyCell { offset, margin: sites[1].0.length() - offset.length(), variation }
    }
}

/// 0 at `from`, 1 at `to`, and clamped beyond them.
pub(crate) fn linear_step(from: f32, to: f32, value: f32) -> f32 {
    ((value - from) / (to - from)).clamp(0.0, 1.0)
}

fn hash(bits: u32) -> u32 {
    let bits = (bits ^ bits >> 16).wrapping_mul(0x85eb_ca6b);
    let bits = (bits ^ bits >> 13).wrapping_mul(0xc2b2_ae35);
    bits ^ bits >> 16
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noise_tiles_along_both_axes() {
        let noise = Noise(7);
        let frequency = ivec2(3, 5);
        for step in 0..64 {
            let uv = vec2(step as f32 / 64.0, (step * 11 % 64) as f32 / 64.0);
            for moved in [uv + Vec2::X, uv - Vec2::Y] {
                assert!((noise.fbm(uv, frequency, 3, 0.5) - noise.fbm(moved, frequency, 3, 0.5)).abs() < 1e-4);
                assert!((noise.worley(uv, frequency).margin - noise.worley(moved, frequency).margin).abs() < 1e-4);
            }
        }
    }
}
