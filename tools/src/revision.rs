//! Demo compatibility: each change in the compiler that the sim can feel, as a named question with its reason. A demo
//! compiles its map again, under its own revision. No other file compares revisions.

use halfspace_engine::level::Revision;

pub(crate) trait CompilerRevision {
    /// Release 1's links left out a player's highest and longest jumps, triggers in the air, and rides through a floor.
    /// Machines that fly follow such links, so an old game must not have them.
    fn builds_later_links(self) -> bool;

    /// Release 1 left a brush entity's liquid and sky as they are in the world, so that a door of water stopped
    /// nobody. In Quake all of a brush entity is solid.
    fn brush_entities_are_solid(self) -> bool;

    /// Release 1 made walls of Half-Life's `!` liquids, and of `bevel`, `region` and `antiregion`.
    fn knows_later_texture_names(self) -> bool;

    /// Release 1 ignored `_nofill`, `_lightgrid_hint`, `_omitbrushes`, `_hulls`, `_chop` and `_chop_order`, and
    /// obeyed `_mirrorinside` only to mirror a brush that was already see-through.
    fn obeys_qbsp_keys(self) -> bool;

    /// Release 1 took `misc_external_map`, `misc_model` and `func_illusionary_visblocker` for unknown classes.
    fn expands_compiler_classes(self) -> bool;

    /// Release 1's navigation knew only Quake's movers, and no `killtarget2`, ladder, placed model or zone of gravity.
    fn navigates_later_entities(self) -> bool;

    /// Release 1 reported a leak where a very thin leaf ran through a sealed wall.
    fn confirms_leaks(self) -> bool;

    /// Release 1 ignored the `sky` key. The sim cannot feel this, but an old demo keeps its picture and its source.
    fn has_skyboxes(self) -> bool;

    /// Release 1 had no normal or gloss maps, switchable shadows or tinted light. An old demo keeps its picture and its
    /// source, and its doors get no style to switch.
    fn has_later_light(self) -> bool;
}

impl CompilerRevision for Revision {
    fn builds_later_links(self) -> bool {
        self >= Self::R2
    }

    fn brush_entities_are_solid(self) -> bool {
        self >= Self::R2
    }

    fn knows_later_texture_names(self) -> bool {
        self >= Self::R2
    }

    fn obeys_qbsp_keys(self) -> bool {
        self >= Self::R2
    }

    fn expands_compiler_classes(self) -> bool {
        self >= Self::R2
    }

    fn navigates_later_entities(self) -> bool {
        self >= Self::R2
    }

    fn confirms_leaks(self) -> bool {
        self >= Self::R2
    }

    fn has_skyboxes(self) -> bool {
        self >= Self::R2
    }

    fn has_later_light(self) -> bool {
        self >= Self::R2
    }
}
