//! Light for the faces of turned movers. A lightmap is right only for the pose that it was baked in, so as a mover
//! turns its lightmaps give way to samples of the light grid, taken where each face is now.
//!
//! The pose and the samples are both rounded, so that a surface is built again only when its light has visibly changed.

use std::collections::BTreeMap;

use glam::{DQuat, DVec2, DVec3, DVec4, UVec2, UVec3, Vec3};

use super::texel_to_world::TexelToWorld;
use crate::collision;
use crate::geometry::Pose;
use crate::level::parts::FaceId;
use crate::render::world::{Face, FrameContext};

/// The angle in radians, 40 degrees, by which no lightmap is left.
const FULL_BLEND_ANGLE: f64 = 0.7;
/// A quaternion's parts are rounded to one in this many, which is about two degrees.
const ROTATION_STEPS: f64 = 64.0;
/// An offset is rounded to this many map units, a sixteenth of the way between two probes.
const OFFSET_STEP: f64 = 4.0;
/// The sample value that leaves a texture's colour unchanged.
const FULLBRIGHT: f32 = 64.0;
/// Map units between samples. Probes are 64 or more apart.
const SAMPLE_SPACING: f64 = 48.0;
const MAX_SAMPLES_ACROSS: f64 = 9.0;
/// A sample is taken this far off its face, and off any wall that is in its way.
const CLEARANCE: f64 = 1.0;

/// The light grid's light on one face.
#[derive(Default)]
pub(super) struct GridSamples {
    /// The rounded pose and the digest of the light styles that the samples are for.
    inputs: Option<(Pose, u64)>,
    /// How much of the face's light they give, from 0 to 1. The lightmap gives the rest.
    pub(super) share: f32,
    /// Samples across and down. They span the face's texel bounds.
    size: UVec2,
    /// Row by row. `None` while a sample that sees no probe has yet to be filled in.
    samples: Vec<Option<UVec3>>,
}

impl GridSamples {
    /// The factor on the texture at `texel` of `face`.
    pub(super) fn factor_at(&self, face: &Face, texel: DVec2) -> Vec3 {
        let (first, span) = texel_span(face);
        let last = (self.size - 1).as_dvec2();
        let position = ((texel - first) / span).clamp(DVec2::ZERO, DVec2::ONE) * last;
        let corner = position.floor().min(last - 1.0);
        let fraction = (position - corner).as_vec2();
        let index = (corner.y * f64::from(self.size.x) + corner.x) as usize;
        let sample = |index: usize| self.samples[index].unwrap_or_default().as_vec3();
        let row = |index: usize| sample(index).lerp(sample(index + 1), fraction.x);
        row(index).lerp(row(index + self.size.x as usize), fraction.y) / FULLBRIGHT
    }

    /// All that the face's surface takes from them, for its hash.
    pub(super) fn words(&self) -> impl Iterator<Item = u64> {
        let samples = self.samples.iter().flatten().map(UVec3::to_array);
        let words = samples.map(|light| light.iter().fold(0, |word, &channel| word << 16 | u64::from(channel)));
        words.chain([self.share.to_bits().into()])
    }

    fn resample(&mut self, context: &FrameContext, face: &Face, pose: &Pose) {
        self.share = 0.0;
        let Some(to_world) = TexelToWorld::new(context, face) else { return };
        let (first, span) = texel_span(face);
        let extent = span * DVec2::from_array(to_world.steps.map(DVec3::length));
        let size = ((extent / SAMPLE_SPACING).ceil() + 1.0).clamp(DVec2::splat(2.0), DVec2::splat(MAX_SAMPLES_ACROSS));
        self.size = size.as_uvec2();

        let off_face = |point: DVec3| pose.transform_point(point + face.plane.normal * CLEARANCE);
        let vertices = context.world.bsp.vertices(face);
        let centre = off_face(vertices.iter().sum::<DVec3>() / vertices.len() as f64);
        let anchor = Some(centre).filter(|&centre| !collision::contents(&context.world.level, centre).is_solid());
        let normal = pose.transform_vector(face.plane.normal).as_vec3();
        self.samples.clear();
        for index in 0..self.size.element_product() {
            let place = UVec2::new(index % self.size.x, index / self.size.x).as_dvec2() / (size - 1.0);
            let point = off_face(to_world.point(first + span * place));
            let point = anchor.map_or(point, |anchor| in_sight_of(context, anchor, point));
            self.samples.push(context.probe_light(point).map(|cube| rounded_light(cube.facing(normal) * FULLBRIGHT)));
        }

        // A face that no probe sees keeps its lightmap.
        let found = self.samples.iter().flatten().map(|light| light.as_vec3());
        let count = found.clone().count();
        if count > 0 {
            let mean = rounded_light(found.sum::<Vec3>() / count as f32);
            for sample in &mut self.samples {
                sample.get_or_insert(mean);
            }
            self.share = grid_share(pose.rotation);
        }
    }
}

/// The samples of each face that has been seen on a turned mover.
#[derive(Default)]
pub(super) struct TurnedLight(BTreeMap<FaceId, GridSamples>);

impl TurnedLight {
    /// Brings the samples of a face up to date, if its mover is turned.
    #[inline(always)]
    pub(super) fn update(&mut self, context: &FrameContext, id: FaceId) {
        let face = &context.world.bsp.faces[id];
        let pose = &context.movers.of(face).pose;
        if pose.is_rotated() && !context.world.level.light().grid.probes.is_empty() {
            let pose = rounded_pose(pose);
            let inputs = Some((pose, context.styles.digest));
            let samples = self.0.entry(id).or_default();
            if std::mem::replace(&mut samples.inputs, inputs) != inputs {
                samples.resample(context, face, &pose);
            }
        }
    }

    /// The samples of a face that has been updated in this frame, unless its lightmap gives all its light.
    #[inline(always)]
    pub(super) fn on(&self, context: &FrameContext, id: FaceId) -> Option<&GridSamples> {
        let is_turned = context.movers.of(&context.world.bsp.faces[id]).pose.is_rotated();
        if is_turned { self.0.get(&id).filter(|samples| samples.share > 0.0) } else { None }
    }
}

/// The corner of the face's first texel, and its size in texels.
fn texel_span(face: &Face) -> (DVec2, DVec2) {
    let [first, last] = face.texel_bounds;
    (first.as_dvec2(), (last - first + 1).as_dvec2())
}

/// `point`, or the nearest to it on the way from `anchor`. A corner of a face's bounds is often beyond a wall.
fn in_sight_of(context: &FrameContext, anchor: DVec3, point: DVec3) -> DVec3 {
    collision::ray(&context.world.level, anchor, point).map_or(point, |hit| hit.point.move_towards(anchor, CLEARANCE))
}

fn rounded_light(light: Vec3) -> UVec3 {
    (light + 0.5).as_uvec3()
}

fn rounded_pose(pose: &Pose) -> Pose {
    let rotation = DQuat::from_vec4((DVec4::from(pose.rotation) * ROTATION_STEPS).round().normalize());
    Pose { offset: (pose.offset / OFFSET_STEP).round() * OFFSET_STEP, rotation, pivot: pose.pivot }
}

/// It rises evenly from 0 in the built pose, so that nothing jumps as a door starts to turn.
fn grid_share(rotation: DQuat) -> f32 {
    let angle = 2.0 * libm::acos(rotation.w.abs().min(1.0));
    (angle / FULL_BLEND_ANGLE).min(1.0) as f32
}
