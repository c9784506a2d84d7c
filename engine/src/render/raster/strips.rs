//! The world's spans for a whole view. The frame is split into strips, one for each thread, which are walked in
//! parallel.

use super::bsp_walk::{Strip, ViewParams};
use super::shader::Shader;
use crate::bit_set::BitSet;
use crate::render::jobs::PerThread;
use crate::render::settings::Stats;
use crate::render::simd::TILE;
use crate::render::visibility::{EntityCuller, Rect};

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
    pub(crate) fn entity_culler<'a>(&'a self, params: ViewParams<'a>) -> EntityCuller<'a> {
        let cells = match params.frozen {
            Some(frozen) => frozen.culler.is_active.then_some(&frozen.culler.visible_cells),
            None => self.strips[0].culler.is_active.then_some(&self.visible_cells),
        };
        EntityCuller { context: params.context, view: params.view, cells }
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
