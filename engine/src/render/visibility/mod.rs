//! Stage 2, visibility: the view's projection, and culling by frustum, PVS and portals.

mod cell_culler;
mod entity_culler;
mod rect;
mod view;

pub(super) use cell_culler::CellCuller;
pub(super) use entity_culler::{EntityCuller, WaterSide};
pub(super) use rect::Rect;
pub(super) use view::{View, basis};
