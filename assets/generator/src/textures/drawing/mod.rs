//! The drawing operations. A recipe builds shapes on a height map and weathers them, and the result is lit from above.
//! Every operation wraps round the canvas, so the result tiles.

mod canvas;
mod hardware;
mod lighting;
mod material;
pub(super) mod noise;
mod shape;
mod surface_maps;
mod weathering;

pub(super) use canvas::Canvas;
pub(super) use material::{Material, VOID, enamel, flat, metal, stone};
pub(super) use shape::{Shape, band, disc, line, polygon, rect, text, vertical_band, whole_canvas};
