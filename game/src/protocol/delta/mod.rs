//! Snapshots as their differences from earlier ones, and Events, in few bits. The network and demos share them.
//!
//! Places are rounded to a sixteenth of a unit, velocities to two units a second and angles to a 64th of a degree.
//! Rounding twice changes nothing, so a writer may use as its base the Snapshot that the reader has only rounded.

mod bits;
mod layout;
mod list;
mod numbers;

use bits::{Reader, Writer};
use numbers::{Numbers, Packed, read_changes, write_changes};

use super::{Event, Snapshot};

/// The most views in one list, and Events in one message.
const MAX_LENGTH: usize = 1 << 16;

/// Why bytes are not a delta.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Malformed(&'static str);

/// Adds to `bytes` what turns `base` into `new`. A key frame's base is `Snapshot::default()`.
pub fn encode(base: &Snapshot, new: &Snapshot, bytes: &mut Vec<u8>) {
    let (writer, old) = (&mut Writer::new(bytes), base.numbers());
    write_changes(writer, &new.numbers(), &old, |_| 0);
    let ticks = i64::from(new.tick.0) - i64::from(base.tick.0);
    list::write(writer, &base.players, &new.players, ticks);
    list::write(writer, &base.machines, &new.machines, ticks);
    list::write(writer, &base.brushes, &new.brushes, ticks);
    list::write(writer, &base.things, &new.things, ticks);
}

/// Takes one delta from the front of `bytes`, and applies it to `base`. Its kinds are not checked against any Rules.
pub fn decode(base: &Snapshot, bytes: &mut &[u8]) -> Result<Snapshot, Malformed> {
    let reader = &mut Reader::new(bytes);
    let head = Snapshot::from_numbers(&read_changes(reader, &base.numbers(), |_| 0)?);
    let ticks = i64::from(head.tick.0) - i64::from(base.tick.0);
    Ok(Snapshot {
        players: list::read(reader, &base.players, ticks)?,
        machines: list::read(reader, &base.machines, ticks)?,
        brushes: list::read(reader, &base.brushes, ticks)?,
        things: list::read(reader, &base.things, ticks)?,
        ..head
    })
}

/// Adds `events` to `bytes`, each as its difference from the last of its kind: pellets land close together.
pub fn encode_events(events: &[Event], bytes: &mut Vec<u8>) {
    let (writer, mut history) = (&mut Writer::new(bytes), History::default());
    for event in events.iter().take(MAX_LENGTH) {
        let numbers = event.numbers();
        let last = history.last_of(numbers[0] as u8);
        writer.flag(true);
        writer.count(numbers[0] as u64);
        write_changes(writer, &numbers, last, |_| 0);
        *last = numbers;
    }
    writer.flag(false);
}

/// Takes one list of Events from the front of `bytes`.
pub fn decode_events(bytes: &mut &[u8]) -> Result<Vec<Event>, Malformed> {
    let (reader, mut history, mut events) = (&mut Reader::new(bytes), History::default(), Vec::new());
    while reader.flag()? {
        if events.len() == MAX_LENGTH {
            return Err(Malformed("it has too many events"));
        }
        let last = history.last_of(reader.count()? as u8);
        let event = Event::from_numbers(&read_changes(reader, last, |_| 0)?);
        *last = event.numbers();
        events.push(event);
    }
    Ok(events)
}

/// The numbers of the last Event of each kind.
#[derive(Default)]
struct History(Vec<Numbers>);

impl History {
    fn last_of(&mut self, kind: u8) -> &mut Numbers {
        while self.0.len() <= usize::from(kind) {
            self.0.push([self.0.len() as i64].into_iter().collect());
        }
        &mut self.0[usize::from(kind)]
    }
}
