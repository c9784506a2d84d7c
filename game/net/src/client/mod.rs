//! The client: it gets in, gets the level, and then turns Commands and frames into a smooth stream of Snapshots.

mod play;
mod prediction;
mod timeline;

use std::collections::BTreeMap;
use std::mem;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use halfspace_engine::level::Level;
use play::Play;

use super::message::{self, FrameHead, Notice, Parting, Request, RoundNumber, VERSION, written};
use super::parcel::{Label, LevelStore, MAX_PACKED};
use super::text::{MAX_CHAT, MAX_NAME, tamed};
use super::transport::{Channel, Datagram, Line};
use halfspace_replay::demo::Venue;
use halfspace_sim::protocol::{Command, Event, PlayerId, Score, Snapshot, TICK_SECONDS, delta};
use halfspace_sim::{Rules, Scenario, Settings, knows_all_of};

/// Between two sendings. Each repeats the unconfirmed Commands, so a lost one costs only this much time.
const SENDING_SECONDS: f64 = 1.5 * TICK_SECONDS;
/// The longest level name, version or reason that is taken from a server.
const MAX_PHRASE: usize = 64;

/// What a client says at the door.
#[derive(Clone, Debug, Default)]
pub struct Credentials {
    /// What the player would be called.
    pub name: String,
    /// Empty if it knows none.
    pub password: String,
}

/// How far a client has come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing {
    /// It waits for the server.
    Waiting,
    /// It has this share of the level.
    Downloading(f64),
    /// It waits for [`Client::enter`].
    Compiling,
    /// It is in the game.
    Playing,
}

/// Something that a client's owner must act on.
pub enum News {
    /// A level begins. Compile it and give it to [`Client::enter`], or leave with [`unusable`].
    Level(Box<Venue>),
    /// The player is in the level, which looks like this. [`Client::tick`] now gives Snapshots.
    Seated(PlayerId, Box<Snapshot>),
    /// A line of chat or of the server's news. It is plain text.
    Line(String),
}

struct Round {
    number: RoundNumber,
    settings: Settings,
    phase: Phase,
}

enum Phase {
    Downloading(Label, Vec<u8>),
    Compiling(Arc<Rules>),
    /// With its id, once it has one.
    Entering(Box<Scenario>, Option<PlayerId>),
    Playing(Box<Scenario>, Box<Play>),
}

/// One player's connection to a server.
pub struct Client {
    line: Line,
    credentials: Credentials,
    store: Box<dyn LevelStore>,
    round: Option<Round>,
    names: BTreeMap<PlayerId, String>,
    scores: Vec<Score>,
    news: Vec<News>,
    since_sending: f64,
    received: u64,
}

impl Client {
    /// Begins to connect. A level that is not in `store` is downloaded.
    pub fn new(server: SocketAddr, credentials: Credentials, store: Box<dyn LevelStore>) -> Self {
        let (round, names, scores, news, since_sending, received) = Default::default();
        Self { line: Line::new(server), credentials, store, round, names, scores, news, since_sending, received }
    }

    /// Takes in a datagram.
    pub fn receive(&mut self, datagram: Datagram) {
        self.received += datagram.size_on_the_wire() as u64;
        self.line.receive(datagram);
    }

    /// Lets `seconds` pass, and reads what has come. An error is the end: only [`Self::close`] is left to call.
    pub fn advance(&mut self, seconds: f64) -> Result<Vec<News>, Parting> {
        self.line.advance(Duration::from_secs_f64(seconds));
        self.since_sending += seconds;
        while let Some(bytes) = self.line.next_message(Channel::Certain) {
            let notice = message::read(&bytes).ok_or(Parting::Garbled)?;
            let is_round = matches!(notice, Notice::Round { .. });
            self.take_notice(notice)?;
            // A few bytes cost a whole level's time and memory, so one is enough at a time.
            if is_round {
                break;
            }
        }
        while let Some(bytes) = self.line.next_message(Channel::Fleeting) {
            let (head, rest) = postcard::take_from_bytes(&bytes).map_err(|_| Parting::Garbled)?;
            self.take_frame(head, rest);
        }
        self.line.parting().map_or_else(|| Ok(mem::take(&mut self.news)), Err)
    }

    /// Gives it the compiled level of the last [`News::Level`].
    pub fn enter(&mut self, level: &Level) {
        if let Some(round) = &mut self.round
            && let Phase::Compiling(rules) = &round.phase
        {
            round.phase = Phase::Entering(Box::new(Scenario::new(level, rules.clone(), round.settings)), None);
            self.line.send(Channel::Certain, written(&Request::Ready(round.number)));
        }
    }

    /// Lives through a tick, and gives what is then to be shown. Call it [`Self::pace`] times for each of the sim's.
    pub fn tick(&mut self, command: Command) -> Option<(Snapshot, Vec<Event>)> {
        let Phase::Playing(scenario, play) = &mut self.round.as_mut()?.phase else { return None };
        Some(play.tick(scenario, command))
    }

    /// What is to be sent.
    pub fn take_outgoing(&mut self) -> Vec<Datagram> {
        if self.since_sending >= SENDING_SECONDS {
            self.since_sending = 0.0;
            if let Some(Round { number, phase: Phase::Playing(_, play), .. }) = &self.round {
                self.line.send(Channel::Fleeting, written(&play.input(*number)));
            }
            self.line.flush();
        }
        self.line.take_outgoing()
    }

    /// Says something to the other players.
    pub fn chat(&mut self, text: &str) {
        self.line.send(Channel::Certain, written(&Request::Chat(tamed(text, MAX_CHAT))));
    }

    /// Leaves, and gives the datagrams that say so.
    pub fn close(&mut self) -> Vec<Datagram> {
        self.line.close();
        self.line.take_outgoing()
    }

    /// How far it has come.
    pub fn standing(&self) -> Standing {
        match self.round.as_ref().map(|round| &round.phase) {
            None | Some(Phase::Entering(..)) => Standing::Waiting,
            Some(Phase::Downloading(label, bytes)) => {
                Standing::Downloading(bytes.len() as f64 / label.packed_size as f64)
            }
            Some(Phase::Compiling(_)) => Standing::Compiling,
            Some(Phase::Playing(..)) => Standing::Playing,
        }
    }

    /// The level and its rules, while it plays.
    pub fn scenario(&self) -> Option<&Scenario> {
        self.playing().map(|(scenario, _)| scenario)
    }

    /// The last that it was told, with nothing predicted or blended.
    pub fn newest(&self) -> Option<&Snapshot> {
        self.playing().map(|(_, play)| play.newest())
    }

    /// A little under 1 while its Commands reach the server needlessly early.
    pub fn pace(&self) -> f64 {
        self.playing().map_or(1.0, |(_, play)| play.pace)
    }

    /// The furthest that the server has moved it from its prediction in this level, teleports apart.
    pub fn worst_correction(&self) -> f64 {
        self.playing().map_or(0.0, |(_, play)| play.worst_correction())
    }

    /// What each player is called.
    pub fn names(&self) -> &BTreeMap<PlayerId, String> {
        &self.names
    }

    /// The scoreboard.
    pub fn scores(&self) -> &[Score] {
        &self.scores
    }

    /// All that has come, headers included.
    pub fn bytes_received(&self) -> u64 {
        self.received
    }

    fn playing(&self) -> Option<(&Scenario, &Play)> {
        let Phase::Playing(scenario, play) = &self.round.as_ref()?.phase else { return None };
        Some((scenario, play))
    }

    fn take_notice(&mut self, notice: Notice) -> Result<(), Parting> {
        match notice {
            Notice::Greeting { version, .. } if version != VERSION => {
                return Err(Parting::Version(tamed(&version, MAX_PHRASE)));
            }
            Notice::Greeting { version, challenge } => {
                let proof = message::proof(&challenge, &self.credentials.password).into();
                let name = tamed(&self.credentials.name, MAX_NAME);
                self.line.send(Channel::Certain, written(&Request::Hello { version, name, proof }));
            }
            Notice::Farewell(Parting::Version(_) | Parting::Level(_)) => return Err(Parting::Garbled),
            Notice::Farewell(parting) => return Err(parting),
            Notice::Round { number, label, settings } => self.begin_round(number, label, settings)?,
            Notice::Piece(number, piece) => self.take_piece(number, &piece)?,
            Notice::Seated(number, id) => {
                if let Some(Phase::Entering(_, me)) = phase_of(&mut self.round, number) {
                    *me = Some(id);
                }
            }
            Notice::Names(names) => self.names = names.iter().map(|(id, name)| (*id, tamed(name, MAX_NAME))).collect(),
            Notice::Scores(scores) => self.scores = scores,
            Notice::Events(number, bytes) => {
                if let Some(Phase::Playing(scenario, play)) = phase_of(&mut self.round, number) {
                    let events = delta::decode_events(&mut &bytes[..]).ok();
                    play.take_events(events.filter(|it| knows_all_of(scenario.rules(), it)).ok_or(Parting::Garbled)?);
                }
            }
            Notice::Line(line) => self.news.push(News::Line(tamed(&line, MAX_CHAT + MAX_NAME + 3))),
        }
        Ok(())
    }

    fn take_frame(&mut self, head: FrameHead, rest: &[u8]) {
        match phase_of(&mut self.round, head.round) {
            Some(Phase::Playing(scenario, play)) => play.take_frame(scenario, head, rest),
            Some(phase) => {
                if let Phase::Entering(scenario, Some(me)) = phase
                    && let Some(play) = Play::begin(scenario, *me, head, rest)
                {
                    self.news.push(News::Seated(play.me, Box::new(play.newest().clone())));
                    *phase = Phase::Playing(scenario.clone(), Box::new(play));
                }
            }
            None => {}
        }
    }

    fn begin_round(&mut self, number: RoundNumber, label: Label, settings: Settings) -> Result<(), Parting> {
        let label = Label { name: tamed(&label.name, MAX_PHRASE), ..label };
        let phase = match label.find_in(&*self.store) {
            Some(venue) => self.open(&label, venue)?,
            None if !(1..=MAX_PACKED).contains(&label.packed_size) => {
                return Err(Parting::Level("it is larger than the limit of 64 MiB".into()));
            }
            None => {
                self.line.send(Channel::Certain, written(&Request::Download(number)));
                Phase::Downloading(label, Vec::new())
            }
        };
        self.round = Some(Round { number, settings, phase });
        Ok(())
    }

    fn take_piece(&mut self, number: RoundNumber, piece: &[u8]) -> Result<(), Parting> {
        let Some(Phase::Downloading(label, packed)) = phase_of(&mut self.round, number) else { return Ok(()) };
        packed.extend_from_slice(piece);
        if packed.len() >= label.packed_size {
            let (label, packed) = (label.clone(), mem::take(packed));
            let opened = self.open(&label, label.unpack(&packed).map_err(unusable)?)?;
            if let Err(cause) = self.store.write_download(&label.hash, &packed) {
                self.news.push(News::Line(format!("* The level could not be kept for next time: {cause}")));
            }
            if let Some(phase) = phase_of(&mut self.round, number) {
                *phase = opened;
            }
        }
        Ok(())
    }

    fn open(&mut self, label: &Label, venue: Venue) -> Result<Phase, Parting> {
        let rules = venue.rules().map_err(unusable)?;
        self.news.push(News::Level(Box::new(Venue { name: label.name.clone(), ..venue })));
        Ok(Phase::Compiling(rules))
    }
}

fn phase_of(round: &mut Option<Round>, number: RoundNumber) -> Option<&mut Phase> {
    round.as_mut().filter(|round| round.number == number).map(|round| &mut round.phase)
}

/// The reason for leaving a server whose level cannot be used.
pub fn unusable(cause: impl ToString) -> Parting {
    Parting::Level(tamed(&cause.to_string(), 4 * MAX_CHAT))
}

#[cfg(test)]
mod tests {
    use super::*;

    struct NoLevels;

    impl LevelStore for NoLevels {
        fn local_level(&self, _: &str) -> Option<Venue> {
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
        Client::new(([127, 0, 0, 1], 1).into(), Credentials::default(), Box::new(NoLevels))
    }

    #[test]
    fn another_version_is_named_beside_this_one() {
        let parting = client().take_notice(Notice::Greeting { version: "9.9\x1b".into(), challenge: [0; 32] });
        assert_eq!(parting.unwrap_err().to_string(), format!("the server runs Halfspace 9.9, and this is {VERSION}"));
    }

    #[test]
    fn a_level_that_is_too_large_or_not_as_announced_is_refused() {
        let (mut client, settings) = (client(), Settings::default());
        let label = |packed_size| Label { name: "../../x".into(), hash: [0; 32], packed_size };
        assert!(client.begin_round(1, label(MAX_PACKED + 1), settings).unwrap_err().to_string().contains("64 MiB"));
        client.begin_round(1, label(2), settings).unwrap();
        let nothing_deflated = [3, 0];
        assert!(client.take_piece(1, &nothing_deflated).unwrap_err().to_string().contains("not what the server"));
    }
}
