//! Items: what each gives, how they are laid out, dropped and picked up.

use glam::DVec3;
use halfspace_engine::collision::Ellipsoid;
use halfspace_engine::level::Entity;
use serde::{Deserialize, Serialize};

use super::Nature;
use crate::protocol::{Noise, PlayerId};
use crate::sim::player::{FULL_HEALTH, Player};
use crate::sim::signal::{Outlet, Wiring};
use crate::sim::{Scenario, World};

/// Half an item's width and height.
pub(super) const RADIUS: f64 = 12.0;
/// An item is picked up from this far beyond its sides, which makes it as wide as mappers expect.
const GRASP: f64 = 4.0;
/// At the start an item is set down on a floor that is at most this far below it.
const MAX_DROP: f64 = 256.0;
/// From the origin of a box, which is a corner, to the middle of its base.
const FROM_CORNER: DVec3 = DVec3::new(16.0, 16.0, 0.0);
/// How fast a dropped item is tossed up, and at most sideways.
const TOSS: (f64, f64) = (250.0, 100.0);
const MAX_AMMO: i32 = 100;

#[derive(Clone, Copy, Debug)]
pub(in crate::sim) enum Gift {
    Health { amount: i32, limit: i32 },
    Armour(i32),
    Ammo(i32),
    SilverKey,
    GoldKey,
}

pub(in crate::sim) struct ItemRow {
    /// The Quake class that it stands in for, and the spawnflags that an entity must have.
    class: &'static str,
    flags: u32,
    /// From an entity's origin to the middle of its base.
    base: DVec3,
    pub(super) model: &'static str,
    pub(in crate::sim) gift: Gift,
}

const fn row(class: &'static str, flags: u32, base: DVec3, model: &'static str, gift: Gift) -> ItemRow {
    ItemRow { class, flags, base, model, gift }
}

const DROPPED_CLASS: &str = "item_rockets";

/// The first row that fits an entity is its kind.
const ITEMS: &[ItemRow] = &[
    row("item_health", 2, FROM_CORNER, "items/health_large", Gift::Health { amount: 100, limit: 250 }),
    row("item_health", 1, FROM_CORNER, "items/health_small", Gift::Health { amount: 15, limit: FULL_HEALTH }),
    row("item_health", 0, FROM_CORNER, "items/health", Gift::Health { amount: 25, limit: FULL_HEALTH }),
    row("item_armor1", 0, DVec3::ZERO, "items/armour_light", Gift::Armour(100)),
    row("item_armor2", 0, DVec3::ZERO, "items/armour_medium", Gift::Armour(150)),
    row("item_armorInv", 0, DVec3::ZERO, "items/armour_heavy", Gift::Armour(200)),
    row("item_shells", 0, FROM_CORNER, "items/shells", Gift::Ammo(5)),
    row("item_spikes", 0, FROM_CORNER, "items/rivets", Gift::Ammo(5)),
    row("item_rockets", 0, FROM_CORNER, "items/rockets", Gift::Ammo(5)),
    row("item_cells", 0, FROM_CORNER, "items/cells", Gift::Ammo(5)),
    row("weapon_supershotgun", 0, DVec3::ZERO, "weapons/shotgun", Gift::Ammo(10)),
    row("weapon_nailgun", 0, DVec3::ZERO, "weapons/riveter", Gift::Ammo(10)),
    row("weapon_supernailgun", 0, DVec3::ZERO, "weapons/riveter", Gift::Ammo(10)),
    row("weapon_grenadelauncher", 0, DVec3::ZERO, "weapons/mortar", Gift::Ammo(10)),
    row("weapon_rocketlauncher", 0, DVec3::ZERO, "weapons/launcher", Gift::Ammo(10)),
    row("weapon_lightning", 0, DVec3::ZERO, "weapons/beam", Gift::Ammo(10)),
    row("item_key1", 0, DVec3::ZERO, "items/key_silver", Gift::SilverKey),
    row("item_key2", 0, DVec3::ZERO, "items/key_gold", Gift::GoldKey),
];

/// A row of the table of items.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(in crate::sim) struct ItemKind(usize);

impl ItemKind {
    pub(in crate::sim) fn of(class: &str, flags: u32) -> Option<Self> {
        ITEMS.iter().position(|row| row.class == class && flags & row.flags == row.flags).map(Self)
    }

    pub(in crate::sim) fn row(self) -> &'static ItemRow {
        &ITEMS[self.0]
    }
}

/// An item as the map gives it.
#[derive(Clone, Debug)]
pub(in crate::sim) struct ItemPlan {
    kind: ItemKind,
    centre: DVec3,
    outlet: Option<Outlet>,
}

impl ItemPlan {
    pub(in crate::sim) fn read(entity: &Entity, wiring: &mut Wiring) -> Option<Self> {
        let kind = ItemKind::of(entity.class(), entity.number_or("spawnflags", 0.0) as u32)?;
        let centre = entity.origin() + kind.row().base + DVec3::Z * RADIUS;
        Some(Self { kind, centre, outlet: wiring.outlet(entity, entity.get("message")) })
    }
}

impl Player {
    /// Takes `gift` if it is of any use.
    pub(in crate::sim) fn take(&mut self, gift: Gift) -> bool {
        let raise = |value: &mut i32, to: i32| std::mem::replace(value, to.max(*value)) < to;
        let Self { health, armour, ammo, keys, .. } = self;
        match gift {
            Gift::Health { amount, limit } => raise(health, limit.min(*health + amount)),
            Gift::Armour(amount) => raise(armour, amount),
            Gift::Ammo(amount) => raise(ammo, MAX_AMMO.min(*ammo + amount)),
            Gift::SilverKey => !std::mem::replace(&mut keys.silver, true),
            Gift::GoldKey => !std::mem::replace(&mut keys.gold, true),
        }
    }
}

impl World {
    /// Sets the map's items down. They are swept as bodies are, since mappers stand them on clip brushes.
    pub(in crate::sim) fn lay_out_items(&mut self, scenario: &Scenario) {
        let (shape, fall) = (Ellipsoid::new(RADIUS, RADIUS), DVec3::NEG_Z * MAX_DROP);
        for (index, &ItemPlan { kind, centre, .. }) in scenario.items.iter().enumerate() {
            let region = shape.bounds(centre).union(shape.bounds(centre + fall));
            let floor = self.obstacles(scenario, region, |_| true).sweep(shape, centre, fall);
            let position = centre + fall * floor.map_or(0.0, |(hit, _)| hit.fraction);
            self.add_thing(Nature::Item { kind, plan: Some(index) }, position, DVec3::ZERO, floor.map(|floor| floor.1));
        }
    }

    pub(in crate::sim) fn drop_item(&mut self, kind: ItemKind, centre: DVec3, velocity: DVec3) {
        self.add_thing(Nature::Item { kind, plan: None }, centre, velocity, None);
    }

    /// Tosses out some of a dead player's ammunition.
    pub(in crate::sim) fn drop_pack(&mut self, id: PlayerId) {
        let Some(player) = self.player(id).filter(|player| player.ammo > 0) else { return };
        let (centre, (up, aside)) = (player.motion.body.position(), TOSS);
        let velocity = DVec3::new(self.random.between(-aside..aside), self.random.between(-aside..aside), up);
        if let Some(kind) = ItemKind::of(DROPPED_CLASS, 0) {
            self.drop_item(kind, centre, velocity);
        }
    }

    pub(in crate::sim) fn touch_items(&mut self, scenario: &Scenario, id: PlayerId) {
        let Some(player) = self.players[id.index()].as_mut() else { return };
        let reach = player.motion.body.bounds().grown(RADIUS + GRASP);
        let mut taken = Vec::new();
        self.things.retain(|thing| {
            let Nature::Item { kind, plan } = thing.nature else { return true };
            if !reach.contains(thing.position) {
                return true;
            }
            // An item that fires targets is always taken, or a player with no use for it could not go on.
            let outlet = plan.and_then(|plan| scenario.items[plan].outlet);
            let is_taken = player.take(kind.row().gift) || outlet.is_some();
            taken.extend(is_taken.then_some((thing.position, outlet)));
            !is_taken
        });
        for (at, outlet) in taken {
            self.noise(Noise::Pickup, at);
            self.fire(scenario, outlet, id);
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_item_has_a_built_in_model() {
        for row in super::ITEMS {
            assert!(halfspace_assets::file(&format!("models/{}.glb", row.model)).is_some(), "{}", row.model);
        }
    }
}
