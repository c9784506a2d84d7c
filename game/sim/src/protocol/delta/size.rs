//! The size of one view in a delta, so that a server can choose which views fit in a packet.

use super::bits::Writer;
use super::list::{View, predict};
use super::numbers::write_changes;

/// Two flags and a typical id. An id is coded as its distance from the last, which the caller does not know yet.
const HEADER_BITS: usize = 10;

/// A view whose share of a delta can be measured.
pub trait DeltaSize {
    /// About how many bits turn `base` into `new`, `ticks` later. `None` is a view that is not in the Snapshot.
    fn delta_bits(base: Option<&Self>, new: Option<&Self>, ticks: i64) -> usize;
}

impl<V: View> DeltaSize for V {
    fn delta_bits(base: Option<&Self>, new: Option<&Self>, ticks: i64) -> usize {
        if base == new {
            return 0;
        }
        let Some(new) = new else { return HEADER_BITS };
        let old = base.map(V::numbers).unwrap_or_default();
        let mut bytes = Vec::new();
        let mut writer = Writer::new(&mut bytes);
        write_changes(&mut writer, &new.numbers(), &old, |so_far| predict::<V>(&old, so_far, ticks));
        HEADER_BITS + writer.bits()
    }
}
