//! Paints a skin as an artist would: light from above, shade in the cavities, bright edges, chipped paint and
//! rust running down. Every texel ends as one step of one of the palette's ramps.

use glam::{DVec2, DVec3, UVec2};
use image::{Rgb, RgbImage};

use super::atlas::{Chart, GUTTER};
use super::finish::Kind;
use super::mark::{Decal, rivet};
use super::noise::noise;
use super::occlusion::Occlusion;
use super::rig::Piece;
use super::{Finish, IRON, RUST, Ramp, STEEL, Z, v};

/// In texels: how far rivets are set in from a corner, and the least width of a face that gets them.
const RIVET_INSET: f64 = 2.6;
const RIVETED_WIDTH: f64 = 5.5;

/// A model's colours, and those of them that shine by themselves.
pub(super) struct Skin {
    pub(super) colour: RgbImage,
    pub(super) glow: RgbImage,
}

/// What the painter knows of one texel. Lengths are in texels, so that wear is as fine as the skin is.
struct Spot {
    at: DVec3,
    normal: DVec3,
    along: f64,
    to_edge: f64,
    /// How far the nearest crease faces upward, from -1 to 1.
    edge_rise: f64,
    openness: f64,
}

pub(super) fn paint(pieces: &[Piece], charts: &[Chart], size: UVec2, density: f64) -> Skin {
    let triangles = pieces.iter().flat_map(|Piece { face, .. }| {
        face.triangles().into_iter().map(|corners| corners.map(|corner| face.corners[corner].position))
    });
    let occlusion = Occlusion::of(&triangles.collect::<Vec<_>>());
    let mut skin = Skin { colour: RgbImage::new(size.x, size.y), glow: RgbImage::new(size.x, size.y) };
    for (piece, chart) in pieces.iter().zip(charts) {
        let (normal, rivets) = (piece.face.normal(), rivets(piece, density));
        let up = Z.reject_from(normal).normalize_or(DVec3::NEG_X);
        let texel = |x, y| {
            let position = chart.position(UVec2::new(x, y));
            let marked = |under, decal: &Decal| decal.over(under, position, normal, 1.0 / density);
            let mut finish = piece.decals.iter().fold(piece.face.finish, marked);
            if finish == piece.face.finish {
                let offsets = rivets.iter().map(|&centre| (position - centre) * density);
                finish.tone += offsets.map(|to| rivet(DVec2::new(to.dot(up.cross(normal)), to.dot(up)))).sum::<f64>();
            }
            let spot = Spot::on(piece, position, occlusion.openness(position, normal), density);
            let (ramp, tone) = if finish.glows() { shine(finish, &spot) } else { weather(finish, &spot) };
            (Rgb(ramp.shade(tone as f32)), finish.glows())
        };
        let texels: Vec<_> =
            (0..chart.size.element_product()).map(|i| texel(i % chart.size.x, i / chart.size.x)).collect();
        let padded = chart.size + 2 * GUTTER;
        for step in (0..padded.y).flat_map(|y| (0..padded.x).map(move |x| UVec2::new(x, y))) {
            let (from, to) =
                (step.saturating_sub(UVec2::splat(GUTTER)).min(chart.size - 1), chart.start + step - GUTTER);
            let (colour, glows) = texels[(from.y * chart.size.x + from.x) as usize];
            skin.colour.put_pixel(to.x, to.y, colour);
            if glows {
                skin.glow.put_pixel(to.x, to.y, colour);
            }
        }
    }
    skin
}

fn rivets(Piece { face, .. }: &Piece, density: f64) -> Vec<DVec3> {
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

impl Spot {
    fn on(Piece { face, .. }: &Piece, position: DVec3, openness: f64, density: f64) -> Spot {
        let (mut normal, mut along, mut weights) = (DVec3::ZERO, 0.0, 0.0);
        let (mut to_edge, mut edge_rise) = (f64::MAX, 0.0);
        for (from, to) in face.corners.iter().zip(face.corners.iter().cycle().skip(1)) {
            let edge = to.position - from.position;
            let share = ((position - from.position).dot(edge) / edge.length_squared()).clamp(0.0, 1.0);
            let away = (from.position + edge * share - position) * density;
            // Blending the nearest point of each edge by nearness interpolates over a face of any outline.
            let weight = 1.0 / (away.length() + 0.01);
            normal += from.normal.lerp(to.normal, share) * weight;
            along += (from.along + (to.along - from.along) * share) * weight;
            weights += weight;
            if from.creased && away.length() < to_edge {
                (to_edge, edge_rise) = (away.length(), away.normalize_or_zero().z);
            }
        }
        let along = along / weights * density;
        Spot { at: position * density, normal: normal.normalize(), along, to_edge, edge_rise, openness }
    }
}

fn shine(finish: Finish, spot: &Spot) -> (Ramp, f64) {
    let core = 0.05 * spot.to_edge.min(4.0) - 0.1;
    let crust = if finish.kind == Kind::Molten { 0.2 - 0.6 * noise(spot.at / 4.5).abs() } else { 0.0 };
    (finish.ramp, finish.tone + core + crust)
}

fn weather(finish: Finish, spot: &Spot) -> (Ramp, f64) {
    let Finish { mut ramp, mut tone, kind } = finish;
    let (blotch, grain) = (noise(spot.at / 9.0), noise(spot.at / 1.7));
    let rise = spot.normal.z;
    let light = 0.4 * (spot.openness - 0.8) + 0.08 * rise;
    let edge = if spot.to_edge < 1.0 { 0.1 + 0.08 * (spot.edge_rise + rise) } else { 0.0 };
    // A streak of the ceiling's light, and the dark of the horizon below it.
    let sheen = (1.0 - (rise - 0.6).abs() * 3.5).max(0.0) - 0.6 * (1.0 - (rise + 0.25).abs() * 3.0).max(0.0);
    let streak = noise(spot.at / v(2.6, 2.6, 16));
    let rust = 0.55 * streak + 0.6 * noise(spot.at / 14.0 + 7.0) + 0.15 * grain + 0.5 * (0.8 - spot.openness);

    match kind {
        Kind::Paint | Kind::Plating | Kind::Hazard => {
            if kind == Kind::Hazard && spot.at.element_sum().rem_euclid(12.0) < 6.0 {
                (ramp, tone) = (IRON, tone - 0.3);
            }
            if spot.to_edge < 3.4 * (noise(spot.at / 3.5) + 0.4 * blotch) - 0.8 {
                (ramp, tone) = (STEEL, 0.42);
            } else if rust > 0.62 {
                (ramp, tone) = (RUST, 0.36);
            }
            tone += 0.07 * sheen + 0.035 * blotch + 0.015 * grain - 0.16 * (rust - 0.2).clamp(0.0, 0.5) + edge;
        }
        Kind::Metal => {
            if rust > 0.66 {
                (ramp, tone) = (RUST, tone - 0.14);
            }
            tone += 0.12 * sheen + 0.04 * blotch + 0.025 * grain + 1.3 * edge;
        }
        Kind::Polished => tone += 0.24 * sheen + 0.07 * streak + edge,
        Kind::Ribbed => tone += 0.1 * sheen + if spot.along.rem_euclid(3.0) < 1.2 { -0.14 } else { 0.08 },
        Kind::Cloth => tone += 0.08 * noise(spot.at / v(7, 7, 2.2)) + 0.02 * grain + 0.4 * edge,
        Kind::Glow | Kind::Molten => {}
    }
    (ramp, tone + light)
}
