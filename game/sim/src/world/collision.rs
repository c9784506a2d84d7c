//! Collision queries against the World: gathers the world, the movers and the bodies as obstacles for physics, and
//! finds free space for a body.

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, Obstacles, contents, ray};
use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::physics::{Body, BodyShape, MoveInput};

use super::World;
use crate::entity_ref::EntityRef;
use crate::scenario::{LevelState, Scenario};

/// The distances tried in turn, along each direction, for a body that is stuck too deep to be nudged out.
const SEARCH_STEPS: [f64; 3] = [12.0, 24.0, 36.0];
const SEARCH_DIRECTIONS: [DVec3; 6] = [DVec3::Z, DVec3::X, DVec3::NEG_X, DVec3::Y, DVec3::NEG_Y, DVec3::NEG_Z];

/// A player or a machine, as collision sees it.
pub(crate) struct Character<'a> {
    pub(crate) entity: EntityRef,
    /// The body that collides with walls and movers.
    pub(crate) body: &'a Body<EntityRef>,
    /// The hit shape, which collides with shots and other bodies, and its centre.
    pub(crate) shape: Ellipsoid,
    pub(crate) centre: DVec3,
    pub(crate) is_alive: bool,
    /// Whether anything can move it.
    pub(crate) is_pushable: bool,
}

impl LevelState for World {
    fn mover_pose(&self, _: &Scenario, index: usize) -> Option<Pose> {
        self.movers.get(index).filter(|mover| !mover.removed).map(|mover| mover.pose())
    }

    fn is_mover_running(&self, _: &Scenario, index: usize) -> bool {
        self.movers[index].is_moving(self.now)
    }

    fn is_trigger_on(&self, _: &Scenario, index: usize) -> bool {
        self.triggers[index].is_enabled()
    }
}

impl World {
    /// The body of a living player or machine.
    pub(crate) fn body(&self, entity: EntityRef) -> Option<&Body<EntityRef>> {
        match entity {
            EntityRef::Player(id) => {
                self.player(id).filter(|player| player.is_alive()).map(|player| &player.movement.body)
            }
            EntityRef::Machine(id) => self.machines.get(id).filter(|it| it.is_alive()).map(|machine| &machine.body),
            _ => None,
        }
    }

    /// Moves or throws the body of a player or machine, alive or dead.
    pub(crate) fn change_body(&mut self, entity: EntityRef, change: impl FnOnce(&mut Body<EntityRef>)) {
        match entity {
            EntityRef::Player(id) => self.player_mut(id).map_or((), |player| change(&mut player.movement.body)),
            EntityRef::Machine(id) if self.machines.get(id).is_some_and(|machine| machine.is_pushable()) => {
                change(&mut self.machines[id].body);
                self.machines[id].wake_physics();
            }
            _ => {}
        }
    }

    /// Each player and machine whose bounds touch `region`, alive or dead. Players in noclip are left out.
    pub(crate) fn characters(&self, region: Bounds) -> impl Iterator<Item = Character<'_>> {
        let players =
            self.players().filter(move |(_, it)| !it.movement.noclip && it.movement.body.bounds().touches(&region));
        let players = players.map(|(id, player)| {
            let body = &player.movement.body;
            let is_alive = player.is_alive();
            Character {
                entity: EntityRef::Player(id),
                body,
                shape: body.shape(),
                centre: body.position(),
                is_alive,
                is_pushable: true,
            }
        });
        players.chain(self.machines.near(region).into_iter().map(|id| {
            let machine = &self.machines[id];
            let is_alive = machine.is_alive();
            let is_pushable = machine.is_pushable();
            Character {
                entity: EntityRef::Machine(id),
                body: &machine.body,
                shape: machine.shape,
                centre: machine.centre(),
                is_alive,
                is_pushable,
            }
        }))
    }

    /// Everything solid in `region` that passes `filter`.
    pub(crate) fn obstacles<'a>(
        &self,
        scenario: &'a Scenario,
        region: Bounds,
        filter: impl Fn(EntityRef) -> bool,
    ) -> Obstacles<'a, EntityRef> {
        let mut obstacles = self.obstacles_without_characters(scenario, region, &filter);
        for character in self.characters(region).filter(|character| character.is_alive && filter(character.entity)) {
            obstacles.add_body(character.shape, character.centre, character.entity);
        }
        obstacles
    }

    /// The world, movers and props in `region` that pass `filter`.
    pub(crate) fn obstacles_without_characters<'a>(
        &self,
        scenario: &'a Scenario,
        region: Bounds,
        filter: impl Fn(EntityRef) -> bool,
    ) -> Obstacles<'a, EntityRef> {
        let mut obstacles = scenario.brushes(self, region, &filter);
        for (entity, shape, centre) in self.solid_props(scenario).filter(|&(entity, ..)| filter(entity)) {
            obstacles.add_body(shape, centre, entity);
        }
        obstacles
    }

    /// Each solid mover whose box touches `region`, with its brushes and their pose.
    pub(crate) fn solid_movers(
        &self,
        scenario: &Scenario,
        region: Bounds,
    ) -> impl Iterator<Item = (usize, BrushModelId, Pose)> {
        scenario.mover_index.touching(region).into_iter().filter_map(move |index| {
            let def = &scenario.movers[index];
            let pose = self.mover_pose(scenario, index).filter(|_| def.is_solid())?;
            pose.transform_bounds(def.bounds).touches(&region).then_some((index, def.model, pose))
        })
    }

    /// A standing body for `entity` at or near `centre`, clear of all brushes, and of other bodies if it can be.
    pub(crate) fn find_free_body(
        &self,
        scenario: &Scenario,
        entity: EntityRef,
        body_shape: BodyShape,
        centre: DVec3,
    ) -> Option<Body<EntityRef>> {
        let among_others = self.find_free_body_among(scenario, body_shape, centre, |other| other != entity);
        among_others.or_else(|| self.find_free_body_among(scenario, body_shape, centre, EntityRef::is_brush))
    }

    /// A standing body at or near `centre` that is clear of the obstacles that pass `filter`, and not beyond a wall.
    pub(crate) fn find_free_body_among(
        &self,
        scenario: &Scenario,
        body_shape: BodyShape,
        centre: DVec3,
        filter: impl Fn(EntityRef) -> bool,
    ) -> Option<Body<EntityRef>> {
        let level = scenario.level();
        let is_buried = contents(level, centre).is_solid();
        let around =
            SEARCH_STEPS.into_iter().flat_map(|step| SEARCH_DIRECTIONS.map(|direction| centre + direction * step));
        let mut positions =
            std::iter::once(centre).chain(around.filter(|&to| is_buried || ray(level, centre, to).is_none()));
        positions.find_map(|position| {
            let mut body = Body::new(body_shape, position);
            let obstacles = self.obstacles(scenario, body.region(&MoveInput::default(), 0.0), &filter);
            let is_clear = body.depenetrate(&obstacles);
            body.find_ground(&obstacles);
            (is_clear && !contents(level, body.position()).is_solid()).then_some(body)
        })
    }

    /// Runs the touch logic of doors, lifts and triggers for a player or a machine that has moved.
    pub(crate) fn touch_movers_and_triggers(&mut self, scenario: &Scenario, entity: EntityRef) {
        self.touch_movers(scenario, entity);
        self.touch_triggers(scenario, entity);
    }
}
