//! Shades patches onto one band of a frame: test depth, sample, light, fog, and join.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u8x64, u16x16, u32x16};

use super::coverage::Patch;
use super::fetch::Sheet;
use super::fog::Fog;
use super::lanes::{TILE, Tile, channels, colours, float, mix, store_masked, vectorized};
use super::moment::Moment;
use super::paint::{Join, MID_GREY, Paint, Source, size_of_texture};
use super::plan::{self, Plan, TILES_AHEAD};
use super::sample::{Area, Liquid, Samples};
use super::skin::Skin;
use super::surfaces::Surfaces;
use super::textures::Sky;
use super::view::Gradient;
use super::wall::{ROWS_AT_ONCE, Target, Wall};
use super::{Framebuffer, Show};
use crate::asset::Image;

/// A mirror is this much of this colour, so that it can be told from a doorway.
const MIRROR_TINT: (u32, u32) = (0x50_7078, 36);

/// What the paints of one view refer to.
pub(super) struct Palette<'a> {
    pub(super) moment: &'a Moment<'a>,
    pub(super) surfaces: &'a Surfaces,
    /// What its mirrors and screens show.
    pub(super) pictures: &'a [Framebuffer],
    pub(super) fog: Option<Fog>,
    pub(super) sky_rays: [Gradient; 3],
}

/// A paint's source, looked up.
enum Sampler<'a> {
    Flat(u32),
    Clamped(Sheet<'a>),
    Tiled(Sheet<'a>),
    Liquid(Liquid<'a>),
    Sky(&'a Sky),
    Reflection(&'a Framebuffer),
}

impl Palette<'_> {
    #[inline(always)]
    fn sampler(&self, source: Source) -> Option<Sampler<'_>> {
        fn sheet(texels: &[u32], width: u32, height: u32) -> Sheet<'_> {
            Sheet { texels, pitch: width as usize, size: [width, height] }
        }
        let Moment { stage, scene, time, .. } = *self.moment;
        Some(match source {
            Source::Surface { face, mip } => Sampler::Clamped(self.surfaces.sheet(self.surfaces.find(face, mip)?)),
            Source::Flat(colour) => Sampler::Flat(colour),
            Source::Liquid { texture, density } => {
                let (chain, size) = (stage.textures[texture].liquid.as_ref()?, size_of_texture(self.moment, texture));
                Sampler::Liquid(Liquid::new(chain, size, density, time))
            }
            Source::Sky(texture) => Sampler::Sky(stage.textures[texture].sky.as_ref()?),
            Source::Reflection(picture) => Sampler::Reflection(&self.pictures[picture]),
            Source::Screen(picture) => {
                let picture = &self.pictures[picture];
                Sampler::Tiled(sheet(picture.pixels(), picture.width(), picture.height()))
            }
            Source::Skin { .. } if self.moment.settings.show == Show::Light => Sampler::Flat(MID_GREY & 0x00ff_ffff),
            Source::Skin { actor, skin } => {
                let actor = actor.map_or(scene.weapon.as_ref(), |actor| scene.actors.get(actor as usize))?;
                let skin: &Image = &actor.model.skins[skin as usize];
                Sampler::Tiled(sheet(skin.texels(), skin.width(), skin.height()))
            }
            Source::Sprite(index) => {
                let (strip, frame) = (&scene.sprites[index].strip, scene.sprites[index].frame);
                let side = strip.height().min(strip.width());
                let texels = &strip.texels()[(frame.min(strip.width() / side - 1) * side) as usize..];
                Sampler::Clamped(Sheet { texels, pitch: strip.width() as usize, size: [side; 2] })
            }
        })
    }
}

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
            if let (Sampler::Tiled(sheet), Some(light)) = (&sampler, stroke.light)
                && self.palette.moment.settings.show != Show::Overdraw
                && patches.last().is_some_and(|last| (last.column as usize + 1) * TILE <= self.width)
            {
                let skin = Skin { paint: stroke.paint, light, sheet: *sheet, fog: self.palette.fog, band: self.band };
                return self.paint_skin(simd, &skin, patches);
            }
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

    #[inline(never)]
    fn paint_skin<S: Simd>(&mut self, simd: S, skin: &Skin, patches: &[Patch]) {
        vectorized!(simd, {
            for Patch { mask, column, .. } in patches {
                let (column, rows) = (*column as usize, rows_of(simd, *mask));
                let target = Target { pixels: &mut self.pixels[column * TILE..], pitch: self.width as u16, rows };
                skin.shade(simd, column, mask, &mut self.easel.nearness[column], target);
            }
        });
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

/// From the first row that has a pixel to the last.
#[inline(always)]
fn rows_of<S: Simd>(simd: S, mask: [u16; TILE]) -> std::ops::Range<usize> {
    let rows = u16x16::load_array(simd, mask).simd_ne(0).to_bitmask() as u16;
    rows.trailing_zeros() as usize..TILE - rows.leading_zeros() as usize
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
            Some(Join::Replace) => each_row!(|_old, new| new),
            Some(Join::Cut(opacity)) => each_row!(|old, new| mix(old, new, (new >> 31) * u32::from(opacity))),
            Some(Join::Over(opacity)) => each_row!(|old, new| mix(old, new, (alpha(new) * u32::from(opacity)) >> 8)),
            Some(Join::Veil(opacity)) => each_row!(|old, new| mix(old, new, u32x16::splat(simd, opacity.into()))),
            Some(Join::Add) => each_row!(|old, new| {
                let added: u8x64<S> = mix(u32x16::splat(simd, 0), new, alpha(new)).bitcast();
                old.bitcast::<u8x64<S>>().saturating_add(added).bitcast::<u32x16<S>>()
            }),
            None => each_row!(|old, _new| (old + 1)),
        }
    })
}

/// In 256ths.
#[inline(always)]
fn alpha<S: Simd>(colours: u32x16<S>) -> u32x16<S> {
    (colours >> 24) + (colours >> 31)
}
