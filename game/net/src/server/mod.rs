//! The authoritative server: it admits clients and bots, runs the game, and sends each client its culled snapshots.

mod active_level;
mod command_queue;
mod connection;
mod entity_view;
mod event_budget;
mod player_name;
mod player_slot;
mod prepared_level;
mod pvs_culling;
mod snapshot_budget;

use std::collections::BTreeMap;
use std::time::Duration;
use std::{io, mem};

use halfspace_engine::level::PlayableLevel;
use halfspace_engine::text::printable_line;
use halfspace_replay::demo::Recorder;
use halfspace_sim::protocol::{Mode, PlayerId, Score, TICK_SECONDS, TICKS_PER_SECOND, delta};
use halfspace_sim::{CarryOver, RunningGame};

use self::active_level::ActiveLevel;
use self::connection::{Connection, RemoteClient};
use self::player_name::unique_name;
use self::player_slot::PlayerSlot;
pub use self::prepared_level::PreparedLevel;
use self::pvs_culling::SnapshotCuller;
use crate::codec::{decode, encode};
use crate::message::{
    ClientMessage, DisconnectReason, InputPacket, LoadProgress, MAX_CHAT, MAX_PLAYERS, ServerMessage, TICKS_PER_FRAME,
    VERSION, password_proof,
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
    /// `None` until the first level starts. Clients can log in and chat meanwhile.
    level: Option<ActiveLevel>,
    /// The recorder, until the first level takes it.
    recorder: Option<Recorder>,
    /// What the clients were last told of the level that they are waiting for.
    load_progress: Option<LoadProgress>,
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
    /// A server with no level yet. Every step of every level goes to `recorder`.
    pub fn new(options: ServerOptions, recorder: Option<Recorder>) -> Self {
        Self {
            options,
            transport: ServerTransport::new(MAX_PLAYERS + SPARE_CONNECTIONS),
            connections: BTreeMap::new(),
            level: None,
            recorder,
            load_progress: None,
            carries: BTreeMap::new(),
            sent_scoreboard: Scoreboard::default(),
            ticks: 0,
            intermission_ticks: 0,
            log: Vec::new(),
            recording_error: None,
        }
    }

    /// Starts the first or another level, and tells every client to load it.
    pub fn start_level(&mut self, prepared: PreparedLevel) {
        let is_coop = prepared.scenario().settings().mode == Mode::Coop;
        let took_exit =
            is_coop && self.next_level().is_some_and(|exit| exit.eq_ignore_ascii_case(prepared.game.name()));
        let mut last = self.level.take();
        self.carries = last.as_ref().filter(|_| took_exit).map(ActiveLevel::carries).unwrap_or_default();
        let arrival = last.as_ref().filter(|_| took_exit).map(|last| last.game().departure()).unwrap_or_default();
        let recorder = last.as_mut().map_or(self.recorder.take(), ActiveLevel::take_recorder);
        let level = ActiveLevel::new(last.map_or(1, |last| last.serial + 1), prepared.with_arrival(arrival), recorder);
        self.broadcast(&level.new_level_message());
        self.level = Some(level);
        self.load_progress = None;
        self.intermission_ticks = 0;
        for client in self.connections.values_mut().filter_map(Connection::client_mut) {
            client.slot = None;
            client.download_offset = None;
        }
    }

    /// Tells the clients how far the level is that they are waiting for, if that has changed.
    pub fn report_progress(&mut self, progress: &LoadProgress) {
        if self.load_progress.as_ref() != Some(progress) {
            self.load_progress = Some(progress.clone());
            self.broadcast(&ServerMessage::Loading(progress.clone()));
        }
    }

    /// Culls with the PVS of `compiled`, a fuller compile of the current level.
    pub fn update_pvs(&mut self, compiled: &PlayableLevel) {
        if let Some(level) = &mut self.level {
            level.pvs_level = compiled.clone();
        }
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
            self.flush();
        }
        self.transport.take_outgoing()
    }

    /// The running game, once a level has started.
    pub fn game(&self) -> Option<&RunningGame> {
        self.level.as_ref().map(ActiveLevel::game)
    }

    /// Whether the level is finished, so that its scores are being shown.
    pub fn is_in_intermission(&self) -> bool {
        self.intermission_ticks > 0
    }

    /// Whether the level is finished and its scores have been shown for long enough.
    pub fn is_intermission_over(&self) -> bool {
        self.intermission_ticks >= INTERMISSION_TICKS
    }

    /// The level that the exit leads to, once a player has taken it.
    pub fn next_level(&self) -> Option<&str> {
        self.level.as_ref()?.next_level.as_deref()
    }

    /// Takes the log since the last call. Each entry is one line of printable text.
    pub fn take_log(&mut self) -> Vec<String> {
        if let Some(cause) = self.level.as_mut().and_then(ActiveLevel::take_recording_error) {
            self.log.push(format!("* The recording has stopped: {cause}"));
            self.recording_error = Some(cause);
        }
        self.log.extend(self.level.iter_mut().flat_map(|level| level.script_lines.drain(..)));
        mem::take(&mut self.log)
    }

    /// Shows `line` to every client.
    pub fn announce(&mut self, line: &str) {
        self.broadcast(&ServerMessage::Print(line.into()));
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
        let Some(level) = &mut self.level else { return Ok(()) };
        self.recording_error.take().or(level.take_recording_error()).map_or(Ok(()), Err)?;
        level.take_recorder().map_or(Ok(()), Recorder::finish)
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
            if let Some((slot, level)) = client.slot.zip(self.level.as_mut()) {
                level.leave(slot.player);
            }
            self.announce_and_log(format!("* {} left", client.name));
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
        if self.level.as_ref().is_some_and(|level| level.serial == input.level)
            && let Some(slot) = self.connections.get_mut(&id).and_then(Connection::slot_mut)
        {
            slot.receive_input(input);
        }
    }

    fn handle_message(&mut self, id: ClientId, message: ClientMessage) {
        let current = self.level.as_ref().map(|level| level.serial);
        match (self.connections.get_mut(&id), message) {
            (Some(Connection::Pending { challenge, .. }), ClientMessage::Login { version, name, proof }) => {
                let Some(challenge) = challenge.take() else { return };
                match self.check_login(&version, &challenge, &proof) {
                    Ok(()) => self.admit(id, &name),
                    Err(reason) => self.send_reliable(id, &ServerMessage::Disconnect(reason)),
                }
            }
            (Some(Connection::Admitted(client)), ClientMessage::Download(serial)) if Some(serial) == current => {
                client.download_offset.get_or_insert(0);
            }
            (Some(Connection::Admitted(client)), ClientMessage::Ready(serial)) if client.slot.is_none() => {
                let Some(level) = self.level.as_mut().filter(|level| level.serial == serial) else { return };
                let player = level.join(&client.name, self.carries.remove(&client.name));
                client.slot = Some(PlayerSlot::new(player));
                self.send_reliable(id, &ServerMessage::Spawned(serial, player));
                // The new player needs the whole scoreboard, so it is sent again.
                self.sent_scoreboard = Scoreboard::default();
            }
            (Some(Connection::Admitted(client)), ClientMessage::Chat(text)) => {
                let text = printable_line(&text, MAX_CHAT);
                if !text.is_empty() && client.chat_limit.try_acquire() {
                    let line = format!("<{}> {text}", client.name);
                    self.announce_and_log(line);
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
        let name = unique_name(requested_name, |name| is_name_taken(&self.connections, self.level.as_ref(), name));
        self.connections.insert(id, Connection::admitted(name.clone()));
        self.balance_bots();
        let new_level = self.level.as_ref().map(ActiveLevel::new_level_message);
        for message in new_level.into_iter().chain(self.load_progress.clone().map(ServerMessage::Loading)) {
            self.send_reliable(id, &message);
        }
        self.announce_and_log(format!("* {name} joined"));
    }

    /// Removes bots to make room for clients, and adds them back when slots are free.
    fn balance_bots(&mut self) {
        let free = self.options.max_players.min(MAX_PLAYERS).saturating_sub(self.clients().count());
        let wanted = self.options.bots.min(free);
        let Some(level) = &mut self.level else { return };
        let surplus: Vec<_> = level.bots().skip(wanted).collect();
        for id in surplus {
            level.leave(id);
        }
        let present = level.bots().len();
        for bot_name in &BOT_NAMES[present..wanted] {
            let name = unique_name(bot_name, |name| is_name_taken(&self.connections, Some(level), name));
            level.add_bot(&name, self.carries.remove(&name));
        }
    }

    fn run_game_tick(&mut self) {
        let Some(level) = &mut self.level else { return };
        if level.snapshot().finished {
            self.intermission_ticks += 1;
            if self.intermission_ticks == 1 {
                self.log.push(format!("* {} is finished", level.info.name.escape_debug()));
            }
            return;
        }
        let now = level.game().tick();
        level.tick(|player| {
            let mut slots = self.connections.values_mut().filter_map(Connection::slot_mut);
            slots.find(|slot| slot.player == player)?.next_command(now)
        });
    }

    fn send_scoreboard(&mut self) {
        let Some(level) = &self.level else { return };
        let is_due = self.ticks.is_multiple_of(TICKS_PER_SECOND.into()) || level.snapshot().finished;
        let scores = (is_due || self.sent_scoreboard.scores.is_empty()).then(|| level.snapshot().scores());
        if self.sent_scoreboard.names != level.names {
            self.sent_scoreboard.names.clone_from(&level.names);
            self.broadcast(&ServerMessage::Names(level.names.clone().into_iter().collect()));
        }
        if let Some(scores) = scores.filter(|scores| *scores != self.sent_scoreboard.scores) {
            self.sent_scoreboard.scores.clone_from(&scores);
            self.broadcast(&ServerMessage::Scores(scores));
        }
    }

    fn send_frames(&mut self) {
        let Some(level) = &mut self.level else { return };
        let events = level.take_unsent_events();
        let level = &*level;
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
    }

    /// Tops up each download, and turns each connection's messages into datagrams.
    fn flush(&mut self) {
        for (&id, connection) in &mut self.connections {
            if let Some((client, level)) = connection.client_mut().zip(self.level.as_ref()) {
                client.continue_download(id, level, &mut self.transport);
            }
            self.transport.flush(id);
        }
    }

    fn clients(&self) -> impl Iterator<Item = &RemoteClient> {
        self.connections.values().filter_map(Connection::client)
    }

    fn send_reliable(&mut self, id: ClientId, message: &ServerMessage) {
        self.transport.send(id, Channel::Reliable, encode(message));
    }

    fn broadcast(&mut self, message: &ServerMessage) {
        for (&id, _) in self.connections.iter().filter(|(_, connection)| connection.client().is_some()) {
            self.transport.send(id, Channel::Reliable, encode(message));
        }
    }

    fn announce_and_log(&mut self, line: String) {
        self.announce(&line);
        self.log.push(line);
    }
}

fn is_name_taken(connections: &BTreeMap<ClientId, Connection>, level: Option<&ActiveLevel>, name: &str) -> bool {
    connections.values().filter_map(Connection::client).any(|client| client.name == name)
        || level.is_some_and(|level| level.names.values().any(|taken| taken == name))
}
