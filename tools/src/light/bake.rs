//! The state of a bake. It starts with direct light, gains one bounce at a time, and can produce the level's lightmaps
//! and light grid after any step.

use glam::Vec3;
use halfspace_engine::geometry::winding::Winding;
use halfspace_engine::level::parts::{BakedLighting, BrushModel, FaceId, Lightmap, Luxel};
use index_vec::{IndexVec, index_vec};
use rayon::prelude::*;

use super::area_lights::{AreaLights, PatchGlow};
use super::bounce::BouncedLight;
use super::direct::{AMBIENT_CUBE_SIDES, DirectLight};
use super::directions::{self, DirectionSums};
use super::interpolation::PatchInterpolator;
use super::luxel_layout::LuxelLayout;
use super::patches::Patches;
use super::phong::PhongVertices;
use super::probes::Probes;
use super::progress::ProgressRange;
use super::quality::Quality;
use super::reflectivity::{Reflectivity, glow_image};
use super::scene::{LightScene, SAMPLE_OFFSET};
use super::sources::LightSource;
use super::style_layers::{LayeredLight, SampleLight};
use super::surface::LightSurface;
use super::surface_sums::SurfaceLight;
use super::trace::{Ray, Tracer};
use super::world_keys::BounceModel;
use crate::diagnostic::{Error, Remark};

/// The most luxels in a level. A large one has a million.
const MAX_LUXELS: usize = 10_000_000;
/// The most samples (luxels and probe sides) in the layers of all flickering and switched lights together.
const MAX_STYLED_SAMPLES: usize = 40_000_000;
/// The radius, in patches, over which a luxel interpolates indirect light.
const LUXEL_RADIUS: f32 = 1.75;

pub(super) struct Bake<'a> {
    scene: &'a LightScene<'a>,
    tracer: &'a Tracer<'a>,
    quality: &'a Quality,
    reflectivity: Reflectivity,
    /// Each lit face, with the gamma-space light that point lights and suns give at its samples.
    surfaces: Vec<(LightSurface, SurfaceLight)>,
    patches: Patches,
    /// The light on each patch from area lights.
    glow: Vec<PatchGlow>,
    probes: Probes,
    /// For each block of probes, the gamma-space light from point lights and suns, and the linear light from area
    /// lights.
    probe_light: Vec<(SampleLight, SampleLight)>,
    bounced: Option<BouncedLight>,
}

/// The indirect light on each patch.
struct IndirectLight {
    linear: Vec<LayeredLight>,
    /// ericw-tools' bounces.
    gamma: Option<Vec<LayeredLight>>,
    /// The sums of the vectors towards the sources of `linear`, if any face needs directions.
    vectors: Option<Vec<LayeredLight>>,
}

impl<'a> Bake<'a> {
    /// Computes the direct light on every face and probe.
    pub(super) fn direct(
        scene: &'a LightScene,
        tracer: &'a Tracer,
        sources: Vec<LightSource>,
        quality: &'a Quality,
        progress: ProgressRange,
        remarks: &mut Vec<Remark>,
    ) -> Result<Self, Error> {
        let mut direct = DirectLight::new(scene, tracer, sources);
        let phong_vertices = PhongVertices::new(scene);
        let layouts = lay_out_luxels(scene, quality.coarseness, remarks);
        let probes = Probes::new(scene, tracer, quality.max_probes);
        limit_styles(scene, &mut direct, &layouts, &probes, remarks);
        let surfaces = progress.part(0.0..0.7).map(&layouts, |&(face, layout)| {
            let surface = LightSurface::new(scene, &tracer.for_face(face), &phong_vertices, face, layout);
            let light = direct.on_surface(&surface, quality);
            (surface, light)
        })?;

        let reflectivity = Reflectivity::new(scene);
        let needs_patches = |face| scene.is_lit(face) || glow_image(scene, face).is_some();
        let patches = Patches::new(scene, tracer, quality.patch_size, &needs_patches);
        let area_lights = AreaLights::new(scene, &reflectivity, &patches, quality.glow_rays);
        let faces: Vec<_> = scene.face_planes.indices().collect();
        let glow = progress.part(0.7..0.85).map(&faces, |&face| area_lights.on_face(scene, tracer, &patches, face))?;
        let glow = glow.into_iter().flatten().collect();

        let probe_light = progress.part(0.85..1.0).map(&probes.blocks, |block| {
            (direct.on_probes(&block.points), block.area_light(scene, tracer, &area_lights))
        })?;

        Ok(Self { scene, tracer, quality, reflectivity, surfaces, patches, glow, probes, probe_light, bounced: None })
    }

    /// Traces the transfers of each patch and probe, so that light can bounce.
    pub(super) fn trace_transfers(&mut self, progress: ProgressRange) -> Result<(), Error> {
        let Self { scene, tracer, reflectivity, patches, probes, .. } = &*self;
        let direct = match scene.world_keys.bounce.model {
            BounceModel::Physical => self.linear_light_on_patches(),
            BounceModel::Ericw => self.face_means_on_patches(),
        };
        self.bounced = Some(BouncedLight::new(scene, tracer, reflectivity, patches, probes, direct, progress)?);
        Ok(())
    }

    /// Carries the light one bounce further. Returns the fraction that is still unshot.
    pub(super) fn bounce(&mut self) -> f32 {
        self.bounced.as_mut().map_or(1.0, |BouncedLight { radiosity, .. }| {
            radiosity.pass();
            radiosity.unshot(&self.patches)
        })
    }

    /// The lightmaps and the light grid, with the bounces so far.
    pub(super) fn light(&self) -> BakedLighting {
        let on_block = |(block, (direct, glow)): (usize, &(SampleLight, SampleLight))| {
            let mut gamma = direct.clone();
            let mut linear = glow.clone();
            if let Some(bounced) = &self.bounced {
                let light = if self.bounces_in_gamma_space() { &mut gamma } else { &mut linear };
                bounced.add_to_probes(&self.probes, block, light);
            }
            gamma.compose(&linear, self.scene.world_tone_map(), &[])
        };
        let on_blocks: Vec<_> = self.probe_light.par_iter().enumerate().map(on_block).collect();
        BakedLighting { lightmaps: self.lightmaps(), grid: self.probes.to_grid(&on_blocks) }
    }

    fn bounces_in_gamma_space(&self) -> bool {
        self.bounced.is_some() && self.scene.world_keys.bounce.model == BounceModel::Ericw
    }

    fn indirect_on_patches(&self) -> IndirectLight {
        let mut linear: Vec<_> = self.glow.iter().map(|glow| glow.light.clone()).collect();
        let mut gamma = self.bounces_in_gamma_space().then(|| vec![LayeredLight::default(); linear.len()]);
        if let Some(bounced) = &self.bounced {
            bounced.add_to_patches(self.scene, self.tracer, &self.patches, gamma.as_mut().unwrap_or(&mut linear));
        }
        let vectors = self.surfaces.iter().any(|(_, direct)| direct.vectors.is_some()).then(|| {
            let patches = (&linear, &self.glow, &self.patches.all).into_par_iter();
            patches
                .map(|(light, glow, patch)| directions::on_patch(light, &glow.light, &glow.vectors, patch.normal))
                .collect()
        });
        IndirectLight { linear, gamma, vectors }
    }

    fn lightmap(
        &self,
        (surface, direct): &(LightSurface, SurfaceLight),
        indirect: &IndirectLight,
        interpolator: &PatchInterpolator,
    ) -> Lightmap {
        let LightSurface { face, ref samples, .. } = *surface;
        let tone_map = self.scene.tone_map(face);
        let dirt = direct.occlusion.factors(self.scene.world_keys.dirt.strength);
        let minimum_dirt = if self.scene.world_keys.dirt.darkens_minimum { &dirt[..] } else { &[] };
        let vectors = indirect.vectors.as_deref().filter(|_| direct.vectors.is_some());
        let on_patches: Vec<_> =
            [&indirect.linear[..]].into_iter().chain(indirect.gamma.as_deref()).chain(vectors).collect();
        let on_samples = if self.scene.keys(face).ignores_light {
            vec![SampleLight::dark(samples.len()); on_patches.len()]
        } else {
            interpolator.interpolate(face, samples, &on_patches)
        };
        let linear = &on_samples[0];
        let with_bounces = indirect.gamma.is_some().then(|| direct.samples.plus(&on_samples[1], &dirt));
        let gamma = with_bounces.as_ref().unwrap_or(&direct.samples);
        let light = gamma.compose(linear, &tone_map, minimum_dirt);
        let directions = direct.vectors.as_ref().zip(on_samples.last()).map(|(direct_vectors, linear_vectors)| {
            let sums =
                DirectionSums { samples, direct: &direct.samples, direct_vectors, gamma, linear, linear_vectors };
            sums.means(&light, |at| tone_map.minimum * minimum_dirt.get(at).unwrap_or(&1.0))
        });
        surface.to_lightmap(&light, directions.as_ref())
    }

    fn lightmaps(&self) -> IndexVec<FaceId, Option<Lightmap>> {
        let indirect = self.indirect_on_patches();
        let mut interpolator = PatchInterpolator::new(self.scene, self.tracer, &self.patches, LUXEL_RADIUS, |_| 1.0);
        interpolator.tests_occlusion = self.quality.tests_patch_occlusion;
        let lightmap = |surface| self.lightmap(surface, &indirect, &interpolator);
        let mut lightmaps = index_vec![None; self.scene.face_planes.len()];
        let mut is_in_solid = index_vec![false; self.scene.face_planes.len()];
        let by_surface: Vec<_> = self.surfaces.par_iter().map(lightmap).collect();
        for ((surface, _), lightmap) in self.surfaces.iter().zip(by_surface) {
            lightmaps[surface.face] = Some(lightmap);
            is_in_solid[surface.face] = surface.samples.is_empty();
        }
        for model in self.scene.geometry.models.iter().skip(1) {
            self.light_faces_in_solid(model, &is_in_solid, &mut lightmaps);
        }
        lightmaps
    }

    /// The edge of a door, or the side of a lift, is built inside a wall and comes out of it in play. It gets the
    /// mean light of the rest of its entity.
    fn light_faces_in_solid(
        &self,
        model: &BrushModel,
        is_in_solid: &IndexVec<FaceId, bool>,
        lightmaps: &mut IndexVec<FaceId, Option<Lightmap>>,
    ) {
        let open = model.faces.iter().filter(|&face| !is_in_solid[face]).filter_map(|face| lightmaps[face].as_ref());
        let steady = open.flat_map(|lightmap| &lightmap.luxels[..lightmap.grid.count()]);
        let (sum, count) = steady.fold((Vec3::ZERO, 0.0), |(sum, count), luxel| (sum + luxel.factor(), count + 1.0));
        for face in model.faces.iter().filter(|&face| is_in_solid[face]) {
            let mean = (sum / f32::max(count, 1.0)).max(self.scene.tone_map(face).apply(Vec3::ZERO, 1.0));
            if let Some(lightmap) = &mut lightmaps[face] {
                lightmap.luxels.fill(Luxel::new(mean));
            }
        }
    }

    /// The mean direct light of each patch's face, in gamma space.
    fn face_means_on_patches(&self) -> Vec<LayeredLight> {
        let mut direct = vec![LayeredLight::default(); self.patches.all.len()];
        for (surface, light) in &self.surfaces {
            direct[self.patches.of_face(surface.face)].fill(light.mean.clone());
        }
        direct
    }

    /// The direct light on each patch, in linear space: the mean at the points halfway to its corners.
    fn linear_light_on_patches(&self) -> Vec<LayeredLight> {
        let geometry = self.scene.geometry;
        let on_face = |(surface, light): &(LightSurface, SurfaceLight)| {
            let grid = surface.to_grid(&light.samples);
            let mapping = &geometry.mappings[geometry.faces[surface.face].mapping];
            let on_patch = |(index, corners): (usize, Winding)| {
                let patch = &self.patches.all[index];
                let mut mean = self.glow[index].light.clone();
                let middle = (patch.position - patch.normal * SAMPLE_OFFSET).as_dvec3();
                for &corner in corners.iter() {
                    let point = middle.midpoint(corner);
                    // The light beyond a switched entity is not this patch's.
                    let ray = Ray::between(patch.position, point.as_vec3() + patch.normal * SAMPLE_OFFSET);
                    let point = if self.tracer.filters().first_barrier(ray).is_some() { middle } else { point };
                    let light = grid.linear_blend(surface.layout.grid.bilinear_weights(mapping.texel(point)));
                    mean.add(&light, Vec3::splat(1.0 / corners.len() as f32));
                }
                (index, mean)
            };
            self.patches.windings(self.scene, surface.face).map(on_patch).collect::<Vec<_>>()
        };
        let mut direct = vec![LayeredLight::default(); self.patches.all.len()];
        for (index, light) in self.surfaces.par_iter().map(on_face).collect::<Vec<_>>().into_iter().flatten() {
            direct[index] = light;
        }
        direct
    }
}

/// The luxel layout of each lit face: as fine as the mapper asks, if the level stays under `MAX_LUXELS`.
fn lay_out_luxels(scene: &LightScene, finest: f64, remarks: &mut Vec<Remark>) -> Vec<(FaceId, LuxelLayout)> {
    let lay_out = |coarseness: f64| -> Vec<_> {
        scene.each_face().filter_map(|face| Some((face, LuxelLayout::new(scene, face, coarseness)?))).collect()
    };
    let count =
        |layouts: &[(FaceId, LuxelLayout)]| layouts.iter().map(|(_, layout)| layout.grid.count()).sum::<usize>();
    let mut coarseness = finest;
    let mut layouts = lay_out(finest);
    while count(&layouts) > MAX_LUXELS && coarseness < f64::from(u16::MAX) {
        coarseness *= 2.0;
        layouts = lay_out(coarseness);
    }
    if coarseness > finest {
        let times = coarseness / finest;
        let cause = format!("lightmaps are {times} times coarser than asked, to stay under {MAX_LUXELS} luxels");
        remarks.push(Remark::new(scene.world.line, cause));
    }
    layouts
}

/// Makes the highest styles steady if there are too many samples. Each style has a layer wherever it reaches, so a few
/// hundred that reach everywhere would not fit in memory.
fn limit_styles(
    scene: &LightScene,
    direct: &mut DirectLight,
    layouts: &[(FaceId, LuxelLayout)],
    probes: &Probes,
    remarks: &mut Vec<Remark>,
) {
    let faces = layouts.iter().map(|(face, layout)| (scene.face_planes[*face].bounds.grown(1.0), layout.grid.count()));
    let blocks = probes.blocks.iter().map(|block| (block.bounds(), block.points.len() * AMBIENT_CUBE_SIDES.len()));
    if let Some(style) = direct.limit_styles(&Vec::from_iter(faces.chain(blocks)), MAX_STYLED_SAMPLES) {
        let cause = format!("flickering and switched lights reach too far: those of style {style} and up stay on");
        remarks.push(Remark::new(scene.world.line, cause));
    }
}
