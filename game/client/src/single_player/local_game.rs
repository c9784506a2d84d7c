//! One level in single player: runs its ticks, and tracks its checkpoint and exit.

use halfspace_replay::LevelRef;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Cheat, Event, Tick};
use halfspace_sim::{RunningGame, Settings, Step};

use super::pending::{Carried, GameStart, PendingGame};
use super::recorder::AutoRecorder;
use crate::environment::Environment;
use crate::level_loader::LevelLoader;
use crate::snapshot_source::SourceContext;
use crate::system::{CompileJob, LoadError, Outcome};
use crate::tick_accumulator::TickAccumulator;

/// With less unsaved play than this, leaving needs no confirmation.
const CONFIRM_AFTER_SECONDS: f64 = 20.0;

pub(super) struct LocalGame {
    pub(super) sim: RunningGame,
    pub(super) assets: Assets,
    pub(super) loader: LevelLoader,
    /// The game as last saved or loaded in this level, or at its last `target_autosave`. A death returns to it.
    pub(super) checkpoint: Option<RunningGame>,
    /// Whether a `target_autosave` has set a checkpoint that is not in a file yet.
    pub(super) is_autosave_due: bool,
    /// The exit that the player took, once they have.
    pub(super) exit: Option<Exit>,
    /// How long the player has been dead, or through the exit.
    pub(super) seconds_over: f64,
    /// Whether it stands still until the player's first input, as before a race.
    pub(super) is_waiting: bool,
    ticks: TickAccumulator,
    /// The next level's precache job, started when this level's compile ends. `Some(None)` if there is no next level.
    precache: Option<Option<Box<dyn CompileJob>>>,
}

#[derive(Clone)]
pub(super) struct Exit {
    pub(super) next: Option<String>,
    pub(super) shows_results: bool,
}

impl LocalGame {
    pub(super) fn new(sim: RunningGame, assets: Assets, loader: LevelLoader) -> Self {
        Self {
            sim,
            assets,
            loader,
            checkpoint: None,
            is_autosave_due: false,
            exit: None,
            seconds_over: 0.0,
            is_waiting: false,
            ticks: TickAccumulator::default(),
            precache: None,
        }
    }

    /// Switches to another [`RunningGame`] of the same level.
    pub(super) fn replace(&mut self, sim: RunningGame) {
        self.sim = sim;
        self.exit = None;
        self.seconds_over = 0.0;
        self.ticks = TickAccumulator::default();
    }

    pub(super) fn is_over(&self) -> bool {
        self.exit.is_some() || self.sim.snapshot().player(self.sim.player()).is_none_or(|me| me.health <= 0)
    }

    pub(super) fn has_unsaved_progress(&self) -> bool {
        let saved = self.checkpoint.as_ref().map_or(Tick(0), RunningGame::tick);
        self.sim.tick().seconds() - saved.seconds() > CONFIRM_AFTER_SECONDS && (self.exit.is_some() || !self.is_over())
    }

    pub(super) fn advance(&mut self, seconds: f64, recorder: &mut AutoRecorder, context: &mut SourceContext) {
        if self.exit.is_some() || context.game_view.is_dead() {
            self.seconds_over += seconds;
        }
        for _ in 0..self.ticks.advance(if self.is_waiting { 0.0 } else { seconds }) {
            if self.exit.is_none() {
                let step = Step::Tick(vec![context.build_command()]);
                self.apply_step(&step, recorder, context).expect("only a cheat can fail");
            }
        }
        context.game_view.tick_fraction = if self.exit.is_none() { self.ticks.fraction() } else { 1.0 };
        if self.loader.progress.is_none() && self.precache.is_none() {
            self.precache = Some(self.precache_next_level(context.env));
        }
    }

    pub(super) fn cheat(&mut self, cheat: Cheat, recorder: &mut AutoRecorder, context: &mut SourceContext) -> Outcome {
        self.apply_step(&Step::Cheat(self.sim.player(), cheat), recorder, context)
    }

    /// Starts to load the level `next`, with the player's inventory carried over. `None` if there is no such level.
    pub(super) fn next_level(&self, next: Option<&str>, env: &Environment) -> Outcome<Option<PendingGame>> {
        let (loader, _) = match next.map(|name| env.load_level(LevelRef::Name(name), &self.assets)) {
            None | Some(Err(LoadError::Missing(_))) => return Ok(None),
            Some(loading) => loading?,
        };
        let settings = self.sim.scenario().settings();
        let carried = Carried::out_of(&self.sim);
        let skill = carried.as_ref().and_then(|carried| carried.carry_over.skill).unwrap_or(settings.skill);
        Ok(Some(PendingGame::new(loader, GameStart::New(Settings { skill, ..settings }, carried))))
    }

    fn apply_step(&mut self, step: &Step, recorder: &mut AutoRecorder, context: &mut SourceContext) -> Outcome {
        let events = self.sim.apply(step)?;
        recorder.add(step, &self.sim, &events);
        context.game_view.race.log.assists.cheats |= matches!(step, Step::Cheat(..));
        context.observe(self.sim.snapshot(), &events);
        let has_checkpoint = events.contains(&Event::Checkpoint);
        for event in events {
            if let Event::Finished { next, shows_results } = event {
                self.exit = Some(Exit { next, shows_results });
                // No step follows while the results are shown, and the finish is what a record needs.
                recorder.flush();
            }
        }
        if has_checkpoint && !self.is_over() {
            self.checkpoint = Some(self.sim.clone());
            self.is_autosave_due = true;
            if let Some(presenter) = context.game_view.presenter() {
                presenter.messages.notify("Checkpoint");
            }
        }
        Ok(())
    }

    /// Of several exits, the first is the likeliest: mappers add the secret ones later.
    fn precache_next_level(&self, env: &Environment) -> Option<Box<dyn CompileJob>> {
        let next = self.sim.scenario().level().entities().iter().find_map(|entity| entity.get("map"))?;
        Some(env.system.levels.precache(next, &self.assets))
    }
}
