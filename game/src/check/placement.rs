//! Checks that point entities are not inside a wall or outside the level.

use glam::DVec3;
use halfspace_engine::collision::contents;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::{Contents, Entity};
use halfspace_sim::{ClassShape, PlacedLight};

use super::entity_linter::EntityLinter;
use super::problem::ProblemKind;

pub(super) const START: &str = "info_player_start";
pub(super) const ARENA_START: &str = "info_player_deathmatch";
const STARTS: [&str; 4] = [START, "info_player_start2", "info_player_coop", ARENA_START];
const DESTINATION: &str = "info_teleport_destination";

impl EntityLinter<'_> {
    /// A body that only overlaps a wall is pushed out when it spawns, so only its centre is tested.
    pub(super) fn check_placement(&mut self) {
        for entity in self.entities {
            let Some(class) = self.classes.get(entity.class()).copied() else { continue };
            let ClassShape::Point(bounds) = class.shape else { continue };
            let is_start = STARTS.contains(&entity.class());
            // The compiler has already reported lights, and markers may be anywhere.
            let needs_room = class.model.is_some() && !class.name.starts_with("light")
                || [DESTINATION, PlacedLight::CLASS].contains(&class.name.as_str());
            if (is_start || needs_room) && self.is_in_solid(entity, bounds) {
                let message = format!("this `{}` is inside a wall or outside the level", class.name);
                self.report(
                    if is_start { ProblemKind::StartInWall } else { ProblemKind::InWall },
                    entity,
                    "origin",
                    message,
                );
            }
        }
    }

    fn is_in_solid(&self, entity: &Entity, bounds: Bounds) -> bool {
        let centre: DVec3 = entity.origin() + bounds.min.midpoint(bounds.max);
        matches!(contents(&self.diagnosis.level, centre), Contents::Solid | Contents::Sky)
    }
}
