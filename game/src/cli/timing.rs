//! Wall-clock timing, for the commands that report it.

use std::time::Instant;

/// Runs `work`, and returns the milliseconds that it took with its result.
#[expect(clippy::disallowed_methods, reason = "the clock only measures")]
pub(super) fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed().as_secs_f64() * 1000.0, result)
}
