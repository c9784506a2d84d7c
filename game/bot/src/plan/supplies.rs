//! The items that a bot has seen, and how long a walk each is worth to it now.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;

use super::flood::Flood;
use super::stance::{Scout, Stance};
use super::{Goal, Mind};
use crate::combat::{damage_per_round, firepower};
use crate::senses::Senses;
use halfspace_sim::protocol::{Event, ItemKind, Mode, ThingKind, Tick};
use halfspace_sim::rules::{ITEM_RADIUS, ItemRow};

/// What things are worth, in units of walking: a new weapon, a power-up, and each point of damage that armour stops.
const WEAPON_WORTH: f64 = 3400.0;
const POWER_WORTH: f64 = 900.0;
const ARMOUR_WORTH: f64 = 40.0;
/// A point of health is worth the first when it is whole, and the second more at death's door.
const HEALTH_WORTH: [f64; 2] = [16.0, 240.0];
const FULL_HEALTH: f64 = 100.0;
/// A point of damage in ammunition is worth the first, and the second more when it has none. That halves once it
/// carries enough for `ENOUGH_FIREPOWER`.
const AMMO_WORTH: [f64; 2] = [0.5, 6.0];
const ENOUGH_FIREPOWER: f64 = 400.0;
/// It leaves a fight for what is worth this many times the walk, and this much more.
const URGENCY: f64 = 2.5;
const BOTHER: f64 = 250.0;
/// What it has set out for counts for this much more, so that it does not waver.
const RESOLVE: f64 = 1.4;
/// For how many seconds it leaves alone what it failed to get.
const FORGONE_SECONDS: f64 = 90.0;
/// Turning back from an item this often counts as failing to get it.
const MAX_WAVERINGS: u32 = 3;

#[derive(Clone, Debug)]
struct Supply {
    kind: ItemKind,
    position: DVec3,
    /// Found when it is first wanted.
    stances: Option<Vec<Stance>>,
    /// It is not to be had until then.
    back: Tick,
    is_forgone: bool,
    /// How often it has set out for it and thought again.
    waverings: u32,
}

/// An item that is worth the walk.
pub(super) struct Offer {
    pub(super) thing: u32,
    pub(super) stance: Stance,
    pub(super) is_urgent: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Supplies {
    seen: BTreeMap<u32, Supply>,
    /// The share of damage that its armour takes, which no Snapshot tells.
    absorbs: f64,
}

impl Supplies {
    pub(super) fn hear(&mut self, senses: &Senses, events: &[Event]) {
        for event in events {
            if let Event::PickedUp { player, item, .. } = *event
                && let Some(row) = senses.rules.items.get(item).filter(|row| row.armour > 0 && player == senses.me.id)
            {
                self.absorbs = row.absorbs;
            }
        }
    }

    pub(super) fn look(&mut self, senses: &Senses) {
        self.seen.retain(|_, supply| supply.back != Tick::NEVER);
        for thing in &senses.snapshot.things {
            let ThingKind::Item(kind) = thing.kind else { continue };
            let (position, back) = (thing.position, Tick(0));
            let fresh = Supply { kind, position, stances: None, back, is_forgone: false, waverings: 0 };
            let known = self.seen.entry(thing.id).or_insert(fresh);
            if known.position.distance(position) > 1.0 {
                (known.position, known.stances) = (position, None);
            }
            known.back = if known.is_forgone { known.back } else { back };
        }
    }

    /// Whether `thing` may be there. If it is seen not to be, it is given up until it should be back.
    pub(super) fn is_stocked(&mut self, senses: &Senses, thing: u32) -> bool {
        self.seen.get_mut(&thing).is_some_and(|supply| supply.is_stocked(senses, thing))
    }

    pub(super) fn forgo(&mut self, senses: &Senses, thing: u32) {
        if let Some(supply) = self.seen.get_mut(&thing) {
            (supply.back, supply.is_forgone) = (senses.now().after(FORGONE_SECONDS), true);
        }
    }

    /// It has given up on its way to `thing`.
    pub(super) fn turn_from(&mut self, senses: &Senses, thing: u32) {
        let Some(supply) = self.seen.get_mut(&thing) else { return };
        supply.waverings += 1;
        if supply.waverings.is_multiple_of(MAX_WAVERINGS) {
            self.forgo(senses, thing);
        }
    }

    /// The one that gives most for the walk, of those that are worth it.
    pub(super) fn best(&mut self, senses: &Senses, scout: Scout, flood: &Flood, mind: Mind) -> Option<Offer> {
        let (firepower, absorbs) = (firepower(senses), self.absorbs);
        let offers = self.seen.iter_mut().filter_map(|(&thing, supply)| {
            let is_sought = matches!(mind.present, Some((Goal::Fetch(sought), _)) if sought == thing);
            let worth = worth(senses, senses.rules.items.get(supply.kind)?, firepower, absorbs);
            let worth = if is_sought { worth * RESOLVE } else { worth };
            if worth < supply.position.distance(senses.me.position) || !supply.is_stocked(senses, thing) {
                return None;
            }
            let bounds = Bounds::around([supply.position]).grown(ITEM_RADIUS);
            let stances = supply.stances.get_or_insert_with(|| scout.touching(bounds, |body| body.touches(&bounds)));
            let priced = stances.iter().filter_map(|stance| {
                let price = flood.price(stance.place).filter(|price| price.first.is_none())?;
                Some((price.cost + stance.toll, stance))
            });
            let (cost, stance) = priced.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|(cost, _)| *cost < worth)?;
            Some((worth / (cost + BOTHER), thing, stance))
        });
        let (gain, thing, stance) = offers.max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Offer { thing, stance: stance.clone(), is_urgent: gain > URGENCY })
    }
}

impl Supply {
    fn is_stocked(&mut self, senses: &Senses, id: u32) -> bool {
        let is_shown = senses.snapshot.things.binary_search_by_key(&id, |thing| thing.id).is_ok();
        if senses.now() >= self.back && !is_shown && senses.sees(self.position) {
            let returns = senses.snapshot.mode == Mode::Deathmatch && senses.chart.is_placed(id);
            let row = senses.rules.items.get(self.kind).filter(|_| returns);
            self.back = row.map_or(Tick::NEVER, |row| senses.now().after(row.respawn));
        }
        senses.now() >= self.back
    }
}

/// The longest walk that is worth taking for an item.
fn worth(senses: &Senses, item: &ItemRow, firepower: f64, absorbs: f64) -> f64 {
    let me = senses.me;
    let want = (1.0 - f64::from(me.health) / FULL_HEALTH).max(0.0);
    let health = f64::from(item.health.min(item.health_limit - me.health).max(0));
    let armour = (f64::from(item.armour) * item.absorbs - f64::from(me.armour) * absorbs).max(0.0);
    let has_weapon = item.weapon.map(|weapon| me.weapons.has(weapon));
    // Together, a weapon stays where it is for those who have it.
    let ammo =
        item.ammo.filter(|_| has_weapon != Some(true) || senses.snapshot.mode != Mode::Coop).map_or(0.0, |ammo| {
            let rounds = item.rounds.min(senses.rules[ammo].most.saturating_sub(me.ammo[ammo.index()]));
            f64::from(rounds) * damage_per_round(senses, ammo)
        });
    health * (HEALTH_WORTH[0] + HEALTH_WORTH[1] * want * want)
        + armour * ARMOUR_WORTH
        + ammo * (AMMO_WORTH[0] + AMMO_WORTH[1] / (1.0 + firepower / ENOUGH_FIREPOWER))
        + if has_weapon == Some(false) { WEAPON_WORTH } else { 0.0 }
        + if item.power.is_some() { POWER_WORTH } else { 0.0 }
}
