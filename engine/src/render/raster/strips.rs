//! The world's spans for a whole view. The frame is split into strips, one for each thread, which are walked in
//! parallel.

use super::bsp_walk::{Strip, ViewParams};
use super::coverage::SpanTile;
use super::shader::Shader;
use crate::bit_set::BitSet;
use crate::render::jobs::PerThread;
use crate::render::settings::{Culling, Stats};
use crate::render::simd::TILE;
use crate::render::visibility::{EntityCuller, OcclusionBuffer, Rect};

/// Each strip walks the tree for itself, so more than this many would mostly repeat each other's work.
const MAX_STRIPS: usize = 8;

/// The visible world faces of one view, with their spans.
#[derive(Default)]
pub(crate) struct WorldSpans {
    strips: Vec<Strip>,
    /// How many of `strips` the current view uses.
    strip_count: usize,
    /// The unions of the strips' sets.
    visible_cells: BitSet,
    visible_faces: BitSet,
    occlusion: OcclusionBuffer,
}

impl WorldSpans {
    /// Culls and scan-converts the world, and adds the counts of cells, faces and spans to `stats`.
    pub(crate) fn rasterize(&mut self, params: ViewParams, stats: &mut Stats) {
        let frame = params.view.frame;
        let bands = frame.bands().end;
        let workers = params.context.workers.at_most(bands.min(MAX_STRIPS));
        let count = workers.count();
        self.strip_count = count;
        self.strips.resize_with(self.strips.len().max(count), Strip::default);
        let jobs = self.strips[..count].iter_mut().enumerate();
        // A strip holds its own scratch, so the threads need none.
        workers.for_each(&mut PerThread::default(), jobs, |(), (index, strip)| {
            let [top, bottom] = [index, index + 1].map(|index| (bands * index / count * TILE) as u16);
            strip.rasterize(params, Rect { top, bottom, ..frame }.intersection(frame));
        });

        let bsp = &params.context.world.bsp;
        self.visible_cells.reset(bsp.cells.len());
        self.visible_faces.reset(bsp.faces.len());
        for strip in &self.strips[..count] {
            self.visible_cells.union_with(&strip.culler.visible_cells);
            self.visible_faces.union_with(&strip.visible_faces);
            stats.spans += strip.coverage.spans;
        }
        stats.cells += params.frozen.map_or(&self.visible_cells, |frozen| &frozen.culler.visible_cells).count();
        stats.faces += self.visible_faces.count();
    }

    /// The culler for the view's entities, by the cells that the walk found or that are frozen.
    pub(crate) fn entity_culler<'a>(&'a mut self, params: ViewParams<'a>) -> EntityCuller<'a> {
        let ViewParams { context, view, .. } = params;
        let has_entities = !(context.scene.actors.is_empty() && context.scene.movers.is_empty());
        let culls_occluded = has_entities && params.frozen.is_none() && context.settings.culling != Culling::None;
        if culls_occluded {
            self.find_occlusion(view.frame);
        }
        let cells = match params.frozen {
            Some(frozen) => frozen.culler.is_active.then_some(&frozen.culler.visible_cells),
            None => self.strips[0].culler.is_active.then_some(&self.visible_cells),
        };
        EntityCuller { context, view, cells, occlusion: culls_occluded.then_some(&self.occlusion) }
    }

    fn find_occlusion(&mut self, frame: Rect) {
        self.occlusion.reset(frame);
        for strip in &self.strips[..self.strip_count] {
            for number in strip.coverage.rect.bands() {
                let band = strip.coverage.band(number);
                let inv_depths = self.occlusion.band_mut(number);
                for tiles in band.opaque.chunk_by(|a, b| a.face == b.face) {
                    let inv_depth = strip.faces[tiles[0].face as usize].shader.inv_depth;
                    // The furthest corner, taken a pixel outside the tile so that rounding cannot bring it nearer.
                    let beyond = |slope: f32| if slope < 0.0 { TILE as f32 } else { -1.0 };
                    let first = inv_depth.at(beyond(inv_depth.dx), (number * TILE) as f32 + beyond(inv_depth.dy));
                    for tile in tiles {
                        let least = &mut inv_depths[tile.column as usize];
                        let own = first + inv_depth.dx * (tile.column * TILE as u32) as f32;
                        *least = if own < *least { own } else { *least };
                    }
                }
                for tile in band.uncovered_tiles() {
                    inv_depths[tile.column as usize] = 0.0;
                }
            }
        }
    }

    /// Appends the tiles of the visible faces whose shaders pass `is_wanted`, each with its band.
    pub(crate) fn find_tiles(&self, is_wanted: impl Fn(&Shader) -> bool, found: &mut Vec<(usize, SpanTile)>) {
        for (strip, number) in self.bands() {
            let band = strip.coverage.band(number);
            for list in [&band.opaque, &band.translucent] {
                let faces = list.chunk_by(|a, b| a.face == b.face);
                let wanted = faces.filter(|tiles| is_wanted(&strip.faces[tiles[0].face as usize].shader));
                found.extend(wanted.flatten().map(|&tile| (number, tile)));
            }
        }
    }

    /// Each band of the frame from the top, with its strip.
    pub(crate) fn bands(&self) -> impl Iterator<Item = (&Strip, usize)> {
        let strips = self.strips[..self.strip_count].iter();
        strips.flat_map(|strip| strip.coverage.rect.bands().map(move |band| (strip, band)))
    }

    /// The shaders of the visible faces. A face has one in each strip that it shows in.
    pub(crate) fn shaders(&self) -> impl Iterator<Item = &Shader> + Clone {
        self.strips[..self.strip_count].iter().flat_map(|strip| &strip.faces).map(|face| &face.shader)
    }

    pub(crate) fn shaders_mut(&mut self) -> impl Iterator<Item = &mut Shader> {
        self.strips[..self.strip_count].iter_mut().flat_map(|strip| &mut strip.faces).map(|face| &mut face.shader)
    }
}
