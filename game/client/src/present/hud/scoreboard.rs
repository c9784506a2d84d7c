//! The scoreboard: players ranked by frags in deathmatch, and otherwise by kills.

use std::cmp::Reverse;

use glam::IVec2;
use halfspace_sim::protocol::{Mode, PlayerView, Score, Snapshot};

use super::context::{HudContext, MARGIN, PANEL};
use crate::present::canvas::Canvas;
use crate::present::colour::{ASH, BONE, FURNACE, SOOT, TEAL, faded};
use crate::present::overlays::format_minutes;

const WIDTH: i32 = 320;
const HEADER: i32 = 46;
const ROW: i32 = 14;
const INSET: i32 = 12;

fn score(snapshot: &Snapshot, player: &Score) -> i64 {
    if snapshot.mode == Mode::Deathmatch { player.frags.into() } else { player.kills.into() }
}

fn ranked(context: &HudContext) -> Vec<Score> {
    let snapshot = context.interp.after;
    let mut players = if context.scores.is_empty() { snapshot.scores() } else { context.scores.to_vec() };
    players.sort_by_key(|player| (Reverse(score(snapshot, player)), player.deaths, player.id));
    players
}

/// Draws the table and returns the row below it. If the viewer's line would be cut off, it replaces the last that fits.
pub(in crate::present) fn draw(context: &HudContext, canvas: &mut Canvas) -> i32 {
    let snapshot = context.interp.after;
    let mut lines: Vec<_> = (1..).zip(ranked(context)).collect();
    let max = ((canvas.size().y - HEADER - 60) / ROW).max(1) as usize;
    if let Some(own) = lines.iter().skip(max).find(|(_, player)| player.id == context.me) {
        lines[max - 1] = *own;
    }
    lines.truncate(max);
    let size = IVec2::new(WIDTH.min(canvas.size().x), HEADER + ROW * lines.len() as i32 + 8);
    let corner = (canvas.size() - size) / 2 - IVec2::Y * 10;
    let is_deathmatch = snapshot.mode == Mode::Deathmatch;
    let heading = match lines.first() {
        Some((_, winner)) if snapshot.finished && is_deathmatch => format!("{} wins", context.player_name(winner.id)),
        _ => context.resources.title(),
    };
    canvas.panel(corner, size);
    canvas.write(corner + IVec2::new(INSET, 8), 1, FURNACE, &canvas.ellipsised(&heading, size.x - 80));
    canvas.write_right(corner + IVec2::new(size.x - INSET, 8), 1, ASH, &format_minutes(snapshot.tick.seconds() as u32));
    canvas.hazard_stripes(corner + IVec2::new(1, 22), IVec2::new(size.x - 2, 4), FURNACE);
    let [scores, deaths] = [size.x - INSET - 60, size.x - INSET];
    canvas.write_right(corner + IVec2::new(scores, 31), 1, ASH, if is_deathmatch { "Frags" } else { "Kills" });
    canvas.write_right(corner + IVec2::new(deaths, 31), 1, ASH, "Deaths");
    for (row, (rank, player)) in (0..).zip(lines) {
        let left = corner + IVec2::Y * (HEADER + row * ROW);
        let is_me = player.id == context.me;
        let background = if is_me { faded(FURNACE, 0.28) } else { faded(SOOT, 0.45 * f64::from(1 - row % 2)) };
        canvas.fill(left + IVec2::new(6, -2), IVec2::new(size.x - 12, ROW), background);
        canvas.write_right(left + IVec2::X * (INSET + 14), 1, ASH, &format!("{rank}"));
        let name = canvas.ellipsised(&context.player_name(player.id), scores - INSET - 60);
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

/// Draws the viewer's frags, and the lead over or gap to the best other player.
pub(super) fn draw_standing(context: &HudContext, canvas: &mut Canvas, player: &PlayerView) {
    let corner = IVec2::new(canvas.size().x - MARGIN, canvas.size().y - MARGIN - PANEL.y - 50);
    let rival = ranked(context).into_iter().find(|other| other.id != player.id);
    let lead = i64::from(player.frags) - i64::from(rival.map_or(player.frags, |rival| rival.frags));
    canvas.write_right(corner - IVec2::Y * 22, 2, BONE, &player.frags.to_string());
    let (colour, standing) = match lead {
        0 => (ASH, "level".into()),
        1.. => (TEAL, format!("{lead} ahead")),
        _ => (FURNACE, format!("{} behind", -lead)),
    };
    canvas.write_right(corner, 1, colour, &standing);
}
