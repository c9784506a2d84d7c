//! renet and renetcode index by some numbers that they take from a packet, and panic if those are out of range.
//! Such packets are stopped here.

use renetcode::NETCODE_MAX_PACKET_BYTES;

const SIGNATURE_BYTES: usize = 16;
/// netcode allows eight, but overflows near the top of that range, which no real connection comes near.
const MAX_SEQUENCE_BYTES: usize = 7;
/// 76 KB: far more than all that is in view.
const MAX_SLICES: u64 = 64;

/// What a renet packet carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cargo {
    /// Whole messages that are kept until their turn.
    Certain,
    /// Part of a long message.
    Slice,
    /// Which packets have come.
    Receipt,
    /// Whole fleeting messages.
    Other,
}

/// Whether netcode can safely be given this datagram.
pub(super) fn is_sound(datagram: &[u8]) -> bool {
    datagram.first().map(|prefix| usize::from(prefix >> 4)).is_some_and(|sequence_bytes| {
        let sizes = 1 + sequence_bytes + SIGNATURE_BYTES..=NETCODE_MAX_PACKET_BYTES;
        sequence_bytes <= MAX_SEQUENCE_BYTES && sizes.contains(&datagram.len())
    })
}

/// What a decrypted packet carries, if renet can safely be given it.
pub(super) fn cargo(packet: &[u8]) -> Option<Cargo> {
    let (kind, mut rest) = packet.split_first()?;
    match kind {
        0 => Some(Cargo::Certain),
        2 | 3 => {
            let _sequence = take_number(&mut rest)?;
            let _channel = rest.split_off_first()?;
            let _message = take_number(&mut rest)?;
            let (index, count) = (take_number(&mut rest)?, take_number(&mut rest)?);
            (index < count && count <= MAX_SLICES).then_some(Cargo::Slice)
        }
        4 => Some(Cargo::Receipt),
        _ => Some(Cargo::Other),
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
        assert_eq!(slice(&[1], 2), Some(Cargo::Slice));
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
}
