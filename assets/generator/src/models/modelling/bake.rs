//! Texture baking: finds each texel's material and position, has [`shading`] colour it, and adds the light that
//! emissive texels spill on the metal near by.

use glam::{DVec2, DVec3, UVec2};
use image::{Rgb, RgbImage};

use super::atlas::{Chart, GUTTER};
use super::decal::{Decal, rivet};
use super::material::MaterialKind;
use super::mesh::Face;
use super::occlusion::AmbientOcclusion;
use super::rig::VisibleFace;
use super::shading::{self, SurfacePoint};
use super::{Material, Ramp, Z};

/// In texels: how far rivets are set in from a corner, and the least width of a face that gets them.
const RIVET_INSET: f64 = 2.8;
const RIVETED_WIDTH: f64 = 6.5;
/// How far emissive light spills, in texels. One emissive texel in `SPILL_SPACING` becomes an emitter.
const SPILL_RADIUS: f64 = 8.0;
const SPILL_SPACING: usize = 5;

/// A model's base colour and emissive textures.
pub(super) struct Skin {
    pub(super) colour: RgbImage,
    pub(super) glow: RgbImage,
}

struct Texel {
    position: DVec3,
    material: Material,
}

/// An emissive texel as a point light. It lights only its own part, since the other parts move.
struct Emitter {
    part: usize,
    position: DVec3,
    ramp: Ramp,
}

pub(super) fn bake_skin(visible_faces: &[VisibleFace], charts: &[Chart], size: UVec2, density: f64) -> Skin {
    let triangles = visible_faces.iter().flat_map(|VisibleFace { face, .. }| {
        face.triangles().into_iter().map(|vertices| vertices.map(|vertex| face.vertices[vertex].position))
    });
    let occlusion = AmbientOcclusion::of(&triangles.collect::<Vec<_>>());
    let texels: Vec<_> =
        visible_faces.iter().zip(charts).map(|(visible, chart)| texel_materials(visible, chart, density)).collect();
    let emitters = visible_faces.iter().zip(&texels).flat_map(|(&VisibleFace { part, .. }, texels)| {
        let glowing = texels.iter().filter(|texel| texel.material.glows());
        glowing.map(move |texel| Emitter { part, position: texel.position, ramp: texel.material.ramp })
    });
    let emitters: Vec<Emitter> = emitters.step_by(SPILL_SPACING).collect();

    let mut skin = Skin { colour: RgbImage::new(size.x, size.y), glow: RgbImage::new(size.x, size.y) };
    for ((visible, chart), texels) in visible_faces.iter().zip(charts).zip(&texels) {
        let normal = visible.face.normal();
        let reach = visible.face.winding().bounds().grown(SPILL_RADIUS / density);
        let near: Vec<_> = emitters
            .iter()
            .filter(|emitter| emitter.part == visible.part && reach.contains(emitter.position))
            .collect();
        let shade = |&Texel { position, material }: &Texel| {
            let colour = shading::shade(
                material,
                &SurfacePoint::on(visible, position, occlusion.visibility(position, normal), density),
            );
            let glow = if material.glows() { colour } else { spill(&near, position, normal, density) };
            // Spilt light replaces metal that is darker than itself, or red on grey would make pink.
            let [lit, own] = [glow, colour].map(|shade| f64::from(shade.into_iter().fold(0, u8::max)) / 255.0);
            let kept = 1.0 - (2.0 * (lit - own) + 0.2).clamp(0.0, lit);
            [std::array::from_fn(|channel| glow[channel].max((f64::from(colour[channel]) * kept) as u8)), glow]
        };
        skin.fill(chart, &texels.iter().map(shade).collect::<Vec<_>>());
    }
    skin
}

impl Skin {
    fn fill(&mut self, chart: &Chart, shades: &[[[u8; 3]; 2]]) {
        let padded = chart.size + 2 * GUTTER;
        for step in (0..padded.y).flat_map(|y| (0..padded.x).map(move |x| UVec2::new(x, y))) {
            let from = step.saturating_sub(UVec2::splat(GUTTER)).min(chart.size - 1);
            let to = chart.start + step - GUTTER;
            let [colour, glow] = shades[(from.y * chart.size.x + from.x) as usize];
            self.colour.put_pixel(to.x, to.y, Rgb(colour));
            self.glow.put_pixel(to.x, to.y, Rgb(glow));
        }
    }
}

/// A chart's texels, row by row, with decals and rivets applied.
fn texel_materials(visible: &VisibleFace, chart: &Chart, density: f64) -> Vec<Texel> {
    let normal = visible.face.normal();
    let rivets = rivets(visible.face, density);
    let up = Z.reject_from(normal).normalize_or(DVec3::NEG_X);
    let texel = |index: u32| {
        let position = chart.position(UVec2::new(index % chart.size.x, index / chart.size.x));
        let marked = |under, decal: &Decal| decal.apply(under, position, normal, 1.0 / density);
        let mut material = visible.decals.iter().fold(visible.face.material, marked);
        if material == visible.face.material {
            let offsets = rivets.iter().map(|&centre| (position - centre) * density);
            material.tone += offsets.map(|to| rivet(DVec2::new(to.dot(up.cross(normal)), to.dot(up)))).sum::<f64>();
        }
        Texel { position, material }
    };
    (0..chart.size.element_product()).map(texel).collect()
}

fn rivets(face: &Face, density: f64) -> Vec<DVec3> {
    let winding = face.winding();
    let normal = face.normal();
    if face.material.kind != MaterialKind::Plating || winding.width() * density < RIVETED_WIDTH {
        return Vec::new();
    }
    let inward: Vec<DVec3> = winding.edges().map(|(from, to)| normal.cross(to - from).normalize()).collect();
    let inset = |(index, &vertex): (usize, &DVec3)| {
        let before = inward[(index + inward.len() - 1) % inward.len()];
        let after = inward[index];
        vertex + (before + after) * RIVET_INSET / density / (1.0 + before.dot(after))
    };
    winding.iter().enumerate().map(inset).collect()
}

/// The light that a point receives from the emitters that are not behind it.
fn spill(emitters: &[&Emitter], position: DVec3, normal: DVec3, density: f64) -> [u8; 3] {
    let mut light = 0.0;
    let mut ramp = None;
    for emitter in emitters {
        let way = (emitter.position - position) * density;
        let nearness = 1.0 - way.length() / SPILL_RADIUS;
        let facing = way.normalize_or_zero().dot(normal) + 0.3;
        if nearness > 0.0 && facing > 0.0 {
            light += nearness * facing;
            ramp = Some(emitter.ramp);
        }
    }
    let tone = 0.4 * light / (light + 0.7);
    ramp.filter(|_| tone > 0.06).map_or([0; 3], |ramp| ramp.shade(tone as f32))
}
