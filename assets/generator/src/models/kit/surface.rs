//! Shades one texel as an artist would: light from above, dirt in the cavities, bright edges, chipped paint and
//! rust running down. The result is one step of one of the palette's ramps.

use glam::{DVec2, DVec3};

use super::finish::Kind;
use super::noise::noise;
use super::rig::Piece;
use super::{Finish, IRON, RUST, Ramp, v};

/// In texels, from one black hazard stripe to the next.
const STRIPE_PITCH: f64 = 12.0;

/// What is known of a texel's place. Lengths are in texels, so that wear is as fine as the skin is.
pub(super) struct Spot {
    at: DVec3,
    normal: DVec3,
    along: f64,
    /// Counts hazard stripes, which wind round the loft a whole number of times.
    stripe: f64,
    /// From -1 at the bottom of its solid to 1 at the top.
    height: f64,
    /// From -1 to 1, and the same all over a face.
    batch: f64,
    to_edge: f64,
    to_crease: f64,
    /// How far the nearest crease lies upward, from -1 to 1.
    crease_rise: f64,
    openness: f64,
}

impl Spot {
    pub(super) fn on(&Piece { face, bounds, .. }: &Piece, position: DVec3, openness: f64, density: f64) -> Spot {
        let (mut normal, mut on_loft, mut weights) = (DVec3::ZERO, DVec2::ZERO, 0.0);
        let (mut to_edge, mut to_crease, mut crease_rise) = (f64::MAX, f64::MAX, 0.0);
        for (from, to) in face.corners.iter().zip(face.corners.iter().cycle().skip(1)) {
            let edge = to.position - from.position;
            let share = ((position - from.position).dot(edge) / edge.length_squared()).clamp(0.0, 1.0);
            let away = (from.position + edge * share - position) * density;
            let distance = away.length();
            // Blending the nearest point of each edge by nearness interpolates over a face of any outline.
            let weight = 1.0 / (distance + 0.01);
            normal += from.normal.lerp(to.normal, share) * weight;
            on_loft += from.on_loft.lerp(to.on_loft, share) * weight;
            weights += weight;
            to_edge = to_edge.min(distance);
            if from.creased && distance < to_crease {
                (to_crease, crease_rise) = (distance, away.z * weight);
            }
        }
        let (around, along) = (on_loft.x / weights, on_loft.y / weights * density);
        Spot {
            at: position * density,
            normal: normal.normalize(),
            along,
            stripe: along / STRIPE_PITCH + around * (face.girth * density / STRIPE_PITCH).round(),
            height: 2.0 * (position.z - bounds.centre().z) / bounds.size().z,
            batch: noise(face.corners[0].position * 7.0),
            to_edge,
            to_crease,
            crease_rise,
            openness,
        }
    }

    /// What a shiny surface mirrors: a streak of the ceiling's light, a window ahead and behind, a dark horizon.
    fn sheen(&self, waver: f64) -> f64 {
        let peak = |value: f64, at: f64, width: f64| (1.0 - (value + waver - at).abs() / width).max(0.0);
        let DVec3 { x, z, .. } = self.normal;
        let window = peak(x.abs(), 0.8, 0.2) - 0.6 * peak(x.abs(), 0.42, 0.25);
        peak(z, 0.62, 0.26) - 0.7 * peak(z, -0.3, 0.36) + 0.6 * window * (1.0 - z * z)
    }
}

pub(super) fn shade(finish: Finish, spot: &Spot) -> [u8; 3] {
    let (ramp, tone) = if finish.glows() { (finish.ramp, shine(finish, spot)) } else { weather(finish, spot) };
    ramp.shade(tone as f32)
}

fn shine(finish: Finish, spot: &Spot) -> f64 {
    let core = 0.06 * spot.to_crease.min(3.5) - 0.16;
    let veins = || 0.14 - 0.55 * noise(spot.at / 6.0).abs();
    finish.tone + core + if finish.kind == Kind::Molten { veins() } else { 0.0 }
}

fn weather(Finish { mut ramp, mut tone, kind }: Finish, spot: &Spot) -> (Ramp, f64) {
    let (blotch, grain) = (noise(spot.at / 9.0), noise(spot.at / 1.3));
    let streak = noise(spot.at / v(2.2, 2.2, 14));
    let light = 0.44 * (spot.openness - 0.88) + 0.05 * spot.normal.z + 0.055 * spot.height;
    let edge = match spot.to_crease {
        ..1.0 => (0.12 + 0.09 * (spot.crease_rise + spot.normal.z)) * (1.0 + 0.7 * grain),
        ..2.0 => -0.04,
        _ => 0.0,
    };
    let sheen = spot.sheen(0.08 * blotch + 0.06 * spot.height);
    let damp = 0.5 * (0.8 - spot.openness) - 0.14 * spot.height;
    let rust = 0.5 * streak + 0.55 * noise(spot.at / 14.0 + 7.0) + 0.25 * grain + damp;

    match kind {
        Kind::Paint | Kind::Plating | Kind::Hazard => {
            if kind == Kind::Hazard && spot.stripe.rem_euclid(1.0) < 0.5 {
                (ramp, tone) = (IRON, tone - 0.3);
            }
            if kind == Kind::Plating {
                let is_seam = spot.to_edge < 0.8 && spot.to_crease > 1.0;
                tone += 0.04 * spot.batch - if is_seam { 0.06 } else { 0.0 };
            }
            let chip = 3.6 * (noise(spot.at / 3.5) + 0.5 * blotch) - 0.5 - spot.to_crease;
            if chip > 0.0 {
                (ramp, tone) = (IRON, if chip > 0.7 { 0.52 } else { 0.3 });
            } else if rust > 0.48 {
                (ramp, tone) = (RUST, 0.52 - 0.3 * rust);
            }
            tone += 0.1 * sheen + 0.04 * blotch + 0.03 * grain - 0.2 * rust.clamp(0.0, 0.45) + edge;
        }
        Kind::Metal => {
            if rust > 0.56 {
                (ramp, tone) = (RUST, tone - 0.14);
            }
            tone += 0.16 * sheen + 0.05 * blotch + 0.04 * grain - 0.12 * rust.max(0.0) + 1.5 * edge - 0.04;
        }
        Kind::Polished => tone += 0.3 * sheen + 0.07 * streak + 0.02 * grain + 1.4 * edge - 0.03,
        Kind::Ribbed => tone += 0.14 * sheen + if spot.along.rem_euclid(3.0) < 1.2 { -0.15 } else { 0.08 },
        Kind::Cloth => {
            let crease = (0.25 - noise(spot.at / v(9, 9, 3.5)).abs()).max(0.0);
            tone += 0.05 * blotch - 0.4 * crease + 0.03 * grain + 0.04 * sheen + 0.5 * edge;
        }
        Kind::Glow | Kind::Molten => {}
    }
    (ramp, tone + light)
}
