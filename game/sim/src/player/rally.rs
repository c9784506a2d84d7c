//! Where players come back in co-op: at the place where one of them last set something off. A door that has locked
//! behind the party would otherwise shut out whoever dies, and with the last of them the level could never end.

use halfspace_engine::collision::contents;
use serde::{Deserialize, Serialize};

use crate::protocol::{Mode, PlayerId};
use crate::scenario::Spot;
use crate::space::Owner;
use crate::{Scenario, World};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rally {
    pub(super) spot: Option<Spot>,
    /// Who has set something off, and has not stood anywhere safe since.
    pub(super) leader: Option<PlayerId>,
}

impl World {
    /// After a living player's turn, in which it may have sent a signal.
    pub(super) fn move_rally(&mut self, scenario: &Scenario, id: PlayerId, has_signalled: bool) {
        if scenario.settings().mode != Mode::Coop || !(has_signalled || self.progress.rally.leader == Some(id)) {
            return;
        }
        let Some(player) = self.player(id) else { return };
        let body = &player.motion.body;
        let is_firm = body.ground().is_some_and(|ground| {
            ground.tag == Owner::World && !contents(scenario.level(), ground.point + ground.normal).is_liquid()
        });
        self.progress.rally = if is_firm && !body.is_crouched() && player.hurt != self.now {
            Rally { spot: Some(Spot { centre: body.position(), angles: player.motion.angles }), leader: None }
        } else {
            Rally { leader: Some(id), ..self.progress.rally }
        };
    }
}
