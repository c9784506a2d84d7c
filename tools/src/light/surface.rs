//! Lightmap sample points: where a face's light is sampled, and the lightmap that is made from the samples.
//!
//! A luxel off its face is sampled where it is if it can be reached from the face, so coplanar faces agree. If a wall
//! is in the way it stops short of that wall, so light neither leaks under walls nor fades beside them.

use glam::{Vec2, Vec3};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{FaceId, Lightmap, Luxel};

use super::directions::quantised;
use super::luxel_layout::{LuxelLayout, in_tiles};
use super::phong::PhongVertices;
use super::scene::{LightScene, SAMPLE_OFFSET};
use super::style_layers::SampleLight;
use super::trace::{Ray, Tracer};
use super::vector_packet::{Lanes, VectorPacket, first_lanes};

/// The sample point of one luxel.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub position: Vec3,
    pub normal: Vec3,
    pub column: u16,
    pub row: u16,
}

/// Consecutive samples, one in each lane.
pub(super) struct SamplePacket {
    pub positions: VectorPacket,
    pub normals: VectorPacket,
    /// The lanes that hold a sample.
    pub lanes: Lanes,
}

impl SamplePacket {
    pub(super) fn new(samples: &[Sample]) -> Self {
        Self {
            positions: VectorPacket::new(samples.iter().map(|sample| sample.position)),
            normals: VectorPacket::new(samples.iter().map(|sample| sample.normal)),
            lanes: first_lanes(samples.len()),
        }
    }
}

pub(super) struct LightSurface {
    pub face: FaceId,
    pub layout: LuxelLayout,
    /// Listed tile by tile. A luxel has no sample if it is in solid, or too far off the face to be blended into it.
    pub samples: Vec<Sample>,
    /// The box around the samples.
    pub bounds: Bounds,
    pub is_curved: bool,
}

impl LightSurface {
    pub(super) fn new(
        scene: &LightScene,
        tracer: &Tracer,
        phong_vertices: &PhongVertices,
        face: FaceId,
        layout: LuxelLayout,
    ) -> Self {
        let planes = &scene.face_planes[face];
        let phong_face = phong_vertices.of(scene, face);
        let is_blended = |&[x, y]: &[usize; 2]| {
            let point = layout.point(Vec2::new(x as f32, y as f32));
            let step_out = |normal: Vec3| layout.steps.iter().map(|step| step.dot(normal).abs()).sum::<f32>();
            planes.edges.iter().all(|edge| edge.signed_distance(point) <= step_out(edge.normal))
        };
        let luxels: Vec<_> = in_tiles(layout.size()).filter(is_blended).collect();
        let point = |&[x, y]: &[usize; 2]| layout.point(Vec2::new(x as f32, y as f32));
        let mut samples = Vec::with_capacity(luxels.len());
        place_samples(scene, tracer, face, luxels.iter().map(point), |index, position| {
            let normal = phong_face
                .as_ref()
                .map_or(planes.plane.normal, |phong_face| phong_face.normal_at(point(&luxels[index])));
            let [column, row] = luxels[index].map(|coordinate| coordinate as u16);
            samples.push(Sample { position, normal, column, row });
        });
        let bounds = Bounds::around(samples.iter().map(|sample| sample.position.as_dvec3()));
        Self { face, layout, samples, bounds, is_curved: phong_face.is_some() }
    }

    /// Lays out the light at each sample row by row. A luxel with no sample takes the mean of its neighbours.
    pub(super) fn to_grid(&self, light: &SampleLight) -> SampleLight {
        let [width, height] = self.layout.size();
        let luxel = |sample: &Sample| usize::from(sample.row) * width + usize::from(sample.column);
        let mut grid = SampleLight::dark(width * height);
        let mut known = vec![false; width * height];
        for (style, layer) in light.iter() {
            let luxels = grid.layer(style);
            for (sample, &light) in self.samples.iter().zip(layer) {
                luxels[luxel(sample)] = light;
            }
        }
        if self.samples.len() == known.len() {
            return grid;
        }

        let neighbours = |at: usize| {
            let x = at % width;
            let y = at / width;
            let sides = [
                (x > 0, at.wrapping_sub(1)),
                (x + 1 < width, at + 1),
                (y > 0, at.wrapping_sub(width)),
                (y + 1 < height, at + width),
            ];
            sides.into_iter().filter_map(|(exists, neighbour)| exists.then_some(neighbour))
        };
        let mut frontier: Vec<usize> = self.samples.iter().map(luxel).collect();
        while !frontier.is_empty() {
            for &at in &frontier {
                known[at] = true;
            }
            frontier = frontier.iter().flat_map(|&at| neighbours(at)).filter(|&at| !known[at]).collect();
            frontier.sort_unstable();
            frontier.dedup();
            for layer in grid.layers_mut() {
                for &at in &frontier {
                    let sources = || neighbours(at).filter(|&neighbour| known[neighbour]);
                    layer[at] = sources().map(|source| layer[source]).sum::<Vec3>() / sources().count() as f32;
                }
            }
        }
        grid
    }

    /// `directions` has the same layers as `light`.
    pub(super) fn to_lightmap(&self, light: &SampleLight, directions: Option<&SampleLight>) -> Lightmap {
        let grid = self.to_grid(light);
        let luxels = grid.iter().flat_map(|(_, layer)| layer).copied().map(Luxel::new).collect();
        let directions = directions.map(|directions| self.to_grid(directions)).unwrap_or_default();
        let directions = directions.iter().flat_map(|(_, layer)| layer).copied().map(quantised).collect();
        Lightmap { grid: self.layout.grid, styles: grid.iter().map(|(style, _)| style).collect(), luxels, directions }
    }
}

/// Finds where to sample each of `points`, which are just above a face's plane. Points in solid are skipped.
pub(super) fn place_samples(
    scene: &LightScene,
    tracer: &Tracer,
    face: FaceId,
    points: impl Iterator<Item = Vec3>,
    mut placed: impl FnMut(usize, Vec3),
) {
    let planes = &scene.face_planes[face];
    let lift = planes.plane.normal * SAMPLE_OFFSET;
    let is_inside_caster = scene.inside_caster_test(planes.bounds);
    let rays: Vec<_> = points.map(|point| Ray::between(planes.clamp_inside(point - lift) + lift, point)).collect();
    tracer.move_points(&rays, |index, end| {
        if let Some(position) = end.filter(|_| !is_inside_caster(rays[index].from)) {
            placed(index, position);
        }
    });
}
