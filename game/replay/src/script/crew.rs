//! What a script needs and cannot do for itself: compiling, save files, playing as the bot, and drawing.

use std::io;
use std::path::Path;

use halfspace_engine::level::Level;
use halfspace_engine::render::Framebuffer;

use super::perform::Performance;
use super::{Framing, Pictures, Script, ScriptError};
use crate::demo::Check;
use crate::{LevelRef, Storage};
use halfspace_sim::Scenario;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Command, Event, PlayerId};
use halfspace_sim::{RunningGame, Step};

/// What has just happened in a script's run.
#[derive(Clone, Copy)]
pub enum Cue<'a> {
    /// A RunningGame has begun, which is to be shown with these assets.
    Began(&'a RunningGame, &'a Assets),
    /// It has taken a step.
    Took(&'a Step, &'a RunningGame, &'a [Event]),
    /// An expectation has held.
    Checked(&'a Check),
}

/// A level that a script asked for.
pub struct OpenLevel {
    /// Without folder or extension.
    pub name: String,
    /// The art and the rules to play it with.
    pub assets: Assets,
    /// The compiled level.
    pub level: Level,
}

/// Works for a script. An error is its cause, which the script blames on its line.
pub trait Crew {
    /// Hears of everything, in order.
    fn hear(&mut self, cue: Cue) -> Result<(), String>;

    /// Finds and compiles a level.
    fn open_level(&mut self, _: LevelRef, _: &Assets) -> Result<OpenLevel, String> {
        Err(unable("open another level"))
    }

    /// Writes a save file.
    fn save(&mut self, _: &Path, _: &RunningGame) -> Result<(), String> {
        Err(unable("write a file"))
    }

    /// Goes on from a save file.
    fn load(&mut self, _: &Path, _: &Assets) -> Result<RunningGame, String> {
        Err(unable("load a file"))
    }

    /// What the bot would do next in a player's place.
    fn pilot(&mut self, _: &RunningGame, _: PlayerId) -> Result<Command, String> {
        Err(unable("call the bot"))
    }

    /// What a player sees now.
    fn draw(&mut self, _: PlayerId, _: Framing) -> Result<Framebuffer, String> {
        Err(unable("draw"))
    }
}

fn unable(what: &str) -> String {
    format!("a script that is run on a given level cannot {what}")
}

/// A crew that only watches the steps.
struct Onlooker<Watch>(Watch);

impl<Watch: FnMut(&Step, &RunningGame) -> io::Result<()>> Crew for Onlooker<Watch> {
    fn hear(&mut self, cue: Cue) -> Result<(), String> {
        let Cue::Took(step, run, _) = cue else { return Ok(()) };
        self.0(step, run).map_err(|cause| cause.to_string())
    }
}

impl Script {
    /// Runs it on `level`, whichever it names, calling `watch` after each step. Gives the RunningGame at its end.
    pub fn run(
        &self,
        storage: &dyn Storage,
        level: &Level,
        watch: impl FnMut(&Step, &RunningGame) -> io::Result<()>,
    ) -> Result<RunningGame, ScriptError> {
        let assets = self.assets(storage, &Assets::built_in())?;
        let run =
            RunningGame::alone("level", Scenario::new(level, self.rules(storage, &assets)?, self.settings()), None);
        Performance::play(self, storage, &mut Onlooker(watch), Pictures::Compare, run, assets, &self.actions)
    }

    /// Runs it as it is written, with its own mods over `assets`. Gives the last RunningGame at its end.
    pub fn perform(
        &self,
        storage: &dyn Storage,
        assets: &Assets,
        pictures: Pictures,
        crew: &mut dyn Crew,
    ) -> Result<RunningGame, ScriptError> {
        let assets = self.assets(storage, assets)?;
        match (&self.setup.level, &self.actions[..]) {
            (Some((line, path)), actions) => {
                let level = LevelRef::Typed { level: path, folder: self.folder() };
                let found = crew.open_level(level, &assets).map_err(|cause| self.blame(*line, cause))?;
                let rules = self.rules(storage, &found.assets)?;
                let run = RunningGame::alone(&found.name, Scenario::new(&found.level, rules, self.settings()), None);
                Performance::play(self, storage, crew, pictures, run, found.assets, actions)
            }
            (None, [(line, super::Action::Load(Some(path))), actions @ ..]) => {
                let run = crew.load(&self.folder().join(path), &assets).map_err(|cause| self.blame(*line, cause))?;
                Performance::play(self, storage, crew, pictures, run, assets, actions)
            }
            (None, _) => Err(ScriptError::NoLevel(self.path.clone())),
        }
    }
}
