//! The files of a published site. A site carries its own player, so these formats may change in any release.

mod manifest;
mod packed_mod;

pub use manifest::{Manifest, SiteDemo, SiteFile, SiteLevel, source_id};
pub use packed_mod::PackedMod;
pub(crate) use packed_mod::stacked;
