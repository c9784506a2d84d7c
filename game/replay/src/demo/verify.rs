//! Demo verification: replays the steps through the sim, and reports the first desync by tick, entity and field.

use std::fmt;
use std::sync::Arc;

use halfspace_engine::level::PlayableLevel;
use halfspace_sim::protocol::Tick;
use halfspace_sim::{Rules, RunningGame, Scenario};
use serde::Serialize;

use super::{Demo, DemoError, Part};
use crate::limits::MAX_VALUES;
use crate::packed;
use crate::value::{Difference, Patch, Value};

/// One change soon has many effects; the first few are enough to find it.
const MAX_DIFFERENCES_SHOWN: usize = 8;

/// A level bundle with its level compiled and its tables parsed.
#[derive(Clone)]
#[expect(missing_docs, reason = "each is described by its type")]
pub struct LoadedBundle {
    pub level: PlayableLevel,
    pub rules: Arc<Rules>,
}

/// A desync: the first point at which a replay differs from its recording.
#[derive(Debug, Serialize, thiserror::Error)]
pub struct Mismatch {
    /// Which of the demo's parts, from 1.
    pub part: usize,
    /// That part's level.
    pub level: String,
    /// The first tick that differs, on that level's clock.
    pub tick: Tick,
    /// What is wrong there.
    pub cause: String,
    /// Each field that differs, if the demo is full.
    pub differences: Vec<Difference>,
}

/// Why a demo did not verify.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "each is only passed on")]
pub enum VerifyError {
    #[error(transparent)]
    Invalid(#[from] DemoError),
    #[error(transparent)]
    Mismatch(#[from] Box<Mismatch>),
}

impl fmt::Display for Mismatch {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "tick {} ({:.2} s) of {}", self.tick.0, self.tick.seconds(), self.level.escape_debug())?;
        if self.part > 1 {
            write!(out, " (part {})", self.part)?;
        }
        write!(out, " {}", self.cause)?;
        for difference in self.differences.iter().take(MAX_DIFFERENCES_SHOWN) {
            write!(out, "\n  {difference}")?;
        }
        match self.differences.len().saturating_sub(MAX_DIFFERENCES_SHOWN) {
            0 => Ok(()),
            more => write!(out, "\n  and {more} more"),
        }
    }
}

impl Demo {
    /// Replays every step, and returns the last part's final state. `loaded` has an entry for each level bundle.
    pub fn verify(&self, loaded: &[LoadedBundle]) -> Result<RunningGame, VerifyError> {
        let last = self.parts.len() - 1;
        for index in 0..last {
            self.verify_part(index, loaded)?;
        }
        self.verify_part(last, loaded)
    }

    fn verify_part(&self, index: usize, loaded: &[LoadedBundle]) -> Result<RunningGame, VerifyError> {
        let part = &self.parts[index];
        let mut game = self.begin(index, loaded)?;
        self.compare(index, 0, &game, part.header.hash)?;
        for (done, step) in (1..).zip(part.steps()) {
            let (step, hash) = step?;
            game.apply(&step)
                .map_err(|cause| self.mismatch(index, game.tick(), format!("cannot be repeated: {cause}")))?;
            self.compare(index, done, &game, hash)?;
        }
        Ok(game)
    }

    /// The state of a part before its first step.
    pub(crate) fn begin(&self, index: usize, loaded: &[LoadedBundle]) -> Result<RunningGame, VerifyError> {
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

    pub(super) fn mismatch(&self, index: usize, tick: Tick, cause: String) -> Box<Mismatch> {
        let level = self.bundle_of(&self.parts[index]).name.clone();
        Box::new(Mismatch { part: index + 1, level, tick, cause, differences: Vec::new() })
    }

    fn compare(&self, index: usize, steps_done: usize, game: &RunningGame, recorded: u64) -> Result<(), VerifyError> {
        let hash = game.hash();
        if hash == recorded {
            return Ok(());
        }
        let cause = format!("differs: the World's hash is {hash:016x}, but {recorded:016x} was recorded");
        let mut mismatch = self.mismatch(index, game.tick(), cause);
        if self.recording.is_full {
            let recorded = self.parts[index].world_after(steps_done).map_err(DemoError::from)?;
            let machines = &game.scenario().rules().machines;
            let rows =
                |list: &str, kind: u8| Some(machines.get(kind.into()).filter(|_| list == "machines")?.name.clone());
            mismatch.differences = Difference::all(&recorded, &Value::of(game.world()), &rows);
        }
        Err(mismatch.into())
    }
}

impl Part {
    pub(super) fn scenario(&self, loaded: &[LoadedBundle]) -> Result<Scenario, DemoError> {
        let LoadedBundle { level, rules } = &loaded[self.bundle_index()];
        Ok(Scenario::new(level, rules.clone(), self.settings()?))
    }

    /// The World that a full demo recorded after `steps` steps.
    fn world_after(&self, steps: usize) -> Result<Value, packed::UnpackError> {
        let mut world: Value = self.header.world.value()?;
        for batch in self.batches.iter().take_while(|batch| batch.first < steps) {
            let bytes = batch.changes.bytes()?;
            let mut rest = &bytes[..];
            for _ in 0..batch.hashes.len().min(steps - batch.first) {
                if let Some(patch) = packed::decode_untrusted::<Option<Patch>>(&mut rest)? {
                    patch.apply(&mut world)?;
                }
                if world.node_count() > MAX_VALUES {
                    return Err(packed::UnpackError::from("its World grows past the limit"));
                }
            }
        }
        Ok(world)
    }
}
