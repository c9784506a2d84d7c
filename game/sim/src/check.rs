//! Validation of a World that was read from a file: every index is in range, and every number is safe for arithmetic.

use halfspace_engine::physics::{Body, Build};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::machine::MAX_MACHINES;
use super::player::Player;
use super::signal::MAX_DELAYED_USES;
use super::space::EntityRef;
use super::thing::{MAX_PROPS, MAX_THINGS};
use super::{Scenario, SimError, World};

/// The largest magnitude of a float: two months of falling.
const MAX_FLOAT: f64 = 1e10;
/// Half the range of ticks, so that adding a wait to the current tick never reaches `Tick::NEVER`.
const MAX_TICK: u32 = u32::MAX / 2;
/// Far more than any server takes.
pub const MAX_PLAYERS: usize = 256;
/// No item raises health further.
const MAX_HEALTH: i32 = 999;
/// The least upward component of a ground normal.
const MIN_GROUND_NORMAL_Z: f64 = 0.01;

impl World {
    /// Whether this World can be played with `scenario`. Call it on any World that was deserialised.
    pub fn check(&self, scenario: &Scenario) -> Result<(), SimError> {
        self.check_parts(scenario).map_err(SimError::Unsound)
    }

    fn check_parts(&self, scenario: &Scenario) -> Result<(), &'static str> {
        let ensure = |holds: bool, fault| holds.then_some(()).ok_or(fault);
        let lengths = [self.movers.len(), self.triggers.len(), self.traps.len()];
        let expected = [scenario.movers.len(), scenario.triggers.len(), scenario.traps.len()];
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
        // This check makes a copy many times the World's size, so the lengths of the lists are checked first.
        ensure(has_safe_floats(self, |copy| copy.hash() == self.hash()), "a number is not finite, or is too large")?;

        ensure(self.players().all(|(_, player)| self.is_valid_player(scenario, player)), "a player is damaged")?;
        let mut movers = self.movers.iter().zip(&scenario.movers);
        ensure(movers.all(|(mover, def)| mover.is_valid(def)), "a mover is off its route")?;
        let mut things = self.things.iter().chain(&self.props);
        ensure(things.all(|thing| thing.is_valid(scenario.rules())), "a thing is of no known kind")?;
        ensure(self.has_valid_thing_ids(), "two things have the same id")?;
        ensure(
            self.delayed_uses.iter().all(|delayed| scenario.target_table.has(delayed.output)),
            "a delayed use comes from no entity",
        )?;
        ensure(self.has_valid_machines(scenario) && self.path_scheduler.is_valid(), "a machine is damaged")?;
        ensure(self.has_valid_progress(scenario), "its kills, secrets or skill are out of range")
    }

    fn has_valid_progress(&self, scenario: &Scenario) -> bool {
        self.progress.kills as usize <= self.machines.len()
            && self.progress.secrets <= scenario.total_secrets
            && self.progress.next_skill.is_none_or(|skill| skill <= 2)
    }

    fn is_valid_player(&self, scenario: &Scenario, player: &Player) -> bool {
        let knows_last_weapon = scenario.rules().weapons.get(player.weapon_state.last_weapon).is_some();
        player.movement.is_valid()
            && (0..=MAX_HEALTH).contains(&player.health)
            && player.inventory.is_valid(scenario.rules())
            && knows_last_weapon
    }
}

/// Whether `body` has the expected shapes, and any ground under it has a valid normal.
pub(crate) fn is_valid_body(body: &Body<EntityRef>, build: Build) -> bool {
    let has_build = serde_json::to_value(body).is_ok_and(|body| serde_json::json!(build) == body["build"]);
    has_build
        && body.ground().is_none_or(|ground| ground.normal.is_normalized() && ground.normal.z > MIN_GROUND_NORMAL_Z)
}

/// Whether every float in `value` is finite and within [`MAX_FLOAT`]. JSON has only finite numbers, so a value with any
/// other does not survive the round trip.
pub(crate) fn has_safe_floats<T: Serialize + DeserializeOwned>(
    value: &T,
    is_the_same: impl FnOnce(&T) -> bool,
) -> bool {
    fn is_small(value: &Value) -> bool {
        match value {
            Value::Number(number) if number.is_f64() => number.as_f64().is_some_and(|it| it.abs() <= MAX_FLOAT),
            Value::Array(entries) => entries.iter().all(is_small),
            Value::Object(fields) => fields.values().all(is_small),
            _ => true,
        }
    }
    let tree = serde_json::to_value(value).ok().filter(is_small);
    tree.and_then(|tree| serde_json::from_value(tree).ok()).is_some_and(|copy| is_the_same(&copy))
}
