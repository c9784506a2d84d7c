//! The end of the campaign: a few last words, and the record of every level.

use glam::IVec2;

use super::backdrop;
use crate::present::canvas::{ASH, BONE, Canvas, FURNACE, SOOT, TEAL, faded};
use crate::present::overlays::clock_time;
use halfspace_replay::save::Record;

const WIDTH: i32 = 420;
const LETTERS_PER_SECOND: f64 = 45.0;
/// With more levels than this, only the last are listed. The total counts them all.
const MAX_ROWS: usize = 7;

/// Covers the whole frame, when it has been shown for `seconds`.
pub fn ending(canvas: &mut Canvas, words: &str, records: &[Record], prompt: &str, seconds: f64) {
    backdrop(canvas, seconds);
    let (room, line) = (canvas.size(), canvas.line_height());
    let (lines, listed) = (canvas.wrapped(words, WIDTH), &records[records.len().saturating_sub(MAX_ROWS)..]);
    let table = IVec2::new(WIDTH, (listed.len() as i32 + 2) * line + 26);
    let logo = &canvas.interface.logo;
    let without_logo = (lines.len() as i32 + 3) * line + table.y;
    let logo_room = Some(logo.height() as i32 + 6).filter(|height| without_logo + height < room.y).unwrap_or(0);
    let mut place = (room - IVec2::new(WIDTH, without_logo + logo_room)) / 2;
    if logo_room > 0 {
        canvas.stamp(place.with_x((room.x - logo.width() as i32) / 2), faded(u32::MAX, seconds), logo);
    }
    place.y += logo_room;

    let mut letters = (seconds * LETTERS_PER_SECOND) as usize;
    for words in &lines {
        let typed: String = words.chars().take(letters).collect();
        canvas.write(place.with_x((room.x - canvas.width_of(words)) / 2), 1, BONE, &typed);
        (letters, place.y) = (letters.saturating_sub(words.len()), place.y + line);
    }

    place.y += line;
    canvas.fill(place + 1, table - 2, faded(SOOT, 0.5));
    canvas.panel(place, table);
    let mut row = place + IVec2::new(14, 9);
    write_row(canvas, &mut row, ASH, ["", "Time", "Kills", "Secrets"].map(String::from));
    for record in listed {
        write_row(canvas, &mut row, BONE, cells(record));
    }
    canvas.fill(row + IVec2::Y, IVec2::new(WIDTH - 28, 1), faded(ASH, 0.4));
    row.y += 7;
    write_row(canvas, &mut row, FURNACE, cells(&Record::total(records)));
    canvas.write_centred(place.y + table.y + line, 1, faded(TEAL, (seconds - 1.0).max(0.0)), prompt);
}

fn cells(record: &Record) -> [String; 4] {
    let [kills, secrets] = [record.kills, record.secrets].map(|[found, all]| format!("{found}/{all}"));
    [record.title.clone(), clock_time(record.time.seconds()), kills, secrets]
}

fn write_row(canvas: &mut Canvas, place: &mut IVec2, colour: u32, [title, figures @ ..]: [String; 4]) {
    canvas.write(*place, 1, colour, &canvas.shortened(&title, 170));
    for (end, figure) in [245, 322, WIDTH - 28].into_iter().zip(figures) {
        canvas.write_right(*place + IVec2::X * end, 1, colour, &figure);
    }
    place.y += canvas.line_height();
}
