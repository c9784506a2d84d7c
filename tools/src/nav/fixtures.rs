//! The brush entities that change where a body can go: movers, teleporters, pushers and what hurts.
//! Each has an onion tree of its own, which is laid over the world's at each of its stops.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;
use halfspace_engine::geometry::box_tree::BoxTree;
use halfspace_engine::geometry::{Bounds, MAX_COORDINATE};
use halfspace_engine::level::parts::{BrushModelId, Geometry, Need, Onion, SolidId};
use halfspace_engine::level::{BodySize, Entity};

use super::stops::{self, Named};
use super::{grow, onion};

/// The spawnflags that leave an entity out at some skill, or in deathmatch.
const SOMETIMES_ABSENT: u32 = 256 | 512 | 1024 | 2048;
/// A teleported body's origin is 27 above its destination, and its feet 24 below that.
const ARRIVAL_HEIGHT: f64 = 3.0;

pub(super) struct Fixture {
    /// Its place among the level's entities.
    pub(super) entity: u32,
    pub(super) kind: Kind,
    pub(super) onion: Onion,
    pub(super) stops: Vec<DVec3>,
    pub(super) bounds: Bounds,
}

pub(super) enum Kind {
    Mover(Mover),
    Hurt,
    /// A switched one works only when something fires it, or only in some games.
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

impl Fixture {
    pub(super) fn is_solid(&self) -> bool {
        matches!(self.kind, Kind::Mover(_))
    }

    /// Whether whatever touches it is taken away at once.
    pub(super) fn is_trap(&self) -> bool {
        matches!(self.kind, Kind::Teleport { is_switched: false, .. })
    }

    pub(super) fn need(&self, stop: u8, is_there: bool) -> Need {
        Need { entity: self.entity, stop, is_there }
    }
}

/// A fixture at one of its stops.
#[derive(Clone, Copy)]
pub(super) struct Placement<'a> {
    /// Its place among the fixtures.
    pub(super) index: usize,
    pub(super) fixture: &'a Fixture,
    pub(super) stop: u8,
    pub(super) offset: DVec3,
}

pub(super) struct Fixtures {
    /// In the order of their entities.
    pub(super) all: Vec<Fixture>,
    placements: Vec<(usize, u8)>,
    index: BoxTree,
}

impl Fixtures {
    /// The level's fixtures, and the solids that never change: the world's, and those of lasting walls and buttons.
    pub(super) fn find(geometry: &Geometry) -> (Self, Vec<SolidId>) {
        let names = geometry.entities.iter().rev().filter_map(|entity| Some((entity.get("targetname")?, entity)));
        let names: BTreeMap<&str, &Entity> = names.collect();
        let doomed: BTreeSet<&str> = geometry.entities.iter().filter_map(|entity| entity.get("killtarget")).collect();
        let (mut all, mut lasting) = (Vec::new(), Vec::from_iter(geometry.world().solids.iter()));
        for (entity, index) in geometry.entities.iter().zip(0..) {
            let Some(model) = entity.model.filter(|&model| model != BrushModelId::WORLD) else { continue };
            let (bounds, solids) = (geometry.models[model].bounds, geometry.models[model].solids.iter());
            let can_vanish =
                entity.has_flag(SOMETIMES_ABSENT) || entity.get("targetname").is_some_and(|name| doomed.contains(name));
            match classify(entity, &bounds, can_vanish, &|name| names.get(name).copied()) {
                Some((Kind::Mover(_), stops)) if stops == [DVec3::ZERO] && !can_vanish => lasting.extend(solids),
                Some((kind, stops)) => {
                    let onion = onion::build(&grow::brushes(geometry, solids), None);
                    all.push(Fixture { entity: index, kind, onion, stops, bounds });
                }
                None => {}
            }
        }
        let stops = |(index, fixture): (usize, &Fixture)| (0..fixture.stops.len() as u8).map(move |stop| (index, stop));
        let placements: Vec<(usize, u8)> = all.iter().enumerate().flat_map(stops).collect();
        let boxes =
            placements.iter().map(|&(index, stop)| all[index].bounds.moved(all[index].stops[usize::from(stop)]));
        (Self { index: BoxTree::new(boxes), all, placements }, lasting)
    }

    /// The placements that a body of `size`, in any pose, may touch with its feet in `region`.
    pub(super) fn near(&self, region: Bounds, size: BodySize) -> impl Iterator<Item = Placement<'_>> {
        let body = super::floors::poses(size)[1].bounds();
        self.index.touching(Bounds { min: region.min + body.min, max: region.max + body.max }).map(|placement| {
            let (index, stop) = self.placements[placement];
            Placement { index, fixture: &self.all[index], stop, offset: self.all[index].stops[usize::from(stop)] }
        })
    }

    /// The mover that `need` is about, with how many stops it has.
    pub(super) fn mover(&self, need: &Need) -> Option<(&Mover, usize)> {
        let fixture = &self.all[self.all.binary_search_by_key(&need.entity, |fixture| fixture.entity).ok()?];
        if let Kind::Mover(mover) = &fixture.kind { Some((mover, fixture.stops.len())) } else { None }
    }

    /// Whether all of `needs`, which are sorted and of which none comes twice, can hold at once.
    pub(super) fn can_meet(&self, needs: &[Need]) -> bool {
        let can_hold = |need: &Need, kin: &[Need]| match self.mover(need) {
            _ if need.is_there => kin.iter().all(|other| other.is_there == (other.stop == need.stop)),
            Some((mover, stops)) if !mover.can_vanish && !kin.iter().any(|other| other.is_there) => {
                mover.home != Some(need.stop) && kin.len() < stops
            }
            _ => true,
        };
        needs.chunk_by(|a, b| a.entity == b.entity).all(|kin| kin.iter().all(|need| can_hold(need, kin)))
    }
}

fn classify(entity: &Entity, bounds: &Bounds, can_vanish: bool, named: Named) -> Option<(Kind, Vec<DVec3>)> {
    let is_in_range = |point: DVec3| point.abs().max_element() <= MAX_COORDINATE;
    let kind = match entity.class() {
        "trigger_hurt" => Kind::Hurt,
        "trigger_push" => Kind::Push { velocity: entity.push() },
        "trigger_teleport" => {
            let destination = named(entity.get("target")?)?.vector("origin").filter(|&origin| is_in_range(origin))?;
            let is_switched = can_vanish || entity.get("targetname").is_some();
            Kind::Teleport { destination: destination + DVec3::Z * ARRIVAL_HEIGHT, is_switched }
        }
        _ => {
            let stops::Route { stops, rides, home } = stops::route(entity, bounds, named)?;
            // A stop beyond the edge of the world has no floor, and is in nobody's way.
            let stops = stops.iter().map(|stop| stop.clamp(-MAX_COORDINATE - bounds.min, MAX_COORDINATE - bounds.max));
            return Some((Kind::Mover(Mover { rides, home, can_vanish }), stops.collect()));
        }
    };
    Some((kind, vec![DVec3::ZERO]))
}
