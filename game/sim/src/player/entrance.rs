//! How a player comes and goes: joining, leaving, coming back to life, and where it is put.

use halfspace_engine::level::Entity;
use halfspace_engine::physics::Body;

use super::{Carry, FULL_HEALTH, Kit, Player};
use crate::motion::{Motion, PLAYER_BUILD};
use crate::protocol::{Event, Mode, Noise, PlayerId};
use crate::scenario::Spot;
use crate::space::Owner;
use crate::{Scenario, World};

const SINGLE: &str = "info_player_start";
const RETURNING: &str = "info_player_start2";
const COOP: &str = "info_player_coop";
const DEATHMATCH: &str = "info_player_deathmatch";
/// Nobody starts a level with less.
const LEAST_HEALTH: i32 = 50;
/// The press that brings a player back does not also fire.
const STEADYING_SECONDS: f64 = 0.4;

/// Where players enter.
#[derive(Clone, Debug)]
pub(crate) struct Starts {
    /// In order of preference.
    pub(crate) spots: Vec<Spot>,
    /// The one for those who bring a sigil.
    returning: Option<Spot>,
}

impl Starts {
    pub(crate) fn read(entities: &[&Entity], mode: Mode) -> Self {
        let of_class = |class| entities.iter().filter(move |it| it.class() == class).map(|entity| Spot::of(entity));
        let (meant, others) = match mode {
            Mode::Deathmatch => (&[DEATHMATCH][..], &[SINGLE, COOP][..]),
            _ => (&[SINGLE, COOP][..], &[DEATHMATCH][..]),
        };
        let spots = |classes: &[&'static str]| classes.iter().copied().flat_map(of_class).collect::<Vec<_>>();
        let spots = Some(spots(meant)).filter(|spots| !spots.is_empty()).unwrap_or_else(|| spots(others));
        Self { spots, returning: of_class(RETURNING).next() }
    }
}

impl World {
    /// Adds a player, with what it brings from the level before. Nothing is brought into a deathmatch.
    pub fn join(&mut self, scenario: &Scenario, carry: Option<&Carry>) -> PlayerId {
        let index = self.players.iter().position(Option::is_none).unwrap_or(self.players.len());
        self.players.resize(self.players.len().max(index + 1), None);
        let (id, carry) = (PlayerId(index as u32), carry.filter(|_| scenario.settings().mode != Mode::Deathmatch));
        if let Some(carry) = carry.filter(|carry| carry.sigils != 0) {
            self.progress.sigils |= carry.sigils;
            self.set_gates(scenario);
        }
        let kit = Kit::new(scenario.rules(), carry.map(|carry| &carry.kit));
        let health = carry.map_or(FULL_HEALTH, |carry| carry.health.clamp(LEAST_HEALTH, FULL_HEALTH));
        let motion = self.entrance(scenario, id, self.progress.rally.spot);
        self.players[index] = Some(Player { health, ..Player::new(motion, kit, self.now) });
        id
    }

    /// Takes a player out of the game.
    pub fn leave(&mut self, id: PlayerId) {
        if let Some(player) = self.players.get_mut(id.index()) {
            *player = None;
        }
    }

    /// What a player would take to the next level. Keys and powers stay behind.
    pub fn carry(&self, id: PlayerId) -> Carry {
        let health = self.player(id).filter(|player| player.is_alive()).map_or(FULL_HEALTH, |player| player.health);
        let kit = self.player(id).map(|player| player.kit.clone()).unwrap_or_default();
        Carry { skill: self.progress.next_skill, health, sigils: self.progress.sigils, kit }
    }

    /// Brings a dead player back. In co-op it keeps its weapons, since the level's ammunition does not come back.
    pub(super) fn respawn(&mut self, scenario: &Scenario, id: PlayerId, rally: Option<Spot>) {
        let (motion, is_match) = (self.entrance(scenario, id, rally), scenario.settings().mode == Mode::Deathmatch);
        self.events.push(Event::Turned { player: id, angles: motion.angles });
        self.noise(Noise::Teleport, motion.body.position());
        let (now, bounds) = (self.now, motion.body.bounds());
        let Some(player) = self.player_mut(id) else { return };
        let kit = Kit::new(scenario.rules(), (!is_match).then_some(&player.kit));
        let (teleports, score) = (player.teleports.wrapping_add(1), player.score);
        *player = Player { teleports, score, is_god: player.is_god, ..Player::new(motion, kit, now) };
        player.hands.ready = now.after(STEADYING_SECONDS);
        if is_match {
            self.telefrag(scenario, Owner::Player(id), bounds);
        }
    }

    fn entrance(&mut self, scenario: &Scenario, id: PlayerId, rally: Option<Spot>) -> Motion {
        let spot = match scenario.settings().mode {
            Mode::Deathmatch => self.distant_start(scenario),
            _ => rally.or_else(|| self.free_start(scenario)),
        };
        let spot = spot.unwrap_or_default();
        let body = self.room_near(scenario, Owner::Player(id), PLAYER_BUILD, spot.centre);
        Motion::new(body.unwrap_or_else(|| Body::new(PLAYER_BUILD, spot.centre)), spot.angles)
    }

    fn free_start(&self, scenario: &Scenario) -> Option<Spot> {
        let Starts { spots, returning } = &scenario.starts;
        let mut spots = returning.iter().filter(|_| self.progress.sigils != 0).chain(spots).copied();
        let is_free = |spot: &Spot| {
            let room = PLAYER_BUILD.standing.bounds(spot.centre);
            !self.figures(room).any(|figure| figure.is_alive && figure.owner.player().is_some())
        };
        spots.clone().find(is_free).or_else(|| spots.next())
    }

    /// One of the half of the starts that are furthest from the living, so that none is either a trap or certain.
    fn distant_start(&mut self, scenario: &Scenario) -> Option<Spot> {
        let living = || self.player_ids().filter_map(|id| self.body(Owner::Player(id)));
        let room = |spot: &Spot| living().map(|body| body.position().distance(spot.centre)).fold(f64::MAX, f64::min);
        let mut spots: Vec<(f64, Spot)> = scenario.starts.spots.iter().map(|spot| (room(spot), *spot)).collect();
        spots.sort_by(|a, b| b.0.total_cmp(&a.0));
        let least = spots.get(spots.len().saturating_sub(1) / 2)?.0;
        spots.retain(|&(room, _)| room >= least);
        Some(spots[self.random.below(spots.len())].1)
    }
}
