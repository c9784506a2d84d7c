//! Player spawning: joining, leaving, respawning, and the choice of a spawn point.

use crate::hash::Added;
use halfspace_engine::physics::Body;

use super::inventory::{CarryOver, Inventory};
use super::{FULL_HEALTH, Player};
use crate::entity_ref::EntityRef;
use crate::player_movement::{PLAYER_SHAPES, PlayerMovement};
use crate::protocol::{Event, Mode, Noise, PlayerId};
use crate::scenario::{PlayerStarts, Scenario, SpawnPoint};
use crate::scripting::Handle;
use crate::world::World;

/// The least health with which a player starts a level.
const MIN_START_HEALTH: i32 = 50;
/// A delay after respawning, so that the press that respawns a player does not also fire.
const RESPAWN_FIRE_DELAY_SECONDS: f64 = 0.4;

impl World {
    /// Adds a player, with its carry-over from the previous level. Deathmatch ignores the carry-over.
    pub fn join(&mut self, scenario: &Scenario, carry_over: Option<&CarryOver>) -> PlayerId {
        let index = self.players.iter().position(Option::is_none).unwrap_or(self.players.len());
        self.players.resize(self.players.len().max(index + 1), None);
        let id = PlayerId(index as u32);
        let carry_over = carry_over.filter(|_| scenario.settings().mode != Mode::Deathmatch);
        if let Some(carry_over) = carry_over.filter(|carry_over| carry_over.sigils != 0) {
            self.progress.sigils |= carry_over.sigils;
            self.update_gates(scenario);
        }
        let inventory = Inventory::new(scenario.rules(), carry_over.map(|carry_over| &carry_over.inventory));
        let health =
            carry_over.map_or(FULL_HEALTH, |carry_over| carry_over.health.clamp(MIN_START_HEALTH, FULL_HEALTH));
        let movement = self.spawn_movement(scenario, id, self.progress.checkpoint.point);
        self.players[index] = Some(Player { health, ..Player::new(movement, inventory, self.now) });
        id
    }

    /// Takes a player out of the game.
    pub fn leave(&mut self, id: PlayerId) {
        if let Some(player) = self.players.get_mut(id.index()) {
            *player = None;
        }
        self.scripts.forget(|entity| entity == Handle::Player(id));
    }

    /// What a player would take to the next level. Keys and powers stay behind.
    pub fn carry_over(&self, id: PlayerId) -> CarryOver {
        let health = self.player(id).filter(|player| player.is_alive()).map_or(FULL_HEALTH, |player| player.health);
        let inventory = self.player(id).map(|player| player.inventory.clone()).unwrap_or_default();
        CarryOver { skill: self.progress.next_skill, health, sigils: self.progress.sigils, inventory }
    }

    /// Respawns a dead player. In co-op it keeps its weapons, since the level's ammunition does not respawn.
    pub(super) fn respawn(&mut self, scenario: &Scenario, id: PlayerId, checkpoint: Option<SpawnPoint>) {
        let movement = self.spawn_movement(scenario, id, checkpoint);
        let is_deathmatch = scenario.settings().mode == Mode::Deathmatch;
        self.events.push(Event::Turned { player: id, angles: movement.angles });
        self.emit_sound(Noise::Teleport, movement.body.position());
        let now = self.now;
        let bounds = movement.body.bounds();
        let Some(player) = self.player_mut(id) else { return };
        let inventory = Inventory::new(scenario.rules(), (!is_deathmatch).then_some(&player.inventory));
        let teleports = player.teleports.wrapping_add(1);
        let score = player.score;
        // The fog belongs to the part of the level that a checkpoint is in.
        let screen = Added(if checkpoint.is_some() { player.screen.fog_only() } else { Default::default() });
        *player = Player {
            teleports,
            score,
            screen,
            carried_yaw: player.carried_yaw,
            is_god: player.is_god,
            ..Player::new(movement, inventory, now)
        };
        player.weapon_state.next_fire = now.after(RESPAWN_FIRE_DELAY_SECONDS);
        if is_deathmatch {
            self.telefrag(scenario, EntityRef::Player(id), bounds);
        }
    }

    fn spawn_movement(&mut self, scenario: &Scenario, id: PlayerId, checkpoint: Option<SpawnPoint>) -> PlayerMovement {
        let point = match scenario.settings().mode {
            Mode::Deathmatch => self.distant_start(scenario),
            _ => checkpoint.or_else(|| self.free_start(scenario)),
        };
        let point = point.unwrap_or_default();
        let body = self.find_free_body(scenario, EntityRef::Player(id), PLAYER_SHAPES, point.centre);
        PlayerMovement::new(body.unwrap_or_else(|| Body::new(PLAYER_SHAPES, point.centre)), point.angles)
    }

    fn free_start(&self, scenario: &Scenario) -> Option<SpawnPoint> {
        let PlayerStarts { points, returning, entries } = &scenario.starts;
        let named =
            entries.iter().filter(|(name, _)| Some(name) == self.progress.entry.as_ref()).map(|(_, point)| point);
        // Players who enter by name stay together, even if its starts are taken.
        let is_by_name = named.clone().next().is_some();
        let others = returning.iter().filter(|_| self.progress.sigils != 0).chain(points).filter(|_| !is_by_name);
        let mut points = named.chain(others).copied();
        let is_free = |point: &SpawnPoint| {
            let room = PLAYER_SHAPES.standing.bounds(point.centre);
            !self.characters(room).any(|character| character.is_alive && character.entity.player().is_some())
        };
        points.clone().find(is_free).or_else(|| points.next())
    }

    /// A random start from the half furthest from living players, so that it is neither next to an opponent nor
    /// predictable.
    fn distant_start(&mut self, scenario: &Scenario) -> Option<SpawnPoint> {
        let living = || self.player_ids().filter_map(|id| self.body(EntityRef::Player(id)));
        let room =
            |point: &SpawnPoint| living().map(|body| body.position().distance(point.centre)).fold(f64::MAX, f64::min);
        let mut points: Vec<(f64, SpawnPoint)> =
            scenario.starts.points.iter().map(|point| (room(point), *point)).collect();
        points.sort_by(|a, b| b.0.total_cmp(&a.0));
        let least = points.get(points.len().saturating_sub(1) / 2)?.0;
        points.retain(|&(room, _)| room >= least);
        Some(points[self.random.below(points.len())].1)
    }
}
