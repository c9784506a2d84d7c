//! Locks and rotates `last.demo`. One process at a time records there, and the previous demo is kept until the new
//! one has been created.
#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "it uses files")]

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::Path;

use halfspace_client::system::Outcome;
use halfspace_sim::assets::FileError;

/// An exclusive lock on recording to `last.demo`, held until it is dropped or the process dies.
pub(super) struct LastRunLock(File);

impl LastRunLock {
    /// `None` if another process holds it.
    pub(super) fn try_acquire(last: &Path) -> Outcome<Option<Self>> {
        // The demo itself is not locked, since on Windows nobody could then read it.
        let file = File::options().write(true).create(true).truncate(false).open(last.with_file_name(".lock"));
        let file = file.map_err(|cause| FileError::new(last.display(), cause))?;
        // Where locks do not work at all, it is better to record than not to.
        Ok((!matches!(file.try_lock(), Err(TryLockError::WouldBlock))).then(|| Self(file)))
    }

    /// Calls `begin` to create a new `last`. The old one becomes `previous.demo` if that works, and stays if it does not.
    pub(super) fn rotate<T>(&self, last: &Path, begin: impl FnOnce(&Path) -> Outcome<T>) -> Outcome<T> {
        let backup = last.with_file_name(".aside");
        match fs::rename(last, &backup) {
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => {
                return Err(FileError::new(last.display(), cause).into());
            }
            _ => {}
        }
        let begun = begin(last).inspect_err(|_| _ = fs::remove_file(last));
        let destination = if begun.is_ok() { &last.with_file_name("previous.demo") } else { last };
        // There is none before the first run.
        _ = fs::rename(&backup, destination);
        begun
    }
}

impl Drop for LastRunLock {
    /// Closing is not enough while a child process that is being started has a copy of the handle.
    fn drop(&mut self) {
        _ = self.0.unlock();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_demo_that_cannot_be_created_loses_no_earlier_one() {
        let folder = tempfile::tempdir().unwrap();
        let [last, previous] = ["last.demo", "previous.demo"].map(|name| folder.path().join(name));
        let lock = LastRunLock::try_acquire(&last).unwrap().unwrap();
        for run in ["first", "second"] {
            lock.rotate(&last, |path| Ok(fs::write(path, run)?)).unwrap();
        }
        let fill_the_disk = |path: &Path| -> Outcome {
            fs::write(path, "thi")?;
            Err("the disk is full".into())
        };
        assert!(lock.rotate(&last, fill_the_disk).is_err());
        assert_eq!([last, previous].map(|path| fs::read_to_string(path).unwrap()), ["second", "first"]);
    }
}
