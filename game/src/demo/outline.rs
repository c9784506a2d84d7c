//! What a timeline shows of a whole demo: where its levels begin, where the fights are, and a few landmarks.

use super::{DemoError, Projector};
use crate::protocol::{Event, Who};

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
    /// The damage that was dealt to anybody.
    pub damage: Vec<(usize, u32)>,
}

impl Outline {
    /// Looks at every frame, and leaves `projector` at the first.
    pub fn of(projector: &mut Projector) -> Result<Self, DemoError> {
        let (mut outline, mut before) = (Self::default(), (0, projector.seek(0)?.snapshot.secrets));
        while let Some(frame) = projector.advance()? {
            let mut mark = |landmark| outline.landmarks.push((frame.number, landmark));
            if frame.part != before.0 {
                mark(Landmark::Start);
            } else if frame.snapshot.secrets > before.1 {
                mark(Landmark::Secret);
            }
            for event in &frame.events {
                match event {
                    Event::Died { who: Who::Player(_), .. } => mark(Landmark::Death),
                    Event::Died { who: Who::Machine(_), .. } => mark(Landmark::Kill),
                    Event::Hurt { damage, .. } => outline.damage.push((frame.number, damage.unsigned_abs())),
                    _ => {}
                }
            }
            before = (frame.part, frame.snapshot.secrets);
        }
        projector.seek(0)?;
        Ok(outline)
    }
}
