//! Packet validation in front of renet and renetcode.
//!
//! Both index by numbers read from a packet, and panic if those are out of range. renet's memory limit also does not
//! count empty messages. Such packets are dropped here.

use std::collections::BTreeMap;

use renetcode::NETCODE_MAX_PACKET_BYTES;

const SIGNATURE_BYTES: usize = 16;
/// netcode allows eight, but overflows near the top of that range, which no real connection reaches.
const MAX_SEQUENCE_BYTES: usize = 7;
/// The most slices (fragments) in one message: 76 KB, far more than any view needs.
const MAX_SLICES: u64 = 64;
/// More sliced messages than a channel has room for.
const MAX_TRACKED_MESSAGES: usize = 1024;

// The first byte of a renet packet.
const RELIABLE: u8 = 0;
const RELIABLE_SLICE: u8 = 2;
const UNRELIABLE_SLICE: u8 = 3;
const ACK: u8 = 4;

/// What a renet packet carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PacketKind {
    /// Whole reliable messages, which renet buffers until they are in order.
    Reliable,
    /// One fragment of a message that is too long for a packet.
    Slice(Slice),
    /// Acknowledgements.
    Ack,
    /// Whole unreliable messages, or an unknown kind that renet rejects by itself.
    Unreliable,
}

/// A slice's header: its channel, its message's id, and how many slices that message has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slice {
    is_reliable: bool,
    message: u64,
    count: u64,
}

/// Whether netcode can safely be given this datagram.
pub(super) fn is_valid_datagram(datagram: &[u8]) -> bool {
    datagram.first().map(|prefix| usize::from(prefix >> 4)).is_some_and(|sequence_bytes| {
        let sizes = 1 + sequence_bytes + SIGNATURE_BYTES..=NETCODE_MAX_PACKET_BYTES;
        sequence_bytes <= MAX_SEQUENCE_BYTES && sizes.contains(&datagram.len())
    })
}

/// The kind of a decrypted packet, or `None` if it is not safe to give to renet. A slice must also pass
/// [`SliceCounts::accept`].
pub(super) fn classify(packet: &[u8]) -> Option<PacketKind> {
    let (&kind, mut rest) = packet.split_first()?;
    let _sequence = read_varint(&mut rest)?;
    let _channel = rest.split_off_first()?;
    match kind {
        RELIABLE => {
            for _ in 0..u16::from_be_bytes(rest.split_off(..2)?.try_into().ok()?) {
                let _message = read_varint(&mut rest)?;
                let length = usize::try_from(read_varint(&mut rest)?).ok().filter(|&length| length > 0)?;
                rest.split_off(..length)?;
            }
            Some(PacketKind::Reliable)
        }
        RELIABLE_SLICE | UNRELIABLE_SLICE => {
            let message = read_varint(&mut rest)?;
            let index = read_varint(&mut rest)?;
            let count = read_varint(&mut rest)?;
            (index < count && count <= MAX_SLICES).then_some(PacketKind::Slice(Slice {
                is_reliable: kind == RELIABLE_SLICE,
                message,
                count,
            }))
        }
        ACK => Some(PacketKind::Ack),
        _ => Some(PacketKind::Unreliable),
    }
}

/// The slice counts of each channel's newest sliced messages. renet sizes its buffer by the first slice that arrives,
/// and trusts the others to agree.
#[derive(Default)]
pub(super) struct SliceCounts([BTreeMap<u64, u64>; 2]);

impl SliceCounts {
    /// Whether `slice` is known to have the same count as the other slices of its message.
    pub(super) fn accept(&mut self, Slice { is_reliable, message, count }: Slice) -> bool {
        let counts = &mut self.0[usize::from(is_reliable)];
        counts.entry(message).or_insert(count);
        if counts.len() > MAX_TRACKED_MESSAGES {
            counts.pop_first();
        }
        counts.get(&message) == Some(&count)
    }
}

/// Reads a QUIC variable-length integer, whose top two bits give its length.
fn read_varint(bytes: &mut &[u8]) -> Option<u64> {
    let (first, rest) = bytes.split_off(..1 << (bytes.first()? >> 6))?.split_first()?;
    Some(rest.iter().fold(u64::from(first & 0x3f), |number, &byte| number << 8 | u64::from(byte)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slice_must_lie_within_its_message() {
        let slice = |index: &[u8], count| classify(&[&[3, 0x40, 9, 0, 5], index, &[count, 1, 0]].concat());
        assert_eq!(slice(&[1], 2), Some(PacketKind::Slice(Slice { is_reliable: false, message: 5, count: 2 })));
        assert_eq!(slice(&[2], 2), None);
        assert_eq!(slice(&[0x41, 0], 2), None);
        assert_eq!(classify(&[3, 0xc0]), None);
    }

    #[test]
    fn a_datagram_must_have_room_for_its_sequence_and_signature() {
        let datagram = |prefix, length| is_valid_datagram(&[vec![prefix], vec![0; length]].concat());
        assert!(datagram(0x25, 18));
        assert!(!datagram(0x25, 17));
        assert!(!datagram(0x95, 100));
        assert!(!datagram(0x25, 1400));
        assert!(!is_valid_datagram(&[]));
    }

    #[test]
    fn the_slices_of_a_message_must_agree_on_their_number() {
        let mut slice_counts = SliceCounts::default();
        let mut accept = |message, count| slice_counts.accept(Slice { is_reliable: true, message, count });
        assert!(accept(0, 2));
        assert!(!accept(0, 9));
        assert!(accept(0, 2));
        assert!((1..=MAX_TRACKED_MESSAGES as u64).all(|message| accept(message, 3)));
        assert!(!accept(0, 9));
        assert!(accept(1, 3));
    }

    #[test]
    fn a_reliable_message_must_not_be_empty() {
        assert_eq!(classify(&[0, 0, 1, 0, 2, 5, 1, 7, 6, 1, 7]), Some(PacketKind::Reliable));
        assert_eq!(classify(&[0, 0, 1, 0, 2, 5, 1, 7, 6, 0]), None);
    }
}
