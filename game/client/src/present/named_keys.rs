//! The looks of named keys. A key takes its colour from a word of its name, as in `red keycard`.

use std::sync::Arc;

use halfspace_engine::asset::Image;
use halfspace_sim::rules::ItemRow;

use super::colour::{GOLD, SILVER, TEAL, mixed};
use crate::art::Art;

const COLOURS: [(&str, u32); 12] = [
    ("red", 0xffff_4838),
    ("orange", 0xffff_9028),
    ("yellow", 0xffff_e848),
    ("green", 0xff58_e058),
    ("teal", TEAL),
    ("cyan", TEAL),
    ("blue", 0xff50_88ff),
    ("purple", 0xffb8_68ff),
    ("pink", 0xffff_88c8),
    ("white", 0xfff0_f0f0),
    ("silver", SILVER),
    ("gold", GOLD),
];
/// The colour of the lamp in the icon.
const PLAIN_GLOW: u32 = 0xff90_e040;
/// A texel of the icon whose brightest channel is this takes a key's colour. Brighter ones are highlights.
const FULL_BRIGHTNESS: f64 = 180.0;

pub(super) fn is_named_key(item: &ItemRow) -> bool {
    item.name == "key_custom"
}

/// The colour of the halo round the key called `name`, and of its doors on the automap.
pub(super) fn glow_colour(name: &str) -> u32 {
    colour_in(name).unwrap_or(PLAIN_GLOW)
}

/// The icon of the key called `name`.
pub(super) fn icon(art: &Art, name: &str) -> Option<Arc<Image>> {
    let plain = art.picture("icon_key_named")?;
    let Some(colour) = colour_in(name) else { return Some(plain) };
    // Multiplying would leave a rusty icon nearly black in blue, so only its shading is kept.
    let tinted = |texel: &u32| {
        let [alpha, red, green, blue] = texel.to_be_bytes();
        let brightness = f64::from(red.max(green).max(blue)) / FULL_BRIGHTNESS;
        let shaded = mixed(mixed(0, colour, brightness * brightness), u32::MAX, (brightness - 1.0) * 2.0);
        u32::from(alpha) << 24 | shaded & 0x00ff_ffff
    };
    Image::new(plain.width(), plain.height(), plain.texels().iter().map(tinted).collect()).ok().map(Arc::new)
}

fn colour_in(name: &str) -> Option<u32> {
    let named = |word: &str| COLOURS.iter().find(|(known, _)| known.eq_ignore_ascii_case(word));
    name.split(|letter: char| !letter.is_alphabetic()).find_map(named).map(|&(_, colour)| colour)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_whole_word_gives_a_key_its_colour() {
        assert_eq!(colour_in("the Gold_card"), Some(GOLD));
        assert_eq!(colour_in("sacred key"), None);
    }
}
