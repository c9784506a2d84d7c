//! Players: their state, their update in a tick (Quake's `PlayerThink`), and the scoring of deaths.

mod aim_assist;
mod checkpoint;
mod cutscene;
mod environment;
mod inventory;
mod respawn;
mod screen;
mod weapon_state;

use crate::hash::Added;
pub(crate) use checkpoint::Checkpoint;
pub use environment::BREATH_SECONDS;
use halfspace_engine::math::Degrees;
use halfspace_engine::physics::{Body, MoveResult};
pub use inventory::CarryOver;
use inventory::Inventory;
use screen::Screen;
use serde::{Deserialize, Serialize};
use weapon_state::WeaponState;

use super::World;
use crate::entity_ref::EntityRef;
use crate::player_movement::{PlayerMovement, dead_command};
use crate::protocol::{Buttons, Command, Mode, Noise, PlayerId, PowerKind, Tick, WeaponKind};
use crate::rules::{ItemRow, PowerRow};
use crate::scenario::Scenario;

const FULL_HEALTH: i32 = 100;
/// The least time from death to a respawn.
const RESPAWN_SECONDS: f64 = 1.0;
/// A slower landing, from less than a step's height, makes no sound.
const QUIET_LANDING: f64 = 180.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Player {
    #[serde(rename = "motion")]
    pub(crate) movement: PlayerMovement,
    pub(crate) teleports: u32,
    pub(crate) health: i32,
    #[serde(rename = "kit")]
    pub(crate) inventory: Inventory,
    #[serde(rename = "hands")]
    pub(crate) weapon_state: WeaponState,
    pub(crate) score: PlayerScore,
    /// When each power-up ends.
    pub(crate) powers: [Tick; PowerKind::MAX_ROWS],
    pub(crate) air_until: Tick,
    /// When it was last hurt.
    pub(crate) hurt: Tick,
    /// When it last made a noise that machines hear.
    #[serde(rename = "loud_at")]
    pub(crate) last_noise: Option<Tick>,
    pub(crate) is_god: bool,
    /// When slime or lava next deals damage.
    #[serde(rename = "next_burn")]
    next_liquid_damage: Tick,
    is_swimming: bool,
    /// The yaw by which movers have turned it.
    #[serde(default)]
    pub(crate) carried_yaw: Added<f64>,
    #[serde(default)]
    pub(crate) screen: Added<Screen>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct PlayerScore {
    pub(crate) kills: u32,
    pub(crate) frags: i32,
    pub(crate) deaths: u32,
}

impl Player {
    fn new(movement: PlayerMovement, inventory: Inventory, now: Tick) -> Self {
        Self {
            movement,
            teleports: 0,
            health: FULL_HEALTH,
            weapon_state: WeaponState::holding(inventory.weapon, now),
            inventory,
            score: PlayerScore::default(),
            powers: Default::default(),
            air_until: Tick::NEVER,
            hurt: Tick::default(),
            last_noise: None,
            is_god: false,
            next_liquid_damage: Tick::default(),
            is_swimming: false,
            carried_yaw: Added::default(),
            screen: Added::default(),
        }
    }

    pub(crate) fn is_alive(&self) -> bool {
        self.health > 0
    }

    fn switch_to(&mut self, weapon: WeaponKind, now: Tick) {
        let previous = std::mem::replace(&mut self.inventory.weapon, weapon);
        self.weapon_state.switch_from(previous, now);
    }

    /// Teleports the player to `body`.
    pub(crate) fn teleport_to(&mut self, body: Body<EntityRef>) {
        self.movement.replace_body(body);
        self.teleports = self.teleports.wrapping_add(1);
    }

    /// Turns the player with the mover that it rides.
    pub(crate) fn turn(&mut self, degrees: f64) {
        *self.carried_yaw = (*self.carried_yaw + degrees).rem_euclid(360.0);
        self.movement.angles.yaw = Degrees((self.movement.angles.yaw.0 + degrees).rem_euclid(360.0));
    }

    /// The active power-ups.
    pub(crate) fn powers<'a>(&self, scenario: &'a Scenario, now: Tick) -> impl Iterator<Item = &'a PowerRow> {
        scenario.rules().powers.iter().filter(move |(kind, _)| now < self.powers[kind.index()]).map(|(_, row)| row)
    }
}

impl World {
    pub(crate) fn players(&self) -> impl Iterator<Item = (PlayerId, &Player)> {
        self.player_ids().zip(&self.players).filter_map(|(id, player)| Some((id, player.as_ref()?)))
    }

    pub(crate) fn player(&self, id: PlayerId) -> Option<&Player> {
        self.players.get(id.index())?.as_ref()
    }

    pub(crate) fn player_mut(&mut self, id: PlayerId) -> Option<&mut Player> {
        self.players.get_mut(id.index())?.as_mut()
    }

    /// Whether machines cannot see a player.
    pub(crate) fn is_hidden(&self, scenario: &Scenario, id: PlayerId) -> bool {
        self.player(id).is_none_or(|it| {
            it.movement.noclip || *it.movement.is_frozen || it.powers(scenario, self.now).any(|power| power.hides)
        })
    }

    /// Runs one player's Command.
    pub(crate) fn update_player(&mut self, scenario: &Scenario, id: PlayerId, command: Option<Command>) {
        let Some(player) = self.player(id).filter(|_| command.is_none_or(|it| !it.is_late)) else { return };
        let command = command.unwrap_or_else(|| Command::default().with_angles(player.movement.angles));
        let may_respawn = scenario.settings().mode != Mode::Single && self.now >= player.hurt.after(RESPAWN_SECONDS);
        if *player.movement.is_frozen {
            self.move_player(scenario, id, command);
            self.update_cutscene(scenario, id, command);
        } else if player.is_alive() {
            let noclip = player.movement.noclip;
            let moved = self.move_player(scenario, id, command);
            self.history.lag = command.lag;
            self.update_weapon(scenario, id, command);
            self.history.lag = 0;
            if !noclip {
                self.apply_environment(scenario, id, moved);
                let delayed_uses = self.delayed_uses.len();
                if command.buttons.has(Buttons::USE) {
                    self.use_aimed_mover(scenario, id);
                }
                self.touch_items(scenario, id);
                self.touch_movers_and_triggers(scenario, EntityRef::Player(id));
                self.update_checkpoint(scenario, id, self.delayed_uses.len() > delayed_uses);
            }
        } else if may_respawn && command.buttons.has(Buttons::FIRE) && self.script_respawn(scenario, id) {
            self.respawn(scenario, id, self.progress.checkpoint.point);
        } else if may_respawn && command.buttons.has(Buttons::USE) && self.script_respawn(scenario, id) {
            // The checkpoint may lie in a trap, so the use key respawns at the level's start.
            self.respawn(scenario, id, None);
        } else {
            self.move_player(scenario, id, dead_command(command));
        }
    }

    /// Scores a death. In deathmatch the player drops the current weapon.
    pub(crate) fn player_died(&mut self, scenario: &Scenario, id: PlayerId, by: EntityRef) {
        let settings = scenario.settings();
        let killer = by.player().filter(|&killer| killer != id);
        let is_deathmatch = settings.mode == Mode::Deathmatch;
        let Some(player) = self.player_mut(id) else { return };
        player.powers = Default::default();
        player.air_until = Tick::NEVER;
        player.movement.noclip = false;
        player.score.deaths = player.score.deaths.saturating_add(1);
        player.score.frags =
            player.score.frags.saturating_sub((is_deathmatch && scenario.counts_frags && killer.is_none()).into());
        let weapon = player.inventory.weapon;
        let centre = player.movement.body.position();
        if !is_deathmatch {
            return;
        }
        let is_its_pickup = |item: &ItemRow| item.weapon == Some(weapon) && item.rounds > 0;
        if let Some((item, _)) = scenario.rules().items.iter().rfind(|(_, item)| is_its_pickup(item)) {
            self.toss_item(item, centre);
        }
        if let Some(score) = killer.and_then(|killer| self.player_mut(killer)).map(|killer| &mut killer.score) {
            score.kills = score.kills.saturating_add(1);
            score.frags = score.frags.saturating_add(scenario.counts_frags.into());
            if scenario.counts_frags && settings.frag_limit > 0 && i64::from(score.frags) >= settings.frag_limit.into()
            {
                self.finish_level(None, true);
            }
        }
    }

    fn move_player(&mut self, scenario: &Scenario, id: PlayerId, command: Command) -> MoveResult {
        // The player is taken out of the World while it moves, so that it does not collide with itself.
        let Some(mut player) = self.players[id.index()].take() else { return MoveResult::default() };
        let is_alive = player.is_alive();
        let gather = |region| self.obstacles(scenario, region, |entity| is_alive || entity.is_brush());

        let moved = player.movement.advance(command, scenario, self, is_alive, gather);

        let at = player.movement.body.position();
        if moved.swimming && !player.is_swimming && player.movement.body.velocity().z < -QUIET_LANDING {
            self.emit_sound(Noise::Splash, at);
        }
        if moved.jumped {
            self.emit_sound(Noise::Jump, at);
        }
        if moved.landed.is_some_and(|speed| speed > QUIET_LANDING) {
            self.emit_sound(Noise::Landing, at);
        }
        player.is_swimming = moved.swimming;
        self.players[id.index()] = Some(player);
        moved
    }
}
