//! What a script can make a machine do.

use glam::DVec3;

use super::ai::MachineAi;
use super::state::Steering;
use crate::entity_ref::EntityRef;
use crate::protocol::{Action, MachineId, MoveKind};
use crate::scenario::Scenario;
use crate::world::World;

impl World {
    /// Sends a machine along a path to `goal`, or with none stops it.
    pub(crate) fn send_machine(&mut self, scenario: &Scenario, id: MachineId, goal: Option<DVec3>) {
        let mut ai = MachineAi::new(self, scenario, id);
        *ai.me_mut().has_orders = true;
        match goal.filter(|_| ai.me().is_alive()) {
            Some(goal) => ai.request_path(goal),
            None => {
                ai.me_mut().steering = Steering::Stand;
                ai.me_mut().path_request = None;
            }
        }
    }

    /// Starts one of a machine's moves, if it has an enemy and has rested. Returns whether it did.
    pub(crate) fn order_move(&mut self, scenario: &Scenario, id: MachineId, kind: MoveKind) -> bool {
        let mut ai = MachineAi::new(self, scenario, id);
        let me = ai.me();
        let is_ready =
            me.is_alive() && me.enemy.is_some() && !me.is_busy() && !me.is_frozen() && ai.now >= me.next_attack;
        if is_ready {
            ai.begin_move(kind);
        }
        is_ready
    }

    pub(crate) fn set_machine_enemy(&mut self, scenario: &Scenario, id: MachineId, enemy: Option<EntityRef>) {
        let mut ai = MachineAi::new(self, scenario, id);
        match enemy {
            Some(enemy) if ai.me().enemy() != Some(enemy) && enemy != ai.entity() => ai.set_enemy(enemy),
            Some(_) => {}
            None => ai.me_mut().enemy = None,
        }
    }

    /// A machine that is frozen breaks off its attack.
    pub(crate) fn set_machine_speed(&mut self, id: MachineId, factor: Option<f64>) {
        let machine = &mut self.machines[id];
        *machine.speed = factor;
        if machine.is_frozen() && machine.is_alive() && machine.active_move.take().is_some() {
            machine.begin(Action::Idle, self.now, 0.0);
        }
    }
}
