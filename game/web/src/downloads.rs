//! The downloads that the game is waiting for. The page takes the requests, fetches them and reports back.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};

use crate::site::SiteFile;

/// How far a download has got.
#[derive(Clone)]
pub(crate) enum DownloadState {
    /// The fraction that has arrived.
    Running(f64),
    /// The decompressed file.
    Done(Rc<[u8]>),
    /// A message that names the file and the cause.
    Failed(String),
}

/// One file's download. Its bytes are freed when nobody holds it any more.
pub(crate) type Download = Rc<RefCell<DownloadState>>;

#[derive(Default)]
pub(crate) struct Downloads {
    by_path: RefCell<BTreeMap<String, Weak<RefCell<DownloadState>>>>,
    requests: RefCell<Vec<SiteFile>>,
}

impl Downloads {
    /// Joins the download of `file`, or starts one. One that has failed is tried again.
    pub(crate) fn request(&self, file: &SiteFile) -> Download {
        let is_usable = |download: &Download| !matches!(*download.borrow(), DownloadState::Failed(_));
        self.find(&file.path).filter(is_usable).unwrap_or_else(|| {
            let download = Rc::new(RefCell::new(DownloadState::Running(0.0)));
            self.by_path.borrow_mut().insert(file.path.clone(), Rc::downgrade(&download));
            self.requests.borrow_mut().push(file.clone());
            download
        })
    }

    /// The files to fetch that were requested since the last call.
    pub(crate) fn take_requests(&self) -> Vec<SiteFile> {
        self.requests.take()
    }

    /// Updates the download of `path`, if it is still running and wanted.
    pub(crate) fn report(&self, path: &str, state: DownloadState) {
        let is_running = |download: &Download| matches!(*download.borrow(), DownloadState::Running(_));
        if let Some(download) = self.find(path).filter(is_running) {
            download.replace(state);
        }
    }

    fn find(&self, path: &str) -> Option<Download> {
        self.by_path.borrow().get(path)?.upgrade()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_fetched_once_while_it_is_held_and_again_after_a_failure() {
        let downloads = Downloads::default();
        let file = SiteFile { path: "data/room.bin".into(), bytes: 1 };
        let _held = [downloads.request(&file), downloads.request(&file)];
        assert_eq!(downloads.take_requests().len(), 1);

        downloads.report(&file.path, DownloadState::Failed("gone".into()));
        let again = downloads.request(&file);
        assert_eq!(downloads.take_requests().len(), 1);

        downloads.report(&file.path, DownloadState::Done([7].into()));
        assert!(matches!(&*again.borrow(), DownloadState::Done(bytes) if **bytes == [7]));
    }
}
