//! Light and decal marking (Quake's `R_MarkLights`): finds the dynamic lights, decals and blob shadows that touch a
//! face. These are built into its cached surface, so they stop at edges, lie at the right depth, and cost
//! nothing per pixel.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16};
use glam::{DVec3, Vec3};

use crate::geometry::{Bounds, Pose};
use crate::level::parts::BrushModelId;
use crate::render::shadow::Outline;
use crate::render::simd::{TILE, set_bits, vectorized};
use crate::render::world::{Face, FrameContext, is_in_range, is_valid_radius};

/// How far from a decal's centre its face may be.
const DECAL_DEPTH: f64 = 1.5;
/// The cosine of the largest angle between a decal's normal and a face that receives it.
const DECAL_MIN_COSINE: f64 = 0.9;
/// A shadow fades out as its actor rises to this height above the floor.
const SHADOW_DROP: f64 = 96.0;
/// A shadow also falls on a step or slope this far above its actor's origin.
const SHADOW_RISE: f64 = 8.0;
pub(super) const SHADOW_DARKNESS: f64 = 0.6;
/// The z of the normal of the steepest floor that receives a shadow.
const FLOOR_MIN_NORMAL_Z: f64 = 0.5;

/// A light, decal or shadow on one face, in the coordinates of the face's brush model.
#[derive(Clone, Copy, Debug)]
pub(super) struct SurfaceEffect {
    pub(super) centre: DVec3,
    pub(super) radius: f32,
    pub(super) kind: EffectKind,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum EffectKind {
    /// A point light that is summed on the lightmap's luxels, with its colour.
    Light(Vec3),
    /// A light with a cone or shadows, with its index in the frame's lights.
    SharpLight(usize),
    /// With its darkness at the centre, which is on the face's plane.
    Decal(f32),
    /// A blob shadow, which is drawn as a decal.
    Blob(f32),
    /// With its index among the outline shadows.
    Outline(usize),
}

/// A light, decal or shadow, in the world's coordinates.
#[derive(Clone, Copy)]
struct Emitter {
    centre: DVec3,
    radius: f32,
    kind: EmitterKind,
}

#[derive(Clone, Copy)]
enum EmitterKind {
    /// With its index in the frame's lights.
    Light(usize),
    Decal {
        normal: DVec3,
        darkness: f32,
    },
    Blob,
    Outline(usize),
}

impl Emitter {
    /// Its effect on `face`, whose brush model is at `pose`, if it reaches it.
    #[inline(always)]
    fn effect_on(&self, context: &FrameContext, face: &Face, pose: Option<&Pose>) -> Option<SurfaceEffect> {
        let centre = pose.map_or(self.centre, |pose| pose.inverse_transform_point(self.centre));
        let turned = |direction: DVec3| pose.map_or(direction, |pose| pose.inverse().transform_vector(direction));
        let height = face.plane.height(centre);
        let (centre, kind) = match self.kind {
            EmitterKind::Light(index) => {
                let light = &context.lights[index];
                let middle = face.cull_box.centre.as_dvec3();
                let middle = pose.map_or(middle, |pose| pose.transform_point(middle));
                let is_on = (0.0..f64::from(self.radius)).contains(&height)
                    && light.points_at(middle, face.cull_box.half.length());
                let kind =
                    if light.is_sharp() { EffectKind::SharpLight(index) } else { EffectKind::Light(light.colour) };
                is_on.then_some((centre, kind))?
            }
            EmitterKind::Outline(index) => (height > -SHADOW_RISE).then_some((centre, EffectKind::Outline(index)))?,
            EmitterKind::Decal { normal, darkness } => {
                let is_on = height.abs() < DECAL_DEPTH && face.plane.normal.dot(turned(normal)) > DECAL_MIN_COSINE;
                is_on.then(|| (face.plane.project(centre), EffectKind::Decal(darkness)))?
            }
            EmitterKind::Blob => {
                let up = turned(DVec3::Z);
                let normal_z = face.plane.normal.dot(up);
                let drop = height / normal_z;
                let is_below = normal_z > FLOOR_MIN_NORMAL_Z && (-SHADOW_RISE..SHADOW_DROP).contains(&drop);
                let darkness = SHADOW_DARKNESS * (1.0 - drop.max(0.0) / SHADOW_DROP);
                is_below.then(|| (centre - up * drop, EffectKind::Blob(darkness as f32)))?
            }
        };
        face.cull_box.touches_sphere(centre, self.radius).then_some(SurfaceEffect { centre, radius: self.radius, kind })
    }
}

/// The lights, decals and shadows of a frame. Only visible faces ask which of them they have, and a face is tested
/// against sixteen at a time, so that the many decals of a long fight cost next to nothing.
#[derive(Default)]
pub(crate) struct Emitters {
    emitters: Vec<Emitter>,
    /// The least and the greatest x, y and z that each reaches.
    boxes: Vec<[[[f32; TILE]; 3]; 2]>,
}

impl Emitters {
    pub(crate) fn update(&mut self, context: &FrameContext, outlines: &[Outline]) {
        let scene = context.scene;
        self.emitters.clear();
        self.boxes.clear();
        for (index, light) in context.lights.iter().enumerate() {
            self.add(light.position, light.radius, EmitterKind::Light(index), light.bounds());
        }
        let around = |centre: DVec3, radius: f32| Bounds::around([centre]).grown(radius.into());
        for mark in scene.marks.iter().filter(|mark| mark.darkness > 0.0) {
            let kind = EmitterKind::Decal { normal: mark.normal.normalize_or_zero(), darkness: mark.darkness.min(1.0) };
            self.add(mark.position, mark.radius, kind, around(mark.position, mark.radius));
        }
        let mut outlines = outlines.iter().enumerate().peekable();
        for (index, actor) in scene.actors.iter().enumerate() {
            if let Some((number, outline)) = outlines.next_if(|(_, outline)| outline.actor == index) {
                let bounds = outline.bounds();
                self.add(outline.centre, bounds.size().length() as f32, EmitterKind::Outline(number), bounds);
                continue;
            }
            let Bounds { min, max } = around(actor.position, actor.shadow);
            let bounds = Bounds { min: min - DVec3::Z * SHADOW_DROP, max: max + DVec3::Z * SHADOW_RISE };
            self.add(actor.position, actor.shadow, EmitterKind::Blob, bounds);
        }
    }

    fn add(&mut self, centre: DVec3, radius: f32, kind: EmitterKind, bounds: Bounds) {
        if !(is_in_range(centre) && is_valid_radius(radius)) {
            return;
        }
        let index = self.emitters.len();
        self.emitters.push(Emitter { centre, radius, kind });
        if index.is_multiple_of(TILE) {
            self.boxes.push([[[f32::MAX; TILE]; 3], [[f32::MIN; TILE]; 3]]);
        }
        let corners = [bounds.min - DECAL_DEPTH, bounds.max + DECAL_DEPTH];
        for (lanes, corner) in self.boxes[index / TILE].iter_mut().zip(corners) {
            for axis in 0..3 {
                lanes[axis][index % TILE] = corner[axis] as f32;
            }
        }
    }

    /// Appends the effects on `face`.
    #[inline(never)]
    pub(super) fn mark<S: Simd>(&self, simd: S, context: &FrameContext, face: &Face, effects: &mut Vec<SurfaceEffect>) {
        vectorized!(simd, {
            let bounds = context.movers.bounds(face);
            let pose = (face.model != BrushModelId::WORLD).then(|| &context.movers.of(face).pose);
            let low = bounds.min.as_vec3();
            let high = bounds.max.as_vec3();
            for (chunk, [least, greatest]) in self.boxes.iter().enumerate() {
                let mut touches = mask32x16::splat(simd, true);
                for axis in 0..3 {
                    touches &= f32x16::load_array(simd, least[axis]).simd_le(high[axis]);
                    touches &= f32x16::load_array(simd, greatest[axis]).simd_ge(low[axis]);
                }
                for lane in set_bits(touches.to_bitmask()) {
                    effects.extend(self.emitters[chunk * TILE + lane].effect_on(context, face, pose));
                }
            }
        })
    }
}
