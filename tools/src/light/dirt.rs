//! Ambient occlusion, which ericw-tools calls dirt: it darkens light by how near the walls around a sample are.

use glam::{Mat3, Vec3};

use super::sampling;
use super::scene::LightScene;
use super::surface::LightSurface;
use super::trace::{Obstacle, Ray, Tracer};
use super::world_keys::DirtStrength;

/// The occlusion at each sample of a surface, from 0 in the open to 1. It is empty where there is no dirt.
#[derive(Default)]
pub(super) struct Occlusion(Vec<f32>);

impl Occlusion {
    /// The occlusion is the mean fraction of `rays` rays that lies past their hits. As in ericw-tools, they are spread
    /// evenly over the angles from the normal.
    pub(super) fn measure(scene: &LightScene, tracer: &Tracer, surface: &LightSurface, rays: usize) -> Self {
        if rays == 0 || !scene.keys(surface.face).gets_dirt {
            return Self::default();
        }
        let keys = &scene.world_keys.dirt;
        let flat = scene.face_planes[surface.face].plane.normal;
        let (across, _) = flat.any_orthonormal_pair();
        let frame = |normal: Vec3| {
            let along = normal.cross(across).normalize_or_zero();
            Mat3::from_cols(along.cross(normal), along, normal) * keys.depth
        };
        let frames: Vec<_> = surface.samples.iter().map(|sample| frame(sample.normal)).collect();
        let mut occlusion = vec![0.0; frames.len()];
        for (fraction, turn) in sampling::golden_spiral(rays) {
            let (sine, cosine) = libm::sincosf(fraction * keys.angle.to_radians());
            let direction = (turn * sine).extend(cosine);
            let samples = surface.samples.iter().zip(&frames);
            let parallel_rays = samples.map(|(sample, &frame)| Ray { from: sample.position, along: frame * direction });
            tracer.cast(parallel_rays.enumerate(), |index, hit| {
                if matches!(hit.obstacle, Obstacle::Wall | Obstacle::Occluder(_)) {
                    occlusion[index] += (1.0 - hit.fraction) / rays as f32;
                }
            });
        }
        Self(occlusion)
    }

    /// The factor on a light at each sample. It is empty where there is no dirt.
    pub(super) fn factors(&self, DirtStrength { gain, scale }: DirtStrength) -> Vec<f32> {
        let factor = |&occlusion: &f32| {
            let gained = if gain == 1.0 || occlusion == 0.0 { occlusion } else { libm::powf(occlusion, gain) };
            1.0 - (gained * scale).min(1.0)
        };
        self.0.iter().map(factor).collect()
    }
}
