//! What triggers do to players: keys, goods, fog and text. If no player set one off, it acts on them all.

use crate::entity_ref::EntityRef;
use crate::protocol::{Event, Noise, PlayerId};
use crate::scenario::{FogDef, Goods, KeySet, Scenario};
use crate::world::World;

/// How often a `trigger_usekey` repeats its refusal.
const REFUSAL_SECONDS: f64 = 2.0;

impl World {
    /// The activator or, if that is no player, all players.
    pub(crate) fn recipients(&self, by: EntityRef) -> impl Iterator<Item = PlayerId> + use<> {
        self.player_ids().filter(move |&id| by.player().is_none_or(|by| by == id))
    }

    /// Whether the players have the `keys` of a `trigger_usekey`. If not, `by` reads its refusal.
    pub(super) fn try_keys(
        &mut self,
        scenario: &Scenario,
        index: usize,
        keys: KeySet,
        refusal: Option<&str>,
        by: EntityRef,
    ) -> bool {
        let missing = self.missing_key_message(scenario, keys);
        let at = self.body(by).map(|body| body.position()).unwrap_or_default();
        match &missing {
            None => self.emit_sound(Noise::Unlocked, at),
            Some(_) if self.now < self.triggers[index].armed_until => {}
            Some(missing) => {
                self.triggers[index].armed_until = self.now.after(REFUSAL_SECONDS);
                self.show_message(by, refusal.unwrap_or(missing));
                self.emit_sound(Noise::Locked, at);
            }
        }
        missing.is_none()
    }

    pub(super) fn give_goods(&mut self, scenario: &Scenario, goods: &Goods, by: EntityRef) {
        self.add_keys(scenario, goods.key);
        for player in self.recipients(by) {
            let Some(at) = self.body(EntityRef::Player(player)).map(|body| body.position()) else { continue };
            for &item in &goods.items {
                if self.give(scenario, player, item) {
                    self.events.push(Event::PickedUp { player, item, at });
                }
            }
        }
    }

    pub(super) fn take_goods(&mut self, scenario: &Scenario, goods: &Goods, by: EntityRef) {
        self.remove_keys(scenario, goods.key);
        for player in self.recipients(by) {
            for &item in &goods.items {
                self.take(scenario, player, item);
            }
        }
    }

    pub(super) fn change_fog(&mut self, scenario: &Scenario, index: usize, def: &FogDef, by: EntityRef) {
        let now = self.now;
        let uses = self.triggers[index].uses;
        let is_for_all = matches!(def, FogDef::Timed { is_for_all: true, .. });
        for id in self.recipients(if is_for_all { EntityRef::World } else { by }) {
            let Some(player) = self.player_mut(id) else { continue };
            let (fog, seconds) = match *def {
                FogDef::Timed { ends, .. } => ends[usize::from(uses.is_multiple_of(2))],
                FogDef::ByPosition { ends: [first, second], start, path } => {
                    let fraction = (player.movement.body.position() - start).dot(path) / path.length_squared();
                    (first.lerp(second, fraction.clamp(0.0, 1.0)), 0.0)
                }
            };
            player.screen.blend_fog(scenario, fog, seconds, now);
        }
    }

    pub(super) fn show_text(&mut self, entity: u32, seconds: f64, sound: Option<Noise>, by: EntityRef) {
        let now = self.now;
        for id in self.recipients(by) {
            let Some(player) = self.player_mut(id) else { continue };
            let at = player.movement.eye();
            if player.screen.show_text(entity, seconds, now)
                && let Some(sound) = sound
            {
                self.emit_sound(sound, at);
            }
        }
    }
}
