//! Paints a skin: finds what each texel is made of and where it lies, has [`surface`] shade it, and lets whatever
//! glows spill its light on the metal near by.

use glam::{DVec2, DVec3, UVec2};
use image::{Rgb, RgbImage};

use super::atlas::{Chart, GUTTER};
use super::finish::Kind;
use super::mark::{Decal, rivet};
use super::occlusion::Occlusion;
use super::rig::Piece;
use super::shape::Face;
use super::surface::{self, Spot};
use super::{Finish, Ramp, Z};

/// In texels: how far rivets are set in from a corner, and the least width of a face that gets them.
const RIVET_INSET: f64 = 2.8;
const RIVETED_WIDTH: f64 = 6.5;
/// In texels: how far a glow spills. One glowing texel in `SPILL_SPACING` stands for the rest.
const SPILL_REACH: f64 = 8.0;
const SPILL_SPACING: usize = 5;

/// A model's colours, and the share of them that shines by itself.
pub(super) struct Skin {
    pub(super) colour: RgbImage,
    pub(super) glow: RgbImage,
}

struct Texel {
    position: DVec3,
    finish: Finish,
}

/// A glowing point. It lights only its own part, since the others move.
struct Ember {
    part: usize,
    position: DVec3,
    ramp: Ramp,
}

pub(super) fn paint(pieces: &[Piece], charts: &[Chart], size: UVec2, density: f64) -> Skin {
    let triangles = pieces.iter().flat_map(|Piece { face, .. }| {
        face.triangles().into_iter().map(|corners| corners.map(|corner| face.corners[corner].position))
    });
    let occlusion = Occlusion::of(&triangles.collect::<Vec<_>>());
    let texels: Vec<_> = pieces.iter().zip(charts).map(|(piece, chart)| finishes(piece, chart, density)).collect();
    let embers = pieces.iter().zip(&texels).flat_map(|(&Piece { part, .. }, texels)| {
        let glowing = texels.iter().filter(|texel| texel.finish.glows());
        glowing.map(move |texel| Ember { part, position: texel.position, ramp: texel.finish.ramp })
    });
    let embers: Vec<Ember> = embers.step_by(SPILL_SPACING).collect();

    let mut skin = Skin { colour: RgbImage::new(size.x, size.y), glow: RgbImage::new(size.x, size.y) };
    for ((piece, chart), texels) in pieces.iter().zip(charts).zip(&texels) {
        let (normal, reach) = (piece.face.normal(), piece.face.winding().bounds().grown(SPILL_REACH / density));
        let near: Vec<_> =
            embers.iter().filter(|ember| ember.part == piece.part && reach.contains(ember.position)).collect();
        let shade = |&Texel { position, finish }: &Texel| {
            let colour =
                surface::shade(finish, &Spot::on(piece, position, occlusion.openness(position, normal), density));
            let glow = if finish.glows() { colour } else { spill(&near, position, normal, density) };
            // A glow takes over from metal darker than itself, or red on grey would make pink.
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

/// A chart's texels, row by row, with their marks and rivets.
fn finishes(piece: &Piece, chart: &Chart, density: f64) -> Vec<Texel> {
    let (normal, rivets) = (piece.face.normal(), rivets(piece.face, density));
    let up = Z.reject_from(normal).normalize_or(DVec3::NEG_X);
    let texel = |index: u32| {
        let position = chart.position(UVec2::new(index % chart.size.x, index / chart.size.x));
        let marked = |under, decal: &Decal| decal.over(under, position, normal, 1.0 / density);
        let mut finish = piece.decals.iter().fold(piece.face.finish, marked);
        if finish == piece.face.finish {
            let offsets = rivets.iter().map(|&centre| (position - centre) * density);
            finish.tone += offsets.map(|to| rivet(DVec2::new(to.dot(up.cross(normal)), to.dot(up)))).sum::<f64>();
        }
        Texel { position, finish }
    };
    (0..chart.size.element_product()).map(texel).collect()
}

fn rivets(face: &Face, density: f64) -> Vec<DVec3> {
    let (winding, normal) = (face.winding(), face.normal());
    if face.finish.kind != Kind::Plating || winding.width() * density < RIVETED_WIDTH {
        return Vec::new();
    }
    let inward: Vec<DVec3> = winding.edges().map(|(from, to)| normal.cross(to - from).normalize()).collect();
    let inset = |(index, &corner): (usize, &DVec3)| {
        let (before, after) = (inward[(index + inward.len() - 1) % inward.len()], inward[index]);
        corner + (before + after) * RIVET_INSET / density / (1.0 + before.dot(after))
    };
    winding.iter().enumerate().map(inset).collect()
}

/// The light that embers not behind a point throw on it.
fn spill(embers: &[&Ember], position: DVec3, normal: DVec3, density: f64) -> [u8; 3] {
    let (mut light, mut ramp) = (0.0, None);
    for ember in embers {
        let way = (ember.position - position) * density;
        let (nearness, facing) = (1.0 - way.length() / SPILL_REACH, way.normalize_or_zero().dot(normal) + 0.3);
        if nearness > 0.0 && facing > 0.0 {
            light += nearness * facing;
            ramp = Some(ember.ramp);
        }
    }
    let tone = 0.4 * light / (light + 0.7);
    ramp.filter(|_| tone > 0.06).map_or([0; 3], |ramp| ramp.shade(tone as f32))
}
