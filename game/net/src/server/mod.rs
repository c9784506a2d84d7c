//! The server: it seats clients and bots, steps the one true World, and tells each client its share of it.

mod guest;
mod inbox;
mod relevance;
mod round;
mod seat;

use std::collections::BTreeMap;
use std::time::Duration;
use std::{io, mem};

use guest::{Guest, Member};
use halfspace_engine::level::Level;
use relevance::Census;
use round::Round;

use super::message::{MAX_PLAYERS, Notice, Parting, TICKS_PER_FRAME, written};
use super::text::free_name;
use super::transport::{Channel, Datagram, Gate, GuestId, Traffic};
use halfspace_replay::demo::Recorder;
use halfspace_sim::RunningGame;
use halfspace_sim::protocol::{Mode, PlayerId, Score, TICK_SECONDS, TICKS_PER_SECOND, delta};
use halfspace_sim::{Carry, Scenario, Settings};

/// Connections beyond the seats, so that a full server can still say that it is.
const DOORSTEPS: usize = 16;
/// How long the results stand before the next level.
const INTERMISSION_TICKS: u32 = 6 * TICKS_PER_SECOND;
const BOT_NAMES: [&str; MAX_PLAYERS] = [
    "Anvil", "Bellows", "Cinder", "Dross", "Ember", "Flux", "Gasket", "Hopper", "Ingot", "Journal", "Kiln", "Ladle",
    "Mandrel", "Nozzle", "Oxide", "Piston",
];

/// Who may play.
#[derive(Clone, Debug)]
pub struct Policy {
    /// The seats, up to [`MAX_PLAYERS`].
    pub max_players: usize,
    /// How many bots play while there are seats for them.
    pub bots: usize,
    /// What a client must know.
    pub password: Option<String>,
    /// Whether each is told only what is in its PVS. Turning it off shows what that saves.
    pub culls: bool,
}

impl Default for Policy {
    fn default() -> Self {
        Self { max_players: MAX_PLAYERS, bots: 0, password: None, culls: true }
    }
}

/// The scoreboard, as the clients have it.
#[derive(Default)]
struct Published {
    names: BTreeMap<PlayerId, String>,
    scores: Vec<Score>,
}

/// A game that others can join.
pub struct Server {
    policy: Policy,
    gate: Gate,
    guests: BTreeMap<GuestId, Guest>,
    round: Round,
    /// What players brought from the last level, until they are seated in this one.
    carries: BTreeMap<String, Carry>,
    published: Published,
    ticks: u64,
    ticks_finished: u32,
    log: Vec<String>,
    /// Why the recording stopped early.
    trouble: Option<io::Error>,
}

impl Server {
    /// Begins with the level called `name`, and gives every step of every level to `recorder`.
    pub fn new(policy: Policy, name: &str, scenario: Scenario, recorder: Option<Recorder>) -> Self {
        let (gate, round) = (Gate::new(MAX_PLAYERS + DOORSTEPS), Round::new(1, name, scenario, recorder));
        let (guests, carries, published, ticks, ticks_finished, log, trouble) = Default::default();
        Self { policy, gate, guests, round, carries, published, ticks, ticks_finished, log, trouble }
    }

    /// Moves everybody to another level.
    pub fn begin(&mut self, name: &str, scenario: Scenario) {
        let is_onward = scenario.settings().mode == Mode::Coop && self.exit() == Some(name);
        self.carries = if is_onward { self.round.carries() } else { BTreeMap::new() };
        self.round = Round::new(self.round.number + 1, name, scenario, self.round.take_recorder());
        self.ticks_finished = 0;
        for member in self.guests.values_mut().filter_map(Guest::member_mut) {
            (member.seat, member.downloaded) = (None, None);
        }
        self.tell_members(&self.round_notice());
    }

    /// Culls by a better compile of the level that is being played.
    pub fn refine(&mut self, level: &Level) {
        self.round.sight = level.clone();
    }

    /// Takes in a datagram from anybody.
    pub fn receive(&mut self, datagram: Datagram) {
        self.gate.receive(datagram);
    }

    /// Lets one tick pass, and gives what is to be sent.
    pub fn tick(&mut self) -> Vec<Datagram> {
        self.ticks += 1;
        self.hear_guests();
        self.balance_bots();
        self.play();
        if self.ticks.is_multiple_of(TICKS_PER_FRAME.into()) {
            self.publish_scoreboard();
            self.send_frames();
        }
        self.gate.take_outgoing()
    }

    /// The level that is being played.
    pub fn run(&self) -> &RunningGame {
        self.round.run()
    }

    /// Whether the level is finished and its results have been up long enough.
    pub fn is_spent(&self) -> bool {
        self.ticks_finished >= INTERMISSION_TICKS
    }

    /// The level that the exit leads to, once one is taken.
    pub fn exit(&self) -> Option<&str> {
        self.round.exit.as_deref()
    }

    /// What has happened that the server's owner would want to know. Each is one line of plain text.
    pub fn take_log(&mut self) -> Vec<String> {
        if let Some(cause) = self.round.take_trouble() {
            self.log.push(format!("* The recording has stopped: {cause}"));
            self.trouble = Some(cause);
        }
        mem::take(&mut self.log)
    }

    /// Tells everybody that the server is closing. They leave as they hear it, which takes more ticks.
    pub fn say_farewell(&mut self) {
        self.tell_members(&Notice::Farewell(Parting::Closed));
    }

    /// Whether any client is in the game.
    pub fn has_members(&self) -> bool {
        self.members().next().is_some()
    }

    /// Ends the recording, or says why it ended before.
    pub fn finish(&mut self) -> io::Result<()> {
        self.trouble.take().or(self.round.take_trouble()).map_or(Ok(()), Err)?;
        self.round.take_recorder().map_or(Ok(()), Recorder::finish)
    }

    fn hear_guests(&mut self) {
        for traffic in self.gate.advance(Duration::from_secs_f64(TICK_SECONDS)) {
            match traffic {
                Traffic::Came(id) => self.greet(id),
                Traffic::Went(id) => self.see_out(id),
            }
        }
        self.guests.values_mut().filter_map(Guest::member_mut).for_each(|member| member.chat.refill(TICK_SECONDS));
        self.guest_ids().into_iter().for_each(|id| self.listen_to(id));
    }

    /// Bots give up their seats to people, and take them again.
    fn balance_bots(&mut self) {
        let free = self.policy.max_players.min(MAX_PLAYERS).saturating_sub(self.members().count());
        let wanted = self.policy.bots.min(free);
        self.round.bots().skip(wanted).collect::<Vec<_>>().into_iter().for_each(|id| self.round.leave(id));
        let seated = self.round.bots().len();
        for wish in &BOT_NAMES[seated..wanted] {
            let name = free_name(wish, |name| self.is_taken(name));
            self.round.add_bot(&name, self.carries.remove(&name));
        }
    }

    fn play(&mut self) {
        if self.round.snapshot().finished {
            self.ticks_finished += 1;
            if self.ticks_finished == 1 {
                self.log.push(format!("* {} is finished", self.round.label.name.escape_debug()));
            }
            return;
        }
        let (now, guests) = (self.round.run().tick(), &mut self.guests);
        self.round.tick(|player| {
            let mut seats = guests.values_mut().filter_map(|guest| guest.member_mut()?.seat.as_mut());
            seats.find(|seat| seat.player == player)?.command(now)
        });
    }

    fn publish_scoreboard(&mut self) {
        if self.published.names != self.round.names {
            self.published.names.clone_from(&self.round.names);
            self.tell_members(&Notice::Names(self.round.names.clone().into_iter().collect()));
        }
        let is_due = self.ticks.is_multiple_of(TICKS_PER_SECOND.into()) || self.round.snapshot().finished;
        let scores = (is_due || self.published.scores.is_empty()).then(|| self.round.snapshot().scores());
        if let Some(scores) = scores.filter(|scores| *scores != self.published.scores) {
            self.published.scores.clone_from(&scores);
            self.tell_members(&Notice::Scores(scores));
        }
    }

    fn send_frames(&mut self) {
        let (events, round) = (self.round.take_unsent(), &self.round);
        let mut census = None;
        for (&id, guest) in &mut self.guests {
            let Some(seat) = guest.member_mut().and_then(|member| member.seat.as_mut()) else { continue };
            let census = census.get_or_insert_with(|| {
                Census::take(&round.sight, round.run().scenario().rules(), round.snapshot(), &events)
            });
            let Some((frame, certain)) = seat.frame(round, census, self.policy.culls) else { continue };
            self.gate.send(id, Channel::Fleeting, frame);
            if !certain.is_empty() {
                let mut bytes = Vec::new();
                delta::encode_events(&certain, &mut bytes);
                self.gate.send(id, Channel::Certain, written(&Notice::Events(round.number, bytes)));
            }
        }
        for id in self.guest_ids() {
            self.upload(id);
            self.gate.flush(id);
        }
    }

    fn round_notice(&self) -> Notice {
        let settings = self.run().scenario().settings();
        // The seed would let a client foresee every spread of pellets and every place of respawning.
        let settings = Settings { seed: 0, ..settings };
        Notice::Round { number: self.round.number, label: self.round.label.clone(), settings }
    }

    fn guest_ids(&self) -> Vec<GuestId> {
        self.guests.keys().copied().collect()
    }

    fn members(&self) -> impl Iterator<Item = &Member> {
        self.guests.values().filter_map(Guest::member)
    }

    fn is_taken(&self, name: &str) -> bool {
        self.members().map(|member| &member.name).chain(self.round.names.values()).any(|taken| taken == name)
    }

    fn tell(&mut self, id: GuestId, notice: &Notice) {
        self.gate.send(id, Channel::Certain, written(notice));
    }

    fn tell_members(&mut self, notice: &Notice) {
        for (&id, _) in self.guests.iter().filter(|(_, guest)| guest.member().is_some()) {
            self.gate.send(id, Channel::Certain, written(notice));
        }
    }

    fn announce(&mut self, line: String) {
        self.tell_members(&Notice::Line(line.clone()));
        self.log.push(line);
    }
}
