//! One level on a server: the run, its bots, and who is called what.

use std::collections::BTreeMap;
use std::{io, mem};

use halfspace_engine::level::Level;

use crate::message::RoundNumber;
use crate::parcel::Label;
use halfspace_bot::Bot;
use halfspace_replay::demo::{Recorder, Venue};
use halfspace_sim::protocol::{Command, Event, PlayerId, Snapshot};
use halfspace_sim::{Carry, Scenario};
use halfspace_sim::{RunningGame, Step};

pub(super) struct Round {
    pub(super) number: RoundNumber,
    pub(super) label: Label,
    pub(super) packed: Vec<u8>,
    pub(super) names: BTreeMap<PlayerId, String>,
    /// Where the exit that was taken leads.
    pub(super) exit: Option<String>,
    /// The compile with the tightest PVS so far.
    pub(super) sight: Level,
    run: RunningGame,
    snapshot: Snapshot,
    bots: BTreeMap<PlayerId, Bot>,
    /// Those of the last tick, for the bots; and those since the last frame, for the clients.
    recent: Vec<Event>,
    unsent: Vec<Event>,
    recorder: Option<Recorder>,
    /// Why the recording has stopped.
    trouble: Option<io::Error>,
}

impl Round {
    pub(super) fn new(number: RoundNumber, name: &str, scenario: Scenario, recorder: Option<Recorder>) -> Self {
        let (sight, run) = (scenario.level().clone(), RunningGame::new(name, scenario));
        let (label, packed) = Label::pack(&Venue::of(&run));
        let (names, exit, bots, recent, unsent, trouble) = Default::default();
        let snapshot = run.snapshot();
        let mut round =
            Self { number, label, packed, names, exit, sight, run, snapshot, bots, recent, unsent, recorder, trouble };
        round.record(|recorder, run| recorder.begin(run));
        round
    }

    pub(super) fn run(&self) -> &RunningGame {
        &self.run
    }

    pub(super) fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    pub(super) fn join(&mut self, name: &str, carry: Option<Carry>) -> PlayerId {
        self.take(Step::Join(carry));
        self.names.insert(self.run.newcomer(), name.to_owned());
        self.run.newcomer()
    }

    pub(super) fn add_bot(&mut self, name: &str, carry: Option<Carry>) {
        let (id, scenario) = (self.join(name, carry), self.run.scenario());
        self.bots.insert(id, Bot::new(scenario, id, scenario.settings().seed.wrapping_add(id.0.into())));
    }

    pub(super) fn bots(&self) -> impl ExactSizeIterator<Item = PlayerId> {
        self.bots.keys().copied()
    }

    pub(super) fn leave(&mut self, id: PlayerId) {
        self.take(Step::Leave(id));
        self.names.remove(&id);
        self.bots.remove(&id);
    }

    /// Steps on by a tick. `command_of` gives a client's Command; one who has sent none stands as it was put.
    pub(super) fn tick(&mut self, mut command_of: impl FnMut(PlayerId) -> Option<Command>) {
        let mut commands = Vec::new();
        for player in &self.snapshot.players {
            let command = match self.bots.get_mut(&player.id) {
                Some(bot) => Some(bot.command(self.run.scenario(), &self.snapshot, &self.recent)),
                None => command_of(player.id),
            };
            commands.resize(player.id.index(), Command::default());
            commands.push(command.unwrap_or_else(|| Command::default().looking(player.angles)));
        }
        self.recent = self.take(Step::Tick(commands));
        for event in &self.recent {
            if let Event::Finished { next, .. } = event {
                self.exit.clone_from(next);
            }
        }
        self.unsent.extend_from_slice(&self.recent);
    }

    pub(super) fn take_unsent(&mut self) -> Vec<Event> {
        mem::take(&mut self.unsent)
    }

    /// What each player takes to the next level, by name.
    pub(super) fn carries(&self) -> BTreeMap<String, Carry> {
        self.names.iter().map(|(&id, name)| (name.clone(), self.run.world().carry(id))).collect()
    }

    pub(super) fn take_recorder(&mut self) -> Option<Recorder> {
        self.recorder.take()
    }

    pub(super) fn take_trouble(&mut self) -> Option<io::Error> {
        self.trouble.take()
    }

    fn take(&mut self, step: Step) -> Vec<Event> {
        let events = self.run.take(&step).expect("a server takes no cheats, and seats fewer than a World holds");
        self.record(|recorder, run| recorder.add(&step, run, &events));
        self.snapshot = self.run.snapshot();
        events
    }

    /// A full disk ends the recording, and not the match.
    fn record(&mut self, write: impl FnOnce(&mut Recorder, &RunningGame) -> io::Result<()>) {
        if let Some(Err(cause)) = self.recorder.as_mut().map(|recorder| write(recorder, &self.run)) {
            (self.recorder, self.trouble) = (None, Some(cause));
        }
    }
}
