//! The exchange of linear light between patches. Each pass carries all unshot light one bounce further, so the light
//! is whole and usable after any pass.

use glam::Vec3;
use halfspace_engine::level::parts::FaceId;
use rayon::prelude::*;

use super::layers::Energy;
use super::links::{Link, RAYS, View};
use super::patches::{Patch, Patches};
use super::scene::Scene;
use super::spread::Spread;
use super::surface::Sample;
use super::trace::Tracer;

/// A style's light is dropped from a patch when it has faded to this, so that it does not spread over the whole level.
const FAINTEST_STYLED: f32 = 1e-5;
/// Over how many patches the light from far away is evened out: one whole repeat of their interleaved rays.
const FAR_RADIUS: f32 = 3.0;

pub(super) struct Radiosity {
    views: Vec<View>,
    albedos: Vec<Vec3>,
    /// What each patch has reflected that has not yet arrived anywhere.
    unshot: Vec<Energy>,
    /// What each patch has sent in all the passes so far.
    pub shot: Vec<Energy>,
    /// The power that was unshot before the first pass.
    first_power: f64,
}

impl Radiosity {
    /// Starts from the light that falls straight on each patch.
    pub(super) fn new(patches: &Patches, views: Vec<View>, albedos: Vec<Vec3>, direct: &[Energy]) -> Self {
        let unshot: Vec<_> = direct.iter().zip(&albedos).map(|(light, &albedo)| reflected(light, albedo)).collect();
        let (shot, first_power) = (vec![Energy::default(); unshot.len()], power(patches, &unshot));
        Self { views, albedos, unshot, shot, first_power }
    }

    /// The unshot light, as a share of what there was before the first pass.
    pub(super) fn unshot(&self, patches: &Patches) -> f32 {
        if self.first_power > 0.0 { (power(patches, &self.unshot) / self.first_power) as f32 } else { 0.0 }
    }

    pub(super) fn pass(&mut self) {
        let patches = (&self.views, &self.albedos, &self.unshot, &mut self.shot).into_par_iter();
        let next = patches.map(|(view, &albedo, sent, shot)| {
            shot.add(sent, Vec3::ONE);
            reflected(&sum(&view.links, &self.unshot), albedo / RAYS as f32)
        });
        self.unshot = next.collect();
    }

    /// All that each patch has had from the others.
    ///
    /// A small bright spot far away is hit by one patch's rays and missed by the next one's, which would show as
    /// mottling. But far light changes slowly, so neighbours pool it. What is near, and so darkens or tints a corner,
    /// stays each patch's own.
    pub(super) fn gathered(&self, scene: &Scene, tracer: &Tracer, patches: &Patches) -> Vec<Energy> {
        let far_mean = |view: &View| scaled(&sum(view.far(), &self.shot), 1.0 / view.far().len().max(1) as f32);
        let far_means: Vec<_> = self.views.par_iter().map(far_mean).collect();
        let pool = Spread::new(scene, tracer, patches, FAR_RADIUS, |patch| self.views[patch].far().len() as f32);
        let on_face = |face: FaceId| {
            let sample = |&Patch { position, normal, .. }: &Patch| Sample { position, normal, column: 0, row: 0 };
            let samples: Vec<_> = patches.all[patches.of_face(face)].iter().map(sample).collect();
            let pooled = pool.onto(face, &samples, &far_means);
            self.views[patches.of_face(face)].iter().enumerate().map(move |(index, view)| {
                let mut light = sum(view.near(), &self.shot);
                light.add(&pooled.at(index), Vec3::splat(view.far().len() as f32));
                scaled(&light, 1.0 / RAYS as f32)
            })
        };
        scene.each_face().flat_map_iter(on_face).collect()
    }
}

fn sum(links: &[Link], light: &[Energy]) -> Energy {
    let mut sum = Energy::default();
    links.iter().filter_map(|link| link.of(light)).for_each(|light| sum.add(light, Vec3::ONE));
    sum
}

fn scaled(light: &Energy, factor: f32) -> Energy {
    light.times(Vec3::splat(factor))
}

fn reflected(light: &Energy, albedo: Vec3) -> Energy {
    let mut reflected = light.times(albedo);
    reflected.styled.retain(|(_, light)| light.max_element() > FAINTEST_STYLED);
    reflected
}

/// Summed in order, so that the number of threads cannot change it.
fn power(patches: &Patches, light: &[Energy]) -> f64 {
    patches.all.iter().zip(light).map(|(patch, light)| f64::from(patch.area * light.total())).sum()
}
