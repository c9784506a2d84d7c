//! Demo verification: replays the steps through the sim, and reports the first desync.

use halfspace_sim::protocol::Tick;
use halfspace_sim::{RunningGame, Scenario};

use super::{Demo, DemoError, LoadedBundle, Part, ReplayState, VerifyError};

/// What a replay is held against.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Compare {
    /// Every bit of the World.
    #[default]
    World,
    /// Only what the players met.
    Play,
}

/// Is shown each state of a replay.
pub type Observer<'a> = &'a mut dyn FnMut(&RunningGame);

impl Demo {
    /// Replays every step, and returns the last part's final state. `loaded` has an entry for each level bundle.
    pub fn verify(&self, loaded: &[LoadedBundle]) -> Result<RunningGame, VerifyError> {
        let mut outcome = self.verify_by(Compare::World, loaded, &mut |_| {});
        if let Err(VerifyError::Mismatch(mismatch)) = &mut outcome {
            self.find_world_differences(mismatch, loaded, &|_| None)?;
        }
        outcome
    }

    /// As [`Self::verify`]. A mismatch of the World is left without its [differences](Self::find_world_differences).
    pub fn verify_by(
        &self,
        compare: Compare,
        loaded: &[LoadedBundle],
        observer: Observer,
    ) -> Result<RunningGame, VerifyError> {
        if compare == Compare::Play {
            return self.verify_play(loaded, observer);
        }
        let last = self.parts.len() - 1;
        for index in 0..last {
            self.verify_part(index, loaded, observer)?;
        }
        self.verify_part(last, loaded, observer)
    }

    fn verify_part(
        &self,
        index: usize,
        loaded: &[LoadedBundle],
        observer: Observer,
    ) -> Result<RunningGame, VerifyError> {
        let part = &self.parts[index];
        let mut game = self.begin(index, loaded)?;
        let mut events = Vec::new();
        let mut recorded = part.header.hash;
        let mut steps = part.steps();
        for done in 0.. {
            observer(&game);
            let hash = game.hash();
            if hash != recorded {
                let cause = format!("differs: the World's hash is {hash:016x}, but {recorded:016x} was recorded");
                let mut mismatch = self.mismatch(index, game.tick(), cause);
                mismatch.state = Some(ReplayState { player: game.player(), game, events, steps: done });
                return Err(mismatch.into());
            }
            let Some((step, hash)) = steps.next().transpose()? else { break };
            recorded = hash;
            let applied = game.apply(&step);
            events =
                applied.map_err(|cause| self.mismatch(index, game.tick(), format!("cannot be repeated: {cause}")))?;
        }
        Ok(game)
    }

    /// The state of a part before its first step.
    pub(crate) fn begin(&self, index: usize, loaded: &[LoadedBundle]) -> Result<RunningGame, VerifyError> {
        self.begin_on(index, &loaded[self.parts[index].bundle_index()])
    }

    /// The same, given only that part's level and tables.
    pub fn begin_on(&self, index: usize, loaded: &LoadedBundle) -> Result<RunningGame, VerifyError> {
        let part = &self.parts[index];
        let name = &self.bundle_of(part).name;
        let scenario = part.scenario(loaded)?;
        if !part.is_resumed() {
            return Ok(RunningGame::begin(name, scenario, part.starting_players()?));
        }
        let world = part.header.world.value().map_err(DemoError::from)?;
        let mismatch = |cause| self.mismatch(index, Tick(0), format!("cannot go on from its save: {cause}"));
        Ok(RunningGame::resume(name, scenario, part.starting_players()?, world).map_err(mismatch)?)
    }
}

impl Part {
    pub(super) fn scenario(&self, LoadedBundle { level, rules }: &LoadedBundle) -> Result<Scenario, DemoError> {
        Ok(Scenario::new(level, rules.clone(), self.settings()?))
    }
}
