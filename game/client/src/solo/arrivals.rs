//! How a RunningGame begins: on a level that has just arrived, from a save, or on a level that was changed under the player.

use std::path::Path;
use std::sync::Arc;

use halfspace_engine::level::Level;

use super::Solo;
use super::game::Game;
use crate::art::Art;
use crate::{Arrival, Context, Home, Outcome, Status, Supply, Trouble};
use halfspace_replay::save::Save;
use halfspace_sim::RunningGame;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::Cheat;
use halfspace_sim::{Carry, Scenario, Settings};

/// A RunningGame that waits for its level.
pub(super) struct Coming {
    /// `None` for a save of the level that is being played.
    pub(super) supply: Option<Supply>,
    start: Start,
}

pub(super) enum Start {
    Fresh(Settings, Option<Carry>),
    Saved(Box<Save>),
}

impl Coming {
    pub(super) fn new(supply: Supply, start: Start) -> Self {
        Self { supply: Some(supply), start }
    }

    pub(super) fn saved(path: &Path, playing: Option<&Game>, home: &Home) -> Outcome<Self> {
        let save = Save::read(&*home.system.storage, path)?;
        let supply = match playing {
            Some(game) if save.is_of(&game.run) => None,
            _ => {
                // The levels that follow, and their art, may lie beside the file that the game began with.
                let around = |origin| home.system.levels.assets_around(origin, &home.assets);
                let assets = save.journey().origin().map_or_else(|| home.assets.clone(), around);
                Some(save.open_level(|level| home.supply(level, &assets))?.0)
            }
        };
        Ok(Self { supply, start: Start::Saved(save.into()) })
    }

    pub(super) fn status(&self) -> Status {
        let loading = |it: &Supply| Status::Loading(it.name.clone(), it.work.clone().unwrap_or_default());
        self.supply.as_ref().map_or(Status::Running, loading)
    }
}

impl Solo {
    /// Begins the coming RunningGame if its level is here. If it cannot be begun, the game before it goes on.
    pub(super) fn wait_for_level(&mut self, context: &mut Context) -> Outcome<Status> {
        match self.begin_if_ready(context) {
            Err(cause) if self.game.is_some() => {
                if self.coming.take().is_some_and(|coming| matches!(coming.start, Start::Fresh(..))) {
                    self.journey.records.pop();
                    self.stay_at_results();
                }
                context.complain(&cause.to_string());
            }
            outcome => outcome?,
        }
        Ok(self.coming.as_ref().map_or(Status::Running, Coming::status))
    }

    /// For when the next level cannot be had. An exit that shows no results would try it again at once, for ever.
    pub(super) fn stay_at_results(&mut self) {
        self.game.iter_mut().flat_map(|game| &mut game.exit).for_each(|exit| exit.shows_results = true);
    }

    fn begin_if_ready(&mut self, context: &mut Context) -> Outcome {
        let Some(Coming { supply, start }) = &mut self.coming else { return Ok(()) };
        let (level, assets) = match (supply.as_mut().map(Supply::poll).transpose()?, &self.game) {
            (Some(Some(Arrival::Changed(level, assets))), _) => (level, assets),
            (None, Some(game)) => {
                (context.stage.level().unwrap_or(game.run.scenario().level()).clone(), game.assets.clone())
            }
            _ => return Ok(()),
        };
        let run = match (&*start, supply.as_ref()) {
            (Start::Saved(save), _) => save.resume(&level)?,
            (Start::Fresh(settings, carry), supply) => {
                let name = supply.map_or("", |supply| &supply.name);
                fresh(name, &level, &assets, *settings, carry.clone(), context.home)?
            }
        };
        let Some(Coming { supply, start }) = self.coming.take() else { return Ok(()) };
        self.is_watching &= self.game.is_none() || supply.is_none();
        let Some(supply) = supply.or(self.game.take().map(|game| game.supply)) else { return Ok(()) };
        open(&run, &assets, context);
        let mut game = Game::new(run, assets, supply);
        match start {
            Start::Fresh(..) => {
                context.stage.say(level.entities()[0].get("message").unwrap_or_default());
                self.autosave(&game, context).unwrap_or_else(|cause| context.complain(&cause.to_string()));
            }
            Start::Saved(save) => {
                context.stage.presenter().into_iter().for_each(|presenter| presenter.set_explored(save.explored()));
                (self.journey, game.checkpoint) = (save.journey().clone(), Some(game.run.clone()));
                let missing = self.journey.missing_mods(&game.assets);
                if !missing.is_empty() {
                    context.complain(&format!(
                        "This game was saved with mods that are not in use: {}",
                        missing.join(", ")
                    ));
                }
            }
        }
        (self.game, self.ending) = (Some(game), None);
        self.take_up(context);
        Ok(())
    }

    fn autosave(&self, game: &Game, context: &mut Context) -> Outcome {
        if self.autosaves {
            game.save(&context.home.autosave_path(game.run.name())?, &self.journey, context)?;
            context.home.prune_autosaves();
        }
        Ok(())
    }

    /// Goes on with another RunningGame of the level that is shown.
    pub(super) fn cut_to(&mut self, run: RunningGame, context: &mut Context) {
        context.stage.cut(run.snapshot());
        if let Some(game) = &mut self.game {
            game.replace(run);
        }
        self.take_up(context);
    }

    /// Hands the game's RunningGame, which is new, to the demo and to the player.
    fn take_up(&mut self, context: &mut Context) {
        let Some(game) = &mut self.game else { return };
        self.tape.begin(&game.run, context.home);
        context.controls.take_up(game.run.view());
        for cheat in self.standing_cheats.iter().filter(|cheat| matches!(cheat, Cheat::God(true) | Cheat::Fly(true))) {
            game.cheat(cheat.clone(), &mut self.tape, context)
                .unwrap_or_else(|cause| context.complain(&cause.to_string()));
        }
    }

    /// Swaps in better light, or the level as it has just been saved.
    pub(super) fn take_changes(&mut self, context: &mut Context) {
        let Some(game) = &mut self.game else { return };
        context.stage.trail = game.supply.trouble.as_ref().map(|trouble| trouble.trail.clone()).unwrap_or_default();
        match game.supply.poll() {
            Ok(None) => {}
            Ok(Some(Arrival::Better(level))) => context.stage.relight(&level),
            Ok(Some(Arrival::Changed(level, assets))) if plays_alike(game.run.scenario(), &level, &assets) => {
                let (run, art) = (&game.run, Art::new(assets.clone()));
                context.stage.open(&level, Arc::clone(run.scenario().rules()), art, run.player(), run.snapshot());
                game.assets = assets;
            }
            Ok(Some(Arrival::Changed(level, assets))) => {
                let (me, carry) = (
                    context.stage.sight().map(|sight| sight.me.position),
                    game.run.carry().filter(|_| !game.is_over()),
                );
                match fresh(game.run.name(), &level, &assets, game.run.scenario().settings(), carry, context.home) {
                    Ok(run) => self.swap_in(run, assets, me, context),
                    Err(cause) => game.supply.trouble = Some(Trouble { text: cause.to_string(), trail: Vec::new() }),
                }
            }
            Err(cause) => context.complain(&format!("Playing on with the fast compile: {cause}")),
        }
    }

    fn swap_in(&mut self, run: RunningGame, assets: Assets, place: Option<glam::DVec3>, context: &mut Context) {
        let Some(game) = &mut self.game else { return };
        let (view, place) = (context.controls.view, place.filter(|_| game.exit.is_none()));
        open(&run, &assets, context);
        game.replace(run);
        (game.assets, game.checkpoint) = (assets, None);
        self.take_up(context);
        let (Some(game), Some(place)) = (&mut self.game, place) else { return };
        match game.cheat(Cheat::Place(place), &mut self.tape, context) {
            Ok(()) => context.controls.view = view,
            Err(_) => context.stage.say("There is no room where you stood"),
        }
    }
}

/// Whether only art was saved, so that the game can go on.
fn plays_alike(scenario: &Scenario, level: &Level, assets: &Assets) -> bool {
    scenario.level().source().map == level.source().map && assets.rules().is_ok_and(|rules| rules == *scenario.rules())
}

fn fresh(
    name: &str,
    level: &Level,
    assets: &Assets,
    settings: Settings,
    carry: Option<Carry>,
    home: &Home,
) -> Outcome<RunningGame> {
    let scenario = Scenario::new(level, assets.rules()?, settings);
    scenario
        .warnings()
        .iter()
        .for_each(|warning| (home.system.warn)(&format!("{}:{}: {}", name.escape_debug(), warning.line, warning.text)));
    Ok(RunningGame::alone(name, scenario, carry))
}

fn open(run: &RunningGame, assets: &Assets, context: &mut Context) {
    let (scenario, art) = (run.scenario(), Art::new(assets.clone()));
    context.stage.open(scenario.level(), Arc::clone(scenario.rules()), art, run.player(), run.snapshot());
}
