//! Player models. The viewer's own is added too, for mirrors and for its shadow.

use glam::Vec3;
use halfspace_engine::math::Angles;
use halfspace_engine::render::{Actor, DynamicLight, Particle, Scene};
use halfspace_sim::protocol::{PlayerId, PlayerView};

use super::machines::HIT_FLASH_SECONDS;
use super::walk_cycle::{WalkCycles, is_crouched, is_walking};
use crate::present::animation::{ClipTime, set_clip};
use crate::present::curves::{phase_offset, wave};
use crate::present::interpolation::{Interpolation, feet};
use crate::present::level_resources::LevelResources;

const MODEL: &str = "players/diver";
/// How long a standing player plays the fire or pain animation.
const REACTION_SECONDS: f64 = 0.3;
/// Minimum light: players must be able to see each other anywhere.
const MIN_LIGHT: Vec3 = Vec3::splat(0.25);
const AURA_RADIUS: f32 = 160.0;
/// Caps the shadow's size, since a demo may claim any shape. No real player is this wide.
const MAX_SHADOW: f64 = 64.0;
/// The particles that are all that shows of a cloaked player.
const CLOAK_PARTICLES: u32 = 10;
const CLOAK_COLOUR: u32 = 0x70c0_b0ff;

pub(super) fn add_to_scene(
    resources: &LevelResources,
    interp: &Interpolation,
    walk_cycles: &WalkCycles,
    viewer: Option<PlayerId>,
    scene: &mut Scene,
) {
    for player in interp.after.players.iter().filter_map(|player| interp.player(player.id)) {
        let is_viewer = viewer == Some(player.id);
        if resources.powers(&player, interp.after.tick).any(|(power, _)| power.hides) {
            scene.particles.extend((0..CLOAK_PARTICLES).filter(|_| !is_viewer).map(|index| {
                let around = Angles::new(interp.seconds() * 200.0 + 360.0 * phase_offset(index), 0.0).forward();
                let offset =
                    around.with_z(f64::from(index) / f64::from(CLOAK_PARTICLES) * 2.0 - 1.0) * player.shape.radii();
                Particle::new(player.position + offset * 0.8, 1.0, CLOAK_COLOUR)
            }));
        } else if let Some(mut actor) = player_actor(resources, interp, walk_cycles, &player) {
            if let Some(aura) = aura(resources, interp, &player) {
                actor.highlight += aura;
                scene.lights.push(DynamicLight::new(player.position, AURA_RADIUS, aura * 0.6));
            }
            actor.is_viewer = is_viewer;
            scene.actors.push(actor);
        }
    }
}

/// The posed model of a player.
pub(in crate::present) fn player_actor(
    resources: &LevelResources,
    interp: &Interpolation,
    walk_cycles: &WalkCycles,
    player: &PlayerView,
) -> Option<Actor> {
    let walk_cycle = walk_cycles.of_player(player.id, interp);
    let since_shot = interp.since_last(player.fired);
    let facing = Angles::new(player.angles.yaw.0 + walk_cycle.twist / 2.0, 0.0);
    let mut actor = Actor::new(resources.art.model(MODEL)?, feet(player), facing);
    let walking = ClipTime::Fraction(walk_cycle.cycles.rem_euclid(1.0));
    let idling = ClipTime::Looping(interp.seconds());
    let (clip, time) = match (is_crouched(player), is_walking(player)) {
        _ if player.health <= 0 => ("die", ClipTime::Seconds(interp.since(player.hurt))),
        (true, true) => ("creep", walking),
        (true, false) => ("crouch", idling),
        (false, true) => ("move", walking),
        _ if !player.on_ground && player.velocity.z != 0.0 => ("jump", ClipTime::Fraction(1.0)),
        _ if since_shot < REACTION_SECONDS => ("strike", ClipTime::Seconds(since_shot)),
        _ if walk_cycle.since_hurt < REACTION_SECONDS => ("flinch", ClipTime::Seconds(walk_cycle.since_hurt)),
        _ => ("idle", idling),
    };
    set_clip(&mut actor, clip, time);
    actor.shadow = player.shape.wide().min(MAX_SHADOW) as f32;
    actor.highlight = MIN_LIGHT + Vec3::X * (1.0 - walk_cycle.since_hurt / HIT_FLASH_SECONDS).max(0.0) as f32;
    Some(actor)
}

/// The pulsing glow of a player's powers, if it has any.
pub(in crate::present) fn aura(
    resources: &LevelResources,
    interp: &Interpolation,
    player: &PlayerView,
) -> Option<Vec3> {
    let tints = resources.powers(player, interp.after.tick).map(|(power, _)| power.tint.channels());
    Some(tints.reduce(Vec3::max)? * (0.75 + 0.25 * wave(interp.seconds() * 1.5)) as f32)
}
