//! The demo timeline: a panel with the time, a seek bar with a histogram of damage, and the key hints.

use glam::{DVec2, IVec2};
use halfspace_replay::demo::{Highlights, TimelineMarker};
use halfspace_sim::protocol::TICK_SECONDS;

use super::canvas::Canvas;
use super::colour::{ALARM, ASH, BONE, FURNACE, SOOT, TEAL, faded};
use super::overlays::format_time;

const MARGIN: i32 = 6;
const PADDING: i32 = 10;
const MAX_WIDTH: i32 = 600;
/// The height of the damage histogram above the track.
const HISTOGRAM_HEIGHT: i32 = 11;
const HISTOGRAM_PITCH: i32 = 3;
const TRACK_HEIGHT: i32 = 3;
/// The height of the event markers under the track.
const MARK_HEIGHT: i32 = 7;
const ICON: i32 = 7;

/// The contents of the timeline for one frame.
pub struct Timeline<'a> {
    /// The demo's damage and events over time.
    pub summary: &'a Highlights,
    /// The index of the demo's last frame.
    pub last_frame: usize,
    /// The frame that is shown.
    pub frame: usize,
    /// Demo frames per tick of real time; negative plays backward.
    pub speed: f64,
    /// Whether playback is paused.
    pub is_paused: bool,
    /// The level, and whose view it is.
    pub caption: String,
    /// The fraction of the track at which the pointer hovers.
    pub hover: Option<f64>,
    /// Each key with its action, the most useful first.
    pub keys: &'a [(&'a str, &'a str)],
}

/// Where a timeline was drawn, in frame pixels, for hit testing.
#[derive(Clone, Copy, Debug, Default)]
pub struct TimelineBounds {
    corners: [DVec2; 2],
    ends: [f64; 2],
}

impl TimelineBounds {
    /// Whether `pixel` is on the timeline's panel.
    pub fn contains(&self, pixel: DVec2) -> bool {
        pixel.cmpge(self.corners[0]).all() && pixel.cmplt(self.corners[1]).all()
    }

    /// How far along the track `pixel` is, from 0 to 1.
    pub fn fraction_at(&self, pixel: DVec2) -> f64 {
        ((pixel.x - self.ends[0]) / (self.ends[1] - self.ends[0]).max(1.0)).clamp(0.0, 1.0)
    }
}

impl Timeline<'_> {
    /// Draws it along the top, clear of the HUD, and returns its bounds.
    pub fn draw(&self, canvas: &mut Canvas) -> TimelineBounds {
        let line = canvas.line_height();
        let inside = 2 * line + HISTOGRAM_HEIGHT + TRACK_HEIGHT + MARK_HEIGHT;
        let size = IVec2::new((canvas.size().x - 2 * MARGIN).min(MAX_WIDTH), inside + PADDING + 2);
        let corner = IVec2::new((canvas.size().x - size.x) / 2, MARGIN);
        canvas.panel(corner, size);
        canvas.top_inset = corner.y + size.y;

        let top = corner + IVec2::new(PADDING, PADDING - 3);
        let width = (size.x - 2 * PADDING).max(HISTOGRAM_PITCH);
        let track = top + IVec2::Y * (line + HISTOGRAM_HEIGHT);
        self.draw_heading(canvas, top, width);
        self.draw_histogram(canvas, track, width);
        self.draw_track(canvas, track, width);
        self.draw_key_hints(canvas, track + IVec2::Y * (TRACK_HEIGHT + MARK_HEIGHT + 1), width);
        let scale = f64::from(canvas.scale());
        TimelineBounds {
            corners: [corner, corner + size].map(|corner| corner.as_dvec2() * scale),
            ends: [track.x, track.x + width].map(|x| f64::from(x) * scale),
        }
    }

    fn draw_heading(&self, canvas: &mut Canvas, corner: IVec2, width: i32) {
        self.draw_icon(canvas, corner + IVec2::Y * ((canvas.line_height() - ICON) / 2 - 1));
        let time = |frame: f64| format_time(frame * TICK_SECONDS);
        let speed = match self.speed.abs() {
            1.0 => String::new(),
            slow if slow < 1.0 => format!("  x1/{}", 1.0 / slow),
            fast => format!("  x{fast}"),
        };
        let hover_time =
            self.hover.map_or(String::new(), |fraction| format!("  > {}", time(fraction * self.last_frame as f64)));
        let mut pen = corner + IVec2::X * (ICON + 6);
        let whole = format!(" / {}", time(self.last_frame as f64));
        for (colour, text) in [(BONE, time(self.frame as f64)), (ASH, whole), (FURNACE, speed), (TEAL, hover_time)] {
            canvas.write(pen, 1, colour, &text);
            pen.x += canvas.width_of(&text);
        }
        let mut caption = self.caption.as_str();
        let available = corner.x + width - pen.x - PADDING;
        while canvas.width_of(caption) > available.max(0) {
            caption = &caption[caption.chars().next().map_or(0, char::len_utf8)..];
        }
        canvas.write_right(corner + IVec2::X * width, 1, ASH, caption);
    }

    /// Draws the pause symbol, or a triangle that points in the direction of playback.
    fn draw_icon(&self, canvas: &mut Canvas, corner: IVec2) {
        for column in 0..ICON {
            let from_base = if self.speed < 0.0 { ICON - 1 - column } else { column };
            let inset = if self.is_paused { 0 } else { from_base / 2 };
            if !self.is_paused || matches!(column, 0 | 1 | 4 | 5) {
                canvas.fill(corner + IVec2::new(column, inset), IVec2::new(1, ICON - 2 * inset), FURNACE);
            }
        }
    }

    fn draw_histogram(&self, canvas: &mut Canvas, track: IVec2, width: i32) {
        let mut bars = vec![0.0; (width / HISTOGRAM_PITCH) as usize];
        let last_bar = bars.len() - 1;
        for &(frame, damage) in &self.summary.damage {
            bars[((self.frame_to_x(frame, width) / HISTOGRAM_PITCH) as usize).min(last_bar)] += f64::from(damage);
        }
        let peak = bars.iter().copied().fold(1.0, f64::max);
        for (left, damage) in (0..).step_by(HISTOGRAM_PITCH as usize).zip(bars) {
            // The square root keeps a skirmish visible beside a boss fight.
            let height = ((damage / peak).sqrt() * f64::from(HISTOGRAM_HEIGHT - 2)).ceil() as i32;
            let colour =
                if left <= self.frame_to_x(self.frame, width) { faded(FURNACE, 0.75) } else { faded(ASH, 0.5) };
            canvas.fill(track + IVec2::new(left, -height - 1), IVec2::new(HISTOGRAM_PITCH - 1, height), colour);
        }
    }

    fn draw_track(&self, canvas: &mut Canvas, track: IVec2, width: i32) {
        canvas.bar(track, IVec2::new(width, TRACK_HEIGHT), self.frame as f64 / self.last_frame.max(1) as f64, FURNACE);
        for &(frame, marker) in &self.summary.markers {
            let under = TRACK_HEIGHT + 1;
            let (offset, size, colour) = match marker {
                TimelineMarker::Start => ([0, -HISTOGRAM_HEIGHT + 1], [1, HISTOGRAM_HEIGHT + under + 3], BONE),
                TimelineMarker::Kill => ([0, under], [1, 2], ASH),
                TimelineMarker::Secret => ([-1, under], [3, 4], TEAL),
                TimelineMarker::Death => ([-1, under], [3, 4], ALARM),
                TimelineMarker::TakeOver => ([-1, under], [3, 4], FURNACE),
            };
            canvas.fill(track + IVec2::X * self.frame_to_x(frame, width) + IVec2::from(offset), size.into(), colour);
        }
        if let Some(fraction) = self.hover {
            let corner = track + IVec2::new((fraction * f64::from(width)) as i32, -HISTOGRAM_HEIGHT + 1);
            canvas.fill(corner, IVec2::new(1, HISTOGRAM_HEIGHT + TRACK_HEIGHT + 3), TEAL);
        }
        let playhead = track + IVec2::new(self.frame_to_x(self.frame, width), -3);
        canvas.fill(playhead - IVec2::new(2, 1), IVec2::new(5, TRACK_HEIGHT + 8), SOOT);
        canvas.fill(playhead - IVec2::X, IVec2::new(3, TRACK_HEIGHT + 6), BONE);
    }

    /// Draws as many key hints as fit.
    fn draw_key_hints(&self, canvas: &mut Canvas, corner: IVec2, width: i32) {
        let mut pen = corner;
        for (key, action) in self.keys {
            let key_width = canvas.width_of(&format!("{key} "));
            let whole = canvas.width_of(&format!("{key} {action}"));
            if pen.x + whole > corner.x + width {
                break;
            }
            canvas.write(pen, 1, faded(BONE, 0.85), key);
            canvas.write(pen + IVec2::X * key_width, 1, faded(ASH, 0.8), action);
            pen.x += whole + PADDING;
        }
    }

    fn frame_to_x(&self, frame: usize, width: i32) -> i32 {
        (frame as f64 / self.last_frame.max(1) as f64 * f64::from(width)) as i32
    }
}
