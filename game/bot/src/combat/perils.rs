//! What may hurt a bot in the next second: projectiles, the blasts that they will end in, charges and blows.

use glam::DVec3;
use halfspace_engine::math::Angles;
use halfspace_engine::physics::GRAVITY;

use super::foes::Foe;
use crate::senses::Senses;
use halfspace_sim::Style;
use halfspace_sim::protocol::{Action, ThingKind, ThingView, Who};

/// It looks this many seconds ahead, in this many steps.
pub(super) const FORESIGHT: f64 = 0.8;
pub(super) const STEPS: usize = 8;
/// Nothing further away than this arrives in that time.
const NEARBY: f64 = 900.0;
/// It likes this much air between itself and a projectile, and between itself and a blow.
const GRAZE: f64 = 8.0;
const WIDE_BERTH: f64 = 40.0;
/// The share of a blow's damage that it reckons with when none has been begun.
const THREAT: f64 = 0.5;

/// A ball on a parabola that hurts what it touches.
#[derive(Clone, Copy, Debug)]
pub(super) struct Peril {
    position: DVec3,
    velocity: DVec3,
    fall: f64,
    /// The seconds from now between which it is there.
    during: [f64; 2],
    radius: f64,
    damage: f64,
    /// Its damage falls to nothing at its edge.
    fades: bool,
}

impl Peril {
    fn at(&self, seconds: f64) -> DVec3 {
        self.position + self.velocity * seconds - DVec3::Z * (self.fall * seconds * seconds / 2.0)
    }

    /// What it deals to a standing body whose centre follows `track`, a point for each step and one more.
    pub(super) fn harm(&self, track: &[DVec3; STEPS + 1], radii: DVec3) -> f64 {
        let seconds = |step: usize| FORESIGHT * step as f64 / STEPS as f64;
        let apart = |step: usize| (track[step] - self.at(seconds(step))) / (radii + self.radius);
        let steps = (0..STEPS).filter(|&step| seconds(step + 1) >= self.during[0] && seconds(step) <= self.during[1]);
        let misses = steps.map(|step| {
            let (from, path) = (apart(step), apart(step + 1) - apart(step));
            (from + path * (-from.dot(path) / path.length_squared().max(1e-9)).clamp(0.0, 1.0)).length_squared()
        });
        let depth = (1.0 - misses.fold(f64::MAX, f64::min).sqrt()).max(0.0);
        self.damage * if self.fades { depth } else { (depth * 4.0).min(1.0) }
    }
}

pub(super) fn perils(senses: &Senses, foes: &[Foe]) -> Vec<Peril> {
    let mut perils = Vec::new();
    for thing in senses.snapshot.things.iter().filter(|thing| thing.position.distance(senses.me.position) < NEARBY) {
        of_projectile(senses, thing, &mut perils);
    }
    for foe in foes.iter().filter(|foe| foe.is_visible && foe.is_awake) {
        of_machine(senses, foe, &mut perils);
    }
    perils
}

fn of_projectile(senses: &Senses, thing: &ThingView, perils: &mut Vec<Peril>) -> Option<()> {
    let ThingKind::Projectile(kind) = thing.kind else { return None };
    let row = senses.rules.projectiles.get(kind)?;
    let (_, attack) = senses.rules.attacks.iter().find(|(_, attack)| attack.projectile == Some(kind))?;
    let mut flight = Peril {
        position: thing.position,
        velocity: thing.velocity,
        fall: if thing.velocity == DVec3::ZERO { 0.0 } else { GRAVITY * row.gravity },
        during: [0.0, FORESIGHT],
        radius: row.radius + GRAZE,
        damage: f64::from(attack.damage + attack.splash),
        fades: false,
    };
    let is_coming = thing.velocity.dot(senses.me.position - thing.position) > 0.0;
    if !is_coming && attack.splash == 0 {
        return None;
    }
    let legs = if flight.fall > 0.0 { 3 } else { 1 };
    let seconds = |leg: f64| FORESIGHT * leg / f64::from(legs);
    let landing = (0..legs).map(f64::from).find_map(|leg| {
        let share = senses.clear_share(flight.at(seconds(leg)), flight.at(seconds(leg + 1.0)));
        (share < 1.0).then(|| seconds(leg + share))
    });
    flight.during[1] = landing.unwrap_or(FORESIGHT);
    perils.extend(is_coming.then_some(flight));
    if attack.splash > 0 && (landing.is_some() || row.bounce > 0.0) {
        let (end, radius, damage) = (flight.during[1], attack.splash_radius, attack.splash.into());
        let (position, velocity) = (flight.at(end), DVec3::ZERO);
        perils.push(Peril { position, velocity, fall: 0.0, during: [end, end], radius, damage, fades: true });
    }
    Some(())
}

fn of_machine(senses: &Senses, foe: &Foe, perils: &mut Vec<Peril>) -> Option<()> {
    let Who::Machine(id) = foe.who else { return None };
    let view = senses.snapshot.machine(id)?;
    let row = senses.rules.machines.get(view.kind)?;
    let (gap, left) = (foe.centre.distance(senses.me.position), view.until.seconds() - senses.now().seconds());
    let (position, during, radius) = (foe.centre, [0.0, FORESIGHT], foe.shape.wide());
    let body = Peril { position, velocity: DVec3::ZERO, fall: 0.0, during, radius, damage: 0.0, fades: false };
    for action in row.moves.iter().map(|&kind| &senses.rules[kind]) {
        let damage = action.attack.map_or(0.0, |attack| f64::from(senses.rules[attack].damage));
        let reach = Peril { radius: radius + action.reach + WIDE_BERTH, during: [FORESIGHT / 3.0, FORESIGHT], ..body };
        let charge = Peril { radius: radius + GRAZE * 2.0, damage, ..body };
        perils.extend(match (action.style, view.action) {
            (Style::Blow, Action::Warn | Action::Strike) => Some(Peril { damage, ..reach }),
            (Style::Blow, _) => Some(Peril { damage: damage * THREAT, velocity: foe.velocity / 2.0, ..reach }),
            (Style::Charge, Action::Strike) => Some(Peril { velocity: foe.velocity, ..charge }),
            (Style::Charge, Action::Warn) if gap < action.furthest + 2.0 * radius => {
                let velocity = Angles { yaw: view.yaw, ..Angles::default() }.forward() * action.speed;
                Some(Peril { position: position - velocity * left, velocity, during: [left, FORESIGHT], ..charge })
            }
            _ => None,
        });
    }
    if let Some(blast) = row.blast.map(|blast| &senses.rules[blast]) {
        let (radius, damage) = (blast.splash_radius, f64::from(blast.splash) * THREAT);
        perils.push(Peril { radius, damage, fades: true, ..body });
    }
    Some(())
}
