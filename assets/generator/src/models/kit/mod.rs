//! The modelling kit. A recipe lofts [`Shape`]s, marks them, hangs them on a [`Rig`] and poses it; the kit then
//! unwraps the faces, paints a skin for them and writes glTF. Units are the map's: z up, facing +x, +y to the left.

mod atlas;
mod finish;
mod forms;
mod glb;
mod mark;
mod motion;
mod noise;
mod occlusion;
mod painter;
mod rig;
mod shape;
mod surface;
#[cfg(test)]
mod tests;

use glam::DVec3;

pub(super) use finish::*;
pub(super) use forms::*;
pub(super) use mark::{Mark, back, front, side, top};
pub(super) use motion::{Pose, pose, wave};
pub(super) use rig::Rig;
pub(super) use shape::Shape;

pub(super) use crate::textures::palette::*;

pub(super) const X: DVec3 = DVec3::X;
pub(super) const Y: DVec3 = DVec3::Y;
pub(super) const Z: DVec3 = DVec3::Z;
pub(super) const ORIGIN: DVec3 = DVec3::ZERO;

/// A point or a direction, from whole numbers or not.
pub(super) fn v(x: impl Into<f64>, y: impl Into<f64>, z: impl Into<f64>) -> DVec3 {
    DVec3::new(x.into(), y.into(), z.into())
}
