//! Every epsilon of the compiler's geometry, in map units. Those of the stages rise in order, each well above the one
//! before it, so that a later stage absorbs the error of an earlier one.

/// The thickness of planes that split volumes: just above the rounding of `f64` at the edge of the world.
pub(crate) const ROUNDING_EPSILON: f64 = 1e-6;
/// A face takes a plane already in the table if all its corners are this close to the plane. Editors round off-grid
/// points to about a tenth of this.
pub(crate) const PLANE_EPSILON: f64 = 1e-3;
/// The thickness of planes that split faces, which is Quake's `ON_EPSILON`. No cut makes a sliver, and brushes this
/// close together touch.
pub(crate) const THICKNESS: f64 = 0.01;
/// Corners this close are welded, and a corner this close to an edge is a T-junction. Two cuts can each err by
/// `THICKNESS`.
pub(crate) const WELD_DISTANCE: f64 = 2.5 * THICKNESS;
/// A gap narrower than this is a crack between off-grid brushes, not a leak. No editor's grid is as fine.
pub(crate) const MAX_CRACK_WIDTH: f64 = 0.1;

/// A blueprint drops pieces thinner than this. It is thicker than a brush that the compiler calls flat, and thinner
/// than a gap that it calls a leak.
pub(crate) const SLIVER_THICKNESS: f64 = 3.0 * THICKNESS;
