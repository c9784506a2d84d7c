//! Item goals: the items that the bot has seen, each weighted by the longest walk that it is now worth.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_sim::protocol::{Event, ItemKind, Mode, ThingKind, Tick};
use halfspace_sim::rules::{ITEM_RADIUS, ItemRow};

use super::activation_spot::{ActivationSpot, SpotFinder};
use super::goal::{Goal, GoalContext};
use super::search::GoalSearch;
use crate::combat::{damage_per_round, firepower};
use crate::perception::Perception;

/// Item weights, in units of walking: a new weapon, a power-up, and each point of damage that armour stops.
const WEAPON_WEIGHT: f64 = 3400.0;
const POWER_WEIGHT: f64 = 900.0;
const ARMOUR_WEIGHT: f64 = 40.0;
/// The weight of a point of health: the first at full health, plus up to the second when nearly dead.
const HEALTH_WEIGHT: [f64; 2] = [16.0, 240.0];
const FULL_HEALTH: f64 = 100.0;
/// The weight of a point of damage in ammunition: the first, plus the second when the bot has none. The second is
/// halved once the bot carries `ENOUGH_FIREPOWER`.
const AMMO_WEIGHT: [f64; 2] = [0.5, 6.0];
const ENOUGH_FIREPOWER: f64 = 400.0;
/// The bot leaves a fight for an item whose weight is this many times the cost of the walk plus `DETOUR_COST`.
const URGENCY: f64 = 2.5;
const DETOUR_COST: f64 = 250.0;
/// The factor in favour of the current goal, so that the bot does not switch back and forth.
const CURRENT_GOAL_BONUS: f64 = 1.4;
/// For how many seconds an item is ignored after a failure to get it.
const IGNORE_SECONDS: f64 = 90.0;
/// Abandoning an item this many times counts as failing to get it.
const MAX_ABANDONS: u32 = 3;

#[derive(Clone, Debug)]
struct KnownItem {
    kind: ItemKind,
    position: DVec3,
    /// Found when the item is first wanted.
    spots: Option<Vec<ActivationSpot>>,
    /// The item is unavailable until this tick.
    available_at: Tick,
    is_ignored: bool,
    /// How many times the bot has gone for the item and given up.
    abandons: u32,
}

/// An item that is worth the walk.
pub(super) struct ItemGoal {
    pub(super) thing: u32,
    pub(super) spot: ActivationSpot,
    pub(super) is_urgent: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct ItemGoals {
    seen: BTreeMap<u32, KnownItem>,
    /// The fraction of damage that the bot's armour absorbs, which no Snapshot shows.
    absorbs: f64,
}

impl ItemGoals {
    pub(super) fn observe_events(&mut self, perception: &Perception, events: &[Event]) {
        for event in events {
            if let Event::PickedUp { player, item, .. } = *event
                && let Some(row) =
                    perception.rules.items.get(item).filter(|row| row.armour > 0 && player == perception.me.id)
            {
                self.absorbs = row.absorbs;
            }
        }
    }

    pub(super) fn observe_items(&mut self, perception: &Perception) {
        self.seen.retain(|_, known| known.available_at != Tick::NEVER);
        for thing in &perception.snapshot.things {
            let ThingKind::Item(kind) = thing.kind else { continue };
            let position = thing.position;
            let available_at = Tick(0);
            let fresh = KnownItem { kind, position, spots: None, available_at, is_ignored: false, abandons: 0 };
            let known = self.seen.entry(thing.id).or_insert(fresh);
            if known.position.distance(position) > 1.0 {
                known.position = position;
                known.spots = None;
            }
            known.available_at = if known.is_ignored { known.available_at } else { available_at };
        }
    }

    /// Whether the item `thing` may be there. If it is seen to be missing, it is ignored until it should respawn.
    pub(super) fn is_available(&mut self, perception: &Perception, thing: u32) -> bool {
        self.seen.get_mut(&thing).is_some_and(|known| known.is_available(perception, thing))
    }

    pub(super) fn ignore_item(&mut self, perception: &Perception, thing: u32) {
        if let Some(known) = self.seen.get_mut(&thing) {
            known.available_at = perception.now().after(IGNORE_SECONDS);
            known.is_ignored = true;
        }
    }

    /// Records that the bot gave up on its way to `thing`.
    pub(super) fn abandon_item(&mut self, perception: &Perception, thing: u32) {
        let Some(known) = self.seen.get_mut(&thing) else { return };
        known.abandons += 1;
        if known.abandons.is_multiple_of(MAX_ABANDONS) {
            self.ignore_item(perception, thing);
        }
    }

    /// The item with the best ratio of weight to cost, among those that are worth the walk.
    pub(super) fn best(
        &mut self,
        perception: &Perception,
        finder: SpotFinder,
        search: &GoalSearch,
        context: GoalContext,
    ) -> Option<ItemGoal> {
        let firepower = firepower(perception);
        let absorbs = self.absorbs;
        let candidates = self.seen.iter_mut().filter_map(|(&thing, known)| {
            let is_sought = matches!(context.current, Some((Goal::PickUp(sought), _)) if sought == thing);
            let weight = weight(perception, perception.rules.items.get(known.kind)?, firepower, absorbs);
            let weight = if is_sought { weight * CURRENT_GOAL_BONUS } else { weight };
            if weight < known.position.distance(perception.me.position) || !known.is_available(perception, thing) {
                return None;
            }
            let bounds = Bounds::around([known.position]).grown(ITEM_RADIUS);
            let spots = known.spots.get_or_insert_with(|| finder.touch_spots(bounds, |body| body.touches(&bounds)));
            let with_costs = spots.iter().filter_map(|spot| {
                let path_cost = search.path_cost(spot.place).filter(|path_cost| path_cost.first.is_none())?;
                Some((path_cost.cost + spot.extra_cost, spot))
            });
            let (cost, spot) = with_costs.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|(cost, _)| *cost < weight)?;
            Some((weight / (cost + DETOUR_COST), thing, spot))
        });
        let (gain, thing, spot) = candidates.max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(ItemGoal { thing, spot: spot.clone(), is_urgent: gain > URGENCY })
    }
}

impl KnownItem {
    fn is_available(&mut self, perception: &Perception, id: u32) -> bool {
        let is_shown = perception.snapshot.things.binary_search_by_key(&id, |thing| thing.id).is_ok();
        if perception.now() >= self.available_at && !is_shown && perception.sees(self.position) {
            let returns = perception.snapshot.mode == Mode::Deathmatch && perception.graph.is_placed(id);
            let row = perception.rules.items.get(self.kind).filter(|_| returns);
            self.available_at = row.map_or(Tick::NEVER, |row| perception.now().after(row.respawn));
        }
        perception.now() >= self.available_at
    }
}

/// The longest walk that is worth taking for an item.
fn weight(perception: &Perception, item: &ItemRow, firepower: f64, absorbs: f64) -> f64 {
    let me = perception.me;
    let missing_health = (1.0 - f64::from(me.health) / FULL_HEALTH).max(0.0);
    let health = f64::from(item.health.min(item.health_limit - me.health).max(0));
    let armour = (f64::from(item.armour) * item.absorbs - f64::from(me.armour) * absorbs).max(0.0);
    let has_weapon = item.weapon.map(|weapon| me.weapons.has(weapon));
    // In co-op, a weapon cannot be picked up by a player who already has it.
    let ammo =
        item.ammo.filter(|_| has_weapon != Some(true) || perception.snapshot.mode != Mode::Coop).map_or(0.0, |ammo| {
            let rounds = item.rounds.min(perception.rules[ammo].most.saturating_sub(me.ammo[ammo.index()]));
            f64::from(rounds) * damage_per_round(perception, ammo)
        });
    health * (HEALTH_WEIGHT[0] + HEALTH_WEIGHT[1] * missing_health * missing_health)
        + armour * ARMOUR_WEIGHT
        + ammo * (AMMO_WEIGHT[0] + AMMO_WEIGHT[1] / (1.0 + firepower / ENOUGH_FIREPOWER))
        + if has_weapon == Some(false) { WEAPON_WEIGHT } else { 0.0 }
        + if item.power.is_some() { POWER_WEIGHT } else { 0.0 }
}
