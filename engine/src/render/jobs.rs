//! The thread pool. Jobs are handed out one at a time, so a slow thread just takes fewer.
//!
//! This is the renderer's only use of threads. With one thread no pool is made or entered, and the caller's thread
//! does every job.
#![expect(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "threads are optional: where none can be started, the caller draws"
)]

use std::num::NonZero;
use std::sync::{Mutex, PoisonError};

const MAX_THREADS: usize = 64;

/// A pool that lasts from frame to frame. It is not rayon's global pool, which a compile may be filling.
pub(super) struct ThreadPool {
    requested: usize,
    /// `None` with one thread, or if the system gives no more.
    pool: Option<rayon::ThreadPool>,
}

impl ThreadPool {
    pub(super) fn single_threaded() -> Self {
        Self { requested: 1, pool: None }
    }

    /// Resizes the pool to `threads` threads, where 0 is one for each core.
    pub(super) fn resize(&mut self, threads: usize) {
        if threads == self.requested {
            return;
        }
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        let count = if threads == 0 { cores() } else { threads }.min(MAX_THREADS);
        self.requested = threads;
        self.pool = if count > 1 { spawn(count) } else { None };
    }

    /// Runs `frame` in the pool, and hands it the pool's threads. The calling thread runs `meanwhile`, and then waits.
    pub(super) fn install(&self, frame: impl FnOnce(Workers) + Send, meanwhile: impl FnOnce()) {
        let Some(pool) = &self.pool else {
            meanwhile();
            return frame(Workers(1));
        };
        pool.in_place_scope(|scope| {
            scope.spawn(|_| frame(Workers(pool.current_num_threads())));
            meanwhile();
        });
    }
}

fn spawn(threads: usize) -> Option<rayon::ThreadPool> {
    rayon::ThreadPoolBuilder::new().num_threads(threads).thread_name(|index| format!("draw {index}")).build().ok()
}

/// The threads that a stage may use. There is more than one only inside a pool.
#[derive(Clone, Copy)]
pub(super) struct Workers(usize);

impl Workers {
    /// The calling thread alone.
    pub(super) const ONE: Self = Self(1);

    pub(super) fn count(self) -> usize {
        self.0
    }

    /// No more than `most` of the threads, and at least one.
    pub(super) fn at_most(self, most: usize) -> Self {
        Self(self.0.min(most).max(1))
    }

    /// Calls `work` for each job, with the scratch of the thread that takes the job.
    pub(super) fn for_each<T: Default + Send, J>(
        self,
        scratch: &mut PerThread<T>,
        jobs: impl Iterator<Item = J> + Send,
        work: impl Fn(&mut T, J) + Sync,
    ) {
        scratch.0.resize_with(scratch.0.len().max(self.0), Padded::default);
        let jobs = Mutex::new(jobs);
        let next = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
        fan_out(&mut scratch.0[..self.0], &|scratch| std::iter::from_fn(next).for_each(|job| work(scratch, job)));
    }
}

/// One stage's scratch, a `T` for each thread.
#[derive(Default)]
pub(super) struct PerThread<T>(Vec<Padded<T>>);

/// Keeps two threads' scratch off the same pair of cache lines, which would be false sharing.
#[derive(Default)]
#[repr(align(128))]
struct Padded<T>(T);

fn fan_out<T: Send>(scratch: &mut [Padded<T>], work: &(dyn Fn(&mut T) + Sync)) {
    if let [only] = scratch {
        return work(&mut only.0);
    }
    let (first, second) = scratch.split_at_mut(scratch.len() / 2);
    rayon::join(|| fan_out(first, work), || fan_out(second, work));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_thread_makes_no_pool_and_does_the_jobs_on_the_calling_thread() {
        let mut pool = ThreadPool::single_threaded();
        pool.resize(2);
        pool.resize(1);
        assert!(pool.pool.is_none());

        let caller = std::thread::current().id();
        let mut sums = PerThread::<u32>::default();
        pool.install(
            |workers| {
                workers.for_each(&mut sums, 1..=4, |sum, job| {
                    assert_eq!(std::thread::current().id(), caller);
                    *sum += job;
                });
            },
            || {},
        );
        assert_eq!(sums.0[0].0, 10);
    }

    #[test]
    fn the_calling_thread_works_while_the_pool_does() {
        let mut pool = ThreadPool::single_threaded();
        pool.resize(2);
        let (to_pool, from_caller) = std::sync::mpsc::channel();
        let (to_caller, from_pool) = std::sync::mpsc::channel();
        let mut answer = None;
        let frame = move |_| to_caller.send(from_caller.recv().map(|number: u32| number + 1)).unwrap();
        pool.install(frame, || {
            to_pool.send(1).unwrap();
            answer = from_pool.recv().ok();
        });
        assert_eq!(answer, Some(Ok(2)));
    }

    #[test]
    fn several_threads_do_each_job_once() {
        let mut pool = ThreadPool::single_threaded();
        pool.resize(3);
        let mut sums = PerThread::<u32>::default();
        pool.install(|workers| workers.for_each(&mut sums, 1..=100, |sum, job| *sum += job), || {});
        assert_eq!(sums.0.iter().map(|sum| sum.0).sum::<u32>(), 5050);
    }
}
