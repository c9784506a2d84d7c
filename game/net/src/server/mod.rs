//! The authoritative server: it admits clients and bots, runs the game, and sends each client its culled snapshots.

mod active_level;
mod command_queue;
mod connection;
mod entity_view;
mod event_budget;
mod player_name;
mod player_slot;
mod pvs_culling;
mod snapshot_budget;

use std::collections::BTreeMap;
use std::time::Duration;
use std::{io, mem};

use halfspace_engine::level::PlayableLevel;
use halfspace_engine::text::printable_line;
use halfspace_replay::demo::Recorder;
use halfspace_sim::protocol::{Mode, PlayerId, Score, TICK_SECONDS, TICKS_PER_SECOND, delta};
use halfspace_sim::{CarryOver, RunningGame, Scenario, Settings};

use self::active_level::ActiveLevel;
use self::connection::{Connection, RemoteClient};
use self::player_name::unique_name;
use self::player_slot::PlayerSlot;
use self::pvs_culling::SnapshotCuller;
use crate::codec::{decode, encode};
use crate::message::{
    ClientMessage, DisconnectReason, InputPacket, MAX_CHAT, MAX_PLAYERS, ServerMessage, TICKS_PER_FRAME, VERSION,
    password_proof,
};
use crate::transport::{Channel, ClientId, ConnectionEvent, Datagram, ServerTransport};

/// Connections beyond the player limit, so that a full server can still report that it is full.
const SPARE_CONNECTIONS: usize = 16;
/// How long the scores are shown before the next level.
const INTERMISSION_TICKS: u32 = 6 * TICKS_PER_SECOND;
const BOT_NAMES: [&str; MAX_PLAYERS] = [
    "Anvil", "Bellows", "Cinder", "Dross", "Ember", "Flux", "Gasket", "Hopper", "Ingot", "Journal", "Kiln", "Ladle",
    "Mandrel", "Nozzle", "Oxide", "Piston",
];

/// A server's player limits, password and culling.
#[derive(Clone, Debug)]
pub struct ServerOptions {
    /// The number of player slots, up to [`MAX_PLAYERS`].
    pub max_players: usize,
    /// How many bots play while there are free slots.
    pub bots: usize,
    /// The password that clients must know, if any.
    pub password: Option<String>,
    /// Whether each client receives only what is in its PVS. Turn it off to measure what that saves.
    pub pvs_culling: bool,
}

impl Default for ServerOptions {
    fn default() -> Self {
        Self { max_players: MAX_PLAYERS, bots: 0, password: None, pvs_culling: true }
    }
}

/// The names and scores that were last sent to the clients.
#[derive(Default)]
struct Scoreboard {
    names: BTreeMap<PlayerId, String>,
    scores: Vec<Score>,
}

/// A game that others can join.
pub struct Server {
    options: ServerOptions,
    transport: ServerTransport,
    connections: BTreeMap<ClientId, Connection>,
    level: ActiveLevel,
    /// What each player carries over from the last level, by name, until it spawns in this one.
    carries: BTreeMap<String, CarryOver>,
    sent_scoreboard: Scoreboard,
    ticks: u64,
    intermission_ticks: u32,
    log: Vec<String>,
    /// Why the recording stopped early.
    recording_error: Option<io::Error>,
}

impl Server {
    /// Starts the level called `name`. Every step of every level goes to `recorder`.
    pub fn new(options: ServerOptions, name: &str, scenario: Scenario, recorder: Option<Recorder>) -> Self {
        Self {
            options,
            transport: ServerTransport::new(MAX_PLAYERS + SPARE_CONNECTIONS),
            connections: BTreeMap::new(),
            level: ActiveLevel::new(1, name, scenario, recorder),
            carries: BTreeMap::new(),
            sent_scoreboard: Scoreboard::default(),
            ticks: 0,
            intermission_ticks: 0,
            log: Vec::new(),
            recording_error: None,
        }
    }

    /// Starts another level, and tells every client to load it.
    pub fn change_level(&mut self, name: &str, scenario: Scenario) {
        let took_exit = scenario.settings().mode == Mode::Coop && self.next_level() == Some(name);
        self.carries = if took_exit { self.level.carries() } else { BTreeMap::new() };
        self.level = ActiveLevel::new(self.level.serial + 1, name, scenario, self.level.take_recorder());
        self.intermission_ticks = 0;
        for client in self.connections.values_mut().filter_map(Connection::client_mut) {
            client.slot = None;
            client.download_offset = None;
        }
        self.broadcast(&self.new_level_message());
    }

    /// Culls with the PVS of `level`, a fuller compile of the current level.
    pub fn update_pvs(&mut self, level: &PlayableLevel) {
        self.level.pvs_level = level.clone();
    }

    /// Handles a datagram from any sender.
    pub fn receive(&mut self, datagram: Datagram) {
        self.transport.receive(datagram);
    }

    /// Runs one server tick, and returns the datagrams to send.
    pub fn tick(&mut self) -> Vec<Datagram> {
        self.ticks += 1;
        self.read_packets();
        self.balance_bots();
        self.run_game_tick();
        if self.ticks.is_multiple_of(TICKS_PER_FRAME.into()) {
            self.send_scoreboard();
            self.send_frames();
        }
        self.transport.take_outgoing()
    }

    /// The running game.
    pub fn game(&self) -> &RunningGame {
        self.level.game()
    }

    /// Whether the level is finished and its scores have been shown for long enough.
    pub fn is_intermission_over(&self) -> bool {
        self.intermission_ticks >= INTERMISSION_TICKS
    }

    /// The level that the exit leads to, once a player has taken it.
    pub fn next_level(&self) -> Option<&str> {
        self.level.next_level.as_deref()
    }

    /// Takes the log since the last call. Each entry is one line of printable text.
    pub fn take_log(&mut self) -> Vec<String> {
        if let Some(cause) = self.level.take_recording_error() {
            self.log.push(format!("* The recording has stopped: {cause}"));
            self.recording_error = Some(cause);
        }
        mem::take(&mut self.log)
    }

    /// Tells every client that the server is closing. Keep ticking until they have received that and disconnected.
    pub fn announce_shutdown(&mut self) {
        self.broadcast(&ServerMessage::Disconnect(DisconnectReason::Closed));
    }

    /// Whether any client is logged in.
    pub fn has_clients(&self) -> bool {
        self.clients().next().is_some()
    }

    /// Finishes the demo, or returns the error that stopped it early.
    pub fn finish_recording(&mut self) -> io::Result<()> {
        self.recording_error.take().or(self.level.take_recording_error()).map_or(Ok(()), Err)?;
        self.level.take_recorder().map_or(Ok(()), Recorder::finish)
    }

    fn read_packets(&mut self) {
        for event in self.transport.advance(Duration::from_secs_f64(TICK_SECONDS)) {
            match event {
                ConnectionEvent::Connected(id) => self.send_challenge(id),
                ConnectionEvent::Disconnected(id) => self.drop_client(id),
            }
        }
        for client in self.connections.values_mut().filter_map(Connection::client_mut) {
            client.chat_limit.refill(TICK_SECONDS);
        }
        let ids: Vec<_> = self.connections.keys().copied().collect();
        for id in ids {
            self.read_messages(id);
        }
    }

    fn send_challenge(&mut self, id: ClientId) {
        let challenge = renetcode::generate_random_bytes();
        self.connections.insert(id, Connection::pending(challenge));
        self.send_reliable(id, &ServerMessage::Challenge { version: VERSION.into(), challenge });
    }

    fn drop_client(&mut self, id: ClientId) {
        if let Some(Connection::Admitted(client)) = self.connections.remove(&id) {
            if let Some(slot) = client.slot {
                self.level.leave(slot.player);
            }
            self.announce(format!("* {} left", client.name));
        }
    }

    /// Handles a connection's messages. It is disconnected if one is malformed, or if it has not logged in in time.
    fn read_messages(&mut self, id: ClientId) {
        let mut must_disconnect = self.connections.get_mut(&id).is_some_and(Connection::tick_login_timeout);
        while let Some(bytes) = self.transport.next_message(id, Channel::Reliable) {
            match decode(&bytes) {
                Some(message) => self.handle_message(id, message),
                None => must_disconnect = true,
            }
        }
        while let Some(bytes) = self.transport.next_message(id, Channel::Unreliable) {
            match decode(&bytes) {
                Some(input) => self.handle_input(id, input),
                None => must_disconnect = true,
            }
        }
        if must_disconnect {
            self.transport.disconnect(id);
        }
    }

    fn handle_input(&mut self, id: ClientId, input: InputPacket) {
        if input.level == self.level.serial
            && let Some(slot) = self.connections.get_mut(&id).and_then(Connection::slot_mut)
        {
            slot.receive_input(input);
        }
    }

    fn handle_message(&mut self, id: ClientId, message: ClientMessage) {
        let current = self.level.serial;
        match (self.connections.get_mut(&id), message) {
            (Some(Connection::Pending { challenge, .. }), ClientMessage::Login { version, name, proof }) => {
                let Some(challenge) = challenge.take() else { return };
                match self.check_login(&version, &challenge, &proof) {
                    Ok(()) => self.admit(id, &name),
                    Err(reason) => self.send_reliable(id, &ServerMessage::Disconnect(reason)),
                }
            }
            (Some(Connection::Admitted(client)), ClientMessage::Download(serial)) if serial == current => {
                client.download_offset.get_or_insert(0);
            }
            (Some(Connection::Admitted(client)), ClientMessage::Ready(serial))
                if serial == current && client.slot.is_none() =>
            {
                let player = self.level.join(&client.name, self.carries.remove(&client.name));
                client.slot = Some(PlayerSlot::new(player));
                self.send_reliable(id, &ServerMessage::Spawned(current, player));
                // The new player needs the whole scoreboard, so it is sent again.
                self.sent_scoreboard = Scoreboard::default();
            }
            (Some(Connection::Admitted(client)), ClientMessage::Chat(text)) => {
                let text = printable_line(&text, MAX_CHAT);
                if !text.is_empty() && client.chat_limit.try_acquire() {
                    let line = format!("<{}> {text}", client.name);
                    self.announce(line);
                }
            }
            _ => {}
        }
    }

    fn check_login(&self, version: &str, challenge: &[u8; 32], proof: &[u8; 32]) -> Result<(), DisconnectReason> {
        if version != VERSION {
            Err(DisconnectReason::Version(VERSION.into()))
        } else if self.options.password.as_ref().is_some_and(|password| password_proof(challenge, password) != *proof) {
            Err(DisconnectReason::Password)
        } else if self.clients().count() >= self.options.max_players.min(MAX_PLAYERS) {
            Err(DisconnectReason::Full)
        } else {
            Ok(())
        }
    }

    fn admit(&mut self, id: ClientId, requested_name: &str) {
        let name = unique_name(requested_name, |name| self.is_name_taken(name));
        self.connections.insert(id, Connection::admitted(name.clone()));
        self.balance_bots();
        self.send_reliable(id, &self.new_level_message());
        self.announce(format!("* {name} joined"));
    }

    /// Removes bots to make room for clients, and adds them back when slots are free.
    fn balance_bots(&mut self) {
        let free = self.options.max_players.min(MAX_PLAYERS).saturating_sub(self.clients().count());
        let wanted = self.options.bots.min(free);
        let surplus: Vec<_> = self.level.bots().skip(wanted).collect();
        for id in surplus {
            self.level.leave(id);
        }
        let present = self.level.bots().len();
        for bot_name in &BOT_NAMES[present..wanted] {
            let name = unique_name(bot_name, |name| self.is_name_taken(name));
            self.level.add_bot(&name, self.carries.remove(&name));
        }
    }

    fn run_game_tick(&mut self) {
        if self.level.snapshot().finished {
            self.intermission_ticks += 1;
            if self.intermission_ticks == 1 {
                self.log.push(format!("* {} is finished", self.level.info.name.escape_debug()));
            }
            return;
        }
        let now = self.level.game().tick();
        self.level.tick(|player| {
            let mut slots = self.connections.values_mut().filter_map(Connection::slot_mut);
            slots.find(|slot| slot.player == player)?.next_command(now)
        });
    }

    fn send_scoreboard(&mut self) {
        if self.sent_scoreboard.names != self.level.names {
            self.sent_scoreboard.names.clone_from(&self.level.names);
            self.broadcast(&ServerMessage::Names(self.level.names.clone().into_iter().collect()));
        }
        let is_due = self.ticks.is_multiple_of(TICKS_PER_SECOND.into()) || self.level.snapshot().finished;
        let scores = (is_due || self.sent_scoreboard.scores.is_empty()).then(|| self.level.snapshot().scores());
        if let Some(scores) = scores.filter(|scores| *scores != self.sent_scoreboard.scores) {
            self.sent_scoreboard.scores.clone_from(&scores);
            self.broadcast(&ServerMessage::Scores(scores));
        }
    }

    fn send_frames(&mut self) {
        let events = self.level.take_unsent_events();
        let level = &self.level;
        let mut culler = None;
        for (&id, connection) in &mut self.connections {
            let Some(slot) = connection.slot_mut() else { continue };
            let culler = culler.get_or_insert_with(|| {
                SnapshotCuller::new(&level.pvs_level, level.game().scenario().rules(), level.snapshot(), &events)
            });
            let Some((frame, reliable)) = slot.build_frame(level, culler, self.options.pvs_culling) else { continue };
            self.transport.send(id, Channel::Unreliable, frame);
            if !reliable.is_empty() {
                let mut bytes = Vec::new();
                delta::encode_events(&reliable, &mut bytes);
                self.transport.send(id, Channel::Reliable, encode(&ServerMessage::Events(level.serial, bytes)));
            }
        }
        for (&id, connection) in &mut self.connections {
            if let Some(client) = connection.client_mut() {
                client.continue_download(id, level, &mut self.transport);
            }
            self.transport.flush(id);
        }
    }

    fn new_level_message(&self) -> ServerMessage {
        let settings = self.game().scenario().settings();
        // The seed would let a client predict every pellet spread and respawn point.
        let settings = Settings { seed: 0, ..settings };
        ServerMessage::NewLevel { serial: self.level.serial, info: self.level.info.clone(), settings }
    }

    fn clients(&self) -> impl Iterator<Item = &RemoteClient> {
        self.connections.values().filter_map(Connection::client)
    }

    fn is_name_taken(&self, name: &str) -> bool {
        self.clients().map(|client| &client.name).chain(self.level.names.values()).any(|taken| taken == name)
    }

    fn send_reliable(&mut self, id: ClientId, message: &ServerMessage) {
        self.transport.send(id, Channel::Reliable, encode(message));
    }

    fn broadcast(&mut self, message: &ServerMessage) {
        for (&id, _) in self.connections.iter().filter(|(_, connection)| connection.client().is_some()) {
            self.transport.send(id, Channel::Reliable, encode(message));
        }
    }

    fn announce(&mut self, line: String) {
        self.broadcast(&ServerMessage::Print(line.clone()));
        self.log.push(line);
    }
}
