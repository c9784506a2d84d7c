//! Shades one texel of a skin: light from above, dirt in the cavities, edge highlights, chipped paint and rust streaks.
//! The result is one step of a palette ramp.

use glam::{DVec2, DVec3};

use super::material::MaterialKind;
use super::noise::value_noise;
use super::rig::VisibleFace;
use super::{IRON, Material, RUST, Ramp, v};

/// In texels, from one black hazard stripe to the next.
const STRIPE_PITCH: f64 = 12.0;

/// The shading inputs at a texel. Lengths are in texels, so that wear scales with the skin's resolution.
pub(super) struct SurfacePoint {
    at: DVec3,
    normal: DVec3,
    along: f64,
    /// Counts hazard stripes, which wind round the loft a whole number of times.
    stripe: f64,
    /// From -1 at the bottom of its solid to 1 at the top.
    height: f64,
    /// From -1 to 1, and the same all over a face.
    face_variation: f64,
    to_edge: f64,
    to_crease: f64,
    /// How far the nearest crease lies upward, from -1 to 1.
    crease_rise: f64,
    visibility: f64,
}

impl SurfacePoint {
    pub(super) fn on(
        &VisibleFace { face, bounds, .. }: &VisibleFace,
        position: DVec3,
        visibility: f64,
        density: f64,
    ) -> SurfacePoint {
        let mut normal = DVec3::ZERO;
        let mut loft_uv = DVec2::ZERO;
        let mut weights = 0.0;
        let mut to_edge = f64::MAX;
        let mut to_crease = f64::MAX;
        let mut crease_rise = 0.0;
        for (from, to) in face.vertices.iter().zip(face.vertices.iter().cycle().skip(1)) {
            let edge = to.position - from.position;
            let fraction = ((position - from.position).dot(edge) / edge.length_squared()).clamp(0.0, 1.0);
            let away = (from.position + edge * fraction - position) * density;
            let distance = away.length();
            // Inverse-distance weighting of the nearest point of each edge interpolates over any polygon.
            let weight = 1.0 / (distance + 0.01);
            normal += from.normal.lerp(to.normal, fraction) * weight;
            loft_uv += from.loft_uv.lerp(to.loft_uv, fraction) * weight;
            weights += weight;
            to_edge = to_edge.min(distance);
            if from.creased && distance < to_crease {
                to_crease = distance;
                crease_rise = away.z * weight;
            }
        }
        let around = loft_uv.x / weights;
        let along = loft_uv.y / weights * density;
        SurfacePoint {
            at: position * density,
            normal: normal.normalize(),
            along,
            stripe: along / STRIPE_PITCH + around * (face.circumference * density / STRIPE_PITCH).round(),
            height: 2.0 * (position.z - bounds.centre().z) / bounds.size().z,
            face_variation: value_noise(face.vertices[0].position * 7.0),
            to_edge,
            to_crease,
            crease_rise,
            visibility,
        }
    }

    /// A fake environment reflection: a streak of ceiling light, a window ahead and behind, and a dark horizon.
    fn reflection(&self, jitter: f64) -> f64 {
        let peak = |value: f64, at: f64, width: f64| (1.0 - (value + jitter - at).abs() / width).max(0.0);
        let DVec3 { x, z, .. } = self.normal;
        let window = peak(x.abs(), 0.8, 0.2) - 0.6 * peak(x.abs(), 0.42, 0.25);
        peak(z, 0.62, 0.26) - 0.7 * peak(z, -0.3, 0.36) + 0.6 * window * (1.0 - z * z)
    }
}

pub(super) fn shade(material: Material, point: &SurfacePoint) -> [u8; 3] {
    let (ramp, tone) =
        if material.glows() { (material.ramp, emissive_tone(material, point)) } else { weather(material, point) };
    ramp.shade(tone as f32)
}

fn emissive_tone(material: Material, point: &SurfacePoint) -> f64 {
    let core = 0.06 * point.to_crease.min(3.5) - 0.16;
    let veins = || 0.14 - 0.55 * value_noise(point.at / 6.0).abs();
    material.tone + core + if material.kind == MaterialKind::Molten { veins() } else { 0.0 }
}

fn weather(Material { mut ramp, mut tone, kind }: Material, point: &SurfacePoint) -> (Ramp, f64) {
    let blotch = value_noise(point.at / 9.0);
    let grain = value_noise(point.at / 1.3);
    let streak = value_noise(point.at / v(2.2, 2.2, 14));
    let light = 0.44 * (point.visibility - 0.88) + 0.05 * point.normal.z + 0.055 * point.height;
    let edge = match point.to_crease {
        ..1.0 => (0.12 + 0.09 * (point.crease_rise + point.normal.z)) * (1.0 + 0.7 * grain),
        ..2.0 => -0.04,
        _ => 0.0,
    };
    let reflection = point.reflection(0.08 * blotch + 0.06 * point.height);
    let damp = 0.5 * (0.8 - point.visibility) - 0.14 * point.height;
    let rust = 0.5 * streak + 0.55 * value_noise(point.at / 14.0 + 7.0) + 0.25 * grain + damp;

    match kind {
        MaterialKind::Paint | MaterialKind::Plating | MaterialKind::Hazard => {
            if kind == MaterialKind::Hazard && point.stripe.rem_euclid(1.0) < 0.5 {
                ramp = IRON;
                tone -= 0.3;
            }
            if kind == MaterialKind::Plating {
                let is_seam = point.to_edge < 0.8 && point.to_crease > 1.0;
                tone += 0.04 * point.face_variation - if is_seam { 0.06 } else { 0.0 };
            }
            let chip = 3.6 * (value_noise(point.at / 3.5) + 0.5 * blotch) - 0.5 - point.to_crease;
            if chip > 0.0 {
                ramp = IRON;
                tone = if chip > 0.7 { 0.52 } else { 0.3 };
            } else if rust > 0.48 {
                ramp = RUST;
                tone = 0.52 - 0.3 * rust;
            }
            tone += 0.1 * reflection + 0.04 * blotch + 0.03 * grain - 0.2 * rust.clamp(0.0, 0.45) + edge;
        }
        MaterialKind::Metal => {
            if rust > 0.56 {
                ramp = RUST;
                tone -= 0.14;
            }
            tone += 0.16 * reflection + 0.05 * blotch + 0.04 * grain - 0.12 * rust.max(0.0) + 1.5 * edge - 0.04;
        }
        MaterialKind::Polished => tone += 0.3 * reflection + 0.07 * streak + 0.02 * grain + 1.4 * edge - 0.03,
        MaterialKind::Ribbed => {
            tone += 0.14 * reflection + if point.along.rem_euclid(3.0) < 1.2 { -0.15 } else { 0.08 }
        }
        MaterialKind::Cloth => {
            let crease = (0.25 - value_noise(point.at / v(9, 9, 3.5)).abs()).max(0.0);
            tone += 0.05 * blotch - 0.4 * crease + 0.03 * grain + 0.04 * reflection + 0.5 * edge;
        }
        MaterialKind::Glow | MaterialKind::Molten => {}
    }
    (ramp, tone + light)
}
