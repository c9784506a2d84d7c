//! Movers that are attached to others by their `parent` key.

use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Entity;

use super::target_table::{TargetRef, sanitise_message};
use super::{Scenario, Warning};

/// The most movers above another. A wheel on an arm on a turntable on a train has three.
const MAX_DEPTH: usize = 8;

impl Scenario {
    /// Links each mover to the first that its `parent` names.
    pub(super) fn attach_movers(&mut self, entities: &[Entity]) {
        let mut children = Vec::new();
        for spawned in &self.spawned {
            let entity = &entities[spawned.entity as usize];
            let (TargetRef::Mover(index), Some(name)) = (spawned.target_ref, entity.get("parent")) else { continue };
            self.movers[index].parent = self.target_table.with_name(name).iter().find_map(|named| match *named {
                TargetRef::Mover(parent) => Some(parent),
                _ => None,
            });
            children.push((index, entity.line, name));
        }
        for &(index, line, name) in &children {
            let fault = match self.ancestors(index).take(MAX_DEPTH + 1).count() {
                0 => "is no mover".into(),
                1..=MAX_DEPTH => continue,
                _ => format!("leads round in a loop, or through more than {MAX_DEPTH} movers"),
            };
            self.movers[index].parent = None;
            let text = format!("the `parent` `{}` {fault}, so this mover is not attached", sanitise_message(name));
            self.warnings.push(Warning { line, text });
        }

        children.sort_by_cached_key(|&(index, ..)| self.ancestors(index).count());
        for (index, ..) in children {
            let ancestors: Vec<usize> = self.ancestors(index).collect();
            // About its parent's pivot, a mover that only slides has an offset that interpolates in a straight line.
            if let (Some(&parent), None) = (ancestors.first(), self.movers[index].turning) {
                self.movers[index].axes = self.movers[parent].axes;
            }
            for ancestor in ancestors {
                self.movers[ancestor].attached.push(index);
            }
        }
    }

    /// The box around `bounds` wherever the movers above mover `index` can take it.
    pub(super) fn carried_range(&self, index: usize, bounds: Bounds) -> Bounds {
        self.ancestors(index).fold(bounds, |range, ancestor| self.movers[ancestor].sweep(range))
    }

    /// A mover's parent, that one's parent, and so on.
    pub(crate) fn ancestors(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.movers[index].parent, |&index| self.movers[index].parent)
    }
}
