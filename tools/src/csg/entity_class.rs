//! The entity classes that the CSG stage tells apart: world, detail, triggers and brush models.

use halfspace_engine::level::Entity;

/// How an entity's class treats its brushes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum EntityClass {
    World,
    Detail,
    Fence,
    Illusionary,
    Trigger,
    Model,
}

impl EntityClass {
    pub(super) fn of(entity: &Entity) -> Self {
        match entity.class() {
            "worldspawn" | "func_group" => Self::World,
            "func_detail" | "func_detail_wall" => Self::Detail,
            "func_detail_fence" => Self::Fence,
            "func_detail_illusionary" => Self::Illusionary,
            class if class.starts_with("trigger_") => Self::Trigger,
            _ => Self::Model,
        }
    }

    pub(super) fn is_world(self) -> bool {
        !matches!(self, Self::Trigger | Self::Model)
    }
}
