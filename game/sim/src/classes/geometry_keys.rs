//! The keys and classes that the map compiler reads for geometry and textures. They are declared here for editors,
//! `check` and the manual.

use halfspace_engine::level::Revision;

use super::declare::{BuiltInClass, SMALL, key, number};
use super::info::KeyInfo;
use super::info::KeyKind::{Text, Vector};

pub(super) const WORLD_GEOMETRY_KEYS: &[KeyInfo] = &[
    key("wad", Text, "", "Texture files, separated by `;`. Of two with the same texture, the later wins."),
    key("sky", Text, "", "A skybox for the sky faces, such as `dusk`: six pictures in `env` or `gfx/env`")
        .since(Revision::R2),
];

/// For groups and detail.
pub(super) const WORLD_PART_KEYS: &[KeyInfo] = &[
    number("_omitbrushes", "0", "1 leaves its brushes out").since(Revision::R2),
    number("_chop_order", "0", "Of two coinciding faces, that with the higher order is drawn").since(Revision::R2),
    number("_mirrorinside", "", "1 draws see-through brushes from inside too, and 0 draws liquids from outside only"),
];

/// The classes that the compiler replaces, and that the sim never sees.
pub(super) const COMPILER_CLASSES: &[BuiltInClass] = &[BuiltInClass {
    names: &["misc_external_map"],
    help: "Becomes a brush entity with the brushes of another map. It keeps its other keys.",
    shape: SMALL,
    keys: &[&[
        key("_external_map", Text, "", "The `.map` file"),
        key("_external_map_classname", Text, "func_group", "The class that it becomes"),
        number("_external_map_angle", "0", "The yaw of the brushes"),
        key("_external_map_angles", Vector, "", "Their pitch, yaw and roll, in place of that"),
        key("_external_map_scale", Text, "1", "One factor, or one for each axis"),
    ]],
    flags: &[],
    since: Revision::R2,
}];
