//! The glow of a `func_laser`, in the colour of its texture: a halo along each thin brush, and a dynamic light.

use glam::{DVec3, Vec3};
use halfspace_engine::asset::Image;
use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_engine::level::{Entity, Level};
use halfspace_engine::render::{DynamicLight, Scene};

use super::colour::faded;
use super::curves::wave;
use super::glow_line::add_glow_line;
use crate::art::Art;

/// A brush is a beam if it is no thicker than this, and this many times as long as it is thick.
const MAX_BEAM_THICKNESS: f64 = 24.0;
const MIN_BEAM_ASPECT: f64 = 4.0;
const MAX_BEAMS: usize = 32;
/// A halo's width over its beam's.
const HALO_SCALE: f64 = 3.5;
const HALO_STRENGTH: f64 = 0.7;
/// A laser that is further off than this has no glow.
const RANGE: f64 = 2048.0;
/// Lasers come in rows, and their lights add up, so each is weak.
const LIGHT_STRENGTH: f32 = 0.4;
const LIGHT_RADIUS: f32 = 140.0;
/// The light is this far in front of the laser, since a light inside a brush would miss its faces.
const LIGHT_STANDOFF: f64 = 24.0;

struct Beam {
    ends: [DVec3; 2],
    thickness: f64,
}

impl Beam {
    /// The beam along the longest of a brush's `edges`, if the brush is thin.
    fn along(edges: &[(DVec3, DVec3)]) -> Option<Self> {
        let spans = edges.iter().map(|&(from, to)| to - from);
        let axis = spans.max_by(|a, b| a.length().total_cmp(&b.length()))?.try_normalize()?;
        let centre = Bounds::around(edges.iter().map(|edge| edge.0)).centre();
        let corners = || edges.iter().map(|edge| edge.0 - centre);
        let half_length = corners().map(|corner| corner.dot(axis).abs()).fold(0.0, f64::max);
        let radius = corners().map(|corner| corner.reject_from_normalized(axis).length()).fold(0.0, f64::max);
        let beam = Self { ends: [centre - axis * half_length, centre + axis * half_length], thickness: 2.0 * radius };
        (beam.thickness <= MAX_BEAM_THICKNESS && half_length >= radius * MIN_BEAM_ASPECT).then_some(beam)
    }
}

pub(super) struct LaserGlow {
    /// Its brightest channel is 1.
    colour: Vec3,
    bounds: Bounds,
    beams: Vec<Beam>,
}

impl LaserGlow {
    /// `None` if `entity` is no laser, or has no faces.
    pub(super) fn of(entity: &Entity, level: &Level) -> Option<Self> {
        let geometry = level.geometry();
        let model = &geometry.models[entity.model.filter(|_| entity.class() == "func_laser")?];
        let texture = level.texture(geometry.material(model.faces.iter().next()?).frames[0]);
        let beams = model.solids.iter().filter_map(|solid| {
            let facets = geometry.solids[solid].hull.facets.iter();
            Beam::along(&facets.flat_map(|facet| facet.winding.edges()).collect::<Vec<_>>())
        });
        Some(Self { colour: hue_of(&texture.image), bounds: model.bounds, beams: beams.take(MAX_BEAMS).collect() })
    }

    pub(super) fn add_to_scene(&self, art: &Art, pose: &Pose, seconds: f64, scene: &mut Scene) {
        let eye = scene.camera.eye;
        let nearest = pose.transform_point(pose.inverse_transform_point(eye).max(self.bounds.min).min(self.bounds.max));
        if nearest.distance(eye) > RANGE {
            return;
        }
        scene.lights.push(DynamicLight::new(
            nearest.move_towards(eye, LIGHT_STANDOFF),
            LIGHT_RADIUS,
            self.colour * LIGHT_STRENGTH,
        ));
        let colour = self.colour.to_array().into_iter().fold(0xff, |argb, it| argb << 8 | (it * 255.0) as u32);
        for beam in &self.beams {
            let ends = beam.ends.map(|end| pose.transform_point(end));
            let ripple = |along: f64| faded(colour, HALO_STRENGTH * (1.0 + 0.2 * wave(along * 3.0 - seconds * 1.5)));
            add_glow_line(art, ends, beam.thickness * HALO_SCALE, 1.0, ripple, scene);
        }
    }
}

/// The mean colour of `image`, made more saturated and as bright as it can be.
fn hue_of(image: &Image) -> Vec3 {
    let channels = |texel: &u32| {
        let [_, colour @ ..] = texel.to_be_bytes().map(f64::from);
        DVec3::from(colour)
    };
    let sum = image.texels().iter().map(channels).sum::<DVec3>() + 1.0;
    let hue = (sum / sum.max_element()).as_vec3();
    hue * hue
}
