//! The shift report at a level's end: time against par, kills and secrets, counted up one after another.

use glam::IVec2;

use super::{ICON, Sheet};
use crate::present::canvas::{ASH, BONE, Canvas, FURNACE, GOLD, SOOT, TEAL, faded};
use crate::present::overlays::minutes;

/// Each row starts this long after the last, counts for so long, and is then stamped.
pub(in crate::present) const ROW_SECONDS: f64 = 0.7;
pub(in crate::present) const COUNT_SECONDS: f64 = 0.5;
pub(in crate::present) const ROWS: u32 = 3;

const WIDTH: i32 = 360;
const HEAD: i32 = 56;
const ROW: i32 = 42;
const INSET: i32 = 14;

struct Row {
    icon: &'static str,
    name: &'static str,
    count: u32,
    /// The par, or how many there were.
    mark: Option<u32>,
    written: fn(u32) -> String,
    before_mark: &'static str,
    award: Option<&'static str>,
}

/// Draws it as it is `seconds` after it came up, and gives the row below it.
pub(super) fn draw(sheet: &Sheet, canvas: &mut Canvas, seconds: f64) -> i32 {
    let size = IVec2::new(WIDTH.min(canvas.size().x), HEAD + ROW * ROWS as i32 + 6);
    let corner = (canvas.size() - size) / 2 - IVec2::Y * 10;
    let (title, is_finished) = (sheet.theatre.title(), sheet.moment.after.finished);
    canvas.panel(corner, size);
    canvas.write_centred(corner.y + 8, 1, FURNACE, if is_finished { "LEVEL COMPLETE" } else { "SO FAR" });
    let title = if title.is_empty() { "Shift report" } else { &title };
    let zoom = if canvas.width_of(title) * 2 < size.x - 2 * INSET { 2 } else { 1 };
    canvas.write_centred(corner.y + 31 - 5 * zoom as i32, zoom, BONE, &canvas.shortened(title, size.x - 2 * INSET));
    canvas.hazard(corner + IVec2::new(1, HEAD - 11), IVec2::new(size.x - 2, 5), FURNACE);
    for (index, row) in (0..).zip(rows(sheet)) {
        let counted = ((seconds - f64::from(index) * ROW_SECONDS) / COUNT_SECONDS).clamp(0.0, 1.0);
        draw_row(sheet, canvas, corner + IVec2::new(INSET, HEAD + ROW * index), size.x - 2 * INSET, &row, counted);
    }
    corner.y + size.y
}

fn rows(sheet: &Sheet) -> [Row; ROWS as usize] {
    let world = sheet.moment.after;
    let par =
        sheet.theatre.world().and_then(|world| world.number("par")).filter(|&par| par > 0.0).map(|par| par as u32);
    let time = world.tick.seconds() as u32;
    let tally = |icon, name, count, total: u32, award| Row {
        icon,
        name,
        count,
        mark: Some(total),
        written: |count| count.to_string(),
        before_mark: "of",
        award: (total > 0 && count >= total).then_some(award),
    };
    let award = par.is_some_and(|par| world.finished && time <= par).then_some("UNDER PAR");
    [
        Row { icon: "icon_time", name: "Time", count: time, mark: par, written: minutes, before_mark: "par", award },
        tally("icon_kills", "Kills", world.kills, world.total_kills, "ALL SCRAPPED"),
        tally("icon_secrets", "Secrets", world.secrets, world.total_secrets, "ALL FOUND"),
    ]
}

fn draw_row(sheet: &Sheet, canvas: &mut Canvas, corner: IVec2, wide: i32, row: &Row, counted: f64) {
    const MARK_WIDTH: i32 = 72;
    let (count, award) = ((f64::from(row.count) * counted) as u32, row.award.filter(|_| counted == 1.0));
    sheet.icon(canvas, corner + IVec2::Y * 2, row.icon);
    canvas.write(corner + IVec2::new(ICON + 8, 9), 1, BONE, row.name);
    if counted > 0.0 {
        let colour = if award.is_some() { GOLD } else { u32::MAX };
        sheet.figures(canvas, corner + IVec2::new(wide - MARK_WIDTH, 3), colour, &(row.written)(count));
    }
    if let Some(mark) = row.mark {
        let words = format!("{} {}", row.before_mark, (row.written)(mark));
        canvas.write(corner + IVec2::new(wide - MARK_WIDTH + 6, 15), 1, ASH, &words);
    }
    let share = row.mark.filter(|&mark| mark > 0).map_or(0.0, |mark| f64::from(count) / f64::from(mark));
    let lamp = if award.is_some() {
        GOLD
    } else if share > 1.0 {
        FURNACE
    } else {
        TEAL
    };
    canvas.bar(corner + IVec2::Y * 30, IVec2::new(wide, 3), share, lamp);
    if let Some(award) = award {
        let (place, size) = (corner + IVec2::new(ICON + 66, 6), IVec2::new(canvas.width_of(award) + 7, 16));
        canvas.fill(place, size, GOLD);
        canvas.fill(place + 1, size - 2, faded(SOOT, 0.85));
        canvas.write(place + IVec2::new(4, 3), 1, GOLD, award);
    }
}
