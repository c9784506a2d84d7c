//! Bounced light: radiosity, set up for the physical model or for ericw-tools'.
//!
//! ericw-tools makes each lit face a lamp of the face's mean light times its albedo, and adds the lamps' light to the
//! direct light in gamma space. A lamp of area A gives ½ · A · cos θ₁ · cos θ₂ / d² of its value, where a physical one
//! gives 1/π in place of ½, and d counts as 128 at least. So the same transfers serve both models: ericw-tools' has a
//! greater albedo, and weighs near hits less.

use std::f32::consts::FRAC_PI_2;

use glam::Vec3;
use halfspace_engine::level::parts::{FaceId, MaterialKind};

use super::patches::Patches;
use super::probes::{BlockTransfers, Probes};
use super::progress::ProgressRange;
use super::radiosity::Radiosity;
use super::reflectivity::Reflectivity;
use super::scene::LightScene;
use super::style_layers::{LayeredLight, SampleLight};
use super::trace::Tracer;
use super::transfers::TransferTracer;
use super::world_keys::BounceModel;
use crate::diagnostic::Error;

/// ericw-tools' albedo, unless `_bouncecolorscale` mixes the texture's colour in.
const GREY: f32 = 127.0 / 255.0;
/// In ericw-tools' model a face that is nearer than this gives no more light than one at this distance.
const NEAR_LIMIT: f32 = 128.0;

pub(super) struct BouncedLight {
    pub radiosity: Radiosity,
    probe_transfers: Vec<BlockTransfers>,
    /// A factor on the sum of all bounces.
    scale: f32,
}

impl BouncedLight {
    /// Traces the transfers of each patch and probe. `direct` is the light on each patch, in the model's colour space.
    pub(super) fn new(
        scene: &LightScene,
        tracer: &Tracer,
        reflectivity: &Reflectivity,
        patches: &Patches,
        probes: &Probes,
        mut direct: Vec<LayeredLight>,
        progress: ProgressRange,
    ) -> Result<Self, Error> {
        let keys = &scene.world_keys.bounce;
        let (near_limit, scale) = match keys.model {
            BounceModel::Physical => (None, keys.scale),
            // Here the scale is part of the albedo, so each bounce is scaled again.
            BounceModel::Ericw => (Some(NEAR_LIMIT / scene.world_keys.distance_scale), 1.0),
        };
        let transfer_tracer = TransferTracer::new(scene, tracer, patches, near_limit);
        let transfers = progress.part(0.0..0.8).map(&patches.all, |patch| transfer_tracer.of_patch(patch))?;
        let probe_transfers =
            progress.part(0.8..1.0).map(&probes.blocks, |block| probes.trace_transfers(block, &transfer_tracer))?;
        let albedos = patches.all.iter().map(|patch| albedo(scene, reflectivity, patch.face)).collect();
        if !keys.includes_styles {
            for light in &mut direct {
                light.styled.clear();
            }
        }
        Ok(Self { radiosity: Radiosity::new(patches, transfers, albedos, &direct), probe_transfers, scale })
    }

    /// Adds the light so far to the entry of each patch in `light`.
    pub(super) fn add_to_patches(
        &self,
        scene: &LightScene,
        tracer: &Tracer,
        patches: &Patches,
        light: &mut [LayeredLight],
    ) {
        for (light, bounced) in light.iter_mut().zip(&self.radiosity.gathered(scene, tracer, patches)) {
            light.add(bounced, Vec3::splat(self.scale));
        }
    }

    /// Adds the light so far to the sides of the probes of one block.
    pub(super) fn add_to_probes(&self, probes: &Probes, block: usize, light: &mut SampleLight) {
        probes.gather(&self.probe_transfers[block], &self.radiosity.shot, self.scale, light);
    }
}

/// The factor on the light that a face reflects.
fn albedo(scene: &LightScene, reflectivity: &Reflectivity, face: FaceId) -> Vec3 {
    let keys = &scene.world_keys.bounce;
    match keys.model {
        _ if !scene.keys(face).reflects || scene.keys(face).ignores_light => Vec3::ZERO,
        BounceModel::Physical => reflectivity.albedo(scene, face),
        BounceModel::Ericw if scene.geometry.material(face).kind == MaterialKind::Fence => Vec3::ZERO,
        BounceModel::Ericw => {
            let distance_scale = scene.world_keys.distance_scale;
            let colour = Vec3::splat(GREY).lerp(reflectivity.mean_colour(scene, face), keys.colour_scale);
            colour * (FRAC_PI_2 * keys.scale / (distance_scale * distance_scale))
        }
    }
}
