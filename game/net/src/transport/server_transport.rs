//! The server's end of the transport. A bad packet costs its sender the connection, and affects no other client.

use std::collections::BTreeMap;
use std::mem;
use std::net::SocketAddr;
use std::time::Duration;

use renet::RenetServer;
use renetcode::{NetcodeServer, ServerAuthentication, ServerConfig, ServerResult};

use super::config::{Channel, NETCODE_PROTOCOL, TIMEOUT, connection_config, netcode_client};
use super::datagram::Datagram;
use super::packet_filter::{self, PacketKind};
use crate::rate_limit::RateLimit;

/// The rate limit on one client's packets. A normal client sends two a tick.
const PACKET_LIMIT: RateLimit = RateLimit::new(400.0, 240.0);
/// The type of netcode's challenge packet, which makes a client prove its address. The type is the low four bits of the
/// first byte.
const CHALLENGE_PACKET: u8 = 2;
/// renet adds an ack packet to every flush, which would be a seventh of the traffic. Only reliable messages need acks,
/// so unless one has arrived, only one flush in this many keeps its ack.
const FLUSHES_PER_ACK: u32 = 20;

pub(crate) type ClientId = renet::ClientId;

/// A client has connected or disconnected.
pub(crate) enum ConnectionEvent {
    Connected(ClientId),
    Disconnected(ClientId),
}

/// Limits one connection's incoming packets and outgoing acks.
struct Throttle {
    packet_limit: RateLimit,
    flushes_until_ack: u32,
}

impl Throttle {
    const NEW: Self = Self { packet_limit: PACKET_LIMIT, flushes_until_ack: 0 };
}

/// The connections of a server.
pub(crate) struct ServerTransport {
    netcode: NetcodeServer,
    table: ConnectionTable,
}

/// The state that netcode's results update. It is a separate struct because those results borrow the `NetcodeServer`.
struct ConnectionTable {
    renet: RenetServer,
    throttles: BTreeMap<ClientId, Throttle>,
    /// The addresses that have not answered their challenge, and for how long.
    challenged: BTreeMap<SocketAddr, Duration>,
    events: Vec<ConnectionEvent>,
    outgoing: Vec<Datagram>,
}

impl ServerTransport {
    pub(crate) fn new(max_clients: usize) -> Self {
        // The clock starts at 0, like each client's, so the two computers need not agree on the time.
        let netcode = NetcodeServer::new(ServerConfig {
            current_time: Duration::ZERO,
            max_clients,
            protocol_id: NETCODE_PROTOCOL,
            public_addresses: Vec::new(),
            authentication: ServerAuthentication::Unsecure,
        });
        let table = ConnectionTable {
            renet: RenetServer::new(connection_config()),
            throttles: BTreeMap::new(),
            challenged: BTreeMap::new(),
            events: Vec::new(),
            outgoing: Vec::new(),
        };
        Self { netcode, table }
    }

    pub(crate) fn receive(&mut self, mut datagram: Datagram) {
        if packet_filter::is_valid_datagram(&datagram.bytes) {
            self.table.apply(self.netcode.process_packet(datagram.peer, &mut datagram.bytes));
        }
    }

    /// Advances the clock, applies timeouts, and returns the connections and disconnections since the last call.
    pub(crate) fn advance(&mut self, time: Duration) -> Vec<ConnectionEvent> {
        self.netcode.update(time);
        self.table.renet.update(time);
        for throttle in self.table.throttles.values_mut() {
            throttle.packet_limit.refill(time.as_secs_f64());
        }
        self.table.challenged.retain(|&address, waited| {
            *waited += time;
            if *waited > TIMEOUT {
                drop_pending_connection(&mut self.netcode, address);
            }
            *waited <= TIMEOUT
        });
        for client in self.netcode.clients_id() {
            // netcode's own timeout is the one that the client asked for.
            let has_timed_out = self.netcode.time_since_last_received_packet(client).is_some_and(|time| time > TIMEOUT);
            if has_timed_out || !self.table.renet.is_connected(client) {
                self.disconnect(client);
            } else {
                self.table.apply(self.netcode.update_client(client));
            }
        }
        while self.table.renet.get_event().is_some() {}
        mem::take(&mut self.table.events)
    }

    pub(crate) fn next_message(&mut self, client: ClientId, channel: Channel) -> Option<Vec<u8>> {
        self.table.renet.receive_message(client, channel).map(Into::into)
    }

    pub(crate) fn send(&mut self, client: ClientId, channel: Channel, message: Vec<u8>) {
        self.table.renet.send_message(client, channel, message);
    }

    /// How many more bytes of unacknowledged messages the reliable channel can hold.
    pub(crate) fn reliable_capacity(&self, client: ClientId) -> usize {
        self.table.renet.channel_available_memory(client, Channel::Reliable)
    }

    /// Turns the messages queued for `client` into datagrams.
    pub(crate) fn flush(&mut self, client: ClientId) {
        let Some(throttle) = self.table.throttles.get_mut(&client) else { return };
        let is_ack_due = throttle.flushes_until_ack == 0;
        throttle.flushes_until_ack = throttle.flushes_until_ack.checked_sub(1).unwrap_or(FLUSHES_PER_ACK - 1);
        let packets = self.table.renet.get_packets_to_send(client).unwrap_or_default().into_iter();
        for packet in packets.filter(|packet| is_ack_due || packet_filter::classify(packet) != Some(PacketKind::Ack)) {
            if let Ok((peer, bytes)) = self.netcode.generate_payload_packet(client, &packet) {
                self.table.outgoing.push(Datagram::new(peer, bytes));
            }
        }
    }

    pub(crate) fn disconnect(&mut self, client: ClientId) {
        self.table.apply(self.netcode.disconnect(client));
    }

    pub(crate) fn take_outgoing(&mut self) -> Vec<Datagram> {
        mem::take(&mut self.table.outgoing)
    }
}

/// Makes netcode forget a handshake that was never completed.
///
/// netcode keeps one until its token expires. Until then nobody else can connect from that address, and with 4,096 of
/// them nobody can connect at all. The only way to remove one is to have netcode deny a request from its address.
fn drop_pending_connection(netcode: &mut NetcodeServer, address: SocketAddr) {
    let max_clients = netcode.max_clients();
    netcode.set_max_clients(0);
    if let Some((request, _)) = netcode_client(address).update(Duration::ZERO) {
        netcode.process_packet(address, request);
    }
    netcode.set_max_clients(max_clients);
}

impl ConnectionTable {
    fn apply(&mut self, result: ServerResult) {
        match result {
            ServerResult::None => {}
            ServerResult::PacketToSend { addr, payload } => {
                if payload.first().is_some_and(|prefix| prefix & 0xf == CHALLENGE_PACKET) {
                    self.challenged.entry(addr).or_default();
                }
                self.outgoing.push(Datagram::new(addr, payload));
            }
            ServerResult::Payload { client_id, payload } => self.receive_payload(client_id, payload),
            ServerResult::ClientConnected { client_id, addr, payload, .. } => {
                self.challenged.remove(&addr);
                // netcode checks the id in the challenge response for duplicates, but admits the id in the request.
                if self.throttles.insert(client_id, Throttle::NEW).is_some() {
                    return self.renet.disconnect(client_id);
                }
                self.renet.add_connection(client_id);
                self.events.push(ConnectionEvent::Connected(client_id));
                self.outgoing.push(Datagram::new(addr, payload));
            }
            ServerResult::ClientDisconnected { client_id, addr, payload } => {
                self.renet.remove_connection(client_id);
                self.throttles.remove(&client_id);
                self.events.push(ConnectionEvent::Disconnected(client_id));
                self.outgoing.extend(payload.map(|payload| Datagram::new(addr, payload)));
            }
        }
    }

    fn receive_payload(&mut self, client: ClientId, packet: &[u8]) {
        let Some(throttle) = self.throttles.get_mut(&client) else { return };
        if !throttle.packet_limit.try_acquire() {
            return;
        }
        let kind = packet_filter::classify(packet);
        if kind == Some(PacketKind::Reliable) {
            throttle.flushes_until_ack = 0;
        }
        // Every client message fits in one packet, so a slice is invalid.
        let is_valid = kind.is_some_and(|kind| !matches!(kind, PacketKind::Slice(_)));
        if !is_valid || self.renet.process_packet_from(packet, client).is_err() {
            self.renet.disconnect(client);
        }
    }
}
