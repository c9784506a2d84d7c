//! What a timeline shows of a whole demo: where its levels begin, where the fights are, and a few landmarks.

use super::{DemoError, Projector};
use halfspace_sim::protocol::{Event, Who};

/// Something worth seeking to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Landmark {
    /// A level begins, or begins again.
    Start,
    /// A machine dies.
    Kill,
    /// A secret is found.
    Secret,
    /// A player dies.
    Death,
}

/// A demo at a glance. Each entry comes after the number of its frame, in order.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    /// What is worth seeking to.
    pub landmarks: Vec<(usize, Landmark)>,
    /// The damage that was dealt to anybody, summed for each frame.
    pub damage: Vec<(usize, u32)>,
}

impl Outline {
    /// Looks at every frame, and leaves `projector` at the first.
    pub fn of(projector: &mut Projector) -> Result<Self, DemoError> {
        let (mut outline, mut before) = (Self::default(), (0, projector.seek(0)?.snapshot.secrets));
        while let Some(frame) = projector.advance()? {
            let (mut has_kill, mut has_death, mut dealt) = (false, false, None::<u32>);
            for event in &frame.events {
                match event {
                    Event::Died { who: Who::Player(_), .. } => has_death = true,
                    Event::Died { who: Who::Machine(_), .. } => has_kill = true,
                    Event::Hurt { damage, .. } => {
                        dealt = Some(damage.unsigned_abs().saturating_add(dealt.unwrap_or(0)))
                    }
                    _ => {}
                }
            }
            let marks = [
                (frame.part != before.0).then_some(Landmark::Start),
                (frame.part == before.0 && frame.snapshot.secrets > before.1).then_some(Landmark::Secret),
                has_kill.then_some(Landmark::Kill),
                has_death.then_some(Landmark::Death),
            ];
            outline.landmarks.extend(marks.into_iter().flatten().map(|landmark| (frame.number, landmark)));
            outline.damage.extend(dealt.map(|dealt| (frame.number, dealt)));
            before = (frame.part, frame.snapshot.secrets);
        }
        projector.seek(0)?;
        Ok(outline)
    }
}
