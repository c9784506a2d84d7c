//! The way to `last.demo`. One game at a time records there, and no earlier run is given up until a new one has begun.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::Path;

use halfspace_client::system::Outcome;
use halfspace_sim::assets::FileError;

/// The right to record to `last.demo`, until it is dropped or the game dies.
pub(super) struct LastRunLock(File);

impl LastRunLock {
    /// `None` if another game has it.
    pub(super) fn take(last: &Path) -> Outcome<Option<Self>> {
        // The demo itself is not locked, since on Windows nobody could then read it.
        let file = File::options().write(true).create(true).truncate(false).open(last.with_file_name(".lock"));
        let file = file.map_err(|cause| FileError::new(last.display(), cause))?;
        // Where locks do not work at all, it is better to record than not to.
        Ok((!matches!(file.try_lock(), Err(TryLockError::WouldBlock))).then(|| Self(file)))
    }

    /// Has `begin` write a new `last`. The old one becomes `previous.demo` if that works, and stays if it does not.
    pub(super) fn replace<T>(&self, last: &Path, begin: impl FnOnce(&Path) -> Outcome<T>) -> Outcome<T> {
        let aside = last.with_file_name(".aside");
        match fs::rename(last, &aside) {
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => {
                return Err(FileError::new(last.display(), cause).into());
            }
            _ => {}
        }
        let begun = begin(last).inspect_err(|_| _ = fs::remove_file(last));
        let place = if begun.is_ok() { &last.with_file_name("previous.demo") } else { last };
        // There is none before the first run.
        _ = fs::rename(&aside, place);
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
    fn a_run_that_cannot_be_begun_costs_no_earlier_one() {
        let folder = tempfile::tempdir().unwrap();
        let [last, previous] = ["last.demo", "previous.demo"].map(|name| folder.path().join(name));
        let claim = LastRunLock::take(&last).unwrap().unwrap();
        for run in ["first", "second"] {
            claim.replace(&last, |path| Ok(fs::write(path, run)?)).unwrap();
        }
        let fill_the_disk = |path: &Path| -> Outcome {
            fs::write(path, "thi")?;
            Err("the disk is full".into())
        };
        assert!(claim.replace(&last, fill_the_disk).is_err());
        assert_eq!([last, previous].map(|path| fs::read_to_string(path).unwrap()), ["second", "first"]);
    }
}
