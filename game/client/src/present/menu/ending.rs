//! The campaign's end screen: the closing text, and the statistics of every level.

use glam::IVec2;
use halfspace_replay::save::LevelStats;

use super::backdrop::draw_backdrop;
use crate::present::canvas::Canvas;
use crate::present::colour::{ASH, BONE, FURNACE, SOOT, TEAL, faded};
use crate::present::overlays::format_time;

const WIDTH: i32 = 420;
const LETTERS_PER_SECOND: f64 = 45.0;
/// With more levels than this, only the last are listed. The total counts them all.
const MAX_ROWS: usize = 7;

/// Draws the end screen over the whole frame, as it is `seconds` after it opened.
pub fn draw_ending(canvas: &mut Canvas, words: &str, levels: &[LevelStats], prompt: &str, seconds: f64) {
    draw_backdrop(canvas, seconds);
    let screen = canvas.size();
    let line = canvas.line_height();
    let lines = canvas.wrapped(words, WIDTH);
    let listed = &levels[levels.len().saturating_sub(MAX_ROWS)..];
    let table = IVec2::new(WIDTH, (listed.len() as i32 + 2) * line + 26);
    let logo = &canvas.ui_art.logo;
    let without_logo = (lines.len() as i32 + 3) * line + table.y;
    let logo_room = Some(logo.height() as i32 + 6).filter(|height| without_logo + height < screen.y).unwrap_or(0);
    let mut position = (screen - IVec2::new(WIDTH, without_logo + logo_room)) / 2;
    if logo_room > 0 {
        canvas.draw_image(position.with_x((screen.x - logo.width() as i32) / 2), faded(u32::MAX, seconds), logo);
    }
    position.y += logo_room;

    let mut letters = (seconds * LETTERS_PER_SECOND) as usize;
    for words in &lines {
        let typed: String = words.chars().take(letters).collect();
        canvas.write(position.with_x((screen.x - canvas.width_of(words)) / 2), 1, BONE, &typed);
        letters = letters.saturating_sub(words.len());
        position.y += line;
    }

    position.y += line;
    canvas.fill(position + 1, table - 2, faded(SOOT, 0.5));
    canvas.panel(position, table);
    let mut row = position + IVec2::new(14, 9);
    write_row(canvas, &mut row, ASH, ["", "Time", "Kills", "Secrets"].map(String::from));
    for stats in listed {
        write_row(canvas, &mut row, BONE, cells(stats));
    }
    canvas.fill(row + IVec2::Y, IVec2::new(WIDTH - 28, 1), faded(ASH, 0.4));
    row.y += 7;
    write_row(canvas, &mut row, FURNACE, cells(&LevelStats::total(levels)));
    canvas.write_centred(position.y + table.y + line, 1, faded(TEAL, (seconds - 1.0).max(0.0)), prompt);
}

fn cells(stats: &LevelStats) -> [String; 4] {
    let [kills, secrets] = [stats.kills, stats.secrets].map(|[found, all]| format!("{found}/{all}"));
    [stats.title.clone(), format_time(stats.time.seconds()), kills, secrets]
}

fn write_row(canvas: &mut Canvas, position: &mut IVec2, colour: u32, [title, figures @ ..]: [String; 4]) {
    canvas.write(*position, 1, colour, &canvas.ellipsised(&title, 170));
    for (end, figure) in [245, 322, WIDTH - 28].into_iter().zip(figures) {
        canvas.write_right(*position + IVec2::X * end, 1, colour, &figure);
    }
    position.y += canvas.line_height();
}
