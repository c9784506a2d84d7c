//! The right of the HUD: the rounds for the weapon in hand, and a rack that shows what is carried and how loaded.

use glam::IVec2;

use super::{MARGIN, PLATE, Sheet};
use crate::present::canvas::{ALARM, ASH, BONE, Canvas, FURNACE, SOOT, faded};
use halfspace_sim::protocol::PlayerView;
use halfspace_sim::rules::WeaponRow;

const SLOT: IVec2 = IVec2::new(14, 17);
const SLOTS_IN_A_ROW: i32 = 6;
/// Rounds are low at this share of what can be carried.
const LOW: f64 = 0.08;
/// A weapon's name shows for this long after it is taken in hand.
const NAME_SECONDS: f64 = 1.5;

pub(super) fn draw(sheet: &Sheet, canvas: &mut Canvas, player: &PlayerView) {
    let rules = &sheet.theatre.rules;
    let Some(held) = rules.weapons.get(player.weapon) else { return };
    let rounds =
        |weapon: &WeaponRow| weapon.ammo.map(|kind| [player.ammo[kind.index()], rules[kind].most].map(i32::from));
    let share = |[rounds, most]: [i32; 2]| f64::from(rounds) / f64::from(most);
    let corner = canvas.size() - MARGIN - PLATE;
    if let Some((kind, rounds)) = held.ammo.zip(rounds(held)) {
        let colours = if share(rounds) <= LOW { [sheet.alarm(), ALARM] } else { [0xffff_d8a0, FURNACE] };
        sheet.meter(canvas, corner, &rules[kind].icon, rounds, colours);
    } else {
        canvas.panel(corner, PLATE);
        let name = canvas.shortened(&held.title, PLATE.x - 12);
        canvas.write(corner + (PLATE - IVec2::new(canvas.width_of(&name), 10)) / 2, 1, ASH, &name);
    }
    let mut top = corner.y;
    for (index, (kind, weapon)) in (0..).zip(rules.weapons.iter()) {
        let place = corner + IVec2::new(index % SLOTS_IN_A_ROW, -1 - index / SLOTS_IN_A_ROW) * (SLOT + 2);
        let (is_owned, fullness) = (player.weapons.has(kind), rounds(weapon).map_or(1.0, share));
        let (ground, ink, lamp) = match is_owned {
            _ if kind == player.weapon => (0xf0a0_4810, u32::MAX, BONE),
            true if fullness == 0.0 => (faded(SOOT, 0.75), ALARM, ALARM),
            true => (faded(SOOT, 0.75), BONE, FURNACE),
            false => (faded(SOOT, 0.35), faded(ASH, 0.3), 0),
        };
        canvas.fill(place, SLOT, ground);
        let number = kind.slot().to_string();
        canvas.write(place + IVec2::new((SLOT.x + 1 - canvas.width_of(&number)) / 2, 1), 1, ink, &number);
        if is_owned {
            canvas.bar(place + IVec2::new(2, SLOT.y - 4), IVec2::new(SLOT.x - 4, 2), fullness, lamp);
        }
        top = place.y;
    }
    let left = NAME_SECONDS - sheet.moment.since_last(player.switched);
    if left > 0.0 && held.ammo.is_some() {
        let end = IVec2::new(canvas.size().x - MARGIN, top - canvas.line_height());
        canvas.write_right(end, 1, faded(BONE, left * 3.0), &held.title);
    }
}
