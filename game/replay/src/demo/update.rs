//! `--update`: records a demo again from its own steps after an intended change.

use std::io;

use halfspace_sim::RunningGame;

use super::rerun::RerunPoint;
use super::{Check, Demo, DemoError, LoadedBundle, Recorder, Recording, VerifyError};
use crate::condition::{Condition, EventLog};
use crate::tokens::Tokens;

impl Demo {
    /// Replays the steps on `loaded`, which has an entry for each level bundle, and returns the new demo file. Its
    /// script's expectations must still hold.
    pub fn updated(&self, loaded: &[LoadedBundle]) -> Result<Vec<u8>, VerifyError> {
        let mut recorder = Recorder::in_memory(self.recording.clone());
        let mut log = EventLog::default();
        let mut checks = self.parts[0].checks().peekable();
        self.rerun(loaded, &mut |point| {
            record(&mut recorder, &point)?;
            if point.step.is_none() {
                log = EventLog::default();
                checks = self.parts[point.part].checks().peekable();
            }
            log.record_events(point.events);
            while let Some((_, check)) = checks.next_if(|(after, _)| *after <= point.steps) {
                apply_check(check, point.game, &mut log).map_err(|cause| {
                    let cause = format!("no longer passes line {} of its script: {cause}", check.line);
                    self.mismatch(point.part, point.game.tick(), cause)
                })?;
                recorder.add_check(check);
            }
            Ok(())
        })?;
        Ok(recorder.into_sink().map_err(too_long)?)
    }

    /// The same steps as they play on `loaded`, up to any that cannot be taken, to show beside the recording.
    pub fn replayed(&self, loaded: &[LoadedBundle]) -> Result<Self, DemoError> {
        let mut recorder = Recorder::in_memory(Recording::default());
        _ = self.rerun(loaded, &mut |point| Ok(record(&mut recorder, &point)?));
        Self::from_bytes(&recorder.into_sink().map_err(too_long)?)
    }
}

fn record(recorder: &mut Recorder<Vec<u8>>, point: &RerunPoint) -> Result<(), DemoError> {
    match point.step {
        None => recorder.begin(point.game),
        Some(step) => recorder.add(step, point.game, point.events),
    }
    .map_err(too_long)
}

fn apply_check(check: &Check, game: &RunningGame, log: &mut EventLog) -> Result<(), String> {
    if check.text == Check::FORGET {
        *log = EventLog::default();
        return Ok(());
    }
    Condition::parse(&mut Tokens::new(&check.text))?.check(game, check.player, log)
}

/// Writing to memory can only fail on a limit.
pub(super) fn too_long(_: io::Error) -> DemoError {
    DemoError::TooLong
}
