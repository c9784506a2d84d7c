//! The demo writer: the file that a demo is recorded to. An older demo of the same name survives until the new one has
//! begun, a failed write leaves no partial chunk, and a lock keeps two programs from recording to one file.
#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "it uses files")]

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use halfspace_replay::demo::MAGIC;

/// Takes whole chunks. The first flush replaces the older demo, if there is one.
pub(super) struct DemoWriter(State);

enum State {
    Replacing { path: PathBuf, start: Vec<u8>, _old: Option<LockedFile> },
    Writing(LockedFile),
}

/// An open file that no other recorder can lock.
struct LockedFile(File);

impl DemoWriter {
    /// Only a demo is ever replaced, so that a mistyped `--record rooms.map` cannot destroy a level.
    pub(super) fn open(path: &Path) -> io::Result<Self> {
        let mut start = Vec::new();
        if path.is_file() {
            File::open(path)?.take(MAGIC.len() as u64).read_to_end(&mut start)?;
        }
        if !MAGIC.starts_with(&start) {
            return Err(io::Error::other("a file that is not a demo has that name"));
        }
        let locked = LockedFile::open(path)?;
        if locked.0.metadata().ok().is_none_or(|file| file.len() == 0) {
            return Ok(Self(State::Writing(locked)));
        }
        // Windows does not replace a file that is open.
        Ok(Self(State::Replacing { path: path.to_owned(), start: Vec::new(), _old: cfg!(unix).then_some(locked) }))
    }
}

impl Write for DemoWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.0 {
            State::Replacing { start, .. } => start.extend_from_slice(bytes),
            State::Writing(LockedFile(file)) => {
                let before = file.metadata();
                file.write_all(bytes).inspect_err(|_| _ = before.and_then(|before| file.set_len(before.len())))?;
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        if let State::Replacing { path, start, .. } = &self.0 {
            halfspace_tools::write_atomically(path, start)?;
            self.0 = State::Writing(LockedFile::open(path)?);
        }
        Ok(())
    }
}

impl LockedFile {
    fn open(path: &Path) -> io::Result<Self> {
        let mut file = open_exclusively(path)?;
        // On Windows, a file that is opened for appending cannot be truncated.
        if path.is_file() {
            file.seek(SeekFrom::End(0))?;
        }
        Ok(Self(file))
    }
}

const BUSY: &str = "another recording is being written to it";

/// Where a file system has no locks, recording goes on without one.
#[cfg(not(windows))]
fn open_exclusively(path: &Path) -> io::Result<File> {
    let file = File::options().create(true).write(true).truncate(false).open(path)?;
    let is_busy = path.is_file() && matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock));
    if is_busy { Err(io::Error::other(BUSY)) } else { Ok(file) }
}

/// A lock would keep readers out too, so the file is opened to share everything but writing.
#[cfg(windows)]
fn open_exclusively(path: &Path) -> io::Result<File> {
    use std::os::windows::fs::OpenOptionsExt;

    use windows_sys::Win32::Foundation::ERROR_SHARING_VIOLATION;
    use windows_sys::Win32::Storage::FileSystem::{FILE_SHARE_DELETE, FILE_SHARE_READ};

    let sharing = FILE_SHARE_READ | FILE_SHARE_DELETE;
    match File::options().create(true).write(true).truncate(false).share_mode(sharing).open(path) {
        Err(cause) if cause.raw_os_error() == Some(ERROR_SHARING_VIOLATION as i32) => Err(io::Error::other(BUSY)),
        opened => opened,
    }
}

/// Closing is not enough: a process that is being spawned may hold a copy of the handle.
impl Drop for LockedFile {
    fn drop(&mut self) {
        _ = self.0.unlock();
    }
}
