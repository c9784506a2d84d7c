//! The brush entities that affect navigation: movers, teleporters, pushers and hurt triggers. Each has its own onion
//! tree, which is laid over the world's at each of its stops.

use super::attachments::Attachments;
use halfspace_engine::geometry::polyhedron::Polyhedron;
use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;
use halfspace_engine::geometry::box_tree::BoxTree;
use halfspace_engine::geometry::{Bounds, MAX_COORDINATE, Pose};
use halfspace_engine::level::parts::{BrushModelId, Geometry, MoverCondition, OnionTree, SolidId};
use halfspace_engine::level::{BodySize, Entity, ModelPlacement, Revision};

use super::agent::poses;
use super::mover_stops::{FindEntity, MoverStops};
use super::{expand, floor_clip, onion};
use crate::presence::can_vanish;
use crate::revision::CompilerRevision;

/// A teleported body's origin is 27 above its destination, and its feet 24 below that.
const TELEPORT_HEIGHT: f64 = 3.0;

pub(super) struct BrushEntity {
    /// Its index in the level's entities.
    pub(super) entity: u32,
    pub(super) kind: EntityKind,
    /// One that serves every stop, or one for each stop if it rotates.
    onions: Vec<OnionTree>,
    /// The [`floor_clip::reach`] of each.
    reaches: Vec<Bounds>,
    pub(super) stops: Vec<Pose>,
    /// Where it was built.
    pub(super) bounds: Bounds,
}

pub(super) enum EntityKind {
    Mover(Mover),
    Hurt,
    /// A switched teleporter works only when it is triggered, or only at some skills or in some modes.
    Teleport {
        destination: DVec3,
        is_switched: bool,
    },
    Push {
        velocity: DVec3,
    },
}

pub(super) struct Mover {
    pub(super) rides: Vec<[u8; 2]>,
    pub(super) home: Option<u8>,
    pub(super) has_floors: bool,
    can_vanish: bool,
}

impl BrushEntity {
    fn new(entity: u32, kind: EntityKind, stops: Vec<Pose>, hulls: &[&Polyhedron], bounds: Bounds) -> Self {
        let rotated = |pose: &Pose| {
            let hulls: Vec<Polyhedron> =
                hulls.iter().map(|hull| hull.posed(&Pose { offset: DVec3::ZERO, ..*pose })).collect();
            onion::build(&expand::expand(&hulls), None)
        };
        let onions: Vec<OnionTree> = if stops.iter().any(Pose::is_rotated) {
            stops.iter().map(rotated).collect()
        } else {
            vec![onion::build(&expand::expand(hulls.iter().copied()), None)]
        };
        let reaches = onions.iter().map(floor_clip::reach).collect();
        Self { entity, kind, onions, reaches, stops, bounds }
    }

    /// The tree of a trigger, or of a mover at its first stop.
    pub(super) fn onion(&self) -> &OnionTree {
        &self.onions[0]
    }

    /// Each tree, with the stops that it serves and its offset at each.
    pub(super) fn onions(&self) -> impl Iterator<Item = (&OnionTree, impl Iterator<Item = (u8, DVec3)> + Clone)> {
        let stops_each = self.stops.len() / self.onions.len();
        let stops = (0..=u8::MAX).zip(self.stops.iter().map(|pose| pose.offset));
        self.onions
            .iter()
            .enumerate()
            .map(move |(index, onion)| (onion, stops.clone().skip(index * stops_each).take(stops_each)))
    }

    pub(super) fn rotates(&self) -> bool {
        self.stops.iter().any(Pose::is_rotated)
    }

    pub(super) fn is_solid(&self) -> bool {
        matches!(self.kind, EntityKind::Mover(_))
    }

    /// Whether it is a teleporter that is always on, so that no body can stay in it.
    pub(super) fn always_teleports(&self) -> bool {
        matches!(self.kind, EntityKind::Teleport { is_switched: false, .. })
    }

    pub(super) fn condition(&self, stop: u8, is_at_stop: bool) -> MoverCondition {
        MoverCondition { entity: self.entity, stop, is_at_stop }
    }
}

/// A brush entity at one of its stops.
#[derive(Clone, Copy)]
pub(super) struct Placement<'a> {
    /// Its index in `BrushEntities::all`.
    pub(super) index: usize,
    pub(super) brush_entity: &'a BrushEntity,
    pub(super) stop: u8,
    /// The entity's tree, and how far that has moved.
    pub(super) onion: &'a OnionTree,
    pub(super) offset: DVec3,
}

impl Placement<'_> {
    /// The box outside which it changes no floor.
    pub(super) fn reach(&self) -> Bounds {
        let reaches = &self.brush_entity.reaches;
        reaches.get(usize::from(self.stop)).unwrap_or(&reaches[0]).moved(self.offset)
    }
}

pub(super) struct BrushEntities {
    /// In the order of their entities.
    pub(super) all: Vec<BrushEntity>,
    placements: Vec<(usize, u8)>,
    index: BoxTree,
}

impl BrushEntities {
    /// The level's brush entities, and the static solids: the world's, and those of walls and buttons that are never
    /// removed.
    pub(super) fn find(geometry: &Geometry, revision: Revision) -> (Self, Vec<SolidId>) {
        let knows_later = revision.navigates_later_entities();
        let names = geometry.entities.iter().rev().filter_map(|entity| Some((entity.get("targetname")?, entity)));
        let names: BTreeMap<&str, &Entity> = names.collect();
        let kill_targets: BTreeSet<&str> = if knows_later {
            geometry.entities.iter().flat_map(Entity::kill_targets).collect()
        } else {
            geometry.entities.iter().filter_map(|entity| entity.get("killtarget")).collect()
        };
        let find_entity = |name: &str| names.get(name).copied();
        let classify = |index: usize| {
            let entity = &geometry.entities[index];
            let bounds = geometry.models[entity.model.filter(|&model| model != BrushModelId::WORLD)?].bounds;
            let can_vanish = can_vanish(entity, &kill_targets);
            let later_wall = later_wall(entity, can_vanish).filter(|_| knows_later);
            later_wall.or_else(|| classify(entity, &bounds, can_vanish, revision, &find_entity))
        };
        let moves = |index| classify(index).is_some_and(|(_, stops)| stops != [Pose::IDENTITY]);
        let is_permanent = |index: usize| {
            geometry.entities[index].is_solid()
                && matches!(classify(index), Some((EntityKind::Mover(mover), _)) if !mover.can_vanish)
        };
        let attachments = Attachments::find(if knows_later { &geometry.entities } else { &[] }, moves, is_permanent);

        let mut all = Vec::new();
        let mut static_solids = Vec::from_iter(geometry.world().solids.iter());
        for index in (0..geometry.entities.len()).filter(|index| !attachments.carried.contains(index)) {
            let Some((kind, stops)) = classify(index) else { continue };
            let members = [index].into_iter().chain(attachments.parts.get(&index).into_iter().flatten().copied());
            let members = members.map(|member| &geometry.entities[member]).filter(|member| member.is_solid());
            let models: Vec<_> = members.filter_map(|member| Some(&geometry.models[member.model?])).collect();
            let solids = models.iter().flat_map(|model| model.solids.iter());
            if matches!(&kind, EntityKind::Mover(mover) if stops == [Pose::IDENTITY] && !mover.can_vanish) {
                static_solids.extend(solids);
            } else if let Some(bounds) = models.iter().map(|model| model.bounds).reduce(Bounds::union) {
                let hulls: Vec<&Polyhedron> = solids.map(|solid| &geometry.solids[solid].hull).collect();
                all.push(BrushEntity::new(index as u32, kind, stops, &hulls, bounds));
            }
        }

        let stops = |(index, brush_entity): (usize, &BrushEntity)| {
            (0..brush_entity.stops.len() as u8).map(move |stop| (index, stop))
        };
        let placements: Vec<(usize, u8)> = all.iter().enumerate().flat_map(stops).collect();
        let boxes = placements
            .iter()
            .map(|&(index, stop)| all[index].stops[usize::from(stop)].transform_bounds(all[index].bounds));
        (Self { index: BoxTree::new(boxes), all, placements }, static_solids)
    }

    /// The placements that a body of `size`, in any pose, may touch with its feet in `region`.
    pub(super) fn near(&self, region: Bounds, size: BodySize) -> impl Iterator<Item = Placement<'_>> {
        let body = poses(size)[1].bounds();
        self.index.touching(Bounds { min: region.min + body.min, max: region.max + body.max }).map(|placement| {
            let (index, stop) = self.placements[placement];
            let brush_entity = &self.all[index];
            let onion = brush_entity.onions.get(usize::from(stop)).unwrap_or(brush_entity.onion());
            Placement { index, brush_entity, stop, onion, offset: brush_entity.stops[usize::from(stop)].offset }
        })
    }

    /// The mover that `condition` is about, with how many stops it has.
    pub(super) fn mover(&self, condition: &MoverCondition) -> Option<(&Mover, usize)> {
        let brush_entity =
            &self.all[self.all.binary_search_by_key(&condition.entity, |brush_entity| brush_entity.entity).ok()?];
        if let EntityKind::Mover(mover) = &brush_entity.kind { Some((mover, brush_entity.stops.len())) } else { None }
    }

    /// Whether all of `conditions` can hold at once. They must be sorted, without duplicates.
    pub(super) fn are_satisfiable(&self, conditions: &[MoverCondition]) -> bool {
        let can_hold = |condition: &MoverCondition, same_entity: &[MoverCondition]| match self.mover(condition) {
            _ if condition.is_at_stop => {
                same_entity.iter().all(|other| other.is_at_stop == (other.stop == condition.stop))
            }
            Some((mover, stops)) if !mover.can_vanish && !same_entity.iter().any(|other| other.is_at_stop) => {
                mover.home != Some(condition.stop) && same_entity.len() < stops
            }
            _ => true,
        };
        conditions
            .chunk_by(|a, b| a.entity == b.entity)
            .all(|same_entity| same_entity.iter().all(|condition| can_hold(condition, same_entity)))
    }
}

/// A wall of a class that release 1 did not have.
fn later_wall(entity: &Entity, can_vanish: bool) -> Option<(EntityKind, Vec<Pose>)> {
    let can_vanish = match entity.class() {
        "func_breakable" | "func_togglewall" | "func_togglevisiblewall" | "func_laser" | "func_fall" => true,
        ModelPlacement::CLASS => can_vanish,
        _ => return None,
    };
    Some((
        EntityKind::Mover(Mover { rides: Vec::new(), home: None, has_floors: true, can_vanish }),
        vec![Pose::IDENTITY],
    ))
}

fn classify(
    entity: &Entity,
    bounds: &Bounds,
    can_vanish: bool,
    revision: Revision,
    find_entity: FindEntity,
) -> Option<(EntityKind, Vec<Pose>)> {
    let is_in_range = |point: DVec3| point.abs().max_element() <= MAX_COORDINATE;
    let kind = match entity.class() {
        "trigger_hurt" => EntityKind::Hurt,
        "trigger_push" => EntityKind::Push { velocity: entity.push_velocity() },
        "trigger_teleport" => {
            let destination =
                find_entity(entity.get("target")?)?.vector("origin").filter(|&origin| is_in_range(origin))?;
            let is_switched = can_vanish || entity.get("targetname").is_some();
            EntityKind::Teleport { destination: destination + DVec3::Z * TELEPORT_HEIGHT, is_switched }
        }
        _ => {
            let MoverStops { poses, rides, home, has_floors } =
                MoverStops::read(entity, bounds, revision, find_entity)?;
            // A stop beyond the edge of the world has no floor and blocks nothing.
            let in_range = |pose: &Pose| Pose {
                offset: pose.offset.clamp(-MAX_COORDINATE - bounds.min, MAX_COORDINATE - bounds.max),
                ..*pose
            };
            return Some((
                EntityKind::Mover(Mover { rides, home, has_floors, can_vanish }),
                poses.iter().map(in_range).collect(),
            ));
        }
    };
    Some((kind, vec![Pose::IDENTITY]))
}
