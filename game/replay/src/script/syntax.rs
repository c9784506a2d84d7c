//! A parsed script: its setup and its actions.

use std::path::{Path, PathBuf};

use glam::DVec3;
use halfspace_engine::level::Revision;
use halfspace_engine::math::Angles;
use halfspace_sim::Settings;
use halfspace_sim::protocol::{Cheat, Command, PlayerId};

use super::frame_check::FrameCheck;
use crate::condition::Condition;

/// Why a script could not be read, or did not pass.
#[derive(Debug, thiserror::Error)]
pub enum ScriptError {
    /// A line is malformed, or its expectation failed.
    #[error("{}:{line}: {cause}", .script.display())]
    #[expect(missing_docs, reason = "the message says it")]
    Line { script: PathBuf, line: usize, cause: String },
    /// There is no `level` line.
    #[error("{}: the script names no level; begin it with a line such as `level rooms.map`", .0.display())]
    NoLevel(PathBuf),
}

/// A parsed script.
#[derive(Clone, Debug)]
pub struct Script {
    pub(super) path: PathBuf,
    pub(super) setup: Setup,
    /// Each with its line number.
    pub(super) actions: Vec<(usize, Action)>,
}

/// The lines that set how the game starts. Each value is paired with its line number.
#[derive(Clone, Debug, Default)]
pub(super) struct Setup {
    pub(super) level: Option<(usize, PathBuf)>,
    pub(super) revision: Option<(usize, Revision)>,
    pub(super) mods: Vec<(usize, PathBuf)>,
    /// Layered over the mods' tables, in order. `None` drops all earlier tables.
    pub(super) tables: Vec<(usize, Option<PathBuf>)>,
    pub(super) settings: Settings,
}

#[derive(Clone, Debug)]
pub(super) enum Action {
    Look(Angles),
    AimAt(DVec3),
    /// Keeps aiming at the nearest entity of a class.
    Track(String),
    /// Sends a Command for this many ticks. Its view angles are filled in each tick.
    Hold(u32, Command),
    /// As `Hold`, but stops once the condition holds, and fails if it never does.
    Until(u32, Command, Condition),
    /// Runs straight to a place on the map.
    Go(f64, f64),
    /// Lets the bot play for at most this many ticks.
    Bot(u32),
    Cheat(Cheat),
    Join,
    Leave,
    SelectPlayer(PlayerId),
    Next(Option<PathBuf>),
    Restart,
    Save(Option<PathBuf>),
    Load(Option<PathBuf>),
    Forget,
    Expect(Condition),
    Frame(FrameCheck),
}

impl Script {
    /// Whether it has an `expect frame`, for which its levels need a full compile.
    pub fn draws(&self) -> bool {
        self.actions.iter().any(|(_, action)| matches!(action, Action::Frame(_)))
    }

    /// The stored picture of the `expect frame` on this line, if it is one.
    pub fn picture_at(&self, line: usize) -> Option<PathBuf> {
        self.actions.iter().find_map(|(number, action)| match action {
            Action::Frame(check) if *number == line => Some(self.folder().join(&check.path)),
            _ => None,
        })
    }

    /// The folder that its paths are relative to.
    pub(super) fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// An error at one of its lines.
    pub fn error_at(&self, line: usize, cause: impl ToString) -> ScriptError {
        ScriptError::Line { script: self.path.clone(), line, cause: cause.to_string() }
    }
}
