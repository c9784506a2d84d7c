//! The main loop of a dedicated or listen server: its socket, its tick timer and its map rotation.

use std::io;
use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use halfspace_engine::level::PlayableLevel;
use halfspace_net::{Server, ServerOptions};
use halfspace_replay::demo::Recorder;
use halfspace_sim::protocol::{TICK_SECONDS, TICKS_PER_SECOND};
use halfspace_sim::rules::SpawnRow;
use halfspace_sim::{Mode, Rules, Scenario, Settings};

use super::socket::Socket;
use super::tick_timer::{TickTimer, now};
use crate::level_loading::{
    BackgroundCompile, CompileMessage, LevelCache, LevelLoadError, LevelLocation, ResolvedLevel,
};

/// How long a closing server waits for its clients to disconnect.
const SHUTDOWN_TICKS: u32 = 2 * TICKS_PER_SECOND;

/// The levels that a server plays, their settings, and when it stops.
pub struct MapRotation {
    /// Played in order, and repeated; at least one. An exit to a level that exists takes precedence.
    pub levels: Vec<LevelLocation>,
    /// The settings of every level, except that each gets the next seed.
    pub settings: Settings,
    /// The server closes after this many finished levels.
    pub level_limit: Option<u32>,
    /// The server closes after this many ticks.
    pub tick_limit: Option<u64>,
}

/// The game mode that a level was made for: deathmatch if it has deathmatch starts and no machines.
pub fn default_mode(level: &PlayableLevel, rules: &Rules) -> Mode {
    let has = |wanted: &dyn Fn(&str) -> bool| level.entities().iter().any(|entity| wanted(entity.class()));
    let has_machines = has(&|class| matches!(rules.row_for_class(class, 0), Some(SpawnRow::Machine(_))));
    if has(&|class| class == "info_player_deathmatch") && !has_machines { Mode::Deathmatch } else { Mode::Coop }
}

/// Why a server failed to start, or stopped with an error.
#[derive(Debug, thiserror::Error)]
pub enum HostError {
    /// The socket could not be bound to this address.
    #[error("cannot listen on {0}: {1}")]
    Listen(SocketAddr, io::Error),
    /// A level could not be read or compiled.
    #[error(transparent)]
    Level(#[from] LevelLoadError),
    /// The demo could not be written.
    #[error(transparent)]
    Recording(#[from] io::Error),
}

/// The totals of a server's run.
#[derive(Clone, Copy, Debug, Default)]
pub struct ServerStats {
    /// The ticks that it ran.
    pub ticks: u64,
    /// The levels that were finished.
    pub levels_finished: u32,
    /// The time spent in ticks, not counting sleep: packets, bots, sim and recording.
    pub busy: Duration,
}

/// A server that is listening.
pub struct Host {
    socket: Socket,
    level_cache: LevelCache,
    rotation: MapRotation,
    /// The index of the last level that was taken from the rotation.
    rotation_index: usize,
    /// The current or next level. It starts on a fast compile, and gets a tighter PVS when the full compile ends.
    load: LevelLoad,
    stats: ServerStats,
}

struct LevelLoad {
    name: String,
    location: LevelLocation,
    /// Taken when the level starts.
    rules: Option<Arc<Rules>>,
    background_compile: BackgroundCompile,
}

impl LevelLoad {
    fn start(
        level_cache: &LevelCache,
        location: LevelLocation,
        log: &mut dyn FnMut(&str),
    ) -> Result<Self, LevelLoadError> {
        let resolved: ResolvedLevel = location.read()?;
        for warning in resolved.warnings() {
            log(&format!("warning: {warning}"));
        }
        let name = resolved.name.clone();
        let rules = Some(resolved.rules()?);
        Ok(Self { name, location, rules, background_compile: BackgroundCompile::start(level_cache.clone(), resolved) })
    }
}

impl Host {
    /// Binds the socket, and starts compiling the first level.
    pub fn open(
        address: SocketAddr,
        level_cache: LevelCache,
        rotation: MapRotation,
        log: &mut dyn FnMut(&str),
    ) -> Result<Self, HostError> {
        let load = LevelLoad::start(&level_cache, rotation.levels[0].clone(), log)?;
        let socket = Socket::listen(address).map_err(|cause| HostError::Listen(address, cause))?;
        Ok(Self { socket, level_cache, rotation, rotation_index: 0, load, stats: ServerStats::default() })
    }

    /// The bound address, with the assigned port if port 0 was requested.
    pub fn address(&self) -> io::Result<SocketAddr> {
        self.socket.address()
    }

    /// Runs the server until a limit of the rotation is reached or `stop` is set. Each log line goes to `log`.
    pub fn run(
        mut self,
        options: ServerOptions,
        recorder: Option<Recorder>,
        stop: &AtomicBool,
        log: &mut dyn FnMut(&str),
    ) -> Result<ServerStats, HostError> {
        let mut tick_timer = TickTimer::start();
        let mut server = loop {
            if let Some(scenario) = self.poll_compile(None, log)? {
                break Server::new(options, &self.load.name, scenario, recorder);
            } else if stop.load(Ordering::Relaxed) {
                return Ok(self.stats);
            }
            tick_timer.wait(TICK_SECONDS);
        };
        let mut outcome = Ok(());
        while outcome.is_ok() && !stop.load(Ordering::Relaxed) && !self.has_reached_limit() {
            let start = now();
            self.tick(&mut server, log);
            self.stats.busy += start.elapsed();
            self.stats.ticks += 1;
            outcome = self.advance_rotation(&mut server, log);
            tick_timer.wait(TICK_SECONDS);
        }
        let recorded = server.finish_recording();
        server.announce_shutdown();
        for _ in 0..SHUTDOWN_TICKS {
            if server.has_clients() {
                self.tick(&mut server, log);
                tick_timer.wait(TICK_SECONDS);
            }
        }
        recorded?;
        Ok(outcome.map(|()| self.stats)?)
    }

    fn has_reached_limit(&self) -> bool {
        let Self { rotation, stats, .. } = self;
        rotation.tick_limit.is_some_and(|limit| stats.ticks >= limit)
            || rotation.level_limit == Some(stats.levels_finished)
    }

    fn tick(&self, server: &mut Server, log: &mut dyn FnMut(&str)) {
        for datagram in self.socket.receive() {
            server.receive(datagram);
        }
        self.socket.send(server.tick());
        for line in server.take_log() {
            log(&line);
        }
    }

    fn advance_rotation(&mut self, server: &mut Server, log: &mut dyn FnMut(&str)) -> Result<(), LevelLoadError> {
        if server.is_intermission_over() && self.load.rules.is_none() {
            self.stats.levels_finished += 1;
            if !self.has_reached_limit() {
                let exit_level = server.next_level().and_then(|name| self.load.location.next_level(name).ok());
                let location = exit_level.unwrap_or_else(|| {
                    self.rotation_index = (self.rotation_index + 1) % self.rotation.levels.len();
                    self.rotation.levels[self.rotation_index].clone()
                });
                self.load = LevelLoad::start(&self.level_cache, location, log)?;
            }
        }
        if let Some(scenario) = self.poll_compile(Some(server), log)? {
            server.change_level(&self.load.name, scenario);
        }
        Ok(())
    }

    /// Returns the loading level once, when it is first playable. A later, fuller compile updates `server`'s PVS.
    fn poll_compile(
        &mut self,
        server: Option<&mut Server>,
        log: &mut dyn FnMut(&str),
    ) -> Result<Option<Scenario>, LevelLoadError> {
        let level = loop {
            match self.load.background_compile.poll() {
                None => return Ok(None),
                Some(CompileMessage::Ready(compiled)) => break compiled.level,
                Some(CompileMessage::Failed(cause)) => return Err(cause),
                Some(_) => {}
            }
        };
        let Some(rules) = self.load.rules.take() else {
            if let Some(server) = server {
                server.update_pvs(&level);
            }
            return Ok(None);
        };
        let seed = self.rotation.settings.seed.wrapping_add(self.stats.levels_finished.into());
        log(&format!("* {} begins", self.load.name.escape_debug()));
        Ok(Some(Scenario::new(&level, rules, Settings { seed, ..self.rotation.settings })))
    }
}
