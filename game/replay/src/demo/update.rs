//! `--update`: records a demo again from its own steps after an intended change. Its script's expectations must still
//! hold.

use std::collections::BTreeMap;
use std::io;

use halfspace_sim::{RunningGame, StartingPlayers, World};

use super::{Check, Demo, DemoError, LoadedBundle, Recorder, VerifyError};
use crate::condition::{Condition, EventLog};
use crate::tokens::Tokens;

/// The state that later parts start from. The file's own copies are from before the change, so they are stale.
struct EarlierParts {
    /// The new state of each World that a later part loads, keyed by its old hash.
    saves: BTreeMap<u64, Option<(StartingPlayers, World)>>,
    /// The previous part at its end, and its starting players as recorded.
    previous: Option<(RunningGame, StartingPlayers)>,
}

impl Demo {
    /// Replays the steps on `loaded`, which has an entry for each level bundle, and returns the new demo file.
    pub fn updated(&self, loaded: &[LoadedBundle]) -> Result<Vec<u8>, VerifyError> {
        let loads = self.parts.iter().filter(|part| part.is_resumed());
        let mut earlier = EarlierParts { saves: loads.map(|part| (part.header.hash, None)).collect(), previous: None };
        let mut recorder = Recorder::in_memory(self.recording.clone());
        for (index, part) in self.parts.iter().enumerate() {
            let mut game = self.begin_after(&earlier, index, loaded)?;
            recorder.begin(&game).map_err(too_long)?;
            earlier.remember(part.header.hash, &game);
            let mut log = EventLog::default();
            let mut checks = part.checks().peekable();
            let mut steps = part.steps();
            for done in 0.. {
                let tick = game.tick();
                let mismatch = |cause| self.mismatch(index, tick, cause);
                while let Some((_, check)) = checks.next_if(|(after, _)| *after <= done) {
                    let failure =
                        |cause| mismatch(format!("no longer passes line {} of its script: {cause}", check.line));
                    apply_check(check, &game, &mut log).map_err(failure)?;
                    recorder.add_check(check);
                }
                let Some((step, old_hash)) = steps.next().transpose()? else { break };
                let events = game.apply(&step).map_err(|cause| mismatch(format!("cannot be repeated: {cause}")))?;
                log.record_events(&events);
                recorder.add(&step, &game, &events).map_err(too_long)?;
                earlier.remember(old_hash, &game);
            }
            earlier.previous = Some((game, part.starting_players()?));
        }
        Ok(recorder.into_sink().map_err(too_long)?)
    }

    fn begin_after(
        &self,
        earlier: &EarlierParts,
        index: usize,
        loaded: &[LoadedBundle],
    ) -> Result<RunningGame, VerifyError> {
        let part = &self.parts[index];
        let name = &self.bundle_of(part).name;
        let old = part.starting_players()?;
        let saved = earlier.saves.get(&part.header.hash).and_then(Option::clone).filter(|_| part.is_resumed());
        if let Some((starting_players, world)) = saved {
            let mismatch = |cause| self.mismatch(index, Default::default(), format!("cannot be loaded: {cause}"));
            return Ok(RunningGame::resume(name, part.scenario(loaded)?, starting_players, world).map_err(mismatch)?);
        }
        let has_carry_over = !part.is_resumed() && old.has_carry_over();
        let starting_players = match earlier.previous.as_ref().filter(|_| has_carry_over) {
            Some((before, was)) if *was == old && before.name() == name => before.starting_players().clone(),
            Some((before, _)) if before.snapshot().finished => before.onward_player(),
            _ => return self.begin(index, loaded),
        };
        Ok(RunningGame::begin(name, part.scenario(loaded)?, starting_players))
    }
}

impl EarlierParts {
    fn remember(&mut self, old_hash: u64, game: &RunningGame) {
        if let Some(place) = self.saves.get_mut(&old_hash) {
            *place = Some((game.starting_players().clone(), game.world().clone()));
        }
    }
}

fn apply_check(check: &Check, game: &RunningGame, log: &mut EventLog) -> Result<(), String> {
    if check.text == Check::FORGET {
        *log = EventLog::default();
        return Ok(());
    }
    Condition::parse(&mut Tokens::new(&check.text))?.check(game, check.player, log)
}

/// Writing to memory can only fail on a limit.
fn too_long(_: io::Error) -> DemoError {
    DemoError::TooLong
}
