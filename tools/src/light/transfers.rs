//! Radiosity transfers (form factors). Each patch casts cosine-weighted rays, so the fraction that hit another patch is
//! the form factor to that patch. The rays are traced once, and every pass gathers light along them.

use glam::{Mat3, Vec3};
use smallvec::SmallVec;

use super::patches::{INTERLEAVE, Patch, Patches};
use super::sampling;
use super::scene::{LightScene, SAMPLE_OFFSET};
use super::style_layers::LayeredLight;
use super::trace::{Ray, Tracer, Transmission};
use super::world_keys::BounceModel;
use crate::limits::MAX_FACES;

/// Rays from each patch. A luxel blends patches whose rays interleave, so it has several times as many.
pub(super) const RAYS: usize = 64;
/// A hit within this many patch widths counts as near.
const NEAR_PATCHES: f32 = 4.0;
/// The weight that each byte stands for. A table saves a division for each transfer of each pass.
const WEIGHTS: [f32; 256] = {
    let mut weights = [0.0; 256];
    let mut byte = 0;
    while byte < 256 {
        weights[byte] = byte as f32 / 255.0;
        byte += 1;
    }
    weights
};

/// The patch that a ray hits, in the low bits, and the weight of its light, in the top byte.
#[derive(Clone, Copy)]
pub(super) struct Transfer(u32);

impl Transfer {
    /// The ray hit the sky, or something that reflects no light.
    pub(super) const NONE: Self = Self(u32::MAX);
    const PATCH_BITS: u32 = 24;

    /// `weight` is from 0 to 1.
    fn new(patch: usize, weight: f32) -> Self {
        const { assert!(2 * MAX_FACES < 1 << Self::PATCH_BITS, "a level may have two patches for each face") };
        Self(patch as u32 | ((weight * 255.0 + 0.5) as u32) << Self::PATCH_BITS)
    }

    /// The hit patch's entry in `light`, and its weight.
    #[inline]
    pub(super) fn light_from(self, light: &[LayeredLight]) -> Option<(&LayeredLight, f32)> {
        Some((light.get(self.patch())?, self.weight()))
    }

    /// Past the last patch if there is none.
    #[inline]
    pub(super) fn patch(self) -> usize {
        (self.0 & ((1 << Self::PATCH_BITS) - 1)) as usize
    }

    #[inline]
    pub(super) fn weight(self) -> f32 {
        WEIGHTS[(self.0 >> Self::PATCH_BITS) as usize]
    }
}

/// A transfer whose ray crosses a filter. There are few, so they are kept apart from the rest.
pub(super) struct FilteredTransfer {
    transfer: Transfer,
    /// In the colour space of the level's bounces.
    transmission: Transmission,
    pub is_near: bool,
}

impl FilteredTransfer {
    /// What arrives of the hit patch's entry in `light`.
    pub(super) fn light_from(&self, light: &[LayeredLight]) -> LayeredLight {
        let mut arrived = LayeredLight::default();
        if let Some((sent, weight)) = self.transfer.light_from(light) {
            for (style, &sent) in sent.iter().filter(|&(_, &sent)| sent != Vec3::ZERO) {
                self.transmission.pass(style, sent * weight, |style, part| arrived.add_to_layer(style, part));
            }
        }
        arrived
    }
}

/// The transfers of one patch.
pub(super) struct PatchTransfers {
    /// The near transfers come first.
    pub transfers: [Transfer; RAYS],
    near: u8,
    /// Each has an empty place in `transfers`.
    pub filtered: Box<[FilteredTransfer]>,
}

impl PatchTransfers {
    pub(super) fn near(&self) -> &[Transfer] {
        &self.transfers[..usize::from(self.near)]
    }

    pub(super) fn far(&self) -> &[Transfer] {
        &self.transfers[usize::from(self.near)..]
    }
}

pub(super) struct TransferTracer<'a> {
    scene: &'a LightScene<'a>,
    tracer: &'a Tracer<'a>,
    patches: &'a Patches,
    /// A hit that is nearer than this is weighed down, as if its patch were this far away.
    near_limit: Option<f32>,
    /// The directions for each phase of patch.
    hemispheres: Vec<Vec<Vec3>>,
}

impl<'a> TransferTracer<'a> {
    pub(super) fn new(
        scene: &'a LightScene,
        tracer: &'a Tracer,
        patches: &'a Patches,
        near_limit: Option<f32>,
    ) -> Self {
        let sets = INTERLEAVE * INTERLEAVE;
        let hemispheres = (0..sets).map(|set| sampling::cosine_hemisphere(RAYS, set, sets).collect()).collect();
        Self { scene, tracer, patches, near_limit, hemispheres }
    }

    pub(super) fn of_patch(&self, patch: &Patch) -> PatchTransfers {
        let mut result = PatchTransfers { transfers: [Transfer::NONE; RAYS], near: 0, filtered: Box::default() };
        if patch.trace_target.is_some() {
            let (across, along) = patch.normal.any_orthonormal_pair();
            let frame = Mat3::from_cols(across, along, patch.normal);
            let mut far = RAYS;
            let directions = self.hemispheres[usize::from(patch.phase)].iter().map(|&direction| frame * direction);
            let filtered = self.trace(patch.position, directions, |_, transfer, is_near| {
                // Which list it joins cannot be predicted, so it is written to both, and one keeps it.
                result.transfers[usize::from(result.near)] = transfer;
                result.transfers[far - 1] = transfer;
                result.near += u8::from(is_near);
                far -= usize::from(!is_near);
            });
            result.filtered = filtered.into_iter().map(|(_, transfer)| transfer).collect();
        }
        result
    }

    /// Calls `found` with the index of each direction, the patch that is hit along it, and whether the hit is near.
    /// A ray that crosses a filter gives it no patch, and is returned with its index.
    pub(super) fn trace(
        &self,
        from: Vec3,
        directions: impl Iterator<Item = Vec3>,
        mut found: impl FnMut(usize, Transfer, bool),
    ) -> Vec<(usize, FilteredTransfer)> {
        let mut filtered = Vec::new();
        let rays: SmallVec<[Ray; RAYS]> =
            directions.map(|direction| Ray { from, along: direction * self.scene.diagonal }).collect();
        self.tracer.cast_to_faces(rays.iter().copied().enumerate(), |index, hit, face| {
            let patch = face.and_then(|face| self.patches.at(face, rays[index].at(hit.fraction)));
            let distance = hit.fraction * self.scene.diagonal;
            let ratio = self.near_limit.map_or(1.0, |limit| (distance / limit).min(1.0));
            let mut transfer = patch.map_or(Transfer::NONE, |patch| Transfer::new(patch, ratio * ratio));
            let is_near = distance < NEAR_PATCHES * self.patches.size;
            if !self.tracer.filters().is_empty()
                && let Some(transmission) =
                    patch.and_then(|it| self.transmission(from, rays[index].at(hit.fraction), it))
            {
                filtered.push((index, FilteredTransfer { transfer, transmission, is_near }));
                transfer = Transfer::NONE;
            }
            found(index, transfer, is_near);
        });
        filtered
    }

    /// What filters do to the light of `patch` on its way from `hit` to `from`. A patch may reach under a door, and then
    /// its light is that of the side on which its centre is.
    fn transmission(&self, from: Vec3, hit: Vec3, patch: usize) -> Option<Transmission> {
        let filters = self.tracer.filters();
        let Patch { position, normal, .. } = self.patches.all[patch];
        let along_patch = || filters.transmission(Ray::between(hit + normal * SAMPLE_OFFSET, position));
        let transmission = filters.transmission(Ray::between(from, hit)).or_else(along_patch)?;
        let is_linear = self.scene.world_keys.bounce.model == BounceModel::Physical;
        Some(if is_linear { transmission.to_linear() } else { transmission })
    }
}
