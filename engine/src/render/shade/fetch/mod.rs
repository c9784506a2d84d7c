//! Texel fetch for a tile. It is the costliest step of a frame, so it has paths for particular CPUs, which all give the
//! same texels.

mod byte_planes;
#[cfg(target_arch = "x86_64")]
mod byte_shuffle;
mod dispatch;
mod footprint;
mod palette;
#[cfg(target_arch = "x86_64")]
mod registers;
mod stepped_tile;

pub(super) use dispatch::Fetch;
pub(super) use footprint::{pitch_weights, texel_offsets};
pub(super) use stepped_tile::{FRACTION_BITS, SteppedTile, Steps};
