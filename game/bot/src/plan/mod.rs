//! Deciding where to go: for supplies that are worth the walk, else on the next errand towards the exit, else to any
//! lever that may help, else anywhere.

mod atlas;
mod flood;
mod hindrance;
mod stance;
mod supplies;
mod tolls;
mod wiring;

use atlas::Atlas;
use flood::{Flood, Question};
use glam::DVec3;
use halfspace_engine::level::parts::{LinkId, PolygonId, Way};
use halfspace_engine::math::Random;
use halfspace_engine::navigation::Place;
use stance::Stance;
pub(super) use stance::{Act, Scout};
use supplies::Supplies;
pub(super) use tolls::Snag;
use tolls::Tolls;
use wiring::Errand;

use super::combat::longest_range;
use super::memory::Memory;
use super::senses::Senses;
use halfspace_sim::Scenario;
use halfspace_sim::outline::PartId;
use halfspace_sim::protocol::{Event, Mode};

/// No supply is worth a longer walk than this.
const HORIZON: f64 = 3500.0;
/// With no way to the exit, each lever is tried this often.
const MAX_TRIES: u32 = 3;
/// It roams to the largest of this many floors, picked at random from those that cost less than `SAFE_COST`.
const ROAMING_CHOICES: usize = 6;
const SAFE_COST: f64 = 20_000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Goal {
    /// To work a lever, or leave by an exit.
    Work(PartId),
    /// To pick up the thing with this id.
    Fetch(u32),
    Roam,
}

/// A goal, and the way to it.
pub(super) struct Plan {
    pub(super) goal: Goal,
    pub(super) from: Place,
    pub(super) corridor: Vec<LinkId>,
    pub(super) to: Place,
    /// What to do on arrival.
    pub(super) act: Act,
    /// It is worth leaving a fight for.
    pub(super) is_urgent: bool,
}

/// What bears on a choice, besides the senses.
#[derive(Clone, Copy, Default)]
pub(super) struct Mind {
    /// What it has been doing, and where that ends.
    pub(super) present: Option<(Goal, Place)>,
    /// A door that it has opened may shut again.
    pub(super) is_hurried: bool,
    /// Where a foe that it wants to get at was last.
    pub(super) quarry: Option<DVec3>,
}

#[derive(Clone, Debug)]
pub(super) struct Planner {
    atlas: Atlas,
    flood: Flood,
    supplies: Supplies,
    pub(super) tolls: Tolls,
    /// Its last search found no way to an exit.
    pub(super) is_baffled: bool,
}

impl Planner {
    pub(super) fn new(scenario: &Scenario, scout: Scout, memory: &Memory) -> Self {
        let starts: Vec<PolygonId> = scout.starts(scenario, memory).map(|start| start.polygon).collect();
        let (flood, supplies, tolls) = Default::default();
        Self { atlas: Atlas::new(scout, memory, &starts), flood, supplies, tolls, is_baffled: false }
    }

    pub(super) fn hear(&mut self, senses: &Senses, events: &[Event]) {
        self.supplies.hear(senses, events);
    }

    /// Whether a thing that it set out for is still to be had.
    pub(super) fn is_stocked(&mut self, senses: &Senses, thing: u32) -> bool {
        self.supplies.is_stocked(senses, thing)
    }

    /// Leaves a thing alone for a while.
    pub(super) fn forgo(&mut self, senses: &Senses, thing: u32) {
        self.supplies.forgo(senses, thing);
    }

    /// Notes that it has given up on its way to a thing.
    pub(super) fn turn_from(&mut self, senses: &Senses, thing: u32) {
        self.supplies.turn_from(senses, thing);
    }

    /// None if it is nowhere on the mesh.
    pub(super) fn choose(&mut self, senses: &Senses, mind: Mind, random: &mut Random) -> Option<Plan> {
        let (from, scout) = (senses.place()?, Scout { level: senses.level, mesh: senses.mesh, chart: senses.chart });
        self.atlas.update(scout, senses.memory);
        self.supplies.look(senses);
        let seeks_exit = senses.snapshot.mode != Mode::Deathmatch;
        self.flood.search(&Question {
            mesh: senses.mesh,
            chart: senses.chart,
            atlas: &self.atlas,
            memory: senses.memory,
            tolls: &self.tolls,
            from,
            keys: senses.me.keys,
            range: longest_range(senses),
            horizon: HORIZON,
            seeks_exit,
            forces: false,
        });
        let exits =
            senses.chart.exits().filter_map(|exit| self.flood.lever(exit).or(self.flood.wiring.signalled(exit)));
        let errand = exits.min_by(|a, b| a.cost.total_cmp(&b.cost)).and_then(|price| price.first);
        self.is_baffled = seeks_exit && errand.is_none();

        let supply = self.supplies.best(senses, scout, &self.flood, mind).filter(|_| !mind.is_hurried);
        let is_urgent = supply.as_ref().is_some_and(|offer| offer.is_urgent);
        let (goal, stance) = match (supply, self.chase(senses, mind)) {
            (Some(offer), chase) if chase.is_none() || is_urgent => (Goal::Fetch(offer.thing), offer.stance),
            (_, Some(chase)) => chase,
            _ => {
                let errand = errand.map(|errand| self.unfinished(mind).unwrap_or(errand));
                match errand.or_else(|| self.long_shot(senses).filter(|_| seeks_exit)) {
                    Some(Errand { part, stance, .. }) => (Goal::Work(part), self.atlas.stances(part)[stance].clone()),
                    None => (Goal::Roam, Stance::at(self.anywhere(senses, mind, random)?)),
                }
            }
        };
        if let Some((Goal::Fetch(thing), _)) = mind.present.filter(|&(present, _)| present != goal) {
            self.supplies.turn_from(senses, thing);
        }
        let (mut corridor, mut to) = (self.flood.corridor(stance.place.polygon), stance.place);
        if let Act::Leap(id) = stance.act
            && let link = &senses.mesh.links()[id]
            && let Way::Leap { end, .. } = link.way
        {
            corridor.push(id);
            to = Place { polygon: link.to, feet: end.as_dvec3() };
        }
        Some(Plan { goal, from, corridor, to, act: stance.act, is_urgent })
    }

    fn is_open(&self, place: Place) -> bool {
        self.flood.price(place).is_some_and(|price| price.first.is_none() && price.cost < SAFE_COST)
    }

    fn chase(&self, senses: &Senses, mind: Mind) -> Option<(Goal, Stance)> {
        let place = halfspace_engine::navigation::locate(senses.mesh, mind.quarry?, |floor| senses.is_there(floor))?;
        let is_near = self.flood.price(place)?.cost < HORIZON / 2.0;
        (is_near && self.is_open(place)).then(|| (Goal::Roam, Stance::at(place)))
    }

    /// The errand that it is on, if nothing has come between. Two that are both needed would otherwise take turns.
    fn unfinished(&self, mind: Mind) -> Option<Errand> {
        let Goal::Work(part) = mind.present?.0 else { return None };
        self.flood.lever(part)?.first.filter(|errand| errand.part == part && errand.is_lasting)
    }

    /// The first errand towards the nearest lever that may yet do something that the outline does not tell.
    fn long_shot(&self, senses: &Senses) -> Option<Errand> {
        let levers = senses.chart.levers.iter().filter_map(|&id| Some((id, self.flood.lever(id)?)));
        let fresh = |id: PartId| senses.memory[id].tries < MAX_TRIES;
        let worthy = levers.filter(|(id, price)| {
            fresh(*id) && price.cost < SAFE_COST && price.first.is_some_and(|errand| fresh(errand.part))
        });
        let rank = |(id, price): &(PartId, wiring::Price)| (senses.memory[*id].tries, price.cost as u64);
        worthy.min_by_key(rank)?.1.first
    }

    fn anywhere(&self, senses: &Senses, mind: Mind, random: &mut Random) -> Option<Place> {
        if let Some((Goal::Roam, place)) = mind.present.filter(|&(_, place)| self.is_open(place)) {
            return Some(place);
        }
        let (floors, reached) = (senses.mesh.polygons(), &self.flood.reached);
        let place = |polygon: PolygonId| Place { polygon, feet: floors[polygon].winding.centre() };
        let picks = std::iter::repeat_with(|| reached[random.below(reached.len())]).take(reached.len());
        let good = picks.filter(|&id| !floors[id].is_harmful() && self.is_open(place(id))).take(ROAMING_CHOICES);
        let best = good.max_by(|&a, &b| floors[a].winding.area().total_cmp(&floors[b].winding.area()));
        best.or(reached.first().copied()).map(place)
    }
}
