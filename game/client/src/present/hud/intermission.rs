//! The intermission at a level's end: time against par, kills and secrets, counted up one after another.

use glam::IVec2;

use super::context::{HudContext, ICON};
use crate::present::canvas::Canvas;
use crate::present::colour::{ASH, BONE, FURNACE, GOLD, TEAL};
use crate::present::overlays::format_minutes;

/// Each row appears `ROW_SECONDS` after the previous one, and counts up to its final value in `COUNT_SECONDS`.
pub(in crate::present) const ROW_SECONDS: f64 = 0.7;
pub(in crate::present) const COUNT_SECONDS: f64 = 0.5;
pub(in crate::present) const ROWS: u32 = 3;

const WIDTH: i32 = 360;
const HEADER: i32 = 56;
const ROW: i32 = 42;
const INSET: i32 = 14;

struct Row {
    icon: &'static str,
    name: &'static str,
    count: u32,
    /// The par time, or the level's total.
    target: Option<u32>,
    format: fn(u32) -> String,
    target_prefix: &'static str,
    award: Option<&'static str>,
}

/// Draws the panel as it is `seconds` after it opened, and returns the row below it.
pub(super) fn draw(context: &HudContext, canvas: &mut Canvas, seconds: f64) -> i32 {
    let [corner, size] = panel_place(canvas);
    let title = context.resources.title();
    let is_finished = context.interp.after.finished;
    canvas.panel(corner, size);
    canvas.write_centred(corner.y + 8, 1, FURNACE, if is_finished { "LEVEL COMPLETE" } else { "SO FAR" });
    let title = if title.is_empty() { "Shift report" } else { &title };
    let zoom = if canvas.width_of(title) * 2 < size.x - 2 * INSET { 2 } else { 1 };
    canvas.write_centred(corner.y + 31 - 5 * zoom as i32, zoom, BONE, &canvas.ellipsised(title, size.x - 2 * INSET));
    canvas.hazard_stripes(corner + IVec2::new(1, HEADER - 11), IVec2::new(size.x - 2, 5), FURNACE);
    for (index, row) in (0..).zip(rows(context)) {
        let counted = ((seconds - f64::from(index) * ROW_SECONDS) / COUNT_SECONDS).clamp(0.0, 1.0);
        draw_row(context, canvas, corner + IVec2::new(INSET, HEADER + ROW * index), size.x - 2 * INSET, &row, counted);
    }
    corner.y + size.y
}

/// The panel's corner and size.
pub(super) fn panel_place(canvas: &Canvas) -> [IVec2; 2] {
    let size = IVec2::new(WIDTH.min(canvas.size().x), HEADER + ROW * ROWS as i32 + 6);
    [(canvas.size() - size) / 2 - IVec2::Y * 10, size]
}

fn rows(context: &HudContext) -> [Row; ROWS as usize] {
    let snapshot = context.interp.after;
    let par = context
        .resources
        .worldspawn()
        .and_then(|entity| entity.number("par"))
        .filter(|&par| par > 0.0)
        .map(|par| par as u32);
    let time = snapshot.tick.seconds() as u32;
    let tally = |icon, name, count, total: u32, award| Row {
        icon,
        name,
        count,
        target: Some(total),
        format: |count| count.to_string(),
        target_prefix: "of",
        award: (total > 0 && count >= total).then_some(award),
    };
    let award = par.is_some_and(|par| snapshot.finished && time <= par).then_some("UNDER PAR");
    [
        Row {
            icon: "icon_time",
            name: "Time",
            count: time,
            target: par,
            format: format_minutes,
            target_prefix: "par",
            award,
        },
        tally("icon_kills", "Kills", snapshot.kills, snapshot.total_kills, "ALL SCRAPPED"),
        tally("icon_secrets", "Secrets", snapshot.secrets, snapshot.total_secrets, "ALL FOUND"),
    ]
}

fn draw_row(context: &HudContext, canvas: &mut Canvas, corner: IVec2, width: i32, row: &Row, counted: f64) {
    const TARGET_WIDTH: i32 = 72;
    let count = (f64::from(row.count) * counted) as u32;
    let award = row.award.filter(|_| counted == 1.0);
    context.draw_icon(canvas, corner + IVec2::Y * 2, row.icon);
    canvas.write(corner + IVec2::new(ICON + 8, 9), 1, BONE, row.name);
    if counted > 0.0 {
        let colour = if award.is_some() { GOLD } else { u32::MAX };
        context.draw_number(canvas, corner + IVec2::new(width - TARGET_WIDTH, 3), colour, &(row.format)(count));
    }
    if let Some(target) = row.target {
        let words = format!("{} {}", row.target_prefix, (row.format)(target));
        canvas.write(corner + IVec2::new(width - TARGET_WIDTH + 6, 15), 1, ASH, &words);
    }
    let fraction = row.target.filter(|&target| target > 0).map_or(0.0, |target| f64::from(count) / f64::from(target));
    let bar_colour = if award.is_some() {
        GOLD
    } else if fraction > 1.0 {
        FURNACE
    } else {
        TEAL
    };
    canvas.bar(corner + IVec2::Y * 30, IVec2::new(width, 3), fraction, bar_colour);
    if let Some(award) = award {
        canvas.badge(corner + IVec2::new(ICON + 66, 6), GOLD, award);
    }
}
