//! The commands that the menus and the console give to the application.

use std::path::PathBuf;

use crate::snapshot_source::Request;
use crate::system::ListenServerConfig;

/// A command from a menu or the console to the application.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum AppCommand {
    Resume,
    /// Starts a new game on this level, at this skill.
    NewGame(PathBuf, u8),
    Request(Request),
    /// Plays a demo, or else the built-in one.
    PlayDemo(Option<PathBuf>),
    KeepLastRun,
    Host(ListenServerConfig),
    /// Joins the server in the options, with this password.
    Join(String),
    Leave,
    Quit,
}
