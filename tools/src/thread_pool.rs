//! The thread pool that a compile runs on.
#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "it uses threads")]

use std::num::NonZero;

use crate::diagnostic::Error;

/// Trees are walked by recursion, and a thread may be deep in one when it steals work on another.
const STACK_BYTES: usize = 64 << 20;
/// The thread limit on a machine with fewer cores. Threads beyond the cores gain nothing, and each takes a stack.
const MAX_THREADS_ON_FEW_CORES: usize = 16;

/// Runs `work` on a new pool of at most `threads` threads. `None` or 0 is one for each core. `name` is the file that an
/// error names.
pub(crate) fn run<T: Send>(
    name: &str,
    threads: Option<usize>,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let limit = || std::thread::available_parallelism().map_or(1, NonZero::get).max(MAX_THREADS_ON_FEW_CORES);
    let threads = threads.map_or(0, |threads| threads.min(limit()));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
    pool.map_err(|cause| Error::about(name, format!("no threads to compile on: {cause}")))?.install(work)
}
