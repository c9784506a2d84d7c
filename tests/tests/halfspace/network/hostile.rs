//! Malformed and hostile packets, given to a server in memory.

use std::time::Duration;

use halfspace_engine::math::Random;
use halfspace_net::{Datagram, ServerOptions};
use halfspace_sim::Mode;
use halfspace_sim::protocol::Command;
use renetcode::{ClientAuthentication, ConnectToken, NetcodeClient};

use super::arena;
use super::harness::{Harness, SERVER, address};

const PROTOCOL: u64 = u64::from_le_bytes(*b"HALFSPCE");

/// A server with one ordinary player, who keeps walking and must not be affected.
fn harness() -> Harness {
    let mut harness = Harness::new(&arena().compile(), Mode::Deathmatch, ServerOptions::default());
    harness.connect("Ada");
    harness.peers[0].command.forward = Command::FULL;
    harness
}

fn assert_undisturbed(mut harness: Harness) {
    harness.run_ticks(10);
    let peer = &harness.peers[0];
    assert_eq!(peer.disconnect_reason, None);
    assert_eq!(peer.client.worst_correction(), 0.0);
    assert!(harness.game().tick().0 - peer.client.newest_snapshot().unwrap().tick.0 <= 3);
}

fn noise(random: &mut Random, max_length: usize) -> Vec<u8> {
    (0..random.below(max_length)).map(|_| random.bits() as u8 >> random.below(8)).collect()
}

fn token(id: u64) -> ConnectToken {
    ConnectToken::generate(Duration::ZERO, PROTOCOL, 300, id, 15, vec![SERVER], None, &[0; 32]).unwrap()
}

/// A netcode connection that sends arbitrary payloads.
struct RawClient {
    netcode: NetcodeClient,
    port: u16,
}

impl RawClient {
    fn new(connect_token: ConnectToken, port: u16) -> Self {
        Self {
            netcode: NetcodeClient::new(Duration::ZERO, ClientAuthentication::Secure { connect_token }).unwrap(),
            port,
        }
    }

    /// Sends its next part of the handshake.
    fn step_handshake(&mut self, harness: &mut Harness) {
        if let Some((bytes, _)) = self.netcode.update(Duration::from_millis(300)) {
            harness.server.receive(Datagram { peer: address(self.port), bytes: bytes.to_vec() });
        }
        self.receive(harness);
    }

    fn connect(harness: &mut Harness, port: u16) -> Self {
        let mut raw = Self::new(token(port.into()), port);
        while raw.netcode.is_connecting() {
            raw.step_handshake(harness);
        }
        assert!(raw.netcode.is_connected());
        raw
    }

    fn send_packet(&mut self, harness: &mut Harness, packet: &[u8]) {
        if let Ok((_, bytes)) = self.netcode.generate_payload_packet(packet) {
            harness.server.receive(Datagram { peer: address(self.port), bytes: bytes.to_vec() });
        }
    }

    /// Sends one whole message on a channel: 0 is unreliable and 1 is reliable.
    fn send_message(&mut self, harness: &mut Harness, channel: u8, number: u8, message: &[u8]) {
        let length = (message.len() as u16 | 0x4000).to_be_bytes();
        let header = if channel == 1 { vec![0, number, 1, 0, 1, number] } else { vec![1, number, 0, 0, 1] };
        self.send_packet(harness, &[&header, &length[..], message].concat());
    }

    fn receive(&mut self, harness: &mut Harness) -> Vec<u8> {
        harness.run_ticks(3);
        let own = harness.unrouted.drain(..).filter(|datagram| datagram.peer.port() == self.port);
        own.flat_map(|mut datagram| self.netcode.process_packet(&mut datagram.bytes).unwrap_or_default().to_vec())
            .collect()
    }

    fn log_in(&mut self, harness: &mut Harness, version: &str) {
        self.send_message(harness, 1, 0, &postcard::to_stdvec(&(0u8, version, "Rogue", [0u8; 32])).unwrap());
    }
}

const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), " (protocol 2)");

#[test]
fn noise_and_corrupted_copies_from_any_address_change_nothing() {
    let mut harness = harness();
    let mut random = Random::new(1);
    for _ in 0..200 {
        harness.run_ticks(1);
        let real = harness.last_to_server.clone().unwrap();
        for peer in [real.peer, address(9)] {
            let mut corrupted = real.bytes.clone();
            corrupted[random.below(real.bytes.len())] ^= 1 << random.below(8);
            let truncated = real.bytes[..random.below(real.bytes.len())].to_vec();
            let prefixed = [&[random.bits() as u8], &[0xff; 17][..]].concat();
            for bytes in
                [corrupted, truncated, prefixed, real.bytes.clone(), noise(&mut random, 40), noise(&mut random, 3000)]
            {
                harness.server.receive(Datagram { peer, bytes });
            }
        }
    }
    assert_undisturbed(harness);
}

#[test]
fn a_connection_that_breaks_the_channels_is_dropped() {
    let mut harness = harness();
    let slice_out_of_range = [&[3, 0, 0, 0, 9, 2, 0x44, 0xb0][..], &[0; 1200]].concat();
    let far_ahead = |number: u8| {
        [&[0, 0, 1, 0, 200][..], &(0..200).flat_map(|id| [0x80, 1, number, id, 0]).collect::<Vec<_>>()].concat()
    };
    let cases = [vec![slice_out_of_range], vec![vec![9]], vec![vec![1, 0, 7, 0, 0]], (0..40).map(far_ahead).collect()];
    for (port, packets) in (10..).zip(cases) {
        let mut raw = RawClient::connect(&mut harness, port);
        for packet in &packets {
            raw.send_packet(&mut harness, packet);
        }
        raw.receive(&mut harness);
        assert!(raw.netcode.is_disconnected(), "case {}", port - 10);
    }
    assert_undisturbed(harness);
}

#[test]
fn a_spawned_client_may_send_any_input_at_all() {
    let mut harness = harness();
    let mut random = Random::new(2);
    for port in 10..30 {
        let mut raw = RawClient::connect(&mut harness, port);
        raw.log_in(&mut harness, VERSION);
        raw.send_message(&mut harness, 1, 1, &[2, 1]);
        raw.receive(&mut harness);
        assert_eq!(harness.game().snapshot().players.len(), 2);
        // No movement and no buttons, so that it cannot affect the other player within the rules.
        let command = (0i8, 0i8, random.bits() as u16, i16::MIN, 0u8, 255u8, 255u8, true, u32::MAX, 0u16);
        for (number, first) in [0, u32::MAX - 1, u32::MAX].into_iter().enumerate() {
            let input = postcard::to_stdvec(&(1u32, random.bits() as u32, first, vec![command; 60])).unwrap();
            raw.send_message(&mut harness, 0, number as u8 + 2, &input);
            raw.receive(&mut harness);
            assert!(raw.netcode.is_connected());
        }
        raw.send_message(&mut harness, port as u8 % 2, 2, &[&[0xff; 6][..], &noise(&mut random, 900)].concat());
        raw.receive(&mut harness);
        assert!(raw.netcode.is_disconnected());
    }
    assert_undisturbed(harness);
}

#[test]
fn another_version_is_told_this_one_and_disconnected() {
    let mut harness = harness();
    let mut raw = RawClient::connect(&mut harness, 10);
    raw.log_in(&mut harness, "0.0.1");
    let refusal = postcard::to_stdvec(&(1u8, 0u8, VERSION)).unwrap();
    assert!(raw.receive(&mut harness).windows(refusal.len()).any(|bytes| bytes == refusal));
    for _ in 0..110 {
        raw.receive(&mut harness);
    }
    assert!(raw.netcode.is_disconnected());
    assert_undisturbed(harness);
}

#[test]
fn an_unanswered_challenge_expires() {
    let mut harness = harness();
    RawClient::new(token(1), 10).step_handshake(&mut harness);
    harness.run_ticks(11 * 60);
    RawClient::connect(&mut harness, 10);
    assert_undisturbed(harness);
}

#[test]
fn a_second_connection_with_one_id_leaves_no_player_behind() {
    let mut harness = harness();
    let same_id = token(10);
    let client_to_server_key = same_id.client_to_server_key;
    RawClient::new(same_id, 11).step_handshake(&mut harness);
    let mut spawned = RawClient::connect(&mut harness, 10);
    spawned.log_in(&mut harness, VERSION);
    spawned.send_message(&mut harness, 1, 1, &[2, 1]);
    spawned.receive(&mut harness);
    assert_eq!(harness.game().snapshot().players.len(), 2);

    // It answers the first request's challenge with that of another id.
    let mut twin = RawClient::new(ConnectToken { client_to_server_key, ..token(11) }, 11);
    for _ in 0..2 {
        twin.step_handshake(&mut harness);
    }
    assert_eq!(harness.game().snapshot().players.len(), 1);
    assert_undisturbed(harness);
}
