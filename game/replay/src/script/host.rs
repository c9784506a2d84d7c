//! What a script needs from its caller: compiling levels, save files, the bot and rendering.

use std::path::Path;

use halfspace_engine::level::{PlayableLevel, Revision};
use halfspace_engine::render::Framebuffer;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Command, Event, PlayerId};
use halfspace_sim::{RunningGame, Step};

use super::FrameRequest;
use crate::LevelRef;
use crate::demo::Check;

/// What has just happened while a script runs.
#[derive(Clone, Copy)]
pub enum ScriptEvent<'a> {
    /// A game has started, and is to be drawn with these assets.
    Started(&'a RunningGame, &'a Assets),
    /// It has taken a step.
    Stepped(&'a Step, &'a RunningGame, &'a [Event]),
    /// An expectation has passed.
    Checked(&'a Check),
    /// Something that the user should be told, though nothing has failed.
    Notice(&'a str),
}

/// A level that a script asked for.
pub struct ScriptLevel {
    /// Without folder or extension.
    pub name: String,
    /// The art and the rules to play it with.
    pub assets: Assets,
    /// The compiled level.
    pub level: PlayableLevel,
}

/// The services that a script runs on. The interpreter adds the script's line to each error.
pub trait ScriptHost {
    /// Receives every event, in order.
    fn on_event(&mut self, event: ScriptEvent) -> Result<(), String>;

    /// Finds a level and compiles it under the given revision, or else under its own.
    fn open_level(&mut self, _: LevelRef, _: Option<Revision>, _: &Assets) -> Result<ScriptLevel, String> {
        Err(unsupported("open another level"))
    }

    /// Writes a save file.
    fn save(&mut self, _: &Path, _: &RunningGame) -> Result<(), String> {
        Err(unsupported("write a file"))
    }

    /// Resumes a save file.
    fn load(&mut self, _: &Path, _: &Assets) -> Result<RunningGame, String> {
        Err(unsupported("load a file"))
    }

    /// The bot's next Command for a player.
    fn bot_command(&mut self, _: &RunningGame, _: PlayerId) -> Result<Command, String> {
        Err(unsupported("call the bot"))
    }

    /// Renders a player's view.
    fn draw(&mut self, _: PlayerId, _: FrameRequest) -> Result<Framebuffer, String> {
        Err(unsupported("draw"))
    }
}

fn unsupported(what: &str) -> String {
    format!("a script that is run on a given level cannot {what}")
}
