//! The client's network: UDP sockets, and a listen server on another thread.
#![expect(clippy::disallowed_methods, reason = "it uses threads")]

use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::panic::resume_unwind;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};

use halfspace_client::system::{ClientSocket, ListenServer, ListenServerConfig, Network, Outcome};
use halfspace_net::{Datagram, ServerOptions};
use halfspace_sim::assets::Assets;
use halfspace_sim::{Mode, Settings};

use crate::level_loading::{LevelCache, LevelLocation};
use crate::server::{self, Host, HostError, MapRotation, Socket};

pub(super) struct UdpNetwork {
    /// Compiles a listen server's levels.
    pub(super) level_cache: LevelCache,
}

impl Network for UdpNetwork {
    fn resolve(&self, text: &str) -> Result<SocketAddr, String> {
        server::resolve(text)
    }

    fn connect(&self, server: SocketAddr) -> io::Result<Box<dyn ClientSocket>> {
        Ok(Box::new(Socket::for_server(server)?))
    }

    fn host(&self, config: &ListenServerConfig, assets: &Assets) -> Outcome<Box<dyn ListenServer>> {
        let mode = if config.is_coop { Mode::Coop } else { Mode::Deathmatch };
        let levels = vec![LevelLocation::from_path_or_name(Path::new(&config.level), Path::new(""), assets)?];
        let settings = Settings { skill: config.skill, mode, frag_limit: config.frag_limit, ..Settings::default() };
        let rotation = MapRotation { levels, settings, level_limit: None, tick_limit: None };
        let interface = if config.is_public { Ipv4Addr::UNSPECIFIED } else { Ipv4Addr::LOCALHOST };
        let host = Host::open((interface, config.port).into(), self.level_cache.clone(), rotation, &mut |_| {})?;

        let password = Some(config.password.clone()).filter(|password| !password.is_empty());
        let options = ServerOptions { bots: config.bots as usize, password, ..ServerOptions::default() };
        let address = (Ipv4Addr::LOCALHOST, host.address()?.port()).into();
        let stop = Arc::<AtomicBool>::default();
        let thread_stop = Arc::clone(&stop);
        let thread = thread::spawn(move || host.run(options, None, &thread_stop, &mut |_| {}).map(drop));
        Ok(Box::new(ServerThread { address, stop, thread }))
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
    thread: JoinHandle<Result<(), HostError>>,
}

impl ListenServer for ServerThread {
    fn address(&self) -> SocketAddr {
        self.address
    }

    fn has_stopped(&self) -> bool {
        self.thread.is_finished()
    }

    fn stop(self: Box<Self>) -> Outcome {
        self.stop.store(true, Ordering::Relaxed);
        Ok(self.thread.join().unwrap_or_else(|panic| resume_unwind(panic))?)
    }
}
