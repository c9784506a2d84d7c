//! Decals: details too small to model, such as vents, lenses, hatches and stencils, which are projected onto a solid
//! and baked into its skin.

use glam::{DAffine3, DVec2, DVec3};

use super::{BARE, BONE, BRONZE, DARK, Material, RED, Ramp, SOOT, X, Y, Z, cloth, glow, molten};

/// The cosine of the largest angle, about 65 degrees, between a face and a projector at which the decal applies.
const MIN_FACING_COSINE: f64 = 0.42;

#[derive(Clone, Copy)]
pub(crate) enum Pattern {
    /// Another material, on every face that the projector passes through.
    Coat(Material),
    /// A disc of another material.
    Disc(Material),
    /// Horizontal slats over a dark opening.
    Louvres,
    /// Horizontal slats over a light.
    Vents(Ramp),
    /// Vertical bars over a fire.
    Grate(Ramp),
    /// A round light in a rim.
    Lens(Ramp),
    /// An oblong light in a recess.
    Lamp(Ramp),
    /// A panel, screwed down at its corners.
    Hatch,
    /// A row of rivets along the projector's longer side.
    Rivets,
    /// A row of holes along the projector's longer side.
    Holes,
    Bolt,
    Dial,
    /// Rows of `#` and space, from the top.
    Stencil(&'static [&'static str], Material),
}

/// An orthographic projection of a rectangle along one direction.
#[derive(Clone, Copy)]
pub(crate) struct Projector {
    /// From model space to decal space: x right, y up and z towards the viewer, with the rectangle's centre at 0.
    from_model: DAffine3,
    half: DVec2,
    two_sided: bool,
}

/// Projects onto both sides, at `[x, z]`.
pub(crate) fn side([x, z]: [f64; 2], size: [f64; 2]) -> Projector {
    Projector { two_sided: true, ..Projector::new(X * x + Z * z, [X, Z], size) }
}

/// Projects onto the front, at `[y, z]`.
pub(crate) fn front([y, z]: [f64; 2], size: [f64; 2]) -> Projector {
    Projector::new(Y * y + Z * z, [Y, Z], size)
}

/// Projects onto the back, at `[y, z]`.
pub(crate) fn back([y, z]: [f64; 2], size: [f64; 2]) -> Projector {
    Projector::new(Y * y + Z * z, [-Y, Z], size)
}

/// Projects onto the top, at `[y, x]`: across, then along, as seen from behind.
pub(crate) fn top([y, x]: [f64; 2], size: [f64; 2]) -> Projector {
    Projector::new(Y * y + X * x, [-Y, X], size)
}

impl Projector {
    fn new(middle: DVec3, [right, up]: [DVec3; 2], size: [f64; 2]) -> Projector {
        let from_model = DAffine3::from_cols(right, up, right.cross(up), middle).inverse();
        Projector { from_model, half: DVec2::from(size) / 2.0, two_sided: false }
    }

    pub(super) fn transform(&mut self, matrix: DAffine3) {
        self.from_model *= matrix.inverse();
    }
}

#[derive(Clone, Copy)]
pub(super) struct Decal {
    pub(super) projector: Projector,
    pub(super) pattern: Pattern,
}

impl Decal {
    /// The material at a point of a face once this decal is applied over `under`. Lines are `texel` wide.
    pub(super) fn apply(&self, under: Material, position: DVec3, normal: DVec3, texel: f64) -> Material {
        let facing = self.projector.from_model.transform_vector3(normal).normalize().z;
        let is_facing = facing > MIN_FACING_COSINE || self.projector.two_sided && facing < -MIN_FACING_COSINE;
        let at = self.projector.from_model.transform_point3(position).truncate() / texel;
        let half = self.projector.half / texel;
        let margin = half - at.abs();
        let inset = margin.min_element();
        let radial = (at / half).length();
        if inset < 0.0 || !is_facing && !matches!(self.pattern, Pattern::Coat(_)) {
            return under;
        }
        // Light comes from above, so a recess is dark under its top edge and bright along its sill.
        let recess = under.toned(if at.y < 0.0 && margin.y < 1.0 { 0.16 } else { -0.24 });
        let heat = 0.2 - 0.36 * radial;
        let slat = (half.y - at.y).rem_euclid(4.0);
        match self.pattern {
            Pattern::Coat(material) => material,
            Pattern::Louvres | Pattern::Vents(_) | Pattern::Grate(_) | Pattern::Lamp(_) if inset < 1.0 => recess,
            Pattern::Louvres if (1.0..3.0).contains(&slat) => SOOT,
            Pattern::Louvres => under.toned(if slat >= 3.0 { 0.12 } else { -0.06 }),
            Pattern::Vents(ramp) if (1.0..3.0).contains(&slat) => glow(ramp).toned(heat),
            Pattern::Grate(ramp) if (at.x + 1.0).rem_euclid(5.0) > 2.0 => {
                molten(ramp).toned(heat - 0.15 * at.y / half.y)
            }
            Pattern::Vents(_) | Pattern::Grate(_) => DARK,
            Pattern::Lamp(ramp) => glow(ramp).toned(heat + 0.06),
            Pattern::Disc(_) | Pattern::Lens(_) | Pattern::Bolt | Pattern::Dial if radial > 1.0 => under,
            Pattern::Disc(material) => material,
            Pattern::Lens(_) | Pattern::Bolt if radial > 1.0 - 1.0 / half.min_element() => DARK.toned(-0.12),
            Pattern::Lens(ramp) => glow(ramp).toned(0.42 - 0.8 * radial),
            Pattern::Bolt if radial < 0.3 => DARK,
            Pattern::Bolt => BARE.toned(0.14 + 0.2 * at.y / half.y),
            Pattern::Dial if radial > 0.78 => BRONZE,
            Pattern::Dial if (at.x - at.y).abs() < 1.0 && at.y > -1.0 => cloth(RED),
            Pattern::Dial => cloth(BONE).toned(0.36),
            Pattern::Hatch if inset < 1.0 => under.toned(-0.24),
            Pattern::Hatch if inset < 2.0 => under.toned(if at.y > 0.0 && margin.y < 2.0 { 0.14 } else { 0.03 }),
            Pattern::Hatch => under.toned(rivet(at - (half - 3.5) * at.signum())),
            Pattern::Rivets => under.toned(rivet(repeated(at, half, 6.0))),
            Pattern::Holes if repeated(at, half, half.min_element() * 3.2).length() < half.min_element() => SOOT,
            Pattern::Holes => under,
            Pattern::Stencil(rows, material) => {
                let cell = (DVec2::new(at.x, -at.y) / half + 1.0) / 2.0;
                let row = rows.get((cell.y * rows.len() as f64) as usize).map_or(&[][..], |row| row.as_bytes());
                if row.get((cell.x * row.len() as f64) as usize) == Some(&b'#') { material } else { under }
            }
        }
    }
}

/// The offset from the nearest of a row of points about `pitch` apart, along the rectangle's longer side.
fn repeated(mut at: DVec2, half: DVec2, pitch: f64) -> DVec2 {
    let axis = half.max_position();
    let pitch = 2.0 * half[axis] / (2.0 * half[axis] / pitch).round().max(1.0);
    at[axis] = (at[axis] + half[axis]).rem_euclid(pitch) - pitch / 2.0;
    at
}

/// The change of tone at an offset in texels from a rivet: its bright head, and its shadow below.
pub(super) fn rivet(offset: DVec2) -> f64 {
    if offset.length() < 0.85 {
        0.26
    } else if (offset + DVec2::Y * 0.8).length() < 1.15 {
        -0.18
    } else {
        0.0
    }
}
