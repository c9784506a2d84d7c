//! Client-side prediction and reconciliation: the local player runs ahead of the server by its unacknowledged Commands.

use std::collections::VecDeque;

use glam::DVec3;
use halfspace_sim::protocol::{Command, PlayerId, PlayerView, Snapshot};
use halfspace_sim::{PredictionState, Scenario};

use crate::message::{MAX_PACKET_COMMANDS, UserCommand};

/// The fraction of the prediction error that remains after a tick. 90% is gone in a fifth of a second.
const ERROR_DECAY: f64 = 0.82;
/// A larger error snaps: smoothing it would look worse, and might pass through a wall.
const MAX_SMOOTHED_ERROR: f64 = 96.0;

pub(super) struct Prediction {
    me: PlayerId,
    movement: PredictionState,
    /// The unacknowledged Commands. The first has the number `first_sequence`.
    commands: VecDeque<UserCommand>,
    first_sequence: u32,
    /// Error smoothing: the offset from the predicted position to the shown one.
    error_offset: DVec3,
    /// The offset of the mover under the player, from its newest known position to its interpolated one.
    mover_offset: DVec3,
    /// The largest correction so far, not counting teleports.
    pub(super) worst_correction: f64,
}

impl Prediction {
    pub(super) fn new(me: PlayerId, movement: PredictionState) -> Self {
        Self {
            me,
            movement,
            commands: VecDeque::new(),
            first_sequence: 0,
            error_offset: DVec3::ZERO,
            mover_offset: DVec3::ZERO,
            worst_correction: 0.0,
        }
    }

    /// The Commands to send again, after the sequence number of the first.
    pub(super) fn unacked(&self) -> (u32, Vec<UserCommand>) {
        (self.first_sequence, self.commands.iter().copied().collect())
    }

    /// Predicts one tick, colliding with the entities of `newest`. `shown` is the Snapshot on the screen.
    pub(super) fn advance(&mut self, scenario: &Scenario, newest: &Snapshot, shown: &Snapshot, command: Command) {
        // When the server has been silent for this long, predicting further would only make the correction larger.
        if self.commands.len() < MAX_PACKET_COMMANDS {
            self.movement.advance(scenario, newest, self.me, command);
            self.commands.push_back(UserCommand {
                command,
                view_tick: shown.tick,
                predicted_checksum: self.movement.checksum(),
            });
        }
        self.error_offset *= ERROR_DECAY;
    }

    /// Drops the first `acked` Commands. If the server sent a `correction`, replays the rest from it.
    pub(super) fn reconcile(
        &mut self,
        scenario: &Scenario,
        newest: &Snapshot,
        acked: u32,
        correction: Option<PredictionState>,
    ) {
        while self.first_sequence < acked && self.commands.pop_front().is_some() {
            self.first_sequence += 1;
        }
        let Some(authoritative) = correction else { return };
        let predicted = std::mem::replace(&mut self.movement, authoritative);
        for pending in &mut self.commands {
            self.movement.advance(scenario, newest, self.me, pending.command);
            pending.predicted_checksum = self.movement.checksum();
        }
        match self.movement.error_to(&predicted) {
            // Movement with a mover is not part of the error: `mover_offset` shows that.
            Some(error) => {
                self.worst_correction = self.worst_correction.max(error.length());
                self.error_offset = Some(self.error_offset + error)
                    .filter(|offset| offset.length() < MAX_SMOOTHED_ERROR)
                    .unwrap_or_default();
            }
            None => self.error_offset = DVec3::ZERO,
        }
    }

    /// Moves `view` to the predicted position, smoothed and aligned with the movers of `shown`.
    pub(super) fn apply_to_view(&mut self, scenario: &Scenario, shown: &Snapshot, view: &mut PlayerView) {
        let mover_offset = self.movement.mover_shift(shown);
        if mover_offset.is_none() {
            self.error_offset += self.mover_offset;
        }
        self.mover_offset = mover_offset.unwrap_or_default();
        self.movement.write_view(scenario, shown, self.error_offset + self.mover_offset, view);
    }
}
