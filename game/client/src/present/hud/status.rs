//! The status bar's left side (health, armour, keys and powers), and the centred bars for air and a boss's health.

use glam::IVec2;
use halfspace_sim::BREATH_SECONDS;
use halfspace_sim::protocol::{PlayerView, Tick};

use super::context::{HudContext, ICON, MARGIN, PANEL};
use crate::present::canvas::Canvas;
use crate::present::colour::{ALARM, ASH, BONE, FURNACE, SILVER, SOOT, TEAL, faded, mixed, opaque};
use crate::present::level_resources::POWER_WARNING_SECONDS;
use crate::present::named_keys;

/// The pitch of the powers and named keys that are listed above the health.
const ROW_HEIGHT: i32 = ICON + 4;
const FULL_HEALTH: i32 = 100;
const LOW_HEALTH: i32 = 25;
const FULL_ARMOUR: i32 = 200;
const ARMOUR_BAR: u32 = 0xff60_98ff;
/// The health digits turn red for this long after damage.
const HURT_FLASH_SECONDS: f64 = 0.35;

pub(super) fn draw(context: &HudContext, canvas: &mut Canvas, player: &PlayerView) {
    let corner = IVec2::new(MARGIN, canvas.size().y - MARGIN - PANEL.y);
    let text_colour = mixed(ALARM, u32::MAX, context.interp.since_last(player.hurt) / HURT_FLASH_SECONDS);
    let colours = if player.health <= LOW_HEALTH { [context.alarm_colour(), ALARM] } else { [text_colour, TEAL] };
    context.draw_meter(canvas, corner, "icon_health", [player.health, FULL_HEALTH], colours);
    let mut next = corner + IVec2::X * (PANEL.x + 3);
    if player.armour > 0 {
        context.draw_meter(canvas, next, "icon_armour", [player.armour, FULL_ARMOUR], [SILVER, ARMOUR_BAR]);
        next.x += PANEL.x + 3;
    }
    for (_, icon) in
        [(player.keys.silver, "icon_key_silver"), (player.keys.gold, "icon_key_gold")].iter().filter(|it| it.0)
    {
        canvas.panel(next, PANEL.with_x(ICON + 2));
        context.draw_icon(canvas, next + IVec2::new(0, (PANEL.y - ICON) / 2), icon);
        next.x += ICON + 5;
    }
    let powers = context.resources.powers(player, context.interp.after.tick);
    let mut position = corner;
    for (power, end) in powers {
        position.y -= ROW_HEIGHT;
        let left = end.seconds() - context.interp.seconds();
        let text_colour = if left < POWER_WARNING_SECONDS { context.alarm_colour() } else { BONE };
        context.draw_icon(canvas, position, &power.icon);
        canvas.write(position + IVec2::new(ICON + 4, 2), 1, text_colour, &format!("{} {}", power.title, left.ceil()));
        draw_bordered_bar(
            canvas,
            position + IVec2::new(ICON + 5, 16),
            IVec2::new(64, 4),
            left / power.seconds,
            opaque(power.tint),
        );
    }
    draw_named_keys(context, canvas, position);
    if player.air_until != Tick::NEVER {
        let fraction = (player.air_until.seconds() - context.interp.seconds()) / BREATH_SECONDS;
        let position = IVec2::new(canvas.size().x / 2 - 48, canvas.size().y * 2 / 3);
        context.draw_icon(canvas, position - IVec2::new(ICON + 4, 10), "icon_air");
        draw_bordered_bar(
            canvas,
            position,
            IVec2::new(96, 5),
            fraction,
            if fraction < 0.25 { context.alarm_colour() } else { SILVER },
        );
    }
}

/// Lists the named keys above `corner`, up to a third of the way from the top, and counts those that do not fit.
fn draw_named_keys(context: &HudContext, canvas: &mut Canvas, mut corner: IVec2) {
    let names = &context.interp.after.named_keys;
    let rows = ((corner.y - canvas.size().y / 3) / ROW_HEIGHT).max(1) as usize;
    let listed = if names.len() > rows { rows - 1 } else { names.len() };
    let more = (listed < names.len()).then(|| format!("+{}", names.len() - listed));
    for name in names[..listed].iter().chain(&more) {
        corner.y -= ROW_HEIGHT;
        if let Some(icon) = named_keys::icon(&context.resources.art, name) {
            canvas.draw_image(corner, u32::MAX, &icon);
        }
        canvas.write(corner + IVec2::new(ICON + 4, 7), 1, BONE, &canvas.ellipsised(name, canvas.size().x / 3));
    }
}

/// Draws a bar with a dark border, for use without a panel behind it.
fn draw_bordered_bar(canvas: &mut Canvas, corner: IVec2, size: IVec2, fraction: f64, colour: u32) {
    canvas.fill(corner - 1, size + 2, faded(SOOT, 0.8));
    canvas.bar(corner, size, fraction, colour);
}

pub(super) fn draw_boss(context: &HudContext, canvas: &mut Canvas) {
    let fighting = context.interp.after.machines.iter().filter(|machine| machine.is_awake && machine.health > 0);
    let mut rows = fighting.filter_map(|machine| Some((machine, context.resources.rules.machines.get(machine.kind)?)));
    let Some((boss, row)) = rows.find(|(_, row)| row.is_boss()) else { return };
    let size = IVec2::new((canvas.size().x * 2 / 5).min(280), 30);
    let corner = IVec2::new((canvas.size().x - size.x) / 2, canvas.top_inset + MARGIN);
    canvas.panel(corner, size);
    canvas.write_centred(corner.y + 4, 1, BONE, &canvas.ellipsised(&row.title.to_uppercase(), size.x - 16));
    let position = corner + IVec2::new(8, 17);
    let bar = IVec2::new(size.x - 16, 7);
    let fraction = f64::from(boss.health) / f64::from(row.health);
    canvas.bar(position, bar, fraction, mixed(ALARM, FURNACE, fraction));
    for phase in &row.phases {
        let notch = position + IVec2::new((f64::from(bar.x) * phase) as i32, -1);
        canvas.fill(notch, IVec2::new(1, bar.y + 2), if fraction > *phase { SOOT } else { ASH });
    }
}
