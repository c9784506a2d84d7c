//! What things give off for as long as they last: a projectile's trail, and the smoke of a machine that is failing.

use glam::DVec3;
use halfspace_engine::collision::contents;

use super::{Cause, Effects, recipes};
use crate::present::moment::find;
use halfspace_sim::protocol::{Action, ThingKind};
use halfspace_sim::rules::Trail;

/// Units from one puff of a trail to the next.
const SPACING: f64 = 11.0;
const MAX_PUFFS_AT_ONCE: f64 = 16.0;
/// A trail does not start nearer than this to the viewer's eye, which it would blind.
const CLEARANCE: f64 = 72.0;
/// Puffs a second from a wreck, for how long, and from how far they are worth making.
const SMOULDER_RATE: f64 = 7.0;
const SMOULDER_SECONDS: f64 = 5.0;
const SMOULDER_RANGE: f64 = 1500.0;
/// A machine with less than this share of its health shows it.
const FAILING: f64 = 0.4;

impl Effects {
    pub(super) fn leave_trails(&mut self, cause: &Cause) {
        let Cause { theatre, moment, .. } = *cause;
        let eye = cause.viewer.and_then(|id| moment.after.player(id)).map(|viewer| viewer.eye);
        for thing in &moment.after.things {
            let ThingKind::Projectile(kind) = thing.kind else { continue };
            let Some(row) = theatre.rules.projectiles.get(kind) else { continue };
            let (from, to) = (find(&moment.before.things, thing, |thing| thing.id).position, thing.position);
            if let Some((surface, _)) = theatre.waterline(from, to) {
                self.throw(&recipes::SPRAY, surface, DVec3::ZERO);
            }
            let count = (from.distance(to) / SPACING + self.random.unit()).floor().min(MAX_PUFFS_AT_ONCE);
            for share in (0..count as u32).map(|puff| (f64::from(puff) + 0.5) / count) {
                let at = from.lerp(to, share);
                if eye.is_none_or(|eye| eye.distance(at) > CLEARANCE) {
                    self.trail(row.trail, at, share * moment.interval(), contents(&theatre.level, at).is_liquid());
                }
            }
        }
        for machine in &moment.after.machines {
            let Some(row) = theatre.rules.machines.get(machine.kind) else { continue };
            let (is_wreck, shape) = (machine.action == Action::Die, row.shape());
            let is_failing = f64::from(machine.health) < f64::from(row.health) * FAILING;
            let smokes = if is_wreck { moment.since(machine.since) < SMOULDER_SECONDS } else { is_failing };
            let is_near = eye.is_none_or(|eye| eye.distance(machine.position) < SMOULDER_RANGE);
            if smokes && is_near && self.random.unit() < SMOULDER_RATE * moment.interval() {
                let height = shape.tall() * if is_wreck { 0.7 } else { 1.5 };
                let at = machine.position + DVec3::Z * height + self.scatter(shape.wide() * 0.3);
                self.puff(recipes::SOOT.scaled(shape.wide() / 20.0), at);
                self.throw(&recipes::EMBERS, at, DVec3::Z);
            }
        }
    }

    fn trail(&mut self, trail: Trail, at: DVec3, delay: f64, is_wet: bool) {
        let drifted = at + self.scatter(1.5);
        match trail {
            Trail::Nothing => {}
            _ if is_wet => self.throw(&recipes::BUBBLES, at, DVec3::ZERO),
            Trail::Smoke => self.puff_after(delay, recipes::SMOKE.scaled(0.7), drifted),
            Trail::Fire => {
                self.puff_after(delay, recipes::EXHAUST, at);
                self.puff_after(delay + 0.05, recipes::SMOKE, drifted);
            }
            Trail::Sparks => self.throw(&recipes::EMBERS, at, DVec3::ZERO),
            Trail::Slime => self.throw(&recipes::DRIPS, at, DVec3::ZERO),
        }
    }
}
