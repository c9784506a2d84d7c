//! A list of views as its difference from an earlier list: those that came, went or changed. The rest cost nothing.

use std::cmp::Ordering;

use super::Malformed;
use super::bits::{Reader, Writer};
use super::numbers::{Packed, STEPS_PER_SPEED, STEPS_PER_UNIT, read_changes, write_changes};
use crate::protocol::TICK_SECONDS;

/// One of a Snapshot's lists is of these, in the order of their ids. The id is no part of the row.
pub(super) trait View: Packed + Clone + PartialEq {
    /// Its row begins with a velocity, and this many places that move by that.
    const PLACES: usize;
    /// No more are written or read.
    const MOST: usize;

    fn id(&self) -> u32;

    fn with_id(self, id: u32) -> Self;
}

/// How far the next number of a row is expected to have moved. The first place goes by the mean of the two
/// velocities, which is exact for a free fall, and any other goes with the first.
fn drift<V: View>(old: &[i64], so_far: &[i64], ticks: i64) -> i64 {
    let (vector, axis) = (so_far.len() / 3, so_far.len() % 3);
    if old.is_empty() || !(1..=V::PLACES).contains(&vector) {
        0
    } else if vector == 1 {
        let speed = (old[axis] as f64 + so_far[axis] as f64) / 2.0 / STEPS_PER_SPEED;
        (speed * ticks as f64 * TICK_SECONDS * STEPS_PER_UNIT).round() as i64
    } else {
        so_far[3 + axis].wrapping_sub(old[3 + axis])
    }
}

pub(super) fn write<V: View>(writer: &mut Writer, base: &[V], new: &[V], ticks: i64) {
    let [mut base, mut new] = [base, new].map(|views| &views[..views.len().min(V::MOST)]);
    let mut last_id = 0;
    loop {
        let order = match (base.first(), new.first()) {
            (Some(was), Some(is)) => was.id().cmp(&is.id()),
            (Some(_), None) => Ordering::Less,
            (None, _) => Ordering::Greater,
        };
        let was = if order.is_le() { base.split_off_first() } else { None };
        let is = if order.is_ge() { new.split_off_first() } else { None };
        let Some(id) = was.or(is).map(V::id) else { return writer.flag(false) };
        if was == is {
            continue;
        }
        let (old, row) = (was.map(V::numbers), is.map(V::numbers));
        if old != row {
            writer.flag(true);
            writer.count(id.wrapping_sub(last_id).into());
            writer.flag(row.is_some());
            last_id = id;
            if let (old, Some(row)) = (old.unwrap_or_default(), row) {
                write_changes(writer, &row, &old, |so_far| drift::<V>(&old, so_far, ticks));
            }
        }
    }
}

pub(super) fn read<V: View>(reader: &mut Reader, mut base: &[V], ticks: i64) -> Result<Vec<V>, Malformed> {
    let (mut new, mut last_id) = (Vec::with_capacity(base.len()), None);
    while reader.flag()? {
        let id = last_id.unwrap_or(0u32).wrapping_add(reader.count()? as u32);
        if last_id.replace(id) >= Some(id) {
            return Err(Malformed("its ids are out of order"));
        }
        let (unchanged, rest) = base.split_at(base.partition_point(|view| view.id() < id));
        new.extend_from_slice(unchanged);
        let was = rest.first().filter(|view| view.id() == id);
        base = &rest[was.is_some().into()..];
        if reader.flag()? {
            let old = was.map(V::numbers).unwrap_or_default();
            let row = read_changes(reader, &old, |so_far| drift::<V>(&old, so_far, ticks))?;
            new.push(V::from_numbers(&row).with_id(id));
        }
        if new.len() > V::MOST {
            break;
        }
    }
    new.extend_from_slice(base);
    if new.len() > V::MOST { Err(Malformed("it has too many views")) } else { Ok(new) }
}
