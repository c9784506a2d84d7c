//! Stock details: plates, rivets, bolts, gauges and brick courses. A `[x, y, width, height]` is a box in texels.

use super::{Canvas, Material, Shape, VOID, disc, enamel, flat, line, metal, rect};
use crate::palette::{BONE, BRASS, IRON, RED, Ramp, STEEL, YELLOW};

impl Canvas {
    /// A sheet that leaves a joint along its top and left.
    pub(crate) fn plate(&mut self, [x, y, width, height]: [i32; 4], material: Material) -> &mut Canvas {
        self.select(rect(x + 1, y + 1, width - 1, height - 1))
            .paint(material)
            .vary(0.035)
            .gradient(0.05)
            .for_each_texel(|texel, _, depth| texel.tone += 0.13 * (depth / 16.0).min(1.0).sqrt() - 0.11)
            .raise(1.5, 1);
        self
    }

    pub(crate) fn rivet(&mut self, x: i32, y: i32) -> &mut Canvas {
        self.select(disc(x, y, 6)).tint(-0.06);
        self.select(disc(x, y, 4)).tint(0.14).raise(2.2, 2);
        self
    }

    /// `count` rivets, each `step` on from the last.
    pub(crate) fn rivets(&mut self, [x, y]: [i32; 2], step: [i32; 2], count: i32) -> &mut Canvas {
        (0..count).fold(self, |canvas, index| canvas.rivet(x + step[0] * index, y + step[1] * index))
    }

    /// A rivet `inset` from each corner of a box.
    pub(crate) fn corner_rivets(&mut self, [x, y, width, height]: [i32; 4], inset: i32) -> &mut Canvas {
        self.rivets([x + inset, y + inset], [width - 2 * inset, 0], 2);
        self.rivets([x + inset, y + height - inset], [width - 2 * inset, 0], 2)
    }

    pub(crate) fn bolt(&mut self, x: i32, y: i32) -> &mut Canvas {
        self.select(disc(x, y, 10)).tint(-0.07).raise(-0.6, 1);
        self.select(disc(x, y, 6).chamfer(2)).paint(metal(STEEL, 0.55)).raise(3.0, 1);
        self.select(disc(x, y, 2)).tint(-0.15);
        self
    }

    /// Slats over a dark opening.
    pub(crate) fn louvres(&mut self, [x, y, width, height]: [i32; 4], material: Material) -> &mut Canvas {
        self.select(rect(x, y, width, height)).paint(VOID).raise(-2.0, 1);
        for slat in (y + 1..y + height - 2).step_by(4) {
            self.select(rect(x + 1, slat, width - 2, 3)).paint(material).raise(1.2, 1);
        }
        self
    }

    /// Black and yellow diagonals.
    pub(crate) fn hazard(&mut self, shape: Shape) -> &mut Canvas {
        self.select(shape).paint(enamel(YELLOW, 0.58)).retain(|at| (at.x + at.y) & 8 == 0).paint(enamel(IRON, 0.26));
        self
    }

    /// A collar of two rings where a pipe is joined; the box is one ring's, and the other lies `step` on.
    pub(crate) fn flange(&mut self, [x, y, width, height]: [i32; 4], step: [i32; 2], base: f32) -> &mut Canvas {
        for [across, down] in [[0, 0], step] {
            self.select(rect(x + across, y + down, width, height))
                .paint(metal(STEEL, 0.42))
                .gradient(0.16)
                .set_height(base);
        }
        self
    }

    /// A dial whose needle's tip is at `needle` from its middle.
    pub(crate) fn gauge(&mut self, x: i32, y: i32, diameter: i32, needle: [i32; 2]) -> &mut Canvas {
        self.select(disc(x, y, diameter)).paint(metal(BRASS, 0.55)).set_height(7.0);
        self.select(disc(x, y, diameter - 4)).paint(flat(BONE, 0.78)).set_height(5.8);
        let mut scale = self.select(disc(x, y, diameter - 6).rim(1));
        scale.retain(|at| at.y <= y).tint(-0.3).retain(|at| at.x > x + 1).paint(flat(RED, 0.6));
        self.select(line([x, y], [x + needle[0], y + needle[1]], 1)).paint(VOID);
        self
    }

    /// A handwheel.
    pub(crate) fn wheel(&mut self, x: i32, y: i32, radius: i32) -> &mut Canvas {
        let reach = radius * 6 / 10;
        for lean in [-reach, reach] {
            self.select(line([x - reach, y - lean], [x + reach, y + lean], 2)).paint(enamel(RED, 0.42)).set_height(8.0);
        }
        self.select(disc(x, y, radius * 2).rim(3)).paint(enamel(RED, 0.5)).dome(8.0);
        self.select(disc(x, y, 6)).paint(metal(BRASS, 0.6)).dome(8.0);
        self
    }

    /// A small lit window in a dark surround.
    pub(crate) fn pilot_light(&mut self, [x, y, width, height]: [i32; 4], ramp: Ramp) -> &mut Canvas {
        self.select(rect(x - 1, y - 1, width + 2, height + 2)).paint(VOID).raise(-1.0, 1);
        self.select(rect(x, y, width, height)).glow(ramp, 0.25, 0.8);
        self
    }

    /// Courses of `width` by `height` blocks, each course `shift` along from the last and made by `lay`.
    pub(crate) fn courses(&mut self, [width, height]: [i32; 2], shift: i32, lay: impl Fn(&mut Canvas, Shape, f32)) {
        for row in 0..self.size.y / height {
            for column in 0..self.size.x / width {
                let variation = self.noise().random(0, 0);
                lay(self, rect(column * width + row * shift + 1, row * height + 1, width - 1, height - 1), variation);
            }
        }
    }
}
