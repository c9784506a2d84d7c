//! Surface builder: sums a face's light, multiplies its texture by the result, and draws decals and shadows over that.

use fearless_simd::Simd;
use glam::DVec2;

use super::decals::draw_decals;
use super::inputs::Surface;
use super::light_samples::{LightSamples, TangentScene, grid_view};
use super::luxel_sums::LuxelSums;
use super::texel_light::{LightGrids, TexelLighter};
use crate::render::raster::Regions;
use crate::render::simd::{Grid, TILE, vectorized};

/// One thread's scratch for building surfaces.
#[derive(Default)]
pub(super) struct SurfaceBuilder {
    luxels: LuxelSums,
    samples: LightSamples,
    lighter: TexelLighter,
}

impl SurfaceBuilder {
    /// Builds `regions` of a surface into `texels`, whose pitch is a whole number of vectors.
    #[inline(never)]
    pub(super) fn build<S: Simd>(&mut self, simd: S, surface: &Surface, regions: Regions, texels: &mut [u32]) {
        let Self { luxels, samples, lighter } = self;
        let luxel_grid = surface.luxel_grid();
        vectorized!(simd, luxels.update(surface, &luxel_grid));
        let (first, size) = surface.extents();
        let step = DVec2::splat(surface.texel_side());
        let first = (first.as_dvec2() + 0.5) * step;
        let scene = (!surface.features.is_plain()).then(|| TangentScene::new(surface));
        for rect in regions.rects(size) {
            if let Some(scene) = &scene {
                samples.begin(&scene.grid);
                let grid = grid_view(&[], samples.pitch, &scene.grid, first, step);
                let columns = grid.samples_under(0, rect.vectors.start * TILE..rect.vectors.end * TILE);
                samples.fill(simd, surface, scene, luxels, [columns, grid.samples_under(1, rect.rows.clone())]);
                let [colours, directions, halfways] =
                    [&samples.colours, &samples.directions, &samples.halfways].map(|samples| Grid { samples, ..grid });
                lighter.light::<S, false>(simd, surface, &LightGrids { colours, directions, halfways }, &rect, texels);
            } else {
                let colours = grid_view(&luxels.colours, luxel_grid.size[0].into(), &luxel_grid, first, step);
                let grids = &LightGrids { colours, directions: colours, halfways: colours };
                lighter.light::<S, true>(simd, surface, grids, &rect, texels);
            }
            if !surface.effects.is_empty() {
                draw_decals(simd, surface, &rect, texels);
            }
        }
    }
}
