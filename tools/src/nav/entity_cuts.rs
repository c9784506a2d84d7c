//! Cuts a floor by the brush entities near it, and marks the parts that a door, lift or trigger covers.

use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::BodySize;

use super::agent::poses;
use super::brush_entities::{BrushEntities, EntityKind, Placement};
use super::floor_clip::{Clearance, FloorClipper};
use super::floors::Fragment;

/// Adds the parts of `floor` to `parts`.
pub(super) fn cut(floor: Fragment, entities: &BrushEntities, size: BodySize, parts: &mut Vec<Fragment>) {
    let near: Vec<Placement> = entities.near(floor.winding.bounds(), size).collect();
    if near.is_empty() { parts.push(floor) } else { PlacementRun::new(&near).cut(floor, size, parts) }
}

/// A bounding volume hierarchy over a run of placements, which lets a part skip those that cannot reach it. It keeps
/// their order, since the shapes of the parts depend on the order of the cuts.
struct PlacementRun<'a> {
    reach: Bounds,
    members: Members<'a>,
}

enum Members<'a> {
    One(Placement<'a>),
    Halves(Box<[PlacementRun<'a>; 2]>),
}

impl<'a> PlacementRun<'a> {
    /// `placements` must not be empty.
    fn new(placements: &[Placement<'a>]) -> Self {
        if let &[placement] = placements {
            return Self { reach: placement.reach(), members: Members::One(placement) };
        }
        let (earlier, later) = placements.split_at(placements.len() / 2);
        let halves = [Self::new(earlier), Self::new(later)];
        Self { reach: halves[0].reach.union(halves[1].reach), members: Members::Halves(Box::new(halves)) }
    }

    fn cut(&self, fragment: Fragment, size: BodySize, parts: &mut Vec<Fragment>) {
        match &self.members {
            _ if !self.reach.touches(&fragment.winding.bounds()) => parts.push(fragment),
            Members::One(placement) => parts.extend(cut_by_placement(fragment, *placement, size)),
            Members::Halves(halves) => {
                let mut earlier_parts = Vec::new();
                halves[0].cut(fragment, size, &mut earlier_parts);
                for part in earlier_parts {
                    halves[1].cut(part, size, parts);
                }
            }
        }
    }
}

/// Cuts `fragment` by a brush entity at one of its stops, and marks the parts that are inside the entity.
fn cut_by_placement(
    fragment: Fragment,
    Placement { index, brush_entity, stop, onion, offset }: Placement,
    size: BodySize,
) -> Vec<Fragment> {
    if fragment
        .attributes
        .conditions
        .iter()
        .any(|condition| condition.is_at_stop && condition.entity == brush_entity.entity)
    {
        return vec![fragment];
    }
    let clipper = FloorClipper { onion, offset, poses: poses(size), tests_below: false };
    let mark = |(clearance, winding)| {
        let mut attributes = fragment.attributes.clone();
        match (&brush_entity.kind, clearance) {
            (_, Clearance::Full) => {}
            (EntityKind::Mover(_), Clearance::Low) => {
                attributes.headroom_conditions.push(brush_entity.condition(stop, false))
            }
            (EntityKind::Mover(_), Clearance::None) => attributes.conditions.push(brush_entity.condition(stop, false)),
            (_, Clearance::Low) if attributes.is_low => {}
            (EntityKind::Hurt, _) => attributes.hurts = true,
            (EntityKind::Teleport { .. } | EntityKind::Push { .. }, _) => {
                attributes.trigger = attributes.trigger.or(Some(index))
            }
        }
        Fragment { plane: fragment.plane, winding, attributes }
    };
    clipper.parts(onion.root, fragment.winding.clone()).into_iter().map(mark).collect()
}

#[cfg(test)]
mod tests {
    use glam::DVec3;
    use halfspace_engine::geometry::Plane;
    use halfspace_engine::level::parts::Navigation;

    use super::*;
    use crate::nav::floors::Attributes;
    use crate::tests::blueprint_geometry;

    /// Doors and triggers of many shapes, some close enough to overlap.
    const HALL: &str = r#"
        carve(box([0, 0, 0], [1024, 1024, 256]));
        entity("info_player_start", [32, 32, 24]);
        for index in 0..36 {
            let x = 100 + index % 6 * 130 + index;
            let y = 100 + index / 6 * 140 + index % 5 * 9;
            let wedge = hull([[x, y, 0], [x + 90, y + index, 0], [x + 90, y + index + 4, 0], [x + 40, y, 96]]);
            let shape = if index % 2 == 0 { wedge } else { box([x, y, index], [x + 48, y + 8, 96]) };
            if index % 5 == 0 {
                entity("trigger_hurt", shape);
            } else {
                entity("func_door", shape, #{ angle: index * 10 });
            }
        }
    "#;

    #[test]
    fn skipping_the_entities_out_of_reach_changes_no_part() {
        let level = blueprint_geometry(HALL);
        let (entities, _) = BrushEntities::find(level.geometry(), level.revision());
        let corners = [(0.0, 0.0), (1024.0, 0.0), (1024.0, 1024.0), (0.0, 1024.0)];
        let floor = Fragment {
            plane: Plane { normal: DVec3::Z, distance: 0.0 },
            winding: corners.into_iter().map(|(x, y)| DVec3::new(x, y, 0.0)).collect(),
            attributes: Attributes::default(),
        };
        for size in Navigation::MESH_SIZES {
            let mut expected = vec![floor.clone()];
            for placement in entities.near(floor.winding.bounds(), size) {
                expected = expected.into_iter().flat_map(|part| cut_by_placement(part, placement, size)).collect();
            }
            let mut parts = Vec::new();
            cut(floor.clone(), &entities, size, &mut parts);
            assert!(parts.len() > 100, "{}", parts.len());
            assert!(parts == expected);
        }
    }
}
