//! Bit streams: flags and variable-length integers.

use super::limits::Malformed;

/// The order of the Golomb code: the low bits that are always written. It suits deltas that are small but not tiny.
const ORDER: u32 = 2;

pub(super) struct Writer<'a> {
    bytes: &'a mut Vec<u8>,
    /// The bits of the last byte that are still free.
    spare_bits: u32,
}

impl<'a> Writer<'a> {
    pub(super) fn new(bytes: &'a mut Vec<u8>) -> Self {
        Self { bytes, spare_bits: 0 }
    }

    /// How many bits its bytes hold.
    pub(super) fn bits(&self) -> usize {
        8 * self.bytes.len() - self.spare_bits as usize
    }

    pub(super) fn flag(&mut self, flag: bool) {
        if self.spare_bits == 0 {
            self.bytes.push(0);
            self.spare_bits = u8::BITS;
        }
        self.spare_bits -= 1;
        if let Some(last) = self.bytes.last_mut() {
            *last |= u8::from(flag) << self.spare_bits;
        }
    }

    /// An exponential Golomb code: the number of digits in unary, then the digits.
    pub(super) fn count(&mut self, count: u64) {
        let digits = u128::from(count) + (1 << ORDER);
        for _ in ORDER..digits.ilog2() {
            self.flag(false);
        }
        for bit in (0..=digits.ilog2()).rev() {
            self.flag(digits >> bit & 1 == 1);
        }
    }

    /// A signed delta: one bit if it is 0, and otherwise that bit, the sign and the magnitude.
    pub(super) fn change(&mut self, change: i64) {
        self.flag(change != 0);
        if change != 0 {
            self.flag(change < 0);
            self.count(change.unsigned_abs() - 1);
        }
    }
}

/// Takes whole bytes from its input, as it needs them.
pub(super) struct Reader<'a, 'b> {
    bytes: &'a mut &'b [u8],
    byte: u8,
    spare_bits: u32,
}

impl<'a, 'b> Reader<'a, 'b> {
    pub(super) fn new(bytes: &'a mut &'b [u8]) -> Self {
        Self { bytes, byte: 0, spare_bits: 0 }
    }

    pub(super) fn flag(&mut self) -> Result<bool, Malformed> {
        if self.spare_bits == 0 {
            self.byte = *self.bytes.split_off_first().ok_or(Malformed("it ends too soon"))?;
            self.spare_bits = u8::BITS;
        }
        self.spare_bits -= 1;
        Ok(self.byte >> self.spare_bits & 1 == 1)
    }

    pub(super) fn count(&mut self) -> Result<u64, Malformed> {
        let mut digit_count = ORDER;
        while !self.flag()? {
            digit_count += 1;
            if digit_count > u64::BITS {
                return Err(Malformed("a number is too large"));
            }
        }
        let digits = (0..digit_count).try_fold(1, |digits: u128, _| Ok(digits << 1 | u128::from(self.flag()?)))?;
        Ok((digits - (1 << ORDER)) as u64)
    }

    pub(super) fn change(&mut self) -> Result<i64, Malformed> {
        if !self.flag()? {
            return Ok(0);
        }
        let is_negative = self.flag()?;
        let size = self.count()?.wrapping_add(1) as i64;
        Ok(if is_negative { size.wrapping_neg() } else { size })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_size_of_change_round_trips() {
        let changes = [0, 1, -1, 4, 5, -300, 1 << 40, i64::MAX, i64::MIN];
        let mut bytes = Vec::new();
        let mut writer = Writer::new(&mut bytes);
        for &change in &changes {
            writer.change(change);
        }
        let unread = &mut &bytes[..];
        let mut reader = Reader::new(unread);
        assert_eq!(changes.map(|_| reader.change().unwrap()), changes);
        assert!(unread.is_empty());
    }
}
