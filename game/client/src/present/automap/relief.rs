//! Floors seen from above, as a grid of heights. Walls and ledges are found afterwards, where neighbours differ, so
//! the map shows a room's outline and none of the cuts that the compiler made in it.

use glam::{DVec2, DVec3, IVec2, Vec3Swizzles};
use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::winding::edges;

use crate::present::canvas::{Canvas, faded, mixed};

/// A floor up to this far above the player's feet is on the player's storey, and hides those below it.
const HEADROOM: f32 = 72.0;
/// A change of height that cannot be walked up, and the least that is drawn at all.
const LEDGE: f32 = 20.0;
const STEP: f32 = 6.0;
/// A floor this far above or below is drawn at its dimmest.
const FAR: f32 = 320.0;

const OUTLINE: u32 = 0xffb8_f0e4;
const DEEP: u32 = 0xff10_2228;

#[derive(Clone, Copy)]
struct Spot {
    /// Above the player's feet.
    height: f32,
    colour: u32,
}

impl Spot {
    /// Of two floors over one place, the one with the greater rank shows.
    fn rank(self) -> f32 {
        if self.height <= HEADROOM { self.height } else { -1e6 - self.height }
    }

    /// From 0 on the player's own floor to 1.
    fn remoteness(self) -> f64 {
        let apart = if self.height > HEADROOM { self.height + FAR / 2.0 } else { self.height.abs() };
        f64::from((apart / FAR).min(1.0))
    }
}

pub(super) struct Relief {
    size: IVec2,
    /// The player's feet, which are in the middle.
    centre: DVec3,
    /// Map units to one of the canvas.
    pitch: f64,
    spots: Vec<Option<Spot>>,
}

impl Relief {
    pub(super) fn new(size: IVec2, centre: DVec3, pitch: f64) -> Self {
        // The grid stays put as the player moves over it, so that outlines do not crawl.
        let centre = ((centre.xy() / pitch).round() * pitch).extend(centre.z);
        Self { size, centre, pitch, spots: vec![None; size.element_product() as usize] }
    }

    /// Where on the canvas `point` is. North is up.
    pub(super) fn place(&self, point: DVec3) -> DVec2 {
        (point - self.centre).xy() * DVec2::new(1.0, -1.0) / self.pitch + (self.size / 2).as_dvec2()
    }

    pub(super) fn add_floor(&mut self, corners: &[DVec3], plane: &Plane, colour: u32) {
        let corners: Vec<DVec2> = corners.iter().map(|&corner| self.place(corner)).collect();
        let height_in_middle = -plane.height(self.centre) / plane.normal.z;
        let slope = plane.normal.xy() * DVec2::new(-1.0, 1.0) * self.pitch / plane.normal.z;
        for (y, row) in rows(&corners, self.size) {
            for x in row {
                let height = (height_in_middle + slope.dot((IVec2::new(x, y) - self.size / 2).as_dvec2())) as f32;
                let (new, old) = (Spot { height, colour }, &mut self.spots[(y * self.size.x + x) as usize]);
                if old.is_none_or(|old| new.rank() > old.rank()) {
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

    fn spot(&self, at: IVec2) -> Option<Spot> {
        let at = at.clamp(IVec2::ZERO, self.size - 1);
        self.spots[(at.y * self.size.x + at.x) as usize]
    }

    fn colour_at(&self, at: IVec2) -> u32 {
        let Some(spot) = self.spot(at) else { return 0 };
        let neighbours = [IVec2::X, IVec2::NEG_X, IVec2::Y, IVec2::NEG_Y].map(|way| self.spot(at + way));
        let drops = neighbours.map(|other| other.map_or(f32::INFINITY, |other| spot.height - other.height));
        let drop = drops.into_iter().fold(0.0, f32::max);
        let edge = match drop {
            f32::INFINITY => 1.0,
            LEDGE.. => 0.5,
            STEP.. => 0.18,
            _ => 0.0,
        };
        faded(mixed(mixed(spot.colour, OUTLINE, edge), DEEP, 0.72 * spot.remoteness()), 0.94)
    }
}

/// The runs of whole units whose middles lie in a convex polygon, cut to `size`.
pub(super) fn rows(corners: &[DVec2], size: IVec2) -> impl Iterator<Item = (i32, std::ops::Range<i32>)> {
    let covered = |values: &mut dyn Iterator<Item = f64>, end: i32| {
        let (least, most) =
            values.fold((f64::MAX, f64::MIN), |(least, most), value| (least.min(value), most.max(value)));
        (least.round() as i32).clamp(0, end)..(most.round() as i32).clamp(0, end)
    };
    covered(&mut corners.iter().map(|corner| corner.y), size.y).map(move |y| {
        let middle = f64::from(y) + 0.5;
        let crossing = edges(corners).filter(|(a, b)| (a.y < middle) != (b.y < middle));
        (y, covered(&mut crossing.map(|(a, b)| a.x + (b.x - a.x) * (middle - a.y) / (b.y - a.y)), size.x))
    })
}
