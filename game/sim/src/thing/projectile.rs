//! Projectiles: they fly or bounce until they hit something or their fuse ends.

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, contents};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Contents;

use super::flight::REST_SPEED;
use super::{Nature, Thing};
use crate::damage::Blow;
use crate::protocol::{AttackKind, Noise};
use crate::space::Owner;
use crate::trace::Struck;
use crate::{Scenario, World};

/// A hit seems to come from this far back along the projectile's path.
const APPARENT_RANGE: f64 = 64.0;

impl World {
    /// Launches an attack's projectile at its own speed times `way`.
    pub(crate) fn launch(&mut self, scenario: &Scenario, by: Owner, attack: AttackKind, from: DVec3, way: DVec3) {
        if let Some(row) = scenario.rules()[attack].projectile.map(|kind| &scenario.rules()[kind]) {
            let thing = self.new_thing(Nature::Projectile { attack, by }, from);
            self.add_thing(Thing { velocity: way * row.speed, ends: self.now.after(row.fuse), ..thing });
        }
    }

    pub(super) fn move_projectile(&mut self, scenario: &Scenario, thing: &mut Thing, attack: AttackKind, by: Owner) {
        let row = &scenario.rules()[attack];
        let struck = thing.support.is_none().then(|| self.fly(scenario, thing, attack, by)).flatten();
        if let Some(struck) = struck {
            let way = thing.velocity.normalize_or_zero();
            self.damage(scenario, struck.owner, Blow::of(attack, row, by, struck.point - way * APPARENT_RANGE, way));
            self.land(scenario, by, attack, struck);
        } else if self.now < thing.ends {
            return;
        } else if row.splash > 0 {
            self.burst(scenario, by, attack, thing.position);
        }
        thing.nature = Nature::Gone;
    }

    /// Moves a projectile on by a tick, and gives what it has struck if that is the end of it.
    fn fly(&mut self, scenario: &Scenario, thing: &mut Thing, attack: AttackKind, by: Owner) -> Option<Struck> {
        let kind = scenario.rules()[attack].projectile?;
        let (row, from) = (&scenario.rules()[kind], thing.position);
        let wall = self.advance(scenario, thing, row.gravity);

        let region = Bounds::around([from, thing.position]).grown(row.radius);
        let targets = self.targets(scenario, region, |owner| owner != by);
        if let Some((hit, owner)) = targets.sweep(Ellipsoid::new(row.radius, row.radius), from, thing.position - from) {
            return Some(Struck { point: hit.point, normal: hit.normal, owner, is_sky: false });
        }

        let (impact, owner) = wall?;
        let point = thing.position - impact.normal * row.radius;
        let is_sky = contents(scenario.level(), point - impact.normal) == Contents::Sky;
        if row.bounce == 0.0 || is_sky {
            let normal = if impact.starts_inside() { -thing.velocity.normalize_or(DVec3::Z) } else { impact.normal };
            return Some(Struck { point, normal, owner, is_sky });
        }
        if thing.bounce(impact, owner, row.bounce) > REST_SPEED {
            self.noise(Noise::Bounce(kind), thing.position);
        }
        None
    }
}
