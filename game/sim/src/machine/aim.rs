//! Where a machine's shots go: straight, in an arc or along the floor.

use glam::DVec3;
use halfspace_engine::math::Angles;
use halfspace_engine::physics::GRAVITY;

use super::sense::{Foe, Quarry};
use super::turn::Turn;
use super::{MoveRow, Style};
use crate::rules::ProjectileRow;
use crate::space::Owner;

/// It looks no further ahead than this for where its foe will be.
const LONGEST_LEAD_SECONDS: f64 = 1.2;
/// The times of flight that a lob tries, the highest arc first. Each is for a throw of this length.
const LOB_SECONDS: [f64; 4] = [1.45, 1.1, 0.8, 0.55];
const USUAL_THROW: f64 = 500.0;
/// An arc is tried as this many straight pieces.
const ARC_PIECES: u32 = 6;
/// A ring passes this high above the floor: over a step, and under a jump.
const RING_HEIGHT: f64 = 12.0;

impl<'a> Turn<'a> {
    /// Its foe as it is, or else standing where it was last seen.
    pub(super) fn target(&self) -> Option<Quarry> {
        let (foe, mut quarry) = self.me().foe.zip(self.quarry())?;
        if !foe.is_in_sight {
            (quarry.centre, quarry.velocity) = (foe.seen_at, DVec3::ZERO);
        }
        Some(quarry)
    }

    /// Whether a shot would get to its foe, and not to a wall or another machine.
    pub(super) fn has_line_of_fire(&self, foe: &Foe, quarry: &Quarry) -> bool {
        let is_open = |to| {
            let struck = self.world.trace(self.scenario, self.muzzle(), to, self.owner());
            struck.is_none_or(|struck| struck.owner == foe.who || matches!(struck.owner, Owner::Prop(_)))
        };
        is_open(self.mark(quarry))
    }

    /// The velocity of a lob that comes down at `place` with nothing in its way.
    pub(super) fn arc_to(&self, row: &MoveRow, place: DVec3) -> Option<DVec3> {
        let (projectile, from) = (self.projectile(row)?, self.muzzle());
        let (offset, fall) =
            (place + DVec3::Z * projectile.radius - from, DVec3::Z * GRAVITY * projectile.gravity / 2.0);
        let scale = (offset.length() / USUAL_THROW).sqrt().clamp(0.6, 1.3);
        LOB_SECONDS.into_iter().map(|seconds| seconds * scale).find_map(|seconds| {
            let velocity = offset / seconds + fall * seconds;
            let at = |piece: u32| {
                let time = seconds * f64::from(piece) / f64::from(ARC_PIECES);
                // It is tried a little high, where the top of the projectile goes.
                from + (velocity - fall * time) * time + DVec3::Z * projectile.radius * f64::from(piece.min(1)) * 2.0
            };
            let is_open = || (0..ARC_PIECES).all(|piece| self.is_clear(at(piece), at(piece + 1)));
            (velocity.length() <= projectile.speed && is_open()).then_some(velocity)
        })
    }

    pub(super) fn fire_volley(&mut self, row: &MoveRow) {
        let (Some(attack), Some(target)) = (row.attack, self.target()) else { return };
        let (speed, mut from) = (self.projectile(row).map(|projectile| projectile.speed), self.muzzle());
        let drift = target.velocity.with_z(0.0) * row.lead * self.skill.lead;
        let (aim, arc) = match row.style {
            Style::Ring => {
                from = self.me().feet() + DVec3::Z * RING_HEIGHT;
                let twist = self.random().between(0.0..360.0);
                (Angles::new(twist, 0.0).forward(), 360.0 - 360.0 / f64::from(row.fan))
            }
            Style::Lob => {
                let places = [target.feet() + drift * LONGEST_LEAD_SECONDS, target.feet()];
                let velocity = places.into_iter().find_map(|place| self.arc_to(row, place));
                let Some((velocity, speed)) = velocity.zip(speed) else { return };
                (velocity / speed, row.arc)
            }
            _ => {
                let offset = self.mark(&target) - from;
                let seconds = speed.map_or(0.0, |speed| (offset.length() / speed).min(LONGEST_LEAD_SECONDS));
                ((offset + drift * seconds).normalize_or(self.me().facing()), row.arc)
            }
        };
        for index in 0..row.fan {
            let share = if row.fan > 1 { f64::from(index) / f64::from(row.fan - 1) - 0.5 } else { 0.0 };
            let turn = Angles::new(arc * share, 0.0).forward().truncate();
            let (way, by) = (turn.rotate(aim.truncate()).extend(aim.z), self.owner());
            // A volley is seen and heard once, however many projectiles it has.
            if index == 0 || speed.is_none() {
                self.world.attack(self.scenario, by, attack, from, way);
            } else {
                self.world.launch(self.scenario, by, attack, from, way);
            }
        }
    }

    /// Where it aims: at the middle of its foe or, if only that shows, at its head.
    fn mark(&self, quarry: &Quarry) -> DVec3 {
        if self.is_clear(self.muzzle(), quarry.centre) { quarry.centre } else { quarry.head() }
    }

    /// Where its shots leave. A gun that pokes through a wall fires from the eye instead.
    fn muzzle(&self) -> DVec3 {
        let (me, local) = (self.me(), self.row.muzzle());
        let muzzle = me.feet() + me.facing().truncate().rotate(local.truncate()).extend(local.z);
        if self.is_clear(self.eye(), muzzle) { muzzle } else { self.eye() }
    }

    fn projectile(&self, row: &MoveRow) -> Option<&'a ProjectileRow> {
        let rules = self.scenario.rules();
        rules[row.attack?].projectile.map(|kind| &rules[kind])
    }
}
