//! What racing adds to the results: the exact time, the gap and the run's assists above the panel, and the splits below.

use glam::IVec2;
use halfspace_sim::protocol::Mode;

use super::context::HudContext;
use super::intermission::panel_place;
use super::race_timer::gap_colour;
use crate::present::RaceView;
use crate::present::canvas::Canvas;
use crate::present::colour::{ASH, BONE, FURNACE, GOLD};
use crate::present::overlays::{format_gap, format_time};

const STRIP_HEIGHT: i32 = 26;
const INSET: i32 = 14;
const GAP: i32 = 4;
/// The prompt stands between the panel and the splits.
const PROMPT_HEIGHT: i32 = 28;
/// The last so many splits are shown.
const MAX_COLUMNS: usize = 4;

pub(in crate::present) fn draw(context: &HudContext, canvas: &mut Canvas, race: &RaceView) {
    if context.interp.after.mode == Mode::Deathmatch || !race.has_timer() && race.log.assists.is_empty() {
        return;
    }
    let [corner, size] = panel_place(canvas);
    let pitch = IVec2::Y * (STRIP_HEIGHT + GAP);
    let below = corner + IVec2::Y * (size.y + PROMPT_HEIGHT);
    let [summary, splits] = if race.is_watched { [below, below + pitch] } else { [corner - pitch, below] };
    draw_summary(canvas, summary, size.x, race, context);
    if race.has_timer() && splits.y + pitch.y <= canvas.size().y {
        draw_splits(canvas, splits, size.x, race);
    }
}

fn draw_summary(canvas: &mut Canvas, corner: IVec2, width: i32, race: &RaceView, context: &HudContext) {
    canvas.panel(corner, IVec2::new(width, STRIP_HEIGHT));
    let mut right = corner + IVec2::new(width - INSET + GAP, 5);
    let assists = race.log.assists.words().map(|word| (word.to_uppercase(), FURNACE));
    let badges: Vec<_> = assists.chain(race.is_record.then(|| ("NEW BEST".into(), GOLD))).collect();
    for (word, colour) in badges.iter().rev() {
        right.x -= canvas.badge_width(word) + GAP;
        canvas.badge(right, *colour, word);
    }
    let finish = race.log.splits.last().map_or(context.interp.after.tick, |exit| exit.tick);
    let mut words = vec![(BONE, format_time(finish.seconds()))];
    if let Some(rival) = race.rival.as_ref().filter(|_| race.has_timer()) {
        match rival.ghost.finish.map(|theirs| i64::from(finish.0) - i64::from(theirs.0)) {
            Some(gap) => words.extend([(gap_colour(gap), format_gap(gap)), (ASH, format!("against {}", rival.name))]),
            None => words.push((ASH, format!("{} did not finish", rival.name))),
        }
    }
    let mut pen = corner + IVec2::new(INSET, 8);
    for (colour, text) in words {
        let text = canvas.ellipsised(&text, right.x - GAP - pen.x);
        canvas.write(pen, 1, colour, &text);
        pen.x += canvas.width_of(&text) + 2 * GAP;
    }
}

fn draw_splits(canvas: &mut Canvas, corner: IVec2, width: i32, race: &RaceView) {
    // The last is the exit's, which is the time above.
    let count = race.log.splits.len().saturating_sub(1);
    if count == 0 {
        return;
    }
    let line = canvas.line_height();
    canvas.panel(corner, IVec2::new(width, 2 * line + 8));
    let pitch = (width - 2 * INSET + GAP) / count.min(MAX_COLUMNS) as i32;
    let mut pen = corner + IVec2::new(INSET, 5);
    for index in count.saturating_sub(MAX_COLUMNS)..count {
        let split = &race.log.splits[index];
        let time = format_time(split.tick.seconds());
        canvas.write(pen, 1, ASH, &canvas.ellipsised(&split.name, pitch - GAP));
        canvas.write(pen + IVec2::Y * line, 1, BONE, &time);
        if let Some(gap) = race.gap(index) {
            let left = canvas.width_of(&time) + GAP;
            let text = canvas.ellipsised(&format_gap(gap), pitch - left);
            canvas.write(pen + IVec2::new(left, line), 1, gap_colour(gap), &text);
        }
        pen.x += pitch;
    }
}
