//! The client's network interface, in a browser, which has no UDP.

use std::io;
use std::net::SocketAddr;

use halfspace_client::system::{ClientSocket, Job, ListenServer, ListenServerConfig, Network, Outcome};
use halfspace_replay::demo::Recorder;
use halfspace_sim::assets::Assets;

const NO_NETWORK: &str = "A browser cannot play network games. Deathmatch and co-op are in the desktop game.";

/// Refuses everything, with the reason.
pub(crate) struct NoNetwork;

/// A job that is done from the start.
pub(crate) struct Finished<T>(pub(crate) Option<T>);

impl<T> Job<T> for Finished<T> {
    fn poll(&mut self) -> Option<T> {
        self.0.take()
    }
}

impl Network for NoNetwork {
    fn why_unavailable(&self) -> Option<&'static str> {
        Some(NO_NETWORK)
    }

    fn resolve(&self, _: &str) -> Box<dyn Job<Result<SocketAddr, String>>> {
        Box::new(Finished(Some(Err(NO_NETWORK.into()))))
    }

    fn connect(&self, _: SocketAddr) -> io::Result<Box<dyn ClientSocket>> {
        Err(io::Error::new(io::ErrorKind::Unsupported, NO_NETWORK))
    }

    fn host(&self, _: &ListenServerConfig, _: &Assets, _: Option<Recorder>) -> Outcome<Box<dyn ListenServer>> {
        Err(NO_NETWORK.into())
    }
}
