//! The synthesiser: sources make a [`Wave`], effects change one, and parts are the stock layers built from both.
//! Times are in seconds and pitches in hertz. It is all `libm` and seeded noise, so every machine gets the same bits.

mod curve;
mod effects;
mod filters;
mod parts;
mod sources;
mod wave;

pub(super) use curve::{Curve, fall, glide, note, wander, wobble};
pub(super) use parts::*;
pub(super) use sources::*;
pub(super) use wave::{RATE, Wave, frames, mix};
