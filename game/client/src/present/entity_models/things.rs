//! The models of items, projectiles and explosive boxes. Supplies lie still; major items bob, spin and glow.

use glam::{DVec3, Vec3};
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::render::{Actor, Camera, DynamicLight, Scene};
use halfspace_sim::protocol::{ThingKind, ThingView};
use halfspace_sim::rules::{ItemRow, Key, ProjectileRow, Trail};

use crate::present::animation::{ClipChoice, posed_actor};
use crate::present::colour::{GOLD, SILVER, faded, opaque};
use crate::present::curves::{phase_offset, wave};
use crate::present::glow_line::add_streak;
use crate::present::interpolation::Interpolation;
use crate::present::level_resources::LevelResources;
use crate::present::muzzle::muzzle_offset;
use crate::present::named_keys;

const SPIN_DEGREES_PER_SECOND: f64 = 100.0;
const HOVER_HEIGHT: f64 = 4.0;
/// Minimum light, so that items can be found anywhere.
const ITEM_MIN_LIGHT: Vec3 = Vec3::splat(0.3);
const PROJECTILE_LIGHT_RADIUS: f32 = 170.0;
/// A player's projectile starts at the eye. It is drawn from the muzzle, and converges on its true path over this
/// distance.
const CONVERGE_DISTANCE: f64 = 220.0;
/// Nearer to the eye than this, a projectile would fill the view, and is not drawn.
const MIN_EYE_DISTANCE: f64 = 20.0;
/// A projectile with no trail is too quick to see, so this many seconds of its path are drawn as a streak.
const STREAK_SECONDS: f64 = 0.035;
const STREAK_COLOUR: u32 = 0xffff_c070;

pub(super) fn add_to_scene(
    resources: &LevelResources,
    interp: &Interpolation,
    is_first_person: bool,
    scene: &mut Scene,
) {
    let rules = &resources.rules;
    let seconds = interp.seconds();
    for thing in interp.things() {
        let Some(fitted) = resources.models.thing(thing.kind) else { continue };
        let underside = thing.position - DVec3::Z * rules.half_height(thing.kind);
        let mut actor = posed_actor(fitted, ClipChoice::idle(seconds), underside, Angles::new(thing.yaw.0, 0.0));
        match thing.kind {
            ThingKind::Item(kind) => pose_item(resources, &rules[kind], thing.id, seconds, &mut actor, scene),
            ThingKind::Prop(kind) => actor.shadow = rules[kind].radius as f32 * 1.6,
            ThingKind::Projectile(kind) => {
                let position = if is_first_person { from_muzzle(&thing, &scene.camera) } else { thing.position };
                if position.distance(scene.camera.eye) < MIN_EYE_DISTANCE {
                    continue;
                }
                pose_projectile(resources, &rules[kind], &ThingView { position, ..thing }, seconds, &mut actor, scene);
            }
        }
        scene.actors.push(actor);
    }
}

fn pose_item(resources: &LevelResources, item: &ItemRow, id: u32, seconds: f64, actor: &mut Actor, scene: &mut Scene) {
    let key = item.key.map(|key| if key == Key::Gold { GOLD } else { SILVER });
    let key = key.or_else(|| named_keys::is_named_key(item).then(|| named_keys::glow_colour(&item.title)));
    let halo = item.power.map(|power| opaque(resources.rules[power].tint)).or(key).or(item.sigil.and(Some(GOLD)));
    actor.highlight = ITEM_MIN_LIGHT;
    actor.shadow = 16.0;
    actor.angles.yaw = Degrees(360.0 * phase_offset(id));
    if halo.is_some() || item.weapon.is_some() || item.armour > 0 || item.health >= 100 {
        let beat = wave(seconds * 0.45 + phase_offset(id));
        actor.angles.yaw.0 += seconds * SPIN_DEGREES_PER_SECOND;
        actor.position.z += HOVER_HEIGHT * (1.5 + beat);
        if let Some(halo) = halo {
            resources.add_glow(actor.position + DVec3::Z * 16.0, 72.0, faded(halo, 0.6 + 0.15 * beat), scene);
        }
    }
}

fn from_muzzle(thing: &ThingView, camera: &Camera) -> DVec3 {
    let offset = thing.position - camera.eye;
    let is_leaving_us = offset.normalize_or_zero().dot(thing.velocity.normalize_or_zero()) > 0.9;
    let fraction = if is_leaving_us { (1.0 - offset.length() / CONVERGE_DISTANCE).max(0.0) } else { 0.0 };
    thing.position + muzzle_offset(camera.angles) * fraction
}

fn pose_projectile(
    resources: &LevelResources,
    row: &ProjectileRow,
    thing: &ThingView,
    seconds: f64,
    actor: &mut Actor,
    scene: &mut Scene,
) {
    actor.position = thing.position;
    actor.angles = Angles::along(thing.velocity);
    actor.highlight = Vec3::splat(0.5);
    if row.gravity > 0.0 {
        actor.shadow = 2.0 * row.radius as f32;
        actor.angles.pitch.0 += if thing.velocity.z == 0.0 { 0.0 } else { seconds * 600.0 };
    }
    if let Some(light) = row.light {
        let tail = thing.position - thing.velocity.normalize_or_zero() * row.radius * 3.0;
        scene.lights.push(DynamicLight::new(thing.position, PROJECTILE_LIGHT_RADIUS, light.channels()));
        resources.add_glow(tail, 22.0 + 3.0 * row.radius, opaque(light), scene);
    }
    if row.trail == Trail::Nothing {
        let length = (thing.velocity.length() * STREAK_SECONDS).min(thing.position.distance(scene.camera.eye) / 2.0);
        let tail = thing.position - thing.velocity.normalize_or_zero() * length;
        add_streak(&resources.art, [tail, thing.position], 3.5, row.light.map_or(STREAK_COLOUR, opaque), scene);
    }
}
