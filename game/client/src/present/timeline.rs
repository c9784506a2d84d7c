//! A demo's timeline: a plate with the time, a track that shows where the fights are, and the keys.

use glam::{DVec2, IVec2};

use super::canvas::{ALARM, ASH, BONE, Canvas, FURNACE, SOOT, TEAL, faded};
use super::overlays::clock_time;
use halfspace_replay::demo::{Landmark, Outline};
use halfspace_sim::protocol::TICK_SECONDS;

const MARGIN: i32 = 6;
const PADDING: i32 = 10;
const MOST_WIDTH: i32 = 600;
/// Of the bars that rise from the track where damage is dealt.
const HEAT_HEIGHT: i32 = 11;
const HEAT_PITCH: i32 = 3;
const TRACK_HEIGHT: i32 = 3;
/// Under the track, for the landmarks.
const MARK_HEIGHT: i32 = 7;
const ICON: i32 = 7;

/// All that the timeline says.
pub struct Timeline<'a> {
    /// The demo at a glance.
    pub outline: &'a Outline,
    /// The number of its last frame.
    pub last: usize,
    /// The frame that is shown.
    pub frame: usize,
    /// Frames of the demo to a tick of the clock; negative is backward.
    pub speed: f64,
    /// Whether it stands still.
    pub is_paused: bool,
    /// The level, and whose view it is.
    pub caption: String,
    /// The share of the track that the pointer is over.
    pub pointed: Option<f64>,
    /// Each key with what it does, the most useful first.
    pub keys: &'a [(&'a str, &'a str)],
}

/// Where a timeline was drawn, in pixels of the frame.
#[derive(Clone, Copy, Debug, Default)]
pub struct Track {
    corners: [DVec2; 2],
    ends: [f64; 2],
}

impl Track {
    /// Whether `pixel` is on the timeline's plate.
    pub fn holds(&self, pixel: DVec2) -> bool {
        pixel.cmpge(self.corners[0]).all() && pixel.cmplt(self.corners[1]).all()
    }

    /// How far along the track `pixel` is, from 0 to 1.
    pub fn share_at(&self, pixel: DVec2) -> f64 {
        ((pixel.x - self.ends[0]) / (self.ends[1] - self.ends[0]).max(1.0)).clamp(0.0, 1.0)
    }
}

impl Timeline<'_> {
    /// Draws it along the top, where it hides none of the HUD's gauges.
    pub fn draw(&self, canvas: &mut Canvas) -> Track {
        let line = canvas.line_height();
        let inside = 2 * line + HEAT_HEIGHT + TRACK_HEIGHT + MARK_HEIGHT;
        let size = IVec2::new((canvas.size().x - 2 * MARGIN).min(MOST_WIDTH), inside + PADDING + 2);
        let corner = IVec2::new((canvas.size().x - size.x) / 2, MARGIN);
        canvas.panel(corner, size);
        canvas.ceiling = corner.y + size.y;

        let (top, width) = (corner + IVec2::new(PADDING, PADDING - 3), (size.x - 2 * PADDING).max(HEAT_PITCH));
        let track = top + IVec2::Y * (line + HEAT_HEIGHT);
        self.heading(canvas, top, width);
        self.heat(canvas, track, width);
        self.track(canvas, track, width);
        self.legend(canvas, track + IVec2::Y * (TRACK_HEIGHT + MARK_HEIGHT + 1), width);
        let scale = f64::from(canvas.scale());
        Track {
            corners: [corner, corner + size].map(|corner| corner.as_dvec2() * scale),
            ends: [track.x, track.x + width].map(|x| f64::from(x) * scale),
        }
    }

    fn heading(&self, canvas: &mut Canvas, corner: IVec2, width: i32) {
        self.icon(canvas, corner + IVec2::Y * ((canvas.line_height() - ICON) / 2 - 1));
        let time = |frame: f64| clock_time(frame * TICK_SECONDS);
        let pace = match self.speed.abs() {
            1.0 => String::new(),
            slow if slow < 1.0 => format!("  x1/{}", 1.0 / slow),
            fast => format!("  x{fast}"),
        };
        let aim = self.pointed.map_or(String::new(), |share| format!("  > {}", time(share * self.last as f64)));
        let mut pen = corner + IVec2::X * (ICON + 6);
        let whole = format!(" / {}", time(self.last as f64));
        for (colour, text) in [(BONE, time(self.frame as f64)), (ASH, whole), (FURNACE, pace), (TEAL, aim)] {
            canvas.write(pen, 1, colour, &text);
            pen.x += canvas.width_of(&text);
        }
        let (mut caption, room) = (self.caption.as_str(), corner.x + width - pen.x - PADDING);
        while canvas.width_of(caption) > room.max(0) {
            caption = &caption[caption.chars().next().map_or(0, char::len_utf8)..];
        }
        canvas.write_right(corner + IVec2::X * width, 1, ASH, caption);
    }

    /// Two bars, or a triangle that points the way that time runs.
    fn icon(&self, canvas: &mut Canvas, corner: IVec2) {
        for column in 0..ICON {
            let from_base = if self.speed < 0.0 { ICON - 1 - column } else { column };
            let inset = if self.is_paused { 0 } else { from_base / 2 };
            if !self.is_paused || matches!(column, 0 | 1 | 4 | 5) {
                canvas.fill(corner + IVec2::new(column, inset), IVec2::new(1, ICON - 2 * inset), FURNACE);
            }
        }
    }

    fn heat(&self, canvas: &mut Canvas, track: IVec2, width: i32) {
        let mut bars = vec![0.0; (width / HEAT_PITCH) as usize];
        let last_bar = bars.len() - 1;
        for &(frame, damage) in &self.outline.damage {
            bars[((self.along(frame, width) / HEAT_PITCH) as usize).min(last_bar)] += f64::from(damage);
        }
        let most = bars.iter().copied().fold(1.0, f64::max);
        for (left, damage) in (0..).step_by(HEAT_PITCH as usize).zip(bars) {
            // By the root, so that a skirmish still shows beside a boss.
            let height = ((damage / most).sqrt() * f64::from(HEAT_HEIGHT - 2)).ceil() as i32;
            let colour = if left <= self.along(self.frame, width) { faded(FURNACE, 0.75) } else { faded(ASH, 0.5) };
            canvas.fill(track + IVec2::new(left, -height - 1), IVec2::new(HEAT_PITCH - 1, height), colour);
        }
    }

    fn track(&self, canvas: &mut Canvas, track: IVec2, width: i32) {
        canvas.bar(track, IVec2::new(width, TRACK_HEIGHT), self.frame as f64 / self.last.max(1) as f64, FURNACE);
        for &(frame, landmark) in &self.outline.landmarks {
            let under = TRACK_HEIGHT + 1;
            let (offset, size, colour) = match landmark {
                Landmark::Start => ([0, -HEAT_HEIGHT + 1], [1, HEAT_HEIGHT + under + 3], BONE),
                Landmark::Kill => ([0, under], [1, 2], ASH),
                Landmark::Secret => ([-1, under], [3, 4], TEAL),
                Landmark::Death => ([-1, under], [3, 4], ALARM),
            };
            canvas.fill(track + IVec2::X * self.along(frame, width) + IVec2::from(offset), size.into(), colour);
        }
        if let Some(share) = self.pointed {
            let corner = track + IVec2::new((share * f64::from(width)) as i32, -HEAT_HEIGHT + 1);
            canvas.fill(corner, IVec2::new(1, HEAT_HEIGHT + TRACK_HEIGHT + 3), TEAL);
        }
        let head = track + IVec2::new(self.along(self.frame, width), -3);
        canvas.fill(head - IVec2::new(2, 1), IVec2::new(5, TRACK_HEIGHT + 8), SOOT);
        canvas.fill(head - IVec2::X, IVec2::new(3, TRACK_HEIGHT + 6), BONE);
    }

    /// As many of the keys as fit.
    fn legend(&self, canvas: &mut Canvas, corner: IVec2, width: i32) {
        let mut pen = corner;
        for (key, deed) in self.keys {
            let (key_width, whole) = (canvas.width_of(&format!("{key} ")), canvas.width_of(&format!("{key} {deed}")));
            if pen.x + whole > corner.x + width {
                break;
            }
            canvas.write(pen, 1, faded(BONE, 0.85), key);
            canvas.write(pen + IVec2::X * key_width, 1, faded(ASH, 0.8), deed);
            pen.x += whole + PADDING;
        }
    }

    fn along(&self, frame: usize, width: i32) -> i32 {
        (frame as f64 / self.last.max(1) as f64 * f64::from(width)) as i32
    }
}
