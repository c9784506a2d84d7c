//! Threats: the projectiles, explosions, charges and melee attacks that may hurt the bot within the next second.

use glam::DVec3;
use halfspace_engine::math::Angles;
use halfspace_sim::MoveStyle;
use halfspace_sim::protocol::{Action, Actor, ThingKind, ThingView};

use super::enemies::Enemy;
use crate::perception::Perception;

/// Threats are predicted this many seconds ahead, in this many steps.
pub(super) const PREDICTION_SECONDS: f64 = 0.8;
pub(super) const PREDICTION_STEPS: usize = 8;
/// No projectile further away than this arrives in that time.
const PROJECTILE_RANGE: f64 = 900.0;
/// The margins kept from a projectile, and from the reach of a melee attack.
const PROJECTILE_MARGIN: f64 = 8.0;
const MELEE_MARGIN: f64 = 40.0;
/// The fraction of an attack's damage that is expected before the attack has begun.
const IDLE_ATTACK_FACTOR: f64 = 0.5;

/// A sphere on a parabola that hurts what it touches.
#[derive(Clone, Copy, Debug)]
pub(super) struct Threat {
    position: DVec3,
    velocity: DVec3,
    gravity: f64,
    /// The interval in which the threat exists, in seconds from now.
    during: [f64; 2],
    radius: f64,
    damage: f64,
    /// Whether the damage falls off to nothing at the edge.
    has_falloff: bool,
}

impl Threat {
    fn at(&self, seconds: f64) -> DVec3 {
        self.position + self.velocity * seconds - DVec3::Z * (self.gravity * seconds * seconds / 2.0)
    }

    /// The damage to a standing body whose centre follows `trajectory`, which has a point at each end of each step.
    pub(super) fn expected_damage(&self, trajectory: &[DVec3; PREDICTION_STEPS + 1], radii: DVec3) -> f64 {
        let seconds = |step: usize| PREDICTION_SECONDS * step as f64 / PREDICTION_STEPS as f64;
        let apart = |step: usize| (trajectory[step] - self.at(seconds(step))) / (radii + self.radius);
        let steps = (0..PREDICTION_STEPS)
            .filter(|&step| seconds(step + 1) >= self.during[0] && seconds(step) <= self.during[1]);
        let misses = steps.map(|step| {
            let from = apart(step);
            let path = apart(step + 1) - apart(step);
            (from + path * (-from.dot(path) / path.length_squared().max(1e-9)).clamp(0.0, 1.0)).length_squared()
        });
        let depth = (1.0 - misses.fold(f64::MAX, f64::min).sqrt()).max(0.0);
        self.damage * if self.has_falloff { depth } else { (depth * 4.0).min(1.0) }
    }
}

pub(super) fn threats(perception: &Perception, enemies: &[Enemy]) -> Vec<Threat> {
    let mut threats = Vec::new();
    let is_near = |thing: &&ThingView| thing.position.distance(perception.me.position) < PROJECTILE_RANGE;
    for thing in perception.snapshot.things.iter().filter(is_near) {
        add_projectile(perception, thing, &mut threats);
    }
    for enemy in enemies.iter().filter(|enemy| enemy.is_visible && enemy.is_awake) {
        add_machine(perception, enemy, &mut threats);
    }
    threats
}

fn add_projectile(perception: &Perception, thing: &ThingView, threats: &mut Vec<Threat>) -> Option<()> {
    let ThingKind::Projectile(kind) = thing.kind else { return None };
    let row = perception.rules.projectiles.get(kind)?;
    let (_, attack) = perception.rules.attacks.iter().find(|(_, attack)| attack.projectile == Some(kind))?;
    let mut flight = Threat {
        position: thing.position,
        velocity: thing.velocity,
        gravity: if thing.velocity == DVec3::ZERO { 0.0 } else { perception.level.gravity() * row.gravity },
        during: [0.0, PREDICTION_SECONDS],
        radius: row.radius + PROJECTILE_MARGIN,
        damage: f64::from(attack.damage + attack.splash),
        has_falloff: false,
    };
    let is_coming = thing.velocity.dot(perception.me.position - thing.position) > 0.0;
    if !is_coming && attack.splash == 0 {
        return None;
    }
    let segments = if flight.gravity > 0.0 { 3 } else { 1 };
    let seconds = |segment: f64| PREDICTION_SECONDS * segment / f64::from(segments);
    let landing = (0..segments).map(f64::from).find_map(|segment| {
        let fraction = perception.trace_fraction(flight.at(seconds(segment)), flight.at(seconds(segment + 1.0)));
        (fraction < 1.0).then(|| seconds(segment + fraction))
    });
    flight.during[1] = landing.unwrap_or(PREDICTION_SECONDS);
    threats.extend(is_coming.then_some(flight));
    if attack.splash > 0 && (landing.is_some() || row.bounce > 0.0) {
        let end = flight.during[1];
        threats.push(Threat {
            position: flight.at(end),
            velocity: DVec3::ZERO,
            gravity: 0.0,
            during: [end, end],
            radius: attack.splash_radius,
            damage: attack.splash.into(),
            has_falloff: true,
        });
    }
    Some(())
}

fn add_machine(perception: &Perception, enemy: &Enemy, threats: &mut Vec<Threat>) -> Option<()> {
    let Actor::Machine(id) = enemy.actor else { return None };
    let view = perception.snapshot.machine(id)?;
    let row = perception.rules.machines.get(view.kind)?;
    let gap = enemy.centre.distance(perception.me.position);
    let left = view.until.seconds() - perception.now().seconds();
    let position = enemy.centre;
    let during = [0.0, PREDICTION_SECONDS];
    let radius = enemy.shape.wide();
    let body =
        Threat { position, velocity: DVec3::ZERO, gravity: 0.0, during, radius, damage: 0.0, has_falloff: false };
    for action in row.moves.iter().map(|&kind| &perception.rules[kind]) {
        let damage = action.attack.map_or(0.0, |attack| f64::from(perception.rules[attack].damage));
        let reach = Threat {
            radius: radius + action.reach + MELEE_MARGIN,
            during: [PREDICTION_SECONDS / 3.0, PREDICTION_SECONDS],
            ..body
        };
        let charge = Threat { radius: radius + PROJECTILE_MARGIN * 2.0, damage, ..body };
        threats.extend(match (action.style, view.action) {
            (MoveStyle::Blow, Action::Warn | Action::Strike) => Some(Threat { damage, ..reach }),
            (MoveStyle::Blow, _) => {
                Some(Threat { damage: damage * IDLE_ATTACK_FACTOR, velocity: enemy.velocity / 2.0, ..reach })
            }
            (MoveStyle::Charge, Action::Strike) => Some(Threat { velocity: enemy.velocity, ..charge }),
            (MoveStyle::Charge, Action::Warn) if gap < action.furthest + 2.0 * radius => {
                let velocity = Angles { yaw: view.yaw, ..Angles::default() }.forward() * action.speed;
                Some(Threat {
                    position: position - velocity * left,
                    velocity,
                    during: [left, PREDICTION_SECONDS],
                    ..charge
                })
            }
            _ => None,
        });
    }
    if let Some(blast) = row.blast.map(|blast| &perception.rules[blast]) {
        let radius = blast.splash_radius;
        let damage = f64::from(blast.splash) * IDLE_ATTACK_FACTOR;
        threats.push(Threat { radius, damage, has_falloff: true, ..body });
    }
    Some(())
}
