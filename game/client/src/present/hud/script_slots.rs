//! The lines that mods' scripts show: a column of panels at the left edge, each with an icon, text and a bar.

use glam::IVec2;
use halfspace_sim::protocol::HudSlot;
use halfspace_sim::rules::Colour;

use super::context::{HudContext, ICON, MARGIN};
use crate::present::canvas::Canvas;
use crate::present::colour::{BONE, FURNACE, opaque};
use crate::present::player_names::with_names;

const PADDING: i32 = 7;
const GAP: i32 = 2;
const BAR_HEIGHT: i32 = 4;
/// The least width of a slot's text and bar.
const MIN_WIDTH: i32 = 56;

pub(super) fn draw(context: &HudContext, canvas: &mut Canvas, slots: &[HudSlot]) {
    let named = |slot: &HudSlot| HudSlot { text: with_names(context.names, &slot.text), ..slot.clone() };
    let slots: &[HudSlot] = &slots.iter().map(named).collect::<Vec<_>>();
    let icon_width = |slot: &HudSlot| if slot.icon.is_empty() { 0 } else { ICON + GAP * 2 };
    let widest = slots.iter().map(|slot| icon_width(slot) + canvas.width_of(&slot.text).max(MIN_WIDTH)).max();
    let width = widest.unwrap_or(0).min(canvas.size().x / 2);
    let mut corner = IVec2::new(MARGIN, canvas.size().y / 4);
    for slot in slots {
        let colour = slot.colour.map(|colour| opaque(Colour(colour)));
        let text_height = if slot.text.is_empty() { 0 } else { canvas.line_height() };
        let content = text_height + slot.bar.map_or(0, |_| BAR_HEIGHT + GAP);
        let height = content.max(icon_width(slot).min(ICON)) + PADDING;
        canvas.panel(corner, IVec2::new(width + 2 * PADDING, height));
        if !slot.icon.is_empty() {
            context.draw_icon(canvas, corner + IVec2::new(PADDING, (height - ICON) / 2), &slot.icon);
        }
        let start = corner + IVec2::new(PADDING + icon_width(slot), (height - content) / 2);
        let room = width - icon_width(slot);
        canvas.write(start, 1, colour.unwrap_or(BONE), &canvas.ellipsised(&slot.text, room));
        if let Some(bar) = slot.bar {
            let fraction = f64::from(bar) / f64::from(u8::MAX);
            canvas.bar(
                start + IVec2::Y * (text_height + 1),
                IVec2::new(room, BAR_HEIGHT),
                fraction,
                colour.unwrap_or(FURNACE),
            );
        }
        corner.y += height + GAP;
    }
}
