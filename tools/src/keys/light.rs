//! Every key of ericw-tools' `light`, and our own light keys.

use super::row::Scope::{Any, Brushes, Lights, World};
use super::row::Value::{Between, Numbers, Text};
use super::row::{KeyRow, Value, supported, unsupported};

const NUMBER: Value = Numbers(1);
const COLOUR: Value = Numbers(3);
/// A yaw and a pitch. A roll may follow.
const MANGLE: Value = Between(1, 3);
/// A value, a colour, or a colour and a value.
const LIGHT: Value = Between(1, 4);

const POINT_COPIES: &str = "a surface light is a set of point lights";
const ONE_CHANNEL: &str = "every light shines on everything";
const NO_PROJECTION: &str = "the light shines with no picture";
const FIXED_SAMPLING: &str = "the compiler chooses how finely light is sampled";
const OWN_FORMAT: &str = "a level has one format of lightmaps and light grid";

pub(super) const KEYS: &[KeyRow] = &[
    // The whole level's light
    supported(&["light"], World, NUMBER),
    supported(&["_dist"], World, NUMBER),
    supported(&["_range"], World, NUMBER),
    supported(&["_gamma"], World, NUMBER),
    supported(&["_anglescale", "_anglesense"], World, NUMBER),
    supported(&["_spotlightautofalloff"], World, NUMBER),
    supported(&["_illusionary_shadows"], World, NUMBER),
    supported(&["_effects"], World, Value::Effects),
    supported(&["_normalmaps"], World, Value::Word(crate::textures::NORMAL_MAP_CONVENTIONS)),
    unsupported(&["_addmin"], World, "the minimum light raises darker light, and is not added").unless(0.0),
    unsupported(&["_compilerstyle_start"], World, "switched lights take the styles from 32").unless(32.0),
    unsupported(&["_compilerstyle_max"], World, "switched lights take the styles up to 255"),
    // Suns and domes
    supported(&["_sunlight", "_sun_light"], World, NUMBER),
    supported(&["_sunlight_color", "_sun_color"], World, COLOUR),
    supported(&["_sunlight_mangle", "_sun_mangle", "_sun_angle"], World, MANGLE),
    supported(&["_sunlight_penumbra"], World, NUMBER),
    supported(&["_sun2"], World, NUMBER),
    supported(&["_sun2_color"], World, COLOUR),
    supported(&["_sun2_mangle"], World, MANGLE),
    supported(&["_sunlight2"], World, NUMBER),
    supported(&["_sunlight2_color", "_sunlight_color2"], World, COLOUR),
    supported(&["_sunlight3"], World, NUMBER),
    supported(&["_sunlight3_color", "_sunlight_color3"], World, COLOUR),
    // Bounced light
    supported(&["_bounce"], Brushes, NUMBER),
    supported(&["_bouncescale"], World, NUMBER),
    supported(&["_bouncescale"], Lights, NUMBER),
    supported(&["_bouncecolorscale"], World, NUMBER),
    supported(&["_bouncestyled"], World, NUMBER),
    unsupported(&["_bouncelightsubdivision"], World, FIXED_SAMPLING).unless(64.0),
    // Dirt
    supported(&["_dirt"], Brushes, NUMBER),
    supported(&["_dirty"], World, NUMBER),
    supported(&["_sunlight_dirt"], World, NUMBER),
    supported(&["_sunlight2_dirt"], World, NUMBER),
    supported(&["_minlight_dirt"], World, NUMBER),
    supported(&["_dirtdepth"], World, NUMBER),
    supported(&["_dirtangle"], World, NUMBER),
    supported(&["_dirtscale"], World, NUMBER),
    supported(&["_dirtgain"], World, NUMBER),
    supported(&["_dirt"], Lights, NUMBER),
    supported(&["_dirtscale"], Lights, NUMBER),
    supported(&["_dirtgain"], Lights, NUMBER),
    unsupported(&["_dirtmode"], World, "dirt is traced in a fixed pattern").unless(0.0),
    unsupported(&["_dirt_on_radius", "_dirt_off_radius"], Lights, "its dirt is the same at any distance").unless(0.0),
    // Brushes
    supported(&["_minlight"], Brushes, NUMBER),
    supported(&["_minlight_color", "_mincolor"], Brushes, COLOUR),
    supported(crate::light::MINLIGHT_EXCLUDE_KEYS, Brushes, Text),
    supported(&["_maxlight"], Brushes, NUMBER),
    supported(&["_lightcolorscale"], Brushes, NUMBER),
    supported(&["_lightignore"], Brushes, NUMBER),
    supported(&["_light_twosided"], Brushes, NUMBER),
    supported(&["_lightmap_scale"], Brushes, NUMBER),
    supported(&["_glowscale"], Brushes, NUMBER),
    supported(&["_shadow"], Brushes, NUMBER),
    supported(&["_shadowself", "_selfshadow"], Brushes, NUMBER),
    supported(&["_shadowworldonly"], Brushes, NUMBER),
    supported(&["_switchableshadow"], Brushes, NUMBER),
    supported(&["_light_alpha"], Brushes, NUMBER),
    supported(&["_phong"], Brushes, NUMBER),
    supported(&["_phong_angle"], Brushes, NUMBER),
    supported(&["_phong_angle_concave"], Brushes, NUMBER),
    supported(&["_phong_group"], Brushes, NUMBER),
    unsupported(&["_minlight_mottle", "_minlightmottle"], Brushes, "the minimum light is even").unless(0.0),
    unsupported(&["_autominlight", "_autominlight_target"], Brushes, "a face in a wall gets its entity's mean light"),
    unsupported(&["_switchshadstyle"], Brushes, "the compiler chooses the style of a switchable shadow").unless(0.0),
    unsupported(&["_litwater", "_splitturb"], Brushes, "liquids have no lightmap").unless(0.0),
    unsupported(&["_world_units_per_luxel"], Brushes, "`_lightmap_scale` sets the distance between luxels"),
    unsupported(&["_object_channel_mask"], Brushes, ONE_CHANNEL).unless(1.0),
    // Lights
    supported(&["light"], Lights, LIGHT),
    supported(&["_color"], Lights, COLOUR),
    supported(&["wait"], Lights, NUMBER),
    supported(&["delay"], Lights, NUMBER),
    supported(&["style"], Lights, NUMBER),
    supported(&["_falloff"], Lights, NUMBER),
    supported(&["_anglescale", "_anglesense"], Lights, NUMBER),
    supported(&["_deviance"], Lights, NUMBER),
    supported(&["_samples"], Lights, NUMBER),
    supported(&["_bleed"], Lights, NUMBER),
    supported(&["_nostaticlight"], Lights, NUMBER),
    supported(&["mangle"], Lights, MANGLE),
    supported(&["angle"], Lights, NUMBER),
    supported(&["_cone"], Lights, NUMBER),
    supported(&["_softangle"], Lights, NUMBER),
    supported(&["_sun"], Lights, NUMBER),
    supported(&["_sunlight2"], Lights, NUMBER),
    supported(&["_sunlight3"], Lights, NUMBER),
    supported(&["_suntexture"], Lights, Text),
    unsupported(&["_nonudge"], Lights, "a light on a wall is moved off it").unless(0.0),
    unsupported(&["_switchableshadow_target"], Lights, "a shadow follows its own entity, and this one gives no light"),
    unsupported(&["_project_texture", "_project_mangle", "_project_fov"], Lights, NO_PROJECTION),
    unsupported(&["_light_channel_mask", "_shadow_channel_mask"], Lights, ONE_CHANNEL).unless(1.0),
    // Surface lights
    supported(&["_surface"], Lights, Text),
    supported(&["_surface_offset"], Lights, NUMBER),
    supported(&["_surface_spotlight"], Lights, NUMBER),
    supported(&["_surflight_group"], Lights, NUMBER),
    supported(&["_surflight_group"], Brushes, NUMBER),
    unsupported(&["_surflight_subdivide"], World, "a surface light's copies are about 128 units apart").unless(128.0),
    // Quake II's surface lights
    unsupported(&["_surflight_radiosity", "_surflightskydist"], World, POINT_COPIES).unless(0.0),
    unsupported(&["_surflightscale", "_surflightskyscale"], World, POINT_COPIES).unless(1.0),
    unsupported(&["_surflightsubdivision", "_choplight", "_sky_surface", "_sun_surface"], World, POINT_COPIES),
    unsupported(&["_surface_radiosity", "_surface_is_sky"], Lights, POINT_COPIES).unless(0.0),
    unsupported(&["_surflight_atten", "_surflight_minlight_scale"], Lights, POINT_COPIES).unless(1.0),
    unsupported(&["_surflight_atten", "_surflight_minlight_scale"], Brushes, POINT_COPIES).unless(1.0),
    unsupported(&["_surflight_color", "_surflight_rescale"], Brushes, POINT_COPIES),
    unsupported(&["_surflight_style", "_surflight_targetname"], Brushes, POINT_COPIES),
    // Command-line options, which ericw-tools reads from worldspawn too
    unsupported(&["_extra", "_extra4", "_soft", "_gate", "_sunsamples"], World, FIXED_SAMPLING),
    unsupported(&["_emissivequality", "_visapprox", "_novisapprox"], World, FIXED_SAMPLING),
    unsupported(&["_nolights", "_nolighting"], World, "the level is lit").unless(0.0),
    unsupported(&["_radlights"], World, "only the map's own lights shine"),
    unsupported(&["_arghradcompat"], World, "lights' keys have ericw-tools' meanings").unless(0.0),
    unsupported(&["_lightgrid_hint"], Any, "the light grid covers the whole level").unless(0.0),
    unsupported(&["_lightgrid", "_lightgrid_dist", "_lightgrid_format"], World, OWN_FORMAT),
    unsupported(&["_lit", "_lit2", "_lux", "_hdr", "_lmshift", "_facestyles", "_novanilla"], World, OWN_FORMAT),
    unsupported(&["_bspx", "_bspxlit", "_bspxlux", "_bspxhdr", "_bspxonly", "_wrnormals"], World, OWN_FORMAT),
];
