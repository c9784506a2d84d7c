//! One level while it is played.

use std::path::Path;

use super::arrivals::{Coming, Start};
use super::tape::Tape;
use crate::system::{CompileJob, LoadError};
use crate::{Context, Home, Outcome, Supply, Ticker};
use halfspace_replay::LevelRef;
use halfspace_replay::save::{Journey, Save};
use halfspace_sim::Settings;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Cheat, Event, Tick};
use halfspace_sim::{RunningGame, Step};

/// Less play than this since the last save is not worth a question before it is thrown away.
const WORTH_KEEPING_SECONDS: f64 = 20.0;

pub(super) struct Game {
    pub(super) run: RunningGame,
    pub(super) assets: Assets,
    pub(super) supply: Supply,
    /// The RunningGame as it was last saved or loaded in this level, which a death goes back to.
    pub(super) checkpoint: Option<RunningGame>,
    /// The way that the player left by, once they have.
    pub(super) exit: Option<Exit>,
    /// How long the player has been dead, or through the exit.
    pub(super) seconds_over: f64,
    ticker: Ticker,
    /// The next level's compile, once this one's is done; which holds nothing if there is no next level.
    ahead: Option<Option<Box<dyn CompileJob>>>,
}

#[derive(Clone)]
pub(super) struct Exit {
    pub(super) next: Option<String>,
    pub(super) shows_results: bool,
}

impl Game {
    pub(super) fn new(run: RunningGame, assets: Assets, supply: Supply) -> Self {
        let (checkpoint, exit, seconds_over, ticker, ahead) = Default::default();
        Self { run, assets, supply, checkpoint, exit, seconds_over, ticker, ahead }
    }

    /// Goes on with another RunningGame of the same level.
    pub(super) fn replace(&mut self, run: RunningGame) {
        (self.run, self.exit, self.seconds_over, self.ticker) = (run, None, 0.0, Ticker::default());
    }

    pub(super) fn is_over(&self) -> bool {
        self.exit.is_some() || self.run.snapshot().player(self.run.player()).is_none_or(|me| me.health <= 0)
    }

    pub(super) fn has_unsaved_progress(&self) -> bool {
        let saved = self.checkpoint.as_ref().map_or(Tick(0), RunningGame::tick);
        self.run.tick().seconds() - saved.seconds() > WORTH_KEEPING_SECONDS && (self.exit.is_some() || !self.is_over())
    }

    pub(super) fn advance(&mut self, seconds: f64, tape: &mut Tape, context: &mut Context) {
        if self.exit.is_some() || context.stage.is_dead() {
            self.seconds_over += seconds;
        }
        for _ in 0..self.ticker.advance(seconds) {
            if self.exit.is_none() {
                let step = Step::Tick(vec![context.command()]);
                self.take(&step, tape, context).expect("only a cheat can fail");
            }
        }
        context.stage.share = if self.exit.is_none() { self.ticker.share() } else { 1.0 };
        if self.supply.work.is_none() && self.ahead.is_none() {
            self.ahead = Some(self.prepare_next_level(context.home));
        }
    }

    pub(super) fn cheat(&mut self, cheat: Cheat, tape: &mut Tape, context: &mut Context) -> Outcome {
        self.take(&Step::Cheat(self.run.player(), cheat), tape, context)
    }

    pub(super) fn save(&self, path: &Path, journey: &Journey, context: &mut Context) -> Outcome {
        let explored = context.stage.presenter().map(|presenter| presenter.explored()).unwrap_or_default();
        Ok(Save::of(&self.run)
            .with_explored(explored)
            .with_journey(journey.clone())
            .write(&*context.home.system.storage, path)?)
    }

    /// The level called `next` with what the player carries into it, or nothing if there is no such level.
    pub(super) fn next_level(&self, next: Option<&str>, home: &Home) -> Outcome<Option<Coming>> {
        let (supply, _) = match next.map(|name| home.supply(LevelRef::Name(name), &self.assets)) {
            None | Some(Err(LoadError::Missing(_))) => return Ok(None),
            Some(loading) => loading?,
        };
        let (settings, carry) = (self.run.scenario().settings(), self.run.carry());
        let skill = carry.as_ref().and_then(|carry| carry.skill).unwrap_or(settings.skill);
        Ok(Some(Coming::new(supply, Start::Fresh(Settings { skill, ..settings }, carry))))
    }

    fn take(&mut self, step: &Step, tape: &mut Tape, context: &mut Context) -> Outcome {
        let events = self.run.take(step)?;
        tape.add(step, &self.run, &events);
        context.observe(self.run.snapshot(), &events);
        for event in events {
            if let Event::Finished { next, shows_results } = event {
                self.exit = Some(Exit { next, shows_results });
            }
        }
        Ok(())
    }

    /// Of several exits, the first is the likeliest: mappers add the secret ones later.
    fn prepare_next_level(&self, home: &Home) -> Option<Box<dyn CompileJob>> {
        let next = self.run.scenario().level().entities().iter().find_map(|entity| entity.get("map"))?;
        Some(home.system.levels.precache(next, &self.assets))
    }
}
