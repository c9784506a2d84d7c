//! The light grid, which lights moving things: probes in open space, each an ambient cube with the light on six sides.

use glam::{DVec3, UVec3, Vec3};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{LightGrid, LightProbe};
use rayon::prelude::*;

use super::area_lights::AreaLights;
use super::direct::AMBIENT_CUBE_SIDES;
use super::sampling;
use super::scene::LightScene;
use super::style_layers::{LayeredLight, SampleLight};
use super::trace::{Ray, Tracer};
use super::transfers::{FilteredTransfer, Transfer, TransferTracer};
use super::vector_packet::WIDTH;

/// Map units between probes, unless that would make too many.
const SPACING: f64 = 64.0;
/// Mappers build on multiples of 8 and 16. Probes are kept off those, and so out of the faces of walls.
const OFFSET: f64 = 28.0;
/// The size of a block of probes that are lit together. A block fills one ray packet.
const BLOCK: UVec3 = UVec3::new(4, 2, 2);
const _: () = assert!((BLOCK.x * BLOCK.y * BLOCK.z) as usize == WIDTH);
/// Rays from each probe for bounced light.
const RAYS: usize = 32;

/// A few probes that are close together.
pub(super) struct ProbeBlock {
    indices: Vec<u32>,
    pub points: Vec<Vec3>,
}

/// The transfers of each probe of a block.
pub(super) struct BlockTransfers {
    clear: Vec<[Transfer; RAYS]>,
    /// Those that cross a filter, each after its probe and its ray. Their places in `clear` are empty.
    filtered: Vec<(usize, usize, FilteredTransfer)>,
}

pub(super) struct Probes {
    /// The grid's origin, spacing and size, with no probes in it.
    grid: LightGrid,
    pub blocks: Vec<ProbeBlock>,
    directions: [Vec3; RAYS],
}

impl Probes {
    /// Places up to about `limit` probes.
    pub(super) fn new(scene: &LightScene, tracer: &Tracer, limit: usize) -> Self {
        let cells = || scene.geometry.cells.iter().map(|cell| cell.bounds);
        let grid = empty_grid(cells(), limit);
        let mut corners = Vec::new();
        for bounds in cells() {
            let block = |point: DVec3| ((point - grid.origin) / grid.spacing).as_uvec3() / BLOCK;
            let low = block(bounds.min);
            let high = block(bounds.max);
            corners.extend(points_within(high.saturating_sub(low) + 1).map(|step| ((low + step) * BLOCK).to_array()));
        }
        corners.sort_unstable();
        corners.dedup();
        let blocks = corners.par_iter().filter_map(|&corner| open_block(scene, tracer, &grid, corner.into())).collect();
        let mut sphere = sampling::sphere(RAYS);
        Self { grid, blocks, directions: std::array::from_fn(|_| sphere.next().unwrap_or_default()) }
    }

    pub(super) fn trace_transfers(&self, block: &ProbeBlock, transfer_tracer: &TransferTracer) -> BlockTransfers {
        let mut clear = vec![[Transfer::NONE; RAYS]; block.points.len()];
        let mut filtered = Vec::new();
        for (probe, &point) in block.points.iter().enumerate() {
            let directions = self.directions.iter().copied();
            let crossing = transfer_tracer.trace(point, directions, |ray, transfer, _| clear[probe][ray] = transfer);
            filtered.extend(crossing.into_iter().map(|(ray, transfer)| (probe, ray, transfer)));
        }
        BlockTransfers { clear, filtered }
    }

    /// Adds to each side of each probe the cosine-weighted mean of the light on the patches that its rays hit.
    pub(super) fn gather(
        &self,
        transfers: &BlockTransfers,
        shot: &[LayeredLight],
        scale: f32,
        sample_light: &mut SampleLight,
    ) {
        for (side, normal) in AMBIENT_CUBE_SIDES.into_iter().enumerate() {
            let cosines = self.directions.map(|direction| direction.dot(normal).max(0.0));
            let factor = scale / cosines.iter().sum::<f32>();
            for (probe, ray, transfer) in transfers.filtered.iter().filter(|&&(_, ray, _)| cosines[ray] > 0.0) {
                let light = transfer.light_from(shot);
                sample_light.add(probe * AMBIENT_CUBE_SIDES.len() + side, &light, cosines[*ray] * factor);
            }
            for (probe, transfers) in transfers.clear.iter().enumerate() {
                for (transfer, cosine) in transfers.iter().zip(cosines).filter(|&(_, cosine)| cosine > 0.0) {
                    if let Some((light, weight)) = transfer.light_from(shot) {
                        sample_light.add(probe * AMBIENT_CUBE_SIDES.len() + side, light, cosine * factor * weight);
                    }
                }
            }
        }
    }

    /// The grid, from the gamma-space light on each block.
    pub(super) fn to_grid(&self, light: &[SampleLight]) -> LightGrid {
        let mut probes = Vec::new();
        for (block, sample_light) in self.blocks.iter().zip(light) {
            for (style, layer) in sample_light.iter() {
                let bytes =
                    |light: Vec3| (light * f32::from(LightProbe::FULLBRIGHT) + 0.5).to_array().map(|value| value as u8);
                let all = block.indices.iter().zip(layer.chunks_exact(AMBIENT_CUBE_SIDES.len()));
                let all = all.map(|(&index, sides)| LightProbe {
                    index,
                    style,
                    sides: std::array::from_fn(|side| bytes(sides[side])),
                });
                probes.extend(all.filter(|probe| style == 0 || probe.sides != [[0; 3]; 6]));
            }
        }
        probes.sort_unstable_by_key(|probe| (probe.index, probe.style));
        LightGrid { probes, ..self.grid }
    }
}

impl ProbeBlock {
    pub(super) fn bounds(&self) -> Bounds {
        Bounds::around(self.points.iter().map(|point| point.as_dvec3()))
    }

    /// The linear light on each side of each probe from area lights.
    pub(super) fn area_light(&self, scene: &LightScene, tracer: &Tracer, area_lights: &AreaLights) -> SampleLight {
        let mut sample_light = SampleLight::dark(self.points.len() * AMBIENT_CUBE_SIDES.len());
        let mut emitters = area_lights.near(scene, self.bounds(), None);
        for (probe, &point) in self.points.iter().enumerate() {
            emitters.gather(tracer, point, None, |style, light, direction| {
                let sides = &mut sample_light.layer(style)[probe * AMBIENT_CUBE_SIDES.len()..];
                for (side, normal) in sides.iter_mut().zip(AMBIENT_CUBE_SIDES) {
                    *side += light * normal.dot(direction).max(0.0);
                }
            });
        }
        sample_light
    }
}

/// The finest grid over `cells` that has at most about `limit` points in them.
fn empty_grid(cells: impl Iterator<Item = Bounds> + Clone, limit: usize) -> LightGrid {
    let Some(bounds) = cells.clone().reduce(Bounds::union) else { return LightGrid::default() };

    let mut spacing = SPACING;
    loop {
        let origin = ((bounds.min - OFFSET) / spacing).floor() * spacing + OFFSET;
        let size = ((bounds.max - origin) / spacing).floor() + 1.0;
        let in_cell = |cell: Bounds| (cell.size() / spacing).max(DVec3::ONE).element_product() - 1.0;
        if cells.clone().map(in_cell).sum::<f64>() <= limit as f64 && size.element_product() <= f64::from(u32::MAX) {
            return LightGrid { origin, spacing, size: size.as_uvec3(), probes: Vec::new() };
        }
        spacing += SPACING / 4.0;
    }
}

fn points_within(size: UVec3) -> impl Iterator<Item = UVec3> {
    (0..size.z).flat_map(move |z| (0..size.y).flat_map(move |y| (0..size.x).map(move |x| UVec3::new(x, y, z))))
}

/// The probes of the block at `corner` that are not in solid. `None` if there are none.
fn open_block(scene: &LightScene, tracer: &Tracer, grid: &LightGrid, corner: UVec3) -> Option<ProbeBlock> {
    let in_grid = points_within(BLOCK).map(|step| corner + step).filter(|at| at.cmplt(grid.size).all());
    let candidates: Vec<_> = in_grid.map(|at| (grid.index(at), grid.position(at).as_vec3())).collect();
    let is_inside_caster =
        scene.inside_caster_test(Bounds::around(candidates.iter().map(|(_, point)| point.as_dvec3())));
    let mut block = ProbeBlock { indices: Vec::new(), points: Vec::new() };
    tracer.cast(candidates.iter().map(|&(_, from)| Ray { from, along: Vec3::ZERO }).enumerate(), |candidate, hit| {
        let (index, point) = candidates[candidate];
        if hit.is_clear() && !is_inside_caster(point) {
            block.indices.push(index);
            block.points.push(point);
        }
    });
    (!block.points.is_empty()).then_some(block)
}
