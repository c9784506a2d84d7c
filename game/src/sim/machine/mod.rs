//! The enemies, as targets that stand where they are put.

mod rows;

use glam::DVec3;
use halfspace_engine::collision::Ellipsoid;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Entity;
use halfspace_engine::math::Angles;
use halfspace_engine::physics::{Body, Build};
pub use rows::{Frame, MachineRow, MoveRow, Style};
use serde::{Deserialize, Serialize};

use super::damage::Blow;
use super::scenario::Named;
use super::signal::{Outlet, Wiring};
use super::space::Owner;
use super::{Scenario, World};
use crate::protocol::{Action, MachineId, MachineKind, MachineView, PlayerId};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Machine {
    pub(super) kind: MachineKind,
    pub(super) body: Body<Owner>,
    /// What shots and other bodies meet. It stands on the body's feet.
    pub(super) shape: Ellipsoid,
    pub(super) health: i32,
}

#[derive(Clone, Debug)]
pub(super) struct MachinePlan {
    kind: MachineKind,
    origin: DVec3,
    outlet: Option<Outlet>,
}

impl MachinePlan {
    pub(super) fn read(entity: &Entity, kind: MachineKind, _: &Named, wiring: &mut Wiring) -> Self {
        Self { kind, origin: entity.origin(), outlet: wiring.outlet(entity, entity.get("message")) }
    }
}

impl Machine {
    pub(super) fn is_alive(&self) -> bool {
        self.health > 0
    }

    /// Whether movers and blasts can move it.
    pub(super) fn is_loose(&self) -> bool {
        true
    }

    pub(super) fn centre(&self) -> DVec3 {
        self.body.position() + DVec3::Z * (self.shape.tall() - self.body.shape().tall())
    }

    pub(super) fn bounds(&self) -> Bounds {
        self.shape.bounds(self.centre())
    }

    pub(super) fn jolt(&mut self) {}

    pub(super) fn view(&self, id: MachineId) -> Option<MachineView> {
        let (position, action) =
            (self.centre() - DVec3::Z * self.shape.tall(), if self.is_alive() { Action::Idle } else { Action::Die });
        Some(MachineView { id, kind: self.kind, position, action, health: self.health, ..MachineView::default() })
    }
}

impl World {
    pub(super) fn place_machines(&mut self, scenario: &Scenario) {
        for plan in &scenario.machines {
            self.spawn_machine(scenario, plan.kind, plan.origin);
        }
    }

    pub(super) fn spawn_machine(&mut self, scenario: &Scenario, kind: MachineKind, origin: DVec3) -> bool {
        let row = &scenario.rules()[kind];
        let shape = Ellipsoid::new(row.size().radius(), row.size().half_height());
        let body = Body::new(Build { standing: shape, crouching: shape }, origin + DVec3::Z * (shape.tall() - 24.0));
        self.machines.push(Machine { kind, body, shape: row.shape(), health: row.health });
        true
    }

    pub(super) fn move_machines(&mut self, _: &Scenario) {}

    pub(super) fn use_machine(&mut self, _: &Scenario, _: MachineId, _: Owner) {}

    pub(super) fn remove_machine(&mut self, id: MachineId) {
        self.machines[id].health = 0;
    }

    pub(super) fn machine_teleported(&mut self, _: MachineId, _: Angles) {}

    pub(super) fn machine_hurt(&mut self, scenario: &Scenario, id: MachineId, blow: &Blow) {
        if !self.machines[id].is_alive() {
            self.fire(scenario, scenario.machines.get(id.index()).and_then(|plan| plan.outlet), blow.by);
        }
    }

    pub(super) fn alert(&mut self, _: &Scenario, _: DVec3, _: PlayerId) {}

    pub(super) fn check_machines(&self, scenario: &Scenario) -> Result<(), &'static str> {
        let is_known = self.machines.iter().all(|(_, machine)| scenario.rules().machines.get(machine.kind).is_some());
        (is_known && self.machines.len() >= scenario.machines.len()).then_some(()).ok_or("a machine is damaged")
    }
}
