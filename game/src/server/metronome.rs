//! The wall clock of a server or a bot, which have no frames to keep time by.

use std::thread;
use std::time::{Duration, Instant};

/// After a longer stall it goes on from there, and does not race to catch up.
const MAX_CATCH_UP: Duration = Duration::from_millis(250);

#[expect(clippy::disallowed_methods, reason = "it paces and measures")]
pub(super) fn now() -> Instant {
    Instant::now()
}

/// Keeps a beat.
pub struct Metronome {
    due: Instant,
}

impl Metronome {
    /// Its first beat is now.
    pub fn start() -> Self {
        Self { due: now() }
    }

    /// Waits for the beat that is `seconds` after the last.
    pub fn wait(&mut self, seconds: f64) {
        self.due += Duration::from_secs_f64(seconds);
        thread::sleep(self.due.saturating_duration_since(now()));
        self.due += now().saturating_duration_since(self.due).saturating_sub(MAX_CATCH_UP);
    }
}
