//! Delta compression of Snapshots against earlier ones, and bit packing of Events. The network and demos share it.
//!
//! Positions are quantised to 1/16 unit, velocities to 2 units a second and angles to 1/64 degree. Quantising twice
//! changes nothing, so a writer may use the exact Snapshot as its base while the reader has only the quantised one.

mod bits;
mod layout;
mod limits;
mod list;
mod numbers;
mod size;

use bits::{Reader, Writer};
use glam::DVec3;
use layout::Head;
pub use limits::Malformed;
use limits::{MAX_LENGTH, MAX_NUMBERS};
use numbers::{Numbers, Packed, read_changes, write_changes};
pub use size::DeltaSize;

use super::{Event, Snapshot};

/// Appends to `bytes` the delta from `base` to `new`. A key frame's base is `Snapshot::default()`.
pub fn encode(base: &Snapshot, new: &Snapshot, bytes: &mut Vec<u8>) {
    let writer = &mut Writer::new(bytes);
    write_changes(writer, &Head::numbers(new), &Head::numbers(base), |_| 0);
    let ticks = i64::from(new.tick.0) - i64::from(base.tick.0);
    list::write(writer, &base.players, &new.players, ticks);
    list::write(writer, &base.machines, &new.machines, ticks);
    list::write(writer, &base.brushes, &new.brushes, ticks);
    list::write(writer, &base.things, &new.things, ticks);
    if !(base.switches.is_empty() && new.switches.is_empty()) {
        list::write(writer, &base.switches, &new.switches, ticks);
    }
}

/// Takes one delta from the front of `bytes`, and applies it to `base`. Its kinds are not checked against any Rules.
pub fn decode(base: &Snapshot, bytes: &mut &[u8]) -> Result<Snapshot, Malformed> {
    let reader = &mut Reader::new(bytes);
    let Head { snapshot: head, has_switches } = Head::from_numbers(&read_changes(reader, &Head::numbers(base), |_| 0)?);
    let has_switch_list = has_switches || !base.switches.is_empty();
    let ticks = i64::from(head.tick.0) - i64::from(base.tick.0);
    Ok(Snapshot {
        players: list::read(reader, &base.players, ticks)?,
        machines: list::read(reader, &base.machines, ticks)?,
        brushes: list::read(reader, &base.brushes, ticks)?,
        things: list::read(reader, &base.things, ticks)?,
        switches: if has_switch_list { list::read(reader, &base.switches, ticks)? } else { Vec::new() },
        ..head
    })
}

/// `position` as it is after encoding and decoding.
pub fn quantised(position: DVec3) -> DVec3 {
    DVec3::from_numbers(&position.numbers())
}

/// Appends `events` to `bytes`, each as a delta from the previous Event of its kind, since pellets land close together.
pub fn encode_events(events: &[Event], bytes: &mut Vec<u8>) {
    let writer = &mut Writer::new(bytes);
    let mut history = History::default();
    let mut total = 0;
    for numbers in events.iter().take(MAX_LENGTH).map(Event::numbers) {
        total += numbers.len();
        if total > MAX_NUMBERS {
            break;
        }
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
    let reader = &mut Reader::new(bytes);
    let mut history = History::default();
    let mut events = Vec::new();
    let mut total = 0;
    while reader.flag()? {
        let last = history.last_of(reader.count()? as u8);
        let event = Event::from_numbers(&read_changes(reader, last, |_| 0)?);
        *last = event.numbers();
        total += last.len();
        if events.len() == MAX_LENGTH || total > MAX_NUMBERS {
            return Err(Malformed("it has too many events"));
        }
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

#[cfg(test)]
mod tests {
    use super::limits::MAX_PLAYERS;
    use super::*;
    use crate::protocol::{PlayerId, PlayerView};

    #[test]
    fn a_long_text_cannot_be_repeated_without_end() {
        let message = Event::Message { player: PlayerId(0), text: "a".repeat(2045) };
        let most = MAX_NUMBERS / message.numbers().len();
        let mut bytes = Vec::new();
        encode_events(&vec![message.clone(); most + 1], &mut bytes);
        assert_eq!(decode_events(&mut &bytes[..]).unwrap().len(), most);

        let mut forged = Vec::new();
        let row = message.numbers();
        let writer = &mut Writer::new(&mut forged);
        for index in 0..=most {
            writer.flag(true);
            writer.count(row[0] as u64);
            write_changes(writer, &row, if index == 0 { &row[..1] } else { &row[..] }, |_| 0);
        }
        writer.flag(false);
        assert_eq!(decode_events(&mut &forged[..]), Err(Malformed("it has too many events")));
    }

    #[test]
    fn a_list_is_written_only_as_far_as_it_will_be_read() {
        let many_players = |first: u32| {
            let player = |id| PlayerView { id: PlayerId(id), ..PlayerView::from_numbers(&[]) };
            Snapshot { players: (first..).take(MAX_PLAYERS + 1).map(player).collect(), ..Snapshot::default() }
        };
        let mut base = Snapshot::default();
        let mut known = Snapshot::default();
        for new in [many_players(5), many_players(0)] {
            let mut bytes = Vec::new();
            encode(&base, &new, &mut bytes);
            known = decode(&known, &mut &bytes[..]).unwrap();
            assert_eq!(known.players, new.players[..MAX_PLAYERS]);
            base = new;
        }
    }
}
