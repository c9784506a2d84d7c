//! What the World shows to clients: the Snapshot, and the state that prediction starts from.

use halfspace_engine::math::Degrees;

use super::World;
use super::player::Player;
use crate::prediction::PredictionState;
use crate::protocol::{LightStyles, PlayerId, PlayerView, Snapshot};
use crate::scenario::Scenario;
use crate::scripting::Handle;

impl World {
    /// The Snapshot of the current tick.
    pub fn snapshot(&self, scenario: &Scenario) -> Snapshot {
        let movers = scenario.movers.iter().zip(&self.movers);
        let mut things: Vec<_> = self.thing_views(scenario.rules()).collect();
        things.sort_by_key(|thing| thing.id);
        let living = self.machines.iter().filter(|(_, machine)| machine.health > 0).count();
        Snapshot {
            tick: self.now,
            mode: scenario.settings().mode,
            players: self.players().map(|(id, player)| self.player_view(scenario, id, player)).collect(),
            machines: self.machines.iter().filter_map(|(id, machine)| machine.view(id)).collect(),
            brushes: movers.filter_map(|(def, mover)| mover.view(def, self.now)).collect(),
            things,
            dark: self.dark_styles(scenario),
            kills: self.progress.kills,
            total_kills: self.progress.kills.saturating_add(living as u32),
            secrets: self.progress.secrets,
            total_secrets: scenario.total_secrets,
            finished: self.progress.finished,
            switches: self.switch_views(scenario),
            music: *self.progress.music,
            named_keys: self.progress.named_keys.iter().cloned().collect(),
        }
    }

    /// The yaw by which movers have turned a player, as its view has it.
    pub fn carried_yaw(&self, id: PlayerId) -> Degrees {
        Degrees(self.player(id).map_or(0.0, |player| *player.carried_yaw))
    }

    /// The state from which to predict a player, if that player is in the game.
    pub fn prediction_state(&self, scenario: &Scenario, id: PlayerId) -> Option<PredictionState> {
        let player = self.player(id)?;
        let ground_mover =
            player.movement.ground_mover().map(|index| (scenario.movers[index].model, self.movers[index].pose()));
        Some(PredictionState::new(player.movement.clone(), player.teleports, player.is_alive(), ground_mover))
    }

    /// The lights that are off, and the light that movers stop.
    fn dark_styles(&self, scenario: &Scenario) -> LightStyles {
        let mut dark = self.lights_off;
        // The leaves of a door share a style, which is on if any of them has moved.
        let mut lit = LightStyles::default();
        for (def, mover) in scenario.movers.iter().zip(&self.movers) {
            if let Some(style) = def.shadow_style.filter(|&style| !lit.has(style)) {
                lit.set(style, !mover.is_as_built(def));
                dark.set(style, !lit.has(style));
            }
        }
        dark
    }

    fn player_view(&self, scenario: &Scenario, id: PlayerId, player: &Player) -> PlayerView {
        let body = &player.movement.body;
        let eye = player.movement.eye();
        PlayerView {
            id,
            position: body.position(),
            shape: body.shape(),
            velocity: body.velocity(),
            on_ground: body.ground().is_some(),
            eye,
            angles: player.movement.angles,
            eye_contents: scenario.contents(self, eye),
            teleports: player.teleports,
            health: player.health,
            armour: player.inventory.armour,
            weapon: player.inventory.weapon,
            last_weapon: player.weapon_state.last_weapon,
            weapons: player.inventory.weapons,
            ammo: player.inventory.ammo,
            powers: player.powers,
            air_until: player.air_until,
            fired: player.weapon_state.fired,
            switched: player.weapon_state.switched,
            hurt: player.hurt,
            kills: player.score.kills,
            frags: player.score.frags,
            deaths: player.score.deaths,
            keys: self.progress.keys,
            carried_yaw: Degrees(*player.carried_yaw),
            fog: player.screen.fog(self.now),
            text: player.screen.text(scenario, self.now),
            camera: player.screen.camera(scenario, self.now),
            hud: self.scripts.hud(Handle::Player(id)),
        }
    }
}
