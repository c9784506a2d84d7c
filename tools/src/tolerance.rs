//! Every tolerance of the compiler's geometry, in map units. Each is well above the one before it, so that a later
//! stage absorbs what an earlier one let pass.

/// Space is cut by planes this thin: just above the rounding of `f64` at the edge of the world.
pub(crate) const EXACT: f64 = 1e-6;
/// A face takes a plane already in the table if all its corners are this close to it. Editors round off-grid points
/// to about a tenth of this.
pub(crate) const SAME_PLANE: f64 = 1e-3;
/// Faces are cut by planes this thick, so no cut makes a sliver and brushes this close together touch.
pub(crate) const THICKNESS: f64 = 0.01;
/// Corners this close become one, and a corner this close to an edge joins it. Two cuts can each err by a thickness.
pub(crate) const WELD: f64 = 2.5 * THICKNESS;
/// A gap narrower than this is a crack between off-grid brushes, not a leak. No editor's grid is as fine.
pub(crate) const HAIRLINE: f64 = 0.1;
