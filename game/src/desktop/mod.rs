//! The desktop client: its main loop, and the implementation of its system interface.

mod clock;
mod levels;
mod main_loop;
mod network;

use std::rc::Rc;

use halfspace_client::system::System;
pub use main_loop::{open_window, run};

use crate::disk::Disk;
use crate::level_loading::LevelCache;

/// This computer's files, network and clock, with levels from `level_cache`. Warnings go to `warn`.
pub fn system(level_cache: LevelCache, warn: fn(&str)) -> System {
    let network = Rc::new(network::UdpNetwork { level_cache: level_cache.clone() });
    System { storage: Rc::new(Disk), levels: Rc::new(level_cache), network, clock: clock::uptime, warn }
}
