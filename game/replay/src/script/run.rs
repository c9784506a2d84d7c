//! The entry points for running a script: they start its first game and hand that to the interpreter.

use std::io;

use halfspace_engine::level::PlayableLevel;
use halfspace_sim::assets::Assets;
use halfspace_sim::{RunningGame, Scenario, Step};

use super::interpreter::Interpreter;
use super::syntax::Action;
use super::{PictureMode, Script, ScriptError, ScriptEvent, ScriptHost};
use crate::{LevelRef, Storage};

/// A host that only observes the steps.
struct StepObserver<Watch>(Watch);

impl<Watch: FnMut(&Step, &RunningGame) -> io::Result<()>> ScriptHost for StepObserver<Watch> {
    fn on_event(&mut self, event: ScriptEvent) -> Result<(), String> {
        let ScriptEvent::Stepped(step, run, _) = event else { return Ok(()) };
        self.0(step, run).map_err(|cause| cause.to_string())
    }
}

impl Script {
    /// Runs it on `level`, whichever level it names, and calls `watch` after each step. Returns the final state.
    pub fn run(
        &self,
        storage: &dyn Storage,
        level: &PlayableLevel,
        watch: impl FnMut(&Step, &RunningGame) -> io::Result<()>,
    ) -> Result<RunningGame, ScriptError> {
        let assets = self.assets(storage, &Assets::built_in())?;
        let game = self.start(storage, "level", level, &assets)?;
        self.require_revision(&game, "level")?;
        Interpreter::new(self, storage, &mut StepObserver(watch), PictureMode::Compare, game, assets)
            .play(&self.actions)
    }

    /// Runs it as written, with its own mods on top of `assets`. Returns the final state.
    pub fn execute(
        &self,
        storage: &dyn Storage,
        assets: &Assets,
        picture_mode: PictureMode,
        host: &mut dyn ScriptHost,
    ) -> Result<RunningGame, ScriptError> {
        let assets = self.assets(storage, assets)?;
        match (&self.setup.level, &self.actions[..]) {
            (Some((line, path)), actions) => {
                let level = LevelRef::Typed { level: path, folder: self.folder() };
                let found =
                    host.open_level(level, self.revision(), &assets).map_err(|cause| self.error_at(*line, cause))?;
                let game = self.start(storage, &found.name, &found.level, &found.assets)?;
                Interpreter::new(self, storage, host, picture_mode, game, found.assets).play(actions)
            }
            (None, [(line, Action::Load(Some(path))), actions @ ..]) => {
                let game =
                    host.load(&self.folder().join(path), &assets).map_err(|cause| self.error_at(*line, cause))?;
                self.require_revision(&game, "save")?;
                Interpreter::new(self, storage, host, picture_mode, game, assets).play(actions)
            }
            (None, _) => Err(ScriptError::NoLevel(self.path.clone())),
        }
    }

    fn start(
        &self,
        storage: &dyn Storage,
        name: &str,
        level: &PlayableLevel,
        assets: &Assets,
    ) -> Result<RunningGame, ScriptError> {
        let rules = self.rules(storage, assets, level.revision())?;
        Ok(RunningGame::alone(name, Scenario::new(level, rules, self.settings()), None))
    }

    /// A `revision` line cannot apply to a save or to a level that the caller compiled, so it must agree with them.
    fn require_revision(&self, game: &RunningGame, origin: &str) -> Result<(), ScriptError> {
        let actual = game.scenario().level().revision();
        match self.setup.revision {
            Some((line, named)) if named != actual => {
                Err(self.error_at(line, format!("the {origin} is of revision {actual}, and is played under no other")))
            }
            _ => Ok(()),
        }
    }
}
