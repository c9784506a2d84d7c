//! Path requests over the navigation mesh. Machines are served round-robin, on a budget that is counted in polygons and
//! not in time, so every computer serves the same ones. A path holds positions, and no reference into the mesh.

use std::cell::RefCell;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::BodySize;
use halfspace_engine::level::parts::{MoverCondition, NavPolygon, TravelType};
use halfspace_engine::navigation::{NavAgent, PathFollower, Pathfinder, Waypoint, locate_within};
use serde::{Deserialize, Serialize};

use super::ai::MachineAi;
use super::state::{Machine, Steering};
use crate::protocol::MachineId;
use crate::scenario::Scenario;
use crate::world::World;

/// The polygons that each queue's searches may visit in a tick, on average.
const BUDGET: i32 = 200;
/// The most polygons that one search visits: for a path to an enemy in sight, for any other path, and for a sound.
const SIGHTED_LIMIT: usize = 600;
const BLIND_LIMIT: usize = 1500;
const SOUND_LIMIT: usize = 200;
/// Finding the two ends and straightening the path cost about as much as this many polygons.
const OVERHEAD: i32 = 24;
/// The boxes in which a floor polygon is looked for: around the feet, far below them, and, for a goal only, anywhere
/// near.
const FLOOR_SEARCHES: [Bounds; 3] = [
    Bounds { min: DVec3::new(-32.0, -32.0, -48.0), max: DVec3::new(32.0, 32.0, 24.0) },
    Bounds { min: DVec3::new(-96.0, -96.0, -640.0), max: DVec3::new(96.0, 96.0, 48.0) },
    Bounds { min: DVec3::splat(-512.0), max: DVec3::splat(512.0) },
];
/// The extra cost of a door that has yet to open, as a distance.
const DOOR_COST: f64 = 96.0;

thread_local! {
    /// Scratch memory. No state carries over from one search to the next.
    static PATHFINDER: RefCell<Pathfinder> = RefCell::default();
}

/// Shares the search budget. Machines that see their enemy have a queue of their own, so that they never wait behind
/// the long searches of distant ones.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct PathScheduler([Queue; 2]);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Queue {
    /// What has been spent beyond the budget, which later ticks pay off.
    debt: i32,
    /// The id of the machine that is served first.
    next: u32,
}

impl PathScheduler {
    /// Whether no debt is negative: credit would let one tick search without limit.
    pub(crate) fn is_valid(&self) -> bool {
        self.0.iter().all(|queue| queue.debt >= 0)
    }
}

impl World {
    /// The corners of a standing walker's path from `from` towards `to`, on the floor.
    pub(crate) fn walking_path(&self, scenario: &Scenario, from: DVec3, to: DVec3) -> Vec<DVec3> {
        let condition_cost = |condition| self.condition_cost(scenario, condition);
        let agent = NavAgent { swims: true, condition_cost: &condition_cost, ..NavAgent::walker(BodySize::Standing) };
        let (path, _) = search(scenario, &agent, [from, to], BLIND_LIMIT);
        path.into_iter().flatten().map(|waypoint| waypoint.feet).collect()
    }

    fn condition_cost(&self, scenario: &Scenario, condition: MoverCondition) -> Option<f64> {
        match self.is_condition_met(scenario, condition) {
            true => Some(0.0),
            false => scenario.opens_when_approached(condition).then_some(DOOR_COST),
        }
    }

    pub(super) fn find_paths(&mut self, scenario: &Scenario) {
        let count = self.machines.len() as u32;
        for queue in 0..self.path_scheduler.0.len() {
            let first = self.path_scheduler.0[queue].next.min(count);
            for id in (first..count).chain(0..first).map(MachineId) {
                if self.path_scheduler.0[queue].debt >= BUDGET {
                    break;
                }
                if self.machines[id].path_request.is_some() && self.machines[id].queue() == queue {
                    MachineAi::new(self, scenario, id).serve_path_request();
                    self.path_scheduler.0[queue].next = id.0 + 1;
                }
            }
            self.path_scheduler.0[queue].debt = self.path_scheduler.0[queue].debt.saturating_sub(BUDGET).max(0);
        }
    }
}

impl Machine {
    fn queue(&self) -> usize {
        self.enemy.is_some_and(|enemy| enemy.is_in_sight).into()
    }
}

impl MachineAi<'_> {
    /// The distance that a sound travels from `feet` to this machine, through open passages no smaller than a vent.
    pub(super) fn sound_distance(&mut self, feet: DVec3) -> Option<f64> {
        if self.world.path_scheduler.0[self.me().queue()].debt >= BUDGET {
            return None;
        }
        let condition_cost = |condition| self.world.is_condition_met(self.scenario, condition).then_some(0.0);
        let sound = NavAgent {
            swims: true,
            takes_risks: true,
            condition_cost: &condition_cost,
            ..NavAgent::walker(BodySize::Crawler)
        };
        let mut from = self.me().feet();
        let (path, visited_count) = self.search(&sound, feet, SOUND_LIMIT);
        self.charge_budget(visited_count);
        let path = path.filter(|path| path.iter().all(|waypoint| waypoint.travel != TravelType::Teleport))?;
        let length: f64 =
            path.iter().map(|waypoint| std::mem::replace(&mut from, waypoint.feet).distance(waypoint.feet)).sum();
        (self.is_line_clear(from + DVec3::Z, feet + DVec3::Z * BodySize::Crawler.half_height()))
            .then(|| length + from.distance(feet))
    }

    fn serve_path_request(&mut self) {
        let Some(goal) = self.me_mut().path_request.take() else { return };
        let condition_cost = |condition| self.world.condition_cost(self.scenario, condition);
        let flies = self.row.flies;
        let feet = self.me().feet();
        let agent = NavAgent {
            jumps: flies,
            swims: true,
            takes_risks: flies,
            max_drop: self.row.max_drop,
            condition_cost: &condition_cost,
            ..NavAgent::walker(self.row.size())
        };
        let (path, visited_count) = self.search(&agent, goal, [BLIND_LIMIT, SIGHTED_LIMIT][self.me().queue()]);
        self.charge_budget(visited_count);
        // Off the mesh, as on a train or in a corner that only a round body gets into, the machine heads straight for
        // the goal.
        let straight =
            Waypoint { feet: goal, aim: goal, travel: TravelType::Walk, is_low: false, conditions: Default::default() };
        let path = path.unwrap_or_else(|| vec![straight]);
        let is_direct =
            matches!(&path[..], [only] if only.feet.truncate().distance(goal.truncate()) < self.row.size().radius());
        self.me_mut().steering =
            Steering::Follow { follower: PathFollower::new(feet, path), goal, planned: self.now, is_direct };
    }

    fn search(&self, agent: &NavAgent, goal: DVec3, limit: usize) -> (Option<Vec<Waypoint>>, usize) {
        search(self.scenario, agent, [self.me().feet(), goal], limit)
    }

    fn charge_budget(&mut self, visited_count: usize) {
        let queue = self.me().queue();
        let debt = &mut self.world.path_scheduler.0[queue].debt;
        *debt = debt.saturating_add(OVERHEAD + visited_count as i32);
    }
}

/// The path from `start` towards `goal`, or `None` if either is off the mesh, and the number of polygons visited.
fn search(
    scenario: &Scenario,
    agent: &NavAgent,
    [start, goal]: [DVec3; 2],
    limit: usize,
) -> (Option<Vec<Waypoint>>, usize) {
    let mesh = scenario.level().navigation().mesh(agent.size);
    let usable = |polygon: &NavPolygon| agent.can_stand_on(polygon);
    let locate = |feet, searches: &[Bounds]| {
        searches.iter().find_map(|around| locate_within(mesh, feet, around.moved(feet), usable))
    };
    let Some((from, to)) = locate(start, &FLOOR_SEARCHES[..2]).zip(locate(goal, &FLOOR_SEARCHES)) else {
        return (None, 0);
    };
    PATHFINDER.with_borrow_mut(|finder| (Some(finder.approach(mesh, agent, from, to, limit)), finder.visited_count()))
}
