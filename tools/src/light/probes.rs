//! The light grid: probes in open space, each with the light on six sides, for things that move.

use glam::{DVec3, UVec3, Vec3};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{LightGrid, Probe};
use rayon::prelude::*;

use super::direct::SIDES;
use super::glow::Glow;
use super::layers::{Energy, Sheet};
use super::links::{Link, Linker};
use super::scene::Scene;
use super::spirals;
use super::trace::{Ray, Tracer};

/// Map units between probes, unless the level is too roomy for that.
const SPACING: f64 = 64.0;
/// Mappers build on multiples of 8 and 16. Probes are kept off those, and so out of the faces of walls.
const OFFSET: f64 = 28.0;
/// The probes that are lit together. They fill a packet of rays.
const BLOCK: UVec3 = UVec3::new(4, 2, 2);
/// Rays from each probe for bounced light.
const RAYS: usize = 32;

/// A few probes that are close together.
pub(super) struct Block {
    indices: Vec<u32>,
    pub points: Vec<Vec3>,
}

/// What each probe of a block sees.
pub(super) type BlockLinks = Vec<[Link; RAYS]>;

pub(super) struct Probes {
    /// The lattice, with no probes in it.
    lattice: LightGrid,
    pub blocks: Vec<Block>,
    directions: [Vec3; RAYS],
}

impl Probes {
    /// Places about `most` probes at most.
    pub(super) fn new(scene: &Scene, tracer: &Tracer, most: usize) -> Self {
        let cells = || scene.geometry.cells.iter().map(|cell| cell.bounds);
        let lattice = lattice(cells(), most);
        let mut corners = Vec::new();
        for bounds in cells() {
            let block = |point: DVec3| ((point - lattice.origin) / lattice.spacing).as_uvec3() / BLOCK;
            let (low, high) = (block(bounds.min), block(bounds.max));
            corners.extend(points_within(high.saturating_sub(low) + 1).map(|step| ((low + step) * BLOCK).to_array()));
        }
        corners.sort_unstable();
        corners.dedup();
        let blocks =
            corners.par_iter().filter_map(|&corner| open_block(scene, tracer, &lattice, corner.into())).collect();
        let mut sphere = spirals::sphere(RAYS);
        Self { lattice, blocks, directions: std::array::from_fn(|_| sphere.next().unwrap_or_default()) }
    }

    pub(super) fn link(&self, block: &Block, linker: &Linker) -> BlockLinks {
        let mut all = vec![[Link::LOST; RAYS]; block.points.len()];
        for (links, &point) in all.iter_mut().zip(&block.points) {
            linker.follow(point, self.directions.iter().copied(), |index, link, _| links[index] = link);
        }
        all
    }

    /// Adds to each side of each probe the mean, by cosine, of the light that its rays find.
    pub(super) fn gather(&self, links: &BlockLinks, shot: &[Energy], scale: f32, sheet: &mut Sheet) {
        for (side, way) in SIDES.into_iter().enumerate() {
            let cosines = self.directions.map(|direction| direction.dot(way).max(0.0));
            let factor = scale / cosines.iter().sum::<f32>();
            for (probe, links) in links.iter().enumerate() {
                for (link, cosine) in links.iter().zip(cosines).filter(|&(_, cosine)| cosine > 0.0) {
                    if let Some(light) = link.of(shot) {
                        sheet.add(probe * SIDES.len() + side, light, cosine * factor);
                    }
                }
            }
        }
    }

    /// The grid, from the shown light on each block.
    pub(super) fn to_grid(&self, light: &[Sheet]) -> LightGrid {
        let mut probes = Vec::new();
        for (block, sheet) in self.blocks.iter().zip(light) {
            for (style, layer) in sheet.iter() {
                let bytes = |light: Vec3| (light * f32::from(Probe::PAINTED) + 0.5).to_array().map(|value| value as u8);
                let all = block.indices.iter().zip(layer.chunks_exact(SIDES.len()));
                let all = all.map(|(&index, sides)| Probe {
                    index,
                    style,
                    sides: std::array::from_fn(|side| bytes(sides[side])),
                });
                probes.extend(all.filter(|probe| style == 0 || probe.sides != [[0; 3]; 6]));
            }
        }
        probes.sort_unstable_by_key(|probe| (probe.index, probe.style));
        LightGrid { probes, ..self.lattice }
    }
}

impl Block {
    pub(super) fn bounds(&self) -> Bounds {
        Bounds::around(self.points.iter().map(|point| point.as_dvec3()))
    }

    /// The linear light on each side of each probe from all that glows.
    pub(super) fn glow(&self, scene: &Scene, tracer: &Tracer, glow: &Glow) -> Sheet {
        let mut sheet = Sheet::dark(self.points.len() * SIDES.len());
        let mut shining = glow.near(scene, self.bounds(), None);
        for (&point, sides) in self.points.iter().zip(sheet.steady.chunks_exact_mut(SIDES.len())) {
            shining.shine(tracer, point, None, |light, direction| {
                sides.iter_mut().zip(SIDES).for_each(|(side, way)| *side += light * way.dot(direction).max(0.0));
            });
        }
        sheet
    }
}

fn lattice(cells: impl Iterator<Item = Bounds> + Clone, most: usize) -> LightGrid {
    let Some(bounds) = cells.clone().reduce(Bounds::union) else { return LightGrid::default() };

    let mut spacing = SPACING;
    loop {
        let origin = ((bounds.min - OFFSET) / spacing).floor() * spacing + OFFSET;
        let size = ((bounds.max - origin) / spacing).floor() + 1.0;
        let in_cell = |cell: Bounds| (cell.size() / spacing).max(DVec3::ONE).element_product() - 1.0;
        if cells.clone().map(in_cell).sum::<f64>() <= most as f64 && size.element_product() <= f64::from(u32::MAX) {
            return LightGrid { origin, spacing, size: size.as_uvec3(), probes: Vec::new() };
        }
        spacing += SPACING / 4.0;
    }
}

fn points_within(size: UVec3) -> impl Iterator<Item = UVec3> {
    (0..size.z).flat_map(move |z| (0..size.y).flat_map(move |y| (0..size.x).map(move |x| UVec3::new(x, y, z))))
}

fn open_block(scene: &Scene, tracer: &Tracer, lattice: &LightGrid, corner: UVec3) -> Option<Block> {
    let places = points_within(BLOCK).map(|step| corner + step).filter(|place| place.cmplt(lattice.size).all());
    let places: Vec<_> = places.map(|place| (lattice.index(place), lattice.position(place).as_vec3())).collect();
    let is_covered = scene.covered_within(Bounds::around(places.iter().map(|(_, point)| point.as_dvec3())));
    let mut block = Block { indices: Vec::new(), points: Vec::new() };
    tracer.cast(places.iter().map(|&(_, from)| Ray { from, along: Vec3::ZERO }).enumerate(), |place, hit| {
        let (index, point) = places[place];
        if hit.is_clear() && !is_covered(point) {
            block.indices.push(index);
            block.points.push(point);
        }
    });
    (!block.points.is_empty()).then_some(block)
}
