//! A compile behind a running window: first a fast one to start playing on, then the full one to swap in.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread::{self, JoinHandle};

use super::{Found, Library, LibraryError, Opened, Progress, Quality, spare_cores};

/// What a compile has come to.
#[derive(Debug)]
pub enum News {
    /// It is under way.
    Progress(Progress),
    /// There is a level. If it is not a full one, that follows.
    Ready(Opened),
    /// Nothing more will come.
    Failed(LibraryError),
}

/// A compile on another thread. Dropping it stops the work.
pub struct Compilation {
    news: Receiver<News>,
    is_abandoned: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Compilation {
    /// Starts on `found`.
    pub fn start(library: Library, found: Found) -> Self {
        let (sender, news) = mpsc::channel();
        let is_abandoned = Arc::new(AtomicBool::new(false));
        let should_stop = Arc::clone(&is_abandoned);
        let thread = thread::spawn(move || {
            let watcher = |progress| {
                let _ = sender.send(News::Progress(progress));
                if should_stop.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            for (quality, threads) in [(Quality::Fast, None), (Quality::Full, Some(spare_cores()))] {
                let opened = library.open_on(threads, &found, quality, &watcher, None);
                let can_improve = opened.as_ref().is_ok_and(|opened| opened.quality == Quality::Fast);
                if sender.send(opened.map_or_else(News::Failed, News::Ready)).is_err() || !can_improve {
                    break;
                }
            }
        });
        Self { news, is_abandoned, thread: Some(thread) }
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
