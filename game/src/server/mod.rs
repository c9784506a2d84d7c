//! The I/O around the network crate: UDP sockets, the tick timer, the download cache, the map rotation and the server's
//! main loop.

mod address;
mod download_cache;
mod host;
mod level_fault;
mod level_job;
mod log_line;
mod map_rotation;
mod rotation_check;
mod socket;
mod tick_timer;

pub use address::resolve;
pub(crate) use address::split_address;
pub use download_cache::{DownloadCache, ResolvedServerLevel};
pub use host::{Host, HostError, ServerStats};
pub use level_fault::LevelFault;
pub(crate) use level_job::exits;
pub use log_line::LogLine;
pub use map_rotation::{MapRotation, RotationConfig, default_mode};
pub use socket::Socket;
pub use tick_timer::TickTimer;
