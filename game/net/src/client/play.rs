//! A client that is seated: frames in, Commands out, and a Snapshot for every tick of its own.

use super::prediction::Prediction;
use super::timeline::{self, Timeline};
use crate::message::{FrameHead, Input, RoundNumber};
use halfspace_sim::protocol::{Command, Event, PlayerId, PlayerView, Snapshot, Tick, Who};
use halfspace_sim::{Foresight, Scenario, knows_all_in, knows_all_of};

/// The server's word on how early Commands come is gathered over this many frames, as one says little.
const PACING_FRAMES: u32 = 20;
/// A packet goes every other tick, so Commands need to be this many ticks early; any more is needless lag.
const NEEDED_SLACK: u8 = 1;
/// Far more Events than a fight has in a second. Those that come while so many wait to be shown are dropped.
const MAX_WAITING: usize = 1 << 16;

pub(super) struct Play {
    pub(super) me: PlayerId,
    timeline: Timeline,
    prediction: Prediction,
    /// Those that are shown as soon as they come.
    urgent: Vec<Event>,
    /// When the player fired, switched and was hurt: as the server has it, and as it is shown.
    moments: [(Tick, Tick); 3],
    least_slack: u8,
    pub(super) pace: f64,
}

impl Play {
    /// Begins with the first frame that can be read by itself.
    pub(super) fn begin(scenario: &Scenario, me: PlayerId, head: FrameHead, rest: &[u8]) -> Option<Self> {
        let (snapshot, _) = timeline::decode(None, &head, rest)?;
        let motion = head
            .correction
            .filter(|motion| motion.is_sound() && knows_all_in(scenario.level(), scenario.rules(), &snapshot))?;
        let moments = moments_of(snapshot.player(me)?).map(|moment| (moment, moment));
        let (timeline, prediction) = (Timeline::new(head.number, snapshot), Prediction::new(me, motion));
        Some(Self { me, timeline, prediction, urgent: Vec::new(), moments, least_slack: u8::MAX, pace: 1.0 })
    }

    pub(super) fn newest(&self) -> &Snapshot {
        &self.timeline.newest().1
    }

    pub(super) fn worst_correction(&self) -> f64 {
        self.prediction.worst
    }

    /// Takes in a frame, unless it is late or makes no sense.
    pub(super) fn take_frame(&mut self, scenario: &Scenario, head: FrameHead, rest: &[u8]) {
        let Some((snapshot, events)) = timeline::decode(Some(&self.timeline), &head, rest) else { return };
        let is_next = head.number > self.timeline.newest().0 && snapshot.tick >= self.newest().tick;
        let is_sound = knows_all_in(scenario.level(), scenario.rules(), &snapshot)
            && knows_all_of(scenario.rules(), &events)
            && head.correction.iter().all(Foresight::is_sound);
        if is_next && is_sound && snapshot.player(self.me).is_some() {
            self.prediction.confirm(scenario, &snapshot, head.done, head.correction);
            self.timeline.add(head.number, snapshot);
            self.take_events(events);
            self.adjust_pace(head.number, head.slack);
        }
    }

    /// What the player does or suffers is not kept waiting with the rest of the World.
    pub(super) fn take_events(&mut self, events: Vec<Event>) {
        let me = Who::Player(self.me);
        let room = MAX_WAITING.saturating_sub(self.urgent.len() + self.timeline.postponed());
        for event in events.into_iter().take(room) {
            match event {
                Event::Fired { by, .. } | Event::Beam { by, .. } if by == me => self.urgent.push(event),
                Event::Hurt { who, by, .. } if who == me || by == me => self.urgent.push(event),
                Event::Turned { .. } | Event::PickedUp { .. } | Event::Impact { .. } => self.urgent.push(event),
                _ => self.timeline.postpone(event),
            }
        }
    }

    /// Lives through a tick, and gives what is to be shown after it.
    pub(super) fn tick(&mut self, scenario: &Scenario, command: Command) -> (Snapshot, Vec<Event>) {
        let (mut shown, mut events) = self.timeline.advance();
        let newest = &self.timeline.newest().1;
        if !newest.finished {
            self.prediction.advance(scenario, newest, &shown, command);
        }
        if let Some(mut view) = newest.player(self.me).cloned() {
            for ((heard, displayed), moment) in self.moments.iter_mut().zip(moments_of(&view)) {
                if *heard != moment {
                    (*heard, *displayed) = (moment, moment.min(shown.tick));
                }
            }
            [view.fired, view.switched, view.hurt] = self.moments.map(|(_, displayed)| displayed);
            self.prediction.show(scenario, &shown, &mut view);
            shown.players.iter_mut().filter(|player| player.id == self.me).for_each(|player| *player = view.clone());
        }
        events.append(&mut self.urgent);
        (shown, events)
    }

    pub(super) fn input(&self, round: RoundNumber) -> Input {
        let (first, orders) = self.prediction.unconfirmed();
        Input { round, frame: self.timeline.newest().0, first, orders }
    }

    /// A server that runs out of Commands waits, and so puts the client further ahead. This takes back what is spare.
    fn adjust_pace(&mut self, frame: u32, slack: u8) {
        self.least_slack = self.least_slack.min(slack);
        if frame.is_multiple_of(PACING_FRAMES) {
            // Half of it in the next second, since the news of that is a round trip late.
            self.pace = 1.0 - f64::from(self.least_slack.saturating_sub(NEEDED_SLACK).min(24)) / 120.0;
            self.least_slack = u8::MAX;
        }
    }
}

fn moments_of(player: &PlayerView) -> [Tick; 3] {
    [player.fired, player.switched, player.hurt]
}
