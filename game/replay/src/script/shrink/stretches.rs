//! The recorded run up to the fault, cut into stretches that each begin with the player on the ground.

use glam::DVec3;
use halfspace_sim::protocol::{TICKS_PER_SECOND, Tick};
use halfspace_sim::{RunningGame, Step};

use super::ShrinkError;
use super::trial::{self, Move, Trials, append};
use crate::condition::{Condition, EventLog};
use crate::demo::Part;
use crate::script::ExportError;
use crate::script::export::ME;

/// The least length of a stretch.
const STRETCH_TICKS: u32 = TICKS_PER_SECOND;

pub(super) struct Recorded {
    pub(super) start: RunningGame,
    stretches: Vec<Stretch>,
    pub(super) found_at: Tick,
}

#[derive(Clone)]
pub(super) struct Stretch {
    /// Where the player is as it begins. The first has none.
    pub(super) place: Option<DVec3>,
    pub(super) moves: Vec<Move>,
}

impl Recorded {
    /// Replays `part` from `start`. `None` if `condition` never holds in it.
    pub(super) fn until(start: RunningGame, part: &Part, condition: &Condition) -> Result<Option<Self>, ShrinkError> {
        let mut game = start.clone();
        let mut log = EventLog::default();
        if game.snapshot().players.len() != 1 {
            return Err(ExportError::Multiplayer.into());
        }
        if condition.holds(&game, ME, &log).map_err(ShrinkError::Condition)? {
            return Err(ShrinkError::HoldsAtStart(game.tick()));
        }
        let mut stretches = Vec::new();
        let mut stretch = Stretch { place: None, moves: Vec::new() };
        let mut began = game.tick();
        for step in part.steps() {
            let (step, _) = step?;
            let next = match &step {
                Step::Tick(commands) if commands.len() == 1 => Move::Hold(commands[0], 1),
                Step::Cheat(ME, cheat) => Move::Cheat(cheat.clone()),
                _ => return Err(ExportError::Multiplayer.into()),
            };
            let Ok(events) = game.apply(&step) else { continue };
            append(&mut stretch.moves, next);
            log.record_events(&events);
            if condition.holds(&game, ME, &log) == Ok(true) {
                stretches.push(stretch);
                return Ok(Some(Self { start, stretches, found_at: game.tick() }));
            }
            if game.tick().0 - began.0 >= STRETCH_TICKS
                && let Some(player) = game.snapshot().player(ME).filter(|player| player.on_ground)
            {
                stretches
                    .push(std::mem::replace(&mut stretch, Stretch { place: Some(player.position), moves: Vec::new() }));
                began = game.tick();
            }
        }
        Ok(None)
    }

    /// Its stretches, with the last ones joined until they take `lead` ticks.
    pub(super) fn stretches(&self, lead: u32) -> Vec<Stretch> {
        let mut stretches = self.stretches.clone();
        while let [.., before, last] = &mut stretches[..]
            && trial::ticks(&last.moves) < lead
        {
            before.moves.append(&mut last.moves);
            stretches.pop();
        }
        stretches
    }

    /// The exact state at the start of as few of the last stretches as show the fault, and the moves from there. A
    /// condition that counts events may need more than one.
    pub(super) fn ending(&self, condition: &Condition, lead: u32) -> (RunningGame, Vec<Move>) {
        let stretches = self.stretches(lead);
        let mut count = 1;
        loop {
            let (earlier, last) = stretches.split_at(stretches.len().saturating_sub(count));
            let mut game = self.start.clone();
            for (step, times) in earlier.iter().flat_map(|stretch| &stretch.moves).map(|one| one.step(ME)) {
                for _ in 0..times {
                    _ = game.apply(&step);
                }
            }
            let moves: Vec<Move> = last.iter().flat_map(|stretch| stretch.moves.clone()).collect();
            if earlier.is_empty() || Trials::new(&game, condition).run(&moves).is_some() {
                return (game, moves);
            }
            count *= 2;
        }
    }
}
