//! The abilities of the bodies that use a navigation mesh: their poses, and how high they jump.

use halfspace_engine::level::BodySize;
use halfspace_engine::physics::{GRAVITY, JUMP_SPEED};

/// How high a jump goes.
pub(super) const JUMP_HEIGHT: f64 = JUMP_SPEED * JUMP_SPEED / (2.0 * GRAVITY);
/// The highest ledge to jump onto. The rest of the jump's height gives the body time to get over the edge.
pub(super) const MAX_JUMP_RISE: f64 = JUMP_HEIGHT - 2.0;

/// The lowest and the tallest pose of the bodies that use the mesh for `size`.
pub(super) fn poses(size: BodySize) -> [BodySize; 2] {
    [size, if size == BodySize::Crouching { BodySize::Standing } else { size }]
}
