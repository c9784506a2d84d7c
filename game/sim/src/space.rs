//! What is in the way: the world, the movers and the bodies, gathered for physics.

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, Obstacles, contents, ray};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::geometry::box_tree::BoxTree;
use halfspace_engine::level::parts::{BrushModelId, Geometry};
use halfspace_engine::physics::{Body, Build, Intent};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::{Scenario, World};
use crate::protocol::{MachineId, PlayerId, Who};

/// Steps from a place that is too deep in something to be nudged out, to others that are tried in turn.
const SEARCH_STEPS: [f64; 3] = [12.0, 24.0, 36.0];
const SEARCH_WAYS: [DVec3; 6] = [DVec3::Z, DVec3::X, DVec3::NEG_X, DVec3::Y, DVec3::NEG_Y, DVec3::NEG_Z];

/// Whatever can be in the way, be hit, or be blamed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Owner {
    #[default]
    World,
    Mover(usize),
    /// One that works by being shot. It stops only shots.
    Trigger(usize),
    Player(PlayerId),
    Machine(MachineId),
    Prop(usize),
}

impl Owner {
    pub(crate) fn is_brush(self) -> bool {
        matches!(self, Self::World | Self::Mover(_))
    }

    pub(crate) fn player(self) -> Option<PlayerId> {
        if let Self::Player(id) = self { Some(id) } else { None }
    }

    /// It, as Events tell of it.
    pub(crate) fn who(self) -> Who {
        match self {
            Self::Player(id) => Who::Player(id),
            Self::Machine(id) => Who::Machine(id),
            _ => Who::Level,
        }
    }
}

/// A player or a machine, as others meet it.
pub(crate) struct Figure<'a> {
    pub(crate) owner: Owner,
    /// What walls and movers meet.
    pub(crate) body: &'a Body<Owner>,
    /// What shots and other bodies meet, and where that is.
    pub(crate) shape: Ellipsoid,
    pub(crate) centre: DVec3,
    pub(crate) is_alive: bool,
    /// Whether anything can move it.
    pub(crate) is_loose: bool,
}

/// Finds which entries of one of the Scenario's lists have a box that touches a given one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Regions {
    tree: BoxTree,
    entries: Vec<usize>,
}

impl Regions {
    pub(crate) fn new(boxes: impl Iterator<Item = Option<Bounds>>) -> Self {
        let (entries, boxes): (Vec<_>, Vec<_>) =
            boxes.enumerate().filter_map(|(at, bounds)| Some((at, bounds?))).unzip();
        Self { tree: BoxTree::new(boxes), entries }
    }

    /// In the order of the list, so that the shape of the tree decides nothing.
    pub(crate) fn touching(&self, region: Bounds) -> SmallVec<[usize; 8]> {
        let mut found: SmallVec<_> = self.tree.touching(region).map(|leaf| self.entries[leaf]).collect();
        found.sort_unstable();
        found
    }
}

impl World {
    /// The body of a living player or machine.
    pub(crate) fn body(&self, owner: Owner) -> Option<&Body<Owner>> {
        match owner {
            Owner::Player(id) => self.player(id).filter(|player| player.is_alive()).map(|player| &player.motion.body),
            Owner::Machine(id) => self.machines.get(id).filter(|it| it.is_alive()).map(|machine| &machine.body),
            _ => None,
        }
    }

    /// Moves or throws the body of a player or machine, alive or dead.
    pub(crate) fn change_body(&mut self, owner: Owner, change: impl FnOnce(&mut Body<Owner>)) {
        match owner {
            Owner::Player(id) => self.player_mut(id).map_or((), |player| change(&mut player.motion.body)),
            Owner::Machine(id) if self.machines.get(id).is_some_and(|machine| machine.is_loose()) => {
                change(&mut self.machines[id].body);
                self.machines[id].jolt();
            }
            _ => {}
        }
    }

    /// Each player and machine whose box touches `region`, alive or dead. One who flies is nowhere.
    pub(crate) fn figures(&self, region: Bounds) -> impl Iterator<Item = Figure<'_>> {
        let players =
            self.players().filter(move |(_, it)| !it.motion.flies && it.motion.body.bounds().touches(&region));
        let players = players.map(|(id, player)| {
            let (body, is_alive) = (&player.motion.body, player.is_alive());
            Figure {
                owner: Owner::Player(id),
                body,
                shape: body.shape(),
                centre: body.position(),
                is_alive,
                is_loose: true,
            }
        });
        players.chain(self.machines.near(region).into_iter().map(|id| {
            let machine = &self.machines[id];
            let (is_alive, is_loose) = (machine.is_alive(), machine.is_loose());
            Figure {
                owner: Owner::Machine(id),
                body: &machine.body,
                shape: machine.shape,
                centre: machine.centre(),
                is_alive,
                is_loose,
            }
        }))
    }

    /// Everything solid in `region` whose owner is `wanted`.
    pub(crate) fn obstacles<'a>(
        &self,
        scenario: &'a Scenario,
        region: Bounds,
        wanted: impl Fn(Owner) -> bool,
    ) -> Obstacles<'a, Owner> {
        let mut obstacles = self.fixtures(scenario, region, &wanted);
        for figure in self.figures(region).filter(|figure| figure.is_alive && wanted(figure.owner)) {
            obstacles.add_body(figure.shape, figure.centre, figure.owner);
        }
        obstacles
    }

    /// The same, without players and machines.
    pub(crate) fn fixtures<'a>(
        &self,
        scenario: &'a Scenario,
        region: Bounds,
        wanted: impl Fn(Owner) -> bool,
    ) -> Obstacles<'a, Owner> {
        let (geometry, mut obstacles) = (scenario.level().geometry(), Obstacles::within(region));
        if wanted(Owner::World) {
            obstacles.add_world(geometry, Owner::World);
        }
        for (index, model, offset) in self.solid_movers(scenario, region) {
            if wanted(Owner::Mover(index)) {
                obstacles.add_model(geometry, model, offset, Owner::Mover(index));
            }
        }
        for (owner, shape, centre) in self.standing_props(scenario).filter(|&(owner, ..)| wanted(owner)) {
            obstacles.add_body(shape, centre, owner);
        }
        obstacles
    }

    /// Each solid mover whose box touches `region`, with its brushes and their offset.
    pub(crate) fn solid_movers(
        &self,
        scenario: &Scenario,
        region: Bounds,
    ) -> impl Iterator<Item = (usize, BrushModelId, DVec3)> {
        scenario.mover_regions.touching(region).into_iter().filter_map(move |index| {
            let (plan, mover) = (&scenario.movers[index], &self.movers[index]);
            let is_near = plan.bounds.moved(mover.offset).touches(&region) && plan.is_solid() && !mover.removed;
            is_near.then_some((index, plan.model, mover.offset))
        })
    }

    /// A standing body for `owner` at or near `centre`, clear of all brushes, and of other bodies if it can be.
    pub(crate) fn room_near(
        &self,
        scenario: &Scenario,
        owner: Owner,
        build: Build,
        centre: DVec3,
    ) -> Option<Body<Owner>> {
        let among_others = self.room_among(scenario, build, centre, |other| other != owner);
        among_others.or_else(|| self.room_among(scenario, build, centre, Owner::is_brush))
    }

    /// A standing body at or near `centre` that is clear of what is `wanted`, and not beyond a wall.
    pub(crate) fn room_among(
        &self,
        scenario: &Scenario,
        build: Build,
        centre: DVec3,
        wanted: impl Fn(Owner) -> bool,
    ) -> Option<Body<Owner>> {
        let level = scenario.level();
        let is_buried = contents(level, centre).is_solid();
        let around = SEARCH_STEPS.into_iter().flat_map(|step| SEARCH_WAYS.map(|way| centre + way * step));
        let mut places =
            std::iter::once(centre).chain(around.filter(|&to| is_buried || ray(level, centre, to).is_none()));
        places.find_map(|place| {
            let mut body = Body::new(build, place);
            let obstacles = self.obstacles(scenario, body.region(&Intent::default(), 0.0), &wanted);
            let is_clear = body.nudge_free(&obstacles);
            body.find_ground(&obstacles);
            (is_clear && !contents(level, body.position()).is_solid()).then_some(body)
        })
    }

    /// Lets the level's doors, lifts and triggers feel a player or a machine that has moved.
    pub(crate) fn touch_level(&mut self, scenario: &Scenario, owner: Owner) {
        self.touch_movers(scenario, owner);
        self.touch_triggers(scenario, owner);
    }
}

/// Whether any brush of `model` touches `region`. Triggers and buttons feel the box around a body, as their
/// mappers expect.
pub(crate) fn touches(scenario: &Scenario, model: BrushModelId, region: Bounds) -> bool {
    model_touches(scenario.level().geometry(), model, region)
}

pub(crate) fn model_touches(geometry: &Geometry, model: BrushModelId, region: Bounds) -> bool {
    let model = &geometry.models[model];
    model.bounds.touches(&region)
        && model.solids.iter().map(|solid| &geometry.solids[solid].hull).any(|hull| {
            hull.bounds.touches(&region) && hull.facets.iter().all(|facet| region.heights(&facet.plane).0 <= 0.0)
        })
}
