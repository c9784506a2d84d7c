//! Teleporting and telefragging.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::physics::BodyShape;

use crate::entity_ref::EntityRef;
use crate::player_movement::PLAYER_SHAPES;
use crate::protocol::{DamageCause, Event, Noise};
use crate::scenario::{Scenario, SpawnPoint};
use crate::world::World;
use crate::world::damage::LETHAL;

/// A player's speed on leaving the destination.
const TELEPORT_SPEED: f64 = 300.0;
/// Bounding boxes must overlap by this much for a telefrag, so that bodies side by side are safe.
const TELEFRAG_DEPTH: f64 = 8.0;

impl World {
    /// Puts a player or a machine at `point`. A player kills whoever is there; a machine finds room beside them.
    pub(super) fn teleport(&mut self, scenario: &Scenario, entity: EntityRef, point: SpawnPoint, is_silent: bool) {
        let Some((from, shape)) = self.body(entity).map(|body| (body.position(), body.shape())) else { return };
        match entity {
            EntityRef::Player(id) => {
                let Some(mut body) =
                    self.find_free_body_among(scenario, PLAYER_SHAPES, point.centre, EntityRef::is_brush)
                else {
                    return;
                };
                body.set_velocity(point.angles.forward() * TELEPORT_SPEED);
                self.telefrag(scenario, entity, body.bounds());
                self.events.push(Event::Turned { player: id, angles: point.angles });
                if let Some(player) = self.player_mut(id) {
                    player.teleport_to(body);
                    player.movement.angles = point.angles;
                }
            }
            EntityRef::Machine(id) => {
                let centre = point.centre + DVec3::Z * (shape.tall() - PLAYER_SHAPES.standing.tall());
                let body_shape = BodyShape { standing: shape, crouching: shape };
                let Some(arrived) = self.find_free_body(scenario, entity, body_shape, centre) else { return };
                // In this order, since an anchored machine cannot be moved.
                self.machine_teleported(id, point.angles);
                self.change_body(entity, |body| *body = arrived);
            }
            _ => {}
        }
        if !is_silent {
            self.emit_sound(Noise::Teleport, from);
        }
        // Arriving is always heard: it is the only warning of an ambush.
        self.emit_sound(Noise::Teleport, point.centre);
    }

    /// Kills everyone in `bounds` except `by`.
    pub(crate) fn telefrag(&mut self, scenario: &Scenario, by: EntityRef, bounds: Bounds) {
        let others = self
            .characters(bounds.grown(-TELEFRAG_DEPTH))
            .map(|character| character.entity)
            .filter(|&entity| entity != by);
        for victim in others.collect::<Vec<_>>() {
            self.damage_directionless(scenario, victim, LETHAL, DamageCause::Telefrag, by);
        }
    }
}
