//! Work on another thread, whose messages a main loop polls for.
#![expect(clippy::disallowed_methods, reason = "it uses threads")]

use std::ops::ControlFlow;
use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::thread::{self, JoinHandle};

/// A thread that sends messages. Dropping this asks it to stop, and does not wait.
pub(crate) struct BackgroundTask<Message> {
    receiver: Receiver<Message>,
    is_cancelled: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

/// The thread's end of a [`BackgroundTask`].
pub(crate) struct TaskContext<Message> {
    sender: Sender<Message>,
    is_cancelled: Arc<AtomicBool>,
}

impl<Message: Send + 'static> BackgroundTask<Message> {
    pub(crate) fn spawn(work: impl FnOnce(TaskContext<Message>) + Send + 'static) -> Self {
        let (sender, receiver) = mpsc::channel();
        let is_cancelled = Arc::default();
        let context = TaskContext { sender, is_cancelled: Arc::clone(&is_cancelled) };
        Self { receiver, is_cancelled, thread: Some(thread::spawn(move || work(context))) }
    }

    /// A task whose only message is the result of `work`.
    pub(crate) fn compute(work: impl FnOnce() -> Message + Send + 'static) -> Self {
        Self::spawn(|context| context.send(work()))
    }

    /// The next message, if there is any yet. A panic of the thread continues here, so that nobody waits for ever.
    pub(crate) fn poll(&mut self) -> Option<Message> {
        let message = self.receiver.try_recv();
        if matches!(message, Err(TryRecvError::Disconnected))
            && let Some(Err(panic)) = self.thread.take().map(JoinHandle::join)
        {
            resume_unwind(panic);
        }
        message.ok()
    }
}

impl<Message> Drop for BackgroundTask<Message> {
    fn drop(&mut self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }
}

impl<Message> TaskContext<Message> {
    pub(crate) fn send(&self, message: Message) {
        // If the receiver has gone, the next `keep_going` ends the work.
        let _ = self.sender.send(message);
    }

    /// Breaks once the task has been dropped.
    pub(crate) fn keep_going(&self) -> ControlFlow<()> {
        if self.is_cancelled.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
