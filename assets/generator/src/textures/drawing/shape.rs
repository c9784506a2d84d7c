//! 2D shapes as signed distance fields, in whole texels from the top left. A point's depth is its distance inside the
//! shape; bevels, domes and rims are all made from it.

use glam::{IVec2, Vec2, ivec2, vec2};

use crate::glyphs;

/// Half the length of an endless band: its ends are never near enough to a canvas to get a bevel.
const ENDLESS: i32 = 1 << 12;

#[derive(Clone)]
pub(crate) struct Shape {
    primitive: Primitive,
    /// The corners of the bounding box.
    low: Vec2,
    high: Vec2,
    /// If set, only a rim this wide belongs to the shape.
    rim: Option<f32>,
}

#[derive(Clone)]
enum Primitive {
    Box { chamfer: f32 },
    Capsule { from: Vec2, to: Vec2, radius: f32 },
    Polygon(Vec<Vec2>),
    Bitmap { dots: Vec<IVec2>, scale: i32 },
}

pub(crate) fn rect(x: i32, y: i32, width: i32, height: i32) -> Shape {
    Shape::new(Primitive::Box { chamfer: 0.0 }, ivec2(x, y).as_vec2(), ivec2(x + width, y + height).as_vec2())
}

/// A strip right across the canvas.
pub(crate) fn band(y: i32, height: i32) -> Shape {
    rect(-ENDLESS, y, 2 * ENDLESS, height)
}

/// A strip from top to bottom.
pub(crate) fn vertical_band(x: i32, width: i32) -> Shape {
    rect(x, -ENDLESS, width, 2 * ENDLESS)
}

pub(crate) fn whole_canvas() -> Shape {
    band(-ENDLESS, 2 * ENDLESS)
}

pub(crate) fn disc(x: i32, y: i32, diameter: i32) -> Shape {
    line([x, y], [x, y], diameter)
}

/// A stroke with round ends. An odd width is centred on a texel and an even one on a corner, so both are crisp.
pub(crate) fn line(from: [i32; 2], to: [i32; 2], width: i32) -> Shape {
    let [from, to] = [from, to].map(|end| IVec2::from(end).as_vec2() + (width % 2) as f32 / 2.0);
    let radius = width as f32 / 2.0;
    Shape::new(Primitive::Capsule { from, to, radius }, from.min(to) - radius, from.max(to) + radius)
}

pub(crate) fn polygon(corners: &[[i32; 2]]) -> Shape {
    let corners: Vec<_> = corners.iter().map(|&corner| IVec2::from(corner).as_vec2()).collect();
    let low = corners.iter().copied().fold(Vec2::MAX, Vec2::min);
    let high = corners.iter().copied().fold(Vec2::MIN, Vec2::max);
    Shape::new(Primitive::Polygon(corners), low, high)
}

/// Lettering centred on `x`, with its top at `y`.
pub(crate) fn text(x: i32, y: i32, scale: i32, words: &str) -> Shape {
    let (dots, width) = glyphs::layout(words);
    let low = ivec2(x - width * scale / 2, y);
    Shape::new(Primitive::Bitmap { dots, scale }, low.as_vec2(), (low + ivec2(width, glyphs::CELL.y) * scale).as_vec2())
}

impl Shape {
    fn new(primitive: Primitive, low: Vec2, high: Vec2) -> Shape {
        Shape { primitive, low, high, rim: None }
    }

    /// This shape's bounding box, with its corners cut off.
    pub(crate) fn chamfer(self, size: i32) -> Shape {
        Shape { primitive: Primitive::Box { chamfer: size as f32 }, ..self }
    }

    /// Only the outer `width` texels.
    pub(crate) fn rim(self, width: i32) -> Shape {
        Shape { rim: Some(width as f32), ..self }
    }

    /// Each texel inside, with its depth. Endless shapes are given once, for a canvas of `size`.
    pub(super) fn texels(&self, size: IVec2) -> Vec<(IVec2, f32)> {
        let low = self.low.floor().as_ivec2();
        let high = self.high.ceil().as_ivec2();
        let endless = low.cmpeq(IVec2::splat(-ENDLESS));
        let low = IVec2::select(endless, IVec2::ZERO, low);
        let high = IVec2::select(endless, size, high);
        let coords = (low.y..high.y).flat_map(|y| (low.x..high.x).map(move |x| ivec2(x, y)));
        coords.map(|at| (at, self.depth(at.as_vec2() + 0.5))).filter(|&(_, depth)| depth > 0.0).collect()
    }

    fn depth(&self, point: Vec2) -> f32 {
        let depth = match &self.primitive {
            Primitive::Box { chamfer } => {
                let inset = (point - self.low).min(self.high - point);
                inset.min_element().min((inset.x + inset.y - chamfer) * std::f32::consts::FRAC_1_SQRT_2)
            }
            Primitive::Capsule { from, to, radius } => radius - distance_to_segment(point, *from, *to),
            Primitive::Polygon(corners) => depth_in_polygon(point, corners),
            Primitive::Bitmap { dots, scale } => f32::from(dots.contains(&((point - self.low).as_ivec2() / scale))),
        };
        self.rim.map_or(depth, |width| depth.min(width - depth))
    }
}

fn distance_to_segment(point: Vec2, from: Vec2, to: Vec2) -> f32 {
    let along = (point - from).dot(to - from) / (to - from).length_squared().max(f32::MIN_POSITIVE);
    point.distance(from.lerp(to, along.clamp(0.0, 1.0)))
}

fn depth_in_polygon(point: Vec2, corners: &[Vec2]) -> f32 {
    let mut nearest = f32::MAX;
    let mut inside = false;
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        nearest = nearest.min(distance_to_segment(point, from, to));
        let crossing = from + (to - from) * vec2((point.y - from.y) / (to.y - from.y), 0.0);
        inside ^= (from.y > point.y) != (to.y > point.y) && point.x < crossing.x;
    }
    if inside { nearest } else { -nearest }
}
