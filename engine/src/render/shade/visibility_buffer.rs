//! The visibility buffer of models. Triangles only test and write depth, and the fragments that passed are listed, so
//! that a pixel is shaded once, by the last of them.

use fearless_simd::prelude::*;

use super::depth_target::DepthTarget;
use super::triangle::{AttributePlanes, BandTriangle, EdgeFunctions, Fragment};
use crate::level::Effect;
use crate::render::models::{ActorBatch, SkinId, SmallMeshProjector, TriangleBatch};
use crate::render::settings::Culling;
use crate::render::simd::{BLOCK, TILE, vectorized};
use crate::render::world::TextureView;

/// The models of one band, rasterised but not yet shaded.
#[derive(Default)]
pub(super) struct VisibilityBuffer {
    /// Those from `fragment_count` on are spare.
    fragments: Vec<Fragment>,
    fragment_count: usize,
    planes: Vec<AttributePlanes>,
    /// The pixels of each block that a later fragment has.
    covered: Vec<u16>,
    /// The indices of the current batch's triangles in the band.
    listed: Vec<u32>,
}

impl VisibilityBuffer {
    /// Starts a band of `columns` tiles.
    pub(super) fn begin(&mut self, columns: usize) {
        self.covered.resize(columns * BLOCK * BLOCK, 0);
        self.fragment_count = 0;
        self.planes.clear();
    }

    /// Ends a band. Returns the fragments that are left with any pixel once each pixel is given to its last.
    pub(super) fn resolve(&mut self) -> (&[Fragment], &[AttributePlanes]) {
        let fragments = &mut self.fragments[..self.fragment_count];
        let mut first = fragments.len();
        if first > 0 {
            self.covered.fill(0);
        }
        for index in (0..fragments.len()).rev() {
            let fragment = fragments[index];
            let covered = &mut self.covered[usize::from(fragment.block)];
            let mask = fragment.mask & !*covered;
            *covered |= mask;
            fragments[first - 1] = Fragment { mask, ..fragment };
            first -= usize::from(mask != 0);
        }
        (&fragments[first..], &self.planes)
    }

    /// Rasterises the part of an actor that is in the band, and returns how many triangles that had to project.
    #[inline(never)]
    pub(super) fn add_actor<S: Simd>(
        &mut self,
        simd: S,
        actor: &ActorBatch,
        target: &mut DepthTarget,
        projector: &mut SmallMeshProjector,
    ) -> usize {
        vectorized!(simd, {
            let context = target.shading.context;
            if actor.projected.rect.bands().contains(&target.band) {
                self.rasterize(simd, &actor.projected, target);
            }
            let mut triangles = 0;
            for small in &actor.small_meshes {
                if small.rect.bands().contains(&target.band)
                    && (context.settings.culling == Culling::None
                        || !target.hides(simd, small.rect, small.max_inv_depth))
                {
                    let batch = actor.project(simd, context.scene, small, target.band, projector);
                    triangles += batch.triangles.len();
                    self.rasterize(simd, batch, target);
                }
            }
            triangles
        })
    }

    #[inline(never)]
    fn rasterize<S: Simd>(&mut self, simd: S, batch: &TriangleBatch, target: &mut DepthTarget) {
        vectorized!(simd, {
            let mut listed = std::mem::take(&mut self.listed);
            batch.list_band(simd, target.band, &mut listed);
            // Most small triangles are hidden, which takes far less to find than their setup.
            let mut kept = 0;
            for position in 0..listed.len() {
                let index = listed[position] as usize;
                listed[kept] = index as u32;
                kept +=
                    usize::from(!target.hides_small(simd, batch.bounds[index], batch.triangles[index].max_inv_depth()));
            }
            let mut indices = &listed[..kept];
            for &(end, skin) in &batch.skin_runs {
                let (run, rest) = indices.split_at(indices.partition_point(|&index| index < end));
                indices = rest;
                match target.shading.cut_out(skin) {
                    Some(texels) => self.add_triangles::<S, true>(simd, batch, run, (skin, texels), target),
                    None => self.add_triangles::<S, false>(simd, batch, run, (skin, target.shading.skin(skin)), target),
                }
            }
            self.listed = listed;
        })
    }

    #[inline(never)]
    fn add_triangles<S: Simd, const IS_CUT_OUT: bool>(
        &mut self,
        simd: S,
        batch: &TriangleBatch,
        indices: &[u32],
        (skin, texels): (SkinId, TextureView),
        target: &mut DepthTarget,
    ) {
        vectorized!(simd, {
            let top = (target.band * TILE) as i32;
            // The planes have a loop of their own, so that their divisions and cache misses overlap.
            let first_planes = self.planes.len();
            let is_mipmapped = target.shading.context.effects.has(Effect::Mipmaps);
            for &index in indices {
                let left = i32::from(batch.bounds[index as usize].left) & !(BLOCK as i32 - 1);
                let triangle = &batch.triangles[index as usize];
                let mut skin = skin;
                if is_mipmapped {
                    skin.mip = triangle.mip(&texels);
                }
                self.planes.push(AttributePlanes::new(simd, triangle, [left, top], skin));
            }

            for (position, &index) in (first_planes..).zip(indices) {
                let bounds = batch.bounds[index as usize];
                let most = self.fragment_count + (usize::from(bounds.right - bounds.left) / BLOCK + 2) * BLOCK + 1;
                if self.fragments.len() < most {
                    self.fragments.resize(most * 2, Fragment::default());
                }
                let planes = &self.planes[position];
                let Some(edges) = EdgeFunctions::new(simd, &batch.triangles[index as usize], [planes.left as i32, top])
                else {
                    continue;
                };
                let triangle = BandTriangle {
                    edges,
                    planes,
                    planes_index: position as u32,
                    max_inv_depth: batch.triangles[index as usize].max_inv_depth(),
                    bounds,
                    top,
                };
                let cut_out = IS_CUT_OUT.then_some(&texels);
                let added =
                    triangle.rasterize(simd, cut_out, target.inv_depth, &mut self.fragments[self.fragment_count..]);
                self.fragment_count += added;
            }
        })
    }
}
