//! The timer in the top right corner: the level's clock, the splits so far with their gaps, and the rival's to come.

use glam::IVec2;
use halfspace_sim::protocol::Mode;

use super::context::{HudContext, MARGIN};
use crate::present::RaceView;
use crate::present::canvas::Canvas;
use crate::present::colour::{ALARM, ASH, BONE, FURNACE, TEAL, faded};
use crate::present::overlays::{format_gap, format_time};

const WIDTH: i32 = 132;
const PADDING: i32 = 8;
const CLOCK_HEIGHT: i32 = 29;
const MAX_ROWS: usize = 5;
/// Of those, at least so many are kept for the splits to come.
const ROWS_AHEAD: usize = 2;
/// In co-op it stands below so many lines of the kill feed.
const KILL_FEED_LINES: i32 = 5;

struct Row<'a> {
    name: &'a str,
    value: String,
    /// Of the name, and of the value.
    colours: [u32; 2],
}

pub(in crate::present) fn draw(context: &HudContext, canvas: &mut Canvas, race: &RaceView) {
    let snapshot = context.interp.after;
    if !race.has_timer() || snapshot.mode == Mode::Deathmatch {
        return;
    }
    let rows = rows(race, snapshot.tick.0);
    let assists = race.log.assists.words().collect::<Vec<_>>().join(", ");
    let line = canvas.line_height();
    let lines = rows.len() as i32 + i32::from(!assists.is_empty());
    let top = canvas.top_inset + MARGIN + if snapshot.mode == Mode::Coop { KILL_FEED_LINES * line } else { 0 };
    let corner = IVec2::new(canvas.size().x - MARGIN - WIDTH, top);
    canvas.panel(corner, IVec2::new(WIDTH, CLOCK_HEIGHT + lines * line + if lines > 0 { 7 } else { 2 }));

    let time = format_time(snapshot.tick.seconds());
    let (whole, hundredths) = time.split_at(time.len() - ".00".len());
    let point = corner + IVec2::new(WIDTH - PADDING - canvas.width_of(".00"), 5);
    context.draw_icon(canvas, corner + IVec2::new(PADDING - 1, 4), "icon_time");
    context.draw_number(canvas, point - IVec2::X, u32::MAX, whole);
    canvas.write(point + IVec2::Y * 12, 1, BONE, hundredths);

    let width = WIDTH - 2 * PADDING;
    let mut pen = corner + IVec2::new(PADDING, CLOCK_HEIGHT + 3);
    if lines > 0 {
        canvas.fill(pen - IVec2::Y * 3, IVec2::new(width, 1), faded(ASH, 0.3));
    }
    for Row { name, value, colours } in rows {
        canvas.write(pen, 1, colours[0], &canvas.ellipsised(name, width - canvas.width_of(&value) - 4));
        canvas.write_right(pen + IVec2::X * width, 1, colours[1], &value);
        pen.y += line;
    }
    canvas.write(pen, 1, FURNACE, &canvas.ellipsised(&assists, width));
}

/// Ahead of the rival, or behind.
pub(super) fn gap_colour(gap: i64) -> u32 {
    if gap <= 0 { TEAL } else { ALARM }
}

fn rows(race: &RaceView, now: u32) -> Vec<Row<'_>> {
    let theirs = race.rival.as_ref().map(|rival| &rival.ghost.log);
    let to_come = theirs.into_iter().flat_map(|theirs| {
        let indices = (0..theirs.splits.len()).filter(|&index| theirs.counterpart(index, &race.log).is_none());
        indices.map(|index| &theirs.splits[index])
    });
    let to_come: Vec<_> = to_come.take(MAX_ROWS).collect();
    let first = race.log.splits.len().saturating_sub(MAX_ROWS - to_come.len().min(ROWS_AHEAD));
    let taken = race.log.splits.iter().enumerate().skip(first).map(|(index, split)| match race.gap(index) {
        Some(gap) => Row { name: &split.name, value: format_gap(gap), colours: [BONE, gap_colour(gap)] },
        None => Row { name: &split.name, value: format_time(split.tick.seconds()), colours: [BONE; 2] },
    });
    let to_come =
        to_come.into_iter().enumerate().map(|(place, split)| match i64::from(now) - i64::from(split.tick.0) {
            // Once the rival has taken the next split, the gap counts up.
            late @ 1.. if place == 0 => {
                Row { name: &split.name, value: format_gap(late), colours: [ASH, faded(ALARM, 0.8)] }
            }
            _ => Row { name: &split.name, value: format_time(split.tick.seconds()), colours: [ASH; 2] },
        });
    taken.chain(to_come).take(MAX_ROWS).collect()
}
