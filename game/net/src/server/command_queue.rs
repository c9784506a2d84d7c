//! The command queue (jitter buffer) of one client. Its Commands run in order, each once, and at most one a tick.
//!
//! When the next Command is late, the player stalls: its body does not move, so the client's prediction stays right.
//! Stalls are rate limited, or a client could hang in the air at will.

use std::collections::BTreeMap;

use halfspace_sim::protocol::TICK_SECONDS;

use crate::message::{MAX_PACKET_COMMANDS, UserCommand};
use crate::rate_limit::RateLimit;

/// The limit on stalled ticks: half a second at once, and a tenth of the time on average.
const STALL_LIMIT: RateLimit = RateLimit::new(30.0, 6.0);
/// A longer queue would be felt as lag long after the hitch that filled it.
const MAX_QUEUED: usize = 24;

/// What a player does in a tick.
#[derive(Debug, PartialEq)]
pub(super) enum PlayerTick {
    /// The player runs its next Command.
    Run(UserCommand),
    /// The player is frozen until its Command arrives.
    Stall,
    /// The player is simulated with no input.
    Idle,
}

pub(super) struct CommandQueue {
    /// The sequence number of the next Command to run.
    next_sequence: u32,
    queued: BTreeMap<u32, UserCommand>,
    stall_limit: RateLimit,
    /// The shortest that the queue has been after a tick, since the last [`Self::take_slack`].
    slack: Option<usize>,
}

impl CommandQueue {
    pub(super) fn new() -> Self {
        Self { next_sequence: 0, queued: BTreeMap::new(), stall_limit: STALL_LIMIT, slack: None }
    }

    /// How many Commands have been run or given up as lost.
    pub(super) fn acked(&self) -> u32 {
        self.next_sequence
    }

    /// Queues Commands numbered from `first`. A client repeats every unacknowledged Command, so a missing one before
    /// `first` will never arrive.
    pub(super) fn add(&mut self, first: u32, commands: Vec<UserCommand>) {
        let numbered = (first..u32::MAX).zip(commands).take(MAX_PACKET_COMMANDS);
        self.queued.extend(numbered.filter(|&(sequence, _)| sequence >= self.next_sequence));
        // A client that sends faster than the tick rate only loses Commands.
        while self.queued.len() > MAX_QUEUED {
            self.queued.pop_first();
        }
    }

    pub(super) fn next_tick(&mut self) -> PlayerTick {
        self.stall_limit.refill(TICK_SECONDS);
        let command = self.queued.pop_first();
        self.slack = Some(self.slack.unwrap_or(usize::MAX).min(self.queued.len()));
        match command {
            Some((sequence, command)) => {
                self.next_sequence = sequence + 1;
                PlayerTick::Run(command)
            }
            None if self.next_sequence > 0 && self.stall_limit.try_acquire() => PlayerTick::Stall,
            None => PlayerTick::Idle,
        }
    }

    /// How many ticks earlier than necessary the Commands have arrived since the last call.
    pub(super) fn take_slack(&mut self) -> u8 {
        self.slack.take().unwrap_or(0) as u8
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn commands(checksums: std::ops::Range<u16>) -> Vec<UserCommand> {
        checksums.map(|predicted_checksum| UserCommand { predicted_checksum, ..UserCommand::default() }).collect()
    }

    #[test]
    fn repeated_and_reordered_commands_each_run_once() {
        let mut queue = CommandQueue::new();
        queue.add(0, commands(0..3));
        let first = queue.next_tick();
        queue.add(0, commands(0..2));
        queue.add(1, commands(1..4));
        let ticks = [first, queue.next_tick(), queue.next_tick(), queue.next_tick()];
        assert_eq!(ticks[..], commands(0..4).into_iter().map(PlayerTick::Run).collect::<Vec<_>>());
        assert_eq!(queue.acked(), 4);
        assert_eq!(queue.next_tick(), PlayerTick::Stall);
    }

    #[test]
    fn a_silent_player_cannot_stall_for_long() {
        let mut queue = CommandQueue::new();
        queue.add(0, commands(0..1));
        let stalls = (0..600).filter(|_| queue.next_tick() == PlayerTick::Stall).count();
        assert!((30..=90).contains(&stalls), "{stalls}");
    }
}
