//! Test-case reduction: cuts a demo in which a condition comes to hold down to a short script in which it still does.
//!
//! Play is chaotic, so dropping a second of input spoils all that follows it. The run is therefore cut into stretches
//! that each begin by placing the player, and delta debugging finds the stretches that matter. Their inputs are then
//! merged and simplified.

mod reduce;
mod stretches;
mod trial;

use halfspace_sim::RunningGame;
use halfspace_sim::protocol::Tick;
use stretches::Recorded;
use trial::{Move, Trials};

use super::export::ME;
use super::{Export, ExportError};
use crate::condition::Condition;
use crate::demo::{Demo, DemoError, LevelBundle, LoadedBundle, VerifyError};
use crate::tokens::Tokens;

/// With this many lines or more, a script that starts from a save is tried too.
const LONG_SCRIPT_LINES: usize = 20;

/// Why a demo cannot be shrunk.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum ShrinkError {
    #[error("the condition: {0}")]
    Condition(String),
    #[error("the condition never holds in it")]
    NeverHolds,
    #[error("the condition already holds at tick {}, before any input", .0.0)]
    HoldsAtStart(Tick),
    #[error(transparent)]
    Export(#[from] ExportError),
    #[error(transparent)]
    Verify(#[from] VerifyError),
    #[error(transparent)]
    Invalid(#[from] DemoError),
}

/// The result of shrinking.
pub struct Shrunk {
    /// The script. It ends by expecting the condition.
    pub export: Export,
    /// When the condition first holds in the demo.
    pub found_at: Tick,
    /// How many ticks the script takes.
    pub ticks: u32,
    /// Whether it starts from a save of the demo's World, because no short script from the level's start was found.
    pub is_from_save: bool,
}

impl Demo {
    /// Shrinks it to a script whose files go in `folder`. The player is placed no later than `lead` ticks before the
    /// condition holds, so that the script still shows how that comes about.
    pub fn shrink(
        &self,
        loaded: &[LoadedBundle],
        condition: &str,
        lead: u32,
        folder: &str,
    ) -> Result<Shrunk, ShrinkError> {
        let mut tokens = Tokens::new(condition);
        let condition = &Condition::parse(&mut tokens).map_err(ShrinkError::Condition)?;
        tokens.end().map_err(ShrinkError::Condition)?;
        let recorded = self.run_until(loaded, condition)?;
        let write = |start: &RunningGame, moves: &[Move], is_from_save| -> Result<Shrunk, ShrinkError> {
            let export = script(start, moves, condition, folder)?;
            Ok(Shrunk { export, found_at: recorded.found_at, ticks: trial::ticks(moves), is_from_save })
        };
        let mut trials = Trials::new(&recorded.start, condition);
        let placed = reduce::with_placing(&mut trials, &recorded, lead);
        let placed = placed.map(|moves| write(&recorded.start, &reduce::simplify(&mut trials, moves), false));
        let placed = match placed.transpose()? {
            Some(short) if short.lines() < LONG_SCRIPT_LINES => return Ok(short),
            long => long,
        };
        let (start, moves) = recorded.ending(condition, lead);
        let moves = reduce::simplify(&mut Trials::new(&start, condition), moves);
        let saved = write(&start, &moves, !start.is_fresh())?;
        Ok(placed.filter(|placed| placed.lines() <= saved.lines()).unwrap_or(saved))
    }

    /// The first part in which `condition` comes to hold, up to there.
    fn run_until(&self, loaded: &[LoadedBundle], condition: &Condition) -> Result<Recorded, ShrinkError> {
        for (index, part) in self.parts.iter().enumerate() {
            if let Some(recorded) = Recorded::until(self.begin(index, loaded)?, part, condition)? {
                return Ok(recorded);
            }
        }
        Err(ShrinkError::NeverHolds)
    }
}

impl Shrunk {
    /// How many lines its script has.
    pub fn lines(&self) -> usize {
        self.export.text.lines().count()
    }
}

fn script(start: &RunningGame, moves: &[Move], condition: &Condition, folder: &str) -> Result<Export, ExportError> {
    let bundle = LevelBundle::of(start);
    let mut export = Export::new(folder, bundle.revision());
    export.start_part(&bundle, start, None);
    let mut game = start.clone();
    for one in moves {
        let (step, times) = one.step(ME);
        for _ in 0..times {
            export.take(&step, &mut game)?;
        }
    }
    export.expect(condition.text())?;
    Ok(export)
}
