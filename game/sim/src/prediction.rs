//! Client-side prediction: a player's movement, run ahead of the server. It uses the sim's own movement code against
//! the entities of a Snapshot, so it matches the server to the bit unless something else moved or hit the player.

use glam::DVec3;
use halfspace_engine::collision::Obstacles;
use halfspace_engine::geometry::Pose;
use halfspace_engine::level::parts::BrushModelId;
use serde::{Deserialize, Serialize};

use crate::entity_ref::EntityRef;
use crate::hash::hash_of;
use crate::player_movement::{PlayerMovement, dead_command};
use crate::protocol::{Command, PlayerId, PlayerView, Snapshot, ThingKind};
use crate::scenario::Scenario;
use crate::validation::has_safe_floats;

/// All the state that decides where a player's next Command takes it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PredictionState {
    #[serde(rename = "motion")]
    movement: PlayerMovement,
    teleports: u32,
    is_alive: bool,
    /// The mover that the player stands on, and that mover's pose.
    #[serde(rename = "carrier")]
    ground_mover: Option<(BrushModelId, Pose)>,
}

impl PredictionState {
    pub(crate) fn new(
        movement: PlayerMovement,
        teleports: u32,
        is_alive: bool,
        ground_mover: Option<(BrushModelId, Pose)>,
    ) -> Self {
        Self { movement, teleports, is_alive, ground_mover }
    }

    /// Whether a state that came over the network is safe to advance.
    pub fn is_valid(&self) -> bool {
        self.movement.is_valid()
            && self.ground_mover.is_none_or(|(_, pose)| pose.rotation.is_normalized())
            && has_safe_floats(self, |copy| copy == self)
    }

    /// A checksum. Two states that will move differently almost certainly differ in it.
    pub fn checksum(&self) -> u16 {
        hash_of(&(&self.movement, self.teleports, self.is_alive)) as u16
    }

    /// Simulates one tick as player `me` of `snapshot`.
    pub fn advance(&mut self, scenario: &Scenario, snapshot: &Snapshot, me: PlayerId, command: Command) {
        let is_alive = self.is_alive;
        let command = if self.is_alive { command } else { dead_command(command) };
        self.movement.advance(command, scenario, snapshot, is_alive, |region| {
            let mut obstacles = scenario.brushes(snapshot, region, |_| true);
            if is_alive {
                add_bodies(scenario, snapshot, me, &mut obstacles);
            }
            obstacles
        });
        if let Some(velocity) = scenario.permanent_push(snapshot, self.movement.body.bounds()).filter(|_| is_alive) {
            self.movement.body.set_velocity(velocity);
        }
        let model = self.movement.ground_mover().and_then(|index| Some(scenario.movers.get(index)?.model));
        self.ground_mover = model.and_then(|model| Some((model, snapshot.brush(model)?.pose())));
    }

    /// The prediction error: from this eye position to `other`'s, less the movement of a mover that both stand on.
    /// `None` across a teleport.
    pub fn error_to(&self, other: &Self) -> Option<DVec3> {
        let carried = match (self.ground_mover, other.ground_mover) {
            (Some((model, from)), Some((same, to))) if model == same => self.carried(&from, &to),
            _ => DVec3::ZERO,
        };
        (self.teleports == other.teleports).then(|| other.movement.eye() - self.movement.eye() - carried)
    }

    /// How far the mover underfoot carries the player, from where this state has it to where it is in `snapshot`.
    pub fn mover_shift(&self, snapshot: &Snapshot) -> Option<DVec3> {
        self.ground_mover.and_then(|(model, pose)| Some(self.carried(&pose, &snapshot.brush(model)?.pose())))
    }

    fn carried(&self, from: &Pose, to: &Pose) -> DVec3 {
        let body = &self.movement.body;
        from.displacement(to, body.position() - DVec3::Z * body.shape().tall())
    }

    /// Writes the predicted position, moved by `shift`, and the rest of the movement state into `view`.
    pub fn write_view(&self, scenario: &Scenario, shown: &Snapshot, shift: DVec3, view: &mut PlayerView) {
        let body = &self.movement.body;
        let eye = self.movement.eye() + shift;
        view.position = body.position() + shift;
        view.velocity = body.velocity();
        view.shape = body.shape();
        view.eye = eye;
        view.eye_contents = scenario.contents(shown, eye);
        view.angles = self.movement.angles;
        view.on_ground = body.ground().is_some();
        view.teleports = self.teleports;
    }
}

fn add_bodies(scenario: &Scenario, snapshot: &Snapshot, me: PlayerId, obstacles: &mut Obstacles<EntityRef>) {
    let rules = scenario.rules();
    for thing in &snapshot.things {
        if let ThingKind::Prop(kind) = thing.kind {
            obstacles.add_body(rules[kind].shape(), thing.position, EntityRef::Prop(0));
        }
    }
    for player in snapshot.players.iter().filter(|player| player.id != me && player.health > 0) {
        obstacles.add_body(player.shape, player.position, EntityRef::Player(player.id));
    }
    for machine in snapshot.machines.iter().filter(|machine| machine.health > 0) {
        let row = &rules[machine.kind];
        obstacles.add_body(row.shape(), row.centre(machine.position), EntityRef::Machine(machine.id));
    }
}
