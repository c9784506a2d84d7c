//! A game that waits for its level to load.

use halfspace_sim::Arrival;
use std::path::Path;
use std::sync::Arc;

use halfspace_replay::demo::Recorder;
use halfspace_replay::race::RunLog;
use halfspace_replay::save::Save;
use halfspace_sim::{CarryOver, Rules, RunningGame, Settings};

use crate::environment::Environment;
use crate::level_loader::LevelLoader;
use crate::snapshot_source::Status;
use crate::system::Outcome;

pub(super) struct PendingGame {
    /// `None` for a save of the level that is being played.
    pub(super) loader: Option<LevelLoader>,
    pub(super) start: GameStart,
}

pub(super) enum GameStart {
    New(Settings, Option<Carried>),
    Saved(Box<Save>),
    Demo(Box<DemoStart>),
}

/// A game that a demo has set up: at one of its ticks, or at the start of one of its levels.
pub(crate) struct DemoStart {
    pub(crate) sim: RunningGame,
    /// For a take-over, the demo up to there.
    pub(crate) recorder: Option<Recorder<Vec<u8>>>,
    /// The splits and assists up to there.
    pub(crate) log: RunLog,
}

/// A carry-over, with the rules whose rows it refers to. The next game's may differ: a save brings its own.
#[derive(Clone)]
pub(super) struct Carried {
    pub(super) carry_over: CarryOver,
    pub(super) rules: Arc<Rules>,
    pub(super) arrival: Box<Arrival>,
}

impl Carried {
    pub(super) fn out_of(game: &RunningGame) -> Option<Self> {
        Some(Self {
            carry_over: game.carry_over()?,
            rules: Arc::clone(game.scenario().rules()),
            arrival: Box::new(game.departure()),
        })
    }
}

impl PendingGame {
    pub(super) fn new(loader: LevelLoader, start: GameStart) -> Self {
        Self { loader: Some(loader), start }
    }

    pub(super) fn saved(path: &Path, current: Option<&RunningGame>, env: &Environment) -> Outcome<Self> {
        let save = Save::read(&*env.system.storage, path)?;
        let loader = match current {
            Some(sim) if save.is_of(sim) => None,
            _ => {
                // The levels that follow, and their art, may lie beside the file that the game began with.
                let around = |origin| env.system.levels.assets_around(origin, &env.assets);
                let assets = save.progress().origin().map_or_else(|| env.assets.clone(), around);
                Some(save.open_level(|level| env.load_level(level, &assets))?.0)
            }
        };
        Ok(Self { loader, start: GameStart::Saved(save.into()) })
    }

    pub(super) fn status(&self) -> Status {
        let loading = |it: &LevelLoader| Status::Loading(it.name.clone(), it.progress.clone().unwrap_or_default());
        self.loader.as_ref().map_or(Status::Running, loading)
    }
}
