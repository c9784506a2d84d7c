//! What a bot works out from the mesh and keeps: where each lever is worked from, and which floors are dead ends.

use std::collections::BTreeSet;

use glam::DVec3;
use halfspace_engine::level::parts::{Mesh, PolygonId};

use super::stance::{Scout, Stance};
use crate::memory::Memory;
use halfspace_sim::outline::{Nature, PartId};

/// The stances of a machine are found again once it has gone this far, and those of an item once it has fallen so.
const MACHINE_DRIFT: f64 = 96.0;
const ITEM_DRIFT: f64 = 8.0;

#[derive(Clone, Debug, Default)]
pub(crate) struct Atlas {
    /// For each part, the offset that its stances were found for, and those.
    stances: Vec<Option<(DVec3, Vec<Stance>)>>,
    by_polygon: BTreeSet<(PolygonId, PartId, usize)>,
    has_stances: Vec<bool>,
    /// For each polygon, whether any way leads from it to where the bot wants to end up.
    leads_on: Vec<bool>,
}

impl Atlas {
    /// With no exit, the places to be able to return to are the `starts`.
    pub(crate) fn new(scout: Scout, memory: &Memory, starts: &[PolygonId]) -> Self {
        let (stances, has_stances) = (vec![None; scout.chart.parts.len()], vec![false; scout.mesh.polygons().len()]);
        let mut atlas = Self { stances, has_stances, ..Self::default() };
        atlas.update(scout, memory);
        let exits = scout.chart.exits().flat_map(|exit| atlas.stances(exit)).map(|stance| stance.place.polygon);
        let exits: Vec<PolygonId> = exits.collect();
        atlas.leads_on = leading_to(scout.mesh, if exits.is_empty() { starts } else { &exits });
        atlas
    }

    /// Finds the stances of the levers that are new, or are no longer where they were.
    pub(crate) fn update(&mut self, scout: Scout, memory: &Memory) {
        for &id in scout.chart.levers.iter().filter(|&&id| !memory[id].is_spent) {
            let (offset, drift) = match &scout.chart.parts[id].nature {
                Nature::Mover(route) => (route.stops[0].offset, ITEM_DRIFT),
                Nature::Machine { .. } => (memory[id].offset, MACHINE_DRIFT),
                _ => (memory[id].offset, ITEM_DRIFT),
            };
            if self.stances[id].as_ref().is_some_and(|(found_at, _)| found_at.distance(offset) < drift) {
                continue;
            }
            let stances = scout.stances(id, offset);
            for (index, stance) in self.stances[id].take().unwrap_or_default().1.iter().enumerate() {
                self.by_polygon.remove(&(stance.place.polygon, id, index));
            }
            for (index, stance) in stances.iter().enumerate() {
                self.by_polygon.insert((stance.place.polygon, id, index));
                self.has_stances[stance.place.polygon.index()] = true;
            }
            self.stances[id] = Some((offset, stances));
        }
    }

    pub(crate) fn stances(&self, id: PartId) -> &[Stance] {
        self.stances[id].as_ref().map_or(&[], |(_, stances)| stances)
    }

    /// Each lever that can be worked from `polygon`, with the number of the stance.
    pub(super) fn stances_on(&self, polygon: PolygonId) -> impl Iterator<Item = (PartId, usize)> {
        let all = || self.by_polygon.range((polygon, 0, 0)..(polygon, PartId::MAX, 0));
        self.has_stances[polygon.index()].then(all).into_iter().flatten().map(|&(_, part, index)| (part, index))
    }

    pub(crate) fn is_dead_end(&self, polygon: PolygonId) -> bool {
        !self.leads_on[polygon.index()]
    }
}

/// For each polygon, whether links lead from it to one of `goals`, with every mover as they need it.
pub(super) fn leading_to(mesh: &Mesh, goals: &[PolygonId]) -> Vec<bool> {
    let polygons = mesh.polygons().iter_enumerated();
    let links =
        polygons.flat_map(|(from, polygon)| polygon.links.iter().map(move |link| (mesh.links()[link].to, from)));
    let mut backwards: Vec<(PolygonId, PolygonId)> = links.collect();
    backwards.sort_unstable();
    let (mut leads, mut open) = (vec![false; mesh.polygons().len()], goals.to_vec());
    while let Some(polygon) = open.pop() {
        if !std::mem::replace(&mut leads[polygon.index()], true) {
            let first = backwards.partition_point(|&(to, _)| to < polygon);
            open.extend(backwards[first..].iter().take_while(|&&(to, _)| to == polygon).map(|&(_, from)| from));
        }
    }
    leads
}
