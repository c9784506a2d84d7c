//! Moving a body in no time, and what becomes of whoever is where it arrives.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::physics::Build;

use crate::damage::LETHAL;
use crate::motion::PLAYER_BUILD;
use crate::protocol::{Event, Harm, Noise};
use crate::scenario::Spot;
use crate::space::Owner;
use crate::{Scenario, World};

/// How fast a player leaves the far end.
const TELEPORT_SPEED: f64 = 300.0;
/// Boxes must overlap by this much for one to kill the other. Bodies that only stand side by side do not.
const TELEFRAG_DEPTH: f64 = 8.0;

impl World {
    /// Puts a player or a machine at `spot`. A player kills whoever is there; a machine finds room beside them.
    pub(super) fn teleport(&mut self, scenario: &Scenario, owner: Owner, spot: Spot, is_silent: bool) {
        let Some((from, shape)) = self.body(owner).map(|body| (body.position(), body.shape())) else { return };
        match owner {
            Owner::Player(id) => {
                let Some(mut body) = self.room_among(scenario, PLAYER_BUILD, spot.centre, Owner::is_brush) else {
                    return;
                };
                body.launch(spot.angles.forward() * TELEPORT_SPEED);
                self.telefrag(scenario, owner, body.bounds());
                self.events.push(Event::Turned { player: id, angles: spot.angles });
                if let Some(player) = self.player_mut(id) {
                    player.put(body);
                    player.motion.angles = spot.angles;
                }
            }
            Owner::Machine(id) => {
                let centre = spot.centre + DVec3::Z * (shape.tall() - PLAYER_BUILD.standing.tall());
                let build = Build { standing: shape, crouching: shape };
                let Some(arrived) = self.room_near(scenario, owner, build, centre) else { return };
                // In this order, since one that is moored cannot be moved.
                self.machine_teleported(id, spot.angles);
                self.change_body(owner, |body| *body = arrived);
            }
            _ => {}
        }
        if !is_silent {
            self.noise(Noise::Teleport, from);
        }
        // Arriving is always heard: it is the only warning of an ambush.
        self.noise(Noise::Teleport, spot.centre);
    }

    /// Kills everyone but `by` in `room`.
    pub(crate) fn telefrag(&mut self, scenario: &Scenario, by: Owner, room: Bounds) {
        let others = self.figures(room.grown(-TELEFRAG_DEPTH)).map(|figure| figure.owner).filter(|&owner| owner != by);
        for victim in others.collect::<Vec<_>>() {
            self.afflict(scenario, victim, LETHAL, Harm::Telefrag, by);
        }
    }
}
