//! The script runner: the [`ScriptHost`] that has a compiler, a bot, a disk and a renderer.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::mem;
use std::path::{Path, PathBuf};

use halfspace_bot::Bot;
use halfspace_client::system::UserStorage;
use halfspace_engine::level::{PlayableLevel, Revision};
use halfspace_engine::render::{Framebuffer, Settings};
use halfspace_replay::LevelRef;
use halfspace_replay::demo::Recorder;
use halfspace_replay::save::Save;
use halfspace_replay::script::{FrameRequest, PictureMode, Script, ScriptError, ScriptEvent, ScriptHost, ScriptLevel};
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Command, Event, PlayerId};
use halfspace_sim::{RunningGame, Step};

use super::{CompileLevel, OffscreenView};
use crate::disk::Disk;
use crate::level_loading::{CompileQuality, ResolvedLevel};

/// Runs one script.
pub struct ScriptRunner<'a> {
    compile_level: CompileLevel<'a>,
    draws: bool,
    observer: &'a mut dyn FnMut(ScriptEvent) -> io::Result<()>,
    view: Option<OffscreenView>,
    bot: Option<(PlayerId, Bot)>,
    /// The last tick's events, for the bot.
    events: Vec<Event>,
    /// If saves that exist are not to be replaced, what the script has saved in their place.
    unwritten_saves: Option<BTreeMap<PathBuf, RunningGame>>,
}

impl<'a> ScriptRunner<'a> {
    /// Runs `script`, passing every event to `observer`. Returns the final state.
    pub fn execute(
        script: &Script,
        assets: &Assets,
        picture_mode: PictureMode,
        compile_level: CompileLevel,
        observer: &mut dyn FnMut(ScriptEvent) -> io::Result<()>,
    ) -> Result<RunningGame, ScriptError> {
        script.execute(
            &Disk,
            assets,
            picture_mode,
            &mut ScriptRunner::new(script, picture_mode, compile_level, observer),
        )
    }

    /// As [`Self::execute`], but a save that exists is left as it is: it may be a test's input.
    pub fn without_replacing(
        script: &Script,
        assets: &Assets,
        picture_mode: PictureMode,
        compile_level: CompileLevel,
        observer: &mut dyn FnMut(ScriptEvent) -> io::Result<()>,
    ) -> Result<RunningGame, ScriptError> {
        let mut runner = ScriptRunner::new(script, picture_mode, compile_level, observer);
        runner.unwritten_saves = Some(BTreeMap::new());
        script.execute(&Disk, assets, picture_mode, &mut runner)
    }

    fn new(
        script: &Script,
        picture_mode: PictureMode,
        compile_level: CompileLevel<'a>,
        observer: &'a mut dyn FnMut(ScriptEvent) -> io::Result<()>,
    ) -> Self {
        let draws = script.draws() && picture_mode != PictureMode::Ignore;
        Self { compile_level, draws, observer, view: None, bot: None, events: Vec::new(), unwritten_saves: None }
    }

    fn compile(&self, resolved: &ResolvedLevel) -> Result<PlayableLevel, String> {
        (self.compile_level)(resolved, if self.draws { CompileQuality::Full } else { CompileQuality::Fast })
            .map_err(|cause| cause.to_string())
    }
}

/// Adds `event` to a demo.
pub fn record(recorder: &mut Recorder<impl Write>, event: ScriptEvent) -> io::Result<()> {
    match event {
        ScriptEvent::Started(game, _) => recorder.begin(game)?,
        ScriptEvent::Stepped(step, game, events) => recorder.add(step, game, events)?,
        ScriptEvent::Checked(check) => recorder.add_check(check),
        ScriptEvent::Notice(_) => {}
    }
    Ok(())
}

impl ScriptHost for ScriptRunner<'_> {
    fn on_event(&mut self, event: ScriptEvent) -> Result<(), String> {
        match event {
            ScriptEvent::Started(game, assets) => {
                let level = game.scenario().level();
                let rules = game.scenario().rules();
                self.view =
                    self.draws.then(|| OffscreenView::new(level, rules, assets, game.player(), game.snapshot()));
                self.bot = None;
                self.events.clear();
            }
            ScriptEvent::Stepped(step, game, events) => {
                match &mut self.view {
                    Some(view) if matches!(step, Step::Tick(_)) => view.observe(game.snapshot(), events),
                    Some(view) => view.presenter.push_snapshot(game.snapshot(), events),
                    None => {}
                }
                events.clone_into(&mut self.events);
            }
            ScriptEvent::Checked(_) | ScriptEvent::Notice(_) => {}
        }
        (self.observer)(event).map_err(|cause| cause.to_string())
    }

    fn open_level(
        &mut self,
        level: LevelRef,
        revision: Option<Revision>,
        assets: &Assets,
    ) -> Result<ScriptLevel, String> {
        let mut resolved = ResolvedLevel::from_ref(level, assets).map_err(|cause| cause.to_string())?;
        if let Some(revision) = revision {
            resolved = resolved.at_revision(revision).map_err(|cause| cause.to_string())?;
        }
        Ok(ScriptLevel { level: self.compile(&resolved)?, name: resolved.name, assets: resolved.assets })
    }

    fn save(&mut self, path: &Path, game: &RunningGame) -> Result<(), String> {
        if let Some(saves) = self.unwritten_saves.as_mut().filter(|_| Disk.locate(path).is_some()) {
            saves.insert(path.to_owned(), game.clone());
            let notice = format!("{} is left as it was; `demo run` or --update replaces it", path.display());
            return self.on_event(ScriptEvent::Notice(&notice));
        }
        Save::of(game).write(&Disk, path).map_err(|cause| cause.to_string())
    }

    fn load(&mut self, path: &Path, assets: &Assets) -> Result<RunningGame, String> {
        if let Some(game) = self.unwritten_saves.as_ref().and_then(|saves| saves.get(path)) {
            return Save::of(game).resume(game.scenario().level()).map_err(|cause| cause.to_string());
        }
        let save = Save::read(&Disk, path).map_err(|cause| cause.to_string())?;
        let resolved =
            save.open_level(|level| ResolvedLevel::from_ref(level, assets)).map_err(|cause| cause.to_string())?;
        let level = self.compile(&resolved)?;
        save.resume(&level).map_err(|cause| cause.to_string())
    }

    fn bot_command(&mut self, game: &RunningGame, player: PlayerId) -> Result<Command, String> {
        let scenario = game.scenario();
        self.bot.take_if(|(playing, _)| *playing != player);
        let (_, bot) = self.bot.get_or_insert_with(|| (player, Bot::new(scenario, player, scenario.settings().seed)));
        Ok(bot.command(scenario, &game.snapshot(), &mem::take(&mut self.events)))
    }

    fn draw(&mut self, player: PlayerId, request: FrameRequest) -> Result<Framebuffer, String> {
        let view = self.view.as_mut().expect("a script that draws has a view from its start");
        let mut frame = Framebuffer::new(request.size[0], request.size[1]);
        view.presenter.follow(player);
        view.draw(1.0, &Settings::default(), request.has_hud, &mut frame);
        Ok(frame)
    }
}
