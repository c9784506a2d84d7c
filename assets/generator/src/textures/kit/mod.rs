//! The drawing operations. A recipe builds real parts on a height map, weathers them, and has them lit from above.
//! Every operation wraps round the canvas, so whatever is drawn tiles.

mod canvas;
pub(super) mod glyphs;
mod hardware;
mod lighting;
pub(super) mod noise;
mod paint;
mod shape;
mod weather;

pub(super) use canvas::Canvas;
pub(super) use paint::{Paint, VOID, enamel, flat, metal, stone};
pub(super) use shape::{Shape, band, disc, everywhere, line, polygon, post, rect, text};
