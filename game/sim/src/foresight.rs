//! A player's movement, run ahead of the World by a client. It is the sim's own step among the things of a Snapshot,
//! so it comes out the same to the bit unless something else has moved or struck.

use glam::DVec3;
use halfspace_engine::collision::{Obstacles, contents};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::BrushModelId;
use serde::{Deserialize, Serialize};

use super::check::is_bearable;
use super::digest::digest;
use super::motion::{Motion, slumped};
use super::space::Owner;
use super::trigger::steady_push;
use super::{Scenario, World};
use crate::protocol::{Command, PlayerId, PlayerView, Snapshot, ThingKind};

/// All that decides where a player's next Command takes it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Foresight {
    motion: Motion,
    teleports: u32,
    is_alive: bool,
    /// The mover that it stands on, and that mover's offset.
    carrier: Option<(BrushModelId, DVec3)>,
}

impl World {
    /// One player's, if it is in the game.
    pub fn foresight(&self, scenario: &Scenario, id: PlayerId) -> Option<Foresight> {
        let player = self.player(id)?;
        let carrier =
            mover_under(&player.motion).map(|index| (scenario.movers[index].model, self.movers[index].offset));
        let (motion, teleports) = (player.motion.clone(), player.teleports);
        Some(Foresight { motion, teleports, is_alive: player.is_alive(), carrier })
    }
}

impl Foresight {
    /// Whether one that came from elsewhere is safe to advance.
    pub fn is_sound(&self) -> bool {
        self.motion.is_sound() && is_bearable(self, |copy| copy == self)
    }

    /// Two that will move differently are all but sure to differ in this.
    pub fn digest(&self) -> u16 {
        digest(&(&self.motion, self.teleports, self.is_alive)) as u16
    }

    /// Lives through one tick as player `me` of `snapshot`.
    pub fn advance(&mut self, scenario: &Scenario, snapshot: &Snapshot, me: PlayerId, command: Command) {
        let (is_alive, command) = (self.is_alive, if self.is_alive { command } else { slumped(command) });
        self.motion.advance(command, scenario.level(), |region| {
            let mut obstacles = brushes(scenario, snapshot, region);
            if is_alive {
                add_bodies(scenario, snapshot, me, &mut obstacles);
            }
            obstacles
        });
        if let Some(velocity) = steady_push(scenario, self.motion.body.bounds()).filter(|_| is_alive) {
            self.motion.body.launch(velocity);
        }
        let model = mover_under(&self.motion).and_then(|index| Some(scenario.movers.get(index)?.model));
        self.carrier = model.and_then(|model| Some((model, snapshot.brush(model)?.offset)));
    }

    /// From here to `other`, less the way that their mover has gone between them; or `None` across a teleport.
    pub fn way_to(&self, other: &Self) -> Option<DVec3> {
        let carried = match (self.carrier, other.carrier) {
            (Some((model, from)), Some((same, to))) if model == same => to - from,
            _ => DVec3::ZERO,
        };
        (self.teleports == other.teleports).then(|| other.motion.eye() - self.motion.eye() - carried)
    }

    /// How far the mover that it stands on is in `snapshot` from where it has it.
    pub fn ride(&self, snapshot: &Snapshot) -> Option<DVec3> {
        self.carrier.and_then(|(model, offset)| Some(snapshot.brush(model)?.offset - offset))
    }

    /// Puts `view` where this is, moved by `shift`.
    pub fn show(&self, scenario: &Scenario, shift: DVec3, view: &mut PlayerView) {
        let (body, eye) = (&self.motion.body, self.motion.eye() + shift);
        (view.position, view.velocity, view.shape) = (body.position() + shift, body.velocity(), body.shape());
        (view.eye, view.eye_contents, view.angles) = (eye, contents(scenario.level(), eye), self.motion.angles);
        (view.on_ground, view.teleports) = (body.ground().is_some(), self.teleports);
    }
}

fn mover_under(motion: &Motion) -> Option<usize> {
    if let Owner::Mover(index) = motion.body.ground()?.tag { Some(index) } else { None }
}

fn brushes<'a>(scenario: &'a Scenario, snapshot: &Snapshot, region: Bounds) -> Obstacles<'a, Owner> {
    let (geometry, mut obstacles) = (scenario.level().geometry(), Obstacles::within(region));
    obstacles.add_world(geometry, Owner::World);
    for index in scenario.mover_regions.touching(region) {
        let plan = &scenario.movers[index];
        if let Some(brush) = snapshot.brush(plan.model).filter(|_| plan.is_solid()) {
            obstacles.add_model(geometry, plan.model, brush.offset, Owner::Mover(index));
        }
    }
    obstacles
}

fn add_bodies(scenario: &Scenario, snapshot: &Snapshot, me: PlayerId, obstacles: &mut Obstacles<Owner>) {
    let rules = scenario.rules();
    for thing in &snapshot.things {
        if let ThingKind::Prop(kind) = thing.kind {
            obstacles.add_body(rules[kind].shape(), thing.position, Owner::Prop(0));
        }
    }
    for player in snapshot.players.iter().filter(|player| player.id != me && player.health > 0) {
        obstacles.add_body(player.shape, player.position, Owner::Player(player.id));
    }
    for machine in snapshot.machines.iter().filter(|machine| machine.health > 0) {
        let row = &rules[machine.kind];
        obstacles.add_body(row.shape(), row.centre(machine.position), Owner::Machine(machine.id));
    }
}
