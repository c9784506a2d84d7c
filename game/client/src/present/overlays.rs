//! Overlays about the engine itself: compile progress and frame statistics.

use glam::{FloatExt, IVec2};
use halfspace_engine::render::Stats;
use halfspace_sim::protocol::TICK_SECONDS;

use super::canvas::Canvas;
use super::colour::{ASH, BONE, FURNACE, SOOT, faded};

/// The margin at the frame's edge and inside a panel, in canvas units.
const MARGIN: i32 = 6;
/// The size of the loading screen's panel.
const LOADING_PANEL: IVec2 = IVec2::new(280, 46);

/// The progress of a compile.
#[derive(Clone, Debug, Default)]
pub struct CompileProgress {
    /// The name of the current stage.
    pub stage: String,
    /// From 0 to 1.
    pub fraction: f64,
}

/// Draws the loading screen's logo and progress bar.
pub fn draw_loading(canvas: &mut Canvas, level_name: &str, progress: &CompileProgress) {
    const INSET: i32 = 14;
    let corner = (canvas.size() - LOADING_PANEL.with_y(0)) / 2 + IVec2::Y * MARGIN;
    canvas.draw_image_centred(canvas.ui_art.logo.height() as i32 * 2 / 3, &canvas.ui_art.logo);
    canvas.panel(corner, LOADING_PANEL);
    let text = corner + IVec2::new(INSET, 11);
    let width = LOADING_PANEL.x - 2 * INSET;
    let name_width = (width * 2 / 3).min(width - canvas.width_of(&progress.stage) - MARGIN);
    canvas.write(text, 1, BONE, &canvas.ellipsised(&level_name.to_uppercase(), name_width));
    canvas.write_right(text + IVec2::X * width, 1, ASH, &progress.stage);
    canvas.bar(text + IVec2::Y * 16, IVec2::new(width, 8), progress.fraction, FURNACE);
}

/// Draws a line of text under the loading screen's panel.
pub fn draw_loading_prompt(canvas: &mut Canvas, prompt: &str) {
    canvas.write_centred(canvas.size().y / 2 + LOADING_PANEL.y + 3 * MARGIN, 1, ASH, prompt);
}

/// Draws a line in a panel below the crosshair, while a game waits for the player.
pub(crate) fn draw_waiting_prompt(canvas: &mut Canvas, prompt: &str) {
    let size = IVec2::new(canvas.width_of(prompt) + 4 * MARGIN, canvas.line_height() + 2 * MARGIN);
    let corner = IVec2::new((canvas.size().x - size.x) / 2, canvas.size().y * 2 / 3);
    canvas.panel(corner, size);
    canvas.write_centred(corner.y + MARGIN + 1, 1, FURNACE, prompt);
}

/// Draws a thin progress bar at the top while the full-quality lighting compiles.
pub fn draw_lighting_progress(canvas: &mut Canvas, progress: &CompileProgress) {
    const BAR: IVec2 = IVec2::new(96, 2);
    let corner = IVec2::new((canvas.size().x - BAR.x) / 2, 2);
    canvas.bar(corner, BAR, progress.fraction, FURNACE);
}

/// Smoothed frame and render times, in seconds.
#[derive(Clone, Copy, Debug, Default)]
pub struct FrameTimes {
    draw_seconds: f64,
    frame_seconds: f64,
}

impl FrameTimes {
    /// The weight of the newest frame in the moving average. Unsmoothed figures would be unreadable.
    const SMOOTHING: f64 = 0.1;

    /// Records the time from one frame to the next.
    pub fn add_frame(&mut self, seconds: f64) {
        self.frame_seconds = self.frame_seconds.lerp(seconds, Self::SMOOTHING);
    }

    /// Records the time that a view took to render.
    pub fn add_draw_time(&mut self, seconds: f64) {
        self.draw_seconds = self.draw_seconds.lerp(seconds, Self::SMOOTHING);
    }
}

/// Draws the frame times and the renderer's counters, like Quake's `r_speeds`.
pub fn draw_stats(canvas: &mut Canvas, times: FrameTimes, stats: Stats) {
    let rows = [
        ("draw ms", format!("{:.2}", times.draw_seconds * 1000.0)),
        ("frames/s", format!("{:.0}", times.frame_seconds.max(f64::EPSILON).recip())),
        ("cells", stats.cells.to_string()),
        ("faces", stats.faces.to_string()),
        ("spans", stats.spans.to_string()),
        ("triangles", stats.triangles.to_string()),
    ];
    let line = canvas.line_height();
    let width = canvas.width_of("triangles 0000000");
    let corner = IVec2::Y * canvas.top_inset;
    canvas.fill(corner, IVec2::new(width, line * rows.len() as i32) + 2 * MARGIN, faded(SOOT, 0.6));
    for (row, (name, value)) in (0..).zip(rows) {
        let left = corner + IVec2::Y * row * line + MARGIN;
        canvas.write(left, 1, ASH, name);
        canvas.write(left + IVec2::X * (width - canvas.width_of(&value)), 1, BONE, &value);
    }
}

/// Formats a time as `m:ss`.
pub fn format_minutes(seconds: u32) -> String {
    format!("{}:{:02}", seconds / 60, seconds % 60)
}

/// Formats a time as `m:ss.hh`.
pub fn format_time(seconds: f64) -> String {
    let hundredths = (seconds * 100.0).round() as u64;
    format!("{}.{:02}", format_minutes((hundredths / 100) as u32), hundredths % 100)
}

/// Formats how many ticks one run is behind another, as `+1.25` or `-1:02.50`.
pub fn format_gap(ticks: i64) -> String {
    let time = format_time(ticks.unsigned_abs() as f64 * TICK_SECONDS);
    let short = time.strip_prefix("0:0").or(time.strip_prefix("0:")).unwrap_or(&time);
    format!("{}{short}", if ticks < 0 { '-' } else { '+' })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gap_has_its_sign_and_no_leading_zeros() {
        assert_eq!([0, -15, 75, 630, -3750].map(format_gap), ["+0.00", "-0.25", "+1.25", "+10.50", "-1:02.50"]);
    }
}
