//! Cross-fades: when a machine or a player changes clip, its last pose fades out over the start of the next.

use std::collections::BTreeMap;

use halfspace_engine::asset::CrossFade;
use halfspace_sim::Rules;
use halfspace_sim::protocol::{MachineId, PlayerId};
use halfspace_sim::rules::ClipRole;

use super::clip_choice;
use super::walk_cycle::WalkCycles;
use crate::art::FittedModel;
use crate::present::animation::ClipChoice;
use crate::present::interpolation::Interpolation;

/// Short enough that a flinch or a warning still reads at once.
const FADE_SECONDS: f64 = 0.14;

/// One entity's clip at the latest Snapshot, and the one that it last left, with the time at which it did.
struct ClipHistory {
    latest: ClipChoice,
    left: Option<(ClipChoice, f64)>,
}

impl ClipHistory {
    fn record<Id: Ord>(histories: &mut BTreeMap<Id, Self>, id: Id, choice: ClipChoice, now: f64) {
        let history = histories.entry(id).or_insert(Self { latest: choice, left: None });
        match (history.latest.role, choice.role) {
            (before, after) if before == after => {}
            // A strike goes on from the end of its warning, and a player who respawns is elsewhere.
            (ClipRole::Warn, ClipRole::Strike) | (ClipRole::Die, _) => history.left = None,
            _ => history.left = Some((history.latest, now)),
        }
        history.latest = choice;
    }

    fn fade(&self, fitted: &FittedModel, now: f64) -> Option<CrossFade> {
        let (choice, start) = self.left?;
        let remaining = Some(1.0 - (now - start) / FADE_SECONDS).filter(|&remaining| remaining > 0.0)?;
        let (animation, seconds) = choice.resolve(fitted);
        Some(CrossFade::new(animation, seconds, (remaining * remaining * (3.0 - 2.0 * remaining)) as f32))
    }
}

/// The changes of clip of every machine and player.
#[derive(Default)]
pub(in crate::present) struct CrossFades {
    machines: BTreeMap<MachineId, ClipHistory>,
    players: BTreeMap<PlayerId, ClipHistory>,
}

impl CrossFades {
    /// Notes each clip that changes between the Snapshots of `interp`. `walk_cycles` must have advanced over them.
    pub(in crate::present) fn advance(&mut self, rules: &Rules, interp: &Interpolation, walk_cycles: &WalkCycles) {
        let start = interp.before.tick.seconds();
        let end = &Interpolation { fraction: 1.0, ..*interp };
        self.machines.retain(|&id, _| end.after.machine(id).is_some());
        self.players.retain(|&id, _| end.after.player(id).is_some());
        for machine in &end.after.machines {
            let Some(row) = rules.machines.get(machine.kind) else { continue };
            let choice = clip_choice::of_machine(row, end, walk_cycles.of_machine(machine.id, end), machine);
            ClipHistory::record(&mut self.machines, machine.id, choice, start);
        }
        for player in &end.after.players {
            let choice = clip_choice::of_player(end, walk_cycles.of_player(player.id, end), player);
            ClipHistory::record(&mut self.players, player.id, choice, start);
        }
    }

    pub(super) fn of_machine(&self, id: MachineId, fitted: &FittedModel, now: f64) -> Option<CrossFade> {
        self.machines.get(&id)?.fade(fitted, now)
    }

    pub(super) fn of_player(&self, id: PlayerId, fitted: &FittedModel, now: f64) -> Option<CrossFade> {
        self.players.get(&id)?.fade(fitted, now)
    }
}
