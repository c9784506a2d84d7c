//! Shades patches onto one band of a frame: test depth, sample, light, fog, and join.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u8x64, u32x16};

use super::Show;
use super::coverage::Patch;
use super::fog::Fog;
use super::lanes::{TILE, Tile, channels, colours, counting, float, mix, rows_of, store_masked, vectorized};
use super::paint::{Join, MID_GREY, Paint, Source};
use super::palette::{Palette, Sampler};
use super::plan::{self, Plan, TILES_AHEAD};
use super::sample::{Area, Samples};
use super::skin::Notes;
use super::view::{Gradient, Rect};
use super::wall::{ROWS_AT_ONCE, Target, Wall};

/// A mirror is this much of this colour, so that it can be told from a doorway.
const MIRROR_TINT: (u32, u32) = (0x50_7078, 36);

/// What a paint does with the depth of the tiles that keep any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Depth {
    Write,
    Test,
    TestAndWrite,
}

/// One polygon's way of shading.
#[derive(Clone, Copy)]
pub(super) struct Stroke<'a> {
    pub(super) paint: &'a Paint,
    /// A factor on red, green and blue, each times the nearness.
    pub(super) light: Option<&'a [Gradient; 3]>,
    pub(super) depth: Depth,
}

/// Room to shade a band in.
#[derive(Default)]
pub(super) struct Easel {
    samples: Samples,
    pub(super) notes: Notes,
    /// Whether each tile keeps depth. Only those do in which something will test it.
    pub(super) keeps_depth: Vec<bool>,
    /// One over the distance of each pixel.
    pub(super) nearness: Vec<Tile<f32>>,
    /// Stands in for a tile that the frame's edge cuts short.
    spare: Tile<u32>,
}

/// One band of a frame.
pub(super) struct Canvas<'a> {
    pub(super) palette: &'a Palette<'a>,
    pub(super) easel: &'a mut Easel,
    pub(super) pixels: &'a mut [u32],
    pub(super) width: usize,
    pub(super) rows: usize,
    pub(super) band: usize,
}

impl Canvas<'_> {
    /// Adds a plan for each of the patches of one polygon.
    #[inline(always)]
    pub(super) fn plan<S: Simd>(&self, simd: S, paint: &Paint, patches: &[Patch], plans: &mut Vec<Plan>) {
        if let (Source::Surface { face, mip }, Join::Replace) = (paint.source, paint.join)
            && let Some(surface) = self.palette.surfaces.find(face, mip)
        {
            plan::add(simd, paint, surface, self.band, patches, plans);
        } else {
            plans.resize(plans.len() + patches.len(), Plan::default());
        }
    }

    /// Shades patches of one polygon. This is the one copy of the shading loops for each instruction set.
    /// `plans` has theirs and then those of the patches that come next; without any, no tile is stepped.
    #[inline(never)]
    pub(super) fn paint<S: Simd>(&mut self, simd: S, stroke: Stroke, patches: &[Patch], plans: &[Plan]) {
        vectorized!(simd, {
            let sampler = self.palette.sampler(stroke.paint.source).unwrap_or(Sampler::Flat(MID_GREY));
            let wall = match &sampler {
                Sampler::Clamped(sheet) if !plans.is_empty() && self.can_step() => {
                    Some(Wall::new(simd, stroke.paint, *sheet, self.palette.fog, self.band))
                }
                _ => None,
            };
            for (index, patch) in patches.iter().enumerate() {
                if let Some(next) = plans.get(index + TILES_AHEAD) {
                    next.prefetch(self.palette.surfaces.texels());
                }
                let wall = wall.as_ref().zip(plans.get(index).filter(|plan| plan.is_steppable));
                self.paint_patch(simd, stroke, &sampler, wall, patch);
            }
        });
    }

    /// Whether [`Self::dab`] can shade what lies in `rect`.
    #[inline(always)]
    pub(super) fn can_dab(&self, rect: Rect) -> bool {
        usize::from(rect.right) <= self.width / TILE * TILE && self.palette.moment.settings.show != Show::Overdraw
    }

    /// Shades a patch of one colour against depth, in one loop: a particle is too small to pay for several.
    #[inline(always)]
    pub(super) fn dab<S: Simd>(&mut self, simd: S, paint: &Paint, colour: u32, patch: &Patch) {
        let (column, colour) = (patch.column as usize, u32x16::splat(simd, colour));
        let (x, kept) = (counting(simd, (column * TILE) as f32), &self.easel.nearness[column]);
        let fog = self.palette.fog.map(|fog| if paint.join == Join::Add { fog.black() } else { fog });
        for row in rows_of(simd, patch.mask) {
            let nearness = paint.nearness.on_row(x, (self.band * TILE + row) as f32);
            let shown = patch.mask[row] & nearness.simd_gt(f32x16::load_array(simd, kept.0[row])).to_bitmask() as u16;
            let (mut new, out) = (colour, &mut self.pixels[row * self.width + column * TILE..][..TILE]);
            if let Some(fog) = fog {
                new = fog.cover(new, f32x16::splat(simd, 1.0) / nearness);
            }
            store_masked(joined(paint.join, u32x16::from_slice(simd, out), new) & 0x00ff_ffff, shown, out);
        }
    }

    #[inline(always)]
    fn can_step(&self) -> bool {
        self.rows.is_multiple_of(ROWS_AT_ONCE) && self.palette.moment.settings.show != Show::Overdraw
    }

    #[inline(always)]
    fn paint_patch<S: Simd>(
        &mut self,
        simd: S,
        stroke: Stroke,
        sampler: &Sampler,
        wall: Option<(&Wall<S>, &Plan)>,
        patch: &Patch,
    ) {
        let (column, mut mask) = (patch.column as usize, patch.mask);
        let (mut rows, left) = (rows_of(simd, mask), column * TILE);
        if self.easel.keeps_depth[column] {
            test_depth(&Area::new(simd, column, self.band, rows), stroke, &mut mask, &mut self.easel.nearness[column]);
            rows = rows_of(simd, mask);
            if rows.is_empty() {
                return;
            }
        }
        if let Some((wall, plan)) = wall
            && left + TILE <= self.width
        {
            let target = Target { pixels: &mut self.pixels[left..], pitch: self.width as u16, rows };
            return wall.shade(simd, column, plan, &mask, target);
        }
        let area = Area::new(simd, column, self.band, rows);
        self.sample(&area, column, stroke, sampler);
        let Easel { samples, spare, .. } = &mut *self.easel;
        let join = Some(stroke.paint.join).filter(|_| self.palette.moment.settings.show != Show::Overdraw);
        let reach = self.width - left;
        let (pixels, pitch) = if reach >= TILE {
            (&mut self.pixels[left..], self.width)
        } else {
            area.rows.clone().for_each(|row| {
                spare.0[row][..reach].copy_from_slice(&self.pixels[row * self.width + left..][..reach])
            });
            (spare.0.as_flattened_mut(), TILE)
        };
        join_tile(&area, join, &samples.colours, &mask, pixels, pitch);
        if reach < TILE {
            area.rows.for_each(|row| {
                self.pixels[row * self.width + left..][..reach].copy_from_slice(&spare.0[row][..reach])
            });
        }
    }

    #[inline(always)]
    fn sample<S: Simd>(&mut self, area: &Area<S>, column: usize, stroke: Stroke, sampler: &Sampler) {
        let (simd, samples, paint, mut fog) = (area.x.simd, &mut self.easel.samples, stroke.paint, self.palette.fog);
        match sampler {
            Sampler::Clamped(sheet) => samples.clamped(area, paint, *sheet),
            Sampler::Flat(colour) => samples.flat(area, paint, *colour),
            Sampler::Tiled(sheet) => samples.tiled(area, paint, *sheet),
            Sampler::Liquid(liquid) => samples.liquid(area, paint, liquid),
            Sampler::Sky(sky) => {
                samples.sky(area, &self.palette.sky_rays, sky, self.palette.moment.time);
                if let Some(fog) = fog {
                    samples.distances.0.fill([fog.sky_distance(); TILE]);
                }
            }
            Sampler::Reflection(picture) => {
                // The reflection was fogged for the whole of its way.
                fog = None;
                let (left, reach) = (column * TILE, (self.width - column * TILE).min(TILE));
                for row in area.rows.clone() {
                    let (out, start) = (&mut samples.colours.0[row], (self.band * TILE + row) * self.width + left);
                    out[..reach].copy_from_slice(&picture.pixels()[start..][..reach]);
                    let (tint, share) = (u32x16::splat(simd, MIRROR_TINT.0), u32x16::splat(simd, MIRROR_TINT.1));
                    *out = (mix(u32x16::load_array(simd, *out), tint, share) | 0xff00_0000).to_array();
                }
            }
        }
        if let Some(light) = stroke.light {
            light_tile(area, light, matches!(paint.source, Source::Skin { .. }), samples);
        }
        if let Some(fog) = fog {
            // Fog dims what is added, and must not be added a second time itself.
            fog_tile(area, if paint.join == Join::Add { fog.black() } else { fog }, samples);
        }
    }
}

#[inline(always)]
fn test_depth<S: Simd>(area: &Area<S>, stroke: Stroke, mask: &mut [u16; TILE], kept: &mut Tile<f32>) {
    let (simd, slope) = (area.x.simd, area.slope(stroke.paint.nearness));
    for row in area.rows.clone() {
        let (old, new) = (f32x16::load_array(simd, kept.0[row]), slope.row(row));
        if stroke.depth != Depth::Write {
            mask[row] &= new.simd_gt(old).to_bitmask() as u16;
        }
        if stroke.depth != Depth::Test {
            kept.0[row] = mask32x16::from_bitmask(simd, mask[row].into()).select(new, old).to_array();
        }
    }
}

#[inline(never)]
fn fog_tile<S: Simd>(area: &Area<S>, fog: Fog, samples: &mut Samples) {
    let simd = area.x.simd;
    vectorized!(simd, {
        for row in area.rows.clone() {
            let (colours, distances) = (&mut samples.colours.0[row], samples.distances.0[row]);
            *colours = fog.cover(u32x16::load_array(simd, *colours), f32x16::load_array(simd, distances)).to_array();
        }
    });
}

/// If the colours `glow`, their top byte is how much of them ignores the light.
#[inline(never)]
fn light_tile<S: Simd>(area: &Area<S>, light: &[Gradient; 3], glow: bool, samples: &mut Samples) {
    vectorized!(area.x.simd, {
        let (simd, light) = (area.x.simd, [area.slope(light[0]), area.slope(light[1]), area.slope(light[2])]);
        for row in area.rows.clone() {
            let texels = u32x16::load_array(simd, samples.colours.0[row]);
            let glowing = float(texels >> 24) * if glow { 1.0 / 255.0 } else { 0.0 };
            let share = f32x16::load_array(simd, samples.distances.0[row]) * (f32x16::splat(simd, 1.0) - glowing);
            let mut lit = channels(texels);
            for (channel, light) in lit.iter_mut().zip(&light) {
                *channel = *channel * (light.row(row) * share + glowing) + 0.5;
            }
            samples.colours.0[row] = (colours(lit) | (texels & 0xff00_0000)).to_array();
        }
    })
}

/// With no join, the pixels count how often they were shaded.
#[inline(never)]
fn join_tile<S: Simd>(
    area: &Area<S>,
    join: Option<Join>,
    tile: &Tile<u32>,
    mask: &[u16; TILE],
    pixels: &mut [u32],
    pitch: usize,
) {
    vectorized!(area.x.simd, {
        let simd = area.x.simd;
        macro_rules! each_row {
            (|$old:ident, $new:ident| $joined:expr) => {
                for row in area.rows.clone() {
                    let out = &mut pixels[row * pitch..][..TILE];
                    let ($old, $new) = (u32x16::from_slice(simd, out), u32x16::load_array(simd, tile.0[row]));
                    store_masked($joined & 0x00ff_ffff, mask[row], out);
                }
            };
        }
        match join {
            // Each arm is a loop of its own, with no choice left in it.
            Some(Join::Replace) => each_row!(|_old, new| new),
            Some(join @ Join::Cut(_)) => each_row!(|old, new| joined(join, old, new)),
            Some(join @ Join::Over(_)) => each_row!(|old, new| joined(join, old, new)),
            Some(join @ Join::Veil(_)) => each_row!(|old, new| joined(join, old, new)),
            Some(Join::Add) => each_row!(|old, new| joined(Join::Add, old, new)),
            None => each_row!(|old, _new| (old + 1)),
        }
    })
}

#[inline(always)]
fn joined<S: Simd>(join: Join, old: u32x16<S>, new: u32x16<S>) -> u32x16<S> {
    match join {
        Join::Replace => new,
        Join::Cut(opacity) => mix(old, new, (new >> 31) * u32::from(opacity)),
        Join::Over(opacity) => mix(old, new, (alpha(new) * u32::from(opacity)) >> 8),
        Join::Veil(opacity) => mix(old, new, u32x16::splat(old.simd, opacity.into())),
        Join::Add => {
            let added: u8x64<S> = mix(u32x16::splat(old.simd, 0), new, alpha(new)).bitcast();
            old.bitcast::<u8x64<S>>().saturating_add(added).bitcast()
        }
    }
}

/// In 256ths.
#[inline(always)]
fn alpha<S: Simd>(colours: u32x16<S>) -> u32x16<S> {
    (colours >> 24) + (colours >> 31)
}
