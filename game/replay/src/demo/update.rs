//! Records a demo again from its own steps, after a change that was meant. What its script expected must still hold.

use std::collections::BTreeMap;
use std::io;

use super::{Demo, DemoError, Fault, Ground, Recorder};
use crate::script::Witness;
use halfspace_sim::World;
use halfspace_sim::{Arrival, RunningGame};

/// What one part passes on to those after it. The values in the file are from before the change.
struct Inheritance {
    /// Under the old hash of each World that a later part loads, what that World has become.
    saves: BTreeMap<u64, Option<(Arrival, World)>>,
    /// The part before at its end, and its arrival as the file has it.
    previous: Option<(RunningGame, Arrival)>,
}

impl Demo {
    /// The bytes of this demo, as its steps play on `grounds` today.
    pub fn updated(&self, grounds: &[Ground]) -> Result<Vec<u8>, Fault> {
        let loads = self.parts.iter().filter(|part| part.is_resumed());
        let mut past = Inheritance { saves: loads.map(|part| (part.opening.hash, None)).collect(), previous: None };
        let mut recorder = Recorder::in_memory(self.recording.clone());
        for (index, part) in self.parts.iter().enumerate() {
            let mut run = self.begin_after(&past, index, grounds)?;
            recorder.begin(&run).map_err(too_long)?;
            past.keep(part.opening.hash, &run);
            let (mut witness, mut checks, mut steps) = (Witness::default(), part.checks().peekable(), part.steps());
            for done in 0.. {
                let tick = run.tick();
                let refusal = |cause| self.mismatch(index, tick, cause);
                while let Some((_, check)) = checks.next_if(|(after, _)| *after <= done) {
                    let failure =
                        |cause| refusal(format!("no longer passes line {} of its script: {cause}", check.line));
                    witness.check(check, &run).map_err(failure)?;
                    recorder.note(check);
                }
                let Some((step, old_hash)) = steps.next().transpose()? else { break };
                let events = run.take(&step).map_err(|cause| refusal(format!("cannot be repeated: {cause}")))?;
                witness.see(&events);
                recorder.add(&step, &run, &events).map_err(too_long)?;
                past.keep(old_hash, &run);
            }
            past.previous = Some((run, part.arrival()?));
        }
        Ok(recorder.into_sink().map_err(too_long)?)
    }

    fn begin_after(&self, past: &Inheritance, index: usize, grounds: &[Ground]) -> Result<RunningGame, Fault> {
        let part = &self.parts[index];
        let (name, old) = (&self.venue_of(part).name, part.arrival()?);
        let saved = past.saves.get(&part.opening.hash).and_then(Option::clone).filter(|_| part.is_resumed());
        if let Some((arrival, world)) = saved {
            let refusal = |cause| self.mismatch(index, Default::default(), format!("cannot be loaded: {cause}"));
            return Ok(RunningGame::resume(name, part.scenario(grounds)?, arrival, world).map_err(refusal)?);
        }
        let has_carry = !part.is_resumed() && matches!(old, Arrival::Alone(Some(_)));
        let arrival = match past.previous.as_ref().filter(|_| has_carry) {
            Some((before, was)) if *was == old && before.name() == name => before.arrival().clone(),
            Some((before, _)) if before.snapshot().finished => Arrival::Alone(before.carry()),
            _ => return self.begin(index, grounds),
        };
        Ok(RunningGame::begin(name, part.scenario(grounds)?, arrival))
    }
}

impl Inheritance {
    fn keep(&mut self, old_hash: u64, run: &RunningGame) {
        if let Some(place) = self.saves.get_mut(&old_hash) {
            *place = Some((run.arrival().clone(), run.world().clone()));
        }
    }
}

/// Nothing else keeps a demo from being written to memory.
fn too_long(_: io::Error) -> DemoError {
    DemoError::TooLong
}
