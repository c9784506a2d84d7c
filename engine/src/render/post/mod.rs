//! Stage 7, post-processing of finished pixels.

mod grade;
mod upscale;

pub(super) use grade::ColourGrade;
pub(super) use upscale::Upscaler;
