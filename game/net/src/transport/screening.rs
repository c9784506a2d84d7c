//! renet and renetcode index by some numbers that they take from a packet, and panic if those are out of range; and
//! renet's limit on memory does not count empty messages. Such packets are stopped here.

use std::collections::BTreeMap;

use renetcode::NETCODE_MAX_PACKET_BYTES;

const SIGNATURE_BYTES: usize = 16;
/// netcode allows eight, but overflows near the top of that range, which no real connection comes near.
const MAX_SEQUENCE_BYTES: usize = 7;
/// 76 KB: far more than all that is in view.
const MAX_SLICES: u64 = 64;
/// More than a channel has room for.
const LONG_MESSAGES_KEPT: usize = 1024;

/// What a renet packet carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cargo {
    /// Whole messages that are kept until their turn.
    Certain,
    /// Part of a long message.
    Slice(Slice),
    /// Which packets have come.
    Receipt,
    /// Whole fleeting messages.
    Other,
}

/// What a slice says of its message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slice {
    is_certain: bool,
    message: u64,
    count: u64,
}

/// Whether netcode can safely be given this datagram.
pub(super) fn is_sound(datagram: &[u8]) -> bool {
    datagram.first().map(|prefix| usize::from(prefix >> 4)).is_some_and(|sequence_bytes| {
        let sizes = 1 + sequence_bytes + SIGNATURE_BYTES..=NETCODE_MAX_PACKET_BYTES;
        sequence_bytes <= MAX_SEQUENCE_BYTES && sizes.contains(&datagram.len())
    })
}

/// What a decrypted packet carries, if renet can safely be given it. A slice must also pass [`Slices::admit`].
pub(super) fn cargo(packet: &[u8]) -> Option<Cargo> {
    let (&kind, mut rest) = packet.split_first()?;
    let _sequence = take_number(&mut rest)?;
    let _channel = rest.split_off_first()?;
    match kind {
        0 => {
            for _ in 0..u16::from_be_bytes(rest.split_off(..2)?.try_into().ok()?) {
                let _message = take_number(&mut rest)?;
                let length = usize::try_from(take_number(&mut rest)?).ok().filter(|&length| length > 0)?;
                rest.split_off(..length)?;
            }
            Some(Cargo::Certain)
        }
        2 | 3 => {
            let (message, index, count) = (take_number(&mut rest)?, take_number(&mut rest)?, take_number(&mut rest)?);
            (index < count && count <= MAX_SLICES).then_some(Cargo::Slice(Slice {
                is_certain: kind == 2,
                message,
                count,
            }))
        }
        4 => Some(Cargo::Receipt),
        _ => Some(Cargo::Other),
    }
}

/// How many slices the newest long messages of each channel have. renet makes room by the first slice that comes, and
/// trusts the others to agree.
#[derive(Default)]
pub(super) struct Slices([BTreeMap<u64, u64>; 2]);

impl Slices {
    /// Whether `slice` is known to agree with all others of its message.
    pub(super) fn admit(&mut self, Slice { is_certain, message, count }: Slice) -> bool {
        let counts = &mut self.0[usize::from(is_certain)];
        counts.entry(message).or_insert(count);
        if counts.len() > LONG_MESSAGES_KEPT {
            counts.pop_first();
        }
        counts.get(&message) == Some(&count)
    }
}

/// A number as QUIC writes them: its top two bits give its length.
fn take_number(bytes: &mut &[u8]) -> Option<u64> {
    let (first, rest) = bytes.split_off(..1 << (bytes.first()? >> 6))?.split_first()?;
    Some(rest.iter().fold(u64::from(first & 0x3f), |number, &byte| number << 8 | u64::from(byte)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slice_must_lie_within_its_message() {
        let slice = |index: &[u8], count| cargo(&[&[3, 0x40, 9, 0, 5], index, &[count, 1, 0]].concat());
        assert_eq!(slice(&[1], 2), Some(Cargo::Slice(Slice { is_certain: false, message: 5, count: 2 })));
        assert_eq!(slice(&[2], 2), None);
        assert_eq!(slice(&[0x41, 0], 2), None);
        assert_eq!(cargo(&[3, 0xc0]), None);
    }

    #[test]
    fn a_datagram_must_have_room_for_its_sequence_and_signature() {
        let datagram = |prefix, length| is_sound(&[vec![prefix], vec![0; length]].concat());
        assert!(datagram(0x25, 18));
        assert!(!datagram(0x25, 17) && !datagram(0x95, 100) && !datagram(0x25, 1400) && !is_sound(&[]));
    }

    #[test]
    fn the_slices_of_a_message_must_agree_on_their_number() {
        let mut slices = Slices::default();
        let mut admit = |message, count| slices.admit(Slice { is_certain: true, message, count });
        assert!(admit(0, 2) && !admit(0, 9) && admit(0, 2));
        assert!((1..=LONG_MESSAGES_KEPT as u64).all(|message| admit(message, 3)));
        assert!(!admit(0, 9) && admit(1, 3));
    }

    #[test]
    fn a_certain_message_must_not_be_empty() {
        assert_eq!(cargo(&[0, 0, 1, 0, 2, 5, 1, 7, 6, 1, 7]), Some(Cargo::Certain));
        assert_eq!(cargo(&[0, 0, 1, 0, 2, 5, 1, 7, 6, 0]), None);
    }
}
