//! A player's inventory: armour, weapons and ammunition, what items add to it, and the carry-over to the next level.

use serde::{Deserialize, Serialize};

use crate::protocol::{AmmoKind, ItemKind, Mode, PlayerId, Tick, WeaponKind, Weapons};
use crate::rules::{ItemRow, Key, Rules};
use crate::scenario::{KeySet, Scenario};
use crate::world::World;

/// The factor on the rounds in an item, by skill.
const SKILL_ROUNDS: [f64; 3] = [1.5, 1.0, 1.0];
/// No row gives more.
const MAX_ARMOUR: i32 = 999;

/// The carry-over: what a player takes from one level to the next. Any value is safe, since joining clamps it to the
/// rules.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct CarryOver {
    /// The skill that the next level is to have, if a `trigger_setskill` chose one.
    pub skill: Option<u8>,
    pub(super) health: i32,
    pub(super) sigils: u32,
    #[serde(rename = "kit")]
    pub(super) inventory: Inventory,
}

impl CarryOver {
    /// The carry-over of a game under the rules `from`, for one under `to`. Another revision or other mods may number
    /// the rows differently, so weapons and ammunition are matched by name. Those that `to` lacks are dropped.
    pub fn between_rules(self, from: &Rules, to: &Rules) -> Self {
        let had = &self.inventory;
        let weapon_in_to = |weapon| to.weapons.find(&from.weapons.get(weapon)?.name);
        let weapons = had.weapons.iter().filter_map(weapon_in_to).fold(Weapons::default(), Weapons::with);
        let weapon = weapon_in_to(had.weapon).or(weapons.iter().next_back()).unwrap_or_default();
        let mut ammo = [0; AmmoKind::MAX_ROWS];
        for (kind, row) in to.ammo.iter() {
            ammo[kind.index()] = from.ammo.find(&row.name).map_or(0, |old| had.ammo[old.index()]);
        }
        Self { inventory: Inventory { weapon, weapons, ammo, ..self.inventory }, ..self }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Inventory {
    pub(crate) armour: i32,
    /// The share of damage that the armour takes.
    absorbs: f64,
    /// The current weapon.
    pub(crate) weapon: WeaponKind,
    pub(crate) weapons: Weapons,
    pub(crate) ammo: [u16; AmmoKind::MAX_ROWS],
}

impl Inventory {
    /// The starting inventory, plus as much of `brought` as the rules allow.
    pub(super) fn new(rules: &Rules, brought: Option<&Self>) -> Self {
        let nothing = Self::default();
        let mut inventory = Self::default();
        let had = brought.unwrap_or(&nothing);
        let weapons = rules.weapons.iter().filter(|(kind, row)| row.starts || had.weapons.has(*kind));
        inventory.weapons = weapons.fold(Weapons::default(), |set, (kind, _)| set.with(kind));
        for (kind, row) in rules.ammo.iter() {
            inventory.ammo[kind.index()] = had.ammo[kind.index()].max(row.start).min(row.most);
        }
        if (0.0..=1.0).contains(&had.absorbs) {
            inventory.armour = had.armour.clamp(0, MAX_ARMOUR);
            inventory.absorbs = had.absorbs;
        }
        let kept = Some(had.weapon).filter(|&weapon| had.weapons.has(weapon) && inventory.weapons.has(weapon));
        inventory.weapon =
            kept.or_else(|| inventory.best_weapon(rules)).or(inventory.weapons.iter().next()).unwrap_or_default();
        inventory
    }

    /// Whether the inventory is valid under `rules`.
    pub(crate) fn is_valid(&self, rules: &Rules) -> bool {
        let is_known = |weapon| rules.weapons.get(weapon).is_some();
        let has_known_weapons = is_known(self.weapon) && self.weapons.iter().all(is_known);
        has_known_weapons && (0..=MAX_ARMOUR).contains(&self.armour) && (0.0..=1.0).contains(&self.absorbs)
    }

    pub(super) fn has_ammo(&self, rules: &Rules, weapon: WeaponKind) -> bool {
        rules[weapon].ammo.is_none_or(|ammo| self.ammo[ammo.index()] >= rules[weapon].cost)
    }

    pub(super) fn best_weapon(&self, rules: &Rules) -> Option<WeaponKind> {
        self.weapons.iter().filter(|&weapon| self.has_ammo(rules, weapon)).max_by_key(|&weapon| rules[weapon].rank)
    }

    /// Takes the armour's share of `damage` from the armour, and returns the rest.
    pub(crate) fn absorb(&mut self, damage: i32) -> i32 {
        let absorbed = ((f64::from(damage) * self.absorbs).round() as i32).min(self.armour);
        self.armour -= absorbed;
        damage - absorbed
    }

    fn take_armour(&mut self, item: &ItemRow) -> bool {
        let is_better = f64::from(item.armour) * item.absorbs > f64::from(self.armour) * self.absorbs;
        if is_better {
            self.armour = item.armour;
            self.absorbs = item.absorbs;
        }
        is_better
    }

    fn add_ammo(&mut self, rules: &Rules, ammo: AmmoKind, rounds: u16) -> bool {
        let held = &mut self.ammo[ammo.index()];
        raise(held, held.saturating_add(rounds).min(rules[ammo].most))
    }
}

/// Raises `value` to `to`, and returns whether it grew.
fn raise<T: Copy + Ord>(value: &mut T, to: T) -> bool {
    std::mem::replace(value, to.max(*value)) < to
}

impl World {
    /// Gives a living player whatever it can use of an item, and returns whether there was anything.
    pub(crate) fn give(&mut self, scenario: &Scenario, id: PlayerId, kind: ItemKind) -> bool {
        let rules = scenario.rules();
        let settings = scenario.settings();
        let now = self.now;
        let item = &rules[kind];
        let progress = &mut self.progress;
        let player = self.players.get_mut(id.index()).and_then(Option::as_mut);
        let Some(player) = player.filter(|player| player.is_alive()) else { return false };

        let ammo_factor = if settings.mode == Mode::Deathmatch { 1.0 } else { settings.for_skill(SKILL_ROUNDS) };
        let health = item.health_limit.min(player.health + item.health);
        let rounds = f64::from(item.rounds) * ammo_factor;
        let mut is_useful = raise(&mut player.health, health) | player.inventory.take_armour(item);
        is_useful |= item.ammo.is_some_and(|ammo| player.inventory.add_ammo(rules, ammo, rounds as u16));
        is_useful |= match item.key {
            Some(Key::Silver) => raise(&mut progress.keys.silver, true),
            Some(Key::Gold) => raise(&mut progress.keys.gold, true),
            None => false,
        };
        if let Some(weapon) = item.weapon.filter(|&weapon| !player.inventory.weapons.has(weapon)) {
            player.inventory.weapons = player.inventory.weapons.with(weapon);
            player.switch_to(weapon, now);
            is_useful = true;
        }
        if let Some(power) = item.power {
            player.powers[power.index()] = now.after(rules[power].seconds);
        }
        progress.sigils |= item.sigil.map_or(0, |sigil| 1 << (sigil - 1));
        is_useful || item.power.is_some() || item.sigil.is_some()
    }

    /// Takes from a player what an item would give, but for health. A player keeps the last weapon.
    pub(crate) fn take(&mut self, scenario: &Scenario, id: PlayerId, kind: ItemKind) {
        let rules = scenario.rules();
        let item = &rules[kind];
        let now = self.now;
        self.remove_keys(scenario, item.key.map_or(KeySet::NONE, KeySet::from));
        let Some(player) = self.player_mut(id) else { return };
        let inventory = &mut player.inventory;
        inventory.armour = (inventory.armour - item.armour).max(0);
        if let Some(power) = item.power {
            player.powers[power.index()] = Tick::default();
        }
        match (item.weapon, item.ammo) {
            (Some(weapon), _) => {
                let others =
                    inventory.weapons.iter().filter(|&other| other != weapon).fold(Weapons::default(), Weapons::with);
                let Some(first) = others.iter().next() else { return };
                inventory.weapons = others;
                if inventory.weapon == weapon {
                    let next = inventory.best_weapon(rules).unwrap_or(first);
                    player.switch_to(next, now);
                }
            }
            (None, Some(ammo)) => {
                inventory.ammo[ammo.index()] = inventory.ammo[ammo.index()].saturating_sub(item.rounds)
            }
            (None, None) => {}
        }
    }

    /// Whether a player has what an item gives, but for health.
    pub(crate) fn holds(&self, scenario: &Scenario, id: PlayerId, kind: ItemKind) -> bool {
        let item = &scenario.rules()[kind];
        let Some(player) = self.player(id) else { return false };
        let inventory = &player.inventory;
        let has_rounds = item.ammo.is_none_or(|ammo| inventory.ammo[ammo.index()] >= item.rounds);
        item.weapon.map_or(has_rounds, |weapon| inventory.weapons.has(weapon))
            && (item.armour == 0 || inventory.armour > 0)
            && item.key.is_none_or(|key| self.held_keys(scenario).contains(key.into()))
            && item.power.is_none_or(|power| self.now < player.powers[power.index()])
            && item.sigil.is_none_or(|sigil| self.progress.sigils >> (sigil - 1) & 1 == 1)
    }

    /// Gives a player every weapon, all the ammunition that it can carry, and every key.
    pub(crate) fn give_all(&mut self, scenario: &Scenario, id: PlayerId) {
        let rules = scenario.rules();
        self.add_keys(scenario, scenario.key_names().all());
        if let Some(inventory) = self.player_mut(id).map(|player| &mut player.inventory) {
            for (weapon, _) in rules.weapons.iter() {
                inventory.weapons = inventory.weapons.with(weapon);
            }
            for (ammo, row) in rules.ammo.iter() {
                inventory.ammo[ammo.index()] = row.most;
            }
        }
    }
}
