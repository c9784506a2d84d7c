//! The network client: it logs in, downloads the level, and turns Commands and frames into a smooth stream of
//! Snapshots.

mod client_game;
mod interpolation;
mod prediction;

use std::collections::BTreeMap;
use std::mem;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use halfspace_engine::level::PlayableLevel;
use halfspace_engine::text::printable_line;
use halfspace_sim::protocol::{Command, Event, PlayerId, Score, Snapshot, TICK_SECONDS, delta};
use halfspace_sim::{Rules, Scenario, Settings, are_valid_events};

use self::client_game::ClientGame;
use crate::codec::{decode, encode};
use crate::level_download::{LevelInfo, LevelRequest};
use crate::message::{
    ClientMessage, DisconnectReason, FrameHeader, LevelSerial, LoadProgress, MAX_CHAT, MAX_NAME, ServerMessage,
    VERSION, password_proof,
};
use crate::transport::{Channel, ClientTransport, Datagram};

/// The least time between two flushes, in seconds. Each repeats the unacknowledged Commands, so a lost packet costs
/// only this long.
const SEND_INTERVAL: f64 = 1.5 * TICK_SECONDS;
/// The most characters kept of a level name or version that a server sends.
const MAX_SERVER_STRING: usize = 64;
/// The most bytes in a line of chat. A character may have several combining marks, and the server accepts only messages
/// that fit in one packet.
const MAX_CHAT_BYTES: usize = 1000;

/// What a client logs in with.
#[derive(Clone, Debug, Default)]
pub struct Credentials {
    /// The requested player name. The server may change it to make it unique.
    pub name: String,
    /// The password, or an empty string.
    pub password: String,
}

/// A client's connection state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ConnectionState {
    /// Waiting for the server's challenge, level or first frame.
    Waiting,
    /// Waiting for the answer to [`ClientEvent::OpenLevel`].
    Opening,
    /// Downloading the level, of which this fraction has arrived.
    Downloading(f64),
    /// Waiting for [`Client::enter_level`].
    Compiling,
    /// In the game.
    Playing,
}

/// An event that the client's caller must handle.
pub enum ClientEvent {
    /// A level starts, or its download has ended. Open it, and call [`Client::level_opened`] or
    /// [`Client::download_level`], or disconnect with [`unusable_level`].
    OpenLevel(LevelRequest),
    /// The player has spawned, and this is the first Snapshot. [`Client::tick`] now returns Snapshots.
    Spawned(PlayerId, Box<Snapshot>),
    /// A line of chat or a server announcement, as printable text.
    Print(String),
}

/// The server's current level, and how far the client is with it.
struct ClientLevel {
    serial: LevelSerial,
    settings: Settings,
    phase: Phase,
}

enum Phase {
    Opening(LevelInfo),
    Downloading(LevelInfo, Vec<u8>),
    Compiling(Arc<Rules>),
    /// Waiting for the player's id, and then for the first frame.
    Spawning(Box<Scenario>, Option<PlayerId>),
    Playing(Box<Scenario>, Box<ClientGame>),
}

/// One player's connection to a server.
pub struct Client {
    transport: ClientTransport,
    credentials: Credentials,
    level: Option<ClientLevel>,
    server_progress: Option<LoadProgress>,
    names: BTreeMap<PlayerId, String>,
    scores: Vec<Score>,
    events: Vec<ClientEvent>,
    since_send: f64,
    bytes_received: u64,
}

impl Client {
    /// Starts connecting to `server`.
    pub fn new(server: SocketAddr, credentials: Credentials) -> Self {
        Self {
            transport: ClientTransport::new(server),
            credentials,
            level: None,
            server_progress: None,
            names: BTreeMap::new(),
            scores: Vec::new(),
            events: Vec::new(),
            since_send: 0.0,
            bytes_received: 0,
        }
    }

    /// Handles a received datagram.
    pub fn receive(&mut self, datagram: Datagram) {
        self.bytes_received += datagram.wire_size() as u64;
        self.transport.receive(datagram);
    }

    /// Advances the clock and handles the messages that have arrived. After an error, only [`Self::close`] may be
    /// called.
    pub fn advance(&mut self, seconds: f64) -> Result<Vec<ClientEvent>, DisconnectReason> {
        self.transport.advance(Duration::from_secs_f64(seconds));
        self.since_send += seconds;
        // Opening a level is slow and cannot be stopped, so the message that would start another stays in its channel.
        while self.state() != ConnectionState::Opening
            && let Some(bytes) = self.transport.next_message(Channel::Reliable)
        {
            self.handle_message(decode(&bytes).ok_or(DisconnectReason::Malformed)?)?;
        }
        while let Some(bytes) = self.transport.next_message(Channel::Unreliable) {
            let (header, rest) = postcard::take_from_bytes(&bytes).map_err(|_| DisconnectReason::Malformed)?;
            self.handle_frame(header, rest);
        }
        self.transport.disconnect_reason().map_or_else(|| Ok(mem::take(&mut self.events)), Err)
    }

    /// Answers [`ClientEvent::OpenLevel`] for a level that was not found: asks the server for it.
    pub fn download_level(&mut self) -> Result<(), DisconnectReason> {
        let Some(level) = &mut self.level else { return Ok(()) };
        let Phase::Opening(info) = &level.phase else { return Ok(()) };
        if let Err(cause) = info.check_size() {
            let name = &info.name;
            return Err(unusable_level(format!("{name} is {cause}: ask the server's owner for it, as a mod")));
        }
        level.phase = Phase::Downloading(info.clone(), Vec::new());
        self.transport.send(Channel::Reliable, encode(&ClientMessage::Download(level.serial)));
        Ok(())
    }

    /// Answers [`ClientEvent::OpenLevel`] with the level's rules. Compile it, and pass it to [`Self::enter_level`].
    pub fn level_opened(&mut self, rules: Arc<Rules>) {
        if let Some(ClientLevel { phase: phase @ Phase::Opening(_), .. }) = &mut self.level {
            *phase = Phase::Compiling(rules);
        }
    }

    /// Supplies the compile of the level that was opened, and asks to spawn.
    pub fn enter_level(&mut self, compiled: &PlayableLevel) {
        if let Some(level) = &mut self.level
            && let Phase::Compiling(rules) = &level.phase
        {
            level.phase = Phase::Spawning(Box::new(Scenario::new(compiled, rules.clone(), level.settings)), None);
            self.transport.send(Channel::Reliable, encode(&ClientMessage::Ready(level.serial)));
        }
    }

    /// Runs one local tick, and returns the Snapshot and Events to show, or `None` outside a game. Call it at
    /// [`Self::time_scale`] times the sim's tick rate.
    pub fn tick(&mut self, command: Command) -> Option<(Snapshot, Vec<Event>)> {
        let Phase::Playing(scenario, game) = &mut self.level.as_mut()?.phase else { return None };
        Some(game.tick(scenario, command))
    }

    /// Takes the datagrams to send.
    pub fn take_outgoing(&mut self) -> Vec<Datagram> {
        if self.since_send >= SEND_INTERVAL {
            self.since_send = 0.0;
            if let Some(ClientLevel { serial, phase: Phase::Playing(_, game), .. }) = &self.level {
                self.transport.send(Channel::Unreliable, encode(&game.input(*serial)));
            }
            self.transport.flush();
        }
        self.transport.take_outgoing()
    }

    /// Sends a line of chat.
    pub fn chat(&mut self, text: &str) {
        let mut line = printable_line(text, MAX_CHAT);
        line.truncate(line.floor_char_boundary(MAX_CHAT_BYTES));
        self.transport.send(Channel::Reliable, encode(&ClientMessage::Chat(line)));
    }

    /// Disconnects, and returns the datagrams that tell the server.
    pub fn close(&mut self) -> Vec<Datagram> {
        self.transport.disconnect();
        self.transport.take_outgoing()
    }

    /// The connection state.
    pub fn state(&self) -> ConnectionState {
        match self.level.as_ref().map(|level| &level.phase) {
            None | Some(Phase::Spawning(..)) => ConnectionState::Waiting,
            Some(Phase::Opening(_)) => ConnectionState::Opening,
            Some(Phase::Downloading(info, bytes)) => {
                ConnectionState::Downloading(bytes.len() as f64 / info.compressed_size.max(1) as f64)
            }
            Some(Phase::Compiling(_)) => ConnectionState::Compiling,
            Some(Phase::Playing(..)) => ConnectionState::Playing,
        }
    }

    /// The level that the server is loading, while the client waits for it.
    pub fn server_progress(&self) -> Option<&LoadProgress> {
        self.server_progress.as_ref()
    }

    /// The level and its rules, while in a game.
    pub fn scenario(&self) -> Option<&Scenario> {
        self.playing().map(|(scenario, _)| scenario)
    }

    /// The newest Snapshot from the server, with no prediction or interpolation.
    pub fn newest_snapshot(&self) -> Option<&Snapshot> {
        self.playing().map(|(_, game)| game.newest())
    }

    /// The factor on the client's tick rate. It is a little under 1 while Commands reach the server earlier than
    /// necessary.
    pub fn time_scale(&self) -> f64 {
        self.playing().map_or(1.0, |(_, game)| game.time_scale)
    }

    /// The largest prediction error in this level, in units, not counting teleports.
    pub fn worst_correction(&self) -> f64 {
        self.playing().map_or(0.0, |(_, game)| game.worst_correction())
    }

    /// Every player's name.
    pub fn names(&self) -> &BTreeMap<PlayerId, String> {
        &self.names
    }

    /// The scoreboard.
    pub fn scores(&self) -> &[Score] {
        &self.scores
    }

    /// The total bytes received, including UDP and IP headers.
    pub fn bytes_received(&self) -> u64 {
        self.bytes_received
    }

    fn playing(&self) -> Option<(&Scenario, &ClientGame)> {
        let Phase::Playing(scenario, game) = &self.level.as_ref()?.phase else { return None };
        Some((scenario, game))
    }

    fn handle_message(&mut self, message: ServerMessage) -> Result<(), DisconnectReason> {
        match message {
            ServerMessage::Challenge { version, .. } if version != VERSION => {
                return Err(DisconnectReason::Version(printable_line(&version, MAX_SERVER_STRING)));
            }
            ServerMessage::Challenge { version, challenge } => {
                let proof = password_proof(&challenge, &self.credentials.password).into();
                let name = printable_line(&self.credentials.name, MAX_NAME);
                self.transport.send(Channel::Reliable, encode(&ClientMessage::Login { version, name, proof }));
            }
            ServerMessage::Disconnect(DisconnectReason::Version(_) | DisconnectReason::Level(_)) => {
                return Err(DisconnectReason::Malformed);
            }
            ServerMessage::Disconnect(reason) => return Err(reason),
            ServerMessage::NewLevel { serial, info, settings } => self.begin_level(serial, info, settings),
            ServerMessage::DownloadChunk(serial, chunk) => self.handle_download_chunk(serial, &chunk),
            ServerMessage::Spawned(serial, id) => {
                if let Some(Phase::Spawning(_, me)) = phase_of(&mut self.level, serial) {
                    *me = Some(id);
                }
            }
            ServerMessage::Names(names) => {
                self.names = names.iter().map(|(id, name)| (*id, printable_line(name, MAX_NAME))).collect();
            }
            ServerMessage::Scores(scores) => self.scores = scores,
            ServerMessage::Events(serial, bytes) => {
                if let Some(Phase::Playing(scenario, game)) = phase_of(&mut self.level, serial) {
                    let events = delta::decode_events(&mut &bytes[..]).ok();
                    let events = events.filter(|events| are_valid_events(scenario.rules(), events));
                    game.handle_events(events.ok_or(DisconnectReason::Malformed)?);
                }
            }
            ServerMessage::Print(text) => {
                self.events.push(ClientEvent::Print(printable_line(&text, MAX_CHAT + MAX_NAME + 3)))
            }
            ServerMessage::Loading(LoadProgress { level, percent }) => {
                let level = printable_line(&level, MAX_SERVER_STRING);
                self.server_progress = Some(LoadProgress { level, percent: percent.min(100) });
            }
        }
        Ok(())
    }

    fn handle_frame(&mut self, header: FrameHeader, rest: &[u8]) {
        match phase_of(&mut self.level, header.level) {
            Some(Phase::Playing(scenario, game)) => game.handle_frame(scenario, header, rest),
            Some(phase) => {
                if let Phase::Spawning(scenario, Some(me)) = phase
                    && let Some(game) = ClientGame::from_first_frame(scenario, *me, header, rest)
                {
                    self.events.push(ClientEvent::Spawned(game.me, Box::new(game.newest().clone())));
                    *phase = Phase::Playing(scenario.clone(), Box::new(game));
                }
            }
            None => {}
        }
    }

    fn begin_level(&mut self, serial: LevelSerial, info: LevelInfo, settings: Settings) {
        let info = LevelInfo { name: printable_line(&info.name, MAX_SERVER_STRING), ..info };
        self.events.push(ClientEvent::OpenLevel(LevelRequest { info: info.clone(), download: None }));
        self.level = Some(ClientLevel { serial, settings, phase: Phase::Opening(info) });
        self.server_progress = None;
    }

    fn handle_download_chunk(&mut self, serial: LevelSerial, chunk: &[u8]) {
        let Some(phase) = phase_of(&mut self.level, serial) else { return };
        let Phase::Downloading(info, compressed) = phase else { return };
        compressed.extend_from_slice(chunk);
        if compressed.len() >= info.compressed_size {
            let request = LevelRequest { info: info.clone(), download: Some(mem::take(compressed)) };
            *phase = Phase::Opening(request.info.clone());
            self.events.push(ClientEvent::OpenLevel(request));
        }
    }
}

fn phase_of(level: &mut Option<ClientLevel>, serial: LevelSerial) -> Option<&mut Phase> {
    level.as_mut().filter(|level| level.serial == serial).map(|level| &mut level.phase)
}

/// The disconnect reason for a level that cannot be loaded.
pub fn unusable_level(cause: impl ToString) -> DisconnectReason {
    DisconnectReason::Level(printable_line(&cause.to_string(), 4 * MAX_CHAT))
}

#[cfg(test)]
mod tests {
    use halfspace_replay::demo::LevelBundle;

    use super::*;
    use crate::level_download::{LevelStore, MAX_COMPRESSED, MAX_DECOMPRESSED};

    struct NoLevels;

    impl LevelStore for NoLevels {
        fn local_level(&self, _: &str) -> Option<LevelBundle> {
            None
        }

        fn read_download(&self, _: &[u8; 32]) -> Option<Vec<u8>> {
            None
        }

        fn write_download(&self, _: &[u8; 32], _: &[u8]) -> std::io::Result<()> {
            Ok(())
        }
    }

    fn client() -> Client {
        Client::new(([127, 0, 0, 1], 1).into(), Credentials::default())
    }

    #[test]
    fn another_version_is_named_beside_this_one() {
        let result =
            client().handle_message(ServerMessage::Challenge { version: "9.9\x1b".into(), challenge: [0; 32] });
        assert_eq!(result.unwrap_err().to_string(), format!("the server runs Halfspace 9.9, and this is {VERSION}"));
    }

    fn client_with_level(size: usize, compressed_size: usize) -> Client {
        let mut client = client();
        let info = LevelInfo { name: "../../x".into(), hash: [0; 32], size, compressed_size };
        client.begin_level(1, info, Settings::default());
        client
    }

    #[test]
    fn a_level_that_is_too_large_is_refused_with_its_size_and_the_limit() {
        let refusal = |size, compressed| client_with_level(size, compressed).download_level().unwrap_err().to_string();
        assert!(refusal(1, MAX_COMPRESSED + 1).contains("65 MiB compressed, and the limit is 64 MiB"));
        assert!(refusal(MAX_DECOMPRESSED + 1, 1).contains("257 MiB unpacked, and the limit is 256 MiB"));
        assert_eq!(client_with_level(MAX_DECOMPRESSED, MAX_COMPRESSED).download_level(), Ok(()));
    }

    #[test]
    fn a_level_that_is_not_as_announced_is_refused() {
        let mut client = client_with_level(0, 2);
        client.download_level().unwrap();
        let nothing_deflated = [3, 0];
        client.handle_download_chunk(1, &nothing_deflated);
        let Some(ClientEvent::OpenLevel(request)) = client.events.pop() else { panic!("the download has not ended") };
        assert!(request.open(&NoLevels).err().unwrap().contains("not what the server"));
    }
}
