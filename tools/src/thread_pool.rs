//! The thread pool that a compile runs on.
#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "it uses threads")]

use std::fmt::Display;
use std::num::NonZero;
use std::panic::resume_unwind;
use std::thread;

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
    let limit = || thread::available_parallelism().map_or(1, NonZero::get).max(MAX_THREADS_ON_FEW_CORES);
    let threads = threads.map_or(0, |threads| threads.min(limit()));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
    let no_threads = |cause: &dyn Display| Error::about(name, format!("no threads to compile on: {cause}"));
    let pool = pool.map_err(|cause| no_threads(&cause))?;
    if rayon::current_thread_index().is_none() {
        return pool.install(work);
    }
    // A thread of another pool runs that pool's jobs while it waits in `install`. If those compile too, they nest until
    // its stack overflows. So a plain thread waits in its place.
    thread::scope(|scope| {
        let waiting = thread::Builder::new().spawn_scoped(scope, || pool.install(work));
        waiting.map_err(|cause| no_threads(&cause))?.join().unwrap_or_else(|panic| resume_unwind(panic))
    })
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use rayon::prelude::*;

    use super::*;

    #[test]
    fn a_caller_in_another_pool_starts_no_second_compile_while_it_waits() {
        let begun = AtomicUsize::new(0);
        let compile = |_| {
            let depth = begun.fetch_add(1, Ordering::Relaxed) + 1;
            run("a.map", Some(1), || Ok(())).unwrap();
            begun.fetch_sub(1, Ordering::Relaxed);
            depth
        };
        let callers = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        assert_eq!(callers.install(|| (0..32).into_par_iter().with_max_len(1).map(compile).max()), Some(1));
    }
}
