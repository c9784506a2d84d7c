//! The interface palette, and arithmetic on ARGB colours.

use halfspace_sim::rules::Colour;

/// Ordinary text.
pub(super) const BONE: u32 = 0xffe8_e0d0;
/// Secondary text.
pub(super) const ASH: u32 = 0xff90_9c9c;
/// The accent colour.
pub(super) const FURNACE: u32 = 0xffff_9028;
/// Backgrounds and shadows.
pub(super) const SOOT: u32 = 0xff0a_1012;
/// Cold, safe or friendly things.
pub(super) const TEAL: u32 = 0xff58_d8cc;
/// Warnings.
pub(super) const ALARM: u32 = 0xffff_4434;

/// The gold key.
pub(super) const GOLD: u32 = 0xffff_c838;
/// The silver key.
pub(super) const SILVER: u32 = 0xffa8_d8ff;

/// Scales the alpha of `colour` by `fraction`, which is capped at 1.
pub(super) fn faded(colour: u32, fraction: f64) -> u32 {
    ((f64::from(colour >> 24) * fraction.min(1.0)) as u32) << 24 | colour & 0x00ff_ffff
}

/// Interpolates each channel from one colour to another.
pub(super) fn mixed(from: u32, to: u32, fraction: f64) -> u32 {
    let [from, to] = [from, to].map(u32::to_le_bytes);
    let fraction = (fraction.clamp(0.0, 1.0) * 256.0) as u32;
    let mix = |at: usize| ((u32::from(from[at]) * (256 - fraction) + u32::from(to[at]) * fraction) >> 8) as u8;
    u32::from_le_bytes(std::array::from_fn(mix))
}

/// Converts a rule table's colour to opaque ARGB.
pub(super) fn opaque(colour: Colour) -> u32 {
    0xff00_0000 | colour.0
}
