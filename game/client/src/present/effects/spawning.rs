//! Random offsets and bounded lists, for spawning effects.

use std::collections::VecDeque;

use glam::DVec3;
use halfspace_engine::math::Random;

/// A random offset of up to `max` along each axis.
pub(super) fn random_offset(random: &mut Random, max: f64) -> DVec3 {
    DVec3::from_array([(); 3].map(|()| random.between(-1.0..1.0))) * max
}

/// Appends `new`, dropping the oldest entry if `list` already has `max`.
pub(super) fn push_bounded<T>(list: &mut VecDeque<T>, max: usize, new: T) {
    if list.len() >= max {
        list.pop_front();
    }
    list.push_back(new);
}
