//! The client's network: UDP sockets, and name look-up and a listen server on other threads.
#![expect(clippy::disallowed_methods, reason = "it uses threads")]

use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::panic::resume_unwind;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};

use halfspace_client::system::{ClientSocket, Job, ListenServer, ListenServerConfig, Network, Outcome};
use halfspace_net::{Datagram, Server, ServerOptions};
use halfspace_replay::demo::Recorder;
use halfspace_sim::assets::Assets;
use halfspace_sim::{Mode, Settings};

use crate::background_task::BackgroundTask;
use crate::level_loading::{LevelCache, LevelLocation};
use crate::server::{Host, HostError, LogLine, MapRotation, RotationConfig, Socket};

/// This computer's network.
pub struct UdpNetwork {
    /// Compiles a listen server's levels.
    pub level_cache: LevelCache,
    /// Looks up an address. It runs on its own thread, so it may block.
    pub resolver: fn(&str) -> Result<SocketAddr, String>,
}

impl Network for UdpNetwork {
    fn resolve(&self, text: &str) -> Box<dyn Job<Result<SocketAddr, String>>> {
        let resolver = self.resolver;
        let text = text.to_owned();
        Box::new(BackgroundTask::compute(move || resolver(&text)))
    }

    fn connect(&self, server: SocketAddr) -> io::Result<Box<dyn ClientSocket>> {
        Ok(Box::new(Socket::for_server(server)?))
    }

    fn host(
        &self,
        config: &ListenServerConfig,
        assets: &Assets,
        recorder: Option<Recorder>,
    ) -> Outcome<Box<dyn ListenServer>> {
        let mode = if config.is_coop { Mode::Coop } else { Mode::Deathmatch };
        let levels = vec![LevelLocation::from_path_or_name(Path::new(&config.level), Path::new(""), assets)?];
        let settings = Settings { skill: config.skill, mode, frag_limit: config.frag_limit, ..Settings::default() };
        let rotation =
            MapRotation::start(self.level_cache.clone(), RotationConfig { levels, settings, level_limit: None });
        let interface = if config.is_public { Ipv4Addr::UNSPECIFIED } else { Ipv4Addr::LOCALHOST };
        let host = Host::open((interface, config.port).into(), rotation, None)?;

        let password = Some(config.password.clone()).filter(|password| !password.is_empty());
        let options = ServerOptions { bots: config.bots as usize, password, ..ServerOptions::default() };
        let address = (Ipv4Addr::LOCALHOST, host.address()?.port()).into();
        let stop = Arc::<AtomicBool>::default();
        let thread_stop = Arc::clone(&stop);
        let (sender, warnings) = mpsc::channel();
        // The owner's own client shows the events, and the warnings about a level's source.
        let log = move |line| {
            if let LogLine::Warning(warning) = line {
                let _ = sender.send(warning);
            }
        };
        let thread = thread::spawn(move || host.run(Server::new(options, recorder), &thread_stop, &log).map(drop));
        Ok(Box::new(ServerThread { address, stop, warnings, thread }))
    }
}

impl ClientSocket for Socket {
    fn receive(&self) -> Vec<Datagram> {
        Socket::receive(self).collect()
    }

    fn send(&self, datagrams: Vec<Datagram>) {
        Socket::send(self, datagrams);
    }
}

struct ServerThread {
    address: SocketAddr,
    stop: Arc<AtomicBool>,
    warnings: Receiver<String>,
    thread: JoinHandle<Result<(), HostError>>,
}

impl ListenServer for ServerThread {
    fn address(&self) -> SocketAddr {
        self.address
    }

    fn take_warnings(&self) -> Vec<String> {
        self.warnings.try_iter().collect()
    }

    fn has_stopped(&self) -> bool {
        self.thread.is_finished()
    }

    fn stop(self: Box<Self>) -> Outcome {
        self.stop.store(true, Ordering::Relaxed);
        Ok(self.thread.join().unwrap_or_else(|panic| resume_unwind(panic))?)
    }
}
