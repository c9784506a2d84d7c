//! The I/O around the network crate: UDP sockets, the tick timer, the download cache and the server's main loop.

mod download_cache;
mod host;
mod socket;
mod tick_timer;

pub use download_cache::DownloadCache;
pub use host::{Host, HostError, MapRotation, ServerStats, default_mode};
pub use socket::{Socket, resolve};
pub use tick_timer::TickTimer;
