//! Texel fetch for a tile. It is the costliest step of a frame, so it has paths for particular CPUs, which all give the
//! same texels.

mod byte_planes;
mod dispatch;
mod footprint;
#[cfg(target_arch = "x86_64")]
mod registers;

pub(super) use byte_planes::{RowQuad, fetch_byte_planes};
pub(super) use dispatch::{Reader, fetch_texels};
pub(super) use footprint::{Footprint, Lookup};
