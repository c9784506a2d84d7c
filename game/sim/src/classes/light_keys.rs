//! The keys that the light compiler reads. They are declared here for editors, `check` and the manual.

use halfspace_engine::level::Revision;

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
    later(number("_shadowself", "0", "1 makes a brush entity cast shadows on itself")),
    later(number("_shadowworldonly", "0", "1 makes a brush entity cast shadows on the world")),
    later(number("_switchableshadow", "0", "1 makes a brush entity cast a shadow while it is where it was built")),
    later(number("_light_alpha", "0", "How much glass tints the light through it, from 0 to 1")),
    later(number("_phong_angle_concave", "", "`_phong_angle` for concave edges")),
    later(number("_phong_group", "0", "Faces of different groups are never one curve")),
    later(key("_minlight_exclude", Text, "", "A texture that gets no minimum light")),
    later(number("_maxlight", "0", "Half of the most light on these brushes, or 0 for no limit")),
    later(number("_lightcolorscale", "1", "The saturation of the light on these brushes")),
    later(number("_lightignore", "0", "1 gives these brushes the minimum light only")),
    later(number("_light_twosided", "0", "1 lets light from behind a face reach its front")),
    later(number("_bounce", "0", "-1 reflects no light")),
    later(number("_dirt", "0", "-1 gets no ambient occlusion")),
    later(number("_surflight_group", "0", "Only surface lights of this group are copied over these brushes")),
    number("alpha", "1", "How opaque it is"),
];
pub(super) const WORLD_LIGHT_KEYS: &[KeyInfo] = &[
    number("light", "0", "The least light anywhere"),
    later(key("_effects", Text, "", "The effects of light that it asks for, such as `relief shadows`, or `all`")),
    later(key("_normalmaps", Text, "opengl", "`directx` if green is down the picture in your normal maps")),
    number("_sunlight", "0", "A sun, which shines in through sky faces"),
    key("_sunlight_color", Colour, "1 1 1", "Its colour"),
    key("_sun_mangle", Vector, "0 -90 0", "The way that it shines"),
    number("_sunlight_penumbra", "0", "Its radius in degrees"),
    number("_sunlight2", "0", "Light from the whole upper sky"),
    key("_sunlight2_color", Colour, "1 1 1", "Its colour"),
    number("_bouncescale", "1", "A factor on bounced light"),
    later(number("_bounce", "0", "This many bounces as ericw-tools makes them, or 0 for physical bounces")),
    later(number("_bouncecolorscale", "0", "With `_bounce`, how much textures tint bounced light, from 0 to 1")),
    later(number("_bouncestyled", "", "Whether flickering and switched lights bounce: 0 with `_bounce`, else 1")),
    later(number("_sunlight3", "0", "Light from the whole lower sky")),
    later(key("_sunlight3_color", Colour, "1 1 1", "Its colour")),
    later(number("_sun2", "0", "A second sun")),
    later(key("_sun2_color", Colour, "1 1 1", "Its colour")),
    later(key("_sun2_mangle", Vector, "0 -90 0", "The way that it shines")),
    later(number("_anglescale", "0.5", "How much the angle of incidence matters, from 0 to 1")),
    later(number("_dist", "1", "A factor on distance for every light")),
    later(number("_range", "0.5", "Half of a factor on every light's value")),
    later(number("_gamma", "1", "Over 1 brightens dim light, and under 1 darkens it")),
    later(number("_illusionary_shadows", "0", "1 makes illusionary detail cast shadows")),
    later(number("_spotlightautofalloff", "0", "1 ends each spotlight just past its target")),
    later(number("_dirt", "0", "1 darkens corners by ambient occlusion")),
    later(number("_dirtdepth", "128", "How near a wall must be to make dirt")),
    later(number("_dirtangle", "88", "How far from a face's normal it may be, in degrees")),
    later(number("_dirtscale", "1", "A factor on dirt")),
    later(number("_dirtgain", "1", "An exponent on dirt: under 1 spreads it")),
    later(number("_sunlight_dirt", "0", "1 or -1 overrides `_dirt` for suns")),
    later(number("_sunlight2_dirt", "0", "1 or -1 overrides `_dirt` for the light of the whole sky")),
    later(number("_minlight_dirt", "", "1 or -1 overrides `_dirt` for the minimum light")),
];
pub(super) const LIGHT_KEYS: &[KeyInfo] = &[
    number("light", "300", "How bright it is. Red, green and blue may come first."),
    key("_color", Colour, "1 1 1", "Its colour"),
    number("wait", "1", "A factor on distance"),
    number("delay", "0", "How it falls off: 0 in a line, 1 by distance, 2 by its square, 3 not at all"),
    number("_deviance", "0", "Its radius, for soft shadows"),
    number("style", "0", "1 to 11 flicker"),
    key("mangle", Vector, "", "Makes it a spotlight, with this yaw, pitch and roll"),
    key("target", Target, "", "Makes it a spotlight that is aimed at this"),
    number("angle", "40", "The width of a spotlight's cone"),
    key("_surface", Text, "", "A texture over whose faces it is copied"),
    later(number("_surface_offset", "2", "How far off the faces the copies are")),
    later(number("_surface_spotlight", "0", "1 makes each copy a spotlight that points away from its face")),
    later(number("_surflight_group", "0", "It is copied only over brushes of this group")),
    later(number("_softangle", "", "The width of a spotlight's bright core")),
    later(number("_falloff", "", "With `delay` 0, the distance at which it ends")),
    later(number("_anglescale", "", "How much the angle of incidence matters, from 0 to 1")),
    later(number("_samples", "16", "How many lights `_deviance` makes of it")),
    later(number("_bleed", "0", "1 lights the faces that it is behind")),
    later(number("_nostaticlight", "0", "1 gives no light")),
    later(number("_sun", "0", "1 makes it a sun that shines along its `mangle` or towards its `target`")),
    later(number("_sunlight2", "0", "1 makes it light from the whole upper sky")),
    later(number("_sunlight3", "0", "1 makes it light from the whole lower sky")),
    later(key("_suntexture", Text, "", "The only sky texture that it shines through")),
    later(number("_bouncescale", "1", "With the world's `_bounce`, a factor on its bounced light")),
    later(number("_dirt", "0", "1 or -1 overrides the world's `_dirt`")),
    later(number("_dirtscale", "", "Overrides the world's `_dirtscale`")),
    later(number("_dirtgain", "", "Overrides the world's `_dirtgain`")),
    unused("color"),
];
pub(super) const LIGHT_FLAGS: &[(u32, &str)] = &[(1, "Starts off")];

/// A key that release 1 did not declare.
const fn later(key: KeyInfo) -> KeyInfo {
    key.since(Revision::R2)
}
