//! The exchange of linear light between patches. Each pass carries all unshot light one bounce further, so the light
//! is whole and usable after any pass.

use glam::Vec3;
use rayon::prelude::*;

use super::layers::Energy;
use super::links::{Link, RAYS};
use super::patches::Patches;

/// A style's light is dropped from a patch when it has faded to this, so that it does not spread over the whole level.
const FAINTEST_STYLED: f32 = 1e-5;

pub(super) struct Radiosity {
    links: Vec<[Link; RAYS]>,
    albedos: Vec<Vec3>,
    /// What each patch has reflected that has not yet arrived anywhere.
    unshot: Vec<Energy>,
    /// What each patch has sent in all the passes so far.
    pub shot: Vec<Energy>,
    /// What each patch has had from the others.
    pub gathered: Vec<Energy>,
    /// The power that was unshot before the first pass.
    first_power: f64,
}

impl Radiosity {
    /// Starts from the light that falls straight on each patch.
    pub(super) fn new(patches: &Patches, links: Vec<[Link; RAYS]>, albedos: Vec<Vec3>, direct: &[Energy]) -> Self {
        let unshot: Vec<_> = direct.iter().zip(&albedos).map(|(light, &albedo)| reflected(light, albedo)).collect();
        let (dark, first_power) = (vec![Energy::default(); unshot.len()], power(patches, &unshot));
        Self { links, albedos, unshot, shot: dark.clone(), gathered: dark, first_power }
    }

    /// The unshot light, as a share of what there was before the first pass.
    pub(super) fn unshot(&self, patches: &Patches) -> f32 {
        if self.first_power > 0.0 { (power(patches, &self.unshot) / self.first_power) as f32 } else { 0.0 }
    }

    pub(super) fn pass(&mut self) {
        let patches = (&self.links, &self.albedos, &self.unshot, &mut self.shot, &mut self.gathered).into_par_iter();
        let next = patches.map(|(links, &albedo, sent, shot, gathered)| {
            let mut arriving = Energy::default();
            for light in links.iter().filter_map(|link| link.of(&self.unshot)) {
                arriving.add(light, Vec3::splat(1.0 / RAYS as f32));
            }
            shot.add(sent, Vec3::ONE);
            gathered.add(&arriving, Vec3::ONE);
            reflected(&arriving, albedo)
        });
        self.unshot = next.collect();
    }
}

fn reflected(light: &Energy, albedo: Vec3) -> Energy {
    let mut reflected = Energy::default();
    reflected.add(light, albedo);
    reflected.styled.retain(|(_, light)| light.max_element() > FAINTEST_STYLED);
    reflected
}

/// Summed in order, so that the number of threads cannot change it.
fn power(patches: &Patches, light: &[Energy]) -> f64 {
    patches.all.iter().zip(light).map(|(patch, light)| f64::from(patch.area * light.total())).sum()
}
