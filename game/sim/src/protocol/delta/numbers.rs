//! Values as rows of whole numbers, and rows as their differences from other rows.
//!
//! Any row is some value: numbers that are missing are 0, and those out of range are brought within it.

use std::slice;

use glam::DVec3;
use halfspace_engine::geometry::MAX_COORDINATE;
use halfspace_engine::math::Degrees;
use smallvec::SmallVec;

use super::Malformed;
use super::bits::{Reader, Writer};

pub(super) const STEPS_PER_UNIT: f64 = 16.0;
pub(super) const STEPS_PER_SPEED: f64 = 0.5;
const STEPS_PER_DEGREE: f64 = 64.0;
pub(super) const STEPS_PER_NORMAL: f64 = 64.0;
/// A mover's offset can span the level, so no measure is larger than this.
const MAX_MEASURE: f64 = 4.0 * MAX_COORDINATE;
/// Longer texts are cut. A screen holds about half as much.
const MAX_TEXT_BYTES: usize = 2048;
/// The longest row: a text, and what goes with it.
const MAX_ROW: usize = MAX_TEXT_BYTES + 64;

pub(super) type Numbers = SmallVec<[i64; 64]>;

/// The numbers of a row that are still to be read.
pub(super) struct Rest<'a>(slice::Iter<'a, i64>);

impl Rest<'_> {
    pub(super) fn next(&mut self) -> i64 {
        self.0.next().copied().unwrap_or(0)
    }
}

/// A value that can be a row of numbers.
pub(super) trait Packed: Sized {
    fn put(&self, numbers: &mut Numbers);

    fn take(rest: &mut Rest) -> Self;

    fn numbers(&self) -> Numbers {
        let mut numbers = Numbers::new();
        self.put(&mut numbers);
        numbers
    }

    fn from_numbers(numbers: &[i64]) -> Self {
        Self::take(&mut Rest(numbers.iter()))
    }
}

/// Writes `new` as far as its last number that differs from `old`. Given the numbers so far, `drift` says by how much
/// the next is expected to have changed.
pub(super) fn write_changes(writer: &mut Writer, new: &[i64], old: &[i64], drift: impl Fn(&[i64]) -> i64) {
    let before = |index| old.get(index).copied().unwrap_or(0);
    let length = (0..new.len()).rfind(|&index| new[index] != before(index)).map_or(0, |last| last + 1);
    writer.count(length as u64);
    for index in 0..length {
        writer.change(new[index].wrapping_sub(before(index)).wrapping_sub(drift(&new[..index])));
    }
}

pub(super) fn read_changes(
    reader: &mut Reader,
    old: &[i64],
    drift: impl Fn(&[i64]) -> i64,
) -> Result<Numbers, Malformed> {
    let length = usize::try_from(reader.count()?).ok().filter(|&length| length <= MAX_ROW);
    let length = length.ok_or(Malformed("a view or an event is too long"))?;
    let mut new = Numbers::from_slice(old);
    new.resize(length.max(old.len()), 0);
    for index in 0..length {
        new[index] = new[index].wrapping_add(reader.change()?).wrapping_add(drift(&new[..index]));
    }
    Ok(new)
}

fn put_measure(measure: f64, steps: f64, numbers: &mut Numbers) {
    numbers.push((measure.clamp(-MAX_MEASURE, MAX_MEASURE) * steps).round() as i64);
}

fn take_measure(steps: f64, rest: &mut Rest) -> f64 {
    (rest.next() as f64 / steps).clamp(-MAX_MEASURE, MAX_MEASURE)
}

pub(super) fn put_vector(vector: DVec3, steps: f64, numbers: &mut Numbers) {
    vector.to_array().into_iter().for_each(|measure| put_measure(measure, steps, numbers));
}

pub(super) fn take_vector(steps: f64, rest: &mut Rest) -> DVec3 {
    DVec3::from_array([(); 3].map(|()| take_measure(steps, rest)))
}

macro_rules! whole_numbers {
    ($($number:ty),*) => {$(
        impl Packed for $number {
            fn put(&self, numbers: &mut Numbers) {
                numbers.push(*self as i64);
            }

            fn take(rest: &mut Rest) -> Self {
                rest.next() as Self
            }
        }
    )*};
}

whole_numbers!(u8, u16, u32, u64, i32);

impl Packed for bool {
    fn put(&self, numbers: &mut Numbers) {
        numbers.push((*self).into());
    }

    fn take(rest: &mut Rest) -> Self {
        rest.next() != 0
    }
}

/// A place.
impl Packed for DVec3 {
    fn put(&self, numbers: &mut Numbers) {
        put_vector(*self, STEPS_PER_UNIT, numbers);
    }

    fn take(rest: &mut Rest) -> Self {
        take_vector(STEPS_PER_UNIT, rest)
    }
}

impl Packed for Degrees {
    fn put(&self, numbers: &mut Numbers) {
        put_measure(self.0, STEPS_PER_DEGREE, numbers);
    }

    fn take(rest: &mut Rest) -> Self {
        Self(take_measure(STEPS_PER_DEGREE, rest))
    }
}

impl Packed for String {
    fn put(&self, numbers: &mut Numbers) {
        let length = (0..=MAX_TEXT_BYTES).rfind(|&length| self.is_char_boundary(length)).unwrap_or(0);
        numbers.push(length as i64);
        numbers.extend(self.bytes().take(length).map(i64::from));
    }

    fn take(rest: &mut Rest) -> Self {
        let length = (rest.next() as usize).min(MAX_TEXT_BYTES);
        Self::from_utf8_lossy(&(0..length).map(|_| u8::take(rest)).collect::<Vec<_>>()).into_owned()
    }
}

impl<T: Packed> Packed for Option<T> {
    fn put(&self, numbers: &mut Numbers) {
        self.is_some().put(numbers);
        self.iter().for_each(|value| value.put(numbers));
    }

    fn take(rest: &mut Rest) -> Self {
        bool::take(rest).then(|| T::take(rest))
    }
}

impl<T: Packed, const N: usize> Packed for [T; N] {
    fn put(&self, numbers: &mut Numbers) {
        self.iter().for_each(|value| value.put(numbers));
    }

    fn take(rest: &mut Rest) -> Self {
        std::array::from_fn(|_| T::take(rest))
    }
}
