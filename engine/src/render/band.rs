//! Draws one band of a view: the opaque world, then solid things, then all that is see-through from back to front,
//! and last the weapon.

use fearless_simd::prelude::*;
use fearless_simd::u16x16;

use super::batch::{Batch, Listed};
use super::canvas::{Canvas, Depth, Stroke};
use super::coverage::Patch;
use super::lanes::{ROWS, TILE, Tile, vectorized};
use super::outline::Spans;
use super::paint::{Join, Paint, Source};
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
    /// The solid polygons that reach into the band, each as its batch and its place in that batch's list.
    solid: Vec<(u32, u32)>,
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
    for (place, &(batch, index)) in lists.solid.iter().enumerate() {
        if let Some(&(batch, index)) = lists.solid.get(place + SHAPES_AHEAD) {
            things.solid[batch as usize].prefetch(index);
        }
        let batch = &things.solid[batch as usize];
        draw_shape(simd, canvas, batch, &batch.list[index as usize], Depth::TestAndWrite, &mut lists.scratch);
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
        for (_, listed) in things.weapon.in_band(canvas.band) {
            draw_shape(simd, canvas, &things.weapon, listed, Depth::TestAndWrite, &mut lists.scratch);
        }
    }
}

/// Lists the things in the band, and has the tiles that they touch keep depth.
fn list_things(canvas: &mut Canvas, things: &Things, lists: &mut Lists) {
    let (easel, columns) = (&mut *canvas.easel, canvas.width.div_ceil(TILE));
    easel.keeps_depth.clear();
    easel.keeps_depth.resize(columns, false);
    easel.nearness.resize(easel.nearness.len().max(columns), Tile::default());
    lists.solid.clear();
    lists.blended.clear();
    for &number in &things.order {
        for (index, listed) in things.solid[number as usize].in_band(canvas.band) {
            easel.keeps_depth[listed.rect.columns()].fill(true);
            lists.solid.push((number, index));
        }
    }
    for (index, listed) in things.blended.in_band(canvas.band) {
        easel.keeps_depth[listed.rect.columns()].fill(true);
        lists.blended.push(index);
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
        let shape = &batch.shapes[listed.shape as usize];
        let spans = Spans::new(simd, &batch.edges[listed.edges()], canvas.band, canvas.width as u16);
        let in_frame = u16x16::load_array(simd, ROWS).simd_lt(canvas.rows as u16);
        let in_frame = in_frame.select(u16x16::splat(simd, u16::MAX), u16x16::splat(simd, 0));
        patches.clear();
        for column in spans.columns() {
            let mask = spans.mask(column) & in_frame;
            if mask.simd_ne(0).any_true() {
                patches.push(Patch { mask: mask.to_array(), column: column as u32, owner: 0 });
            }
        }
        plans.clear();
        if matches!(shape.paint.source, Source::Surface { .. }) {
            canvas.plan(simd, &shape.paint, patches, plans);
        }
        canvas.paint(simd, Stroke { paint: &shape.paint, light: shape.light.as_ref(), depth }, patches, plans);
    })
}
