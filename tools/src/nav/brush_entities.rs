//! The brush entities that affect navigation: movers, teleporters, pushers and hurt triggers. Each has its own onion
//! tree, which is laid over the world's at each of its stops.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;
use halfspace_engine::geometry::box_tree::BoxTree;
use halfspace_engine::geometry::{Bounds, MAX_COORDINATE};
use halfspace_engine::level::parts::{BrushModelId, Geometry, MoverCondition, OnionTree, SolidId};
use halfspace_engine::level::{BodySize, Entity, ModelPlacement, Revision};

use super::agent::poses;
use super::mover_stops::{FindEntity, MoverStops};
use super::{expand, onion};
use crate::presence::can_vanish;
use crate::revision::CompilerRevision;

/// The spawnflag of a `func_togglevisiblewall` that stops nothing.
const NOT_SOLID: u32 = 2;
/// A teleported body's origin is 27 above its destination, and its feet 24 below that.
const TELEPORT_HEIGHT: f64 = 3.0;

pub(super) struct BrushEntity {
    /// Its index in the level's entities.
    pub(super) entity: u32,
    pub(super) kind: EntityKind,
    pub(super) onion: OnionTree,
    pub(super) stops: Vec<DVec3>,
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
    can_vanish: bool,
}

impl BrushEntity {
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
    pub(super) offset: DVec3,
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
        let mut all = Vec::new();
        let mut static_solids = Vec::from_iter(geometry.world().solids.iter());
        for (entity, index) in geometry.entities.iter().zip(0..) {
            let Some(model) = entity.model.filter(|&model| model != BrushModelId::WORLD) else { continue };
            let bounds = geometry.models[model].bounds;
            let solids = geometry.models[model].solids.iter();
            let can_vanish = can_vanish(entity, &kill_targets);
            let later_wall = later_wall(entity, can_vanish).filter(|_| knows_later);
            match later_wall.or_else(|| classify(entity, &bounds, can_vanish, &|name| names.get(name).copied())) {
                Some((EntityKind::Mover(mover), stops)) if stops == [DVec3::ZERO] && !mover.can_vanish => {
                    static_solids.extend(solids)
                }
                Some((kind, stops)) => {
                    let onion = onion::build(&expand::expand(geometry, solids), None);
                    all.push(BrushEntity { entity: index, kind, onion, stops, bounds });
                }
                None => {}
            }
        }
        let stops = |(index, brush_entity): (usize, &BrushEntity)| {
            (0..brush_entity.stops.len() as u8).map(move |stop| (index, stop))
        };
        let placements: Vec<(usize, u8)> = all.iter().enumerate().flat_map(stops).collect();
        let boxes =
            placements.iter().map(|&(index, stop)| all[index].bounds.moved(all[index].stops[usize::from(stop)]));
        (Self { index: BoxTree::new(boxes), all, placements }, static_solids)
    }

    /// The placements that a body of `size`, in any pose, may touch with its feet in `region`.
    pub(super) fn near(&self, region: Bounds, size: BodySize) -> impl Iterator<Item = Placement<'_>> {
        let body = poses(size)[1].bounds();
        self.index.touching(Bounds { min: region.min + body.min, max: region.max + body.max }).map(|placement| {
            let (index, stop) = self.placements[placement];
            Placement { index, brush_entity: &self.all[index], stop, offset: self.all[index].stops[usize::from(stop)] }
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

/// A solid wall of a class that release 1 did not have.
fn later_wall(entity: &Entity, can_vanish: bool) -> Option<(EntityKind, Vec<DVec3>)> {
    let can_vanish = match entity.class() {
        "func_breakable" | "func_togglewall" => true,
        "func_togglevisiblewall" if !entity.has_flag(NOT_SOLID) => true,
        _ => ModelPlacement::of(entity)?.is_solid.then_some(can_vanish)?,
    };
    Some((EntityKind::Mover(Mover { rides: Vec::new(), home: None, can_vanish }), vec![DVec3::ZERO]))
}

fn classify(
    entity: &Entity,
    bounds: &Bounds,
    can_vanish: bool,
    find_entity: FindEntity,
) -> Option<(EntityKind, Vec<DVec3>)> {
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
            let MoverStops { offsets, rides, home } = MoverStops::read(entity, bounds, find_entity)?;
            // A stop beyond the edge of the world has no floor and blocks nothing.
            let stops =
                offsets.iter().map(|stop| stop.clamp(-MAX_COORDINATE - bounds.min, MAX_COORDINATE - bounds.max));
            return Some((EntityKind::Mover(Mover { rides, home, can_vanish }), stops.collect()));
        }
    };
    Some((kind, vec![DVec3::ZERO]))
}
