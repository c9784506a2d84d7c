//! Details too small to model, projected onto a solid and painted into its skin: vents, lenses, hatches, stencils.

use glam::{DAffine3, DVec2, DVec3};

use super::{BARE, BONE, BRONZE, DARK, Finish, RED, Ramp, SOOT, X, Y, Z, cloth, glow, molten};

/// The cosine of the most that a face may lean from a patch, about 65 degrees, and still be marked.
const FACING: f64 = 0.42;

#[derive(Clone, Copy)]
pub(crate) enum Mark {
    /// Another finish, on every face that the patch passes through.
    Coat(Finish),
    /// Another finish, in a round patch.
    Disc(Finish),
    /// Level slats over the dark.
    Louvres,
    /// Level slats over a light.
    Vents(Ramp),
    /// Upright bars over a fire.
    Grate(Ramp),
    /// A round light in a rim.
    Lens(Ramp),
    /// An oblong light in a recess.
    Lamp(Ramp),
    /// A panel, screwed down at its corners.
    Hatch,
    /// A row of rivets along the patch's longer side.
    Rivets,
    /// A row of holes along the patch's longer side.
    Holes,
    Bolt,
    Dial,
    /// Rows of `#` and space, from the top.
    Stencil(&'static [&'static str], Finish),
}

/// A rectangle, looked at along one direction.
#[derive(Clone, Copy)]
pub(crate) struct Patch {
    /// From the model to x right, y up and z towards the looker, with the patch's middle at 0.
    from_model: DAffine3,
    half: DVec2,
    both_ways: bool,
}

/// A patch on both sides, at `[x, z]`.
pub(crate) fn side([x, z]: [f64; 2], size: [f64; 2]) -> Patch {
    Patch { both_ways: true, ..Patch::new(X * x + Z * z, [X, Z], size) }
}

/// A patch on the front, at `[y, z]`.
pub(crate) fn front([y, z]: [f64; 2], size: [f64; 2]) -> Patch {
    Patch::new(Y * y + Z * z, [Y, Z], size)
}

/// A patch on the back, at `[y, z]`.
pub(crate) fn back([y, z]: [f64; 2], size: [f64; 2]) -> Patch {
    Patch::new(Y * y + Z * z, [-Y, Z], size)
}

/// A patch on top, at `[y, x]`: across, then along, as seen from behind.
pub(crate) fn top([y, x]: [f64; 2], size: [f64; 2]) -> Patch {
    Patch::new(Y * y + X * x, [-Y, X], size)
}

impl Patch {
    fn new(middle: DVec3, [right, up]: [DVec3; 2], size: [f64; 2]) -> Patch {
        let from_model = DAffine3::from_cols(right, up, right.cross(up), middle).inverse();
        Patch { from_model, half: DVec2::from(size) / 2.0, both_ways: false }
    }

    pub(super) fn transform(&mut self, matrix: DAffine3) {
        self.from_model *= matrix.inverse();
    }
}

#[derive(Clone, Copy)]
pub(super) struct Decal {
    pub(super) patch: Patch,
    pub(super) mark: Mark,
}

impl Decal {
    /// What becomes of `under` at a point of a face. Lines are `texel` wide.
    pub(super) fn over(&self, under: Finish, position: DVec3, normal: DVec3, texel: f64) -> Finish {
        let facing = self.patch.from_model.transform_vector3(normal).normalize().z;
        let is_facing = facing > FACING || self.patch.both_ways && facing < -FACING;
        let (at, half) = (self.patch.from_model.transform_point3(position).truncate() / texel, self.patch.half / texel);
        let margin = half - at.abs();
        let (inset, radial) = (margin.min_element(), (at / half).length());
        if inset < 0.0 || !is_facing && !matches!(self.mark, Mark::Coat(_)) {
            return under;
        }
        // Light comes from above, so a recess is dark under its top edge and bright along its sill.
        let recess = under.toned(if at.y < 0.0 && margin.y < 1.0 { 0.16 } else { -0.24 });
        let heat = 0.2 - 0.36 * radial;
        let slat = (half.y - at.y).rem_euclid(4.0);
        match self.mark {
            Mark::Coat(finish) => finish,
            Mark::Louvres | Mark::Vents(_) | Mark::Grate(_) | Mark::Lamp(_) if inset < 1.0 => recess,
            Mark::Louvres if (1.0..3.0).contains(&slat) => SOOT,
            Mark::Louvres => under.toned(if slat >= 3.0 { 0.12 } else { -0.06 }),
            Mark::Vents(ramp) if (1.0..3.0).contains(&slat) => glow(ramp).toned(heat),
            Mark::Grate(ramp) if (at.x + 1.0).rem_euclid(5.0) > 2.0 => molten(ramp).toned(heat - 0.15 * at.y / half.y),
            Mark::Vents(_) | Mark::Grate(_) => DARK,
            Mark::Lamp(ramp) => glow(ramp).toned(heat + 0.06),
            Mark::Disc(_) | Mark::Lens(_) | Mark::Bolt | Mark::Dial if radial > 1.0 => under,
            Mark::Disc(finish) => finish,
            Mark::Lens(_) | Mark::Bolt if radial > 1.0 - 1.0 / half.min_element() => DARK.toned(-0.12),
            Mark::Lens(ramp) => glow(ramp).toned(0.42 - 0.8 * radial),
            Mark::Bolt if radial < 0.3 => DARK,
            Mark::Bolt => BARE.toned(0.14 + 0.2 * at.y / half.y),
            Mark::Dial if radial > 0.78 => BRONZE,
            Mark::Dial if (at.x - at.y).abs() < 1.0 && at.y > -1.0 => cloth(RED),
            Mark::Dial => cloth(BONE).toned(0.36),
            Mark::Hatch if inset < 1.0 => under.toned(-0.24),
            Mark::Hatch if inset < 2.0 => under.toned(if at.y > 0.0 && margin.y < 2.0 { 0.14 } else { 0.03 }),
            Mark::Hatch => under.toned(rivet(at - (half - 3.5) * at.signum())),
            Mark::Rivets => under.toned(rivet(repeated(at, half, 6.0))),
            Mark::Holes if repeated(at, half, half.min_element() * 3.2).length() < half.min_element() => SOOT,
            Mark::Holes => under,
            Mark::Stencil(rows, finish) => {
                let cell = (DVec2::new(at.x, -at.y) / half + 1.0) / 2.0;
                let row = rows.get((cell.y * rows.len() as f64) as usize).map_or(&[][..], |row| row.as_bytes());
                if row.get((cell.x * row.len() as f64) as usize) == Some(&b'#') { finish } else { under }
            }
        }
    }
}

/// The offset from the nearest of a row of things about `pitch` apart, along the longer side of a patch.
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
