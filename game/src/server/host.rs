//! The main loop of a dedicated or listen server: its socket and its tick timer.

use std::io;
use std::net::SocketAddr;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use halfspace_net::Server;
use halfspace_sim::protocol::{TICK_SECONDS, TICKS_PER_SECOND};

use super::level_fault::LevelFault;
use super::log_line::LogLine;
use super::map_rotation::MapRotation;
use super::socket::Socket;
use super::tick_timer::{TickTimer, now};

/// How long a closing server waits for its clients to disconnect.
const SHUTDOWN_TICKS: u32 = 2 * TICKS_PER_SECOND;

/// Why a server failed to start, or stopped with an error.
#[derive(Debug, thiserror::Error)]
pub enum HostError {
    /// The socket could not be bound to this address.
    #[error("cannot listen on {0}: {1}")]
    Listen(SocketAddr, io::Error),
    /// The first level could not be read or compiled.
    #[error(transparent)]
    Level(#[from] LevelFault),
    /// The demo could not be written.
    #[error(transparent)]
    Recording(#[from] io::Error),
}

/// The totals of a server's run, from the start of its first level.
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
    rotation: MapRotation,
    /// The server closes after this many ticks.
    tick_limit: Option<u64>,
}

impl Host {
    /// Binds the socket.
    pub fn open(address: SocketAddr, rotation: MapRotation, tick_limit: Option<u64>) -> Result<Self, HostError> {
        let socket = Socket::listen(address).map_err(|cause| HostError::Listen(address, cause))?;
        Ok(Self { socket, rotation, tick_limit })
    }

    /// The bound address, with the assigned port if port 0 was requested.
    pub fn address(&self) -> io::Result<SocketAddr> {
        self.socket.address()
    }

    /// Runs `server` until a limit is reached or `stop` is set. It answers its clients while the first level loads.
    pub fn run(
        mut self,
        mut server: Server,
        stop: &AtomicBool,
        log: &dyn Fn(LogLine),
    ) -> Result<ServerStats, HostError> {
        let mut tick_timer = TickTimer::start();
        let mut stats = ServerStats::default();
        let mut outcome = Ok(());
        while outcome.is_ok() && !stop.load(Ordering::Relaxed) && !self.has_reached_limit(&server, stats) {
            let start = now();
            self.tick(&mut server, log);
            if server.game().is_some() {
                stats.busy += start.elapsed();
                stats.ticks += 1;
            }
            outcome = self.rotation.update(&mut server);
            for line in self.rotation.take_log() {
                log(line);
            }
            tick_timer.wait(TICK_SECONDS);
        }
        stats.levels_finished = self.rotation.levels_finished(&server);
        let recorded = server.finish_recording();
        server.announce_shutdown();
        for _ in 0..SHUTDOWN_TICKS {
            if server.has_clients() {
                self.tick(&mut server, log);
                tick_timer.wait(TICK_SECONDS);
            }
        }
        recorded?;
        Ok(outcome.map(|()| stats)?)
    }

    fn has_reached_limit(&self, server: &Server, stats: ServerStats) -> bool {
        let is_out_of_ticks = server.game().is_some() && self.tick_limit.is_some_and(|limit| stats.ticks >= limit);
        is_out_of_ticks || self.rotation.has_ended(server)
    }

    fn tick(&self, server: &mut Server, log: &dyn Fn(LogLine)) {
        for datagram in self.socket.receive() {
            server.receive(datagram);
        }
        self.socket.send(server.tick());
        for line in server.take_log() {
            log(LogLine::Event(line));
        }
    }
}
