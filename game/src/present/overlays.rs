//! Each thing that is written over the view, or in place of it.

use glam::IVec2;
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

/// The whole frame, while there is no level to show.
pub fn loading(canvas: &mut Canvas, level_name: &str, work: &Work) {
    const BAR: IVec2 = IVec2::new(240, 6);
    canvas.wash(SOOT);
    let middle = canvas.size() / 2;
    canvas.stamp_centred(canvas.interface.logo.height() as i32 * 2 / 3, &canvas.interface.logo);
    let top = canvas.write_centred(middle.y + MARGIN, 1, BONE, level_name) + MARGIN;
    bar(canvas, IVec2::new(middle.x - BAR.x / 2, top), BAR, work.share);
    canvas.write_centred(top + BAR.y + MARGIN, 1, ASH, &work.stage);
}

/// A corner's note that better light is on its way.
pub fn refining(canvas: &mut Canvas, work: &Work) {
    const BAR: IVec2 = IVec2::new(96, 2);
    let corner = IVec2::new(MARGIN, canvas.size().y - MARGIN - BAR.y);
    canvas.write(corner - IVec2::Y * canvas.line_height(), 1, BONE, &format!("finishing: {}", work.stage));
    bar(canvas, corner, BAR, work.share);
}

fn bar(canvas: &mut Canvas, corner: IVec2, size: IVec2, share: f64) {
    canvas.fill(corner, size, faded(ASH, 0.3));
    canvas.fill(corner, size.with_x((f64::from(size.x) * share) as i32), FURNACE);
}

/// Marks the point that is aimed at.
pub fn crosshair(canvas: &mut Canvas) {
    canvas.stamp_centred(0, &canvas.interface.crosshair);
}

/// Dims the view, and writes a heading over rows of a name and its meaning.
pub fn notice(canvas: &mut Canvas, heading: &str, rows: &[(&str, &str)]) {
    canvas.wash(faded(SOOT, 0.7));
    let widths = rows.iter().map(|(name, meaning)| IVec2::new(canvas.width_of(name), canvas.width_of(meaning)));
    let [names, meanings] = widths.fold(IVec2::ZERO, IVec2::max).to_array();
    let (line, gap) = (canvas.line_height(), 3 * MARGIN);
    let corner = (canvas.size() - IVec2::new(names + gap + meanings, (rows.len() as i32 + 2) * line + MARGIN)) / 2;
    let top = canvas.write_centred(corner.y, 2, FURNACE, heading) + MARGIN;
    for (row, (name, meaning)) in (0..).zip(rows) {
        let gutter = IVec2::new(corner.x + names, top + row * line);
        canvas.write(gutter - IVec2::X * canvas.width_of(name), 1, BONE, name);
        canvas.write(gutter + IVec2::X * gap, 1, ASH, meaning);
    }
}

/// How long frames take, in seconds.
#[derive(Clone, Copy, Debug, Default)]
pub struct FrameTimes {
    /// In the renderer.
    pub drawing: f64,
    /// From one frame to the next.
    pub whole: f64,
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
    canvas.fill(IVec2::ZERO, IVec2::new(across, line * rows.len() as i32) + 2 * MARGIN, faded(SOOT, 0.6));
    for (row, (name, value)) in (0..).zip(rows) {
        let left = IVec2::new(0, row * line) + MARGIN;
        canvas.write(left, 1, ASH, name);
        canvas.write(left + IVec2::X * (across - canvas.width_of(&value)), 1, BONE, &value);
    }
}

/// A time as minutes, seconds and hundredths.
pub fn clock_time(seconds: f64) -> String {
    let hundredths = (seconds * 100.0).round() as u64;
    format!("{}:{:02}.{:02}", hundredths / 6000, hundredths / 100 % 60, hundredths % 100)
}
