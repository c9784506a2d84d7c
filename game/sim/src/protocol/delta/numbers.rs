//! Quantisation of values into rows of integers, and deltas between rows.
//!
//! Every row decodes to some value: missing numbers are 0, and those out of range are clamped.

use std::slice;

use glam::DVec3;
use halfspace_engine::bit_set::BitSet;
use halfspace_engine::geometry::MAX_COORDINATE;
use halfspace_engine::math::Degrees;
use smallvec::SmallVec;

use super::bits::{Reader, Writer};
use super::limits::Malformed;

pub(super) const STEPS_PER_UNIT: f64 = 16.0;
pub(super) const STEPS_PER_SPEED: f64 = 0.5;
const STEPS_PER_DEGREE: f64 = 64.0;
pub(super) const STEPS_PER_NORMAL: f64 = 64.0;
/// The largest magnitude that is quantised. A mover's offset can span the level.
const MAX_MAGNITUDE: f64 = 4.0 * MAX_COORDINATE;
/// Longer texts are cut. A screen holds about half as much.
const MAX_TEXT_BYTES: usize = 2048;
/// The longest row: a string, and the other fields of its Event.
const MAX_ROW: usize = MAX_TEXT_BYTES + 64;

pub(super) type Numbers = SmallVec<[i64; 64]>;

/// The numbers of a row that are still to be read.
pub(super) struct Cursor<'a>(slice::Iter<'a, i64>);

impl<'a> Cursor<'a> {
    pub(super) fn new(numbers: &'a [i64]) -> Self {
        Self(numbers.iter())
    }

    pub(super) fn next(&mut self) -> i64 {
        self.0.next().copied().unwrap_or(0)
    }
}

/// A value that converts to and from a row of integers.
pub(super) trait Packed: Sized {
    fn put(&self, numbers: &mut Numbers);

    fn take(row: &mut Cursor) -> Self;

    fn numbers(&self) -> Numbers {
        let mut numbers = Numbers::new();
        self.put(&mut numbers);
        numbers
    }

    fn from_numbers(numbers: &[i64]) -> Self {
        Self::take(&mut Cursor::new(numbers))
    }
}

/// Writes `new` up to its last number that differs from `old`. Given the numbers so far, `predict` returns the expected
/// change of the next.
pub(super) fn write_changes(writer: &mut Writer, new: &[i64], old: &[i64], predict: impl Fn(&[i64]) -> i64) {
    let before = |index| old.get(index).copied().unwrap_or(0);
    let length = (0..new.len()).rfind(|&index| new[index] != before(index)).map_or(0, |last| last + 1);
    writer.count(length as u64);
    for index in 0..length {
        writer.change(new[index].wrapping_sub(before(index)).wrapping_sub(predict(&new[..index])));
    }
}

pub(super) fn read_changes(
    reader: &mut Reader,
    old: &[i64],
    predict: impl Fn(&[i64]) -> i64,
) -> Result<Numbers, Malformed> {
    let length = usize::try_from(reader.count()?).ok().filter(|&length| length <= MAX_ROW);
    let length = length.ok_or(Malformed("a view or an event is too long"))?;
    let mut new = Numbers::from_slice(old);
    new.resize(length.max(old.len()), 0);
    for index in 0..length {
        new[index] = new[index].wrapping_add(reader.change()?).wrapping_add(predict(&new[..index]));
    }
    Ok(new)
}

pub(super) fn put_quantised(value: f64, steps: f64, numbers: &mut Numbers) {
    numbers.push((value.clamp(-MAX_MAGNITUDE, MAX_MAGNITUDE) * steps).round() as i64);
}

pub(super) fn take_quantised(steps: f64, row: &mut Cursor) -> f64 {
    (row.next() as f64 / steps).clamp(-MAX_MAGNITUDE, MAX_MAGNITUDE)
}

pub(super) fn put_vector(vector: DVec3, steps: f64, numbers: &mut Numbers) {
    for value in vector.to_array() {
        put_quantised(value, steps, numbers);
    }
}

pub(super) fn take_vector(steps: f64, row: &mut Cursor) -> DVec3 {
    DVec3::from_array([(); 3].map(|()| take_quantised(steps, row)))
}

macro_rules! pack_integers {
    ($($number:ty),*) => {$(
        impl Packed for $number {
            fn put(&self, numbers: &mut Numbers) {
                numbers.push(*self as i64);
            }

            fn take(row: &mut Cursor) -> Self {
                row.next() as Self
            }
        }
    )*};
}

pack_integers!(u8, u16, u32, u64, i32);

impl Packed for bool {
    fn put(&self, numbers: &mut Numbers) {
        numbers.push((*self).into());
    }

    fn take(row: &mut Cursor) -> Self {
        row.next() != 0
    }
}

/// A position.
impl Packed for DVec3 {
    fn put(&self, numbers: &mut Numbers) {
        put_vector(*self, STEPS_PER_UNIT, numbers);
    }

    fn take(row: &mut Cursor) -> Self {
        take_vector(STEPS_PER_UNIT, row)
    }
}

impl Packed for Degrees {
    fn put(&self, numbers: &mut Numbers) {
        put_quantised(self.0, STEPS_PER_DEGREE, numbers);
    }

    fn take(row: &mut Cursor) -> Self {
        Self(take_quantised(STEPS_PER_DEGREE, row))
    }
}

impl Packed for String {
    fn put(&self, numbers: &mut Numbers) {
        let length = (0..=MAX_TEXT_BYTES).rfind(|&length| self.is_char_boundary(length)).unwrap_or(0);
        numbers.push(length as i64);
        numbers.extend(self.bytes().take(length).map(i64::from));
    }

    fn take(row: &mut Cursor) -> Self {
        let length = (row.next() as usize).min(MAX_TEXT_BYTES);
        Self::from_utf8_lossy(&(0..length).map(|_| u8::take(row)).collect::<Vec<_>>()).into_owned()
    }
}

impl<T: Packed> Packed for Option<T> {
    fn put(&self, numbers: &mut Numbers) {
        self.is_some().put(numbers);
        if let Some(value) = self {
            value.put(numbers);
        }
    }

    fn take(row: &mut Cursor) -> Self {
        bool::take(row).then(|| T::take(row))
    }
}

impl<T: Packed, const N: usize> Packed for [T; N] {
    fn put(&self, numbers: &mut Numbers) {
        for value in self {
            value.put(numbers);
        }
    }

    fn take(row: &mut Cursor) -> Self {
        std::array::from_fn(|_| T::take(row))
    }
}

impl<const N: usize> Packed for BitSet<[u64; N]> {
    fn put(&self, numbers: &mut Numbers) {
        for word in self.words() {
            word.put(numbers);
        }
    }

    fn take(row: &mut Cursor) -> Self {
        Self::from_words(Packed::take(row))
    }
}
