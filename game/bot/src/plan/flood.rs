//! One search that solves a level's puzzles. It spreads over the mesh from the bot, cheapest first. A link that needs a
//! mover moved is put aside; a lever that is reached sends its signals, and what was put aside for them goes on.
//!
//! Nothing is ever undone in it, so it is quick and hopeful. Each place remembers the first errand on the way to it;
//! the bot runs that errand, and searches again.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec3;
use halfspace_engine::level::parts::{LinkId, Mesh, Need, Polygon, PolygonId, Way};
use halfspace_engine::navigation::{Place, Sight};

use super::atlas::Atlas;
use super::stance::Act;
use super::tolls::{Tolls, pace};
use super::wiring::{Errand, Price, Wiring};
use crate::chart::Chart;
use crate::memory::Memory;
use halfspace_sim::outline::{Handle, PartId};
use halfspace_sim::protocol::Keys;

/// What it costs to try a lever once more, for each time that it has been tried.
const RETRY_TOLL: f64 = 400.0;
/// What it costs to pretend that a need is met: more than any real way.
const FORCED_TOLL: f64 = 1e7;

/// What a search is about.
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub(crate) mesh: &'a Mesh,
    pub(crate) chart: &'a Chart,
    pub(crate) atlas: &'a Atlas,
    pub(crate) memory: &'a Memory,
    pub(crate) tolls: &'a Tolls,
    pub(crate) from: Place,
    pub(crate) keys: Keys,
    /// How far its weapons reach.
    pub(crate) range: f64,
    /// It stops at this cost, but not before it has found an exit if it `seeks_exit`.
    pub(crate) horizon: f64,
    pub(crate) seeks_exit: bool,
    /// Whether it passes what nothing opens, to find out what is in the way.
    pub(crate) forces: bool,
}

#[derive(Clone, Copy, Debug)]
struct Visit {
    price: Price,
    entry: DVec3,
    sight: Sight,
    came_by: Option<(PolygonId, LinkId)>,
    is_closed: bool,
}

/// Something to try from a polygon that has been reached.
#[derive(Clone, Copy, Debug)]
pub(super) enum Attempt {
    Link(PolygonId, LinkId),
    Stance(PartId, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Node {
    Polygon(PolygonId),
    Lever(PartId),
}

/// The last search's answers. It is kept for its memory.
#[derive(Clone, Debug, Default)]
pub(crate) struct Flood {
    visits: Vec<Option<Visit>>,
    /// The polygons that were reached, the cheapest first.
    pub(crate) reached: Vec<PolygonId>,
    /// For each lever, the best way to work it.
    levers: Vec<Option<Price>>,
    pub(super) wiring: Wiring,
    /// The bits of a positive `f64` sort as it does.
    open: BinaryHeap<Reverse<(u64, Node)>>,
}

impl Flood {
    pub(crate) fn search(&mut self, question: &Question) {
        let Question { mesh, chart, from, .. } = *question;
        self.visits.clear();
        self.visits.resize(mesh.polygons().len(), None);
        self.reached.clear();
        self.open.clear();
        self.levers = vec![None; chart.parts.len()];
        self.wiring = Wiring::new(chart, question.memory, question.keys);
        let (price, sight) = (Price::default(), Sight::from(from.feet, 0.0));
        self.offer(from.polygon, Visit { price, entry: from.feet, sight, came_by: None, is_closed: false });
        let mut may_stop = !question.seeks_exit;
        while let Some(Reverse((cost, node))) = self.open.pop() {
            match node {
                _ if may_stop && f64::from_bits(cost) > question.horizon => break,
                Node::Polygon(id) => self.spread(question, id),
                Node::Lever(id) => {
                    let Some(price) = self.levers[id] else { continue };
                    may_stop |= chart.parts[id].ends_level;
                    for attempt in self.wiring.fire(chart, question.memory, id, price) {
                        self.attempt(question, attempt);
                    }
                }
            }
        }
    }

    /// What it takes to get to `place`.
    pub(crate) fn price(&self, place: Place) -> Option<Price> {
        let visit = self.visits.get(place.polygon.index())?.as_ref().filter(|visit| visit.is_closed)?;
        Some(Price { cost: visit.price.cost + visit.entry.distance(place.feet), ..visit.price })
    }

    pub(super) fn has_reached(&self, polygon: PolygonId) -> bool {
        self.visits[polygon.index()].is_some()
    }

    /// What it takes to work a lever by hand.
    pub(crate) fn lever(&self, id: PartId) -> Option<Price> {
        self.levers[id]
    }

    /// The links that lead to a polygon that was reached.
    pub(crate) fn corridor(&self, to: PolygonId) -> Vec<LinkId> {
        let came_by = |polygon: PolygonId| self.visits[polygon.index()]?.came_by;
        let steps = std::iter::successors(came_by(to), |&(polygon, _)| came_by(polygon));
        let mut links: Vec<LinkId> = steps.map(|(_, link)| link).collect();
        links.reverse();
        links
    }

    fn spread(&mut self, question: &Question, id: PolygonId) {
        let Some(visit) = self.visits[id.index()].as_mut().filter(|visit| !visit.is_closed) else { return };
        visit.is_closed = true;
        self.reached.push(id);
        for link in question.mesh.polygons()[id].links.iter() {
            self.cross(question, id, link);
        }
        for (part, stance) in question.atlas.stances_on(id) {
            self.stand(question, part, stance);
        }
    }

    fn attempt(&mut self, question: &Question, attempt: Attempt) {
        match attempt {
            Attempt::Link(from, link) => self.cross(question, from, link),
            Attempt::Stance(part, stance) => self.stand(question, part, stance),
        };
    }

    fn cross(&mut self, question: &Question, from: PolygonId, id: LinkId) -> Option<()> {
        let (mesh, link) = (question.mesh, &question.mesh.links()[id]);
        if self.visits[link.to.index()].as_ref().is_some_and(|visit| visit.is_closed) {
            return None;
        }
        let (visit, here, beyond) = (self.visits[from.index()]?, &mesh.polygons()[from], &mesh.polygons()[link.to]);
        let price = self.meet(question, visit.price, here, [&link.needs, &beyond.needs], Attempt::Link(from, id))?;
        let toll = price.cost - visit.price.cost + question.tolls.of(mesh, question.atlas, from, id)?;
        let (portal, landing) = match link.way {
            Way::Portal(ends) => (ends, None),
            Way::Leap { start, end, .. } => ([start; 2], Some(end.as_dvec3())),
        };
        let (sight, exit, cost) = visit.sight.paying(toll).through(portal.map(|end| end.as_dvec3()), None, pace(here));
        if self.visits[link.to.index()].as_ref().is_none_or(|known| cost < known.price.cost) {
            let entry = landing.unwrap_or(exit);
            let sight = if landing.is_none() && pace(beyond) == pace(here) { sight } else { Sight::from(entry, cost) };
            let (price, came_by) = (Price { cost, ..price }, Some((from, id)));
            self.offer(link.to, Visit { price, entry, sight, came_by, is_closed: false });
        }
        Some(())
    }

    fn stand(&mut self, question: &Question, id: PartId, index: usize) -> Option<()> {
        let (part, known, mesh) = (&question.chart.parts[id], &question.memory[id], question.mesh);
        let (stance, attempt) = (question.atlas.stances(id).get(index)?, Attempt::Stance(id, index));
        if known.is_spent || part.starts_dormant() && !known.has_moved || self.wiring.has_fired(id) {
            return None;
        }
        let (mut price, here) = (self.price(stance.place)?, &mesh.polygons()[stance.place.polygon]);
        let mut needs: [&[Need]; 2] = [&stance.needs, &[]];
        match stance.act {
            Act::Aim(mark) if mark.distance(stance.place.feet) > question.range => return None,
            Act::Leap(leap) => {
                let link = &mesh.links()[leap];
                // It matters little where one would have landed, after an exit.
                let toll = question.tolls.of(mesh, question.atlas, stance.place.polygon, leap)?;
                price.cost += if part.ends_level { toll.sqrt() } else { toll };
                needs[0] = &link.needs;
                needs[1] = if part.ends_level { &[] } else { &mesh.polygons()[link.to].needs };
            }
            _ => {}
        }
        price = self.meet(question, price, here, needs, attempt)?;
        if let Handle::Unlock(keys) = part.handle {
            price = self.wiring.unlock(price, keys, attempt)?;
        }
        price.cost += stance.toll + f64::from(known.tries) * RETRY_TOLL + question.tolls.of_stance(id, stance.place);
        price.first = price.first.or(Some(Errand { part: id, stance: index, is_lasting: !part.repeats }));
        if self.levers[id].is_none_or(|known| price.cost < known.cost) {
            self.levers[id] = Some(price);
            self.open.push(Reverse((price.cost.to_bits(), Node::Lever(id))));
        }
        Some(())
    }

    /// `price`, with what it takes to meet the `needs` that are new since `here`. If they cannot be met yet, `attempt`
    /// is put aside.
    fn meet(
        &mut self,
        question: &Question,
        mut price: Price,
        here: &Polygon,
        needs: [&[Need]; 2],
        attempt: Attempt,
    ) -> Option<Price> {
        let all = || needs[0].iter().chain(needs[1]).copied();
        for need in all().filter(|need| !here.needs.contains(need)) {
            match self.wiring.meet(question.chart, question.memory, price, need, all()) {
                Some(more) => price = more,
                None if question.forces => price.cost += FORCED_TOLL,
                None => {
                    self.wiring.put_aside(question.chart.subject(need)?, attempt);
                    return None;
                }
            }
        }
        Some(price)
    }

    fn offer(&mut self, polygon: PolygonId, visit: Visit) {
        self.visits[polygon.index()] = Some(visit);
        self.open.push(Reverse((visit.price.cost.to_bits(), Node::Polygon(polygon))));
    }
}
