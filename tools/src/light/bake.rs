//! A bake under way. It starts with direct light and gains a bounce at a time, and gives a level's light at any point.

use glam::Vec3;
use halfspace_engine::level::parts::{BrushModel, FaceId, Light, Lightmap, Luxel};
use index_vec::{IndexVec, index_vec};
use rayon::prelude::*;

use super::Quality;
use super::direct::{Direct, SIDES};
use super::glow::Glow;
use super::keys::{self, BrushKeys};
use super::lattice::Lattice;
use super::layers::{Energy, Sheet};
use super::links::Linker;
use super::meter::Meter;
use super::paint::{self, Paint};
use super::patches::Patches;
use super::phong::Curves;
use super::probes::{BlockLinks, Probes};
use super::radiosity::Radiosity;
use super::scene::{LIFT, Scene};
use super::sources::Source;
use super::spread::Spread;
use super::surface::Surface;
use super::trace::Tracer;
use crate::diagnostic::{Error, Remark};

/// The most luxels in a level. A large one has a million.
const MOST_LUXELS: usize = 10_000_000;
/// The most luxels and sides of probes in the layers of all flickering and switched lights together.
const MOST_STYLED_SAMPLES: usize = 40_000_000;
/// Over how many patches a luxel blends their light.
const LUXEL_RADIUS: f32 = 1.75;

pub(super) struct Bake<'a> {
    scene: &'a Scene<'a>,
    tracer: &'a Tracer<'a>,
    quality: &'a Quality,
    paint: Paint,
    /// Each lit face, with the shown light that lamps and suns give at its samples.
    surfaces: Vec<(Surface, Sheet)>,
    patches: Patches,
    /// The linear light on each patch from all that glows.
    glow: Vec<Vec3>,
    probes: Probes,
    /// For each block of probes, the shown light from lamps and suns, and the linear light from all that glows.
    probe_light: Vec<(Sheet, Sheet)>,
    bounced: Option<(Radiosity, Vec<BlockLinks>)>,
}

impl<'a> Bake<'a> {
    /// Lights every face and probe straight from the sources.
    pub(super) fn direct(
        scene: &'a Scene,
        tracer: &'a Tracer,
        sources: Vec<Source>,
        quality: &'a Quality,
        meter: Meter,
        remarks: &mut Vec<Remark>,
    ) -> Result<Self, Error> {
        let (mut direct, curves) = (Direct::new(scene, tracer, sources), Curves::new(scene));
        let lattices = lattices(scene, quality.coarseness, remarks);
        let probes = Probes::new(scene, tracer, quality.most_probes);
        ration_styles(scene, &mut direct, &lattices, &probes, remarks);
        let surfaces = meter.part(0.0..0.7).map(&lattices, |&(face, lattice)| {
            let surface = Surface::new(scene, tracer, &curves, face, lattice);
            let light = direct.on_surface(&surface, quality.softens_edges);
            (surface, light)
        })?;

        let paint = Paint::new(&scene.level.source().textures);
        let takes_part = |face| scene.is_lit(face) || paint::glow(scene, face).is_some();
        let patches = Patches::new(scene, tracer, quality.patch_size, &takes_part);
        let emitters = Glow::new(scene, &paint, &patches, quality.glow_rays);
        let faces: Vec<_> = scene.outlines.indices().collect();
        let glow = meter.part(0.7..0.85).map(&faces, |&face| emitters.on_face(scene, tracer, &patches, face))?.concat();

        let probe_light = meter
            .part(0.85..1.0)
            .map(&probes.blocks, |block| (direct.on_probes(&block.points), block.glow(scene, tracer, &emitters)))?;

        Ok(Self { scene, tracer, quality, paint, surfaces, patches, glow, probes, probe_light, bounced: None })
    }

    /// Finds what each patch and probe sees, so that light can bounce.
    pub(super) fn link(&mut self, meter: Meter) -> Result<(), Error> {
        let Self { scene, patches, probes, .. } = &*self;
        let linker = Linker::new(scene, self.tracer, patches);
        let views = meter.part(0.0..0.8).map(&patches.all, |patch| linker.of_patch(patch))?;
        let probe_links = meter.part(0.8..1.0).map(&probes.blocks, |block| probes.link(block, &linker))?;
        let albedos = patches.all.iter().map(|patch| self.paint.albedo(scene, patch.face)).collect();
        self.bounced = Some((Radiosity::new(patches, views, albedos, &self.direct_on_patches()), probe_links));
        Ok(())
    }

    /// Carries the light one bounce further. Returns the share that is still unshot.
    pub(super) fn bounce(&mut self) -> f32 {
        self.bounced.as_mut().map_or(1.0, |(radiosity, _)| {
            radiosity.pass();
            radiosity.unshot(&self.patches)
        })
    }

    /// The light so far.
    pub(super) fn light(&self) -> Light {
        let world = self.scene.world;
        let scale = keys::number(world, &["bouncescale"]).unwrap_or(1.0).max(0.0);
        let minimum = BrushKeys::read(world, world).minimum;
        let on_block = |(block, (direct, glow)): (usize, &(Sheet, Sheet))| {
            let mut indirect = glow.clone();
            if let Some((radiosity, links)) = &self.bounced {
                self.probes.gather(&links[block], &radiosity.shot, scale, &mut indirect);
            }
            direct.develop(&indirect, minimum)
        };
        let on_blocks: Vec<_> = self.probe_light.par_iter().enumerate().map(on_block).collect();
        Light { lightmaps: self.lightmaps(scale), grid: self.probes.to_grid(&on_blocks) }
    }

    fn lightmaps(&self, bounce_scale: f32) -> IndexVec<FaceId, Option<Lightmap>> {
        let mut indirect: Vec<_> = self.glow.iter().map(|&steady| Energy { steady, styled: Vec::new() }).collect();
        if let Some((radiosity, _)) = &self.bounced {
            let gathered = radiosity.gathered(self.scene, self.tracer, &self.patches);
            indirect
                .iter_mut()
                .zip(&gathered)
                .for_each(|(light, bounced)| light.add(bounced, Vec3::splat(bounce_scale)));
        }
        let mut spread = Spread::new(self.scene, self.tracer, &self.patches, LUXEL_RADIUS, |_| 1.0);
        spread.looks = self.quality.looks_at_patches;
        let lightmap = |(surface, direct): &(Surface, Sheet)| {
            let indirect = spread.onto(surface.face, &surface.samples, &indirect);
            surface.to_lightmap(&direct.develop(&indirect, self.scene.keys(surface.face).minimum))
        };
        let mut lightmaps = index_vec![None; self.scene.outlines.len()];
        let mut buried = index_vec![false; self.scene.outlines.len()];
        for ((surface, _), lightmap) in
            self.surfaces.iter().zip(self.surfaces.par_iter().map(lightmap).collect::<Vec<_>>())
        {
            (lightmaps[surface.face], buried[surface.face]) = (Some(lightmap), surface.samples.is_empty());
        }
        for model in self.scene.geometry.models.iter().skip(1) {
            self.light_buried_faces(model, &buried, &mut lightmaps);
        }
        lightmaps
    }

    /// The edge of a door, or the side of a lift, is built inside a wall and comes out of it in play. It gets the
    /// mean light of the rest of its entity.
    fn light_buried_faces(
        &self,
        model: &BrushModel,
        buried: &IndexVec<FaceId, bool>,
        lightmaps: &mut IndexVec<FaceId, Option<Lightmap>>,
    ) {
        let open = model.faces.iter().filter(|&face| !buried[face]).filter_map(|face| lightmaps[face].as_ref());
        let steady = open.flat_map(|lightmap| &lightmap.luxels[..lightmap.grid.count()]);
        let (sum, count) = steady.fold((Vec3::ZERO, 0.0), |(sum, count), luxel| (sum + luxel.factor(), count + 1.0));
        for face in model.faces.iter().filter(|&face| buried[face]) {
            let mean = (sum / f32::max(count, 1.0)).max(self.scene.keys(face).minimum);
            lightmaps[face].iter_mut().for_each(|lightmap| lightmap.luxels.fill(Luxel::new(mean)));
        }
    }

    /// The linear light that falls straight on each patch: the mean at the points halfway to its corners.
    fn direct_on_patches(&self) -> Vec<Energy> {
        let geometry = self.scene.geometry;
        let on_face = |(surface, light): &(Surface, Sheet)| {
            let (grid, winding) = (surface.to_grid(light), geometry.winding(surface.face));
            let mapping = &geometry.mappings[geometry.faces[surface.face].mapping];
            let on_patch = |index: usize| {
                let (patch, mut mean) =
                    (&self.patches.all[index], Energy { steady: self.glow[index], styled: Vec::new() });
                let (middle, outline) =
                    ((patch.position - patch.normal * LIFT).as_dvec3(), self.patches.outline(patch, &winding));
                for &corner in outline.iter() {
                    let light = grid.energy(surface.lattice.grid.blend(mapping.texel(middle.midpoint(corner))));
                    mean.add(&light, Vec3::splat(1.0 / outline.len() as f32));
                }
                (index, mean)
            };
            self.patches.of_face(surface.face).map(on_patch).collect::<Vec<_>>()
        };
        let mut direct = vec![Energy::default(); self.patches.all.len()];
        for (index, light) in self.surfaces.par_iter().map(on_face).collect::<Vec<_>>().into_iter().flatten() {
            direct[index] = light;
        }
        direct
    }
}

/// The luxels of each lit face: as fine as the mapper asks, if there is room for that.
fn lattices(scene: &Scene, finest: f64, remarks: &mut Vec<Remark>) -> Vec<(FaceId, Lattice)> {
    let lay_out = |coarseness: f64| -> Vec<_> {
        scene.each_face().filter_map(|face| Some((face, Lattice::new(scene, face, coarseness)?))).collect()
    };
    let count =
        |lattices: &[(FaceId, Lattice)]| lattices.iter().map(|(_, lattice)| lattice.grid.count()).sum::<usize>();
    let (mut coarseness, mut lattices) = (finest, lay_out(finest));
    while count(&lattices) > MOST_LUXELS && coarseness < f64::from(u16::MAX) {
        coarseness *= 2.0;
        lattices = lay_out(coarseness);
    }
    if coarseness > finest {
        let times = coarseness / finest;
        let cause = format!("lightmaps are {times} times coarser than asked, to stay under {MOST_LUXELS} luxels");
        remarks.push(Remark::new(scene.world.line, cause));
    }
    lattices
}

/// Each style has a layer wherever it reaches, so a few hundred that reach everywhere would not fit in memory.
fn ration_styles(
    scene: &Scene,
    direct: &mut Direct,
    lattices: &[(FaceId, Lattice)],
    probes: &Probes,
    remarks: &mut Vec<Remark>,
) {
    let faces = lattices.iter().map(|(face, lattice)| (scene.outlines[*face].bounds.grown(1.0), lattice.grid.count()));
    let blocks = probes.blocks.iter().map(|block| (block.bounds(), block.points.len() * SIDES.len()));
    if let Some(style) = direct.ration_styles(&Vec::from_iter(faces.chain(blocks)), MOST_STYLED_SAMPLES) {
        let cause = format!("flickering and switched lights reach too far: those of style {style} and up stay on");
        remarks.push(Remark::new(scene.world.line, cause));
    }
}
