//! A server on this machine: its socket, its clock, and the levels that it plays one after another.

use std::io;
use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use halfspace_engine::level::Level;

use super::Socket;
use super::metronome::{Metronome, now};
use crate::level_loading::{Compilation, Found, Library, LibraryError, News, Whereabouts};
use halfspace_net::{Policy, Server};
use halfspace_replay::demo::Recorder;
use halfspace_sim::protocol::{TICK_SECONDS, TICKS_PER_SECOND};
use halfspace_sim::rules::Cast;
use halfspace_sim::{Mode, Rules, Scenario, Settings};

/// How long a closing server waits for its clients to hear of it.
const FAREWELL_TICKS: u32 = 2 * TICKS_PER_SECOND;

/// What a server plays, and for how long.
pub struct Programme {
    /// In turn, and then again; at least one. An exit to a level that exists takes precedence.
    pub levels: Vec<Whereabouts>,
    /// Each level gets the next seed.
    pub settings: Settings,
    /// It closes when it has finished this many levels.
    pub rounds: Option<u32>,
    /// It closes after this many ticks.
    pub ticks: Option<u64>,
}

/// The kind of game that a level was made for.
pub fn natural_mode(level: &Level, rules: &Rules) -> Mode {
    let has = |wanted: &dyn Fn(&str) -> bool| level.entities().iter().any(|entity| wanted(entity.class()));
    let has_machines = has(&|class| matches!(rules.cast(class, 0), Some(Cast::Machine(_))));
    if has(&|class| class == "info_player_deathmatch") && !has_machines { Mode::Deathmatch } else { Mode::Coop }
}

/// Why a server could not start or end well.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum HostError {
    #[error("cannot listen on {0}: {1}")]
    Listen(SocketAddr, io::Error),
    #[error(transparent)]
    Level(#[from] LibraryError),
    #[error(transparent)]
    Recording(#[from] io::Error),
}

/// What a server did.
#[derive(Clone, Copy, Debug, Default)]
pub struct Account {
    /// The ticks that it ran.
    pub ticks: u64,
    /// The levels that were finished.
    pub rounds: u32,
    /// The time that all the ticks took: packets, bots, sim and recording.
    pub busy: Duration,
}

/// A server that is listening.
pub struct Host {
    socket: Socket,
    library: Library,
    programme: Programme,
    /// The place in the programme of the last level that was taken from it.
    turn: usize,
    /// The level that is being played or is next. It starts on a fast compile, and culls better once it has the rest.
    coming: Coming,
    account: Account,
}

struct Coming {
    name: String,
    whence: Whereabouts,
    /// Until it has begun.
    rules: Option<Arc<Rules>>,
    compilation: Compilation,
}

impl Coming {
    fn start(library: &Library, whence: Whereabouts, log: &mut dyn FnMut(&str)) -> Result<Self, LibraryError> {
        let found: Found = whence.read()?;
        found.warnings().iter().for_each(|warning| log(&format!("warning: {warning}")));
        let (name, rules) = (found.name.clone(), Some(found.assets.rules()?));
        Ok(Self { name, whence, rules, compilation: Compilation::start(library.clone(), found) })
    }
}

impl Host {
    /// Takes the address, and starts to compile the first level.
    pub fn open(
        address: SocketAddr,
        library: Library,
        programme: Programme,
        log: &mut dyn FnMut(&str),
    ) -> Result<Self, HostError> {
        let coming = Coming::start(&library, programme.levels[0].clone(), log)?;
        let socket = Socket::listen(address).map_err(|cause| HostError::Listen(address, cause))?;
        Ok(Self { socket, library, programme, turn: 0, coming, account: Account::default() })
    }

    /// Where it listens. If port 0 was asked for, this has the one that it got.
    pub fn address(&self) -> io::Result<SocketAddr> {
        self.socket.address()
    }

    /// Serves until the programme ends or `stop` is set. Each line of news goes to `log`.
    pub fn run(
        mut self,
        policy: Policy,
        recorder: Option<Recorder>,
        stop: &AtomicBool,
        log: &mut dyn FnMut(&str),
    ) -> Result<Account, HostError> {
        let mut metronome = Metronome::start();
        let mut server = loop {
            if let Some(scenario) = self.poll(None, log)? {
                break Server::new(policy, &self.coming.name, scenario, recorder);
            } else if stop.load(Ordering::Relaxed) {
                return Ok(self.account);
            }
            metronome.wait(TICK_SECONDS);
        };
        let mut outcome = Ok(());
        while outcome.is_ok() && !stop.load(Ordering::Relaxed) && !self.is_over() {
            let start = now();
            self.tick(&mut server, log);
            self.account.busy += start.elapsed();
            self.account.ticks += 1;
            outcome = self.follow_programme(&mut server, log);
            metronome.wait(TICK_SECONDS);
        }
        let recorded = server.finish();
        server.say_farewell();
        for _ in 0..FAREWELL_TICKS {
            if server.has_members() {
                self.tick(&mut server, log);
                metronome.wait(TICK_SECONDS);
            }
        }
        recorded?;
        Ok(outcome.map(|()| self.account)?)
    }

    fn is_over(&self) -> bool {
        let Self { programme, account, .. } = self;
        programme.ticks.is_some_and(|most| account.ticks >= most) || programme.rounds == Some(account.rounds)
    }

    fn tick(&self, server: &mut Server, log: &mut dyn FnMut(&str)) {
        self.socket.receive().for_each(|datagram| server.receive(datagram));
        self.socket.send(server.tick());
        server.take_log().iter().for_each(|line| log(line));
    }

    fn follow_programme(&mut self, server: &mut Server, log: &mut dyn FnMut(&str)) -> Result<(), LibraryError> {
        if server.is_spent() && self.coming.rules.is_none() {
            self.account.rounds += 1;
            if !self.is_over() {
                let onward = server.exit().and_then(|name| self.coming.whence.onward(name).ok());
                let whence = onward.unwrap_or_else(|| {
                    self.turn = (self.turn + 1) % self.programme.levels.len();
                    self.programme.levels[self.turn].clone()
                });
                self.coming = Coming::start(&self.library, whence, log)?;
            }
        }
        if let Some(scenario) = self.poll(Some(server), log)? {
            server.begin(&self.coming.name, scenario);
        }
        Ok(())
    }

    /// The coming level, when it is first playable. A better compile of it goes to `server`.
    fn poll(
        &mut self,
        server: Option<&mut Server>,
        log: &mut dyn FnMut(&str),
    ) -> Result<Option<Scenario>, LibraryError> {
        let level = loop {
            match self.coming.compilation.poll() {
                None => return Ok(None),
                Some(News::Ready(opened)) => break opened.level,
                Some(News::Failed(cause)) => return Err(cause),
                Some(_) => {}
            }
        };
        let Some(rules) = self.coming.rules.take() else {
            server.into_iter().for_each(|server| server.refine(&level));
            return Ok(None);
        };
        let seed = self.programme.settings.seed.wrapping_add(self.account.rounds.into());
        log(&format!("* {} begins", self.coming.name.escape_debug()));
        Ok(Some(Scenario::new(&level, rules, Settings { seed, ..self.programme.settings })))
    }
}
