//! Plays a demo's steps through the rules again, and says exactly where the World first parts from the recording.

use std::fmt;
use std::sync::Arc;

use halfspace_engine::level::Level;
use serde::Serialize;

use super::limits::MAX_VALUES;
use super::tree::{Patch, Tree};
use super::{Demo, DemoError, Difference, Part, packed};
use halfspace_sim::RunningGame;
use halfspace_sim::protocol::Tick;
use halfspace_sim::{Rules, Scenario};

/// One change soon has many effects, and the first few are enough to find it by.
const MAX_DIFFERENCES_SHOWN: usize = 8;

/// A venue that is ready to be played in.
#[derive(Clone)]
#[expect(missing_docs, reason = "each is described by its type")]
pub struct Ground {
    pub level: Level,
    pub rules: Arc<Rules>,
}

/// Where a replay parted from its recording.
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
pub enum Fault {
    #[error(transparent)]
    Unsound(#[from] DemoError),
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
        self.differences.iter().take(MAX_DIFFERENCES_SHOWN).try_for_each(|one| write!(out, "\n  {one}"))?;
        match self.differences.len().saturating_sub(MAX_DIFFERENCES_SHOWN) {
            0 => Ok(()),
            more => write!(out, "\n  and {more} more"),
        }
    }
}

impl Demo {
    /// Replays every step, on a Ground for each venue, and gives the last RunningGame at its end.
    pub fn verify(&self, grounds: &[Ground]) -> Result<RunningGame, Fault> {
        (1..self.parts.len()).try_for_each(|next| self.verify_part(next - 1, grounds).map(drop))?;
        self.verify_part(self.parts.len() - 1, grounds)
    }

    fn verify_part(&self, index: usize, grounds: &[Ground]) -> Result<RunningGame, Fault> {
        let part = &self.parts[index];
        let mut run = self.begin(index, grounds)?;
        self.compare(index, 0, &run, part.opening.hash)?;
        for (done, step) in (1..).zip(part.steps()) {
            let (step, hash) = step?;
            run.take(&step)
                .map_err(|cause| self.mismatch(index, run.tick(), format!("cannot be repeated: {cause}")))?;
            self.compare(index, done, &run, hash)?;
        }
        Ok(run)
    }

    /// A part's RunningGame before its first step.
    pub(crate) fn begin(&self, index: usize, grounds: &[Ground]) -> Result<RunningGame, Fault> {
        let part = &self.parts[index];
        let (name, scenario) = (&self.venue_of(part).name, part.scenario(grounds)?);
        if !part.is_resumed() {
            return Ok(RunningGame::begin(name, scenario, part.arrival()?));
        }
        let world = part.opening.world.value().map_err(DemoError::from)?;
        let refusal = |cause| self.mismatch(index, Tick(0), format!("cannot go on from its save: {cause}"));
        Ok(RunningGame::resume(name, scenario, part.arrival()?, world).map_err(refusal)?)
    }

    pub(super) fn mismatch(&self, index: usize, tick: Tick, cause: String) -> Box<Mismatch> {
        let level = self.venue_of(&self.parts[index]).name.clone();
        Box::new(Mismatch { part: index + 1, level, tick, cause, differences: Vec::new() })
    }

    fn compare(&self, index: usize, steps_done: usize, run: &RunningGame, recorded: u64) -> Result<(), Fault> {
        let hash = run.hash();
        if hash == recorded {
            return Ok(());
        }
        let cause = format!("differs: the World's hash is {hash:016x}, but {recorded:016x} was recorded");
        let mut mismatch = self.mismatch(index, run.tick(), cause);
        if self.recording.is_full {
            let recorded = self.parts[index].world_after(steps_done).map_err(DemoError::from)?;
            let machines = &run.scenario().rules().machines;
            let rows =
                |list: &str, kind: u8| Some(machines.get(kind.into()).filter(|_| list == "machines")?.name.clone());
            mismatch.differences = Difference::all(&recorded, &Tree::of(run.world()), &rows);
        }
        Err(mismatch.into())
    }
}

impl Part {
    pub(super) fn scenario(&self, grounds: &[Ground]) -> Result<Scenario, DemoError> {
        let Ground { level, rules } = &grounds[self.venue()];
        Ok(Scenario::new(level, rules.clone(), self.settings()?))
    }

    /// The World as a full demo recorded it.
    fn world_after(&self, steps: usize) -> Result<Tree, packed::Unreadable> {
        let mut world: Tree = self.opening.world.value()?;
        for batch in self.batches.iter().take_while(|batch| batch.first < steps) {
            let bytes = batch.changes.bytes()?;
            let mut rest = &bytes[..];
            for _ in 0..batch.hashes.len().min(steps - batch.first) {
                packed::take_checked::<Option<Patch>>(&mut rest)?.map_or(Ok(()), |patch| patch.apply(&mut world))?;
                if world.values() > MAX_VALUES {
                    return Err(packed::Unreadable::from("its World grows past the limit"));
                }
            }
        }
        Ok(world)
    }
}
