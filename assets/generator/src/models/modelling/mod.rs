//! Mesh modelling. A recipe lofts [`Mesh`]es, adds decals, attaches the meshes to a [`Rig`] and animates it; the faces
//! are then UV-unwrapped, a skin is baked and glTF is written. Units are the map's: z up, facing +x, +y to the left.

mod animation;
mod atlas;
mod bake;
mod decal;
mod glb;
mod material;
mod mesh;
mod noise;
mod occlusion;
mod pose;
mod primitives;
mod rig;
mod shading;
#[cfg(test)]
mod tests;
mod vector;

pub(super) use decal::{Pattern, back, front, side, top};
pub(super) use material::*;
pub(super) use mesh::Mesh;
pub(super) use pose::{Pose, pose, sine};
pub(super) use primitives::*;
pub(super) use rig::Rig;
pub(super) use vector::{ORIGIN, X, Y, Z, v};

pub(super) use crate::palette::*;
