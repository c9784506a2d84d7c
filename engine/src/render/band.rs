//! Draws one band of a view: the opaque world, then solid things, then all that is see-through from back to front,
//! and last the weapon.

use fearless_simd::Simd;

use super::batch::{Batch, Listed};
use super::canvas::{Canvas, Depth, Stroke};
use super::coverage::Patch;
use super::lanes::{TILE, Tile, vectorized};
use super::outline::Spans;
use super::paint::{Join, Paint};
use super::things::Things;
use super::walk::Strip;
use super::{Order, Show};

/// Room to draw bands in.
#[derive(Default)]
pub(super) struct Lists {
    patches: Vec<Patch>,
    /// The solid polygons that reach into the band, each as its batch and its place in that batch's list.
    solid: Vec<(u32, u32)>,
    blended: Vec<u32>,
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

    lists.patches.clear();
    lists.patches.extend(band.open_patches());
    let backdrop = Paint::flat(moment.scene.backdrop, 0.0, Join::Replace);
    canvas.paint(simd, Stroke { paint: &backdrop, light: None, depth: Depth::Write }, &lists.patches);
    if moment.settings.show == Show::Overdraw {
        canvas.pixels.fill(0);
    }

    // Patches that were cut to their open pixels do not overlap, so the painter's order suits them too.
    for patches in band.opaque.chunk_by(same_owner).rev() {
        canvas.paint(simd, stroke(patches, Depth::Write), patches);
    }
    for &(batch, index) in &lists.solid {
        let batch = &things.solid[batch as usize];
        draw_shape(simd, canvas, batch, &batch.list[index as usize], Depth::TestAndWrite, &mut lists.patches);
    }

    let mut veils = band.see_through.chunk_by(same_owner).rev().peekable();
    for listed in lists.blended.iter().map(|&index| &things.blended.list[index as usize]) {
        while let Some(patches) = veils.next_if(|patches| strip.seen[patches[0].owner as usize].rank >= listed.rank) {
            canvas.paint(simd, stroke(patches, Depth::Test), patches);
        }
        draw_shape(simd, canvas, &things.blended, listed, Depth::Test, &mut lists.patches);
    }
    for patches in veils {
        canvas.paint(simd, stroke(patches, Depth::Test), patches);
    }

    if things.weapon.rect.bands().contains(&canvas.band) {
        canvas.easel.keeps_depth[things.weapon.rect.columns()].fill(true);
        canvas.easel.nearness[things.weapon.rect.columns()].fill(Tile::default());
        for (_, listed) in things.weapon.in_band(canvas.band) {
            draw_shape(simd, canvas, &things.weapon, listed, Depth::TestAndWrite, &mut lists.patches);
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
    for (number, batch) in (0..).zip(&things.solid) {
        for (index, listed) in batch.in_band(canvas.band) {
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
    patches: &mut Vec<Patch>,
) {
    vectorized!(simd, {
        let shape = &batch.shapes[listed.shape as usize];
        let spans = Spans::new(simd, &batch.edges[shape.edges.clone()], canvas.band, canvas.width as u16);

        patches.clear();
        for column in spans.columns() {
            let mut mask = *spans.mask(column);
            if canvas.rows < TILE {
                mask[canvas.rows..].fill(0);
            }
            if mask != [0; TILE] {
                patches.push(Patch { mask, column: column as u32, owner: 0 });
            }
        }
        canvas.paint(simd, Stroke { paint: &shape.paint, light: shape.light.as_ref(), depth }, patches);
    })
}
