//! Cutscenes. A player who watches one cannot move, be hurt or be seen, and the level goes on.

use super::screen::Cutscene;
use crate::entity_ref::EntityRef;
use crate::protocol::{Buttons, Command, Event, PlayerId};
use crate::scenario::Scenario;
use crate::world::World;

/// A press in the first seconds is left over from play, and does not skip.
const UNSKIPPABLE_SECONDS: f64 = 0.5;
const SKIP_BUTTONS: [Buttons; 3] = [Buttons::FIRE, Buttons::JUMP, Buttons::USE];

impl World {
    /// Starts the cutscene of a trigger for a living player, after ending any other.
    pub(crate) fn start_cutscene(&mut self, scenario: &Scenario, id: PlayerId, trigger: usize) {
        self.end_cutscene(scenario, id);
        let since = self.now;
        if let Some(player) = self.player_mut(id).filter(|player| player.is_alive()) {
            player.screen.cutscene = Some(Cutscene { trigger, since, pages: 0, is_held: true });
            *player.movement.is_frozen = true;
            self.turn_pages(scenario, id, 0.0);
        }
    }

    pub(super) fn update_cutscene(&mut self, scenario: &Scenario, id: PlayerId, command: Command) {
        let now = self.now;
        let Some(cutscene) = self.player_mut(id).and_then(|player| player.screen.cutscene.as_mut()) else { return };
        let seconds = cutscene.seconds(now);
        let is_held = SKIP_BUTTONS.into_iter().any(|button| command.buttons.has(button));
        let was_held = std::mem::replace(&mut cutscene.is_held, is_held);
        let is_skipped = is_held && !was_held && seconds >= UNSKIPPABLE_SECONDS;
        if is_skipped || cutscene.def(scenario).is_none_or(|def| seconds >= def.seconds) {
            self.end_cutscene(scenario, id);
        } else {
            self.turn_pages(scenario, id, seconds);
        }
    }

    /// The pages that were skipped still fire, so that the level is as it would have been.
    pub(super) fn end_cutscene(&mut self, scenario: &Scenario, id: PlayerId) {
        self.turn_pages(scenario, id, f64::INFINITY);
        let now = self.now;
        if let Some(player) = self.player_mut(id)
            && player.screen.cutscene.take().is_some()
        {
            *player.movement.is_frozen = false;
            // The press that skips must not also fire.
            player.weapon_state.next_fire = player.weapon_state.next_fire.max(now.after(UNSKIPPABLE_SECONDS));
            player.air_until = crate::protocol::Tick::NEVER;
            let angles = player.movement.angles;
            self.events.push(Event::Turned { player: id, angles });
        }
    }

    /// Begins each page that starts within `seconds`.
    fn turn_pages(&mut self, scenario: &Scenario, id: PlayerId, seconds: f64) {
        let Some(cutscene) = self.player_mut(id).and_then(|player| player.screen.cutscene.as_mut()) else { return };
        let pages = cutscene.def(scenario).and_then(|def| def.pages.get(cutscene.pages..)).unwrap_or_default();
        let due = &pages[..pages.partition_point(|page| page.starts <= seconds)];
        cutscene.pages += due.len();
        for page in due {
            self.fire_targets(scenario, page.output, EntityRef::Player(id));
        }
    }
}
