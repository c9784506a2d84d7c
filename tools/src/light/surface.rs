//! The points at which a face's light is sampled, and the lightmap that is made from them.
//!
//! A luxel off its face is sampled where it is if it can be reached from the face, so coplanar faces agree. If a wall
//! is in the way it stops short of that wall, so light neither leaks under walls nor fades beside them.

use glam::{Vec2, Vec3};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{FaceId, Lightmap, Luxel};

use super::lattice::{Lattice, in_tiles};
use super::layers::Sheet;
use super::phong::Curves;
use super::scene::{LIFT, Scene};
use super::trace::{Ray, Tracer};

/// The point that stands for one luxel.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub position: Vec3,
    pub normal: Vec3,
    pub column: u16,
    pub row: u16,
}

pub(super) struct Surface {
    pub face: FaceId,
    pub lattice: Lattice,
    /// Tile by tile. Luxels that are buried, or too far off the face to be blended into it, have none.
    pub samples: Vec<Sample>,
    /// The box around the samples.
    pub bounds: Bounds,
    pub is_curved: bool,
}

impl Surface {
    pub(super) fn new(scene: &Scene, tracer: &Tracer, curves: &Curves, face: FaceId, lattice: Lattice) -> Self {
        let (outline, curve) = (&scene.outlines[face], curves.of(scene, face));
        let is_blended = |&[x, y]: &[usize; 2]| {
            let point = lattice.point(Vec2::new(x as f32, y as f32));
            let step_out = |normal: Vec3| lattice.steps.iter().map(|step| step.dot(normal).abs()).sum::<f32>();
            outline.edges.iter().all(|edge| edge.height(point) <= step_out(edge.normal))
        };
        let luxels: Vec<_> = in_tiles(lattice.size()).filter(is_blended).collect();
        let point = |&[x, y]: &[usize; 2]| lattice.point(Vec2::new(x as f32, y as f32));
        let mut samples = Vec::with_capacity(luxels.len());
        place(scene, tracer, face, luxels.iter().map(point), |index, position| {
            let normal = curve.as_ref().map_or(outline.plane.normal, |curve| curve.normal_at(point(&luxels[index])));
            let [column, row] = luxels[index].map(|place| place as u16);
            samples.push(Sample { position, normal, column, row });
        });
        let bounds = Bounds::around(samples.iter().map(|sample| sample.position.as_dvec3()));
        Self { face, lattice, samples, bounds, is_curved: curve.is_some() }
    }

    /// Lays out the light at each sample row by row. A luxel with no sample takes the mean of its neighbours.
    pub(super) fn to_grid(&self, light: &Sheet) -> Sheet {
        let [width, height] = self.lattice.size();
        let luxel = |sample: &Sample| usize::from(sample.row) * width + usize::from(sample.column);
        let (mut grid, mut known) = (Sheet::dark(width * height), vec![false; width * height]);
        for (style, layer) in light.iter() {
            let luxels = grid.layer(style);
            self.samples.iter().zip(layer).for_each(|(sample, &light)| luxels[luxel(sample)] = light);
        }
        if self.samples.len() == known.len() {
            return grid;
        }

        let neighbours = |at: usize| {
            let (x, y) = (at % width, at / width);
            let sides = [
                (x > 0, at.wrapping_sub(1)),
                (x + 1 < width, at + 1),
                (y > 0, at.wrapping_sub(width)),
                (y + 1 < height, at + width),
            ];
            sides.into_iter().filter_map(|(exists, neighbour)| exists.then_some(neighbour))
        };
        let mut rim: Vec<usize> = self.samples.iter().map(luxel).collect();
        while !rim.is_empty() {
            rim.iter().for_each(|&at| known[at] = true);
            rim = rim.iter().flat_map(|&at| neighbours(at)).filter(|&at| !known[at]).collect();
            rim.sort_unstable();
            rim.dedup();
            for layer in grid.layers_mut() {
                for &at in &rim {
                    let sources = || neighbours(at).filter(|&neighbour| known[neighbour]);
                    layer[at] = sources().map(|source| layer[source]).sum::<Vec3>() / sources().count() as f32;
                }
            }
        }
        grid
    }

    pub(super) fn to_lightmap(&self, light: &Sheet) -> Lightmap {
        let grid = self.to_grid(light);
        let luxels = grid.iter().flat_map(|(_, layer)| layer).copied().map(Luxel::new).collect();
        Lightmap { grid: self.lattice.grid, styles: grid.iter().map(|(style, _)| style).collect(), luxels }
    }
}

/// Finds where to sample each of some points above a face's plane. Those that are buried are passed over.
pub(super) fn place(
    scene: &Scene,
    tracer: &Tracer,
    face: FaceId,
    points: impl Iterator<Item = Vec3>,
    mut placed: impl FnMut(usize, Vec3),
) {
    let outline = &scene.outlines[face];
    let (lift, is_covered) = (outline.plane.normal * LIFT, scene.covered_within(outline.bounds));
    let ways: Vec<_> = points.map(|point| Ray::between(outline.pull_in(point - lift) + lift, point)).collect();
    tracer.advance(&ways, |index, end| {
        if let Some(position) = end.filter(|_| !is_covered(ways[index].from)) {
            placed(index, position);
        }
    });
}
