//! A player's life: joining, its turn in a tick, being hurt, dying and coming back.

use halfspace_engine::physics::Body;
use serde::{Deserialize, Serialize};

use super::motion::{Motion, PLAYER_BUILD};
use super::scenario::Spot;
use super::space::Owner;
use super::thing::WeaponKind;
use super::{Scenario, World};
use crate::protocol::{Buttons, Command, Event, Keys, Noise, PlayerId, Tick};

pub(super) const FULL_HEALTH: i32 = 100;
const STARTING_AMMO: i32 = 25;
/// How long the dead lie before firing brings them back.
const RESPAWN_SECONDS: f64 = 1.0;
/// A landing from less than a step's height, which is this fast, makes no noise.
const QUIET_LANDING: f64 = 180.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Player {
    pub(super) motion: Motion,
    pub(super) teleports: u32,
    pub(super) health: i32,
    pub(super) armour: i32,
    pub(super) ammo: i32,
    pub(super) kills: u32,
    pub(super) keys: Keys,
    pub(super) weapon: WeaponKind,
    /// When firing next does something: shoots or, for the dead, starts again.
    pub(super) ready: Tick,
    is_swimming: bool,
}

impl Player {
    fn new(motion: Motion) -> Self {
        Self {
            motion,
            teleports: 0,
            health: FULL_HEALTH,
            armour: 0,
            ammo: STARTING_AMMO,
            kills: 0,
            keys: Keys::default(),
            weapon: WeaponKind::default(),
            ready: Tick::default(),
            is_swimming: false,
        }
    }

    pub(super) fn is_alive(&self) -> bool {
        self.health > 0
    }

    /// Moves it in no time.
    pub(super) fn put(&mut self, body: Body<Owner>) {
        self.motion = Motion::new(body, self.motion.angles);
        self.teleports = self.teleports.wrapping_add(1);
    }
}

impl World {
    /// Adds a player at the first start that is free.
    pub fn join(&mut self, scenario: &Scenario) -> PlayerId {
        let index = self.players.iter().position(Option::is_none).unwrap_or(self.players.len());
        self.players.resize(self.players.len().max(index + 1), None);
        let id = PlayerId(index as u32);
        self.players[index] = Some(Player::new(self.entrance(scenario, id)));
        id
    }

    /// Takes a player out of the game.
    pub fn leave(&mut self, id: PlayerId) {
        if let Some(player) = self.players.get_mut(id.index()) {
            *player = None;
        }
    }

    pub(super) fn players(&self) -> impl Iterator<Item = (PlayerId, &Player)> {
        self.player_ids().zip(&self.players).filter_map(|(id, player)| Some((id, player.as_ref()?)))
    }

    pub(super) fn player(&self, id: PlayerId) -> Option<&Player> {
        self.players.get(id.index())?.as_ref()
    }

    pub(super) fn player_mut(&mut self, id: PlayerId) -> Option<&mut Player> {
        self.players.get_mut(id.index())?.as_mut()
    }

    /// A player's turn in a tick.
    pub(super) fn play(&mut self, scenario: &Scenario, id: PlayerId, command: Option<Command>) {
        let Some(player) = self.player(id) else { return };
        let command = command.unwrap_or_else(|| Command::default().looking(player.motion.angles));
        if player.is_alive() {
            self.move_player(scenario, id, command);
            self.handle_weapon(id, command);
            self.touch_movers(scenario, id, command.buttons.has(Buttons::USE));
            self.touch_items(scenario, id);
            self.touch_triggers(scenario, id);
        } else if command.buttons.has(Buttons::FIRE) && self.now >= player.ready {
            let (teleports, kills, keys) = (player.teleports.wrapping_add(1), player.kills, player.keys);
            let motion = self.entrance(scenario, id);
            self.events.push(Event::Turned { player: id, angles: motion.angles });
            let ready = self.now.after(RESPAWN_SECONDS);
            self.players[id.index()] = Some(Player { teleports, kills, keys, ready, ..Player::new(motion) });
        } else {
            let slumped = Command { buttons: Buttons::CROUCH, ..Command::default() };
            self.move_player(scenario, id, slumped.looking(command.angles()));
        }
    }

    /// Takes `damage` from a player's armour and health. `by` is credited if it dies.
    pub(super) fn hurt(&mut self, id: PlayerId, damage: i32, by: Option<PlayerId>) {
        let ready = self.now.after(RESPAWN_SECONDS);
        let Some(player) = self.player_mut(id).filter(|player| player.is_alive() && damage > 0) else { return };
        let absorbed = (damage / 2).min(player.armour);
        player.armour -= absorbed;
        player.health = (player.health - (damage - absorbed)).max(0);
        if !player.is_alive() {
            player.ready = ready;
            self.drop_pack(id);
            if let Some(killer) = by.filter(|&by| by != id).and_then(|by| self.player_mut(by)) {
                killer.kills += 1;
            }
        }
        self.events.push(Event::Hurt { player: id, damage: damage - absorbed });
    }

    /// Puts a player at `spot`, going at `speed` the way that it faces, and kills whoever is there.
    pub(super) fn teleport(&mut self, scenario: &Scenario, id: PlayerId, spot: Spot, speed: f64) {
        let Some(mut body) = self.room_near(scenario, id, spot.centre) else { return };
        body.launch(spot.angles.forward() * speed);
        let in_the_way = |(other, player): (PlayerId, &Player)| {
            (other != id && player.motion.body.bounds().touches(&PLAYER_BUILD.standing.bounds(spot.centre)))
                .then_some(other)
        };
        for victim in self.players().filter_map(in_the_way).collect::<Vec<_>>() {
            self.hurt(victim, i32::MAX, Some(id));
        }
        if let Some(player) = self.player_mut(id) {
            player.put(body);
            player.motion.angles = spot.angles;
            self.events.push(Event::Turned { player: id, angles: spot.angles });
        }
    }

    fn entrance(&self, scenario: &Scenario, id: PlayerId) -> Motion {
        let is_free = |spot: &&Spot| {
            let room = PLAYER_BUILD.standing.bounds(spot.centre);
            !self.players().any(|(_, player)| player.is_alive() && player.motion.body.bounds().touches(&room))
        };
        let spot = scenario.starts.iter().find(is_free).or(scenario.starts.first()).copied().unwrap_or_default();
        let body = self.room_near(scenario, id, spot.centre).unwrap_or_else(|| Body::new(PLAYER_BUILD, spot.centre));
        Motion::new(body, spot.angles)
    }

    fn move_player(&mut self, scenario: &Scenario, id: PlayerId, command: Command) {
        // While it is out of the World, it is no obstacle to itself.
        let Some(mut player) = self.players[id.index()].take() else { return };
        let is_alive = player.is_alive();
        let stops_it = |owner| is_alive || !matches!(owner, Owner::Player(_));
        let gather = |region| self.obstacles(scenario, region, stops_it);
        let stride = player.motion.advance(command, scenario.level(), gather);

        let at = player.motion.body.position();
        if stride.swimming && !player.is_swimming && player.motion.body.velocity().z < -QUIET_LANDING {
            self.noise(Noise::Splash, at);
        }
        if stride.jumped {
            self.noise(Noise::Jump, at);
        }
        if stride.landed.is_some_and(|speed| speed > QUIET_LANDING) {
            self.noise(Noise::Landing, at);
        }
        player.is_swimming = stride.swimming;
        self.players[id.index()] = Some(player);
    }
}
