//! Fuzzes the server and the client with packets, in memory. Netcode's encryption would reject every mutated byte, so
//! each talks to a stub peer that encrypts whatever it is given.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::time::Duration;

use halfspace::level_loading::LevelCache;
use halfspace::server::DownloadCache;
use halfspace_net::{Client, ClientEvent, Credentials, Datagram, PreparedLevel, Server, ServerOptions};
use halfspace_sim::protocol::{Buttons, Command, TICK_SECONDS};
use halfspace_sim::{Mode, Settings};
use renetcode::{ClientAuthentication, NetcodeClient, NetcodeServer, ServerAuthentication, ServerConfig, ServerResult};

use super::chunks::{join, split};
use super::playthrough::{HeadlessClient, MAX_STEPS};
use super::sampler::{NAME, SAMPLER};

const SERVER: SocketAddr = SocketAddr::new(IpAddr::V4(Ipv4Addr::LOCALHOST), 1);
const CLIENT: SocketAddr = SocketAddr::new(IpAddr::V4(Ipv4Addr::LOCALHOST), 2);
const PROTOCOL: u64 = u64::from_le_bytes(*b"HALFSPCE");
/// Each piece of an input is a flag byte and a packet. With `RAW` the packet is delivered as a datagram, unencrypted.
const TO_SERVER: u8 = 0;
const TO_CLIENT: u8 = 1;
const RAW: u8 = 2;
/// The next packet arrives in the same tick. A first snapshot is useless without the player slot that was sent with it.
const WITH_NEXT: u8 = 4;
const TICK: Duration = Duration::from_micros(16_667);

/// Returns `None` unless the server or the client got into a game.
pub(super) fn replay(input: &[u8]) -> Option<()> {
    let mut server = None;
    let mut client = None;
    for (&flags, bytes) in split(input).iter().take(MAX_STEPS).filter_map(|piece| piece.split_first()) {
        let encrypt = flags & RAW == 0;
        let ends_tick = flags & WITH_NEXT == 0;
        if flags & TO_CLIENT == 0 {
            let server = server.get_or_insert_with(|| ServerHarness::new(NAME));
            server.receive(bytes, encrypt);
            if ends_tick {
                server.tick();
            }
        } else {
            let client = client.get_or_insert_with(ClientHarness::new);
            client.receive(bytes, encrypt);
            if ends_tick {
                client.tick();
            }
        }
    }
    let has_joined =
        server.is_some_and(|end| end.server.game().is_some_and(|game| !game.snapshot().players.is_empty()));
    (has_joined || client.is_some_and(|end| end.headless.is_some())).then_some(())
}

/// Packet captures: both directions of a game on a level that the client has, and the server's side of a level
/// download.
pub(super) fn captures() -> Vec<Vec<u8>> {
    let capture = |level: &str| {
        let mut server = ServerHarness::new(level);
        let mut client = ClientHarness::new();
        let mut captured = [vec![], vec![]];
        for tick in 0..70 {
            if tick == 40 {
                client.client.chat("mind the door");
            }
            let sent = server.tick();
            for packet in &sent {
                client.receive(packet, true);
            }
            captured[0].extend(pieces(TO_CLIENT, &sent));
            let sent = client.tick();
            for packet in &sent {
                server.receive(packet, true);
            }
            captured[1].extend(pieces(TO_SERVER, &sent));
        }
        captured.map(|packets| join(&packets))
    };
    let [[by_server, by_client], [with_download, _]] = [NAME, "elsewhere"].map(capture);
    vec![by_server, by_client, with_download]
}

/// The packets of one tick, as pieces of a fuzzer input.
fn pieces(flags: u8, packets: &[Vec<u8>]) -> impl Iterator<Item = Vec<u8>> {
    let flags = move |number: usize| if number < packets.len() { flags | WITH_NEXT } else { flags };
    (1..).zip(packets).map(move |(number, packet)| [&[flags(number)], &packet[..]].concat())
}

struct ServerHarness {
    server: Server,
    peer: NetcodeClient,
}

impl ServerHarness {
    fn new(level: &str) -> Self {
        let scenario = SAMPLER.scenario(Settings { mode: Mode::Coop, ..Settings::default() });
        let authentication = ClientAuthentication::Unsecure {
            protocol_id: PROTOCOL,
            client_id: 1,
            server_addr: SERVER,
            user_data: None,
        };
        let peer = NetcodeClient::new(Duration::ZERO, authentication).expect("a token");
        let mut end = Self { server: Server::new(ServerOptions::default(), None), peer };
        end.server.start_level(PreparedLevel::new(level, scenario));
        while end.peer.is_connecting() {
            end.tick();
        }
        end
    }

    fn receive(&mut self, bytes: &[u8], encrypt: bool) {
        let bytes = if encrypt { self.peer.generate_payload_packet(bytes).ok().map(|it| &*it.1) } else { Some(bytes) };
        if let Some(bytes) = bytes {
            self.server.receive(Datagram { peer: CLIENT, bytes: bytes.to_vec() });
        }
    }

    /// Runs a tick, and returns the decrypted packets that the server sent.
    fn tick(&mut self) -> Vec<Vec<u8>> {
        if let Some((bytes, _)) = self.peer.update(TICK) {
            self.server.receive(Datagram { peer: CLIENT, bytes: bytes.to_vec() });
        }
        let sent = self.server.tick().into_iter();
        sent.filter_map(|mut datagram| Some(self.peer.process_packet(&mut datagram.bytes)?.to_vec())).collect()
    }
}

struct ClientHarness {
    client: Client,
    peer: NetcodeServer,
    headless: Option<HeadlessClient>,
    has_left: bool,
}

impl ClientHarness {
    fn new() -> Self {
        let peer = NetcodeServer::new(ServerConfig {
            current_time: Duration::ZERO,
            max_clients: 1,
            protocol_id: PROTOCOL,
            public_addresses: Vec::new(),
            authentication: ServerAuthentication::Unsecure,
        });
        let client = Client::new(SERVER, Credentials::default());
        let mut end = Self { client, peer, headless: None, has_left: false };
        while end.peer.connected_clients() == 0 {
            end.tick();
        }
        end
    }

    fn receive(&mut self, bytes: &[u8], encrypt: bool) {
        let id = self.peer.clients_id().first().copied().unwrap_or_default();
        let bytes =
            if encrypt { self.peer.generate_payload_packet(id, bytes).ok().map(|it| &*it.1) } else { Some(bytes) };
        if let Some(bytes) = bytes {
            self.client.receive(Datagram { peer: SERVER, bytes: bytes.to_vec() });
        }
    }

    /// Runs a tick, and returns the decrypted packets that the client sent.
    fn tick(&mut self) -> Vec<Vec<u8>> {
        self.has_left = self.has_left || self.play().is_none();
        let mut packets = Vec::new();
        for mut datagram in self.client.take_outgoing() {
            match self.peer.process_packet(CLIENT, &mut datagram.bytes) {
                ServerResult::Payload { payload, .. } => packets.push(payload.to_vec()),
                ServerResult::PacketToSend { payload, .. } | ServerResult::ClientConnected { payload, .. } => {
                    self.client.receive(Datagram { peer: SERVER, bytes: payload.to_vec() });
                }
                _ => {}
            }
        }
        packets
    }

    fn play(&mut self) -> Option<()> {
        for event in self.client.advance(TICK_SECONDS).ok()? {
            match event {
                ClientEvent::OpenLevel(request) => {
                    match DownloadCache::new(&LevelCache::new(None), &SAMPLER.assets).open(request).ok()? {
                        None => self.client.download_level().ok()?,
                        Some(found) => {
                            self.client.level_opened(found.rules);
                            self.client.enter_level(&SAMPLER.or_compile(&found.resolved)?);
                        }
                    }
                }
                ClientEvent::Spawned(me, first) => {
                    let scenario = self.client.scenario()?;
                    self.headless = Some(HeadlessClient::new(scenario.level(), scenario.rules(), me, *first));
                }
                ClientEvent::Print(_) => {}
            }
        }
        let command = Command { forward: Command::FULL, buttons: Buttons::FIRE, ..Command::default() };
        if let Some((headless, (snapshot, events))) = self.headless.as_mut().zip(self.client.tick(command)) {
            headless.presenter.names = self.client.names().clone();
            headless.presenter.scores = self.client.scores().to_vec();
            headless.observe(snapshot, &events);
        }
        Some(())
    }
}
