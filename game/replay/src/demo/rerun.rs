//! Takes a demo's steps again on a level or tables that have changed. What one part brings to the next, and what a
//! save holds, is taken from the new run: the file's own copies are from before the change.

use std::collections::BTreeMap;

use halfspace_sim::protocol::{Event, Tick, WeaponKind};
use halfspace_sim::{Rules, RunningGame, StartingPlayers, Step, World};

use super::{Demo, LoadedBundle, VerifyError};

/// The new run, at the start of a part or after a step.
pub(super) struct RerunPoint<'a> {
    pub(super) part: usize,
    /// How many steps of the part have been taken.
    pub(super) steps: usize,
    /// The last of them.
    pub(super) step: Option<&'a Step>,
    pub(super) game: &'a RunningGame,
    pub(super) events: &'a [Event],
}

/// The state that later parts start from.
struct EarlierParts {
    /// The new state of each World that a later part loads, keyed by its old hash.
    saves: BTreeMap<u64, Option<(StartingPlayers, World)>>,
    /// The previous part at its end, and its starting players as recorded.
    previous: Option<(RunningGame, StartingPlayers)>,
}

impl Demo {
    /// Calls `visit` at every point, and returns the last part's final state.
    pub(super) fn rerun(
        &self,
        loaded: &[LoadedBundle],
        visit: &mut dyn FnMut(RerunPoint) -> Result<(), VerifyError>,
    ) -> Result<RunningGame, VerifyError> {
        let loads = self.parts.iter().filter(|part| part.is_resumed());
        let mut earlier = EarlierParts { saves: loads.map(|part| (part.header.hash, None)).collect(), previous: None };
        let recorded_rules = self.rules()?;
        for (index, part) in self.parts.iter().enumerate() {
            let rules = [&*recorded_rules[part.bundle_index()], &loaded[part.bundle_index()].rules];
            let mut game = self.begin_after(&earlier, index, loaded, rules)?;
            visit(RerunPoint { part: index, steps: 0, step: None, game: &game, events: &[] })?;
            earlier.remember(part.header.hash, &game);
            for (steps, step) in (1..).zip(part.steps()) {
                let (mut step, old_hash) = step?;
                renumber_weapons(&mut step, rules);
                let tick = game.tick();
                let mismatch = |cause| self.mismatch(index, tick, format!("cannot be repeated: {cause}"));
                let events = game.apply(&step).map_err(mismatch)?;
                visit(RerunPoint { part: index, steps, step: Some(&step), game: &game, events: &events })?;
                earlier.remember(old_hash, &game);
            }
            earlier.previous = Some((game, part.starting_players()?));
        }
        Ok(earlier.previous.expect("a demo has a part").0)
    }

    fn begin_after(
        &self,
        earlier: &EarlierParts,
        index: usize,
        loaded: &[LoadedBundle],
        [recorded_rules, rules]: [&Rules; 2],
    ) -> Result<RunningGame, VerifyError> {
        let part = &self.parts[index];
        let name = &self.bundle_of(part).name;
        let scenario = || part.scenario(&loaded[part.bundle_index()]);
        if part.is_resumed() {
            let Some(Some((players, world))) = earlier.saves.get(&part.header.hash).cloned() else {
                return self.begin(index, loaded);
            };
            let mismatch = |cause| self.mismatch(index, Tick(0), format!("cannot be loaded: {cause}"));
            return Ok(RunningGame::resume(name, scenario()?, players, world).map_err(mismatch)?);
        }
        let old = part.starting_players()?;
        let starting_players = match earlier.previous.as_ref().filter(|_| old.has_carry_over()) {
            Some((before, was)) if *was == old && before.name() == name => before.starting_players().clone(),
            Some((before, _)) if before.snapshot().finished => {
                between_rules(before.onward_player(), before.scenario().rules(), rules)
            }
            _ => between_rules(old, recorded_rules, rules),
        };
        Ok(RunningGame::begin(name, scenario()?, starting_players))
    }
}

impl EarlierParts {
    fn remember(&mut self, old_hash: u64, game: &RunningGame) {
        if let Some(place) = self.saves.get_mut(&old_hash) {
            *place = Some((game.starting_players().clone(), game.world().clone()));
        }
    }
}

fn between_rules(mut players: StartingPlayers, from: &Rules, to: &Rules) -> StartingPlayers {
    if let StartingPlayers::Alone(player) | StartingPlayers::Arriving { player, .. } = &mut players {
        *player = player.take().map(|carry_over| carry_over.between_rules(from, to));
    }
    players
}

/// A new row can move a weapon to another slot, and the player is to choose the same weapon.
fn renumber_weapons(step: &mut Step, [recorded, now]: [&Rules; 2]) {
    let Step::Tick(commands) = step else { return };
    for command in commands {
        let row = command.weapon.checked_sub(1).and_then(|index| recorded.weapons.get(index.into()));
        command.weapon = row.and_then(|row| now.weapons.find(&row.name)).map_or(command.weapon, WeaponKind::slot);
    }
}
