//! Snapshot interpolation. The view trails the newest frame by two frames, so that there is a Snapshot to interpolate
//! towards even when one is lost.

use std::collections::VecDeque;

use halfspace_sim::protocol::{Event, Snapshot, Tick, delta};

use crate::message::{FRAME_HISTORY, FrameHeader, TICKS_PER_FRAME};

/// The interpolation delay.
const DELAY_TICKS: f64 = 2.0 * TICKS_PER_FRAME as f64;
/// The fraction of its error that the view clock corrects in a tick.
const DRIFT_GAIN: f64 = 0.02;
/// The most by which the view clock may run fast or slow, in ticks per tick.
const MAX_DRIFT: f64 = 0.1;
/// A view clock that is this many ticks behind jumps to its target.
const MAX_ERROR: f64 = 30.0;

/// The received frames, which are also the delta baselines, and the view clock that runs through them.
pub(super) struct SnapshotBuffer {
    /// With their frame numbers, oldest first. It is never empty.
    frames: VecDeque<(u32, Snapshot)>,
    /// The delayed Events, each with the tick of the frame that it arrived with.
    events: VecDeque<(Tick, Event)>,
    /// The time that is shown, in ticks.
    view_time: f64,
    /// The time that `view_time` is steered towards.
    target_time: f64,
}

/// Decodes the Snapshot and Events that follow `header`. `None` if they are malformed or the baseline is not in
/// `buffer`.
pub(super) fn decode_frame(
    buffer: Option<&SnapshotBuffer>,
    header: &FrameHeader,
    mut bytes: &[u8],
) -> Option<(Snapshot, Vec<Event>)> {
    let baseline = match header.baseline_age {
        0 => &Snapshot::default(),
        age => &buffer?.frames.iter().find(|frame| Some(frame.0) == header.number.checked_sub(age.into()))?.1,
    };
    Some((delta::decode(baseline, &mut bytes).ok()?, delta::decode_events(&mut bytes).ok()?))
}

impl SnapshotBuffer {
    pub(super) fn new(number: u32, first: Snapshot) -> Self {
        let view_time = f64::from(first.tick.0);
        Self {
            frames: [(number, first)].into(),
            events: VecDeque::new(),
            view_time,
            target_time: view_time - DELAY_TICKS,
        }
    }

    pub(super) fn newest(&self) -> &(u32, Snapshot) {
        &self.frames[self.frames.len() - 1]
    }

    pub(super) fn add(&mut self, number: u32, snapshot: Snapshot) {
        // No frame follows the end of a level, so the view catches up with it.
        self.target_time = f64::from(snapshot.tick.0) - if snapshot.finished { 0.0 } else { DELAY_TICKS };
        self.frames.push_back((number, snapshot));
        if self.frames.len() > FRAME_HISTORY {
            self.frames.pop_front();
        }
    }

    /// Holds `event` back until the view reaches the frame that is now newest.
    pub(super) fn delay_event(&mut self, event: Event) {
        self.events.push_back((self.newest().1.tick, event));
    }

    pub(super) fn delayed_events(&self) -> usize {
        self.events.len()
    }

    /// Advances the view clock by about a tick, and returns the interpolated Snapshot and the Events that are due.
    pub(super) fn advance(&mut self) -> (Snapshot, Vec<Event>) {
        let error = self.target_time - self.view_time;
        let drift = if error > MAX_ERROR { error } else { (error * DRIFT_GAIN).clamp(-MAX_DRIFT, MAX_DRIFT) };
        self.view_time = (self.view_time + 1.0 + drift).min(self.newest().1.tick.0.into());
        self.target_time += 1.0;

        let is_past = |tick: Tick| f64::from(tick.0) <= self.view_time;
        let next = self.frames.partition_point(|(_, snapshot)| is_past(snapshot.tick));
        let before = &self.frames[next.saturating_sub(1)].1;
        let snapshot = self
            .frames
            .get(next)
            .map_or_else(|| before.clone(), |(_, after)| before.interpolate(after, self.view_time));
        let due = self.events.partition_point(|&(tick, _)| is_past(tick));
        (snapshot, self.events.drain(..due).map(|(_, event)| event).collect())
    }
}
