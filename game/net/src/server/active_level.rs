//! The level that a server is running: its game, bots, player names and demo recording.

use std::collections::BTreeMap;
use std::{io, mem};

use halfspace_bot::Bot;
use halfspace_engine::level::PlayableLevel;
use halfspace_replay::demo::Recorder;
use halfspace_sim::protocol::{Command, Event, PlayerId, Snapshot};
use halfspace_sim::{CarryOver, RunningGame, Settings, Step};

use super::prepared_level::PreparedLevel;
use crate::level_download::LevelInfo;
use crate::message::{LevelSerial, ServerMessage};

pub(super) struct ActiveLevel {
    pub(super) serial: LevelSerial,
    pub(super) info: LevelInfo,
    /// The level bundle, as clients download it.
    pub(super) compressed: Vec<u8>,
    pub(super) names: BTreeMap<PlayerId, String>,
    /// The level that the exit leads to, once a player has taken it.
    pub(super) next_level: Option<String>,
    /// The compile with the tightest PVS so far. It is used only for culling.
    pub(super) pvs_level: PlayableLevel,
    game: RunningGame,
    snapshot: Snapshot,
    bots: BTreeMap<PlayerId, Bot>,
    /// The last tick's Events, for the bots.
    tick_events: Vec<Event>,
    /// The Events since the last frame, for the clients.
    unsent_events: Vec<Event>,
    /// What scripts have printed, and their faults, for the log.
    pub(super) script_lines: Vec<String>,
    recorder: Option<Recorder>,
    /// Why the recording has stopped.
    recording_error: Option<io::Error>,
}

impl ActiveLevel {
    pub(super) fn new(serial: LevelSerial, prepared: PreparedLevel, recorder: Option<Recorder>) -> Self {
        let PreparedLevel { game, info, compressed } = prepared;
        let pvs_level = game.scenario().level().clone();
        let snapshot = game.snapshot();
        let mut level = Self {
            serial,
            info,
            compressed,
            names: BTreeMap::new(),
            next_level: None,
            pvs_level,
            game,
            snapshot,
            bots: BTreeMap::new(),
            tick_events: Vec::new(),
            unsent_events: Vec::new(),
            script_lines: Vec::new(),
            recorder,
            recording_error: None,
        };
        level.record(|recorder, game| recorder.begin(game));
        level
    }

    pub(super) fn game(&self) -> &RunningGame {
        &self.game
    }

    pub(super) fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    /// The message that tells a client to load this level.
    pub(super) fn new_level_message(&self) -> ServerMessage {
        // The seed would let a client predict every pellet spread and respawn point.
        let settings = Settings { seed: 0, ..self.game.scenario().settings() };
        ServerMessage::NewLevel { serial: self.serial, info: self.info.clone(), settings }
    }

    pub(super) fn join(&mut self, name: &str, carry_over: Option<CarryOver>) -> PlayerId {
        self.step(Step::Join(carry_over));
        self.names.insert(self.game.last_joined(), name.to_owned());
        self.game.last_joined()
    }

    pub(super) fn add_bot(&mut self, name: &str, carry_over: Option<CarryOver>) {
        let id = self.join(name, carry_over);
        let scenario = self.game.scenario();
        self.bots.insert(id, Bot::new(scenario, id, scenario.settings().seed.wrapping_add(id.0.into())));
    }

    pub(super) fn bots(&self) -> impl ExactSizeIterator<Item = PlayerId> {
        self.bots.keys().copied()
    }

    pub(super) fn leave(&mut self, id: PlayerId) {
        self.step(Step::Leave(id));
        self.names.remove(&id);
        self.bots.remove(&id);
    }

    /// Runs one tick. `command_of` returns a client's Command; a player who has sent none keeps its spawn angles.
    pub(super) fn tick(&mut self, mut command_of: impl FnMut(PlayerId) -> Option<Command>) {
        let mut commands = Vec::new();
        for player in &self.snapshot.players {
            let command = match self.bots.get_mut(&player.id) {
                Some(bot) => Some(bot.command(self.game.scenario(), &self.snapshot, &self.tick_events)),
                None => command_of(player.id),
            };
            commands.resize(player.id.index(), Command::default());
            commands.push(command.unwrap_or_else(|| Command::default().with_angles(player.angles)));
        }
        self.tick_events = self.step(Step::Tick(commands));
        for event in &self.tick_events {
            match event {
                Event::Finished { next, .. } => self.next_level.clone_from(next),
                Event::Printed { text } | Event::ScriptStopped { text } => self.script_lines.push(format!("* {text}")),
                _ => {}
            }
        }
        self.unsent_events.extend_from_slice(&self.tick_events);
    }

    pub(super) fn take_unsent_events(&mut self) -> Vec<Event> {
        mem::take(&mut self.unsent_events)
    }

    /// What each player takes to the next level, by name.
    pub(super) fn carries(&self) -> BTreeMap<String, CarryOver> {
        self.names.iter().map(|(&id, name)| (name.clone(), self.game.world().carry_over(id))).collect()
    }

    pub(super) fn take_recorder(&mut self) -> Option<Recorder> {
        self.recorder.take()
    }

    pub(super) fn take_recording_error(&mut self) -> Option<io::Error> {
        self.recording_error.take()
    }

    fn step(&mut self, step: Step) -> Vec<Event> {
        let events =
            self.game.apply(&step).expect("a server takes no cheats, and admits fewer players than a World holds");
        self.record(|recorder, game| recorder.add(&step, game, &events));
        self.snapshot = self.game.snapshot();
        events
    }

    /// A write error, such as a full disk, ends the recording but not the match.
    fn record(&mut self, write: impl FnOnce(&mut Recorder, &RunningGame) -> io::Result<()>) {
        if let Some(Err(cause)) = self.recorder.as_mut().map(|recorder| write(recorder, &self.game)) {
            self.recorder = None;
            self.recording_error = Some(cause);
        }
    }
}
