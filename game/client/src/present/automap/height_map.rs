//! The automap's height map: floors rasterised from above. Walls and ledges are found by edge detection, so the map
//! shows a room's outline and none of the compiler's face splits.

use glam::{DVec2, DVec3, IVec2, Vec3Swizzles};
use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::winding::edges;

use crate::present::canvas::Canvas;
use crate::present::colour::{faded, mixed};

/// A floor up to this far above the player's feet is on the player's storey, and hides the floors below it.
const HEADROOM: f32 = 72.0;
/// The height difference that cannot be walked up, and the smallest that is drawn.
const LEDGE: f32 = 20.0;
const STEP: f32 = 6.0;
/// A floor this far above or below is drawn at its dimmest.
const FAR: f32 = 320.0;

const OUTLINE: u32 = 0xffb8_f0e4;
const DEEP: u32 = 0xff10_2228;

#[derive(Clone, Copy)]
struct Sample {
    /// The height above the player's feet.
    height: f32,
    colour: u32,
}

impl Sample {
    /// Where floors overlap, the one with the higher priority is drawn.
    fn priority(self) -> f32 {
        if self.height <= HEADROOM { self.height } else { -1e6 - self.height }
    }

    /// The vertical distance from the player, from 0 on the same floor to 1.
    fn remoteness(self) -> f64 {
        let apart = if self.height > HEADROOM { self.height + FAR / 2.0 } else { self.height.abs() };
        f64::from((apart / FAR).min(1.0))
    }
}

pub(super) struct HeightMap {
    size: IVec2,
    /// The position of the player's feet, at the centre of the map.
    centre: DVec3,
    /// Map units per canvas unit.
    scale: f64,
    samples: Vec<Option<Sample>>,
}

impl HeightMap {
    pub(super) fn new(size: IVec2, centre: DVec3, scale: f64) -> Self {
        // Snap to the grid, so that outlines do not crawl as the player moves.
        let centre = ((centre.xy() / scale).round() * scale).extend(centre.z);
        Self { size, centre, scale, samples: vec![None; size.element_product() as usize] }
    }

    /// The canvas position of `point`. North is up.
    pub(super) fn project(&self, point: DVec3) -> DVec2 {
        (point - self.centre).xy() * DVec2::new(1.0, -1.0) / self.scale + (self.size / 2).as_dvec2()
    }

    pub(super) fn add_floor(&mut self, corners: &[DVec3], plane: &Plane, colour: u32) {
        let corners: Vec<DVec2> = corners.iter().map(|&corner| self.project(corner)).collect();
        let height_in_middle = -plane.height(self.centre) / plane.normal.z;
        let slope = plane.normal.xy() * DVec2::new(-1.0, 1.0) * self.scale / plane.normal.z;
        for (y, row) in spans(&corners, self.size) {
            for x in row {
                let height = (height_in_middle + slope.dot((IVec2::new(x, y) - self.size / 2).as_dvec2())) as f32;
                let new = Sample { height, colour };
                let old = &mut self.samples[(y * self.size.x + x) as usize];
                if old.is_none_or(|old| new.priority() > old.priority()) {
                    *old = Some(new);
                }
            }
        }
    }

    pub(super) fn draw(&self, canvas: &mut Canvas) {
        for y in 0..self.size.y {
            let colours: Vec<u32> = (0..self.size.x).map(|x| self.colour_at(IVec2::new(x, y))).collect();
            let mut x = 0;
            for run in colours.chunk_by(|a, b| a == b) {
                if run[0] != 0 {
                    canvas.fill(IVec2::new(x, y), IVec2::new(run.len() as i32, 1), run[0]);
                }
                x += run.len() as i32;
            }
        }
    }

    fn sample(&self, at: IVec2) -> Option<Sample> {
        let at = at.clamp(IVec2::ZERO, self.size - 1);
        self.samples[(at.y * self.size.x + at.x) as usize]
    }

    fn colour_at(&self, at: IVec2) -> u32 {
        let Some(sample) = self.sample(at) else { return 0 };
        let neighbours = [IVec2::X, IVec2::NEG_X, IVec2::Y, IVec2::NEG_Y].map(|direction| self.sample(at + direction));
        let drops = neighbours.map(|other| other.map_or(f32::INFINITY, |other| sample.height - other.height));
        let drop = drops.into_iter().fold(0.0, f32::max);
        let edge = match drop {
            f32::INFINITY => 1.0,
            LEDGE.. => 0.5,
            STEP.. => 0.18,
            _ => 0.0,
        };
        faded(mixed(mixed(sample.colour, OUTLINE, edge), DEEP, 0.72 * sample.remoteness()), 0.94)
    }
}

/// Scan-converts a convex polygon: each row's span of units whose centres are inside it, clipped to `size`.
pub(super) fn spans(corners: &[DVec2], size: IVec2) -> impl Iterator<Item = (i32, std::ops::Range<i32>)> {
    let covered = |values: &mut dyn Iterator<Item = f64>, end: i32| {
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        (low.round() as i32).clamp(0, end)..(high.round() as i32).clamp(0, end)
    };
    covered(&mut corners.iter().map(|corner| corner.y), size.y).map(move |y| {
        let middle = f64::from(y) + 0.5;
        let crossing = edges(corners).filter(|(a, b)| (a.y < middle) != (b.y < middle));
        (y, covered(&mut crossing.map(|(a, b)| a.x + (b.x - a.x) * (middle - a.y) / (b.y - a.y)), size.x))
    })
}
