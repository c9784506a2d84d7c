//! Taking over: the game at one frame of a demo, with a recording that leads up to it.

use halfspace_sim::{RunningGame, Step};

use super::format::MAX_TAKE_OVERS;
use super::update::too_long;
use super::{Demo, DemoError, InputSource, LoadedBundle, Recorder, Recording, VerifyError};

/// A game to play on, and its demo so far.
pub struct TakeOver {
    /// The game at that frame.
    pub game: RunningGame,
    /// The demo up to that frame, with the take-over marked.
    pub recorder: Recorder<Vec<u8>>,
}

impl Demo {
    /// Replays the part `index` for `ticks` ticks, on its own level and tables. The parts before it are copied.
    pub fn take_over(&self, index: usize, ticks: usize, loaded: &LoadedBundle) -> Result<TakeOver, VerifyError> {
        let earlier = &self.parts[..index];
        let frame = earlier.iter().map(|part| part.frames()).sum::<usize>() + ticks;
        let mut take_overs: Vec<usize> = self.recording.take_overs.iter().copied().filter(|&at| at < frame).collect();
        if take_overs.len() >= MAX_TAKE_OVERS {
            return Err(DemoError::TooMany(MAX_TAKE_OVERS, "take-overs").into());
        }
        take_overs.push(frame);
        let mut recorder = Recorder::in_memory(Recording { take_overs, ..Recording::of(InputSource::Player) });
        for part in earlier {
            recorder.copy_part(self.bundle_of(part), part).map_err(too_long)?;
        }
        let mut game = self.begin_on(index, loaded)?;
        recorder.begin(&game).map_err(too_long)?;
        let mut steps = self.parts[index].steps();
        let mut ticks_left = ticks;
        while ticks_left > 0
            && let Some((step, hash)) = steps.next().transpose()?
        {
            let events = game.apply(&step).ok().filter(|_| game.hash() == hash);
            let events =
                events.ok_or_else(|| self.mismatch(index, game.tick(), "does not replay as it was recorded".into()))?;
            recorder.add(&step, &game, &events).map_err(too_long)?;
            ticks_left -= usize::from(matches!(step, Step::Tick(_)));
        }
        Ok(TakeOver { game, recorder })
    }
}
