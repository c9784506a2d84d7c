//! The state of a single-player game, and the ways to start one.

use std::path::{Path, PathBuf};

use halfspace_replay::LevelRef;
use halfspace_replay::demo::LevelBundle;
use halfspace_replay::save::CampaignProgress;
use halfspace_sim::Settings;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::Cheat;

use super::local_game::LocalGame;
use super::pending::{DemoStart, GameStart, PendingGame};
use super::race::Race;
use super::recorder::AutoRecorder;
use crate::environment::Environment;
use crate::ghosts::Ghosts;
use crate::level_loader::LevelLoader;
use crate::system::Outcome;

/// A single-player game, as a snapshot source.
pub struct SinglePlayer {
    pub(super) game: Option<LocalGame>,
    /// The game whose level is loading. The current game is kept until it has loaded.
    pub(super) pending: Option<PendingGame>,
    pub(super) playthrough: CampaignProgress,
    pub(super) recorder: AutoRecorder,
    pub(super) race: Race,
    /// God mode and noclip, which a mapper wants in every level and after every restart.
    pub(super) persistent_cheats: Vec<Cheat>,
    pub(super) autosaves: bool,
    pub(super) is_watching: bool,
    /// How long the ending has been shown, and what to press, once the campaign is over.
    pub(super) ending: Option<(f64, String)>,
    pub(super) is_over: bool,
}

impl SinglePlayer {
    /// A new game, from a level's file or name.
    pub fn new_game(level: &Path, skill: u8, env: &Environment) -> Outcome<Self> {
        let (loader, assets) = env.load_level(LevelRef::typed(level), &env.assets)?;
        assets.rules()?;
        Ok(Self::from_loader(level, loader, skill, env))
    }

    /// As [`new_game`](Self::new_game), but hot-reloads the level whenever one of its files is saved.
    pub fn with_hot_reload(level: &Path, skill: u8, env: &Environment) -> Outcome<Self> {
        let (name, job) = env.system.levels.watch(level, &env.assets)?;
        let loader = LevelLoader::watch(name, job, env.system.warn);
        Ok(Self { is_watching: true, ..Self::from_loader(level, loader, skill, env).without_autosaves() })
    }

    /// Resumes a save.
    pub(crate) fn load(path: &Path, env: &Environment) -> Outcome<Self> {
        Ok(Self::with_pending(PendingGame::saved(path, None, env)?, CampaignProgress::default()))
    }

    /// Plays on from a game that a demo has set up, on the level of `bundle`.
    pub(crate) fn from_demo(
        start: DemoStart,
        bundle: &LevelBundle,
        assets: &Assets,
        env: &Environment,
    ) -> Outcome<Self> {
        let (loader, assets) = env.load_level(bundle.level(), assets)?;
        let pending = PendingGame::new(loader, GameStart::Demo(Box::new(start)));
        Ok(Self::with_pending(pending, CampaignProgress::new(None, &assets)))
    }

    /// The name of the level that it begins on, while that is loading.
    pub fn first_level(&self) -> Option<&str> {
        Some(&self.pending.as_ref()?.loader.as_ref()?.name)
    }

    /// Begins at another skill.
    pub fn at_skill(mut self, skill: u8) -> Self {
        if let Some(PendingGame { start: GameStart::New(settings, _), .. }) = &mut self.pending {
            settings.skill = skill;
        }
        self
    }

    /// Races against `ghosts`, if there are any.
    pub fn against(mut self, ghosts: Option<Ghosts>) -> Self {
        self.race.ghosts = ghosts;
        self
    }

    /// Also records the demo to `path`, if one is given.
    pub fn record_to(self, path: Option<PathBuf>) -> Self {
        Self { recorder: AutoRecorder::new(path), ..self }
    }

    /// Turns autosaves and best runs off, so that a mapper's test does not become the game that Continue loads.
    pub fn without_autosaves(self) -> Self {
        Self { autosaves: false, ..self }
    }

    fn from_loader(level: &Path, loader: LevelLoader, skill: u8, env: &Environment) -> Self {
        let origin = env.system.storage.locate(level);
        let start = GameStart::New(Settings { skill, ..Settings::default() }, None);
        Self::with_pending(PendingGame::new(loader, start), CampaignProgress::new(origin, &env.assets))
    }

    fn with_pending(pending: PendingGame, playthrough: CampaignProgress) -> Self {
        Self {
            game: None,
            pending: Some(pending),
            playthrough,
            recorder: AutoRecorder::default(),
            race: Race::default(),
            persistent_cheats: Vec::new(),
            autosaves: true,
            is_watching: false,
            ending: None,
            is_over: false,
        }
    }
}
