//! The network test harness: a server and its clients on one thread, in simulated time, over a seeded lossy link.

use std::net::SocketAddr;
use std::ops::ControlFlow;

use halfspace::level_loading::{CompileQuality, LevelCache};
use halfspace::server::DownloadCache;
use halfspace_engine::level::PlayableLevel;
use halfspace_engine::math::Random;
use halfspace_net::{
    Client, ClientEvent, ConnectionState, Credentials, Datagram, DisconnectReason, LevelRequest, PreparedLevel, Server,
    ServerOptions,
};
use halfspace_replay::demo::Recorder;
use halfspace_sim::protocol::{Command, Event, PlayerId, PlayerView, Snapshot, TICK_SECONDS};
use halfspace_sim::{Mode, Rules, RunningGame, Scenario, Settings};

pub(super) const SERVER: SocketAddr = address(1);

pub(super) const fn address(port: u16) -> SocketAddr {
    SocketAddr::new(std::net::IpAddr::V4(std::net::Ipv4Addr::LOCALHOST), port)
}

/// The delay, jitter, loss and duplication of the link, in each direction. Times are in seconds.
#[derive(Clone, Copy, Default)]
pub(super) struct LinkConditions {
    pub delay: f64,
    pub jitter: f64,
    pub loss: f64,
    pub duplication: f64,
}

impl LinkConditions {
    /// A round trip of 150 ms. The jitter is more than the time between packets, and so reorders them.
    pub(super) const BAD: Self = Self { delay: 0.075, jitter: 0.03, loss: 0.1, duplication: 0.05 };
}

/// A network client, the Command that it keeps sending, and all that it has been shown.
pub(super) struct Peer {
    pub client: Client,
    pub id: Option<PlayerId>,
    pub command: Command,
    /// How many ticks it runs for each of the server's.
    pub tick_rate: f64,
    pub shown: Snapshot,
    pub events: Vec<Event>,
    pub lines: Vec<String>,
    pub has_downloaded: bool,
    pub disconnect_reason: Option<DisconnectReason>,
    downloads: DownloadCache,
    ticks_owed: f64,
}

impl Peer {
    pub(super) fn me(&self) -> &PlayerView {
        self.shown.player(self.id.unwrap()).unwrap()
    }
}

pub(super) struct Harness {
    pub server: Server,
    pub peers: Vec<Peer>,
    pub link: LinkConditions,
    /// The datagrams that the server sent to an address with no peer.
    pub unrouted: Vec<Datagram>,
    /// The last datagram that the server received.
    pub last_to_server: Option<Datagram>,
    /// Each datagram with its arrival time and destination.
    in_flight: Vec<(f64, SocketAddr, Datagram)>,
    random: Random,
    now: f64,
}

pub(super) fn prepared(name: &str, level: &PlayableLevel, mode: Mode) -> PreparedLevel {
    PreparedLevel::new(name, Scenario::new(level, Rules::built_in(), Settings { mode, ..Settings::default() }))
}

impl Harness {
    pub(super) fn new(level: &PlayableLevel, mode: Mode, options: ServerOptions) -> Self {
        Self::recording(level, mode, options, None)
    }

    pub(super) fn recording(
        level: &PlayableLevel,
        mode: Mode,
        options: ServerOptions,
        recorder: Option<Recorder>,
    ) -> Self {
        let mut server = Server::new(options, recorder);
        server.start_level(prepared("table", level, mode));
        Self::around(server)
    }

    pub(super) fn around(server: Server) -> Self {
        Self {
            server,
            peers: Vec::new(),
            link: LinkConditions::default(),
            unrouted: Vec::new(),
            last_to_server: None,
            in_flight: Vec::new(),
            random: Random::new(7),
            now: 0.0,
        }
    }

    pub(super) fn reseed(&mut self, seed: u64) {
        self.random = Random::new(seed);
    }

    /// Adds a peer, and runs until it has spawned or is refused.
    pub(super) fn connect(&mut self, name: &str) -> usize {
        self.connect_with(Credentials { name: name.into(), password: String::new() }, DownloadCache::default())
    }

    pub(super) fn connect_with(&mut self, credentials: Credentials, downloads: DownloadCache) -> usize {
        let index = self.add_peer(credentials, downloads);
        self.run_until(|harness| harness.peers[index].id.is_some() || harness.peers[index].disconnect_reason.is_some());
        index
    }

    /// Adds a peer that has yet to connect.
    pub(super) fn add_peer(&mut self, credentials: Credentials, downloads: DownloadCache) -> usize {
        let client = Client::new(SERVER, credentials);
        self.peers.push(Peer {
            client,
            id: None,
            command: Command::default(),
            tick_rate: 1.0,
            shown: Snapshot::default(),
            events: Vec::new(),
            lines: Vec::new(),
            has_downloaded: false,
            disconnect_reason: None,
            downloads,
            ticks_owed: 0.0,
        });
        self.peers.len() - 1
    }

    pub(super) fn game(&self) -> &RunningGame {
        self.server.game().expect("a level has started")
    }

    /// A peer's player as the server has it.
    pub(super) fn server_player(&self, peer: usize) -> PlayerView {
        self.game().snapshot().player(self.peers[peer].id.unwrap()).unwrap().clone()
    }

    pub(super) fn run_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        for _ in 0..3600 {
            self.run_ticks(1);
            if is_done(self) {
                return;
            }
        }
        panic!("a minute was not enough");
    }

    pub(super) fn run_ticks(&mut self, ticks: u32) {
        for _ in 0..ticks {
            self.now += TICK_SECONDS;
            self.deliver();
            for datagram in self.server.tick() {
                self.transmit(SERVER, datagram);
            }
            self.deliver();
            for index in 0..self.peers.len() {
                for datagram in self.peers[index].tick() {
                    self.transmit(address(100 + index as u16), datagram);
                }
            }
        }
    }

    pub(super) fn disconnect(&mut self, peer: usize) {
        self.peers[peer].disconnect_reason = Some(DisconnectReason::Closed);
        for datagram in self.peers[peer].client.close() {
            self.transmit(address(100 + peer as u16), datagram);
        }
    }

    fn transmit(&mut self, from: SocketAddr, datagram: Datagram) {
        let LinkConditions { delay, jitter, loss, duplication } = self.link;
        for _ in 0..1 + u32::from(self.random.between(0.0..1.0) < duplication) {
            let due = self.now + delay + jitter * self.random.between(-1.0..1.0);
            if self.random.between(0.0..1.0) >= loss {
                self.in_flight.push((due, datagram.peer, Datagram { peer: from, ..datagram.clone() }));
            }
        }
    }

    fn deliver(&mut self) {
        self.in_flight.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, to, datagram) in
            self.in_flight.drain(..self.in_flight.partition_point(|in_flight| in_flight.0 <= self.now))
        {
            if to == SERVER {
                self.last_to_server = Some(datagram.clone());
                self.server.receive(datagram);
            } else if let Some(peer) = self.peers.get_mut(usize::from(to.port().wrapping_sub(100))) {
                peer.client.receive(datagram);
            } else {
                self.unrouted.push(Datagram { peer: to, ..datagram });
            }
        }
    }
}

impl Peer {
    fn open_level(&mut self, request: LevelRequest) {
        self.id = None;
        let Some(found) = self.downloads.open(request).unwrap() else { return self.client.download_level().unwrap() };
        let compiled =
            LevelCache::new(None).get_or_compile(&found.resolved, CompileQuality::Fast, &|_| ControlFlow::Continue(()));
        self.client.level_opened(found.rules);
        self.client.enter_level(&compiled.unwrap().level);
    }

    fn tick(&mut self) -> Vec<Datagram> {
        if self.disconnect_reason.is_some() {
            return Vec::new();
        }
        for event in
            self.client.advance(TICK_SECONDS).map_err(|cause| self.disconnect_reason = Some(cause)).unwrap_or_default()
        {
            match event {
                ClientEvent::OpenLevel(request) => self.open_level(request),
                ClientEvent::Spawned(id, first) => {
                    self.command = Command::default().with_angles(first.player(id).unwrap().angles);
                    self.id = Some(id);
                    self.shown = *first;
                }
                ClientEvent::Print(line) => self.lines.push(line),
            }
        }
        self.has_downloaded |= matches!(self.client.state(), ConnectionState::Downloading(_));
        self.ticks_owed += self.tick_rate * self.client.time_scale();
        while self.ticks_owed >= 1.0 {
            self.ticks_owed -= 1.0;
            if let Some((shown, events)) = self.client.tick(self.command) {
                self.shown = shown;
                self.events.extend(events);
            }
        }
        self.client.take_outgoing()
    }
}
