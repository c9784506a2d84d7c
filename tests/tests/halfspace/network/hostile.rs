//! Packets that no client of ours would send, given to a server in memory.

use std::time::Duration;

use halfspace_engine::math::Random;
use halfspace_net::{Datagram, Policy};
use halfspace_sim::Mode;
use halfspace_sim::protocol::Command;
use renetcode::{ClientAuthentication, ConnectToken, NetcodeClient};

use super::arena;
use super::table::{SERVER, Table, address};

const PROTOCOL: u64 = u64::from_le_bytes(*b"HALFSPCE");

/// A table at which one player walks about, and must come to no harm.
fn table() -> Table {
    let mut table = Table::new(&arena().compile(), Mode::Deathmatch, Policy::default());
    table.invite("Ada");
    table.guests[0].command.forward = Command::FULL;
    table
}

fn assert_undisturbed(mut table: Table) {
    table.pass(10);
    let guest = &table.guests[0];
    assert_eq!((&guest.parting, guest.client.worst_correction()), (&None, 0.0));
    assert!(table.server.run().tick().0 - guest.client.newest().unwrap().tick.0 <= 3);
}

fn noise(random: &mut Random, most: usize) -> Vec<u8> {
    (0..random.below(most)).map(|_| random.bits() as u8 >> random.below(8)).collect()
}

fn token(id: u64) -> ConnectToken {
    ConnectToken::generate(Duration::ZERO, PROTOCOL, 300, id, 15, vec![SERVER], None, &[0; 32]).unwrap()
}

/// A connection that says whatever it is given.
struct Rogue(NetcodeClient, u16);

impl Rogue {
    fn new(connect_token: ConnectToken, port: u16) -> Self {
        Self(NetcodeClient::new(Duration::ZERO, ClientAuthentication::Secure { connect_token }).unwrap(), port)
    }

    /// Sends its next part of the handshake.
    fn knock(&mut self, table: &mut Table) {
        if let Some((bytes, _)) = self.0.update(Duration::from_millis(300)) {
            table.server.receive(Datagram { peer: address(self.1), bytes: bytes.to_vec() });
        }
        self.listen(table);
    }

    fn connect(table: &mut Table, port: u16) -> Self {
        let mut rogue = Self::new(token(port.into()), port);
        while rogue.0.is_connecting() {
            rogue.knock(table);
        }
        assert!(rogue.0.is_connected());
        rogue
    }

    fn say(&mut self, table: &mut Table, packet: &[u8]) {
        if let Ok((_, bytes)) = self.0.generate_payload_packet(packet) {
            table.server.receive(Datagram { peer: address(self.1), bytes: bytes.to_vec() });
        }
    }

    /// Says one whole message on a channel: 0 is the fleeting one, and 1 the certain one.
    fn tell(&mut self, table: &mut Table, channel: u8, number: u8, message: &[u8]) {
        let length = (message.len() as u16 | 0x4000).to_be_bytes();
        let head = if channel == 1 { vec![0, number, 1, 0, 1, number] } else { vec![1, number, 0, 0, 1] };
        self.say(table, &[&head, &length[..], message].concat());
    }

    fn listen(&mut self, table: &mut Table) -> Vec<u8> {
        table.pass(3);
        let own = table.stray.drain(..).filter(|datagram| datagram.peer.port() == self.1);
        own.flat_map(|mut datagram| self.0.process_packet(&mut datagram.bytes).unwrap_or_default().to_vec()).collect()
    }

    fn hello(&mut self, table: &mut Table, version: &str) {
        self.tell(table, 1, 0, &postcard::to_stdvec(&(0u8, version, "Rogue", [0u8; 32])).unwrap());
    }
}

const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), " (protocol 1)");

#[test]
fn noise_and_spoilt_copies_from_any_address_change_nothing() {
    let (mut table, mut random) = (table(), Random::new(1));
    for _ in 0..200 {
        table.pass(1);
        let real = table.overheard.clone().unwrap();
        for peer in [real.peer, address(9)] {
            let mut spoilt = real.bytes.clone();
            spoilt[random.below(real.bytes.len())] ^= 1 << random.below(8);
            let cut = real.bytes[..random.below(real.bytes.len())].to_vec();
            let prefixed = [&[random.bits() as u8], &[0xff; 17][..]].concat();
            for bytes in [spoilt, cut, prefixed, real.bytes.clone(), noise(&mut random, 40), noise(&mut random, 3000)] {
                table.server.receive(Datagram { peer, bytes });
            }
        }
    }
    assert_undisturbed(table);
}

#[test]
fn a_connection_that_breaks_the_channels_is_dropped() {
    let mut table = table();
    let slice_out_of_range = [&[3, 0, 0, 0, 9, 2, 0x44, 0xb0][..], &[0; 1200]].concat();
    let far_ahead = |number: u8| {
        [&[0, 0, 1, 0, 200][..], &(0..200).flat_map(|id| [0x80, 1, number, id, 0]).collect::<Vec<_>>()].concat()
    };
    let ways = [vec![slice_out_of_range], vec![vec![9]], vec![vec![1, 0, 7, 0, 0]], (0..40).map(far_ahead).collect()];
    for (port, packets) in (10..).zip(ways) {
        let mut rogue = Rogue::connect(&mut table, port);
        packets.iter().for_each(|packet| rogue.say(&mut table, packet));
        rogue.listen(&mut table);
        assert!(rogue.0.is_disconnected(), "way {}", port - 10);
    }
    assert_undisturbed(table);
}

#[test]
fn a_seated_client_may_send_any_input_at_all() {
    let (mut table, mut random) = (table(), Random::new(2));
    for port in 10..30 {
        let mut rogue = Rogue::connect(&mut table, port);
        rogue.hello(&mut table, VERSION);
        rogue.tell(&mut table, 1, 1, &[2, 1]);
        rogue.listen(&mut table);
        assert_eq!(table.server.run().snapshot().players.len(), 2);
        // No push and no button, so that it cannot lawfully disturb the other.
        let order = (0i8, 0i8, random.bits() as u16, i16::MIN, 0u8, 255u8, 255u8, true, u32::MAX, 0u16);
        for (number, first) in [0, u32::MAX - 1, u32::MAX].into_iter().enumerate() {
            let input = postcard::to_stdvec(&(1u32, random.bits() as u32, first, vec![order; 60])).unwrap();
            rogue.tell(&mut table, 0, number as u8 + 2, &input);
            rogue.listen(&mut table);
            assert!(rogue.0.is_connected());
        }
        rogue.tell(&mut table, port as u8 % 2, 2, &[&[0xff; 6][..], &noise(&mut random, 900)].concat());
        rogue.listen(&mut table);
        assert!(rogue.0.is_disconnected());
    }
    assert_undisturbed(table);
}

#[test]
fn another_version_is_told_this_one_and_does_not_keep_its_place() {
    let mut table = table();
    let mut rogue = Rogue::connect(&mut table, 10);
    rogue.hello(&mut table, "0.0.1");
    let farewell = postcard::to_stdvec(&(1u8, 0u8, VERSION)).unwrap();
    assert!(rogue.listen(&mut table).windows(farewell.len()).any(|bytes| bytes == farewell));
    (0..110).for_each(|_| _ = rogue.listen(&mut table));
    assert!(rogue.0.is_disconnected());
    assert_undisturbed(table);
}

#[test]
fn a_caller_that_never_answers_its_challenge_is_forgotten() {
    let mut table = table();
    Rogue::new(token(1), 10).knock(&mut table);
    table.pass(11 * 60);
    Rogue::connect(&mut table, 10);
    assert_undisturbed(table);
}

#[test]
fn a_second_connection_with_one_id_leaves_no_player_behind() {
    let (mut table, same_id) = (table(), token(10));
    let client_to_server_key = same_id.client_to_server_key;
    Rogue::new(same_id, 11).knock(&mut table);
    let mut seated = Rogue::connect(&mut table, 10);
    seated.hello(&mut table, VERSION);
    seated.tell(&mut table, 1, 1, &[2, 1]);
    seated.listen(&mut table);
    assert_eq!(table.server.run().snapshot().players.len(), 2);

    // It answers the first request's challenge with that of another id.
    let mut twin = Rogue::new(ConnectToken { client_to_server_key, ..token(11) }, 11);
    (0..2).for_each(|_| twin.knock(&mut table));
    assert_eq!(table.server.run().snapshot().players.len(), 1);
    assert_undisturbed(table);
}
