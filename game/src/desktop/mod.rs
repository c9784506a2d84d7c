//! The desktop client: its main loop, and the implementation of its system interface.

mod clock;
mod levels;
mod main_loop;
mod network;

use std::rc::Rc;

use halfspace_client::system::{Job, System};
pub use main_loop::{open_window, run};
pub use network::UdpNetwork;

use crate::background_task::BackgroundTask;
use crate::disk::Disk;
use crate::level_loading::LevelCache;
use crate::server::resolve;

/// This computer's files, network and clock, with levels from `level_cache`. Warnings go to `warn`.
pub fn system(level_cache: LevelCache, warn: fn(&str)) -> System {
    let network = Rc::new(UdpNetwork { level_cache: level_cache.clone(), resolver: resolve });
    System { storage: Rc::new(Disk), levels: Rc::new(level_cache), network, clock: clock::uptime, warn }
}

impl<T: Send + 'static> Job<T> for BackgroundTask<T> {
    fn poll(&mut self) -> Option<T> {
        BackgroundTask::poll(self)
    }
}
