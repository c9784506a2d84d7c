//! A client's player slot in the current level: Commands in, delta-compressed snapshot frames out.

use std::collections::VecDeque;

use halfspace_sim::MAX_REWIND;
use halfspace_sim::protocol::{Command, Event, PlayerId, Snapshot, Tick};

use super::active_level::ActiveLevel;
use super::command_queue::{CommandQueue, PlayerTick};
use super::event_budget;
use super::pvs_culling::{FatPvs, SnapshotCuller};
use super::snapshot_budget::{FrameSnapshots, SnapshotBudget};
use crate::codec::encode;
use crate::message::{FRAME_HISTORY, FrameHeader, InputPacket, TICKS_PER_FRAME};

pub(super) struct PlayerSlot {
    pub(super) player: PlayerId,
    queue: CommandQueue,
    /// The last Command that was run, and the client's prediction of its result.
    last_command: Option<Command>,
    predicted_checksum: Option<u16>,
    /// The Snapshots that can still be delta baselines, oldest first. The last is frame `last_sent`.
    frames: VecDeque<Snapshot>,
    last_sent: u32,
    last_acked: u32,
    budget: SnapshotBudget,
}

impl PlayerSlot {
    pub(super) fn new(player: PlayerId) -> Self {
        Self {
            player,
            queue: CommandQueue::new(),
            last_command: None,
            predicted_checksum: None,
            frames: VecDeque::new(),
            last_sent: 0,
            last_acked: 0,
            budget: SnapshotBudget::default(),
        }
    }

    pub(super) fn receive_input(&mut self, input: InputPacket) {
        self.last_acked = self.last_acked.max(input.acked_frame.min(self.last_sent));
        self.queue.add(input.first_sequence, input.commands);
    }

    /// The player's Command for the tick after `now`, with its lag for lag compensation. `None` until one has arrived.
    pub(super) fn next_command(&mut self, now: Tick) -> Option<Command> {
        let no_input = self.last_command.map(|last| Command::default().with_angles(last.angles()));
        match self.queue.next_tick() {
            PlayerTick::Run(received) => {
                let lag = (now.0 + 1).saturating_sub(received.view_tick.0).min(MAX_REWIND.into()) as u8;
                self.last_command = Some(Command { lag, is_late: false, ..received.command });
                self.predicted_checksum = Some(received.predicted_checksum);
                self.last_command
            }
            PlayerTick::Stall => no_input.map(|no_input| Command { is_late: true, ..no_input }),
            PlayerTick::Idle => no_input,
        }
    }

    /// Returns the next encoded frame, and the Events that go on the reliable channel instead.
    pub(super) fn build_frame(
        &mut self,
        level: &ActiveLevel,
        culler: &SnapshotCuller,
        pvs_culling: bool,
    ) -> Option<(Vec<u8>, Vec<Event>)> {
        let me = culler.player(self.player)?;
        // The client shows a frame until it has the next, or the one after if that is lost.
        let lead = u32::from(self.last_command.map_or(MAX_REWIND, |command| command.lag)) + TICKS_PER_FRAME;
        let pvs = if pvs_culling { FatPvs::new(&level.pvs_level, me, lead) } else { FatPvs::everything(me) };
        let current = culler.snapshot_for(&pvs, self.frames.back());
        let (mut reliable, unreliable): (Vec<_>, Vec<_>) =
            culler.events_for(&pvs).partition(|event| event_budget::is_reliable(event, self.player));
        event_budget::drop_superseded(&mut reliable);

        self.last_sent += 1;
        let age = (self.last_sent - self.last_acked) as usize;
        let baseline = self.frames.len().checked_sub(age).map(|index| &self.frames[index]);
        let movement = level.game().world().prediction_state(level.game().scenario(), self.player)?;
        let mut bytes = encode(&FrameHeader {
            level: level.serial,
            number: self.last_sent,
            baseline_age: if baseline.is_some() { age as u8 } else { 0 },
            acked_commands: self.queue.acked(),
            slack: self.queue.take_slack(),
            correction: (self.predicted_checksum != Some(movement.checksum())).then_some(movement),
        });
        let empty = Snapshot::default();
        let previous = self.frames.back().unwrap_or(&empty);
        let snapshots = FrameSnapshots { baseline: baseline.unwrap_or(&empty), previous, current };
        let sent = self.budget.encode(snapshots, &level.pvs_level, me.eye, &mut bytes);
        event_budget::encode_nearest(&unreliable, me, &mut bytes);

        self.frames.push_back(sent);
        // A frame older than the acknowledged one is never a baseline again.
        self.frames.drain(..self.frames.len().saturating_sub(FRAME_HISTORY.min(age + 1)));
        Some((bytes, reliable))
    }
}
