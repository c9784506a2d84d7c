//! The players in order of merit: frags in deathmatch, and kills together against the machines.

use std::cmp::Reverse;

use glam::IVec2;

use super::{MARGIN, PLATE, Sheet};
use crate::present::canvas::{ASH, BONE, Canvas, FURNACE, SOOT, TEAL, faded};
use crate::present::overlays::minutes;
use halfspace_sim::protocol::{Mode, PlayerView, Score, Snapshot};

const WIDTH: i32 = 320;
const HEAD: i32 = 46;
const ROW: i32 = 14;
const INSET: i32 = 12;

fn score(snapshot: &Snapshot, player: &Score) -> i64 {
    if snapshot.mode == Mode::Deathmatch { player.frags.into() } else { player.kills.into() }
}

fn ranked(sheet: &Sheet) -> Vec<Score> {
    let snapshot = sheet.moment.after;
    let mut players = if sheet.scores.is_empty() { snapshot.scores() } else { sheet.scores.to_vec() };
    players.sort_by_key(|player| (Reverse(score(snapshot, player)), player.deaths, player.id));
    players
}

/// Draws the table, and gives the row below it. If it is too long for the frame, the viewer has its last line.
pub(super) fn draw(sheet: &Sheet, canvas: &mut Canvas) -> i32 {
    let snapshot = sheet.moment.after;
    let mut lines: Vec<_> = (1..).zip(ranked(sheet)).collect();
    let most = ((canvas.size().y - HEAD - 60) / ROW).max(1) as usize;
    if let Some(own) = lines.iter().skip(most).find(|(_, player)| player.id == sheet.me) {
        lines[most - 1] = *own;
    }
    lines.truncate(most);
    let size = IVec2::new(WIDTH.min(canvas.size().x), HEAD + ROW * lines.len() as i32 + 8);
    let corner = (canvas.size() - size) / 2 - IVec2::Y * 10;
    let is_deathmatch = snapshot.mode == Mode::Deathmatch;
    let heading = match lines.first() {
        Some((_, winner)) if snapshot.finished && is_deathmatch => format!("{} wins", sheet.name(winner.id)),
        _ => sheet.theatre.title(),
    };
    canvas.panel(corner, size);
    canvas.write(corner + IVec2::new(INSET, 8), 1, FURNACE, &canvas.shortened(&heading, size.x - 80));
    canvas.write_right(corner + IVec2::new(size.x - INSET, 8), 1, ASH, &minutes(snapshot.tick.seconds() as u32));
    canvas.hazard(corner + IVec2::new(1, 22), IVec2::new(size.x - 2, 4), FURNACE);
    let [scores, deaths] = [size.x - INSET - 60, size.x - INSET];
    canvas.write_right(corner + IVec2::new(scores, 31), 1, ASH, if is_deathmatch { "Frags" } else { "Kills" });
    canvas.write_right(corner + IVec2::new(deaths, 31), 1, ASH, "Deaths");
    for (row, (rank, player)) in (0..).zip(lines) {
        let (left, is_me) = (corner + IVec2::Y * (HEAD + row * ROW), player.id == sheet.me);
        let ground = if is_me { faded(FURNACE, 0.28) } else { faded(SOOT, 0.45 * f64::from(1 - row % 2)) };
        canvas.fill(left + IVec2::new(6, -2), IVec2::new(size.x - 12, ROW), ground);
        canvas.write_right(left + IVec2::X * (INSET + 14), 1, ASH, &format!("{rank}"));
        let name = canvas.shortened(&sheet.name(player.id), scores - INSET - 60);
        canvas.write(
            left + IVec2::X * (INSET + 22),
            1,
            if snapshot.player(player.id).is_none_or(|it| it.health > 0) { BONE } else { ASH },
            &name,
        );
        canvas.write_right(left + IVec2::X * scores, 1, TEAL, &score(snapshot, &player).to_string());
        canvas.write_right(left + IVec2::X * deaths, 1, ASH, &player.deaths.to_string());
    }
    corner.y + size.y
}

/// The viewer's frags, and how far that is ahead of the best of the others or behind.
pub(super) fn draw_standing(sheet: &Sheet, canvas: &mut Canvas, player: &PlayerView) {
    let corner = IVec2::new(canvas.size().x - MARGIN, canvas.size().y - MARGIN - PLATE.y - 50);
    let rival = ranked(sheet).into_iter().find(|other| other.id != player.id);
    let lead = i64::from(player.frags) - i64::from(rival.map_or(player.frags, |rival| rival.frags));
    canvas.write_right(corner - IVec2::Y * 22, 2, BONE, &player.frags.to_string());
    let (colour, standing) = match lead {
        0 => (ASH, "level".into()),
        1.. => (TEAL, format!("{lead} ahead")),
        _ => (FURNACE, format!("{} behind", -lead)),
    };
    canvas.write_right(corner, 1, colour, &standing);
}
