//! Stage 2, visibility: the view's projection, and culling by frustum, PVS, portals and occlusion.

mod cell_culler;
mod entity_culler;
mod occlusion;
mod rect;
mod view;

pub(super) use cell_culler::CellCuller;
pub(super) use entity_culler::{EntityCuller, WaterSide};
pub(super) use occlusion::OcclusionBuffer;
pub(super) use rect::Rect;
pub(super) use view::{View, basis};
