//! Radiosity: the exchange of light between patches. Each pass carries all unshot light one bounce further, so
//! the result is usable after any pass.

use glam::Vec3;
use halfspace_engine::level::parts::FaceId;
use rayon::prelude::*;

use super::interpolation::PatchInterpolator;
use super::patches::{Patch, Patches};
use super::scene::LightScene;
use super::style_layers::LayeredLight;
use super::surface::Sample;
use super::trace::Tracer;
use super::transfers::{FilteredTransfer, PatchTransfers, RAYS, Transfer};

/// A style's light is dropped from a patch when it has faded to this, so that it does not spread over the whole level.
const MIN_STYLED_LIGHT: f32 = 1e-5;
/// The radius, in patches, over which far light is smoothed: one whole repeat of the interleaved rays.
const FAR_RADIUS: f32 = 3.0;

pub(super) struct Radiosity {
    patch_transfers: Vec<PatchTransfers>,
    albedos: Vec<Vec3>,
    /// The light that each patch has reflected but not yet sent.
    unshot: Vec<LayeredLight>,
    /// The light that each patch has sent in all passes so far.
    pub shot: Vec<LayeredLight>,
    /// The power that was unshot before the first pass.
    first_power: f64,
}

impl Radiosity {
    /// Starts from the direct light on each patch.
    pub(super) fn new(
        patches: &Patches,
        patch_transfers: Vec<PatchTransfers>,
        albedos: Vec<Vec3>,
        direct: &[LayeredLight],
    ) -> Self {
        let unshot: Vec<_> = direct.iter().zip(&albedos).map(|(light, &albedo)| reflected(light, albedo)).collect();
        let shot = vec![LayeredLight::default(); unshot.len()];
        let first_power = power(patches, &unshot);
        Self { patch_transfers, albedos, unshot, shot, first_power }
    }

    /// The unshot power, as a fraction of the power before the first pass.
    pub(super) fn unshot(&self, patches: &Patches) -> f32 {
        if self.first_power > 0.0 { (power(patches, &self.unshot) / self.first_power) as f32 } else { 0.0 }
    }

    pub(super) fn pass(&mut self) {
        let senders = Senders::new(&self.unshot);
        let patches = (&self.patch_transfers, &self.albedos, &self.unshot, &mut self.shot).into_par_iter();
        let next = patches.map(|(patch, &albedo, sent, shot)| {
            shot.add(sent, Vec3::ONE);
            reflected(&senders.sum(&patch.transfers, &patch.filtered), albedo / RAYS as f32)
        });
        self.unshot = next.collect();
    }

    /// The bounced light that each patch has received.
    ///
    /// A small bright spot far away is hit by one patch's rays and missed by the next one's, which would show as
    /// mottling. Far light changes slowly, so it is smoothed over neighbouring patches. Near light, which darkens or
    /// tints corners, is not smoothed.
    pub(super) fn gathered(&self, scene: &LightScene, tracer: &Tracer, patches: &Patches) -> Vec<LayeredLight> {
        let senders = &Senders::new(&self.shot);
        let far_mean = |patch: &PatchTransfers| {
            let sum = senders.sum(patch.far(), patch.filtered.iter().filter(|transfer| !transfer.is_near));
            scaled(&sum, 1.0 / patch.far().len().max(1) as f32)
        };
        let far_means: Vec<_> = self.patch_transfers.par_iter().map(far_mean).collect();
        let interpolator = PatchInterpolator::new(scene, tracer, patches, FAR_RADIUS, |patch| {
            self.patch_transfers[patch].far().len() as f32
        });
        let on_face = |face: FaceId| {
            let sample = |&Patch { position, normal, .. }: &Patch| Sample { position, normal, column: 0, row: 0 };
            let samples: Vec<_> = patches.all[patches.of_face(face)].iter().map(sample).collect();
            let smoothed = interpolator.interpolate(face, &samples, &[&far_means]).remove(0);
            self.patch_transfers[patches.of_face(face)].iter().enumerate().map(move |(index, patch)| {
                let mut light = senders.sum(patch.near(), patch.filtered.iter().filter(|it| it.is_near));
                light.add(&smoothed.at(index), Vec3::splat(patch.far().len() as f32));
                scaled(&light, 1.0 / RAYS as f32)
            })
        };
        scene.each_face().flat_map_iter(on_face).collect()
    }
}

/// The light that the patches send, laid out for gathering.
struct Senders<'a> {
    /// Each patch's steady light, packed so that it stays in the cache. A dark entry at the end stands for no patch.
    steady: Vec<[f32; 4]>,
    /// All the layers.
    layered: &'a [LayeredLight],
    has_styles: bool,
}

impl<'a> Senders<'a> {
    fn new(light: &'a [LayeredLight]) -> Self {
        let steady = light.iter().map(|light| light.steady.extend(0.0).to_array()).chain([[0.0; 4]]).collect();
        let has_styles = light.iter().any(|light| !light.styled.is_empty());
        Self { steady, layered: light, has_styles }
    }

    /// The weighted sum of the light that comes along `transfers` and `filtered`.
    fn sum(&self, transfers: &[Transfer], filtered: impl IntoIterator<Item = &'a FilteredTransfer>) -> LayeredLight {
        let mut steady = [0.0; 4];
        for transfer in transfers {
            let light = self.steady[transfer.patch().min(self.steady.len() - 1)];
            steady = std::array::from_fn(|channel| steady[channel] + light[channel] * transfer.weight());
        }
        let mut sum = LayeredLight { steady: Vec3::from_slice(&steady), styled: Vec::new() };
        if self.has_styles {
            for (light, weight) in transfers.iter().filter_map(|transfer| transfer.light_from(self.layered)) {
                light.styled.iter().for_each(|&(style, light)| sum.add_to_layer(style, light * weight));
            }
        }
        for transfer in filtered {
            sum.add(&transfer.light_from(self.layered), Vec3::ONE);
        }
        sum
    }
}

fn scaled(light: &LayeredLight, factor: f32) -> LayeredLight {
    light.times(Vec3::splat(factor))
}

fn reflected(light: &LayeredLight, albedo: Vec3) -> LayeredLight {
    let mut reflected = light.times(albedo);
    reflected.styled.retain(|(_, light)| light.max_element() > MIN_STYLED_LIGHT);
    reflected
}

/// Summed in order, so that the number of threads cannot change it.
fn power(patches: &Patches, light: &[LayeredLight]) -> f64 {
    patches.all.iter().zip(light).map(|(patch, light)| f64::from(patch.area * light.total())).sum()
}
