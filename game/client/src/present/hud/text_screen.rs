//! A level's text: on a panel in play, and as a subtitle in a cutscene. A text that does not fit is shown in pages.

use glam::IVec2;
use halfspace_sim::LevelEffect;
use halfspace_sim::protocol::PlayerView;

use super::context::{HudContext, MARGIN, PANEL};
use crate::present::canvas::Canvas;
use crate::present::colour::{ASH, BONE, FURNACE, SOOT, faded};

const FADE_SECONDS: f64 = 0.2;
const BACKDROP_OPACITY: f64 = 0.6;
/// Longer lines are hard to read, so a text is wider only if it would not fit otherwise.
const READING_WIDTH: i32 = 360;
const PADDING: IVec2 = IVec2::new(18, 14);
const MAX_SUBTITLE_LINES: i32 = 4;
/// How long a page is shown, for each line that it has room for.
const SECONDS_PER_LINE: f64 = 2.5;

#[derive(Default)]
pub(super) struct TextScreen {
    /// When the text appeared, unless that was before a seek or a load.
    start_time: Option<f64>,
}

/// The lines that are shown at one time.
struct Page {
    lines: Vec<String>,
    /// Room for the largest page of the text.
    size: IVec2,
    /// Such as `1/2`, if there are more pages.
    number: Option<String>,
}

impl TextScreen {
    pub(super) fn update(&mut self, before: &PlayerView, after: &PlayerView, now: f64) {
        if before.text != after.text {
            self.start_time = Some(now);
        }
    }

    /// A text with a backdrop is in the middle. One without leaves the view clear, and stands above the status bar.
    pub(super) fn draw(&self, context: &HudContext, canvas: &mut Canvas) {
        let Some((text, has_backdrop)) = current_text(context) else { return };
        let opacity = self.opacity(context);
        let screen = canvas.size();
        let bottom = screen.y - PANEL.y - 2 * MARGIN;
        let top = canvas.top_inset + MARGIN;
        let page = self.page(context, canvas, text, (bottom - top - 2 * PADDING.y) / canvas.line_height());
        let size = page.size + 2 * PADDING;
        let lowest = bottom - size.y;
        let corner = IVec2::new(
            (screen.x - size.x) / 2,
            if has_backdrop { lowest.min((screen.y - size.y) / 2) } else { lowest },
        );
        if has_backdrop {
            canvas.fill_screen(faded(SOOT, BACKDROP_OPACITY * opacity));
        }
        canvas.panel(corner, size);
        let rule = IVec2::new((f64::from(page.size.x) * opacity) as i32, 1);
        canvas.fill(IVec2::new((screen.x - rule.x) / 2, corner.y + 6), rule, faded(FURNACE, 0.8));
        write_lines(canvas, corner.y + PADDING.y + 2, faded(BONE, opacity), &page.lines);
        if let Some(number) = &page.number {
            canvas.write_right(corner + size - IVec2::new(PADDING.x, PADDING.y), 1, ASH, number);
        }
    }

    /// Draws the text in the lower letterbox bar, which is `bar_height` high, and above it if it needs more room.
    pub(super) fn draw_as_subtitle(&self, context: &HudContext, canvas: &mut Canvas, bar_height: i32) {
        let Some((text, _)) = current_text(context) else { return };
        let opacity = self.opacity(context);
        let page = self.page(context, canvas, text, MAX_SUBTITLE_LINES);
        let screen = canvas.size();
        let top = screen.y - page.size.y - ((bar_height - page.size.y) / 2).max(MARGIN / 2);
        let corner = IVec2::new((screen.x - page.size.x) / 2, top) - MARGIN;
        let above_bar = IVec2::new(page.size.x + 2 * MARGIN, screen.y - bar_height - corner.y);
        if page.size.y > bar_height - MARGIN {
            canvas.fill(corner, above_bar, faded(0xff00_0000, 0.7 * opacity));
        }
        write_lines(canvas, top + 1, faded(BONE, opacity), &page.lines);
    }

    fn opacity(&self, context: &HudContext) -> f64 {
        self.start_time.map_or(1.0, |start| ((context.interp.seconds() - start) / FADE_SECONDS).min(1.0))
    }

    /// Wraps `text`, and picks the page of at most `max_lines` whose turn it is.
    fn page(&self, context: &HudContext, canvas: &Canvas, text: &str, max_lines: i32) -> Page {
        let max_lines = max_lines.max(1) as usize;
        let full_width = canvas.size().x - 2 * (MARGIN + PADDING.x);
        let mut lines = canvas.wrapped(text, READING_WIDTH.min(full_width));
        if lines.len() > max_lines {
            lines = canvas.wrapped(text, full_width);
        }
        let width = lines.iter().map(|line| canvas.width_of(line)).max().unwrap_or(0);
        let count = lines.len().div_ceil(max_lines).max(1);
        let page_lines = lines.len().div_ceil(count).max(1);
        let age = context.interp.seconds() - self.start_time.unwrap_or(0.0);
        let index = (age / (page_lines as f64 * SECONDS_PER_LINE)) as usize % count;
        Page {
            lines: lines.into_iter().skip(index * page_lines).take(page_lines).collect(),
            size: IVec2::new(width, page_lines as i32 * canvas.line_height()),
            number: (count > 1).then(|| format!("{}/{count}", index + 1)),
        }
    }
}

/// Whether a text covers the middle of the view.
pub(super) fn hides_view(context: &HudContext) -> bool {
    current_text(context).is_some_and(|(_, has_backdrop)| has_backdrop)
}

/// The text that the player is reading, and whether it has a backdrop.
fn current_text<'a>(context: &HudContext<'a>) -> Option<(&'a str, bool)> {
    match context.resources.effect(context.interp.after.player(context.me)?.text?)? {
        LevelEffect::Text { text, has_backdrop } if !text.trim().is_empty() => Some((text, *has_backdrop)),
        _ => None,
    }
}

fn write_lines(canvas: &mut Canvas, top: i32, colour: u32, lines: &[String]) {
    for (row, line) in (0..).zip(lines) {
        let corner = IVec2::new((canvas.size().x - canvas.width_of(line)) / 2, top + row * canvas.line_height());
        canvas.write(corner, 1, colour, line);
    }
}
