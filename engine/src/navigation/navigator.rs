//! The promised pathfinding: paths for a [`CharacterController`], with none of the mesh's tables in sight.

use std::collections::BTreeSet;

use glam::DVec3;

use super::a_star::Pathfinder;
use super::agent::NavAgent;
use super::locate::locate;
use super::path_follower::{BodyState, PathFollower};
use crate::collision::Ellipsoid;
use crate::error::ArgumentError;
use crate::level::parts::{MoverCondition, NavMesh};
use crate::level::{BodySize, Level, PlayableLevel};
use crate::physics::{CharacterController, MoveInput};

/// A body's size, and what it may do on a path.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Agent {
    size: BodySize,
    /// Whether it crouches, to a vertical radius of 16, where it must.
    pub crouches: bool,
    /// Whether it takes ladders, and the jumps that the default [`MoveSettings`](crate::physics::MoveSettings) make at
    /// a speed of 320. Only the meshes for a horizontal radius of 16 have them.
    pub jumps: bool,
    /// Whether it goes into liquids.
    pub swims: bool,
    /// Whether it takes harmful floors, and links that it may fall from, when there is no other path.
    pub takes_risks: bool,
    /// The furthest that it will fall.
    pub max_drop: f64,
}

impl Agent {
    /// An agent that only walks and drops. It uses the smallest mesh that `shape` fits: those are for radii of 10 and
    /// 10, 16 and 16, 16 and 28, and 32 and 44.
    ///
    /// # Errors
    /// If `shape` is larger than them all.
    pub fn new(shape: Ellipsoid) -> Result<Self, ArgumentError> {
        let fits = |size: &&BodySize| shape.wide() <= size.radius() && shape.tall() <= size.half_height();
        let Some(&size) = BodySize::ALL.iter().find(fits) else {
            return Err(ArgumentError::new(format!(
                "no navigation mesh is for a body with radii of {} and {}: the largest is for {} and {}",
                shape.wide(),
                shape.tall(),
                BodySize::Heavy.radius(),
                BodySize::Heavy.half_height()
            )));
        };
        Ok(Self { size, crouches: false, jumps: false, swims: false, takes_risks: false, max_drop: f64::INFINITY })
    }

    fn with_costs<'a>(&self, condition_cost: &'a dyn Fn(MoverCondition) -> Option<f64>) -> NavAgent<'a> {
        let Self { size, crouches, jumps, swims, takes_risks, max_drop } = *self;
        NavAgent { size, crouches, jumps, swims, takes_risks, max_drop, condition_cost }
    }
}

/// Finds paths on a level's navigation meshes. One serves any number of bodies.
#[derive(Clone, Debug)]
#[doc(alias("pathfinder", "navmesh"))]
pub struct Navigator {
    level: PlayableLevel,
    pathfinder: Pathfinder,
    locked: BTreeSet<usize>,
}

impl Navigator {
    /// A navigator that takes every door, lift and teleporter to work.
    ///
    /// # Errors
    /// If the level has no navigation mesh, as after a fast compile by release 1.
    pub fn new(level: &Level) -> Result<Self, ArgumentError> {
        let level = PlayableLevel::try_from(level.clone())
            .map_err(|_| ArgumentError::new("the level has no navigation mesh: compile it again"))?;
        Ok(Self { level, pathfinder: Pathfinder::default(), locked: BTreeSet::new() })
    }

    /// Says whether the mover with this index in [`Level::entities`] stays where it starts, as a locked door does.
    ///
    /// # Errors
    /// If the level has no such entity.
    pub fn set_locked(&mut self, entity: usize, is_locked: bool) -> Result<(), ArgumentError> {
        if entity >= self.level.entities().len() {
            return Err(ArgumentError::new(format!("the level has no entity {entity}")));
        }
        if is_locked {
            self.locked.insert(entity);
        } else {
            self.locked.remove(&entity);
        }
        Ok(())
    }

    /// A short path from `from` to `to`. `None` if they are not connected, or either has no floor
    /// [near it](Self::nearest_point).
    pub fn find_path(&mut self, agent: &Agent, from: DVec3, to: DVec3) -> Option<Path> {
        if !from.is_finite() || !to.is_finite() {
            return None;
        }
        let cost = |condition| condition_cost(&self.locked, condition);
        let waypoints = self.pathfinder.find(self.level.navigation(), &agent.with_costs(&cost), from, to)?;
        Some(Path { follower: PathFollower::new(from, waypoints), level_gravity: self.level.gravity() })
    }

    /// The nearest place to `feet` where `agent` can stand, up to 32 to the side or above, and 96 below.
    pub fn nearest_point(&self, agent: &Agent, feet: DVec3) -> Option<DVec3> {
        if !feet.is_finite() {
            return None;
        }
        let cost = |condition| condition_cost(&self.locked, condition);
        let nav_agent = agent.with_costs(&cost);
        locate(self.mesh(agent), feet, |polygon| nav_agent.can_stand_on(polygon)).map(|point| point.feet)
    }

    /// The ends of each edge of each polygon of the agent's mesh, for debug lines.
    pub fn edges(&self, agent: &Agent) -> impl Iterator<Item = (DVec3, DVec3)> {
        self.mesh(agent).polygons().iter().flat_map(|polygon| polygon.winding.edges())
    }

    fn mesh(&self, agent: &Agent) -> &NavMesh {
        self.level.navigation().mesh(agent.size)
    }
}

/// A locked mover meets only the conditions that hold where it starts.
fn condition_cost(locked: &BTreeSet<usize>, condition: MoverCondition) -> Option<f64> {
    let holds_at_start = (condition.stop == 0) == condition.is_at_stop;
    (holds_at_start || !locked.contains(&(condition.entity as usize))).then_some(0.0)
}

/// A path, and how far along it a body is.
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    follower: PathFollower,
    level_gravity: f64,
}

impl Path {
    /// The ends of the straight legs that remain, the current one first.
    pub fn points(&self) -> impl Iterator<Item = DVec3> {
        self.follower.waypoints().map(|waypoint| waypoint.feet)
    }

    /// The entities of the doors, lifts and teleporters that the current leg depends on. The game must work them.
    pub fn movers(&self) -> impl Iterator<Item = usize> {
        let conditions = self.follower.next_waypoint().into_iter().flat_map(|waypoint| &waypoint.conditions);
        conditions.map(|condition| condition.entity as usize)
    }

    /// The input that takes `controller` along the path at `speed`; `None` once it has arrived. After a fall, find a
    /// new path.
    pub fn steer(&mut self, controller: &CharacterController, speed: f64) -> Option<MoveInput> {
        let body = BodyState {
            feet: controller.feet(),
            velocity: controller.velocity(),
            is_on_ground: controller.ground().is_some(),
            is_swimming: controller.is_swimming(),
        };
        let settings = controller.settings();
        self.follower.steer_with(body, speed, settings.gravity.unwrap_or(self.level_gravity), settings.jump_speed)
    }
}
