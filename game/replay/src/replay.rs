//! Opens a file that can be played back: a demo or a script.

use std::path::{Path, PathBuf};

use halfspace_engine::foreign_format;
use halfspace_engine::text::decode_text;
use halfspace_sim::assets::Assets;

use crate::Storage;
use crate::demo::{Demo, DemoError};
use crate::script::{Script, ScriptError};

/// The attract-mode demo. It is a script so that it survives changes to the rules and the level.
const TOUR: &str = "demos/tour.txt";

/// Why a file could not be read. Each names the file.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum ReplayError {
    #[error("{}: {}", .0.display(), .1)]
    Io(PathBuf, std::io::Error),
    #[error(transparent)]
    Script(#[from] ScriptError),
    #[error("{}: {}", .0.display(), .1)]
    Invalid(PathBuf, DemoError),
    #[error("{}: {}", .0.display(), .1)]
    ForeignFormat(PathBuf, &'static str),
}

/// The two kinds of replay.
#[derive(Debug)]
#[expect(missing_docs, reason = "each is described by its type")]
pub enum Replay {
    Demo(Demo),
    Script(Script),
}

impl Replay {
    /// Reads a file: as a demo if it has a demo's magic or extension, and otherwise as a script.
    pub fn open(storage: &dyn Storage, path: &Path) -> Result<Self, ReplayError> {
        let is_named_demo = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("demo"));
        let bytes = storage.read(path).map_err(|cause| ReplayError::Io(path.to_owned(), cause))?;
        let replay = if is_named_demo || Demo::is_recognised(&bytes) {
            Demo::from_bytes(&bytes).map(Self::Demo).map_err(|cause| ReplayError::Invalid(path.to_owned(), cause))
        } else {
            Script::parse(path, &decode_text(&bytes)).map(Self::Script).map_err(ReplayError::Script)
        };
        match foreign_format::explain(path, &bytes) {
            // An empty file parses as a script.
            Some(what) if replay.is_err() || bytes.is_empty() => Err(ReplayError::ForeignFormat(path.to_owned(), what)),
            _ => replay,
        }
    }

    /// The tour, which plays behind the menu. A mod may bring its own.
    pub fn tour(assets: &Assets) -> Result<Self, ReplayError> {
        let file = assets.read(TOUR).map_err(|cause| ReplayError::Io(TOUR.into(), std::io::Error::other(cause)));
        let text = file?.map(|file| decode_text(&file.bytes)).unwrap_or_default();
        Ok(Self::Script(Script::parse(TOUR, &text)?))
    }
}
