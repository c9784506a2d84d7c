//! A client's place in a round: its Commands in, and its frames out.

use std::collections::VecDeque;

use super::inbox::{Inbox, Turn};
use super::relevance::{Census, Outlook};
use super::round::Round;
use crate::message::{FRAMES_KEPT, FrameHead, Input, TICKS_PER_FRAME, written};
use halfspace_sim::MAX_REWIND;
use halfspace_sim::protocol::{Command, Event, PlayerId, Snapshot, Tick, Who, delta};

pub(super) struct Seat {
    pub(super) player: PlayerId,
    inbox: Inbox,
    /// The last Command that was obeyed, and what the client expected of it.
    command: Option<Command>,
    claim: Option<u16>,
    /// The newest frames. The last is number `sent`.
    frames: VecDeque<Snapshot>,
    sent: u32,
    acknowledged: u32,
}

impl Seat {
    pub(super) fn new(player: PlayerId) -> Self {
        let (command, claim, frames, sent, acknowledged) = Default::default();
        Self { player, inbox: Inbox::new(), command, claim, frames, sent, acknowledged }
    }

    pub(super) fn hear(&mut self, input: Input) {
        self.acknowledged = self.acknowledged.max(input.frame.min(self.sent));
        self.inbox.add(input.first, input.orders);
    }

    /// The player's Command for the tick after `now`, if it has ever sent one.
    pub(super) fn command(&mut self, now: Tick) -> Option<Command> {
        let still = self.command.map(|last| Command::default().looking(last.angles()));
        match self.inbox.take_turn() {
            Turn::Obey(order) => {
                let lag = (now.0 + 1).saturating_sub(order.seen.0).min(MAX_REWIND.into()) as u8;
                self.command = Some(Command { lag, is_late: false, ..order.command });
                self.claim = Some(order.claim);
                self.command
            }
            Turn::Wait => still.map(|still| Command { is_late: true, ..still }),
            Turn::Idle => still,
        }
    }

    /// The next frame, and the Events that must not be lost with it.
    pub(super) fn frame(&mut self, round: &Round, census: &Census, culls: bool) -> Option<(Vec<u8>, Vec<Event>)> {
        let me = census.player(self.player)?;
        // The client shows a frame until it has the next, or the one after if that is lost.
        let lead = u32::from(self.command.map_or(MAX_REWIND, |command| command.lag)) + TICKS_PER_FRAME;
        let outlook = if culls { Outlook::of(&round.sight, me, lead) } else { Outlook::boundless(me) };
        let snapshot = census.snapshot_for(&outlook, self.frames.back());
        let (certain, fleeting): (Vec<_>, Vec<_>) = census.events_for(&outlook).partition(|it| self.must_hear(it));

        self.sent += 1;
        let age = (self.sent - self.acknowledged) as usize;
        let base = self.frames.len().checked_sub(age).map(|index| &self.frames[index]);
        let motion = round.run().world().foresight(round.run().scenario(), self.player)?;
        let mut bytes = written(&FrameHead {
            round: round.number,
            number: self.sent,
            base: if base.is_some() { age as u8 } else { 0 },
            done: self.inbox.done(),
            slack: self.inbox.take_slack(),
            correction: (self.claim != Some(motion.digest())).then_some(motion),
        });
        delta::encode(base.unwrap_or(&Snapshot::default()), &snapshot, &mut bytes);
        delta::encode_events(&fleeting, &mut bytes);

        self.frames.push_back(snapshot);
        if self.frames.len() > FRAMES_KEPT {
            self.frames.pop_front();
        }
        Some((bytes, certain))
    }

    fn must_hear(&self, event: &Event) -> bool {
        match *event {
            Event::Turned { .. } | Event::Message { .. } | Event::Finished { .. } => true,
            Event::Died { who, .. } => matches!(who, Who::Player(_)),
            Event::PickedUp { player, .. } => player == self.player,
            _ => false,
        }
    }
}
