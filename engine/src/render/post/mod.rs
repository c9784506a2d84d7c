//! Stage 8, post-processing of finished pixels.

mod glow;
mod grade;
mod shafts;
mod upscale;

pub(super) use glow::{GlowBuffer, GlowScratch};
pub(super) use grade::ColourGrade;
pub(super) use shafts::Shafts;
pub(super) use upscale::Upscaler;
