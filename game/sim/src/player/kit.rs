//! What a player carries, what items add to it, and what it takes to the next level.

use serde::{Deserialize, Serialize};

use crate::protocol::{AmmoKind, ItemKind, Keys, Mode, PlayerId, WeaponKind, Weapons};
use crate::rules::{ItemRow, Key, Rules};
use crate::{Scenario, World};

/// The factor on the rounds in an item, by skill.
const SKILL_ROUNDS: [f64; 3] = [1.5, 1.0, 1.0];
/// No row gives more.
const MOST_ARMOUR: i32 = 999;

/// What a player takes from one level to the next. Any value is safe: joining holds it to the rules.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Carry {
    /// The skill that the next level is to have, if a `trigger_setskill` chose one.
    pub skill: Option<u8>,
    pub(super) health: i32,
    pub(super) sigils: u32,
    pub(super) kit: Kit,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Kit {
    pub(crate) armour: i32,
    /// The share of damage that the armour takes.
    absorbs: f64,
    /// The one in hand.
    pub(crate) weapon: WeaponKind,
    pub(crate) weapons: Weapons,
    pub(crate) ammo: [u16; AmmoKind::MOST],
}

impl Kit {
    /// What everyone starts with, and as much of `brought` as the rules allow.
    pub(super) fn new(rules: &Rules, brought: Option<&Self>) -> Self {
        let (nothing, mut kit) = (Self::default(), Self::default());
        let had = brought.unwrap_or(&nothing);
        let weapons = rules.weapons.iter().filter(|(kind, row)| row.starts || had.weapons.has(*kind));
        kit.weapons = weapons.fold(Weapons::default(), |set, (kind, _)| set.with(kind));
        for (kind, row) in rules.ammo.iter() {
            kit.ammo[kind.index()] = had.ammo[kind.index()].max(row.start).min(row.most);
        }
        if (0.0..=1.0).contains(&had.absorbs) {
            (kit.armour, kit.absorbs) = (had.armour.clamp(0, MOST_ARMOUR), had.absorbs);
        }
        let kept = Some(had.weapon).filter(|&weapon| had.weapons.has(weapon) && kit.weapons.has(weapon));
        kit.weapon = kept.or_else(|| kit.best_weapon(rules)).or(kit.weapons.iter().next()).unwrap_or_default();
        kit
    }

    /// Whether it could be in a game with `rules`.
    pub(crate) fn is_sound(&self, rules: &Rules) -> bool {
        let is_known = |weapon| rules.weapons.get(weapon).is_some();
        let has_known_weapons = is_known(self.weapon) && self.weapons.iter().all(is_known);
        has_known_weapons && (0..=MOST_ARMOUR).contains(&self.armour) && (0.0..=1.0).contains(&self.absorbs)
    }

    pub(super) fn is_loaded(&self, rules: &Rules, weapon: WeaponKind) -> bool {
        rules[weapon].ammo.is_none_or(|ammo| self.ammo[ammo.index()] >= rules[weapon].cost)
    }

    pub(super) fn best_weapon(&self, rules: &Rules) -> Option<WeaponKind> {
        self.weapons.iter().filter(|&weapon| self.is_loaded(rules, weapon)).max_by_key(|&weapon| rules[weapon].rank)
    }

    /// Lets the armour take its share of `damage`, and gives the rest.
    pub(crate) fn absorb(&mut self, damage: i32) -> i32 {
        let absorbed = ((f64::from(damage) * self.absorbs).round() as i32).min(self.armour);
        self.armour -= absorbed;
        damage - absorbed
    }

    fn wear(&mut self, item: &ItemRow) -> bool {
        let is_better = f64::from(item.armour) * item.absorbs > f64::from(self.armour) * self.absorbs;
        if is_better {
            (self.armour, self.absorbs) = (item.armour, item.absorbs);
        }
        is_better
    }

    fn load(&mut self, rules: &Rules, ammo: AmmoKind, rounds: u16) -> bool {
        let held = &mut self.ammo[ammo.index()];
        raise(held, held.saturating_add(rounds).min(rules[ammo].most))
    }
}

/// Raises `value` to `to`, and says whether that was a gain.
fn raise<T: Copy + Ord>(value: &mut T, to: T) -> bool {
    std::mem::replace(value, to.max(*value)) < to
}

impl World {
    /// Gives a living player all in an item that it has a use for, and says whether there was any.
    pub(crate) fn give(&mut self, scenario: &Scenario, id: PlayerId, kind: ItemKind) -> bool {
        let (rules, settings, now) = (scenario.rules(), scenario.settings(), self.now);
        let (item, progress) = (&rules[kind], &mut self.progress);
        let player = self.players.get_mut(id.index()).and_then(Option::as_mut);
        let Some(player) = player.filter(|player| player.is_alive()) else { return false };

        let bounty = if settings.mode == Mode::Deathmatch { 1.0 } else { settings.by_skill(SKILL_ROUNDS) };
        let (health, rounds) = (item.health_limit.min(player.health + item.health), f64::from(item.rounds) * bounty);
        let mut is_of_use = raise(&mut player.health, health) | player.kit.wear(item);
        is_of_use |= item.ammo.is_some_and(|ammo| player.kit.load(rules, ammo, rounds as u16));
        is_of_use |= match item.key {
            Some(Key::Silver) => raise(&mut progress.keys.silver, true),
            Some(Key::Gold) => raise(&mut progress.keys.gold, true),
            None => false,
        };
        if let Some(weapon) = item.weapon.filter(|&weapon| !player.kit.weapons.has(weapon)) {
            player.kit.weapons = player.kit.weapons.with(weapon);
            player.switch_to(weapon, now);
            is_of_use = true;
        }
        if let Some(power) = item.power {
            player.powers[power.index()] = now.after(rules[power].seconds);
        }
        progress.sigils |= item.sigil.map_or(0, |sigil| 1 << (sigil - 1));
        is_of_use || item.power.is_some() || item.sigil.is_some()
    }

    /// Gives a player every weapon, all the ammunition that it can carry, and both keys.
    pub(crate) fn give_all(&mut self, rules: &Rules, id: PlayerId) {
        self.progress.keys = Keys { silver: true, gold: true };
        if let Some(kit) = self.player_mut(id).map(|player| &mut player.kit) {
            rules.weapons.iter().for_each(|(weapon, _)| kit.weapons = kit.weapons.with(weapon));
            rules.ammo.iter().for_each(|(ammo, row)| kit.ammo[ammo.index()] = row.most);
        }
    }
}
