//! The crew that can do all that a script asks.

use crate::disk::Disk;
use halfspace_replay::LevelRef;
use halfspace_replay::script::OpenLevel;
use std::io::{self, Write};
use std::mem;
use std::path::Path;

use halfspace_engine::level::Level;
use halfspace_engine::render::{Framebuffer, Settings};

use super::{Opener, Viewfinder};
use crate::level_loading::{Found, Quality};
use halfspace_bot::Bot;
use halfspace_replay::demo::Recorder;
use halfspace_replay::save::Save;
use halfspace_replay::script::{Crew, Cue, Framing, Pictures, Script, ScriptError};
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Command, Event, PlayerId};
use halfspace_sim::{RunningGame, Step};

/// Performs one script.
pub struct Studio<'a> {
    open: Opener<'a>,
    draws: bool,
    watch: &'a mut dyn FnMut(Cue) -> io::Result<()>,
    viewfinder: Option<Viewfinder>,
    bot: Option<(PlayerId, Bot)>,
    /// Those of the last tick, for the bot.
    events: Vec<Event>,
}

impl Studio<'_> {
    /// Runs `script`, telling `watch` of all that happens. Gives the last RunningGame at its end.
    pub fn perform(
        script: &Script,
        assets: &Assets,
        pictures: Pictures,
        open: Opener,
        watch: &mut dyn FnMut(Cue) -> io::Result<()>,
    ) -> Result<RunningGame, ScriptError> {
        let draws = script.draws() && pictures != Pictures::Ignore;
        script.perform(
            &Disk,
            assets,
            pictures,
            &mut Studio { open, draws, watch, viewfinder: None, bot: None, events: vec![] },
        )
    }

    fn compile(&self, found: &Found) -> Result<Level, String> {
        (self.open)(found, if self.draws { Quality::Full } else { Quality::Fast }).map_err(|cause| cause.to_string())
    }
}

/// Writes down what `cue` tells.
pub fn record(recorder: &mut Recorder<impl Write>, cue: Cue) -> io::Result<()> {
    match cue {
        Cue::Began(run, _) => recorder.begin(run)?,
        Cue::Took(step, run, events) => recorder.add(step, run, events)?,
        Cue::Checked(check) => recorder.note(check),
    }
    Ok(())
}

impl Crew for Studio<'_> {
    fn hear(&mut self, cue: Cue) -> Result<(), String> {
        match cue {
            Cue::Began(run, assets) => {
                let (level, rules) = (run.scenario().level(), run.scenario().rules());
                self.viewfinder =
                    self.draws.then(|| Viewfinder::new(level, rules, assets, run.player(), run.snapshot()));
                (self.bot, self.events) = (None, Vec::new());
            }
            Cue::Took(step, run, events) => {
                match &mut self.viewfinder {
                    Some(viewfinder) if matches!(step, Step::Tick(_)) => viewfinder.observe(run.snapshot(), events),
                    Some(viewfinder) => viewfinder.presenter.observe(run.snapshot(), events),
                    None => {}
                }
                events.clone_into(&mut self.events);
            }
            Cue::Checked(_) => {}
        }
        (self.watch)(cue).map_err(|cause| cause.to_string())
    }

    fn open_level(&mut self, level: LevelRef, assets: &Assets) -> Result<OpenLevel, String> {
        let found = Found::of(level, assets).map_err(|cause| cause.to_string())?;
        Ok(OpenLevel { level: self.compile(&found)?, name: found.name, assets: found.assets })
    }

    fn save(&mut self, path: &Path, run: &RunningGame) -> Result<(), String> {
        Save::of(run).write(&Disk, path).map_err(|cause| cause.to_string())
    }

    fn load(&mut self, path: &Path, assets: &Assets) -> Result<RunningGame, String> {
        let save = Save::read(&Disk, path).map_err(|cause| cause.to_string())?;
        let level =
            self.compile(&save.open_level(|level| Found::of(level, assets)).map_err(|cause| cause.to_string())?)?;
        save.resume(&level).map_err(|cause| cause.to_string())
    }

    fn pilot(&mut self, run: &RunningGame, player: PlayerId) -> Result<Command, String> {
        let scenario = run.scenario();
        self.bot.take_if(|(playing, _)| *playing != player);
        let (_, bot) = self.bot.get_or_insert_with(|| (player, Bot::new(scenario, player, scenario.settings().seed)));
        Ok(bot.command(scenario, &run.snapshot(), &mem::take(&mut self.events)))
    }

    fn draw(&mut self, player: PlayerId, framing: Framing) -> Result<Framebuffer, String> {
        let viewfinder = self.viewfinder.as_mut().expect("a script that draws has begun with a viewfinder");
        let mut frame = Framebuffer::new(framing.size[0], framing.size[1]);
        viewfinder.presenter.follow(player);
        viewfinder.draw(1.0, &Settings::default(), framing.has_hud, &mut frame);
        Ok(frame)
    }
}
