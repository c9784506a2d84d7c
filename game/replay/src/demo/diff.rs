//! Compares two demos as they were recorded. It runs no sim.

use halfspace_sim::Step;
use halfspace_sim::protocol::Tick;
use serde::Serialize;

use super::play_trace::{TracePoint, differences};
use super::{Demo, DemoError, DemoPlayer, Frame};
use crate::value::Difference;

/// Where two demos first differ, in each of three respects.
#[derive(Debug, Serialize)]
pub struct DemoDiff {
    /// In what the players met, or in the level or the length of a part.
    pub play: Option<Divergence>,
    /// In the players' input.
    pub input: Option<Divergence>,
    /// In any bit of the World.
    pub world: Option<Divergence>,
}

/// The first point at which two demos differ.
#[derive(Debug, Serialize)]
pub struct Divergence {
    /// Which of their parts, from 1.
    pub part: usize,
    /// The first demo's level there.
    pub level: String,
    /// On that level's clock.
    pub tick: Tick,
    /// The first demo's values stand as `recorded`, and the second's as `now`.
    #[serde(skip)]
    pub differences: Vec<Difference>,
}

impl DemoDiff {
    /// Compares them part by part.
    pub fn between(demos: [&Demo; 2]) -> Result<Self, DemoError> {
        Ok(Self {
            play: first_in_play(demos)?,
            input: first_in_steps(demos, |[a, b]| a.0 != b.0)?,
            world: first_in_steps(demos, |[a, b]| a.1 != b.1)?,
        })
    }

    /// Whether they differ in no respect.
    pub fn is_empty(&self) -> bool {
        self.play.is_none() && self.input.is_none() && self.world.is_none()
    }
}

fn first_in_play(demos: [&Demo; 2]) -> Result<Option<Divergence>, DemoError> {
    let rules = [demos[0].rules()?, demos[1].rules()?];
    let mut players = [DemoPlayer::new(demos[0])?, DemoPlayer::new(demos[1])?];
    loop {
        let frames = players.each_ref().map(DemoPlayer::frame);
        let point = |side: usize| {
            TracePoint::of(frames[side], &rules[side][demos[side].parts[frames[side].part].bundle_index()])
        };
        let continuations = players.each_ref().map(continuation);
        let found = differences(point(0), point(1)).map(|(_, found)| found).or_else(|| {
            let [recorded, now] = continuations.map(String::from);
            let [entity, field] = ["world", "the run"].map(String::from);
            let [identity, name] = Default::default();
            (recorded != now).then(|| vec![Difference { entity, identity, name, field, recorded, now }])
        });
        if let Some(differences) = found {
            return Ok(Some(Divergence { differences, ..divergence(demos[0], frames[0]) }));
        }
        for player in &mut players {
            if player.advance()?.is_none() {
                return Ok(None);
            }
        }
    }
}

/// What follows the current frame.
fn continuation(player: &DemoPlayer<&Demo>) -> &'static str {
    let Frame { number, part, .. } = *player.frame();
    if number == player.last() {
        "ends"
    } else if number + 1 == player.start_of(part + 1) {
        "starts or loads a level"
    } else {
        "goes on"
    }
}

/// Only the steps that both have are compared.
fn first_in_steps(demos: [&Demo; 2], differ: fn([&(Step, u64); 2]) -> bool) -> Result<Option<Divergence>, DemoError> {
    let mut player = DemoPlayer::new(demos[0])?;
    for (index, (a, b)) in demos[0].parts.iter().zip(&demos[1].parts).enumerate() {
        let mut frame = player.start_of(index);
        // A part's start counts as a step that takes no time.
        let [a, b] = [a, b].map(|part| [Ok((Step::Join(None), part.header.hash))].into_iter().chain(part.steps()));
        for (a, b) in a.zip(b) {
            let steps = [&a?, &b?];
            frame += usize::from(matches!(steps[0].0, Step::Tick(_)));
            if differ(steps) {
                return Ok(Some(divergence(demos[0], player.seek(frame)?)));
            }
        }
    }
    Ok(None)
}

fn divergence(demo: &Demo, frame: &Frame) -> Divergence {
    let level = demo.bundle_of(&demo.parts[frame.part]).name.clone();
    Divergence { part: frame.part + 1, level, tick: frame.snapshot.tick, differences: Vec::new() }
}
