//! One client's Commands on their way into the sim: in order, each once, and never more than one a tick.
//!
//! When the next has not come, the player waits for it and its body stands still, so that being late changes nothing
//! that the client predicted. Waiting is rationed, or a client could hang in the air at will.

use std::collections::BTreeMap;

use crate::allowance::Allowance;
use crate::message::{MAX_ORDERS, Order};
use halfspace_sim::protocol::TICK_SECONDS;

/// In ticks: half a second at once, and a tenth of the time.
const PATIENCE: Allowance = Allowance::new(30.0, 6.0);
/// More than this would be felt as lag long after the hitch that caused it.
const MAX_WAITING: usize = 24;

/// What a player does in a tick.
#[derive(Debug, PartialEq)]
pub(super) enum Turn {
    Obey(Order),
    /// Time stands still for it.
    Wait,
    /// Time passes, and it does nothing.
    Idle,
}

pub(super) struct Inbox {
    /// The number of the next Command to be obeyed.
    next: u32,
    waiting: BTreeMap<u32, Order>,
    patience: Allowance,
    /// The fewest that were left waiting after any tick since this was last asked.
    slack: Option<usize>,
}

impl Inbox {
    pub(super) fn new() -> Self {
        Self { next: 0, waiting: BTreeMap::new(), patience: PATIENCE, slack: None }
    }

    /// How many have been obeyed, or given up as lost.
    pub(super) fn done(&self) -> u32 {
        self.next
    }

    /// Takes in Commands numbered from `first`. A client repeats all that it has not heard back of, so those before
    /// `first` that have not come never will.
    pub(super) fn add(&mut self, first: u32, orders: Vec<Order>) {
        let numbered = (first..u32::MAX).zip(orders).take(MAX_ORDERS);
        self.waiting.extend(numbered.filter(|&(number, _)| number >= self.next));
        // One that sends faster than the clock only loses Commands.
        while self.waiting.len() > MAX_WAITING {
            self.waiting.pop_first();
        }
    }

    pub(super) fn take_turn(&mut self) -> Turn {
        self.patience.refill(TICK_SECONDS);
        let order = self.waiting.pop_first();
        self.slack = Some(self.slack.unwrap_or(usize::MAX).min(self.waiting.len()));
        match order {
            Some((number, order)) => {
                self.next = number + 1;
                Turn::Obey(order)
            }
            None if self.next > 0 && self.patience.spend() => Turn::Wait,
            None => Turn::Idle,
        }
    }

    /// By how many ticks the Commands have been coming earlier than they need to.
    pub(super) fn take_slack(&mut self) -> u8 {
        self.slack.take().unwrap_or(0) as u8
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn orders(claims: std::ops::Range<u16>) -> Vec<Order> {
        claims.map(|claim| Order { claim, ..Order::default() }).collect()
    }

    #[test]
    fn repeated_and_reordered_commands_are_each_obeyed_once() {
        let mut inbox = Inbox::new();
        inbox.add(0, orders(0..3));
        let first = inbox.take_turn();
        inbox.add(0, orders(0..2));
        inbox.add(1, orders(1..4));
        let turns = [first, inbox.take_turn(), inbox.take_turn(), inbox.take_turn()];
        assert_eq!(turns[..], orders(0..4).into_iter().map(Turn::Obey).collect::<Vec<_>>());
        assert_eq!((inbox.done(), inbox.take_turn()), (4, Turn::Wait));
    }

    #[test]
    fn a_silent_player_cannot_stand_still_for_long() {
        let mut inbox = Inbox::new();
        inbox.add(0, orders(0..1));
        let waits = (0..600).filter(|_| inbox.take_turn() == Turn::Wait).count();
        assert!((30..=90).contains(&waits), "{waits}");
    }
}
