//! Which of the level's entities each mover, trigger, thing and machine of a game came from.

use super::{MoverClass, MoverDef, Scenario, TargetRef, ThingClass};

/// What an entity of the level has become.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[expect(missing_docs, reason = "each is named for its kind")]
pub enum PlacedKind {
    Trigger,
    Secret,
    Mover,
    Item,
    Prop,
    Trap,
    TeleportTrain,
    Machine,
}

/// An entity of the level that takes part in a game.
#[derive(Clone, Copy, Debug)]
pub struct Placed {
    /// Its index among the level's entities.
    pub entity: usize,
    /// What it has become.
    pub kind: PlacedKind,
    /// Its index in the World's list of its kind. For an item or a prop, it is the thing's id.
    pub index: usize,
    /// Whether it can be among the [active entities](crate::World::active_entities). A plain wall cannot.
    pub can_act: bool,
}

impl MoverDef {
    /// Whether it does its work by carrying or pushing what touches it.
    pub(crate) fn is_ridden(&self) -> bool {
        self.class.power().is_some() || matches!(self.class, MoverClass::Train { .. } | MoverClass::Elevator)
    }
}

impl Scenario {
    /// Each entity that takes part, in the level's order.
    pub fn placed(&self) -> impl Iterator<Item = Placed> {
        self.spawned.iter().filter_map(|spawned| {
            let entity = spawned.entity as usize;
            let is_named = self.level.entities()[entity].get("targetname").is_some();
            let (kind, index, can_act) = match spawned.target_ref {
                TargetRef::Mover(index) => {
                    let can_act = match self.movers[index].class {
                        MoverClass::Gate { .. } => false,
                        MoverClass::Wall | MoverClass::ToggledWall { .. } => is_named,
                        _ => true,
                    };
                    (PlacedKind::Mover, index, can_act)
                }
                TargetRef::Trigger(index) => {
                    let def = &self.triggers[index];
                    let is_touched = def.touched_by_players || def.touched_by_machines || def.health > 0;
                    let kind = if def.is_secret() { PlacedKind::Secret } else { PlacedKind::Trigger };
                    (kind, index, is_named || is_touched || def.moves_players())
                }
                TargetRef::Thing(index) => match self.things[index].class {
                    ThingClass::Item(_) => (PlacedKind::Item, index, true),
                    ThingClass::Prop(_) => (PlacedKind::Prop, index, false),
                },
                TargetRef::Trap(index) => (PlacedKind::Trap, index, false),
                TargetRef::TeleportTrain(index) => (PlacedKind::TeleportTrain, index, false),
                TargetRef::Machine(id) => (PlacedKind::Machine, id.index(), false),
                TargetRef::Light(_) => return None,
            };
            Some(Placed { entity, kind, index, can_act })
        })
    }

    /// The level's index of the entity that `target` came from. What was added during the game has none.
    pub(crate) fn entity_of(&self, target: TargetRef) -> Option<usize> {
        let entity = match target {
            TargetRef::Trigger(index) => self.triggers[index].entity,
            _ => self.spawned.iter().find(|spawned| spawned.target_ref == target)?.entity,
        };
        Some(entity as usize)
    }
}
