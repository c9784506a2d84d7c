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
