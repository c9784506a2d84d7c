//! The HUD's drawing context, and the widgets that its elements share: icons, large numbers and meters.

use std::collections::BTreeMap;

use glam::IVec2;
use halfspace_engine::asset::Font;
use halfspace_sim::protocol::{PlayerId, Score};

use crate::present::canvas::Canvas;
use crate::present::colour::{ALARM, BONE, mixed};
use crate::present::curves::wave;
use crate::present::interpolation::Interpolation;
use crate::present::level_resources::LevelResources;
use crate::present::player_names::name_of;

/// The margin at the frame's edge, in canvas units.
pub(super) const MARGIN: i32 = 6;
/// The size of a meter's panel, which holds an icon, three digits and a bar.
pub(super) const PANEL: IVec2 = IVec2::new(94, 38);
pub(super) const ICON: i32 = 24;

/// The state that HUD elements are drawn from.
pub(in crate::present) struct HudContext<'a> {
    pub(in crate::present) resources: &'a LevelResources,
    pub(in crate::present) interp: Interpolation<'a>,
    pub(in crate::present) names: &'a BTreeMap<PlayerId, String>,
    pub(in crate::present) scores: &'a [Score],
    pub(in crate::present) me: PlayerId,
    pub(in crate::present) numerals: Option<&'a Font>,
}

impl HudContext<'_> {
    pub(super) fn player_name(&self, id: PlayerId) -> String {
        name_of(self.names, id)
    }

    pub(super) fn draw_icon(&self, canvas: &mut Canvas, corner: IVec2, name: &str) {
        if let Some(icon) = self.resources.art.picture(name) {
            canvas.draw_image(corner, u32::MAX, &icon);
        }
    }

    /// Draws large right-aligned digits that end at `corner`.
    pub(super) fn draw_number(&self, canvas: &mut Canvas, corner: IVec2, colour: u32, digits: &str) {
        match self.numerals {
            Some(font) => canvas.write_in(font, corner - IVec2::X * font.measure(digits)[0] as i32, colour, digits),
            None => canvas.write_right(corner, 2, colour, digits),
        }
    }

    /// Draws a panel with an icon, a number, and a segmented bar of `value` out of `full`.
    pub(super) fn draw_meter(
        &self,
        canvas: &mut Canvas,
        corner: IVec2,
        icon: &str,
        [value, full]: [i32; 2],
        [text_colour, bar_colour]: [u32; 2],
    ) {
        const SEGMENTS: i32 = 10;
        canvas.panel(corner, PANEL);
        self.draw_icon(canvas, corner + IVec2::new(7, 4), icon);
        self.draw_number(canvas, corner + IVec2::new(PANEL.x - 7, 5), text_colour, &value.clamp(0, 999).to_string());
        let lit = f64::from(value) / f64::from(full.max(1)) * f64::from(SEGMENTS);
        for segment in 0..SEGMENTS {
            let position = corner + IVec2::new(8 + segment * 8, 30);
            let fraction = lit - f64::from(segment);
            // A value above `full` fills the bar a second time, in a paler colour.
            let colour = if fraction > f64::from(SEGMENTS) { mixed(bar_colour, u32::MAX, 0.75) } else { bar_colour };
            canvas.bar(position, IVec2::new(7, 4), fraction, colour);
        }
    }

    /// A pulsing warning colour.
    pub(super) fn alarm_colour(&self) -> u32 {
        mixed(ALARM, BONE, 0.2 + 0.2 * wave(self.interp.seconds() * 2.0))
    }
}
