//! The keys that the light compiler reads. They are declared here for editors, `check` and the manual.

use super::declare::{key, number, unused};
use super::info::KeyInfo;
use super::info::KeyKind::{Colour, Target, Text, Vector};

pub(super) const SURFACES: &[KeyInfo] = &[
    number("_lightmap_scale", "16", "The most units between luxels"),
    number("_glowscale", "1", "A factor on the light from lava and glowing texels"),
    number("_minlight", "0", "The least light on these brushes"),
    key("_minlight_color", Colour, "1 1 1", "The colour of `_minlight`"),
    number("_phong", "0", "1 shades faces that meet at a shallow angle as one curve"),
    number("_phong_angle", "89", "The sharpest such angle"),
    number("_shadow", "0", "1 casts shadows from where it was built, and -1 casts none"),
    number("alpha", "1", "How opaque it is"),
];
pub(super) const WORLD_LIGHT_KEYS: &[KeyInfo] = &[
    number("light", "0", "The least light anywhere"),
    number("_sunlight", "0", "A sun, which shines in through sky faces"),
    key("_sunlight_color", Colour, "1 1 1", "Its colour"),
    key("_sun_mangle", Vector, "0 -90 0", "The way that it shines"),
    number("_sunlight_penumbra", "0", "Its radius in degrees"),
    number("_sunlight2", "0", "Light from the whole upper sky"),
    key("_sunlight2_color", Colour, "1 1 1", "Its colour"),
    number("_bouncescale", "1", "A factor on bounced light"),
];
pub(super) const LIGHT_KEYS: &[KeyInfo] = &[
    number("light", "300", "How bright it is"),
    key("_color", Colour, "1 1 1", "Its colour"),
    number("wait", "1", "A factor on distance"),
    number("delay", "0", "How it falls off: 0 in a line, 1 by distance, 2 by its square, 3 not at all"),
    number("_deviance", "0", "Its radius, for soft shadows"),
    number("style", "0", "1 to 11 flicker"),
    key("mangle", Vector, "", "Makes it a spotlight, with this yaw, pitch and roll"),
    key("target", Target, "", "Makes it a spotlight that is aimed at this"),
    number("angle", "40", "The width of a spotlight's cone"),
    key("_surface", Text, "", "A texture over whose faces it is copied"),
    unused("color"),
];
pub(super) const LIGHT_FLAGS: &[(u32, &str)] = &[(1, "Starts off")];
