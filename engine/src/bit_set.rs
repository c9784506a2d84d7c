//! Bit set: a set of small indices, with one bit for each.

use serde::{Deserialize, Serialize};

/// A bit set in 64-bit words. Bit `i % 64` of word `i / 64` stands for index `i`.
///
/// `W` holds the words: a vector, an array for a fixed capacity, or a slice for one row of a bit matrix. An index
/// past the capacity panics.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct BitSet<W = Vec<u64>>(W);

impl BitSet {
    /// An empty set with room for the indices below `capacity`.
    pub fn new(capacity: usize) -> Self {
        Self(vec![0; capacity.div_ceil(64)])
    }

    /// Empties the set and gives it room for the indices below `capacity`, reusing its memory.
    pub fn reset(&mut self, capacity: usize) {
        self.0.clear();
        self.0.resize(capacity.div_ceil(64), 0);
    }
}

impl<W: AsRef<[u64]>> BitSet<W> {
    /// The set whose bits are `words`.
    pub const fn from_words(words: W) -> Self {
        Self(words)
    }

    /// The bits.
    #[inline(always)]
    pub fn words(&self) -> &[u64] {
        self.0.as_ref()
    }

    /// Whether `index` is in the set.
    #[inline(always)]
    pub fn contains(&self, index: impl Into<usize>) -> bool {
        let index = index.into();
        self.words()[index / 64] >> (index % 64) & 1 == 1
    }

    /// How many indices are in the set.
    pub fn count(&self) -> usize {
        self.words().iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The indices in the set, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        set_bits(self.words().iter().copied())
    }
}

impl<W: AsRef<[u64]> + AsMut<[u64]>> BitSet<W> {
    /// The bits, for code that fills whole words.
    #[inline(always)]
    pub fn words_mut(&mut self) -> &mut [u64] {
        self.0.as_mut()
    }

    /// Adds `index`, and returns whether it was absent.
    #[inline(always)]
    pub fn insert(&mut self, index: impl Into<usize>) -> bool {
        let index = index.into();
        let was_absent = !self.contains(index);
        self.words_mut()[index / 64] |= 1 << (index % 64);
        was_absent
    }

    /// Adds or removes `index`.
    #[inline(always)]
    pub fn set(&mut self, index: impl Into<usize>, is_present: bool) {
        let index = index.into();
        let bit = index % 64;
        let word = &mut self.words_mut()[index / 64];
        *word = *word & !(1 << bit) | u64::from(is_present) << bit;
    }

    /// Adds every index of `other` that this set has room for.
    pub fn union_with(&mut self, other: &BitSet<impl AsRef<[u64]>>) {
        for (word, more) in self.words_mut().iter_mut().zip(other.words()) {
            *word |= more;
        }
    }
}

/// The indices of the set bits in `words`, in ascending order. It lets a caller combine sets word by word without
/// storing the result.
pub fn set_bits(words: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.enumerate().flat_map(|(number, mut word)| {
        std::iter::from_fn(move || {
            let index = (word != 0).then(|| number * 64 + word.trailing_zeros() as usize);
            word &= word.wrapping_sub(1);
            index
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn indices_on_both_sides_of_a_word_boundary_are_kept_apart() {
        let mut set = BitSet::new(130);
        for index in [129_usize, 64, 63] {
            assert!(set.insert(index));
        }
        assert!(!set.insert(64_usize));
        assert_eq!(set.iter().collect::<Vec<_>>(), [63, 64, 129]);

        set.set(64_usize, false);
        set.union_with(&BitSet::from_words([1]));
        assert_eq!(set.iter().collect::<Vec<_>>(), [0, 63, 129]);
        assert_eq!(set.count(), 3);

        set.reset(65);
        assert_eq!(set.words(), [0, 0]);
    }

    #[test]
    fn a_set_is_stored_as_its_words() {
        assert_eq!(postcard::to_stdvec(&BitSet::from_words([5_u64, 0])).unwrap(), [5, 0]);
    }
}
