//! The tick timer of a server or a headless bot, which have no rendered frames to pace them.
#![expect(clippy::disallowed_methods, reason = "it uses the clock and threads")]

use std::thread;
use std::time::{Duration, Instant};

/// The most lost time that is made up after a stall. The rest is skipped.
const MAX_CATCH_UP: Duration = Duration::from_millis(250);

pub(super) fn now() -> Instant {
    Instant::now()
}

/// Sleeps until each tick is due. Deadlines accumulate, so oversleeping causes no drift.
pub struct TickTimer {
    due: Instant,
}

impl TickTimer {
    /// Starts with a tick that is due now.
    pub fn start() -> Self {
        Self { due: now() }
    }

    /// Sleeps until `seconds` after the last tick was due.
    pub fn wait(&mut self, seconds: f64) {
        self.due += Duration::from_secs_f64(seconds);
        thread::sleep(self.due.saturating_duration_since(now()));
        self.due += now().saturating_duration_since(self.due).saturating_sub(MAX_CATCH_UP);
    }
}
