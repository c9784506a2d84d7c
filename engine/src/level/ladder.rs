//! Ladders. The sim climbs them, the compiler links them, and the bot follows those links.

use glam::DVec3;

use super::{Entity, Level};
use crate::geometry::Bounds;
use crate::math::Angles;

/// A body this near a ladder touches it.
const TOUCH_MARGIN: f64 = 2.0;

/// A `trigger_ladder`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ladder {
    /// A body that touches this box can climb.
    pub bounds: Bounds,
    facing: Option<DVec3>,
}

impl Ladder {
    /// The class of a ladder.
    pub const CLASS: &str = "trigger_ladder";

    /// The horizontal unit vector that a climber at `point` faces along: its `angle`, or else across its thin side.
    pub fn facing_from(&self, point: DVec3) -> DVec3 {
        let size = self.bounds.size();
        let across = if size.x <= size.y { DVec3::X } else { DVec3::Y };
        self.facing.unwrap_or(across * (self.bounds.centre() - point).dot(across).signum())
    }

    /// The height at which it ends.
    pub fn top(&self) -> f64 {
        self.bounds.max.z - TOUCH_MARGIN
    }

    /// `None` if `entity` is of another class, or has no brushes.
    pub fn of(entity: &Entity, level: &Level) -> Option<Self> {
        let model = entity.model.filter(|_| entity.class() == Self::CLASS)?;

        Some(Self {
            bounds: level.geometry().models[model].bounds.grown(TOUCH_MARGIN),
            facing: entity.has_facing().then(|| Angles::new(entity.facing().yaw.0, 0.0).forward()),
        })
    }
}
