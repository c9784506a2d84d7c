//! A running hash of the inputs that something cached was made from.

use crate::geometry::Pose;
use crate::math::Random;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct InputHash(pub(crate) u64);

impl InputHash {
    #[inline]
    pub(crate) fn add(&mut self, word: u64) {
        self.0 = Random::new(self.0 ^ word).bits();
    }

    #[inline]
    pub(crate) fn add_numbers(&mut self, numbers: impl IntoIterator<Item = impl Into<f64>>) {
        for number in numbers {
            self.add(number.into().to_bits());
        }
    }

    pub(crate) fn add_pose(&mut self, pose: &Pose) {
        self.add_numbers(pose.offset.to_array());
        self.add_numbers(pose.rotation.to_array());
        self.add_numbers(pose.pivot.to_array());
    }
}
