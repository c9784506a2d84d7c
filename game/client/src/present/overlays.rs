//! What is written over the view about the engine itself: a compile's progress, and the time that frames take.

use glam::{FloatExt, IVec2};
use halfspace_engine::render::Stats;

use super::canvas::{ASH, BONE, Canvas, FURNACE, SOOT, faded};

/// Units kept clear at the frame's edge, and inside a panel.
const MARGIN: i32 = 6;

/// How far a compile has come.
#[derive(Clone, Debug, Default)]
pub struct Work {
    /// What it is doing.
    pub stage: String,
    /// From 0 to 1.
    pub share: f64,
}

/// The middle of the frame, while there is no level to show.
pub fn loading(canvas: &mut Canvas, level_name: &str, work: &Work) {
    const PLATE: IVec2 = IVec2::new(280, 46);
    const INSET: i32 = 14;
    let corner = (canvas.size() - PLATE.with_y(0)) / 2 + IVec2::Y * MARGIN;
    canvas.stamp_centred(canvas.interface.logo.height() as i32 * 2 / 3, &canvas.interface.logo);
    canvas.panel(corner, PLATE);
    let (text, width) = (corner + IVec2::new(INSET, 11), PLATE.x - 2 * INSET);
    canvas.write(text, 1, BONE, &canvas.shortened(&level_name.to_uppercase(), width * 2 / 3));
    canvas.write_right(text + IVec2::X * width, 1, ASH, &work.stage);
    canvas.bar(text + IVec2::Y * 16, IVec2::new(width, 8), work.share, FURNACE);
}

/// A thin bar at the top, while better light is on its way.
pub fn refining(canvas: &mut Canvas, work: &Work) {
    const BAR: IVec2 = IVec2::new(96, 2);
    let corner = IVec2::new((canvas.size().x - BAR.x) / 2, 2);
    canvas.bar(corner, BAR, work.share, FURNACE);
}

/// How long frames take, in seconds.
#[derive(Clone, Copy, Debug, Default)]
pub struct FrameTimes {
    drawing: f64,
    whole: f64,
}

impl FrameTimes {
    /// The weight of the newest frame, without which the figures would be a blur.
    const SMOOTHING: f64 = 0.1;

    /// Counts the time from one frame to the next.
    pub fn add_frame(&mut self, seconds: f64) {
        self.whole = self.whole.lerp(seconds, Self::SMOOTHING);
    }

    /// Counts the time that a view took to draw.
    pub fn add_drawing(&mut self, seconds: f64) {
        self.drawing = self.drawing.lerp(seconds, Self::SMOOTHING);
    }
}

/// What the last frames took and held.
pub fn statistics(canvas: &mut Canvas, times: FrameTimes, stats: Stats) {
    let rows = [
        ("draw ms", format!("{:.2}", times.drawing * 1000.0)),
        ("frames/s", format!("{:.0}", times.whole.max(f64::EPSILON).recip())),
        ("cells", stats.cells.to_string()),
        ("faces", stats.faces.to_string()),
        ("spans", stats.spans.to_string()),
        ("triangles", stats.triangles.to_string()),
    ];
    let (line, across) = (canvas.line_height(), canvas.width_of("triangles 0000000"));
    let corner = IVec2::Y * canvas.ceiling;
    canvas.fill(corner, IVec2::new(across, line * rows.len() as i32) + 2 * MARGIN, faded(SOOT, 0.6));
    for (row, (name, value)) in (0..).zip(rows) {
        let left = corner + IVec2::Y * row * line + MARGIN;
        canvas.write(left, 1, ASH, name);
        canvas.write(left + IVec2::X * (across - canvas.width_of(&value)), 1, BONE, &value);
    }
}

/// A time as minutes and seconds.
pub fn minutes(seconds: u32) -> String {
    format!("{}:{:02}", seconds / 60, seconds % 60)
}

/// A time as minutes, seconds and hundredths.
pub fn clock_time(seconds: f64) -> String {
    let hundredths = (seconds * 100.0).round() as u64;
    format!("{}.{:02}", minutes((hundredths / 100) as u32), hundredths % 100)
}
