//! The game as a spawned client has it: frames in, Commands out, and for each local tick a Snapshot that combines
//! prediction with interpolation.

use halfspace_sim::protocol::{Actor, Command, Event, PlayerId, PlayerView, Snapshot, Tick};
use halfspace_sim::{PredictionState, Scenario, are_valid_events, is_valid_snapshot};

use super::interpolation::{SnapshotBuffer, decode_frame};
use super::prediction::Prediction;
use crate::message::{FrameHeader, InputPacket, LevelSerial};

/// The minimum slack is taken over this many frames, because one sample is noisy.
const SLACK_WINDOW_FRAMES: u32 = 20;
/// A packet is sent every other tick, so Commands must arrive this many ticks early. Any more is needless latency.
const TARGET_SLACK: u8 = 1;
/// Far more Events than a fight has in a second. New ones are dropped while this many are queued.
const MAX_QUEUED_EVENTS: usize = 1 << 16;

pub(super) struct ClientGame {
    pub(super) me: PlayerId,
    buffer: SnapshotBuffer,
    prediction: Prediction,
    /// The Events that skip the interpolation delay.
    immediate_events: Vec<Event>,
    /// When the player last fired, switched weapon and was hurt: each as the server's tick and as the tick that is
    /// shown.
    action_ticks: [(Tick, Tick); 3],
    min_slack: u8,
    pub(super) time_scale: f64,
}

impl ClientGame {
    /// Returns `None` unless the frame is valid and complete: it needs no baseline, and has the player's movement
    /// state.
    pub(super) fn from_first_frame(
        scenario: &Scenario,
        me: PlayerId,
        header: FrameHeader,
        rest: &[u8],
    ) -> Option<Self> {
        let (snapshot, _) = decode_frame(None, &header, rest)?;
        let movement = header.correction.filter(|movement| {
            movement.is_valid() && is_valid_snapshot(scenario.level(), scenario.rules(), &snapshot)
        })?;
        let action_ticks = action_ticks_of(snapshot.player(me)?).map(|tick| (tick, tick));
        let buffer = SnapshotBuffer::new(header.number, snapshot);
        let prediction = Prediction::new(me, movement);
        Some(Self {
            me,
            buffer,
            prediction,
            immediate_events: Vec::new(),
            action_ticks,
            min_slack: u8::MAX,
            time_scale: 1.0,
        })
    }

    pub(super) fn newest(&self) -> &Snapshot {
        &self.buffer.newest().1
    }

    pub(super) fn worst_correction(&self) -> f64 {
        self.prediction.worst_correction
    }

    /// Applies a frame, unless it is out of order or invalid.
    pub(super) fn handle_frame(&mut self, scenario: &Scenario, header: FrameHeader, rest: &[u8]) {
        let Some((snapshot, events)) = decode_frame(Some(&self.buffer), &header, rest) else { return };
        let is_newer = header.number > self.buffer.newest().0 && snapshot.tick >= self.newest().tick;
        let is_valid = is_valid_snapshot(scenario.level(), scenario.rules(), &snapshot)
            && are_valid_events(scenario.rules(), &events)
            && header.correction.iter().all(PredictionState::is_valid);
        if is_newer && is_valid && snapshot.player(self.me).is_some() {
            self.prediction.reconcile(scenario, &snapshot, header.acked_commands, header.correction);
            self.buffer.add(header.number, snapshot);
            self.handle_events(events);
            self.adjust_time_scale(header.number, header.slack);
        }
    }

    /// Queues Events. The local player's own, and all pickups and impacts, skip the interpolation delay.
    pub(super) fn handle_events(&mut self, events: Vec<Event>) {
        let me = Actor::Player(self.me);
        let room = MAX_QUEUED_EVENTS.saturating_sub(self.immediate_events.len() + self.buffer.delayed_events());
        for event in events.into_iter().take(room) {
            match event {
                Event::Fired { by, .. } | Event::Beam { by, .. } if by == me => self.immediate_events.push(event),
                Event::Hurt { victim, by, .. } if victim == me || by == me => self.immediate_events.push(event),
                Event::Turned { .. } | Event::PickedUp { .. } | Event::Impact { .. } => {
                    self.immediate_events.push(event)
                }
                _ => self.buffer.delay_event(event),
            }
        }
    }

    /// Runs one local tick, and returns the Snapshot and Events to show.
    pub(super) fn tick(&mut self, scenario: &Scenario, command: Command) -> (Snapshot, Vec<Event>) {
        let (mut shown, mut events) = self.buffer.advance();
        let newest = &self.buffer.newest().1;
        if !newest.finished {
            self.prediction.advance(scenario, newest, &shown, command);
        }
        if let Some(mut view) = newest.player(self.me).cloned() {
            for ((received, displayed), tick) in self.action_ticks.iter_mut().zip(action_ticks_of(&view)) {
                if *received != tick {
                    *received = tick;
                    *displayed = tick.min(shown.tick);
                }
            }
            [view.fired, view.switched, view.hurt] = self.action_ticks.map(|(_, displayed)| displayed);
            self.prediction.apply_to_view(scenario, &shown, &mut view);
            // These go with the movers, which are shown as they were a moment ago.
            if let Some(delayed) = shown.player(self.me) {
                view.carried_yaw = delayed.carried_yaw;
                view.camera = view.camera.and(delayed.camera).or(view.camera);
            }
            for player in shown.players.iter_mut().filter(|player| player.id == self.me) {
                *player = view.clone();
            }
        }
        events.append(&mut self.immediate_events);
        (shown, events)
    }

    pub(super) fn input(&self, level: LevelSerial) -> InputPacket {
        let (first_sequence, commands) = self.prediction.unacked();
        InputPacket { level, acked_frame: self.buffer.newest().0, first_sequence, commands }
    }

    /// Clock synchronisation. Each stall on the server puts the client further ahead; slowing the client's ticks takes
    /// back the slack that it does not need.
    fn adjust_time_scale(&mut self, frame: u32, slack: u8) {
        self.min_slack = self.min_slack.min(slack);
        if frame.is_multiple_of(SLACK_WINDOW_FRAMES) {
            // Remove half of the excess in the next second, because the feedback is a round trip late.
            self.time_scale = 1.0 - f64::from(self.min_slack.saturating_sub(TARGET_SLACK).min(24)) / 120.0;
            self.min_slack = u8::MAX;
        }
    }
}

fn action_ticks_of(player: &PlayerView) -> [Tick; 3] {
    [player.fired, player.switched, player.hurt]
}
