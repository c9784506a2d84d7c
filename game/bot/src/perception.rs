//! Perception: the bot's inputs for one tick, with line-of-sight, trace and navigation mesh queries on them.

use glam::DVec3;
use halfspace_engine::collision::{Hit, Obstacles, ray, ray_posed};
use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_engine::level::parts::{MoverCondition, NavMesh, NavPolygon};
use halfspace_engine::level::{Contents, PlayableLevel};
use halfspace_engine::navigation::{NavPoint, locate, locate_within};
use halfspace_engine::physics::{GRAVITY_RANGE, STEP_HEIGHT};
use halfspace_sim::entity_graph::EntityNodeId;
use halfspace_sim::protocol::{PlayerView, Snapshot, Tick};
use halfspace_sim::{KeySet, Rules, Scenario};

use crate::ability::{Lapses, Traits};
use crate::entity_graph::EntityGraph;
use crate::memory::Memory;

/// How far below the feet the ground trace reaches.
const GROUND_TRACE: f64 = 2.0;
/// The box in which a floor is searched for, around a swimmer or a body that is off the mesh.
const FLOOR_SEARCH: Bounds = Bounds { min: DVec3::new(-64.0, -64.0, -2048.0), max: DVec3::new(64.0, 64.0, 32.0) };

#[derive(Clone, Copy)]
pub(super) struct Perception<'a> {
    pub(super) scenario: &'a Scenario,
    pub(super) level: &'a PlayableLevel,
    pub(super) mesh: &'a NavMesh,
    pub(super) rules: &'a Rules,
    pub(super) graph: &'a EntityGraph,
    pub(super) memory: &'a Memory,
    pub(super) snapshot: &'a Snapshot,
    pub(super) me: &'a PlayerView,
    pub(super) traits: &'a Traits,
    pub(super) lapses: Lapses,
}

impl<'a> Perception<'a> {
    pub(super) fn now(&self) -> Tick {
        self.snapshot.tick
    }

    pub(super) fn feet(&self) -> DVec3 {
        self.me.position - DVec3::Z * self.me.shape.tall()
    }

    pub(super) fn contents(&self, point: DVec3) -> Contents {
        self.scenario.contents_in(self.snapshot, point)
    }

    /// The gravity where the bot is. It is never 0, so that any jump is taken to end.
    pub(super) fn gravity(&self) -> f64 {
        self.scenario.gravity_in(self.snapshot, self.me.position).max(*GRAVITY_RANGE.start())
    }

    pub(super) fn keys(&self) -> KeySet {
        self.scenario.key_names().held(self.me.keys, &self.snapshot.named_keys)
    }

    pub(super) fn is_swimming(&self) -> bool {
        self.contents(self.me.position).is_liquid()
    }

    pub(super) fn is_in_harmful_liquid(&self) -> bool {
        matches!(self.contents(self.feet() + DVec3::Z), Contents::Slime | Contents::Lava)
    }

    /// Whether the bot is on the ground or swimming, and so can steer.
    pub(super) fn can_steer(&self) -> bool {
        self.me.on_ground || self.is_swimming()
    }

    /// Whether the bot is in the air, and touches a ladder.
    pub(super) fn is_by_ladder(&self) -> bool {
        let body = self.me.shape.bounds(self.me.position);
        !self.can_steer() && self.graph.ladders.iter().any(|ladder| ladder.bounds.touches(&body))
    }

    /// The fraction of the line from `from` to `to` that lies before the first wall or mover.
    pub(super) fn trace_fraction(&self, from: DVec3, to: DVec3) -> f64 {
        let world = ray(self.level, from, to).map_or(1.0, |hit| hit.fraction);
        let hits = self
            .movers_in(Bounds::around([from, from.lerp(to, world)]))
            .filter_map(|(id, pose)| ray_posed(self.level.geometry(), self.graph.nodes[id].model?, &pose, from, to));
        hits.map(|hit| hit.fraction).fold(world, f64::min)
    }

    pub(super) fn sees(&self, point: DVec3) -> bool {
        self.level.might_see(self.me.eye, point) && self.trace_fraction(self.me.eye, point) >= 1.0
    }

    /// Whether the bot's body can be swept in a straight line until its feet are at `feet`.
    pub(super) fn can_sweep_to(&self, feet: DVec3) -> bool {
        self.sweep(self.me.position, feet - self.feet()).is_none()
    }

    /// The fraction of `path` that the bot's body can be swept along.
    pub(super) fn sweep_fraction(&self, path: DVec3) -> f64 {
        self.sweep(self.me.position, path).map_or(1.0, |hit| hit.fraction)
    }

    /// Whether the bot would still have something to stand on, if it moved by `step`.
    pub(super) fn has_floor_after(&self, step: DVec3) -> bool {
        self.sweep(self.me.position + step, DVec3::NEG_Z * STEP_HEIGHT).is_some()
    }

    fn sweep(&self, from: DVec3, path: DVec3) -> Option<Hit> {
        let shape = self.me.shape;
        let mut obstacles = self.movers(shape.bounds(from).union(shape.bounds(from + path)));
        obstacles.add_world(self.level.geometry(), EntityNodeId::MAX);
        obstacles.sweep(shape, from, path).map(|(hit, _)| hit)
    }

    /// The mover that the bot stands on or, for a fixed part that is attached to one, that mover.
    pub(super) fn ground_mover(&self) -> Option<EntityNodeId> {
        let movers =
            self.me.on_ground.then(|| self.movers(self.me.shape.bounds(self.me.position).grown(GROUND_TRACE)))?;
        movers.sweep(self.me.shape, self.me.position, DVec3::NEG_Z * GROUND_TRACE).map(|(_, id)| self.graph.carrier(id))
    }

    /// The bot's position on the navigation mesh. On a moving mover, that is its position at the mover's next stop.
    pub(super) fn place(&self) -> Option<NavPoint> {
        let feet = self.feet();
        let are_conditions_met = |polygon: &NavPolygon| self.are_conditions_met(polygon);
        let carried = self.ground_mover().and_then(|id| {
            let mover = self.graph.nodes[id].mover()?;
            let belief = &self.memory[id];
            let stop = belief.next_stop(mover);
            let condition = MoverCondition { entity: self.graph.nodes[id].entity, stop: stop as u8, is_at_stop: true };
            locate(self.mesh, feet + belief.pose.displacement(&mover.stops[stop].pose, feet), |polygon| {
                polygon.conditions.contains(&condition)
            })
        });
        carried
            .or_else(|| locate_below(self.mesh, feet, are_conditions_met))
            .or_else(|| locate(self.mesh, feet, |_| true))
    }

    /// Whether the bot stands where a mover is about to be.
    pub(super) fn is_in_movers_way(&self) -> bool {
        let body = self.me.shape.bounds(self.me.position).grown(-GROUND_TRACE);
        self.graph.solid_movers.iter().any(|&id| {
            let node = &self.graph.nodes[id];
            let belief = &self.memory[id];
            let is_active = !belief.is_gone && (belief.is_moving() || self.now() < belief.signal_due);
            let stops = node.mover().filter(|_| is_active).map_or(&[][..], |mover| &mover.stops);
            stops.iter().any(|stop| node.touches_at(self.level, &stop.pose, body))
        })
    }

    /// Whether the movers are now as `polygon` needs them.
    pub(super) fn are_conditions_met(&self, polygon: &NavPolygon) -> bool {
        polygon.conditions.iter().all(|&condition| self.memory.is_condition_met(self.graph, condition))
    }

    fn movers(&self, region: Bounds) -> Obstacles<'a, EntityNodeId> {
        let mut obstacles = Obstacles::within(region);
        for (id, pose) in self.movers_in(region) {
            if let Some(model) = self.graph.nodes[id].model {
                obstacles.add_model(self.level.geometry(), model, pose, id);
            }
        }
        obstacles
    }

    fn movers_in(&self, region: Bounds) -> impl Iterator<Item = (EntityNodeId, Pose)> {
        self.graph.solid_movers.iter().filter_map(move |&id| {
            let belief = &self.memory[id];
            let is_near = !belief.is_gone && belief.bounds(&self.graph.nodes[id]).touches(&region);
            is_near.then_some((id, belief.pose))
        })
    }
}

/// The place on a `usable` floor of a body at `feet`, which may be swimming or about to fall.
pub(super) fn locate_below(mesh: &NavMesh, feet: DVec3, usable: impl Fn(&NavPolygon) -> bool) -> Option<NavPoint> {
    locate(mesh, feet, &usable).or_else(|| locate_within(mesh, feet, FLOOR_SEARCH.moved(feet), &usable))
}
