//! A file that can be played again, whichever kind it is.

use std::path::{Path, PathBuf};

use halfspace_engine::text::decode_text;
use halfspace_sim::assets::Assets;

use crate::Storage;
use crate::demo::{Demo, DemoError};
use crate::script::{Script, ScriptError};

/// A script, so that it outlives changes to the rules and to the level.
const TOUR: &str = "demos/tour.txt";

/// Why a file could not be read. Each names the file.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum ReplayError {
    #[error("{}: {}", .0.display(), .1)]
    Unreadable(PathBuf, std::io::Error),
    #[error(transparent)]
    Script(#[from] ScriptError),
    #[error("{}: {}", .0.display(), .1)]
    Unsound(PathBuf, DemoError),
}

/// The two kinds of replay.
#[derive(Debug)]
#[expect(missing_docs, reason = "each is described by its type")]
pub enum Replay {
    Demo(Demo),
    Script(Script),
}

impl Replay {
    /// Reads a file. It is a demo if it begins as one or is named as one.
    pub fn open(storage: &dyn Storage, path: &Path) -> Result<Self, ReplayError> {
        let is_named_demo = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("demo"));
        let bytes = storage.read(path).map_err(|cause| ReplayError::Unreadable(path.to_owned(), cause))?;
        if is_named_demo || Demo::is_meant_by(&bytes) {
            Demo::from_bytes(&bytes).map(Self::Demo).map_err(|cause| ReplayError::Unsound(path.to_owned(), cause))
        } else {
            Ok(Self::Script(Script::parse(path, &decode_text(&bytes))?))
        }
    }

    /// The tour, which plays behind the menu. A mod may bring its own.
    pub fn tour(assets: &Assets) -> Result<Self, ReplayError> {
        let file =
            assets.read(TOUR).map_err(|cause| ReplayError::Unreadable(TOUR.into(), std::io::Error::other(cause)));
        let text = file?.map(|file| decode_text(&file.bytes)).unwrap_or_default();
        Ok(Self::Script(Script::parse(TOUR, &text)?))
    }
}
