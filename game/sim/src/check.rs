//! Makes a World that was read from a file safe to play: every index leads somewhere, and every number is one that
//! arithmetic can bear.

use halfspace_engine::physics::{Body, Build};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::machine::MAX_MACHINES;
use super::player::Player;
use super::signal::MAX_SIGNALS;
use super::space::Owner;
use super::thing::{MAX_PROPS, MAX_THINGS};
use super::{Scenario, SimError, World};

/// No number that is not whole is larger: it is two months of falling.
const LARGEST: f64 = 1e10;
/// Half of all ticks, so that adding a wait to the present never reaches the moment that never comes.
const LATEST: u32 = u32::MAX / 2;
/// Far more than any server takes.
pub const MAX_PLAYERS: usize = 256;
/// No item raises health further.
const MOST_HEALTH: i32 = 999;
/// Nothing is stood on whose normal points up by less.
const LEAST_GROUND: f64 = 0.01;

impl World {
    /// Whether this World can be played with `scenario`. Call it on any World that was deserialised.
    pub fn check(&self, scenario: &Scenario) -> Result<(), SimError> {
        self.check_parts(scenario).map_err(SimError::Unsound)
    }

    fn check_parts(&self, scenario: &Scenario) -> Result<(), &'static str> {
        let ensure = |holds: bool, fault| holds.then_some(()).ok_or(fault);
        let lengths = [self.movers.len(), self.triggers.len(), self.traps.len()];
        let planned = [scenario.movers.len(), scenario.triggers.len(), scenario.traps.len()];
        ensure(lengths == planned, "it has other movers, triggers or traps")?;
        ensure(self.now.0 <= LATEST, "it is more than a year long")?;
        ensure(self.players.len() <= MAX_PLAYERS, "it has too many players")?;
        ensure(self.signals.len() <= MAX_SIGNALS, "too many signals are waiting")?;
        let placed = scenario.things.len();
        ensure(
            self.things.len() <= MAX_THINGS + placed && self.props.len() <= MAX_PROPS + placed,
            "it has too many things",
        )?;
        ensure((scenario.machines.len()..=MAX_MACHINES).contains(&self.machines.len()), "it has other machines")?;
        ensure(self.past.is_sound(), "it remembers too much")?;
        // This makes a copy that is many times as large, so the lengths of lists come first.
        ensure(is_bearable(self, |copy| copy.hash() == self.hash()), "a number is not finite, or is too large")?;

        ensure(self.players().all(|(_, player)| self.is_sound_player(scenario, player)), "a player is damaged")?;
        let mut movers = self.movers.iter().zip(&scenario.movers);
        ensure(movers.all(|(mover, plan)| mover.is_sound(plan)), "a mover is off its route")?;
        let mut things = self.things.iter().chain(&self.props);
        ensure(things.all(|thing| thing.is_sound(scenario.rules())), "a thing is of no known kind")?;
        ensure(self.has_sound_thing_ids(), "two things are the same")?;
        ensure(self.signals.iter().all(|signal| scenario.wiring.has(signal.outlet)), "a signal is from nowhere")?;
        ensure(self.has_sound_machines(scenario) && self.router.is_sound(), "a machine is damaged")?;
        ensure(self.has_sound_progress(scenario), "its kills, secrets or skill cannot be")
    }

    fn has_sound_progress(&self, scenario: &Scenario) -> bool {
        self.progress.kills as usize <= self.machines.len()
            && self.progress.secrets <= scenario.total_secrets
            && self.progress.next_skill.is_none_or(|skill| skill <= 2)
    }

    fn is_sound_player(&self, scenario: &Scenario, player: &Player) -> bool {
        let knows_last_weapon = scenario.rules().weapons.get(player.hands.last_weapon).is_some();
        player.motion.is_sound()
            && (0..=MOST_HEALTH).contains(&player.health)
            && player.kit.is_sound(scenario.rules())
            && knows_last_weapon
    }
}

/// Whether `body` has `build`, and stands on something that can be stood on.
pub(crate) fn is_sound_body(body: &Body<Owner>, build: Build) -> bool {
    let has_build = serde_json::to_value(body).is_ok_and(|body| serde_json::json!(build) == body["build"]);
    has_build && body.ground().is_none_or(|ground| ground.normal.is_normalized() && ground.normal.z > LEAST_GROUND)
}

/// Looks at every number in `value`, whichever field holds it. JSON has none that is not finite, so a value with one
/// does not come back the same.
pub(crate) fn is_bearable<T: Serialize + DeserializeOwned>(value: &T, is_the_same: impl FnOnce(&T) -> bool) -> bool {
    fn is_small(value: &Value) -> bool {
        match value {
            Value::Number(number) if number.is_f64() => number.as_f64().is_some_and(|it| it.abs() <= LARGEST),
            Value::Array(entries) => entries.iter().all(is_small),
            Value::Object(fields) => fields.values().all(is_small),
            _ => true,
        }
    }
    let tree = serde_json::to_value(value).ok().filter(is_small);
    tree.and_then(|tree| serde_json::from_value(tree).ok()).is_some_and(|copy| is_the_same(&copy))
}
