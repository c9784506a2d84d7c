//! Items, projectiles and explosive boxes. Supplies lie where they were put; prizes hover, turn and shine.

use glam::{DVec3, Vec3};
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::render::{Actor, Camera, DynamicLight, Scene};

use super::{Progress, play, stagger};
use crate::present::canvas::{GOLD, SILVER, faded, opaque};
use crate::present::effects::streak;
use crate::present::moment::{Moment, wave};
use crate::present::theatre::Theatre;
use crate::present::viewer::muzzle_offset;
use halfspace_sim::protocol::{ThingKind, ThingView};
use halfspace_sim::rules::{ItemRow, Key, ProjectileRow, Trail};

const SPIN_DEGREES_PER_SECOND: f64 = 100.0;
const HOVER_HEIGHT: f64 = 4.0;
/// What is worth having can be found in any light.
const ITEM_PRESENCE: Vec3 = Vec3::splat(0.3);
const PROJECTILE_LIGHT_RADIUS: f32 = 170.0;
/// A player's shot leaves the eye. It is drawn from the muzzle instead, and joins its true path over this distance.
const JOINING_DISTANCE: f64 = 220.0;
/// Nearer to the eye than this, a projectile would fill the view.
const NEAREST: f64 = 20.0;
/// A projectile with no trail draws its last so many seconds as a streak, or it would be too quick to see.
const STREAK_SECONDS: f64 = 0.035;
const STREAK_COLOUR: u32 = 0xffff_c070;

pub(super) fn compose(theatre: &Theatre, moment: &Moment, is_first_person: bool, scene: &mut Scene) {
    let (rules, seconds) = (&theatre.rules, moment.seconds());
    for thing in moment.things() {
        let Some(model) = rules.model(thing.kind).and_then(|name| theatre.art.model(name)) else { continue };
        let mut actor = Actor::new(model, thing.position - DVec3::Z * rules.half_height(thing.kind), Angles::default());
        play(&mut actor, "idle", Progress::Looping(seconds));
        match thing.kind {
            ThingKind::Item(kind) => lay_out(theatre, &rules[kind], thing.id, seconds, &mut actor, scene),
            ThingKind::Prop(kind) => actor.shadow = rules[kind].radius as f32 * 1.6,
            ThingKind::Projectile(kind) => {
                let position = if is_first_person { from_muzzle(&thing, &scene.camera) } else { thing.position };
                if position.distance(scene.camera.eye) < NEAREST {
                    continue;
                }
                fly(theatre, &rules[kind], &ThingView { position, ..thing }, seconds, &mut actor, scene);
            }
        }
        scene.actors.push(actor);
    }
}

fn lay_out(theatre: &Theatre, item: &ItemRow, id: u32, seconds: f64, actor: &mut Actor, scene: &mut Scene) {
    let key = item.key.map(|key| if key == Key::Gold { GOLD } else { SILVER });
    let halo = item.power.map(|power| opaque(theatre.rules[power].tint)).or(key).or(item.sigil.and(Some(GOLD)));
    (actor.highlight, actor.shadow) = (ITEM_PRESENCE, 16.0);
    actor.angles.yaw = Degrees(360.0 * stagger(id));
    if halo.is_some() || item.weapon.is_some() || item.armour > 0 || item.health >= 100 {
        let beat = wave(seconds * 0.45 + stagger(id));
        actor.angles.yaw.0 += seconds * SPIN_DEGREES_PER_SECOND;
        actor.position.z += HOVER_HEIGHT * (1.5 + beat);
        if let Some(halo) = halo {
            theatre.glow(actor.position + DVec3::Z * 16.0, 72.0, faded(halo, 0.6 + 0.15 * beat), scene);
        }
    }
}

fn from_muzzle(thing: &ThingView, camera: &Camera) -> DVec3 {
    let way = thing.position - camera.eye;
    let is_leaving_us = way.normalize_or_zero().dot(thing.velocity.normalize_or_zero()) > 0.9;
    let share = if is_leaving_us { (1.0 - way.length() / JOINING_DISTANCE).max(0.0) } else { 0.0 };
    thing.position + muzzle_offset(camera.angles) * share
}

fn fly(theatre: &Theatre, row: &ProjectileRow, thing: &ThingView, seconds: f64, actor: &mut Actor, scene: &mut Scene) {
    (actor.position, actor.angles, actor.highlight) = (thing.position, Angles::along(thing.velocity), Vec3::splat(0.5));
    if row.gravity > 0.0 {
        actor.shadow = 2.0 * row.radius as f32;
        actor.angles.pitch.0 += if thing.velocity.z == 0.0 { 0.0 } else { seconds * 600.0 };
    }
    if let Some(light) = row.light {
        let tail = thing.position - thing.velocity.normalize_or_zero() * row.radius * 3.0;
        scene.lights.push(DynamicLight::new(thing.position, PROJECTILE_LIGHT_RADIUS, light.channels()));
        theatre.glow(tail, 22.0 + 3.0 * row.radius, opaque(light), scene);
    }
    if row.trail == Trail::Nothing {
        let length = (thing.velocity.length() * STREAK_SECONDS).min(thing.position.distance(scene.camera.eye) / 2.0);
        let tail = thing.position - thing.velocity.normalize_or_zero() * length;
        streak(theatre, [tail, thing.position], 3.5, row.light.map_or(STREAK_COLOUR, opaque), scene);
    }
}
