//! The highlights of a demo, for its timeline: level starts, kills, secrets, deaths and damage.

use halfspace_sim::protocol::{Actor, Event};

use super::{DemoError, DemoPlayer};

/// A marker on the timeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimelineMarker {
    /// A level begins, or begins again.
    Start,
    /// A machine dies.
    Kill,
    /// A secret is found.
    Secret,
    /// A player dies.
    Death,
    /// A player takes over from a recording.
    TakeOver,
}

/// A demo's highlights. Each list is sorted by its first member, the frame number.
#[derive(Clone, Debug, Default)]
pub struct Highlights {
    /// The markers.
    pub markers: Vec<(usize, TimelineMarker)>,
    /// The damage that was dealt to anybody, summed for each frame.
    pub damage: Vec<(usize, u32)>,
}

impl Highlights {
    /// Scans every frame, and leaves `demo_player` at the first.
    pub fn of(demo_player: &mut DemoPlayer) -> Result<Self, DemoError> {
        let mut highlights = Self::default();
        let mut previous_part = 0;
        let mut previous_secrets = demo_player.seek(0)?.snapshot.secrets;
        while let Some(frame) = demo_player.advance()? {
            let mut has_kill = false;
            let mut has_death = false;
            let mut dealt = None::<u32>;
            for event in &frame.events {
                match event {
                    Event::Died { victim: Actor::Player(_), .. } => has_death = true,
                    Event::Died { victim: Actor::Machine(_), .. } => has_kill = true,
                    Event::Hurt { damage, .. } => {
                        dealt = Some(damage.unsigned_abs().saturating_add(dealt.unwrap_or(0)))
                    }
                    _ => {}
                }
            }
            let markers = [
                (frame.part != previous_part).then_some(TimelineMarker::Start),
                (frame.part == previous_part && frame.snapshot.secrets > previous_secrets)
                    .then_some(TimelineMarker::Secret),
                has_kill.then_some(TimelineMarker::Kill),
                has_death.then_some(TimelineMarker::Death),
            ];
            highlights.markers.extend(markers.into_iter().flatten().map(|marker| (frame.number, marker)));
            highlights.damage.extend(dealt.map(|dealt| (frame.number, dealt)));
            previous_part = frame.part;
            previous_secrets = frame.snapshot.secrets;
        }
        let take_overs = demo_player.demo().recording.take_overs.iter().filter(|&&frame| frame <= demo_player.last());
        highlights.markers.extend(take_overs.map(|&frame| (frame, TimelineMarker::TakeOver)));
        highlights.markers.sort_by_key(|&(frame, _)| frame);
        demo_player.seek(0)?;
        Ok(highlights)
    }
}
