//! The view model: the first-person weapon's animation, sway and muzzle flash.

use glam::{DVec2, DVec3, Vec3};
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::render::{Actor, Camera, Scene};
use halfspace_sim::protocol::TICK_SECONDS;
use halfspace_sim::rules::{ClipRole, WeaponRow};

use super::camera::CameraMotion;
use super::context::ViewContext;
use crate::present::animation::{ClipChoice, ClipTime, part_position, posed_actor};
use crate::present::colour::{faded, opaque};
use crate::present::curves::{smoothing, wave};
use crate::present::entity_models::aura;
use crate::present::level_resources::additive;
use crate::present::muzzle::MUZZLE_FLASH_SECONDS;

const LOWER_SECONDS: f64 = 0.1;
const RAISE_SECONDS: f64 = 0.2;
/// The weapon lags the view by this time constant, and turns by this fraction of the angle between them, up to a limit.
const SWAY_LAG: f64 = 0.07;
const SWAY_SCALE: f64 = 0.16;
const MAX_SWAY: f64 = 3.0;
/// The focal length of the renderer's view model projection, in frame heights.
const WEAPON_FOCAL: f64 = 8.0 / 9.0;
/// The muzzle flash's distance from the eye: inside the player's own body, where no wall can clip it.
const FLASH_DISTANCE: f64 = 14.0;
/// The width of the flash, as a fraction of its distance.
const FLASH_SIZE: f64 = 0.62;

#[derive(Default)]
pub(super) struct ViewModel {
    /// The weapon's lagging angles, and the time at which they were computed.
    trailing: Option<(Angles, f64)>,
}

impl ViewModel {
    /// Sets the scene's weapon, and returns the world position at which its muzzle appears.
    pub(super) fn add_to_scene(
        &mut self,
        context: &ViewContext,
        view: Angles,
        motion: CameraMotion,
        aspect: f64,
        scene: &mut Scene,
    ) -> Option<DVec3> {
        let ViewContext { resources, interp, player, walk_cycle, comfort } = context;
        let sway = self.sway(view, interp.seconds());
        let (row, mut weapon) = posed_weapon(context).filter(|_| player.health > 0)?;
        let stride = DVec3::new(0.0, 0.55 * wave(walk_cycle.cycles), 0.3 * wave(walk_cycle.cycles * 2.0 - 0.3) - 0.35);
        let lag = DVec3::new(motion.pitch.min(0.0) * 0.35, 0.0, -motion.drop * 0.16);
        weapon.position = stride * motion.pace + lag;
        weapon.angles = Angles::new(sway.x, sway.y);
        weapon.roll = Degrees(-sway.x);
        weapon.highlight = aura(resources, interp, player).unwrap_or_default() * 0.7 + Vec3::splat(0.12);

        let (muzzle, magnification) = apparent_position(part_position(&weapon, "muzzle"), &scene.camera, aspect);
        let attack = &resources.rules[row.attack];
        let progress = interp.since_last(player.fired) / MUZZLE_FLASH_SECONDS;
        if let (Some(flash), Some(muzzle), ..1.0) = (&attack.flash, muzzle, progress) {
            // Vary the size from one shot to the next.
            let size =
                FLASH_DISTANCE * FLASH_SIZE * magnification * (0.9 + 0.15 * wave(f64::from(player.fired.0) * 0.23));
            let size = if row.continuous { size * 0.65 } else { size };
            scene.sprites.extend(resources.sprite(flash, progress, muzzle, size).map(|it| additive(it, u32::MAX)));
            if let Some(light) = attack.light {
                resources.add_glow(
                    muzzle,
                    size * 2.0,
                    faded(opaque(light), 0.6 * (1.0 - progress) * comfort.screen_flashes),
                    scene,
                );
            }
        }
        scene.weapon = Some(weapon);
        muzzle
    }

    /// The weapon's yaw and pitch relative to the view.
    fn sway(&mut self, view: Angles, now: f64) -> DVec2 {
        let (trailing, then) = self.trailing.unwrap_or((view, now));
        let behind = DVec2::new(view.yaw.swing(trailing.yaw), trailing.pitch.0 - view.pitch.0);
        let behind = behind.clamp_length_max(MAX_SWAY / SWAY_SCALE) * (1.0 - smoothing(now - then, SWAY_LAG));
        self.trailing = Some((Angles::new(view.yaw.0 + behind.x, view.pitch.0 + behind.y), now));
        behind * SWAY_SCALE
    }
}

/// The weapon to draw, posed. Just after a switch it is the old one, being lowered.
fn posed_weapon<'a>(context: &ViewContext<'a>) -> Option<(&'a WeaponRow, Actor)> {
    let ViewContext { resources, interp, player, .. } = *context;
    let since_switch = interp.since(player.switched);
    let since_shot = interp.since_last(player.fired);
    let is_switching = player.last_weapon != player.weapon && player.fired <= player.switched;
    let is_lowering = is_switching && since_switch < LOWER_SECONDS;
    let weapon = if is_lowering { player.last_weapon } else { player.weapon };
    let row = resources.rules.weapons.get(weapon)?;
    let (role, time) = if is_lowering {
        (ClipRole::Lower, ClipTime::Fraction(since_switch / LOWER_SECONDS))
    } else if is_switching && since_switch < LOWER_SECONDS + RAISE_SECONDS {
        (ClipRole::Raise, ClipTime::Fraction((since_switch - LOWER_SECONDS) / RAISE_SECONDS))
    } else if is_switching || since_shot > row.interval + TICK_SECONDS {
        (ClipRole::Idle, ClipTime::Looping(since_shot.min(since_switch) - row.interval))
    } else if row.continuous {
        (ClipRole::Fire, ClipTime::Looping(interp.seconds()))
    } else {
        (ClipRole::Fire, ClipTime::Fraction(since_shot / row.interval))
    };
    Some((row, posed_actor(resources.models.held(weapon)?, ClipChoice { role, time }, DVec3::ZERO, Angles::default())))
}

/// The world point that `camera` projects to where the view model projection puts `held`, and the magnification of that
/// projection relative to the camera's.
fn apparent_position(held: Option<DVec3>, camera: &Camera, aspect: f64) -> (Option<DVec3>, f64) {
    let magnification = WEAPON_FOCAL * 2.0 * libm::tan(camera.field_of_view.0.to_radians() / 2.0) / aspect;
    let angles = camera.angles;
    let (sin, cos) = camera.roll.sin_cos();
    let right = angles.right() * cos - angles.up() * sin;
    let up = angles.up() * cos + angles.right() * sin;
    let direction = |held: DVec3| angles.forward() + (up * held.z - right * held.y) * magnification / held.x.max(1.0);
    (held.map(|held| camera.eye + direction(held) * FLASH_DISTANCE), magnification)
}
