//! Delta debugging: first over a run's stretches, and then over the lines of what is left.

use halfspace_engine::math::Angles;
use halfspace_sim::protocol::{Buttons, Cheat, Command};

use super::stretches::{Recorded, Stretch};
use super::trial::{self, Move, Trials};

/// The most stretches at the end that are tried with no placing between them. A `place` takes the player's speed.
const MAX_UNBROKEN_STRETCHES: usize = 8;

/// The fewest stretches that still show the fault from the level's start, if any do.
pub(super) fn with_placing(trials: &mut Trials, recorded: &Recorded, lead: u32) -> Option<Vec<Move>> {
    let stretches = recorded.stretches(lead);
    for unbroken in (0..=MAX_UNBROKEN_STRETCHES.ilog2()).map(|power| 1 << power) {
        let (earlier, last) = stretches.split_at(stretches.len().saturating_sub(unbroken));
        let mut ending = placed(&last[0]);
        ending.extend(last[1..].iter().flat_map(|stretch| stretch.moves.clone()));
        // A cheat counts by itself, since its effect outlasts its stretch.
        let mut units: Vec<Vec<Move>> = Vec::new();
        for stretch in earlier {
            let is_lasting = |one: &Move| matches!(one, Move::Cheat(cheat) if !matches!(cheat, Cheat::Place(_)));
            let (cheats, rest): (Vec<_>, _) = placed(stretch).into_iter().partition(is_lasting);
            units.extend(cheats.into_iter().map(|cheat| vec![cheat]).chain([rest]));
        }
        let mut run = |units: &[Vec<Move>]| trials.run(&[&units.concat()[..], &ending].concat());
        let cheats = units.iter().filter(|unit| trial::ticks(unit) == 0).cloned().collect();
        if let Some(enough) = [cheats, units].into_iter().find(|units| run(units).is_some()) {
            let mut shortest = run(&enough);
            remove_ranges(enough, &mut |units| run(units).map(|moves| shortest = Some(moves)).is_some());
            return shortest;
        }
    }
    None
}

fn placed(stretch: &Stretch) -> Vec<Move> {
    stretch.place.map(|at| Move::Cheat(Cheat::Place(at))).into_iter().chain(stretch.moves.clone()).collect()
}

/// Removes halves of `items`, then quarters and so on, wherever what is left `passes`.
fn remove_ranges<T: Clone>(mut items: Vec<T>, passes: &mut dyn FnMut(&[T]) -> bool) {
    let mut size = items.len().next_power_of_two();
    while size > 0 {
        let mut at = 0;
        while at < items.len() {
            let rest = [&items[..at], &items[(at + size).min(items.len())..]].concat();
            if passes(&rest) { items = rest } else { at += size }
        }
        size /= 2;
    }
}

/// Simpler moves that still show the fault.
pub(super) fn simplify(trials: &mut Trials, moves: Vec<Move>) -> Vec<Move> {
    let mut reducer = Reducer { trials, best: moves };
    loop {
        let before = reducer.best.clone();
        reducer.replace_ranges();
        reducer.simplify_each();
        if reducer.best == before || reducer.trials.is_spent() {
            return reducer.best;
        }
    }
}

struct Reducer<'a, 'b> {
    trials: &'a mut Trials<'b>,
    best: Vec<Move>,
}

impl Reducer<'_, '_> {
    /// Drops each range of moves, or makes one hold of it, from long ranges to short.
    fn replace_ranges(&mut self) {
        let mut size = self.best.len().next_power_of_two();
        while size > 0 {
            let mut at = 0;
            while at < self.best.len() && !self.trials.is_spent() {
                let end = (at + size).min(self.best.len());
                let replacements = [Vec::new()].into_iter().chain(merged(&self.best[at..end]));
                if !replacements.into_iter().any(|moves| self.try_replacing(at, end, &moves)) {
                    at += size;
                }
            }
            size /= 2;
        }
    }

    fn simplify_each(&mut self) {
        let mut at = 0;
        while at < self.best.len() {
            let view = self.best[..at].iter().rev().find_map(command_of);
            if !simpler(&self.best[at], view).into_iter().any(|one| self.try_replacing(at, at + 1, &[one])) {
                at += 1;
            }
        }
    }

    fn try_replacing(&mut self, start: usize, end: usize, moves: &[Move]) -> bool {
        let candidate = [&self.best[..start], moves, &self.best[end..]].concat();
        let simpler = self.trials.run(&candidate).filter(|found| cost(found) < cost(&self.best));
        simpler.map(|found| self.best = found).is_some()
    }
}

fn command_of(one: &Move) -> Option<Command> {
    if let Move::Hold(command, _) = one { Some(*command) } else { None }
}

/// A script's lines, then how hard they are to read, then its ticks. It falls with each change, so the search ends.
fn cost(moves: &[Move]) -> (usize, usize, u32) {
    let views: Vec<_> = moves.iter().filter_map(command_of).map(|it| (it.yaw, it.pitch)).collect();
    let looks = views.chunk_by(|a, b| a == b).count();
    let details = moves.iter().map(|one| simpler_in_form(one).len()).sum();
    (moves.len() + looks, details, trial::ticks(moves))
}

/// Each way to make one hold of `moves`, after their cheats: of the first, the middle or the last Command, or the mean.
fn merged(moves: &[Move]) -> Vec<Vec<Move>> {
    let commands: Vec<Command> = moves.iter().filter_map(command_of).collect();
    let [first, .., last] = commands[..] else { return Vec::new() };
    let middle = commands[commands.len() / 2];
    let travel = moves.iter().filter_map(|one| {
        let Move::Hold(command, ticks) = one else { return None };
        let facing = Angles::new(command.angles().yaw.0, 0.0);
        Some(
            (facing.forward() * f64::from(command.forward) + facing.right() * f64::from(command.right))
                * f64::from(*ticks),
        )
    });
    let straight = Command { forward: Command::FULL, ..Command::default() }.with_angles(Angles::along(travel.sum()));
    let cheats = || moves.iter().filter(|one| matches!(one, Move::Cheat(_))).cloned();
    let hold = |command| cheats().chain([Move::Hold(command, trial::ticks(moves))]).collect();
    [straight, first, middle, last].map(hold).into()
}

/// Moves to try in place of `one`. `view` is the Command before it.
fn simpler(one: &Move, view: Option<Command>) -> Vec<Move> {
    let mut simpler = simpler_in_form(one);
    if let Move::Hold(command, ticks) = *one {
        let view = view.filter(|view| (view.yaw, view.pitch) != (command.yaw, command.pitch));
        simpler.extend(view.map(|view| Move::Hold(Command { yaw: view.yaw, pitch: view.pitch, ..command }, ticks)));
        simpler.extend([ticks / 2, ticks * 7 / 8].into_iter().filter(|&it| it > 0).map(|it| Move::Hold(command, it)));
    }
    simpler
}

/// `one` with a key less, or with a rounder number.
fn simpler_in_form(one: &Move) -> Vec<Move> {
    let mut simpler = match *one {
        Move::Cheat(Cheat::Place(at)) => {
            [1.0, 16.0].map(|steps| Move::Cheat(Cheat::Place((at * steps).round() / steps + 0.0))).into()
        }
        Move::Cheat(_) => Vec::new(),
        Move::Hold(command, ticks) => {
            let Angles { yaw, pitch } = command.angles();
            let rounded = |step: f64| command.with_angles(Angles::new((yaw.0 / step).round() * step, pitch.0));
            let commands = [
                Command { buttons: Buttons::NONE, ..command },
                Command { weapon: 0, ..command },
                Command { right: 0, ..command },
                Command { forward: 0, ..command },
                Command { pitch: 0, ..command },
                Command { forward: command.forward.signum() * Command::FULL, ..command },
                Command { right: command.right.signum() * Command::FULL, ..command },
                rounded(45.0),
                rounded(45.0 / 8.0),
            ];
            Vec::from(commands.map(|command| Move::Hold(command, ticks)))
        }
    };
    simpler.retain(|other| other != one);
    simpler
}
