//! The weapon in hand: its clips, its sway behind the view, and the flash at its muzzle.

use glam::{DVec2, DVec3, Vec3};
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::render::{Actor, Camera, Scene};

use super::Subject;
use super::head::Motion;
use crate::present::canvas::{faded, opaque};
use crate::present::cast::{Progress, aura, part_place, play};
use crate::present::effects::FLASH_SECONDS;
use crate::present::moment::{catch_up, wave};
use crate::present::theatre::shining;
use halfspace_sim::protocol::TICK_SECONDS;
use halfspace_sim::rules::WeaponRow;

const LOWER_SECONDS: f64 = 0.1;
const RAISE_SECONDS: f64 = 0.2;
/// The weapon trails the view by this long, and shows this share of the angle between them, up to a limit.
const SWAY_LAG: f64 = 0.07;
const SWAY_SHARE: f64 = 0.16;
const MAX_SWAY: f64 = 3.0;
/// The renderer's lens for the weapon: its focal length in heights of the frame.
const WEAPON_FOCAL: f64 = 8.0 / 9.0;
/// How far ahead the muzzle's flash is put: inside the player's own body, where no wall can cut it.
const FLASH_DISTANCE: f64 = 14.0;
/// The width of the flash, as a share of its distance.
const FLASH_SIZE: f64 = 0.62;

/// About how far a held weapon's muzzle is to the side of the aim, for what has no model to ask.
pub(in crate::present) fn muzzle_offset(view: Angles) -> DVec3 {
    view.right() * 5.0 - view.up() * 6.0
}

#[derive(Default)]
pub(super) struct Hand {
    /// Where the weapon points, and when that was worked out.
    trailing: Option<(Angles, f64)>,
}

impl Hand {
    pub(super) fn compose(
        &mut self,
        subject: &Subject,
        view: Angles,
        motion: Motion,
        aspect: f64,
        scene: &mut Scene,
    ) -> Option<DVec3> {
        let Subject { theatre, moment, player, gait, comfort } = subject;
        let sway = self.sway(view, moment.seconds());
        let (row, mut weapon) = posed(subject).filter(|_| player.health > 0)?;
        let stride = DVec3::new(0.0, 0.55 * wave(gait.cycles), 0.3 * wave(gait.cycles * 2.0 - 0.3) - 0.35);
        let lag = DVec3::new(motion.pitch.min(0.0) * 0.35, 0.0, -motion.drop * 0.16);
        weapon.position = stride * motion.pace + lag;
        (weapon.angles, weapon.roll) = (Angles::new(sway.x, sway.y), Degrees(-sway.x));
        weapon.highlight = aura(theatre, moment, player).unwrap_or_default() * 0.7 + Vec3::splat(0.12);

        let (muzzle, magnified) = seen_at(part_place(&weapon, "muzzle"), &scene.camera, aspect);
        let (attack, spent) = (&theatre.rules[row.attack], moment.since_last(player.fired) / FLASH_SECONDS);
        if let (Some(flash), Some(muzzle), ..1.0) = (&attack.flash, muzzle, spent) {
            // No two shots running flash alike.
            let size = FLASH_DISTANCE * FLASH_SIZE * magnified * (0.9 + 0.15 * wave(f64::from(player.fired.0) * 0.23));
            let size = if row.continuous { size * 0.65 } else { size };
            scene.sprites.extend(theatre.sprite(flash, spent, muzzle, size).map(|it| shining(it, u32::MAX)));
            if let Some(light) = attack.light {
                theatre.glow(
                    muzzle,
                    size * 2.0,
                    faded(opaque(light), 0.6 * (1.0 - spent) * comfort.screen_flashes),
                    scene,
                );
            }
        }
        scene.weapon = Some(weapon);
        muzzle
    }

    /// The weapon's yaw and pitch from the view's.
    fn sway(&mut self, view: Angles, now: f64) -> DVec2 {
        let (trailing, then) = self.trailing.unwrap_or((view, now));
        let behind = DVec2::new(view.yaw.swing(trailing.yaw), trailing.pitch.0 - view.pitch.0);
        let behind = behind.clamp_length_max(MAX_SWAY / SWAY_SHARE) * (1.0 - catch_up(now - then, SWAY_LAG));
        self.trailing = Some((Angles::new(view.yaw.0 + behind.x, view.pitch.0 + behind.y), now));
        behind * SWAY_SHARE
    }
}

/// The weapon that shows, which for a moment after a switch is the old one.
fn posed<'a>(subject: &Subject<'a>) -> Option<(&'a WeaponRow, Actor)> {
    let Subject { theatre, moment, player, .. } = *subject;
    let (since_switch, since_shot) = (moment.since(player.switched), moment.since_last(player.fired));
    let is_switching = player.last_weapon != player.weapon && player.fired <= player.switched;
    let is_lowering = is_switching && since_switch < LOWER_SECONDS;
    let row = theatre.rules.weapons.get(if is_lowering { player.last_weapon } else { player.weapon })?;
    let mut actor = Actor::new(theatre.art.model(&row.held)?, DVec3::ZERO, Angles::default());
    let (clip, progress) = if is_lowering {
        ("lower", Progress::Share(since_switch / LOWER_SECONDS))
    } else if is_switching && since_switch < LOWER_SECONDS + RAISE_SECONDS {
        ("raise", Progress::Share((since_switch - LOWER_SECONDS) / RAISE_SECONDS))
    } else if is_switching || since_shot > row.interval + TICK_SECONDS {
        ("idle", Progress::Looping(since_shot.min(since_switch) - row.interval))
    } else if row.continuous {
        ("fire", Progress::Looping(moment.seconds()))
    } else {
        ("fire", Progress::Share(since_shot / row.interval))
    };
    play(&mut actor, clip, progress);
    Some((row, actor))
}

/// The point in the world that `camera` shows where the weapon's lens shows `held`, and how much larger that lens is.
fn seen_at(held: Option<DVec3>, camera: &Camera, aspect: f64) -> (Option<DVec3>, f64) {
    let magnified = WEAPON_FOCAL * 2.0 * libm::tan(camera.field_of_view.0.to_radians() / 2.0) / aspect;
    let (angles, (sin, cos)) = (camera.angles, camera.roll.sin_cos());
    let (right, up) = (angles.right() * cos - angles.up() * sin, angles.up() * cos + angles.right() * sin);
    let way = |held: DVec3| angles.forward() + (up * held.z - right * held.y) * magnified / held.x.max(1.0);
    (held.map(|held| camera.eye + way(held) * FLASH_DISTANCE), magnified)
}
