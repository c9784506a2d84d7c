//! Player models. The viewer's own is added too, for mirrors and for its shadow.

use glam::Vec3;
use halfspace_engine::math::Angles;
use halfspace_engine::render::{Actor, DynamicLight, Particle, Scene};
use halfspace_sim::protocol::{PlayerId, PlayerView};

use super::clip_choice;
use super::cross_fades::CrossFades;
use super::machines::HIT_FLASH_SECONDS;
use super::walk_cycle::WalkCycles;
use crate::present::animation::posed_actor;
use crate::present::curves::{phase_offset, wave};
use crate::present::interpolation::{Interpolation, feet};
use crate::present::level_resources::LevelResources;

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
    cross_fades: &CrossFades,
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
            let fitted = resources.models.player();
            actor.cross_fade = fitted.and_then(|fitted| cross_fades.of_player(player.id, fitted, interp.seconds()));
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
    let facing = Angles::new(player.angles.yaw.0 + walk_cycle.twist / 2.0, 0.0);
    let choice = clip_choice::of_player(interp, walk_cycle, player);
    let mut actor = posed_actor(resources.models.player()?, choice, feet(player), facing);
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
