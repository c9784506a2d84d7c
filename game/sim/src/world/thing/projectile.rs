//! Projectiles: they fly or bounce until they hit something or their fuse ends.

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, contents};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Contents;

use super::toss::REST_SPEED;
use super::{Thing, ThingState};
use crate::entity_ref::EntityRef;
use crate::protocol::{AttackKind, Noise};
use crate::revision::RevisionQuestions;
use crate::scenario::Scenario;
use crate::world::World;
use crate::world::damage::DamageInfo;
use crate::world::trace::TraceHit;

/// A hit seems to come from this far back along the projectile's path.
const DAMAGE_ORIGIN_DISTANCE: f64 = 64.0;
/// A push gives at most this speed along each axis, as it does to a body.
const MAX_PUSH_SPEED: f64 = 2000.0;

impl World {
    /// Launches an attack's projectile at its own speed times `direction`.
    pub(crate) fn launch(
        &mut self,
        scenario: &Scenario,
        by: EntityRef,
        attack: AttackKind,
        from: DVec3,
        direction: DVec3,
    ) {
        if let Some(row) = scenario.rules()[attack].projectile.map(|kind| &scenario.rules()[kind]) {
            let thing = self.new_thing(ThingState::Projectile { attack, by }, from);
            self.add_thing(Thing { velocity: direction * row.speed, expires: self.now.after(row.fuse), ..thing });
        }
    }

    pub(super) fn update_projectile(
        &mut self,
        scenario: &Scenario,
        thing: &mut Thing,
        attack: AttackKind,
        by: EntityRef,
    ) {
        let row = &scenario.rules()[attack];
        self.push_grenade(scenario, thing, attack, by);
        let flies = thing.ground.is_none() && *thing.speed != Some(0.0);
        let trace = flies.then(|| self.move_projectile(scenario, thing, attack, by)).flatten();
        if let Some(trace) = trace {
            let script = row.projectile.and_then(|kind| scenario.rules()[kind].script);
            if !self.script_impact(scenario, thing.id, script, trace.entity, trace.point) {
                // The hook has changed the thing in the list, of which this is a copy.
                match self.thing(thing.id).filter(|changed| *changed.speed == Some(0.0)) {
                    Some(stuck) => *thing = Thing { position: trace.point + trace.normal, ..*stuck },
                    None => thing.state = ThingState::Removed,
                }
                return;
            }
            let direction = thing.velocity.normalize_or_zero();
            self.damage(
                scenario,
                trace.entity,
                DamageInfo::of(attack, row, by, trace.point - direction * DAMAGE_ORIGIN_DISTANCE, direction),
            );
            self.impact(scenario, by, attack, trace);
        } else if self.now < thing.expires {
            return;
        } else if row.splash > 0 {
            self.explode(scenario, by, attack, thing.position);
        }
        thing.state = ThingState::Removed;
    }

    /// Lets a `trigger_push` throw a projectile that bounces.
    fn push_grenade(&mut self, scenario: &Scenario, thing: &mut Thing, attack: AttackKind, by: EntityRef) {
        let rules = scenario.rules();
        if let Some(row) = rules[attack].projectile.map(|kind| &rules[kind])
            && row.bounce > 0.0
            && scenario.revision().grenades_feel_pushes()
            && let Some(velocity) = self.touch_pushes(scenario, Bounds::around([thing.position]).grown(row.radius), by)
        {
            thing.velocity = velocity.clamp(DVec3::splat(-MAX_PUSH_SPEED), DVec3::splat(MAX_PUSH_SPEED));
            thing.ground = None;
        }
    }

    /// Moves a projectile for one tick, and returns the hit that ends its flight, if any.
    fn move_projectile(
        &mut self,
        scenario: &Scenario,
        thing: &mut Thing,
        attack: AttackKind,
        by: EntityRef,
    ) -> Option<TraceHit> {
        let kind = scenario.rules()[attack].projectile?;
        let row = &scenario.rules()[kind];
        let from = thing.position;
        let wall = self.toss_move(scenario, thing, row.gravity);

        let region = Bounds::around([from, thing.position]).grown(row.radius);
        let targets = self.shot_targets(scenario, region, |entity| entity != by);
        if let Some((hit, entity)) = targets.sweep(Ellipsoid::new(row.radius, row.radius), from, thing.position - from)
        {
            return Some(TraceHit { point: hit.point, normal: hit.normal, entity, is_sky: false });
        }

        let (impact, entity) = wall?;
        let point = thing.position - impact.normal * row.radius;
        let is_sky = contents(scenario.level(), point - impact.normal) == Contents::Sky;
        if row.bounce == 0.0 || is_sky {
            let normal = if impact.starts_inside() { -thing.velocity.normalize_or(DVec3::Z) } else { impact.normal };
            return Some(TraceHit { point, normal, entity, is_sky });
        }
        if thing.bounce(impact, entity, row.bounce) > REST_SPEED {
            self.emit_sound(Noise::Bounce(kind), thing.position);
        }
        None
    }
}
