//! Elevator calls: the floor that each entity which targets an elevator is on, and where it sends a car that is there.

use std::collections::BTreeMap;

use super::mover_def::{MoverClass, MoverDef};
use super::target_table::{OutputId, TargetRef};
use super::{Scenario, SpawnedEntity};

const BUTTON_GOES_DOWN: u32 = 1;
/// A caller this far below a floor is on it, as a button that is sunk into the floor is.
const FLOOR_MARGIN: f64 = 16.0;

/// What one entity asks of an elevator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ElevatorCall {
    /// The stop that it calls the car to. A button in the car has none.
    floor: Option<usize>,
    onward: Onward,
}

/// Where a call sends a car that is already on its floor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Onward {
    Nowhere,
    /// To the next stop of the route, or to the one before.
    Next,
    Previous,
    /// To the next stop, and from the last to the first.
    Round,
}

impl ElevatorCall {
    /// The stop to which it sends a car that is at `stop`, of `stops`.
    pub fn destination(self, stop: usize, stops: usize) -> usize {
        match (self.floor, self.onward) {
            (Some(floor), _) if floor != stop => floor,
            (_, Onward::Nowhere) => stop,
            (_, Onward::Next) => (stop + 1).min(stops - 1),
            (_, Onward::Previous) => stop.saturating_sub(1),
            (_, Onward::Round) => (stop + 1) % stops,
        }
    }
}

impl Scenario {
    /// The call of each output, for each elevator that it targets.
    pub(super) fn find_elevator_calls(&self) -> BTreeMap<(OutputId, usize), ElevatorCall> {
        let mut calls = BTreeMap::new();
        if self.movers.iter().any(|def| matches!(def.class, MoverClass::Elevator)) {
            for (caller, output) in
                self.spawned.iter().flat_map(|it| it.outputs.iter().map(move |&output| (it, output)))
            {
                for target_ref in self.target_table.used_by(output) {
                    if let TargetRef::Mover(index) = target_ref
                        && matches!(self.movers[index].class, MoverClass::Elevator)
                    {
                        calls.insert((output, index), self.call_of(caller, index));
                    }
                }
            }
        }
        calls
    }

    fn call_of(&self, caller: &SpawnedEntity, elevator: usize) -> ElevatorCall {
        let def = &self.movers[elevator];
        let entity = &self.level.entities()[caller.entity as usize];
        let place = entity.model.map_or(entity.origin(), |model| self.level.geometry().models[model].bounds.centre());
        let is_in_car = matches!(caller.target_ref, TargetRef::Mover(index) if def.attached.contains(&index));
        let route_descends = def.route.last().is_some_and(|stop| stop.offset.z < 0.0);
        let onward = match entity.class() {
            "func_elvtr_button" if entity.has_flag(BUTTON_GOES_DOWN) == route_descends => Onward::Next,
            "func_elvtr_button" => Onward::Previous,
            "func_button" => Onward::Round,
            _ => Onward::Nowhere,
        };
        ElevatorCall { floor: (!is_in_car).then(|| floor_at(def, place.z)), onward }
    }
}

/// The highest floor that is not above `height`, or else the lowest.
fn floor_at(def: &MoverDef, height: f64) -> usize {
    let rank = |stop: &usize| {
        let above = height + FLOOR_MARGIN - (def.bounds.max.z + def.route[*stop].offset.z);
        (above < 0.0, above.abs() as u64)
    };
    (0..def.route.len()).min_by_key(rank).unwrap_or(0)
}
