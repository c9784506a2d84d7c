//! The client's own player, run ahead of the server by the Commands that are still on their way.

use std::collections::VecDeque;

use glam::DVec3;

use crate::message::{MAX_ORDERS, Order};
use halfspace_sim::protocol::{Command, PlayerId, PlayerView, Snapshot};
use halfspace_sim::{Foresight, Scenario};

/// The share of a correction that is still hidden a tick later. It is 90% shown in a fifth of a second.
const EASE: f64 = 0.82;
/// To glide further than this would look worse than to jump, and might pass through a wall.
const MAX_HIDDEN: f64 = 96.0;

pub(super) struct Prediction {
    me: PlayerId,
    motion: Foresight,
    /// The Commands that the server has not confirmed, and the number of the first.
    orders: VecDeque<Order>,
    first: u32,
    /// From where the player is predicted to be to where it is shown.
    hidden: DVec3,
    /// From where the mover under it was last heard of to where that is shown.
    ride: DVec3,
    /// The largest correction so far, teleports apart.
    pub(super) worst: f64,
}

impl Prediction {
    pub(super) fn new(me: PlayerId, motion: Foresight) -> Self {
        Self { me, motion, orders: VecDeque::new(), first: 0, hidden: DVec3::ZERO, ride: DVec3::ZERO, worst: 0.0 }
    }

    /// The number of the first Command that is to be sent again, and all from there.
    pub(super) fn unconfirmed(&self) -> (u32, Vec<Order>) {
        (self.first, self.orders.iter().copied().collect())
    }

    /// Lives through a tick among the things of `newest`, while `shown` is on the screen.
    pub(super) fn advance(&mut self, scenario: &Scenario, newest: &Snapshot, shown: &Snapshot, command: Command) {
        // With the server so long silent, more guessing would only make a larger jump.
        if self.orders.len() < MAX_ORDERS {
            self.motion.advance(scenario, newest, self.me, command);
            self.orders.push_back(Order { command, seen: shown.tick, claim: self.motion.digest() });
        }
        self.hidden *= EASE;
    }

    /// Forgets the Commands that are `done`, and goes through the rest again if the server has a `correction`.
    pub(super) fn confirm(&mut self, scenario: &Scenario, newest: &Snapshot, done: u32, correction: Option<Foresight>) {
        while self.first < done && self.orders.pop_front().is_some() {
            self.first += 1;
        }
        let Some(truth) = correction else { return };
        let guess = std::mem::replace(&mut self.motion, truth);
        for order in &mut self.orders {
            self.motion.advance(scenario, newest, self.me, order.command);
            order.claim = self.motion.digest();
        }
        match self.motion.way_to(&guess) {
            // The way that a mover carried it is no error: that is shown with the mover.
            Some(error) => {
                self.worst = self.worst.max(error.length());
                self.hidden = Some(self.hidden + error).filter(|it| it.length() < MAX_HIDDEN).unwrap_or_default();
            }
            None => self.hidden = DVec3::ZERO,
        }
    }

    /// Puts `view` where the player is to be shown among the things of `shown`.
    pub(super) fn show(&mut self, scenario: &Scenario, shown: &Snapshot, view: &mut PlayerView) {
        let ride = self.motion.ride(shown);
        if ride.is_none() {
            self.hidden += self.ride;
        }
        self.ride = ride.unwrap_or_default();
        self.motion.show(scenario, self.hidden + self.ride, view);
    }
}
