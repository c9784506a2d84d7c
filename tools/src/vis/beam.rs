//! The lines that leave a source gate, bounded by sixteen numbers.
//!
//! Take a line in the source's plane that touches the source. For a point in front, `w` is how far it is across that
//! line, towards the source, and `h` its height above the plane. A sight line starts at `h = 0` with `w >= 0`, so along
//! it the slope `w / h` never rises. Whatever is seen through a gate therefore has a slope no greater than the gate's
//! greatest: that is the classic separating plane, as one number. Sixteen touching lines give sixteen slopes, so to
//! narrow a beam is one `min` of vectors, and to join two is one `max`.

use fearless_simd::{f32x16, prelude::*};
use glam::Vec3;
use halfspace_engine::geometry::winding::edges;

use super::gates::{Gate, Gates};

/// The greatest slope across each of the source's touching lines.
pub(super) type Slopes = [f32; LINES];

const LINES: usize = 16;
/// A corner on the source's plane is taken to be this high, which makes its slopes as good as infinite.
const LEAST_HEIGHT: f32 = 1e-6;

/// A source gate with its touching lines: `w` is `across · point - offset`.
pub(super) struct Source<'a, S: Simd> {
    gates: &'a Gates,
    gate: &'a Gate,
    across: [f32x16<S>; 3],
    offset: f32x16<S>,
}

/// The least and the greatest slopes of a gate.
pub(super) struct Span {
    pub least: Slopes,
    pub greatest: Slopes,
}

impl<'a, S: Simd> Source<'a, S> {
    #[inline(always)]
    pub(super) fn new(simd: S, gates: &'a Gates, gate: &'a Gate) -> Self {
        let mut axes = [[0.0; LINES]; 3];
        for (line, direction) in directions(gate, gates.corners(gate)).into_iter().enumerate() {
            [axes[0][line], axes[1][line], axes[2][line]] = direction.into();
        }
        let across: [f32x16<S>; 3] = [axes[0].simd_into(simd), axes[1].simd_into(simd), axes[2].simd_into(simd)];
        let mut offset = f32x16::splat(simd, f32::MAX);
        for corner in gates.corners(gate) {
            offset = offset.min(across[0] * corner.x + across[1] * corner.y + across[2] * corner.z);
        }
        Self { gates, gate, across, offset }
    }

    /// The slopes of the part of `target` that is in front. `None` if no line can cross the source and then it.
    #[inline(always)]
    pub(super) fn span(&self, target: &Gate) -> Option<Span> {
        let overlap = self.gates.overlap;
        if !self.gates.corners(self.gate).iter().any(|&corner| target.height(corner) < -overlap) {
            return None;
        }
        let simd = self.offset.simd;
        let mut span = [f32x16::splat(simd, f32::MAX), f32x16::splat(simd, f32::MIN)];
        let corners = self.gates.corners(target);
        let (mut last, mut highest) = (corners[corners.len() - 1], f32::MIN);
        let mut last_height = self.gate.height(last);
        for &corner in corners {
            let height = self.gate.height(corner);
            if (height < 0.0) != (last_height < 0.0) {
                self.widen(&mut span, last + (corner - last) * (last_height / (last_height - height)), 0.0);
            }
            if height >= 0.0 {
                self.widen(&mut span, corner, height);
            }
            (last, last_height, highest) = (corner, height, if height > highest { height } else { highest });
        }
        (highest > overlap).then_some(Span { least: span[0].into(), greatest: span[1].into() })
    }

    #[inline(always)]
    fn widen(&self, [least, greatest]: &mut [f32x16<S>; 2], point: Vec3, height: f32) {
        let across = self.across[0] * point.x + self.across[1] * point.y + self.across[2] * point.z - self.offset;
        let per_height = 1.0 / if height > LEAST_HEIGHT { height } else { LEAST_HEIGHT };
        *least = least.min((across + self.gates.overlap) * per_height);
        *greatest = greatest.max(across * per_height);
    }
}

/// Evenly spread directions in the gate's plane, with the nearest to each edge's normal turned to match it.
fn directions(gate: &Gate, corners: &[Vec3]) -> [Vec3; LINES] {
    const COSINES: [f32; 5] = [1.0, 0.923_879_5, std::f32::consts::FRAC_1_SQRT_2, 0.382_683_43, 0.0];
    let level = gate.normal.cross(Vec3::Z).try_normalize().unwrap_or(Vec3::X);
    let quarters = [level, gate.normal.cross(level), -level, -gate.normal.cross(level)];
    let mut directions: [Vec3; LINES] = std::array::from_fn(|line| {
        quarters[line / 4] * COSINES[line % 4] + quarters[(line / 4 + 1) % 4] * COSINES[4 - line % 4]
    });
    for (start, end) in edges(corners) {
        let Some(normal) = gate.normal.cross(end - start).try_normalize() else { continue };
        let inward = if normal.dot(gate.centre - start) < 0.0 { -normal } else { normal };
        // Every fourth is level or upright, as most edges in a level are, and stays so.
        let nearest = (0..LINES)
            .filter(|line| line % 4 != 0)
            .max_by(|&a, &b| inward.dot(directions[a]).total_cmp(&inward.dot(directions[b])));
        if let Some(nearest) = nearest.filter(|_| !quarters.iter().any(|quarter| quarter.abs_diff_eq(inward, 1e-5))) {
            directions[nearest] = inward;
        }
    }
    directions
}
