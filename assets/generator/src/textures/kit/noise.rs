//! Repeatable randomness. Every field here repeats exactly when `uv` moves by one along either axis.

use glam::{IVec2, Vec2, ivec2, vec2};

/// A seed, and the random fields that grow from it.
#[derive(Clone, Copy)]
pub(crate) struct Noise(pub(crate) u32);

/// Where a point lies among scattered sites.
pub(crate) struct Cell {
    /// The way from the nearest site to the point, in cells.
    pub(crate) offset: Vec2,
    /// How much farther the second nearest site is: 0 on a border.
    pub(crate) margin: f32,
    /// A number from 0 to 1 that the whole cell shares.
    pub(crate) lot: f32,
}

impl Noise {
    /// An unrelated seed.
    pub(crate) fn next(self) -> Noise {
        Noise(scramble(self.0.wrapping_add(0x9e37_79b9)))
    }

    /// From 0 to 1, with no likeness between neighbours.
    pub(crate) fn white(self, at: IVec2) -> f32 {
        let bits = scramble(scramble(self.next().0 ^ at.x as u32).wrapping_add(at.y as u32));
        (bits >> 8) as f32 / (1 << 24) as f32
    }

    /// The `which`th random number, from 0 to 1, of the `thing`th thing.
    pub(crate) fn roll(self, thing: i32, which: i32) -> f32 {
        self.white(ivec2(thing, which))
    }

    /// Smooth hills from -1 to 1, `count` of them along each axis.
    pub(crate) fn hills(self, uv: Vec2, count: IVec2) -> f32 {
        let at = uv * count.as_vec2() + vec2((self.0 & 255) as f32, (self.0 >> 8 & 255) as f32) / 256.0;
        let within = at - at.floor();
        let ease = within * within * (3.0 - 2.0 * within);
        let low = at.floor().as_ivec2().rem_euclid(count);
        let sides = [low, IVec2::select((low + 1).cmpeq(count), IVec2::ZERO, low + 1)];
        let corner = |x: usize, y: usize| self.white(ivec2(sides[x].x, sides[y].y));
        let row = |y| corner(0, y) + (corner(1, y) - corner(0, y)) * ease.x;
        (row(0) + (row(1) - row(0)) * ease.y) * 2.0 - 1.0
    }

    /// Hills on hills, each layer half as wide and `roughness` times as high as the last. Mostly within ±0.5.
    pub(crate) fn clouds(self, uv: Vec2, count: IVec2, layers: u32, roughness: f32) -> f32 {
        let (mut sum, mut total, mut height, mut seed) = (0.0, 0.0, 1.0, self);
        for layer in 0..layers {
            sum += seed.hills(uv, count << layer) * height;
            total += height;
            height *= roughness;
            seed = seed.next();
        }
        sum / total
    }

    /// `uv` pushed about by up to `reach`, which bends whatever is drawn with it.
    pub(crate) fn warp(self, uv: Vec2, count: IVec2, reach: f32) -> Vec2 {
        uv + vec2(self.clouds(uv, count, 3, 0.5), Noise(!self.0).clouds(uv, count, 3, 0.5)) * reach
    }

    /// The cell round `uv` when `count` sites are scattered along each axis.
    pub(crate) fn cell(self, uv: Vec2, count: IVec2) -> Cell {
        let at = uv * count.as_vec2();
        let mut sites: [_; 9] = std::array::from_fn(|index| {
            let square = at.floor().as_ivec2() + ivec2(index as i32 % 3 - 1, index as i32 / 3 - 1);
            let [x, y, lot] = [0, 1, 2].map(|which| self.white(square.rem_euclid(count) + count * which));
            (at - square.as_vec2() - vec2(x, y) * 0.8 - 0.1, lot)
        });
        sites.sort_by(|a, b| a.0.length_squared().total_cmp(&b.0.length_squared()));
        let (offset, lot) = sites[0];
        Cell { offset, margin: sites[1].0.length() - offset.length(), lot }
    }
}

/// 0 at `from`, 1 at `to`, and level beyond them.
pub(crate) fn rise(from: f32, to: f32, value: f32) -> f32 {
    ((value - from) / (to - from)).clamp(0.0, 1.0)
}

fn scramble(bits: u32) -> u32 {
    let bits = (bits ^ bits >> 16).wrapping_mul(0x85eb_ca6b);
    let bits = (bits ^ bits >> 13).wrapping_mul(0xc2b2_ae35);
    bits ^ bits >> 16
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_repeat_along_both_axes() {
        let (noise, count) = (Noise(7), ivec2(3, 5));
        for step in 0..64 {
            let uv = vec2(step as f32 / 64.0, (step * 11 % 64) as f32 / 64.0);
            for moved in [uv + Vec2::X, uv - Vec2::Y] {
                assert!((noise.clouds(uv, count, 3, 0.5) - noise.clouds(moved, count, 3, 0.5)).abs() < 1e-4);
                assert!((noise.cell(uv, count).margin - noise.cell(moved, count).margin).abs() < 1e-4);
            }
        }
    }
}
