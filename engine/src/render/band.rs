//! Draws one band of a view: the opaque world, then solid things, then all that is see-through from back to front,
//! and last the weapon.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::u16x16;

use super::batch::{Batch, Listed};
use super::canvas::{Canvas, Depth, Stroke};
use super::coverage::Patch;
use super::lanes::{ROWS, TILE, Tile, vectorized};
use super::outline::Spans;
use super::paint::{Join, Paint, Source};
use super::palette::Sampler;
use super::plan::Plan;
use super::things::Things;
use super::walk::Strip;
use super::{Order, Show};

/// A crowd's triangles outgrow the CPU's caches, so each is asked for this many before it is drawn.
const SHAPES_AHEAD: usize = 2;

/// Room to draw bands in.
#[derive(Default)]
pub(super) struct Lists {
    scratch: Scratch,
    /// The solid polygons that reach into the band, by their places in their batches' lists.
    solid: Vec<u32>,
    /// Each of those batches, and where its polygons end.
    batches: Vec<(u32, usize)>,
    blended: Vec<u32>,
}

/// Room for what is about to be painted.
#[derive(Default)]
struct Scratch {
    patches: Vec<Patch>,
    plans: Vec<Plan>,
}

#[inline(always)]
pub(super) fn draw<S: Simd>(simd: S, canvas: &mut Canvas, strip: &Strip, things: &Things, lists: &mut Lists) {
    let (moment, band) = (canvas.palette.moment, &strip.coverage.bands[canvas.band]);
    let stroke =
        |patches: &[Patch], depth| Stroke { paint: &strip.seen[patches[0].owner as usize].paint, light: None, depth };
    let same_owner = |a: &Patch, b: &Patch| a.owner == b.owner;
    list_things(canvas, things, lists);
    if moment.settings.order == Order::BackToFront {
        // Nothing has cut see-through faces to the pixels where they show, so depth must.
        band.see_through.iter().for_each(|patch| canvas.easel.keeps_depth[patch.column as usize] = true);
    }

    let Scratch { patches, plans } = &mut lists.scratch;
    patches.clear();
    patches.extend(band.open_patches());
    let backdrop = Paint::flat(moment.scene.backdrop, 0.0, Join::Replace);
    canvas.paint(simd, Stroke { paint: &backdrop, light: None, depth: Depth::Write }, patches, &[]);
    if moment.settings.show == Show::Overdraw {
        canvas.pixels.fill(0);
    }

    // Patches that were cut to their open pixels do not overlap, so the painter's order suits them too.
    let faces = band.opaque.chunk_by(same_owner).rev().map(|patches| (stroke(patches, Depth::Write), patches));
    plans.clear();
    for (stroke, patches) in faces.clone() {
        canvas.plan(simd, stroke.paint, patches, plans);
    }
    let mut plans = &plans[..];
    for (stroke, patches) in faces {
        canvas.paint(simd, stroke, patches, plans);
        plans = &plans[patches.len()..];
    }
    let mut start = 0;
    for &(batch, end) in &lists.batches {
        draw_solid(simd, canvas, &things.solid[batch as usize], &lists.solid[start..end], &mut lists.scratch);
        start = end;
    }

    let mut veils = band.see_through.chunk_by(same_owner).rev().peekable();
    for listed in lists.blended.iter().map(|&index| &things.blended.list[index as usize]) {
        while let Some(patches) = veils.next_if(|patches| strip.seen[patches[0].owner as usize].rank >= listed.rank) {
            canvas.paint(simd, stroke(patches, Depth::Test), patches, &[]);
        }
        draw_shape(simd, canvas, &things.blended, listed, Depth::Test, &mut lists.scratch);
    }
    for patches in veils {
        canvas.paint(simd, stroke(patches, Depth::Test), patches, &[]);
    }

    if things.weapon.rect.bands().contains(&canvas.band) {
        canvas.easel.keeps_depth[things.weapon.rect.columns()].fill(true);
        canvas.easel.nearness[things.weapon.rect.columns()].fill(Tile::default());
        lists.solid.clear();
        things.weapon.list_band(canvas.band, &mut lists.solid);
        draw_solid(simd, canvas, &things.weapon, &lists.solid, &mut lists.scratch);
    }
}

/// Lists the things in the band, and has the tiles that they touch keep depth.
fn list_things(canvas: &mut Canvas, things: &Things, lists: &mut Lists) {
    let (easel, columns) = (&mut *canvas.easel, canvas.width.div_ceil(TILE));
    easel.keeps_depth.clear();
    easel.keeps_depth.resize(columns, false);
    easel.nearness.resize(easel.nearness.len().max(columns), Tile::default());
    lists.solid.clear();
    lists.batches.clear();
    lists.blended.clear();
    let mut list = |batch: &Batch, list: &mut Vec<u32>| {
        let start = list.len();
        batch.list_band(canvas.band, list);
        for &index in &list[start..] {
            let columns = batch.list[index as usize].rect.columns();
            // Most are a tile or two wide, which is not worth a call to fill.
            (easel.keeps_depth[columns.start], easel.keeps_depth[columns.end - 1]) = (true, true);
            if columns.len() > 2 {
                easel.keeps_depth[columns].fill(true);
            }
        }
        list.len() > start
    };
    for &number in &things.order {
        if list(&things.solid[number as usize], &mut lists.solid) {
            lists.batches.push((number, lists.solid.len()));
        }
    }
    list(&things.blended, &mut lists.blended);
}

/// Draws the polygons at `indices` in the list of a solid batch.
#[inline(never)]
fn draw_solid<S: Simd>(simd: S, canvas: &mut Canvas, batch: &Batch, indices: &[u32], scratch: &mut Scratch) {
    vectorized!(simd, {
        let palette = canvas.palette;
        // A tile that the frame's edge cuts short goes the general way, as does overdraw.
        let whole_width = if palette.moment.settings.show == Show::Overdraw { 0 } else { canvas.width / TILE * TILE };
        canvas.easel.notes.begin(batch.rect.columns());
        let mut rest = indices;
        while let Some(&first) = rest.first() {
            let source = batch.shape(first).paint.source;
            let skin = palette.sampler(source).and_then(|it| if let Sampler::Tiled(it) = it { Some(it) } else { None });
            let before = rest.len();
            while let Some((&index, after)) = rest.split_first()
                && let (listed, shape) = (&batch.list[index as usize], batch.shape(index))
                && let Some(light) = shape.light.as_ref().filter(|_| skin.is_some() && shape.paint.source == source)
                && usize::from(listed.rect.right) <= whole_width
            {
                after.get(SHAPES_AHEAD - 1).into_iter().for_each(|&ahead| batch.prefetch(ahead));
                let cover = Cover::new(simd, canvas, batch, listed);
                for column in cover.columns.clone() {
                    canvas.note(simd, &shape.paint, light, &cover.patch(column));
                }
                rest = after;
            }
            match skin.filter(|_| rest.len() < before) {
                Some(skin) => canvas.shade_notes(simd, skin),
                None => {
                    draw_shape(simd, canvas, batch, &batch.list[first as usize], Depth::TestAndWrite, scratch);
                    rest = &rest[1..];
                }
            }
        }
    })
}

/// The pixels of one polygon in a band.
struct Cover<S: Simd> {
    spans: Spans<S>,
    /// Those that the spans touch, within the polygon's box.
    columns: Range<usize>,
    in_frame: u16x16<S>,
}

impl<S: Simd> Cover<S> {
    #[inline(always)]
    fn new(simd: S, canvas: &Canvas, batch: &Batch, listed: &Listed) -> Self {
        let spans = Spans::new(simd, &batch.edges[listed.edges()], canvas.band, canvas.width as u16);
        let in_frame = u16x16::load_array(simd, ROWS).simd_lt(canvas.rows as u16);
        let in_frame = in_frame.select(u16x16::splat(simd, u16::MAX), u16x16::splat(simd, 0));
        // Where a polygon passes through the eye, rounding can throw its spans outside the box that room was made for.
        let (touched, boxed) = (spans.columns(), listed.rect.columns());
        Self { spans, columns: touched.start.max(boxed.start)..touched.end.min(boxed.end), in_frame }
    }

    #[inline(always)]
    fn patch(&self, column: usize) -> Patch {
        Patch { mask: (self.spans.mask(column) & self.in_frame).to_array(), column: column as u32, owner: 0 }
    }
}

#[inline(never)]
fn draw_shape<S: Simd>(
    simd: S,
    canvas: &mut Canvas,
    batch: &Batch,
    listed: &Listed,
    depth: Depth,
    Scratch { patches, plans }: &mut Scratch,
) {
    vectorized!(simd, {
        let (shape, cover) = (&batch.shapes[listed.shape as usize], Cover::new(simd, canvas, batch, listed));
        if let (Source::Flat(colour), None, Depth::Test) = (shape.paint.source, shape.light, depth)
            && canvas.can_dab(listed.rect)
        {
            for column in cover.columns.clone() {
                canvas.dab(simd, &shape.paint, colour, &cover.patch(column));
            }
            return;
        }
        patches.clear();
        for column in cover.columns.clone() {
            let patch = cover.patch(column);
            if patch.mask != [0; TILE] {
                patches.push(patch);
            }
        }
        plans.clear();
        if matches!(shape.paint.source, Source::Surface { .. }) {
            canvas.plan(simd, &shape.paint, patches, plans);
        }
        canvas.paint(simd, Stroke { paint: &shape.paint, light: shape.light.as_ref(), depth }, patches, plans);
    })
}
