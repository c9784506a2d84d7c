//! The server's end. Whatever one sender does wrong costs that sender its connection, and nobody else anything.

use std::collections::BTreeMap;
use std::mem;
use std::net::SocketAddr;
use std::time::Duration;

use renet::RenetServer;
use renetcode::{NetcodeServer, ServerAuthentication, ServerConfig, ServerResult};

use super::screening::{self, Cargo};
use super::{Channel, Datagram, NETCODE_PROTOCOL, TIMEOUT, channels, dial};
use crate::allowance::Allowance;

/// A client sends two packets a tick.
const PACKETS: Allowance = Allowance::new(400.0, 240.0);
/// The kind of netcode packet that asks a caller to prove its address. A kind is the low half of the first byte.
const CHALLENGE: u8 = 2;
/// renet adds a packet of receipts to every sending, which would be a seventh of the traffic. Only a certain message
/// waits for one, so without such a message one in this many is sent.
const SENDINGS_PER_RECEIPT: u32 = 20;

pub(crate) type GuestId = renet::ClientId;

/// A change in who is connected.
pub(crate) enum Traffic {
    Came(GuestId),
    Went(GuestId),
}

struct Connection {
    packets: Allowance,
    sendings_until_receipt: u32,
}

impl Connection {
    const NEW: Self = Self { packets: PACKETS, sendings_until_receipt: 0 };
}

/// The connections of a server.
pub(crate) struct Gate {
    netcode: NetcodeServer,
    books: Books,
}

/// Kept apart from netcode, whose results borrow it.
struct Books {
    renet: RenetServer,
    connections: BTreeMap<GuestId, Connection>,
    /// How long each that was challenged has not answered.
    callers: BTreeMap<SocketAddr, Duration>,
    traffic: Vec<Traffic>,
    outgoing: Vec<Datagram>,
}

impl Gate {
    pub(crate) fn new(max_clients: usize) -> Self {
        // Its clock starts at 0, like each client's, so nothing depends on two machines agreeing about the time.
        let netcode = NetcodeServer::new(ServerConfig {
            current_time: Duration::ZERO,
            max_clients,
            protocol_id: NETCODE_PROTOCOL,
            public_addresses: Vec::new(),
            authentication: ServerAuthentication::Unsecure,
        });
        let (connections, callers, traffic, outgoing) = Default::default();
        Self { netcode, books: Books { renet: RenetServer::new(channels()), connections, callers, traffic, outgoing } }
    }

    pub(crate) fn receive(&mut self, mut datagram: Datagram) {
        if screening::is_sound(&datagram.bytes) {
            self.books.enter(self.netcode.process_packet(datagram.peer, &mut datagram.bytes));
        }
    }

    /// Lets time pass, and tells who has come and gone.
    pub(crate) fn advance(&mut self, time: Duration) -> Vec<Traffic> {
        self.netcode.update(time);
        self.books.renet.update(time);
        self.books.connections.values_mut().for_each(|connection| connection.packets.refill(time.as_secs_f64()));
        self.books.callers.retain(|&caller, waited| {
            *waited += time;
            if *waited > TIMEOUT {
                forget(&mut self.netcode, caller);
            }
            *waited <= TIMEOUT
        });
        for guest in self.netcode.clients_id() {
            // netcode's own timeout is the one that the client asked for.
            let is_silent = self.netcode.time_since_last_received_packet(guest).is_some_and(|time| time > TIMEOUT);
            if is_silent || !self.books.renet.is_connected(guest) {
                self.close(guest);
            } else {
                self.books.enter(self.netcode.update_client(guest));
            }
        }
        while self.books.renet.get_event().is_some() {}
        mem::take(&mut self.books.traffic)
    }

    pub(crate) fn next_message(&mut self, guest: GuestId, channel: Channel) -> Option<Vec<u8>> {
        self.books.renet.receive_message(guest, channel).map(Into::into)
    }

    pub(crate) fn send(&mut self, guest: GuestId, channel: Channel, message: Vec<u8>) {
        self.books.renet.send_message(guest, channel, message);
    }

    /// How many more bytes of certain messages can await their acknowledgement.
    pub(crate) fn room(&self, guest: GuestId) -> usize {
        self.books.renet.channel_available_memory(guest, Channel::Certain)
    }

    /// Turns what was sent to `guest` into datagrams.
    pub(crate) fn flush(&mut self, guest: GuestId) {
        let Some(connection) = self.books.connections.get_mut(&guest) else { return };
        let owes_receipt = connection.sendings_until_receipt == 0;
        connection.sendings_until_receipt =
            connection.sendings_until_receipt.checked_sub(1).unwrap_or(SENDINGS_PER_RECEIPT - 1);
        let packets = self.books.renet.get_packets_to_send(guest).unwrap_or_default().into_iter();
        for packet in packets.filter(|packet| owes_receipt || screening::cargo(packet) != Some(Cargo::Receipt)) {
            if let Ok((peer, bytes)) = self.netcode.generate_payload_packet(guest, &packet) {
                self.books.outgoing.push(Datagram::new(peer, bytes));
            }
        }
    }

    pub(crate) fn close(&mut self, guest: GuestId) {
        self.books.enter(self.netcode.disconnect(guest));
    }

    pub(crate) fn take_outgoing(&mut self) -> Vec<Datagram> {
        mem::take(&mut self.books.outgoing)
    }
}

/// netcode keeps a caller that never answers until its token expires. Meanwhile nobody else can call from its address,
/// and with 4,096 of them nobody can call at all. The only way to make it drop one is to have it turn that one away.
fn forget(netcode: &mut NetcodeServer, caller: SocketAddr) {
    let max_clients = netcode.max_clients();
    netcode.set_max_clients(0);
    if let Some((request, _)) = dial(caller).update(Duration::ZERO) {
        netcode.process_packet(caller, request);
    }
    netcode.set_max_clients(max_clients);
}

impl Books {
    fn enter(&mut self, result: ServerResult) {
        match result {
            ServerResult::None => {}
            ServerResult::PacketToSend { addr, payload } => {
                if payload.first().is_some_and(|prefix| prefix & 0xf == CHALLENGE) {
                    self.callers.entry(addr).or_default();
                }
                self.outgoing.push(Datagram::new(addr, payload));
            }
            ServerResult::Payload { client_id, payload } => self.admit(client_id, payload),
            ServerResult::ClientConnected { client_id, addr, payload, .. } => {
                self.callers.remove(&addr);
                // netcode looks for the id in the answer to its challenge, but admits the one in the request.
                if self.connections.insert(client_id, Connection::NEW).is_some() {
                    return self.renet.disconnect(client_id);
                }
                self.renet.add_connection(client_id);
                self.traffic.push(Traffic::Came(client_id));
                self.outgoing.push(Datagram::new(addr, payload));
            }
            ServerResult::ClientDisconnected { client_id, addr, payload } => {
                self.renet.remove_connection(client_id);
                self.connections.remove(&client_id);
                self.traffic.push(Traffic::Went(client_id));
                self.outgoing.extend(payload.map(|payload| Datagram::new(addr, payload)));
            }
        }
    }

    fn admit(&mut self, guest: GuestId, packet: &[u8]) {
        let Some(connection) = self.connections.get_mut(&guest) else { return };
        if !connection.packets.spend() {
            return;
        }
        let cargo = screening::cargo(packet);
        if cargo == Some(Cargo::Certain) {
            connection.sendings_until_receipt = 0;
        }
        // All that a client may say fits one packet.
        let is_fair = cargo.is_some_and(|cargo| !matches!(cargo, Cargo::Slice(_)));
        if !is_fair || self.renet.process_packet_from(packet, guest).is_err() {
            self.renet.disconnect(guest);
        }
    }
}
