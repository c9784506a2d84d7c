//! Paths over the navigation mesh. Machines ask for them and are served in turn, on a budget that is counted in
//! polygons and not in time, so every computer serves the same ones. A path holds places, and nothing of the mesh.

use std::cell::RefCell;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::BodySize;
use halfspace_engine::level::parts::{Need, Polygon, Travel};
use halfspace_engine::navigation::{Pathfinder, Pilot, Traveller, Waypoint, locate_within};
use serde::{Deserialize, Serialize};

use super::Machine;
use super::turn::Turn;
use crate::protocol::{MachineId, Tick};
use crate::{Scenario, World};

/// The polygons that each queue's searches may look at in a tick, on average.
const BUDGET: i32 = 200;
/// The most that one search looks at: for a way to a foe in sight, for any other way, and for the way of a sound.
const SIGHTED_LIMIT: usize = 600;
const BLIND_LIMIT: usize = 1500;
const SOUND_LIMIT: usize = 200;
/// Finding the two ends and straightening the path cost about as much as this many polygons.
const OVERHEAD: i32 = 24;
/// Where the floor of a body is looked for: just around its feet, far below them, and for a goal, anywhere near.
const FLOOR_SEARCHES: [Bounds; 3] = [
    Bounds { min: DVec3::new(-32.0, -32.0, -48.0), max: DVec3::new(32.0, 32.0, 24.0) },
    Bounds { min: DVec3::new(-96.0, -96.0, -640.0), max: DVec3::new(96.0, 96.0, 48.0) },
    Bounds { min: DVec3::splat(-512.0), max: DVec3::splat(512.0) },
];
/// A door that has yet to open is worth a detour of this.
const DOOR_TOLL: f64 = 96.0;

thread_local! {
    /// Only its memory outlasts a search.
    static PATHFINDER: RefCell<Pathfinder> = RefCell::default();
}

/// How a machine is getting somewhere. Every place is that of its feet.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Course {
    Stand,
    /// Straight to a place, where it stays until the time is up.
    Go {
        to: DVec3,
        until: Tick,
    },
    /// Along a path to `goal`, or as near to it as there is one.
    Follow {
        pilot: Pilot,
        goal: DVec3,
        planned: Tick,
        is_direct: bool,
    },
}

/// Shares out the searching. Machines that see their foe have a queue of their own, so that they never stand waiting
/// behind the long searches of those that are far away.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Router([Queue; 2]);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Queue {
    /// What has been spent beyond the budget, which later ticks pay off.
    debt: i32,
    /// Who is served first.
    next: u32,
}

impl Router {
    /// Whether it keeps to its budget: credit would let one tick search without end.
    pub(crate) fn is_sound(&self) -> bool {
        self.0.iter().all(|queue| queue.debt >= 0)
    }
}

impl World {
    pub(super) fn find_paths(&mut self, scenario: &Scenario) {
        let count = self.machines.len() as u32;
        for queue in 0..self.router.0.len() {
            let first = self.router.0[queue].next.min(count);
            for id in (first..count).chain(0..first).map(MachineId) {
                if self.router.0[queue].debt >= BUDGET {
                    break;
                }
                if self.machines[id].errand.is_some() && self.machines[id].queue() == queue {
                    Turn::new(self, scenario, id).run_errand();
                    self.router.0[queue].next = id.0 + 1;
                }
            }
            self.router.0[queue].debt = self.router.0[queue].debt.saturating_sub(BUDGET).max(0);
        }
    }
}

impl Machine {
    fn queue(&self) -> usize {
        self.foe.is_some_and(|foe| foe.is_in_sight).into()
    }
}

impl Turn<'_> {
    /// How far a sound has to go to get here from `feet`, by open ways that are no smaller than a vent.
    pub(super) fn way_of_sound(&mut self, feet: DVec3) -> Option<f64> {
        if self.world.router.0[self.me().queue()].debt >= BUDGET {
            return None;
        }
        let meets = |need| self.world.is_met(self.scenario, need).then_some(0.0);
        let sound = Traveller { swims: true, takes_risks: true, meets: &meets, ..Traveller::walker(BodySize::Crawler) };
        let mut from = self.me().feet();
        let (path, effort) = self.search(&sound, feet, SOUND_LIMIT);
        self.spend(effort);
        let path = path.filter(|path| path.iter().all(|leg| leg.travel != Travel::Teleport))?;
        let length: f64 = path.iter().map(|leg| std::mem::replace(&mut from, leg.feet).distance(leg.feet)).sum();
        (self.is_clear(from + DVec3::Z, feet + DVec3::Z * BodySize::Crawler.half_height()))
            .then(|| length + from.distance(feet))
    }

    fn run_errand(&mut self) {
        let Some(goal) = self.me_mut().errand.take() else { return };
        let meets = |need: Need| match self.world.is_met(self.scenario, need) {
            true => Some(0.0),
            false => self.scenario.opens_when_approached(need).then_some(DOOR_TOLL),
        };
        let (flies, feet) = (self.row.flies, self.me().feet());
        let traveller = Traveller {
            jumps: flies,
            swims: true,
            takes_risks: flies,
            max_drop: self.row.max_drop,
            meets: &meets,
            ..Traveller::walker(self.row.size())
        };
        let (path, effort) = self.search(&traveller, goal, [BLIND_LIMIT, SIGHTED_LIMIT][self.me().queue()]);
        self.spend(effort);
        // Off the mesh, as on a train or in a corner that only a round body gets into, it can but try the straight way.
        let straight =
            Waypoint { feet: goal, aim: goal, travel: Travel::Walk, is_low: false, needs: Default::default() };
        let path = path.unwrap_or_else(|| vec![straight]);
        let is_direct =
            matches!(&path[..], [leg] if leg.feet.truncate().distance(goal.truncate()) < self.row.size().radius());
        self.me_mut().course = Course::Follow { pilot: Pilot::new(feet, path), goal, planned: self.now, is_direct };
    }

    /// The way towards `goal`, unless the machine is off the mesh, and the polygons that were looked at.
    fn search(&self, traveller: &Traveller, goal: DVec3, limit: usize) -> (Option<Vec<Waypoint>>, usize) {
        let Some(mesh) = self.scenario.level().navigation().map(|all| all.mesh(traveller.size)) else {
            return (None, 0);
        };
        let usable = |polygon: &Polygon| traveller.can_stand_on(polygon);
        let locate = |feet, searches: &[Bounds]| {
            searches.iter().find_map(|around| locate_within(mesh, feet, around.moved(feet), usable))
        };
        let Some((from, to)) = locate(self.me().feet(), &FLOOR_SEARCHES[..2]).zip(locate(goal, &FLOOR_SEARCHES)) else {
            return (None, 0);
        };
        PATHFINDER.with_borrow_mut(|finder| (Some(finder.approach(mesh, traveller, from, to, limit)), finder.effort()))
    }

    fn spend(&mut self, effort: usize) {
        let queue = self.me().queue();
        let debt = &mut self.world.router.0[queue].debt;
        *debt = debt.saturating_add(OVERHEAD + effort as i32);
    }
}
