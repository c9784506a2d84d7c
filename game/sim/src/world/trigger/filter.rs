//! `trigger_filter`: tests a flag, a player's inventory, or a number of some entity.

use crate::entity_ref::EntityRef;
use crate::rules::SpawnRow;
use crate::scenario::{Field, FilterDef, FilterTest, Scenario, TargetRef};
use crate::world::World;

impl World {
    /// Whether a filter lets a use by `by` through. One whose subject is not in the game lets none.
    pub(super) fn passes_filter(&self, scenario: &Scenario, filter: &FilterDef, by: EntityRef) -> bool {
        let subject = filter.subject.as_ref().map_or(Some(by), |name| {
            scenario.target_table.with_name(name).iter().find_map(|named| match *named {
                TargetRef::Mover(index) => Some(EntityRef::Mover(index)),
                TargetRef::Trigger(index) => Some(EntityRef::Trigger(index)),
                TargetRef::Machine(id) => Some(EntityRef::Machine(id)),
                _ => None,
            })
        });
        subject.is_some_and(|subject| self.test(scenario, &filter.test, subject) != filter.is_inverted)
    }

    fn test(&self, scenario: &Scenario, test: &FilterTest, subject: EntityRef) -> bool {
        let rules = scenario.rules();
        match (test, subject) {
            (FilterTest::Flag(flag), _) => self.progress.flags.contains(flag),
            (FilterTest::Holds(goods), _) => {
                let holds_items = |id| goods.items.iter().all(|&kind| self.holds(scenario, id, kind));
                self.held_keys(scenario).contains(goods.key) && self.recipients(subject).any(holds_items)
            }
            (FilterTest::Class(class), EntityRef::Player(_)) => class == "player",
            (FilterTest::Class(class), EntityRef::Machine(id)) => {
                match (rules.row_for_class(class, 0), self.machines.get(id)) {
                    (Some(SpawnRow::Machine(kind)), Some(machine)) => rules[kind].name == rules[machine.kind].name,
                    _ => false,
                }
            }
            (FilterTest::Class(_), _) => false,
            (&FilterTest::Number { field, accepted, value }, _) => self
                .field(scenario, subject, field)
                .unwrap_or(0.0)
                .partial_cmp(&value)
                .is_some_and(|order| accepted.contains(&order)),
        }
    }

    fn field(&self, scenario: &Scenario, subject: EntityRef, field: Field) -> Option<f64> {
        Some(match (field, subject) {
            (Field::State, EntityRef::Mover(index)) => self.movers.get(index)?.state_number().into(),
            (Field::Health, EntityRef::Mover(index)) => self.movers.get(index)?.health(&scenario.movers[index]).into(),
            (Field::Health, EntityRef::Player(id)) => self.player(id)?.health.into(),
            (Field::Health, EntityRef::Machine(id)) => self.machines.get(id)?.health.into(),
            (Field::Disabled, EntityRef::Mover(index)) => self.movers.get(index)?.is_disabled().into(),
            (Field::Disabled, EntityRef::Trigger(index)) => (*self.triggers.get(index)?.is_disabled).into(),
            (Field::Count, EntityRef::Trigger(index)) => {
                self.triggers.get(index)?.uses_left(&scenario.triggers[index])? as f64
            }
            _ => return None,
        })
    }
}
