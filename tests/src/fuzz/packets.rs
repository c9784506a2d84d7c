//! A conversation between a server and a client, in memory. Netcode's seals would stop every changed byte, so each of
//! the two talks to a go-between that seals whatever it is given.

use halfspace::level_loading::Found;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::time::Duration;

use halfspace::level_loading::Library;
use halfspace::server::Downloads;
use halfspace_net::{Client, Credentials, Datagram, News, Policy, Server};
use halfspace_sim::protocol::{Buttons, Command, TICK_SECONDS};
use halfspace_sim::{Mode, Settings};
use renetcode::{ClientAuthentication, NetcodeClient, NetcodeServer, ServerAuthentication, ServerConfig, ServerResult};

use super::chunks::{join, split};
use super::sampler::{NAME, SAMPLER};
use super::trial::{Audience, MAX_STEPS};

const SERVER: SocketAddr = SocketAddr::new(IpAddr::V4(Ipv4Addr::LOCALHOST), 1);
const CLIENT: SocketAddr = SocketAddr::new(IpAddr::V4(Ipv4Addr::LOCALHOST), 2);
const PROTOCOL: u64 = u64::from_le_bytes(*b"HALFSPCE");
/// Each piece of an input is a packet after one of these. With `UNSEALED` added it is a datagram as it stands.
const TO_SERVER: u8 = 0;
const TO_CLIENT: u8 = 1;
const UNSEALED: u8 = 2;
/// With this added, the next comes in the same tick. A first frame is of no use before the seat that was sent with it.
const WITH_NEXT: u8 = 4;
const TICK: Duration = Duration::from_micros(16_667);

/// Gives `None` unless it got one of the two into a game.
pub(super) fn conversation(input: &[u8]) -> Option<()> {
    let (mut server, mut client) = (None, None);
    for (&way, bytes) in split(input).iter().take(MAX_STEPS).filter_map(|piece| piece.split_first()) {
        let (is_sealed, ends_tick) = (way & UNSEALED == 0, way & WITH_NEXT == 0);
        if way & TO_CLIENT == 0 {
            let server = server.get_or_insert_with(|| ServerEnd::new(NAME));
            server.hear(bytes, is_sealed);
            if ends_tick {
                server.tick();
            }
        } else {
            let client = client.get_or_insert_with(ClientEnd::new);
            client.hear(bytes, is_sealed);
            if ends_tick {
                client.tick();
            }
        }
    }
    let has_seated = server.is_some_and(|end| !end.server.run().snapshot().players.is_empty());
    (has_seated || client.is_some_and(|end| end.audience.is_some())).then_some(())
}

/// What each of the two said in a game on a level that the client has, and what the server said in one that it lacks.
pub(super) fn conversations() -> Vec<Vec<u8>> {
    let overheard = |level: &str| {
        let (mut server, mut client, mut said) = (ServerEnd::new(level), ClientEnd::new(), [vec![], vec![]]);
        for tick in 0..70 {
            if tick == 40 {
                client.client.chat("mind the door");
            }
            let sent = server.tick();
            sent.iter().for_each(|packet| client.hear(packet, true));
            said[0].extend(pieces(TO_CLIENT, &sent));
            let sent = client.tick();
            sent.iter().for_each(|packet| server.hear(packet, true));
            said[1].extend(pieces(TO_SERVER, &sent));
        }
        said.map(|packets| join(&packets))
    };
    let [[by_server, by_client], [with_download, _]] = [NAME, "elsewhere"].map(overheard);
    vec![by_server, by_client, with_download]
}

/// The packets of one tick, as pieces of an input.
fn pieces(way: u8, packets: &[Vec<u8>]) -> impl Iterator<Item = Vec<u8>> {
    let way = move |number: usize| if number < packets.len() { way | WITH_NEXT } else { way };
    (1..).zip(packets).map(move |(number, packet)| [&[way(number)], &packet[..]].concat())
}

struct ServerEnd {
    server: Server,
    caller: NetcodeClient,
}

impl ServerEnd {
    fn new(level: &str) -> Self {
        let scenario = SAMPLER.scenario(Settings { mode: Mode::Coop, ..Settings::default() });
        let how = ClientAuthentication::Unsecure {
            protocol_id: PROTOCOL,
            client_id: 1,
            server_addr: SERVER,
            user_data: None,
        };
        let caller = NetcodeClient::new(Duration::ZERO, how).expect("a token");
        let mut end = Self { server: Server::new(Policy::default(), level, scenario, None), caller };
        while end.caller.is_connecting() {
            end.tick();
        }
        end
    }

    fn hear(&mut self, bytes: &[u8], is_sealed: bool) {
        let bytes =
            if is_sealed { self.caller.generate_payload_packet(bytes).ok().map(|it| &*it.1) } else { Some(bytes) };
        bytes.into_iter().for_each(|bytes| self.server.receive(Datagram { peer: CLIENT, bytes: bytes.to_vec() }));
    }

    /// Gives the packets that it sends.
    fn tick(&mut self) -> Vec<Vec<u8>> {
        if let Some((bytes, _)) = self.caller.update(TICK) {
            self.server.receive(Datagram { peer: CLIENT, bytes: bytes.to_vec() });
        }
        let sent = self.server.tick().into_iter();
        sent.filter_map(|mut datagram| Some(self.caller.process_packet(&mut datagram.bytes)?.to_vec())).collect()
    }
}

struct ClientEnd {
    client: Client,
    answerer: NetcodeServer,
    audience: Option<Audience>,
    has_left: bool,
}

impl ClientEnd {
    fn new() -> Self {
        let answerer = NetcodeServer::new(ServerConfig {
            current_time: Duration::ZERO,
            max_clients: 1,
            protocol_id: PROTOCOL,
            public_addresses: Vec::new(),
            authentication: ServerAuthentication::Unsecure,
        });
        let client =
            Client::new(SERVER, Credentials::default(), Box::new(Downloads::new(&Library::new(None), &SAMPLER.assets)));
        let mut end = Self { client, answerer, audience: None, has_left: false };
        while end.answerer.connected_clients() == 0 {
            end.tick();
        }
        end
    }

    fn hear(&mut self, bytes: &[u8], is_sealed: bool) {
        let id = self.answerer.clients_id().first().copied().unwrap_or_default();
        let bytes = if is_sealed {
            self.answerer.generate_payload_packet(id, bytes).ok().map(|it| &*it.1)
        } else {
            Some(bytes)
        };
        bytes.into_iter().for_each(|bytes| self.client.receive(Datagram { peer: SERVER, bytes: bytes.to_vec() }));
    }

    /// Gives the packets that it sends.
    fn tick(&mut self) -> Vec<Vec<u8>> {
        self.has_left = self.has_left || self.play().is_none();
        let mut packets = Vec::new();
        for mut datagram in self.client.take_outgoing() {
            match self.answerer.process_packet(CLIENT, &mut datagram.bytes) {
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
        for news in self.client.advance(TICK_SECONDS).ok()? {
            match news {
                News::Level(venue) => {
                    self.client.enter(&SAMPLER.or_compile(&Found::of(venue.level(), &SAMPLER.assets).ok()?)?)
                }
                News::Seated(me, first) => {
                    let scenario = self.client.scenario()?;
                    self.audience = Some(Audience::new(scenario.level(), scenario.rules(), me, *first));
                }
                News::Line(_) => {}
            }
        }
        let command = Command { forward: Command::FULL, buttons: Buttons::FIRE, ..Command::default() };
        if let Some((audience, (snapshot, events))) = self.audience.as_mut().zip(self.client.tick(command)) {
            (audience.presenter.names, audience.presenter.scores) =
                (self.client.names().clone(), self.client.scores().to_vec());
            audience.observe(snapshot, &events);
        }
        Some(())
    }
}
