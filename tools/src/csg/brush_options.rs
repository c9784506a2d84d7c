//! What an entity's class and keys ask of its brushes.

use halfspace_engine::level::{Entity, Revision};

use super::entity_class::EntityClass;
use crate::map::qbsp_keys;
use crate::revision::CompilerRevision;

/// The bit of `_hulls` for Quake's hull 0, which is drawn and stops shots.
const DRAWN_HULL: u32 = 1;
/// The bit for the player's hull. Here it stands for bodies of every size.
const PLAYER_HULL: u32 = 2;

#[derive(Clone, Copy, Debug)]
pub(super) struct BrushOptions {
    /// The index of the entity.
    pub entity: usize,
    pub class: EntityClass,
    pub are_omitted: bool,
    /// If not, they are clip brushes.
    pub are_drawn: bool,
    /// If not, they are illusionary.
    pub stop_bodies: bool,
    /// Whether sky textures make ordinary solid brushes.
    pub is_sky_solid: bool,
    /// Whether liquid textures make solid brushes.
    pub is_liquid_solid: bool,
    /// Whether faces are drawn from inside too. With `None`, only a liquid's are.
    pub mirror_inside: Option<bool>,
    /// Whether brushes that would be opaque are see-through, since no face is seen from inside an opaque one.
    pub are_see_through: bool,
    /// Where the faces of two brushes coincide, the brush with the higher order keeps its face.
    pub chop_order: i32,
}

impl BrushOptions {
    pub(super) fn of(keys: &Entity, entity: usize, revision: Revision) -> Self {
        let class = EntityClass::of(keys);
        let is_solid_model = class == EntityClass::Model && revision.brush_entities_are_solid();
        let basic = Self {
            entity,
            class,
            are_omitted: false,
            are_drawn: true,
            stop_bodies: true,
            is_sky_solid: is_solid_model,
            is_liquid_solid: is_solid_model && !keys.is_moving_liquid(),
            mirror_inside: (keys.number("_mirrorinside") == Some(1.0)).then_some(true),
            are_see_through: class == EntityClass::Fence,
            chop_order: 0,
        };
        if !revision.obeys_qbsp_keys() {
            return basic;
        }
        let mirror_inside = qbsp_keys::flag(keys, "_mirrorinside");
        let is_unchopped = qbsp_keys::flag(keys, "_chop") == Some(false);
        let hulls = qbsp_keys::number(keys, "_hulls").filter(|_| class == EntityClass::Model).unwrap_or(0.0) as u32;
        let has_hull = |hull: u32| hulls == 0 || hulls & hull != 0;
        Self {
            are_drawn: has_hull(DRAWN_HULL),
            stop_bodies: has_hull(PLAYER_HULL),
            are_omitted: qbsp_keys::flag(keys, "_omitbrushes") == Some(true),
            mirror_inside,
            are_see_through: basic.are_see_through || (class == EntityClass::Model && mirror_inside == Some(true)),
            chop_order: qbsp_keys::number(keys, "_chop_order").map_or(is_unchopped.into(), |order| order as i32),
            ..basic
        }
    }
}
