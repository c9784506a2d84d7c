//! A compile behind a running window: a fast one to start playing on, then better and better ones to swap in.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::thread::{self, JoinHandle};

use halfspace_engine::level::Level;

use super::{Found, Library, LibraryError, Opened, Progress, Quality};
use halfspace_sim::assets::{Assets, FileError};

/// What a compile has come to.
#[derive(Debug)]
pub enum News {
    /// The files were read again. The levels that follow are played with these assets.
    Reread {
        /// The mods as they are now.
        assets: Assets,
        /// What was odd about the level's source.
        warnings: Vec<String>,
        /// The art that cannot be used.
        broken: Vec<FileError>,
    },
    /// It is under way.
    Progress(Progress),
    /// There is a level. If it is not a full one, that follows.
    Ready(Opened),
    /// The full compile, with the light that has bounced so far.
    Draft(Level),
    /// Nothing more will come until a file is saved.
    Failed(LibraryError),
}

/// A compile on another thread. Dropping it stops the work.
pub struct Compilation {
    news: Receiver<News>,
    is_abandoned: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

/// The other thread's end of a [`Compilation`].
pub(super) struct Worker {
    news: Sender<News>,
    is_abandoned: Arc<AtomicBool>,
    /// Set when what is being compiled has been saved again.
    pub(super) is_stale: Arc<AtomicBool>,
}

impl Compilation {
    /// Starts on `found`.
    pub fn start(library: Library, found: Found) -> Self {
        Self::spawn(move |worker| worker.deliver(&library, &found).unwrap_or_else(|cause| worker.fail(cause)))
    }

    /// Fills the cache with the level `name`, on spare cores, so that it starts at once when its turn comes.
    pub fn ahead(library: Library, name: String, assets: Assets) -> Self {
        Self::spawn(move |worker| {
            let prepare = |found: Found| {
                let compile = || found.compile(Quality::Full, spare_cores(), &|_| worker.verdict(), None);
                if library.cached(&found, Quality::Full).is_none() {
                    library.keep(&found, &compile()?);
                }
                Ok(())
            };
            Found::next(&name, &assets).and_then(prepare).unwrap_or_else(|cause| worker.fail(cause));
        })
    }

    pub(super) fn spawn(work: impl FnOnce(&Worker) + Send + 'static) -> Self {
        let ((sender, news), is_abandoned) = (mpsc::channel(), Arc::default());
        let worker = Worker { news: sender, is_abandoned: Arc::clone(&is_abandoned), is_stale: Arc::default() };
        Self { news, is_abandoned, thread: Some(thread::spawn(move || work(&worker))) }
    }

    /// The next piece of news, if there is any yet.
    pub fn poll(&mut self) -> Option<News> {
        let news = self.news.try_recv();
        // A compiler that panicked must not leave the window waiting for ever.
        if matches!(news, Err(TryRecvError::Disconnected))
            && let Some(Err(panic)) = self.thread.take().map(JoinHandle::join)
        {
            std::panic::resume_unwind(panic);
        }
        news.ok()
    }
}

impl Drop for Compilation {
    fn drop(&mut self) {
        self.is_abandoned.store(true, Ordering::Relaxed);
    }
}

impl Worker {
    /// Sends the best level in the cache or else a fast compile, and then the full compile as it settles.
    pub(super) fn deliver(&self, library: &Library, found: &Found) -> Result<(), LibraryError> {
        let watcher = |progress| {
            self.tell(News::Progress(progress));
            self.verdict()
        };
        let first = match library.cached(found, Quality::Fast) {
            Some(opened) => opened,
            None => found.compile(Quality::Fast, None, &watcher, None)?,
        };
        let is_full = first.quality == Quality::Full;
        self.tell(News::Ready(first));
        if !is_full {
            let on_draft = |level| self.tell(News::Draft(level));
            let mut full = found.compile(Quality::Full, spare_cores(), &watcher, Some(&on_draft))?;
            full.warnings.extend(library.keep(found, &full));
            self.tell(News::Ready(full));
        }
        Ok(())
    }

    pub(super) fn tell(&self, news: News) {
        // With nobody listening, the next verdict ends the work.
        let _ = self.news.send(news);
    }

    pub(super) fn fail(&self, cause: LibraryError) {
        if self.verdict().is_continue() {
            self.tell(News::Failed(cause));
        }
    }

    pub(super) fn is_abandoned(&self) -> bool {
        self.is_abandoned.load(Ordering::Relaxed)
    }

    /// Whether the work in hand is still wanted.
    pub(super) fn verdict(&self) -> ControlFlow<()> {
        let is_unwanted = self.is_abandoned() || self.is_stale.load(Ordering::Relaxed);
        if is_unwanted { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// The cores that a compile may use while a game is being drawn.
fn spare_cores() -> Option<usize> {
    Some(thread::available_parallelism().map_or(1, |cores| (cores.get() / 2).max(1)))
}
