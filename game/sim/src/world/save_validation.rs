//! Validation of a World that was read from a file: every index is in range, and every number is safe for arithmetic.

use super::error::SimError;
use super::player::Player;
use super::thing::{MAX_PROPS, MAX_THINGS};
use super::use_targets::MAX_DELAYED_USES;
use super::{MAX_PLAYERS, World};
use crate::scenario::{MAX_MACHINES, MAX_NAMED_KEYS, Scenario, is_key_name};
use crate::validation::has_safe_floats;

/// Half the range of ticks, so that adding a wait to the current tick never reaches `Tick::NEVER`.
const MAX_TICK: u32 = u32::MAX / 2;
/// No item raises health further.
const MAX_HEALTH: i32 = 999;

impl World {
    /// Whether this World can be played with `scenario`. Call it on any World that was deserialised.
    pub fn check(&self, scenario: &Scenario) -> Result<(), SimError> {
        self.check_parts(scenario).map_err(SimError::InvalidWorld)
    }

    fn check_parts(&self, scenario: &Scenario) -> Result<(), &'static str> {
        let ensure = |holds: bool, fault| holds.then_some(()).ok_or(fault);
        let lengths = [self.movers.len(), self.triggers.len(), self.traps.len(), self.teleport_trains.len()];
        let expected =
            [scenario.movers.len(), scenario.triggers.len(), scenario.traps.len(), scenario.teleport_trains.len()];
        ensure(lengths == expected, "it has the wrong number of movers, triggers or traps")?;
        ensure(self.now.0 <= MAX_TICK, "it is more than a year long")?;
        ensure(self.players.len() <= MAX_PLAYERS, "it has too many players")?;
        ensure(self.delayed_uses.len() <= MAX_DELAYED_USES, "too many delayed uses are waiting")?;
        let placed = scenario.things.len();
        ensure(
            self.things.len() <= MAX_THINGS + placed && self.props.len() <= MAX_PROPS + placed,
            "it has too many things",
        )?;
        ensure(
            (scenario.machines.len()..=MAX_MACHINES).contains(&self.machines.len()),
            "it has the wrong number of machines",
        )?;
        ensure(self.history.is_valid(), "its history for lag compensation is too large")?;
        ensure(
            self.scripts.is_valid(scenario.rules()),
            "the state of its scripts is too large, or is of other scripts",
        )?;
        // This check makes a copy many times the World's size, so the lengths of the lists are checked first.
        ensure(has_safe_floats(self, |copy| copy.hash() == self.hash()), "a number is not finite, or is too large")?;

        ensure(self.players().all(|(_, player)| self.is_valid_player(scenario, player)), "a player is damaged")?;
        let mut movers = self.movers.iter().zip(&scenario.movers);
        ensure(movers.all(|(mover, def)| mover.is_valid(def)), "a mover is off its route")?;
        ensure(self.has_valid_poses(scenario), "a mover is not where its angles and its parent put it")?;
        let mut trains = self.teleport_trains.iter().zip(&scenario.teleport_trains);
        ensure(trains.all(|(train, def)| train.is_valid(def)), "a teleport train is off its route")?;
        let mut things = self.things.iter().chain(&self.props);
        ensure(things.all(|thing| thing.is_valid(scenario.rules())), "a thing is of no known kind")?;
        ensure(self.has_valid_thing_ids(), "two things have the same id")?;
        ensure(
            self.delayed_uses.iter().all(|delayed| scenario.target_table.has(delayed.output)),
            "a delayed use comes from no entity",
        )?;
        ensure(self.has_valid_machines(scenario) && self.path_scheduler.is_valid(), "a machine is damaged")?;
        ensure(self.has_valid_progress(scenario), "its kills, secrets, keys or skill are out of range")
    }

    fn has_valid_progress(&self, scenario: &Scenario) -> bool {
        self.progress.kills as usize <= self.machines.len()
            && self.progress.secrets <= scenario.total_secrets
            && self.progress.named_keys.len() <= MAX_NAMED_KEYS
            && self.progress.named_keys.iter().all(|name| is_key_name(name))
            && self.progress.next_skill.is_none_or(|skill| skill <= 2)
    }

    fn is_valid_player(&self, scenario: &Scenario, player: &Player) -> bool {
        let knows_last_weapon = scenario.rules().weapons.get(player.weapon_state.last_weapon).is_some();
        player.movement.is_valid()
            && (0..=MAX_HEALTH).contains(&player.health)
            && player.inventory.is_valid(scenario.rules())
            && knows_last_weapon
            && player.screen.is_valid(scenario, *player.movement.is_frozen)
    }
}
