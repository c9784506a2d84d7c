//! Stage 3, rasterisation: walks the BSP from front to back, scan-converts its faces, and clips their spans against the
//! coverage buffer. The walk asks `visibility` which cells to enter.

mod bsp_walk;
mod coverage;
mod gradient;
mod regions;
mod scan;
mod shader;
mod strips;

pub(super) use bsp_walk::{MirrorOpening, Strip, ViewParams};
pub(super) use coverage::SpanTile;
pub(super) use gradient::Gradient;
pub(super) use regions::{Regions, TexelRect};
pub(super) use scan::{Edge, EdgeBuilder, ProjectedPolygon, Spans};
pub(super) use shader::{BlendMode, ColourSource, EDGE_ON, MID_GREY, RIPPLE_LENGTH, Shader, debug_colour, mip_for};
pub(super) use strips::WorldSpans;
