//! Machines, the game's monsters. `state` is what each remembers, `ai` runs one for a tick, and the rest are the
//! parts of that AI.

mod ai;
mod aim;
mod attack_moves;
mod locomotion;
mod orders;
mod pain;
mod path_requests;
mod perception;
mod skill;
mod spawn;
mod state;
mod tactics;
mod terrain;

use ai::MachineAi;
pub(crate) use path_requests::PathScheduler;
pub(crate) use state::Machine;
use state::SpawnCause;

use super::World;
use crate::player_movement::is_speed_factor;
use crate::protocol::MachineId;
use crate::scenario::Scenario;
use crate::validation::is_valid_body;

impl World {
    pub(crate) fn update_machines(&mut self, scenario: &Scenario) {
        for id in self.machines.ids() {
            MachineAi::new(self, scenario, id).update();
        }
        self.find_paths(scenario);
    }

    /// The living machines that `master` has summoned.
    pub(crate) fn minions(&self, master: MachineId) -> impl Iterator<Item = MachineId> {
        let is_minion = move |machine: &Machine| machine.origin == SpawnCause::Summoned(master) && machine.is_alive();
        self.machines.iter().filter(move |(_, machine)| is_minion(machine)).map(|(id, _)| id)
    }

    /// Whether machines that were read from a file can be played with `scenario`.
    pub(crate) fn has_valid_machines(&self, scenario: &Scenario) -> bool {
        self.machines.iter().all(|(_, machine)| {
            scenario.rules().machines.get(machine.kind).is_some_and(|row| {
                is_valid_body(&machine.body, row.body_shapes())
                    && machine.shape == row.shape()
                    && is_speed_factor(*machine.speed)
                    && (0..=row.health).contains(&machine.health)
                    && usize::from(machine.phase) <= row.phases.len()
                    && machine.active_move.is_none_or(|active_move| row.moves.contains(&active_move.kind))
            })
        })
    }
}
