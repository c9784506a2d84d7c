//! A client's end: its one connection.

use std::mem;
use std::net::SocketAddr;
use std::time::Duration;

use renet::RenetClient;
use renetcode::{DisconnectReason, NetcodeClient};

use super::screening::{self, Cargo, Slices};
use super::{Channel, Datagram, channels, dial};
use crate::Parting;

/// Leaving is not acknowledged, so it is said more than once.
const FAREWELLS: usize = 3;

/// A connection to a server.
pub(crate) struct Line {
    netcode: NetcodeClient,
    renet: RenetClient,
    slices: Slices,
    outgoing: Vec<Datagram>,
}

impl Line {
    pub(crate) fn new(server: SocketAddr) -> Self {
        let (slices, outgoing) = Default::default();
        Self { netcode: dial(server), renet: RenetClient::new(channels()), slices, outgoing }
    }

    pub(crate) fn receive(&mut self, mut datagram: Datagram) {
        if datagram.peer == self.netcode.server_addr()
            && screening::is_sound(&datagram.bytes)
            && let Some(packet) = self.netcode.process_packet(&mut datagram.bytes)
        {
            match screening::cargo(packet) {
                None => {}
                Some(Cargo::Slice(slice)) if !self.slices.admit(slice) => {}
                Some(_) => self.renet.process_packet(packet),
            }
        }
    }

    pub(crate) fn advance(&mut self, time: Duration) {
        self.renet.update(time);
        self.outgoing.extend(self.netcode.update(time).map(|(bytes, peer)| Datagram::new(peer, bytes)));
    }

    /// Why the connection has ended, if it has.
    pub(crate) fn parting(&self) -> Option<Parting> {
        let garbled = self.renet.is_disconnected().then_some(Parting::Garbled);
        garbled.or(self.netcode.disconnect_reason().map(|reason| match reason {
            DisconnectReason::ConnectionDenied => Parting::Full,
            DisconnectReason::ConnectionTimedOut => Parting::Silent,
            DisconnectReason::DisconnectedByClient | DisconnectReason::DisconnectedByServer => Parting::Dropped,
            _ => Parting::NoAnswer,
        }))
    }

    pub(crate) fn next_message(&mut self, channel: Channel) -> Option<Vec<u8>> {
        self.renet.receive_message(channel).map(Into::into)
    }

    /// Sends `message`, unless so many are waiting that the server would not take it.
    pub(crate) fn send(&mut self, channel: Channel, message: Vec<u8>) {
        if self.renet.can_send_message(channel, message.len()) {
            self.renet.send_message(channel, message);
        }
    }

    /// Turns what was sent into datagrams.
    pub(crate) fn flush(&mut self) {
        if self.netcode.is_connected() {
            for packet in self.renet.get_packets_to_send() {
                let sealed = self.netcode.generate_payload_packet(&packet);
                self.outgoing.extend(sealed.map(|(peer, bytes)| Datagram::new(peer, bytes)));
            }
        }
    }

    pub(crate) fn close(&mut self) {
        if let Ok((peer, bytes)) = self.netcode.disconnect() {
            self.outgoing.extend(vec![Datagram::new(peer, bytes); FAREWELLS]);
        }
    }

    pub(crate) fn take_outgoing(&mut self) -> Vec<Datagram> {
        mem::take(&mut self.outgoing)
    }
}
