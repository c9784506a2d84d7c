//! Finds the walkable floors for one body size: the parts of an onion tree's gently sloping planes that have solid
//! below and clearance above. They are then cut wherever a door, lift or trigger changes their attributes.

use glam::DVec3;
use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::winding::Winding;
use halfspace_engine::level::BodySize;
use halfspace_engine::level::parts::{MoverConditions, NavPolygon, OnionChild, OnionTree};

use super::agent::poses;
use super::brush_entities::{BrushEntities, EntityKind};
use super::entity_cuts;
use super::floor_clip::{Clearance, FloorClipper};
use super::onion::THICKNESS;

/// A convex part of a floor.
#[derive(Clone, PartialEq)]
pub(super) struct Fragment {
    pub(super) plane: Plane,
    pub(super) winding: Winding,
    pub(super) attributes: Attributes,
}

/// Two coplanar fragments can merge only if these are equal.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Attributes {
    pub(super) is_low: bool,
    pub(super) hurts: bool,
    pub(super) conditions: MoverConditions,
    /// The movers that must be out of the way for a body to stand upright.
    pub(super) headroom_conditions: MoverConditions,
    /// The teleporter or pusher that covers it, as an index in `BrushEntities::all`.
    pub(super) trigger: Option<usize>,
}

pub(super) fn find(onion: &OnionTree, entities: &BrushEntities, size: BodySize) -> Vec<Fragment> {
    let clipper = FloorClipper { onion, offset: DVec3::ZERO, poses: poses(size), tests_below: false };
    let mut fragments = floors_of_tree(clipper);
    let platforms = entities.all.iter().filter(|it| matches!(&it.kind, EntityKind::Mover(mover) if mover.has_floors));
    for (brush_entity, (tree, stops)) in platforms.flat_map(|it| std::iter::repeat(it).zip(it.onions())) {
        let tops = floors_of_tree(FloorClipper { onion: tree, ..clipper });
        for (top, (stop, offset)) in tops.iter().flat_map(|top| std::iter::repeat(top).zip(stops.clone())) {
            let plane = Plane { distance: top.plane.distance + top.plane.normal.dot(offset), ..top.plane };
            let parts = clipper.parts(onion.root, top.winding.iter().map(|&corner| corner + offset).collect());
            fragments.extend(parts.into_iter().filter(|(clearance, _)| *clearance != Clearance::None).map(
                |(clearance, winding)| {
                    let is_low = top.attributes.is_low || clearance == Clearance::Low;
                    let conditions = MoverConditions::from_slice(&[brush_entity.condition(stop, true)]);
                    Fragment { plane, winding, attributes: Attributes { is_low, conditions, ..Attributes::default() } }
                },
            ));
        }
    }
    let mut parts = Vec::with_capacity(fragments.len());
    for fragment in fragments {
        entity_cuts::cut(fragment, entities, size, &mut parts);
    }
    parts.into_iter().filter_map(|part| resolve_conditions(part, entities)).collect()
}

fn floors_of_tree(clipper: FloorClipper) -> Vec<Fragment> {
    let mut fragments = Vec::new();
    visit(clipper, clipper.onion.root, &mut Vec::new(), &mut fragments);
    fragments
}

/// Adds the floors of `subtree`. `bounding_planes` enclose the subtree and face out.
fn visit(clipper: FloorClipper, subtree: OnionChild, bounding_planes: &mut Vec<Plane>, fragments: &mut Vec<Fragment>) {
    let size = clipper.poses[0];
    let Some((&plane, [above, below])) = clipper.onion.split(subtree, size) else { return };
    let may_be_floor = !above.solid.contains(size) && (below.solid.contains(size) || below.mixed.contains(size));
    let section = || {
        bounding_planes
            .iter()
            .rev()
            .try_fold(Winding::base_for_plane(&plane), |rest, side| rest.clip_behind(side, THICKNESS))
    };
    if let Some(section) = (may_be_floor && plane.normal.z >= NavPolygon::MIN_NORMAL_Z).then(section).flatten() {
        let ground = FloorClipper { poses: [size; 2], tests_below: true, ..clipper }.parts(below, section);
        let ground = ground.into_iter().filter(|(clearance, _)| *clearance == Clearance::None);
        let parts = ground
            .flat_map(|(_, ground)| clipper.parts(above, ground))
            .filter(|(clearance, _)| *clearance != Clearance::None);
        fragments.extend(parts.map(|(clearance, winding)| Fragment {
            plane,
            winding,
            attributes: Attributes { is_low: clearance == Clearance::Low, ..Attributes::default() },
        }));
    }
    for (child, outward) in [(above, plane.flipped()), (below, plane)] {
        bounding_planes.push(outward);
        visit(clipper, child, bounding_planes, fragments);
        bounding_planes.pop();
    }
}

/// Folds the headroom conditions into the others, or else marks the fragment as low. `None` if its conditions can never
/// be met.
fn resolve_conditions(mut fragment: Fragment, entities: &BrushEntities) -> Option<Fragment> {
    let Attributes { is_low, conditions, headroom_conditions, .. } = &mut fragment.attributes;
    let mut upright: MoverConditions = conditions.iter().copied().chain(headroom_conditions.drain(..)).collect();
    upright.sort_unstable();
    if entities.are_satisfiable(&upright) {
        *conditions = upright;
    } else {
        *is_low = true;
    }
    conditions.sort_unstable();
    entities.are_satisfiable(conditions).then_some(fragment)
}
