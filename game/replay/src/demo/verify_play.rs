//! `--compare=play`: holds a replay against what the players met in the recording, tick by tick.

use halfspace_sim::{RunningGame, Step};

use super::play_trace::{TracePoint, differences};
use super::rerun::RerunPoint;
use super::{Demo, DemoPlayer, LoadedBundle, Observer, ReplayState, VerifyError};

impl Demo {
    pub(super) fn verify_play(&self, loaded: &[LoadedBundle], observer: Observer) -> Result<RunningGame, VerifyError> {
        let recorded_rules = self.rules()?;
        let mut recording = DemoPlayer::new(self)?;
        self.rerun(loaded, &mut |RerunPoint { part, steps, step, game, events }| {
            observer(game);
            let number = match step {
                None => recording.start_of(part),
                Some(Step::Tick(_)) => recording.frame().number + 1,
                Some(_) => return Ok(()),
            };
            let recorded = TracePoint::of(recording.seek(number)?, &recorded_rules[self.parts[part].bundle_index()]);
            let now = TracePoint { snapshot: &game.snapshot(), events, rules: game.scenario().rules() };
            let Some((player, differences)) = differences(recorded, now) else { return Ok(()) };
            let mut mismatch = self.mismatch(part, game.tick(), "plays differently".into());
            mismatch.differences = differences;
            mismatch.state = Some(ReplayState { game: game.clone(), events: events.to_vec(), steps, player });
            Err(mismatch.into())
        })
    }
}
