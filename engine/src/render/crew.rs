//! The threads that draw. Jobs are handed out one at a time, so a slow thread just takes fewer.

use std::num::NonZero;
use std::sync::{Mutex, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};

const MAX_THREADS: usize = 64;

/// A pool that lasts from frame to frame. It is not the global one, which a compile may be filling.
pub(super) struct Crew {
    asked: usize,
    /// With one thread, or if the system gives no more, the caller's does the work.
    pool: Option<ThreadPool>,
}

impl Crew {
    pub(super) fn alone() -> Self {
        Self { asked: 1, pool: None }
    }

    /// Makes it `threads` strong, where 0 is one for each core.
    pub(super) fn resize(&mut self, threads: usize) {
        if threads != self.asked {
            let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
            let count = if threads == 0 { cores() } else { threads }.min(MAX_THREADS);
            let builder = ThreadPoolBuilder::new().num_threads(count).thread_name(|index| format!("draw {index}"));
            *self = Self { asked: threads, pool: (count > 1).then(|| builder.build().ok()).flatten() };
        }
    }

    pub(super) fn size(&self) -> usize {
        self.pool.as_ref().map_or(1, ThreadPool::current_num_threads)
    }

    /// Runs `frame`, within which [`share`] uses this crew.
    pub(super) fn lead<R: Send>(&self, frame: impl FnOnce() -> R + Send) -> R {
        match &self.pool {
            Some(pool) => pool.install(frame),
            None => frame(),
        }
    }
}

/// Does each job with one of the `benches`, of which there is one for each thread of the crew that leads.
pub(super) fn share<B: Send, J>(
    benches: &mut [B],
    jobs: impl Iterator<Item = J> + Send,
    work: impl Fn(&mut B, J) + Sync,
) {
    let jobs = Mutex::new(jobs);
    let next = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
    fan_out(benches, &|bench| std::iter::from_fn(next).for_each(|job| work(bench, job)));
}

fn fan_out<B: Send>(benches: &mut [B], work: &(dyn Fn(&mut B) + Sync)) {
    if let [bench] = benches {
        return work(bench);
    }
    let (first, second) = benches.split_at_mut(benches.len() / 2);
    rayon::join(|| fan_out(first, work), || fan_out(second, work));
}
