//! Level changes in single player: starting a newly loaded level, resuming a save, and hot reload.

use std::sync::Arc;

use halfspace_engine::level::PlayableLevel;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::Cheat;
use halfspace_sim::{RunningGame, Scenario, Settings, StartingPlayers};

use super::local_game::LocalGame;
use super::pending::{Carried, GameStart, PendingGame};
use super::state::SinglePlayer;
use crate::art::Art;
use crate::environment::Environment;
use crate::level_loader::{LevelError, LevelLoader, LevelUpdate};
use crate::snapshot_source::{SourceContext, Status};
use crate::system::Outcome;

impl SinglePlayer {
    /// Starts the pending game if its level has loaded. If that fails, the current game continues.
    pub(super) fn wait_for_level(&mut self, context: &mut SourceContext) -> Outcome<Status> {
        match self.begin_if_ready(context) {
            Err(cause) if self.game.is_some() => {
                if self.pending.take().is_some_and(|pending| matches!(pending.start, GameStart::New(..))) {
                    self.playthrough.levels.pop();
                    self.stay_at_results();
                }
                context.warn(&cause.to_string());
            }
            outcome => outcome?,
        }
        Ok(self.pending.as_ref().map_or(Status::Running, PendingGame::status))
    }

    /// Shows the results when the next level cannot be loaded. An exit without results would retry for ever.
    pub(super) fn stay_at_results(&mut self) {
        if let Some(exit) = self.game.as_mut().and_then(|game| game.exit.as_mut()) {
            exit.shows_results = true;
        }
    }

    fn begin_if_ready(&mut self, context: &mut SourceContext) -> Outcome {
        let Some(PendingGame { loader, start }) = &mut self.pending else { return Ok(()) };
        let (level, assets) = match (loader.as_mut().map(LevelLoader::poll).transpose()?, &self.game) {
            (Some(Some(LevelUpdate::Changed(level, assets))), _) => (level, assets),
            (None, Some(game)) => {
                (context.game_view.level().unwrap_or(game.sim.scenario().level()).clone(), game.assets.clone())
            }
            _ => return Ok(()),
        };
        let sim = match (&*start, loader.as_ref()) {
            (GameStart::Saved(save), _) => save.resume(&level)?,
            (GameStart::Demo(start), _) => start.sim.clone(),
            (GameStart::New(settings, carried), loader) => {
                let name = loader.map_or("", |loader| &loader.name);
                new_game(name, &level, &assets, *settings, carried.clone(), context.env)?
            }
        };
        let Some(PendingGame { loader, start }) = self.pending.take() else { return Ok(()) };
        self.is_watching &= self.game.is_none() || loader.is_none();
        let Some(loader) = loader.or(self.game.take().map(|game| game.loader)) else { return Ok(()) };
        open_view(&sim, &assets, context);
        let mut game = LocalGame::new(sim, assets, loader);
        let mut demo_log = None;
        self.race.enter_level(&game.sim, context);
        match start {
            GameStart::New(..) => {
                self.race.has_carried_cheats = context.game_view.race.log.assists.cheats;
                context.game_view.centre_print(level.entities()[0].get("message").unwrap_or_default());
                self.autosave(&game.sim, context);
            }
            GameStart::Saved(save) => {
                if let Some(presenter) = context.game_view.presenter() {
                    presenter.set_explored(save.explored());
                }
                self.race.has_carried_cheats = save.run_log().assists.cheats;
                context.game_view.race.log = save.run_log().clone();
                self.playthrough = save.progress().clone();
                game.checkpoint = Some(game.sim.clone());
                let missing = self.playthrough.missing_mods(&game.assets);
                if !missing.is_empty() {
                    context.warn(&format!("This game was saved with mods that are not in use: {}", missing.join(", ")));
                }
            }
            GameStart::Demo(start) => {
                context.game_view.refine_level(&level);
                game.is_waiting = true;
                self.race.has_carried_cheats = start.log.assists.cheats;
                if let Some(recorder) = start.recorder {
                    self.recorder.go_on_from(recorder);
                    demo_log = Some(start.log);
                }
            }
        }
        self.game = Some(game);
        self.ending = None;
        self.attach(context);
        if let Some(log) = demo_log {
            context.game_view.race.log = log;
        }
        Ok(())
    }

    /// Switches to another [`RunningGame`] of the current level.
    pub(super) fn switch_to(&mut self, sim: RunningGame, context: &mut SourceContext) {
        context.game_view.jump_to(sim.snapshot());
        if let Some(game) = &mut self.game {
            game.replace(sim);
        }
        self.attach(context);
    }

    /// Attaches the recorder, the race, the controls and the persistent cheats to a new [`RunningGame`].
    fn attach(&mut self, context: &mut SourceContext) {
        let Some(game) = &mut self.game else { return };
        self.recorder.begin(&game.sim, context.env);
        self.race.begin(&game.sim, context);
        self.race.choose_rival(&game.sim, context);
        // A ghost gets no head start.
        game.is_waiting |= game.sim.is_fresh() && context.game_view.race.shown_ghost().is_some();
        context.controls.reset(game.sim.view_angles());
        for cheat in self.persistent_cheats.iter().filter(|cheat| matches!(cheat, Cheat::God(true) | Cheat::Fly(true)))
        {
            game.cheat(cheat.clone(), &mut self.recorder, context)
                .unwrap_or_else(|cause| context.warn(&cause.to_string()));
        }
    }

    /// Swaps in better lighting, or hot-reloads a level whose files were saved.
    pub(super) fn poll_level(&mut self, context: &mut SourceContext) {
        let Some(game) = &mut self.game else { return };
        context.game_view.leak_trail =
            game.loader.error.as_ref().map(|error| error.leak_trail.clone()).unwrap_or_default();
        match game.loader.poll() {
            Ok(None) => {}
            Ok(Some(LevelUpdate::Refined(level))) => context.game_view.refine_level(&level),
            Ok(Some(LevelUpdate::Changed(level, assets))) if is_same_gameplay(game.sim.scenario(), &level, &assets) => {
                let sim = &game.sim;
                let art = Art::new(assets.clone());
                context.game_view.open(&level, Arc::clone(sim.scenario().rules()), art, sim.player(), sim.snapshot());
                game.assets = assets;
            }
            Ok(Some(LevelUpdate::Changed(level, assets))) => {
                let position = context.game_view.local_player().map(|local_player| local_player.me.position);
                let carried = Carried::out_of(&game.sim).filter(|_| !game.is_over());
                match new_game(game.sim.name(), &level, &assets, game.sim.scenario().settings(), carried, context.env) {
                    Ok(sim) => self.hot_reload(sim, assets, position, context),
                    Err(cause) => {
                        game.loader.error = Some(LevelError { text: cause.to_string(), leak_trail: Vec::new() })
                    }
                }
            }
            Err(cause) => context.warn(&format!("Playing on with the fast compile: {cause}")),
        }
    }

    fn hot_reload(
        &mut self,
        sim: RunningGame,
        assets: Assets,
        position: Option<glam::DVec3>,
        context: &mut SourceContext,
    ) {
        let Some(game) = &mut self.game else { return };
        let view_angles = context.controls.view_angles;
        let position = position.filter(|_| game.exit.is_none());
        open_view(&sim, &assets, context);
        self.race.enter_level(&sim, context);
        game.replace(sim);
        game.assets = assets;
        game.checkpoint = None;
        self.attach(context);
        let Some(game) = &mut self.game else { return };
        let Some(position) = position else { return };
        match game.cheat(Cheat::Place(position), &mut self.recorder, context) {
            Ok(()) => context.controls.view_angles = view_angles,
            Err(_) => context.game_view.centre_print("There is no room where you stood"),
        }
    }
}

/// Whether only art changed, so that the game need not restart.
fn is_same_gameplay(scenario: &Scenario, level: &PlayableLevel, assets: &Assets) -> bool {
    scenario.level().source().map == level.source().map
        && assets.rules_at(level.revision()).is_ok_and(|rules| rules == *scenario.rules().without_level_rows())
}

fn new_game(
    name: &str,
    level: &PlayableLevel,
    assets: &Assets,
    settings: Settings,
    carried: Option<Carried>,
    env: &Environment,
) -> Outcome<RunningGame> {
    let scenario = Scenario::new(level, assets.rules_at(level.revision())?, settings);
    for warning in scenario.warnings() {
        (env.system.warn)(&format!("{}:{}: {}", name.escape_debug(), warning.line, warning.text));
    }
    let players = carried.map_or(StartingPlayers::Alone(None), |Carried { carry_over, rules, arrival }| {
        StartingPlayers::Alone(Some(carry_over.between_rules(&rules, scenario.rules()))).with_arrival(*arrival)
    });
    Ok(RunningGame::begin(name, scenario, players))
}

fn open_view(sim: &RunningGame, assets: &Assets, context: &mut SourceContext) {
    let scenario = sim.scenario();
    let art = Art::new(assets.clone());
    context.game_view.open(scenario.level(), Arc::clone(scenario.rules()), art, sim.player(), sim.snapshot());
}
