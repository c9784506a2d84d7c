//! A server and its clients in one thread and in no real time, with a seeded link between them.

use halfspace::level_loading::Found;
use std::net::SocketAddr;
use std::ops::ControlFlow;

use halfspace::level_loading::{Library, Quality};
use halfspace::server::Downloads;
use halfspace_engine::level::Level;
use halfspace_engine::math::Random;
use halfspace_net::{Client, Credentials, Datagram, News, Parting, Policy, Server, Standing};
use halfspace_replay::demo::Recorder;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Command, Event, PlayerId, PlayerView, Snapshot, TICK_SECONDS};
use halfspace_sim::{Mode, Rules, Scenario, Settings};

pub(super) const SERVER: SocketAddr = address(1);

pub(super) const fn address(port: u16) -> SocketAddr {
    SocketAddr::new(std::net::IpAddr::V4(std::net::Ipv4Addr::LOCALHOST), port)
}

/// What happens to each datagram, either way. Times are in seconds.
#[derive(Clone, Copy, Default)]
pub(super) struct Weather {
    pub delay: f64,
    pub jitter: f64,
    pub loss: f64,
    pub doubling: f64,
}

impl Weather {
    /// A round trip of 150 ms. The jitter is more than the time between packets, and so reorders them.
    pub(super) const FOUL: Self = Self { delay: 0.075, jitter: 0.03, loss: 0.1, doubling: 0.05 };
}

pub(super) struct Guest {
    pub client: Client,
    pub id: Option<PlayerId>,
    pub command: Command,
    /// How many ticks it takes for each of the server's.
    pub haste: f64,
    pub shown: Snapshot,
    pub events: Vec<Event>,
    pub lines: Vec<String>,
    pub has_downloaded: bool,
    pub parting: Option<Parting>,
    ticks_owed: f64,
}

impl Guest {
    pub(super) fn me(&self) -> &PlayerView {
        self.shown.player(self.id.unwrap()).unwrap()
    }
}

pub(super) struct Table {
    pub server: Server,
    pub guests: Vec<Guest>,
    pub weather: Weather,
    /// What the server sent to addresses that are no guest's.
    pub stray: Vec<Datagram>,
    /// The last that the server was sent.
    pub overheard: Option<Datagram>,
    /// When each arrives, and where.
    flying: Vec<(f64, SocketAddr, Datagram)>,
    random: Random,
    now: f64,
}

pub(super) fn scenario(level: &Level, mode: Mode) -> Scenario {
    Scenario::new(level, Rules::built_in(), Settings { mode, ..Settings::default() })
}

impl Table {
    pub(super) fn new(level: &Level, mode: Mode, policy: Policy) -> Self {
        Self::recording(level, mode, policy, None)
    }

    pub(super) fn recording(level: &Level, mode: Mode, policy: Policy, recorder: Option<Recorder>) -> Self {
        let server = Server::new(policy, "table", scenario(level, mode), recorder);
        let (guests, weather, stray, overheard, flying, now) = Default::default();
        Self { server, guests, weather, stray, overheard, flying, random: Random::new(7), now }
    }

    pub(super) fn reseed(&mut self, seed: u64) {
        self.random = Random::new(seed);
    }

    /// Adds a guest, and waits until it plays or is sent away.
    pub(super) fn invite(&mut self, name: &str) -> usize {
        self.invite_with(Credentials { name: name.into(), password: String::new() }, Downloads::default())
    }

    pub(super) fn invite_with(&mut self, credentials: Credentials, downloads: Downloads) -> usize {
        let client = Client::new(SERVER, credentials, Box::new(downloads));
        let (id, command, shown, events, lines, has_downloaded, parting, ticks_owed) = Default::default();
        self.guests.push(Guest {
            client,
            id,
            command,
            haste: 1.0,
            shown,
            events,
            lines,
            has_downloaded,
            parting,
            ticks_owed,
        });
        let index = self.guests.len() - 1;
        self.until(|table| table.guests[index].id.is_some() || table.guests[index].parting.is_some());
        index
    }

    /// A guest's player as the server has it.
    pub(super) fn truth(&self, guest: usize) -> PlayerView {
        self.server.run().snapshot().player(self.guests[guest].id.unwrap()).unwrap().clone()
    }

    pub(super) fn until(&mut self, is_done: impl Fn(&Self) -> bool) {
        assert!((0..3600).any(|_| (self.pass(1), is_done(self)).1), "a minute was not enough");
    }

    pub(super) fn pass(&mut self, ticks: u32) {
        for _ in 0..ticks {
            self.now += TICK_SECONDS;
            self.deliver();
            for datagram in self.server.tick() {
                self.post(SERVER, datagram);
            }
            self.deliver();
            for index in 0..self.guests.len() {
                for datagram in self.guests[index].tick() {
                    self.post(address(100 + index as u16), datagram);
                }
            }
        }
    }

    pub(super) fn send_away(&mut self, guest: usize) {
        self.guests[guest].parting = Some(Parting::Closed);
        for datagram in self.guests[guest].client.close() {
            self.post(address(100 + guest as u16), datagram);
        }
    }

    fn post(&mut self, from: SocketAddr, datagram: Datagram) {
        let Weather { delay, jitter, loss, doubling } = self.weather;
        for _ in 0..1 + u32::from(self.random.between(0.0..1.0) < doubling) {
            let due = self.now + delay + jitter * self.random.between(-1.0..1.0);
            if self.random.between(0.0..1.0) >= loss {
                self.flying.push((due, datagram.peer, Datagram { peer: from, ..datagram.clone() }));
            }
        }
    }

    fn deliver(&mut self) {
        self.flying.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, to, datagram) in self.flying.drain(..self.flying.partition_point(|flying| flying.0 <= self.now)) {
            if to == SERVER {
                self.overheard = Some(datagram.clone());
                self.server.receive(datagram);
            } else if let Some(guest) = self.guests.get_mut(usize::from(to.port().wrapping_sub(100))) {
                guest.client.receive(datagram);
            } else {
                self.stray.push(Datagram { peer: to, ..datagram });
            }
        }
    }
}

impl Guest {
    fn tick(&mut self) -> Vec<Datagram> {
        if self.parting.is_some() {
            return Vec::new();
        }
        for news in self.client.advance(TICK_SECONDS).map_err(|cause| self.parting = Some(cause)).unwrap_or_default() {
            match news {
                News::Level(venue) => {
                    let found = Found::of(venue.level(), &Assets::built_in()).unwrap();
                    let opened = Library::new(None).open(&found, Quality::Fast, &|_| ControlFlow::Continue(()));
                    self.client.enter(&opened.unwrap().level);
                    self.id = None;
                }
                News::Seated(id, first) => {
                    self.command = Command::default().looking(first.player(id).unwrap().angles);
                    (self.id, self.shown) = (Some(id), *first);
                }
                News::Line(line) => self.lines.push(line),
            }
        }
        self.has_downloaded |= matches!(self.client.standing(), Standing::Downloading(_));
        self.ticks_owed += self.haste * self.client.pace();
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
