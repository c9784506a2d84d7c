//! Delta coding of a list of views: only those that were added, removed or changed are written.

use std::cmp::Ordering;

use super::bits::{Reader, Writer};
use super::limits::Malformed;
use super::numbers::{Packed, STEPS_PER_SPEED, STEPS_PER_UNIT, read_changes, write_changes};
use crate::protocol::TICK_SECONDS;

/// An element of one of a Snapshot's lists, which are sorted by id. The id is not part of the row.
pub(super) trait View: Packed + Clone + PartialEq {
    /// The row begins with a velocity, followed by this many positions that move with it.
    const POSITIONS: usize;
    /// The most elements that are written or read.
    const MAX_VIEWS: usize;

    fn id(&self) -> u32;

    fn with_id(self, id: u32) -> Self;
}

/// The predicted change of a row's next number. The first position moves by the mean of the old and new velocities,
/// which is exact for a free fall, and later positions move as the first did.
pub(super) fn predict<V: View>(old: &[i64], so_far: &[i64], ticks: i64) -> i64 {
    let vector = so_far.len() / 3;
    let axis = so_far.len() % 3;
    if old.is_empty() || !(1..=V::POSITIONS).contains(&vector) {
        0
    } else if vector == 1 {
        let speed = (old[axis] as f64 + so_far[axis] as f64) / 2.0 / STEPS_PER_SPEED;
        (speed * ticks as f64 * TICK_SECONDS * STEPS_PER_UNIT).round() as i64
    } else {
        so_far[3 + axis].wrapping_sub(old[3 + axis])
    }
}

pub(super) fn write<V: View>(writer: &mut Writer, base: &[V], new: &[V], ticks: i64) {
    let [mut base, mut new] = [base, new].map(|views| &views[..views.len().min(V::MAX_VIEWS)]);
    let mut last_id = 0;
    loop {
        let order = match (base.first(), new.first()) {
            (Some(old_view), Some(new_view)) => old_view.id().cmp(&new_view.id()),
            (Some(_), None) => Ordering::Less,
            (None, _) => Ordering::Greater,
        };
        let old_view = if order.is_le() { base.split_off_first() } else { None };
        let new_view = if order.is_ge() { new.split_off_first() } else { None };
        let Some(id) = old_view.or(new_view).map(V::id) else { return writer.flag(false) };
        if old_view == new_view {
            continue;
        }
        let old = old_view.map(V::numbers);
        let row = new_view.map(V::numbers);
        if old != row {
            writer.flag(true);
            writer.count(id.wrapping_sub(last_id).into());
            writer.flag(row.is_some());
            last_id = id;
            if let Some(row) = row {
                let old = old.unwrap_or_default();
                write_changes(writer, &row, &old, |so_far| predict::<V>(&old, so_far, ticks));
            }
        }
    }
}

pub(super) fn read<V: View>(reader: &mut Reader, mut base: &[V], ticks: i64) -> Result<Vec<V>, Malformed> {
    let mut new = Vec::with_capacity(base.len());
    let mut last_id = None;
    while reader.flag()? {
        let id = last_id.unwrap_or(0u32).wrapping_add(reader.count()? as u32);
        if last_id.replace(id) >= Some(id) {
            return Err(Malformed("its ids are out of order"));
        }
        let (unchanged, rest) = base.split_at(base.partition_point(|view| view.id() < id));
        new.extend_from_slice(unchanged);
        let old_view = rest.first().filter(|view| view.id() == id);
        base = &rest[old_view.is_some().into()..];
        if reader.flag()? {
            let old = old_view.map(V::numbers).unwrap_or_default();
            let row = read_changes(reader, &old, |so_far| predict::<V>(&old, so_far, ticks))?;
            new.push(V::from_numbers(&row).with_id(id));
        }
        if new.len() > V::MAX_VIEWS {
            break;
        }
    }
    new.extend_from_slice(base);
    if new.len() > V::MAX_VIEWS { Err(Malformed("it has too many views")) } else { Ok(new) }
}
