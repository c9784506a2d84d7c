//! Whether an entity is in every game from start to end. One compiled level serves every skill and mode.

use std::collections::BTreeSet;

use halfspace_engine::level::Entity;

/// The spawnflags that leave an entity out at some skill, or in deathmatch.
const SOMETIMES_ABSENT: u32 = 256 | 512 | 1024 | 2048;

/// Whether some games leave `entity` out, or its name is one of the level's `kill_targets`.
pub(crate) fn can_vanish(entity: &Entity, kill_targets: &BTreeSet<&str>) -> bool {
    entity.has_flag(SOMETIMES_ABSENT) || entity.get("targetname").is_some_and(|name| kill_targets.contains(name))
}
