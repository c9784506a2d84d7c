//! The right of the HUD: the current weapon's ammo, and a slot for each weapon that shows whether it is owned and how
//! much ammo it has.

use glam::IVec2;
use halfspace_sim::protocol::PlayerView;
use halfspace_sim::rules::WeaponRow;

use super::context::{HudContext, MARGIN, PANEL};
use crate::present::canvas::Canvas;
use crate::present::colour::{ALARM, ASH, BONE, FURNACE, SOOT, faded};

const SLOT: IVec2 = IVec2::new(14, 17);
const SLOTS_IN_A_ROW: i32 = 6;
/// Ammo is low at this fraction of the maximum.
const LOW_AMMO: f64 = 0.08;
/// A weapon's name shows for this long after a switch.
const NAME_SECONDS: f64 = 1.5;

pub(super) fn draw(context: &HudContext, canvas: &mut Canvas, player: &PlayerView) {
    let rules = &context.resources.rules;
    let Some(held) = rules.weapons.get(player.weapon) else { return };
    let rounds =
        |weapon: &WeaponRow| weapon.ammo.map(|kind| [player.ammo[kind.index()], rules[kind].most].map(i32::from));
    let fraction = |[rounds, most]: [i32; 2]| f64::from(rounds) / f64::from(most);
    let corner = canvas.size() - MARGIN - PANEL;
    if let Some((kind, rounds)) = held.ammo.zip(rounds(held)) {
        let colours =
            if fraction(rounds) <= LOW_AMMO { [context.alarm_colour(), ALARM] } else { [0xffff_d8a0, FURNACE] };
        context.draw_meter(canvas, corner, &rules[kind].icon, rounds, colours);
    } else {
        canvas.panel(corner, PANEL);
        let name = canvas.ellipsised(&held.title, PANEL.x - 12);
        canvas.write(corner + (PANEL - IVec2::new(canvas.width_of(&name), 10)) / 2, 1, ASH, &name);
    }
    let mut top = corner.y;
    for (index, (kind, weapon)) in (0..).zip(rules.weapons.iter()) {
        let position = corner + IVec2::new(index % SLOTS_IN_A_ROW, -1 - index / SLOTS_IN_A_ROW) * (SLOT + 2);
        let is_owned = player.weapons.has(kind);
        let fullness = rounds(weapon).map_or(1.0, fraction);
        let (background, text_colour, bar_colour) = match is_owned {
            _ if kind == player.weapon => (0xf0a0_4810, u32::MAX, BONE),
            true if fullness == 0.0 => (faded(SOOT, 0.75), ALARM, ALARM),
            true => (faded(SOOT, 0.75), BONE, FURNACE),
            false => (faded(SOOT, 0.35), faded(ASH, 0.3), 0),
        };
        canvas.fill(position, SLOT, background);
        let number = kind.slot().to_string();
        canvas.write(position + IVec2::new((SLOT.x + 1 - canvas.width_of(&number)) / 2, 1), 1, text_colour, &number);
        if is_owned {
            canvas.bar(position + IVec2::new(2, SLOT.y - 4), IVec2::new(SLOT.x - 4, 2), fullness, bar_colour);
        }
        top = position.y;
    }
    let left = NAME_SECONDS - context.interp.since_last(player.switched);
    if left > 0.0 && held.ammo.is_some() {
        let end = IVec2::new(canvas.size().x - MARGIN, top - canvas.line_height());
        canvas.write_right(end, 1, faded(BONE, left * 3.0), &held.title);
    }
}
