//! Linked doors: those that touch, and so move as one.

use std::sync::Arc;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;

use super::key_names::KeySet;
use super::mover_def::{Door, MoverClass, MoverDef};

/// How near a player must come for a door to open.
const DOOR_FIELD: DVec3 = DVec3::new(60.0, 60.0, 8.0);

#[derive(Clone, Debug)]
pub(crate) struct DoorGroup {
    /// Never empty. All are attached to the same mover, or to none.
    pub(crate) doors: Vec<usize>,
    /// The trigger field in which a body opens the doors; `None` if they need a use, a shot or a key.
    pub(crate) field: Option<Bounds>,
    pub(crate) keys: KeySet,
}

/// Gives each door that has no message that of a door that it is linked to.
pub(super) fn share_door_messages(defs: &mut [MoverDef], groups: &[DoorGroup]) {
    for group in groups {
        let Some(message) = group.doors.iter().find_map(|&index| defs[index].message.clone()) else { continue };
        for &index in &group.doors {
            defs[index].message.get_or_insert_with(|| Arc::clone(&message));
        }
    }
}

/// Gathers the doors that touch each other into groups.
pub(super) fn link_doors(defs: &mut [MoverDef]) -> Vec<DoorGroup> {
    let door = |(index, def): (usize, &MoverDef)| match def.class {
        MoverClass::Door(door) => Some((index, door)),
        _ => None,
    };
    let mut ungrouped: Vec<(usize, Door)> = defs.iter().enumerate().filter_map(door).rev().collect();
    let mut groups = Vec::new();
    while let Some(first) = ungrouped.pop() {
        let mut members = vec![first];
        let mut next = 0;
        while let Some(&(index, door)) = members.get(next) {
            let joins = |(other, its): &mut (usize, Door)| {
                let other = &defs[*other];
                door.links
                    && its.links
                    && other.parent == defs[index].parent
                    && other.bounds.touches(&defs[index].bounds)
            };
            members.extend(ungrouped.extract_if(.., joins));
            next += 1;
        }

        let mut bounds = Bounds::EMPTY;
        let mut keys = KeySet::NONE;
        let mut is_automatic = true;
        for &(index, door) in &members {
            let def = &mut defs[index];
            def.class = MoverClass::Door(Door { group: groups.len(), ..door });
            bounds = bounds.union(doorway(def));
            keys = keys.union(door.keys);
            is_automatic &= door.has_field && !def.is_named && def.health <= 0 && door.keys == KeySet::NONE;
        }
        let field = is_automatic.then_some(Bounds { min: bounds.min - DOOR_FIELD, max: bounds.max + DOOR_FIELD });
        groups.push(DoorGroup { doors: members.iter().map(|member| member.0).collect(), field, keys });
    }
    groups
}

/// The box that a door's field lies round. A hinged door's takes in its swing, so that it does not shut on a body there.
fn doorway(def: &MoverDef) -> Bounds {
    let swung = def.route.iter().filter(|_| def.is_hinged()).map(|stop| def.pose_at(stop).transform_bounds(def.bounds));
    swung.fold(def.bounds, Bounds::union)
}
