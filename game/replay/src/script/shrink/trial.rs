//! Plays a candidate, and says whether the condition comes to hold in it.

use halfspace_sim::protocol::{Cheat, Command, PlayerId};
use halfspace_sim::{RunningGame, Step};

use crate::condition::{Condition, EventLog};
use crate::script::export::ME;

/// The ticks that all the trials from one start may take. A count gives the same script on any machine.
const BUDGET_TICKS: u64 = 1_500_000;
/// A candidate's last input is held this much longer, since a simpler one often gets there a little later.
const EXTRA_TICKS: u32 = 60;

/// A line of a candidate.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Move {
    Cheat(Cheat),
    /// A Command, for this many ticks.
    Hold(Command, u32),
}

impl Move {
    /// Its step, and how often that is taken.
    pub(super) fn step(&self, player: PlayerId) -> (Step, u32) {
        match self {
            Self::Cheat(cheat) => (Step::Cheat(player, cheat.clone()), 1),
            Self::Hold(command, ticks) => (Step::Tick(vec![*command]), *ticks),
        }
    }
}

pub(super) fn ticks(moves: &[Move]) -> u32 {
    moves.iter().map(|it| if let Move::Hold(_, ticks) = it { *ticks } else { 0 }).sum()
}

/// Appends `next`, as part of the last hold if that is of the same Command.
pub(super) fn append(moves: &mut Vec<Move>, next: Move) {
    match (moves.last_mut(), next) {
        (Some(Move::Hold(last, ticks)), Move::Hold(command, more)) if *last == command => *ticks += more,
        (_, next) => moves.push(next),
    }
}

pub(super) struct Trials<'a> {
    start: &'a RunningGame,
    condition: &'a Condition,
    ticks_spent: u64,
}

impl<'a> Trials<'a> {
    pub(super) fn new(start: &'a RunningGame, condition: &'a Condition) -> Self {
        Self { start, condition, ticks_spent: 0 }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.ticks_spent >= BUDGET_TICKS
    }

    /// `moves` up to the step at which the condition holds, if it comes to.
    pub(super) fn run(&mut self, moves: &[Move]) -> Option<Vec<Move>> {
        if self.is_spent() {
            return None;
        }
        let extra = match moves.last() {
            Some(&Move::Hold(command, _)) => Some(Move::Hold(command, EXTRA_TICKS)),
            _ => None,
        };
        let mut game = self.start.clone();
        let mut log = EventLog::default();
        let mut taken = Vec::new();
        for one in moves.iter().chain(&extra) {
            let (step, times) = one.step(ME);
            for _ in 0..times {
                self.ticks_spent += 1;
                let events = game.apply(&step).ok()?;
                if self.condition.reads_events() {
                    log.record_events(&events);
                }
                append(
                    &mut taken,
                    if let Move::Hold(command, _) = *one { Move::Hold(command, 1) } else { one.clone() },
                );
                if self.condition.holds(&game, ME, &log) == Ok(true) {
                    return Some(taken);
                }
            }
        }
        None
    }
}
