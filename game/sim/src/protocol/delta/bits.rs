//! Numbers in as few bits as their size needs.

use super::Malformed;

/// The low bits that are always written. Most changes are small but not tiny, and this suits them.
const ORDER: u32 = 2;

pub(super) struct Writer<'a> {
    bytes: &'a mut Vec<u8>,
    /// The bits of the last byte that are still free.
    spare: u32,
}

impl<'a> Writer<'a> {
    pub(super) fn new(bytes: &'a mut Vec<u8>) -> Self {
        Self { bytes, spare: 0 }
    }

    pub(super) fn flag(&mut self, flag: bool) {
        if self.spare == 0 {
            self.bytes.push(0);
            self.spare = u8::BITS;
        }
        self.spare -= 1;
        if let Some(last) = self.bytes.last_mut() {
            *last |= u8::from(flag) << self.spare;
        }
    }

    /// An exponential Golomb code: the number of digits in unary, then the digits.
    pub(super) fn count(&mut self, count: u64) {
        let digits = u128::from(count) + (1 << ORDER);
        (ORDER..digits.ilog2()).for_each(|_| self.flag(false));
        (0..=digits.ilog2()).rev().for_each(|place| self.flag(digits >> place & 1 == 1));
    }

    /// One bit for no change; else that, the sign and the size.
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
    spare: u32,
}

impl<'a, 'b> Reader<'a, 'b> {
    pub(super) fn new(bytes: &'a mut &'b [u8]) -> Self {
        Self { bytes, byte: 0, spare: 0 }
    }

    pub(super) fn flag(&mut self) -> Result<bool, Malformed> {
        if self.spare == 0 {
            self.byte = *self.bytes.split_off_first().ok_or(Malformed("it ends too soon"))?;
            self.spare = u8::BITS;
        }
        self.spare -= 1;
        Ok(self.byte >> self.spare & 1 == 1)
    }

    pub(super) fn count(&mut self) -> Result<u64, Malformed> {
        let mut places = ORDER;
        while !self.flag()? {
            places += 1;
            if places > u64::BITS {
                return Err(Malformed("a number is too large"));
            }
        }
        let digits = (0..places).try_fold(1, |digits: u128, _| Ok(digits << 1 | u128::from(self.flag()?)))?;
        Ok((digits - (1 << ORDER)) as u64)
    }

    pub(super) fn change(&mut self) -> Result<i64, Malformed> {
        if !self.flag()? {
            return Ok(0);
        }
        let (is_negative, size) = (self.flag()?, self.count()?.wrapping_add(1) as i64);
        Ok(if is_negative { size.wrapping_neg() } else { size })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_size_of_change_comes_back() {
        let changes = [0, 1, -1, 4, 5, -300, 1 << 40, i64::MAX, i64::MIN];
        let mut bytes = Vec::new();
        let mut writer = Writer::new(&mut bytes);
        changes.iter().for_each(|&change| writer.change(change));
        let rest = &mut &bytes[..];
        let mut reader = Reader::new(rest);
        assert_eq!(changes.map(|_| reader.change().unwrap()), changes);
        assert!(rest.is_empty());
    }
}
