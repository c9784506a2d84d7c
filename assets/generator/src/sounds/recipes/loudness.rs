//! Target loudness for each class of sound, in decibels. The mix is baked into the files, so the game plays each at a
//! gain of 1.

pub(super) const BLAST: f64 = -9.0;
pub(super) const GUN: f64 = -12.0;
/// Sounds that the player must not miss: a machine's warning, a wound, a major pickup.
pub(super) const ALERT: f64 = -15.0;
pub(super) const ACTION: f64 = -19.0;
pub(super) const DETAIL: f64 = -23.0;
/// Sounds that play all the time: footsteps and ambience.
pub(super) const BACKGROUND: f64 = -27.0;
