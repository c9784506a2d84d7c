//! Loose things: items and missiles. They fly, bounce and come to rest by plane shifting, and block nothing.

mod flight;
mod item;
mod missile;

use glam::DVec3;
pub(super) use item::{ItemKind, ItemPlan};
pub(super) use missile::WeaponKind;
use serde::{Deserialize, Serialize};

use super::World;
use super::space::Owner;
use crate::protocol::{PlayerId, ThingView, Tick};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Thing {
    id: u32,
    nature: Nature,
    position: DVec3,
    velocity: DVec3,
    /// What it lies on, once it has stopped.
    support: Option<Owner>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
enum Nature {
    /// `plan` is its place among the Scenario's items, if the map put it there.
    Item {
        kind: ItemKind,
        plan: Option<usize>,
    },
    Missile {
        kind: WeaponKind,
        by: PlayerId,
        fuse: Tick,
    },
}

impl Thing {
    pub(super) fn is_placed_item(&self, index: usize) -> bool {
        matches!(self.nature, Nature::Item { plan, .. } if plan == Some(index))
    }

    pub(super) fn view(&self) -> ThingView {
        let model = match self.nature {
            Nature::Item { kind, .. } => kind.row().model,
            Nature::Missile { kind, .. } => kind.row().missile,
        };
        let (id, position, velocity) = (self.id, self.position, self.velocity);
        ThingView { id, model: model.into(), position, radius: self.radius(), velocity }
    }

    fn radius(&self) -> f64 {
        match self.nature {
            Nature::Item { .. } => item::RADIUS,
            Nature::Missile { kind, .. } => kind.row().radius,
        }
    }
}

impl World {
    fn add_thing(&mut self, nature: Nature, position: DVec3, velocity: DVec3, support: Option<Owner>) {
        self.things.push(Thing { id: self.things_made, nature, position, velocity, support });
        self.things_made = self.things_made.wrapping_add(1);
    }
}
