//! A playback test that a person can type: a line for each thing to do or to expect. docs/demos.md has the words.

mod condition;
mod crew;
mod export;
mod parse;
mod perform;
mod picture;
mod quantity;
mod setup;
mod witness;
mod words;

use std::path::{Path, PathBuf};

use condition::Condition;
pub use crew::{Crew, Cue, OpenLevel};
pub use export::{Attachment, Export, ExportError};
use glam::DVec3;
use halfspace_engine::math::Angles;
use picture::Picture;
pub use picture::{Framing, Pictures};
use setup::Setup;
pub(crate) use witness::Witness;

use halfspace_sim::protocol::{Cheat, Command, PlayerId};

/// Why a script could not be read, or did not pass.
#[derive(Debug, thiserror::Error)]
pub enum ScriptError {
    /// A line is wrong, or what it expects is not so.
    #[error("{}:{line}: {cause}", .script.display())]
    #[expect(missing_docs, reason = "the message says it")]
    Line { script: PathBuf, line: usize, cause: String },
    /// There is no `level` line.
    #[error("{}: the script names no level; begin it with a line such as `level rooms.map`", .0.display())]
    NoLevel(PathBuf),
}

/// A script that has been read.
#[derive(Clone, Debug)]
pub struct Script {
    path: PathBuf,
    setup: Setup,
    /// Each after the number of its line.
    actions: Vec<(usize, Action)>,
}

#[derive(Clone, Debug)]
enum Action {
    Look(Angles),
    AimAt(DVec3),
    /// Keeps the view on the nearest of a class.
    Track(String),
    /// So many ticks of a Command, whose view is filled in when it is sent.
    Hold(u32, Command),
    /// At most so many ticks of it.
    Until(u32, Command, Condition),
    /// Runs straight to a place on the map.
    Go(f64, f64),
    /// At most so many ticks of the bot's play.
    Bot(u32),
    Cheat(Cheat),
    Join,
    Leave,
    Become(PlayerId),
    Next(Option<PathBuf>),
    Restart,
    Save(Option<PathBuf>),
    Load(Option<PathBuf>),
    Forget,
    Expect(Condition),
    Frame(Picture),
}

impl Script {
    /// Whether it compares frames, for which its levels need their full light.
    pub fn draws(&self) -> bool {
        self.actions.iter().any(|(_, action)| matches!(action, Action::Frame(_)))
    }

    /// The folder that its paths start from.
    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// An error at one of its lines.
    pub fn blame(&self, line: usize, cause: impl ToString) -> ScriptError {
        ScriptError::Line { script: self.path.clone(), line, cause: cause.to_string() }
    }
}
