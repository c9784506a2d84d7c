//! The brushes whose shadows the BSP tree gets wrong: solids that cast none, and undrawn brushes that cast one. A level
//! does not record which brush made a leaf, so they are collected before its geometry is assembled.

use halfspace_engine::geometry::box_tree::BoxTree;
use halfspace_engine::geometry::polyhedron::Polyhedron;
use halfspace_engine::level::Contents;
use halfspace_engine::level::parts::BrushModelId;

use super::keys;
use crate::csg::{Brush, BrushContents, BrushRole, BrushSet, SurfaceKind};

#[derive(Default)]
pub(crate) struct ShadowBrushes {
    /// The world's opaque brushes that light passes through: those with `_shadow -1`, and those with no drawn side.
    pub(super) transparent: Vec<Polyhedron>,
    /// The other opaque brushes that touch those.
    pub(super) opaque_neighbours: Vec<Polyhedron>,
    /// The brushes of entities that have `_shadow 1` and no drawn side.
    pub(super) invisible_casters: Vec<Polyhedron>,
    /// The indices in `transparent` of the structural brushes, which the PVS takes for walls.
    pub(super) structural: Vec<usize>,
}

impl ShadowBrushes {
    pub(crate) fn new(brush_set: &BrushSet) -> Self {
        let shadows: Vec<_> = brush_set.entities.iter().map(|entity| keys::switch(entity, "shadow")).collect();
        let mut is_entity_drawn = vec![false; shadows.len()];
        for brush in brush_set.models.iter().flatten() {
            is_entity_drawn[brush.entity] |= is_drawn(brush);
        }
        let is_invisible_caster = |brush: &Brush| shadows[brush.entity] == Some(true) && !is_entity_drawn[brush.entity];
        let is_transparent = |brush: &&Brush| {
            brush.contents == BrushContents::Opaque(Contents::Solid)
                && (shadows[brush.entity] == Some(false) || !is_drawn(brush))
                && !is_invisible_caster(brush)
        };

        let opaque = brush_set.models[BrushModelId::WORLD].iter().filter(|brush| brush.contents.is_opaque());
        let (transparent, others): (Vec<&Brush>, Vec<&Brush>) = opaque.partition(is_transparent);
        let boxes = BoxTree::new(transparent.iter().map(|brush| brush.hull.bounds));
        let neighbours = others.into_iter().filter(|brush| boxes.touching(brush.hull.bounds).next().is_some());
        let casters = brush_set.models.iter().flatten().filter(|brush| {
            is_invisible_caster(brush) && brush.is_in_tree() && !matches!(brush.contents, BrushContents::Liquid(_))
        });
        Self {
            transparent: transparent.iter().map(|brush| brush.hull.clone()).collect(),
            opaque_neighbours: neighbours.map(|brush| brush.hull.clone()).collect(),
            invisible_casters: casters.map(|brush| brush.hull.clone()).collect(),
            structural: (0..transparent.len()).filter(|&at| transparent[at].role == BrushRole::Structural).collect(),
        }
    }
}

fn is_drawn(brush: &Brush) -> bool {
    brush.sides.iter().any(|side| matches!(side.surface_kind, SurfaceKind::Drawn(_)))
}
