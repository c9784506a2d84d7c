//! The left of the HUD: health, armour, keys and powers. And in the middle, air and a boss's health.

use glam::IVec2;

use super::{ICON, MARGIN, PLATE, Sheet};
use crate::present::canvas::{ALARM, ASH, BONE, Canvas, FURNACE, SILVER, SOOT, TEAL, faded, mixed, opaque};
use crate::present::viewer::ENDING_SECONDS;
use halfspace_sim::BREATH_SECONDS;
use halfspace_sim::protocol::{PlayerView, Tick};

const FULL_HEALTH: i32 = 100;
const LOW_HEALTH: i32 = 25;
const FULL_ARMOUR: i32 = 200;
const ARMOUR_LAMP: u32 = 0xff60_98ff;
/// The figures of health go red for this long after a wound.
const SMART_SECONDS: f64 = 0.35;

pub(super) fn draw(sheet: &Sheet, canvas: &mut Canvas, player: &PlayerView) {
    let corner = IVec2::new(MARGIN, canvas.size().y - MARGIN - PLATE.y);
    let ink = mixed(ALARM, u32::MAX, sheet.moment.since_last(player.hurt) / SMART_SECONDS);
    let colours = if player.health <= LOW_HEALTH { [sheet.alarm(), ALARM] } else { [ink, TEAL] };
    sheet.meter(canvas, corner, "icon_health", [player.health, FULL_HEALTH], colours);
    let mut next = corner + IVec2::X * (PLATE.x + 3);
    if player.armour > 0 {
        sheet.meter(canvas, next, "icon_armour", [player.armour, FULL_ARMOUR], [SILVER, ARMOUR_LAMP]);
        next.x += PLATE.x + 3;
    }
    for (_, icon) in
        [(player.keys.silver, "icon_key_silver"), (player.keys.gold, "icon_key_gold")].iter().filter(|it| it.0)
    {
        canvas.panel(next, PLATE.with_x(ICON + 2));
        sheet.icon(canvas, next + IVec2::new(0, (PLATE.y - ICON) / 2), icon);
        next.x += ICON + 5;
    }
    let powers = sheet.theatre.powers(player, sheet.moment.after.tick);
    for (row, (power, end)) in (1..).zip(powers) {
        let (place, left) = (corner - IVec2::Y * row * (ICON + 4), end.seconds() - sheet.moment.seconds());
        let ink = if left < ENDING_SECONDS { sheet.alarm() } else { BONE };
        sheet.icon(canvas, place, &power.icon);
        canvas.write(place + IVec2::new(ICON + 4, 2), 1, ink, &format!("{} {}", power.title, left.ceil()));
        gauge(canvas, place + IVec2::new(ICON + 5, 16), IVec2::new(64, 4), left / power.seconds, opaque(power.tint));
    }
    if player.air_until != Tick::NEVER {
        let share = (player.air_until.seconds() - sheet.moment.seconds()) / BREATH_SECONDS;
        let place = IVec2::new(canvas.size().x / 2 - 48, canvas.size().y * 2 / 3);
        sheet.icon(canvas, place - IVec2::new(ICON + 4, 10), "icon_air");
        gauge(canvas, place, IVec2::new(96, 5), share, if share < 0.25 { sheet.alarm() } else { SILVER });
    }
}

/// A bar with a dark rim, for where there is no plate behind it.
fn gauge(canvas: &mut Canvas, corner: IVec2, size: IVec2, share: f64, colour: u32) {
    canvas.fill(corner - 1, size + 2, faded(SOOT, 0.8));
    canvas.bar(corner, size, share, colour);
}

pub(super) fn draw_boss(sheet: &Sheet, canvas: &mut Canvas) {
    let fighting = sheet.moment.after.machines.iter().filter(|machine| machine.is_awake && machine.health > 0);
    let mut rows = fighting.filter_map(|machine| Some((machine, sheet.theatre.rules.machines.get(machine.kind)?)));
    let Some((boss, row)) = rows.find(|(_, row)| row.is_boss()) else { return };
    let size = IVec2::new((canvas.size().x * 2 / 5).min(280), 30);
    let corner = IVec2::new((canvas.size().x - size.x) / 2, canvas.ceiling + MARGIN);
    canvas.panel(corner, size);
    canvas.write_centred(corner.y + 4, 1, BONE, &canvas.shortened(&row.title.to_uppercase(), size.x - 16));
    let (place, bar) = (corner + IVec2::new(8, 17), IVec2::new(size.x - 16, 7));
    let share = f64::from(boss.health) / f64::from(row.health);
    canvas.bar(place, bar, share, mixed(ALARM, FURNACE, share));
    for phase in &row.phases {
        let notch = place + IVec2::new((f64::from(bar.x) * phase) as i32, -1);
        canvas.fill(notch, IVec2::new(1, bar.y + 2), if share > *phase { SOOT } else { ASH });
    }
}
