//! The synthesiser: oscillators make a [`Wave`], filters and effects process it, and layers are stock sounds built from
//! those. Times are in seconds and pitches in hertz. It uses only `libm` and seeded noise, so every machine gets the
//! same bits.

mod curve;
mod effects;
mod filters;
mod layers;
mod oscillators;
mod wave;

pub(super) use curve::{Curve, decay, glide, lfo, random_lfo, transpose};
pub(super) use layers::*;
pub(super) use oscillators::*;
pub(super) use wave::{SAMPLE_RATE, Wave, frames, mix};
