//! The client's end of the transport.

use std::mem;
use std::net::SocketAddr;
use std::time::Duration;

use renet::RenetClient;
use renetcode::{DisconnectReason as NetcodeReason, NetcodeClient};

use super::config::{Channel, connection_config, netcode_client};
use super::datagram::Datagram;
use super::packet_filter::{self, PacketKind, SliceCounts};
use crate::message::DisconnectReason;

/// The disconnect packet is not acknowledged, so it is sent this many times.
const DISCONNECT_REPEATS: usize = 3;

/// A connection to a server.
pub(crate) struct ClientTransport {
    netcode: NetcodeClient,
    renet: RenetClient,
    slice_counts: SliceCounts,
    outgoing: Vec<Datagram>,
}

impl ClientTransport {
    pub(crate) fn new(server: SocketAddr) -> Self {
        Self {
            netcode: netcode_client(server),
            renet: RenetClient::new(connection_config()),
            slice_counts: SliceCounts::default(),
            outgoing: Vec::new(),
        }
    }

    pub(crate) fn receive(&mut self, mut datagram: Datagram) {
        if datagram.peer == self.netcode.server_addr()
            && packet_filter::is_valid_datagram(&datagram.bytes)
            && let Some(packet) = self.netcode.process_packet(&mut datagram.bytes)
        {
            match packet_filter::classify(packet) {
                None => {}
                Some(PacketKind::Slice(slice)) if !self.slice_counts.accept(slice) => {}
                Some(_) => self.renet.process_packet(packet),
            }
        }
    }

    pub(crate) fn advance(&mut self, time: Duration) {
        self.renet.update(time);
        self.outgoing.extend(self.netcode.update(time).map(|(bytes, peer)| Datagram::new(peer, bytes)));
    }

    /// Why the connection has ended, if it has.
    pub(crate) fn disconnect_reason(&self) -> Option<DisconnectReason> {
        let malformed = self.renet.is_disconnected().then_some(DisconnectReason::Malformed);
        malformed.or(self.netcode.disconnect_reason().map(|reason| match reason {
            NetcodeReason::ConnectionDenied => DisconnectReason::Full,
            NetcodeReason::ConnectionTimedOut => DisconnectReason::TimedOut,
            NetcodeReason::DisconnectedByClient | NetcodeReason::DisconnectedByServer => DisconnectReason::Dropped,
            _ => DisconnectReason::NoAnswer,
        }))
    }

    pub(crate) fn next_message(&mut self, channel: Channel) -> Option<Vec<u8>> {
        self.renet.receive_message(channel).map(Into::into)
    }

    /// Queues `message`, or drops it if the channel is full, since the server would not accept it.
    pub(crate) fn send(&mut self, channel: Channel, message: Vec<u8>) {
        if self.renet.can_send_message(channel, message.len()) {
            self.renet.send_message(channel, message);
        }
    }

    /// Turns the queued messages into datagrams.
    pub(crate) fn flush(&mut self) {
        if self.netcode.is_connected() {
            for packet in self.renet.get_packets_to_send() {
                let encrypted = self.netcode.generate_payload_packet(&packet);
                self.outgoing.extend(encrypted.map(|(peer, bytes)| Datagram::new(peer, bytes)));
            }
        }
    }

    pub(crate) fn disconnect(&mut self) {
        if let Ok((peer, bytes)) = self.netcode.disconnect() {
            self.outgoing.extend(vec![Datagram::new(peer, bytes); DISCONNECT_REPEATS]);
        }
    }

    pub(crate) fn take_outgoing(&mut self) -> Vec<Datagram> {
        mem::take(&mut self.outgoing)
    }
}
