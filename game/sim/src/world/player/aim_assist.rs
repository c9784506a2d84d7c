//! Aim assist at point-blank range. A machine that is lower than the eye fills the bottom of the view when it is close,
//! yet level aim passes over it. So a shot that would hit nothing else is turned onto it.

use glam::DVec3;
use halfspace_engine::collision::Ellipsoid;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::math::Angles;

use crate::entity_ref::EntityRef;
use crate::protocol::PlayerId;
use crate::rules::AttackRow;
use crate::scenario::Scenario;
use crate::world::World;
use crate::world::trace::Ray;

/// The greatest horizontal distance from the eye to a machine's side. Every built-in melee attack starts within it.
const POINT_BLANK_RANGE: f64 = 80.0;
/// The most degrees by which a machine may be above or below the aim: about the edge of the view.
const MAX_PITCH_ERROR: f64 = 45.0;
/// How far along a projectile's aim to look for a target that the player may mean instead.
const PROJECTILE_RANGE: f64 = 2048.0;

impl World {
    /// The direction in which a player's shot leaves `from`, if it is aimed along the unit vector `aim`.
    pub(super) fn assist_aim(
        &self,
        scenario: &Scenario,
        id: PlayerId,
        row: &AttackRow,
        from: DVec3,
        aim: DVec3,
    ) -> DVec3 {
        let Some(view) = self.player(id).map(|player| player.movement.angles) else { return aim };
        // Only hitscan attacks are lag compensated.
        let is_hitscan = row.projectile.is_none();
        let region = Bounds::around([from]).grown(POINT_BLANK_RANGE);
        let nearest = self
            .machine_hit_shapes(region, is_hitscan)
            .filter(|&(shape, centre)| is_point_blank(view, shape, centre - from))
            .map(|(_, centre)| centre)
            .filter(|&centre| self.is_line_clear(scenario, from, centre))
            .min_by(|a, b| a.distance_squared(from).total_cmp(&b.distance_squared(from)));
        match nearest {
            Some(centre) if !self.is_on_target(scenario, id, row, from, aim) => (centre - from).normalize_or(aim),
            _ => aim,
        }
    }

    /// Whether a straight shot along `aim` would hit something that takes damage.
    fn is_on_target(&self, scenario: &Scenario, id: PlayerId, row: &AttackRow, from: DVec3, aim: DVec3) -> bool {
        let range = if row.projectile.is_some() { PROJECTILE_RANGE } else { row.range };
        let ray = Ray { from, to: from + aim * range, girth: row.girth };
        self.trace_ray(scenario, ray, |entity| entity != EntityRef::Player(id)).is_some_and(|hit| match hit.entity {
            EntityRef::World => false,
            EntityRef::Mover(index) => scenario.movers[index].health > 0,
            _ => true,
        })
    }
}

/// Whether a hit shape at `offset` from the eye is close, straight ahead when seen from above, and in view.
fn is_point_blank(view: Angles, shape: Ellipsoid, offset: DVec3) -> bool {
    let ahead = offset.dot(Angles::new(view.yaw.0, 0.0).forward());
    let pitch_to = |height: f64| Angles::along(DVec3::new(ahead, 0.0, offset.z + height)).pitch.0;
    let pitches = pitch_to(shape.tall()) - MAX_PITCH_ERROR..=pitch_to(-shape.tall()) + MAX_PITCH_ERROR;
    (0.0..=POINT_BLANK_RANGE + shape.wide()).contains(&ahead)
        && offset.dot(view.right()).abs() <= shape.wide()
        && pitches.contains(&view.pitch.0)
}
