//! The frames that have come, and the moment among them that is shown. That trails the newest by two frames, so
//! that there is something to move towards even when one is lost.

use std::collections::VecDeque;

use crate::message::{FRAMES_KEPT, FrameHead, TICKS_PER_FRAME};
use halfspace_sim::protocol::{Event, Snapshot, Tick, delta};

const DELAY_TICKS: f64 = 2.0 * TICKS_PER_FRAME as f64;
/// The share of its error that the clock makes up in a tick, and the most by which it may hurry or dawdle.
const STEERING: f64 = 0.02;
const MAX_STEERING: f64 = 0.1;
/// A clock that is this many ticks behind is simply set.
const MAX_ERROR: f64 = 30.0;

pub(super) struct Timeline {
    /// By number, oldest first. It is never empty.
    frames: VecDeque<(u32, Snapshot)>,
    /// Each with the tick of the frame that it came with.
    events: VecDeque<(Tick, Event)>,
    /// In ticks: the moment that is shown, and the one that would be if it could jump.
    shown: f64,
    ideal: f64,
}

/// The Snapshot and the Events that follow `head`, if its base is in `timeline` and they make sense.
pub(super) fn decode(
    timeline: Option<&Timeline>,
    head: &FrameHead,
    mut bytes: &[u8],
) -> Option<(Snapshot, Vec<Event>)> {
    let base = match head.base {
        0 => &Snapshot::default(),
        age => &timeline?.frames.iter().find(|frame| Some(frame.0) == head.number.checked_sub(age.into()))?.1,
    };
    Some((delta::decode(base, &mut bytes).ok()?, delta::decode_events(&mut bytes).ok()?))
}

impl Timeline {
    pub(super) fn new(number: u32, first: Snapshot) -> Self {
        let shown = f64::from(first.tick.0);
        Self { frames: [(number, first)].into(), events: VecDeque::new(), shown, ideal: shown - DELAY_TICKS }
    }

    pub(super) fn newest(&self) -> &(u32, Snapshot) {
        &self.frames[self.frames.len() - 1]
    }

    pub(super) fn add(&mut self, number: u32, snapshot: Snapshot) {
        // Nothing follows the end of a level, so there is no reason to stay behind it.
        self.ideal = f64::from(snapshot.tick.0) - if snapshot.finished { 0.0 } else { DELAY_TICKS };
        self.frames.push_back((number, snapshot));
        if self.frames.len() > FRAMES_KEPT {
            self.frames.pop_front();
        }
    }

    /// Keeps `event` until the newest frame is shown.
    pub(super) fn postpone(&mut self, event: Event) {
        self.events.push_back((self.newest().1.tick, event));
    }

    pub(super) fn postponed(&self) -> usize {
        self.events.len()
    }

    /// Moves on by about a tick, and gives what is then to be shown.
    pub(super) fn advance(&mut self) -> (Snapshot, Vec<Event>) {
        let error = self.ideal - self.shown;
        let steering = if error > MAX_ERROR { error } else { (error * STEERING).clamp(-MAX_STEERING, MAX_STEERING) };
        self.shown = (self.shown + 1.0 + steering).min(self.newest().1.tick.0.into());
        self.ideal += 1.0;

        let is_past = |tick: Tick| f64::from(tick.0) <= self.shown;
        let next = self.frames.partition_point(|(_, snapshot)| is_past(snapshot.tick));
        let before = &self.frames[next.saturating_sub(1)].1;
        let snapshot =
            self.frames.get(next).map_or_else(|| before.clone(), |(_, after)| before.towards(after, self.shown));
        let due = self.events.partition_point(|&(tick, _)| is_past(tick));
        (snapshot, self.events.drain(..due).map(|(_, event)| event).collect())
    }
}
