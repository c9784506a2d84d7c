//! Players as divers. The one whose eyes we look through is there too, for mirrors and for its shadow.

use glam::Vec3;
use halfspace_engine::math::Angles;
use halfspace_engine::render::{Actor, DynamicLight, Particle, Scene};

use super::gait::{is_crouched, is_walking};
use super::machines::STRUCK_SECONDS;
use super::{Gaits, Progress, play, stagger};
use crate::present::moment::{Moment, feet, wave};
use crate::present::theatre::Theatre;
use halfspace_sim::protocol::{PlayerId, PlayerView};

const MODEL: &str = "players/diver";
/// How long a shot or a wound shows in the pose of a player who is standing still.
const REACTION_SECONDS: f64 = 0.3;
/// Players must be able to find each other in any light.
const PRESENCE: Vec3 = Vec3::splat(0.25);
const AURA_RADIUS: f32 = 160.0;
/// Wider than any player, whatever shape a demo claims.
const MAX_SHADOW: f64 = 64.0;
/// All that shows of a cloaked player.
const MOTES: u32 = 10;
const MOTE_COLOUR: u32 = 0x70c0_b0ff;

pub(super) fn compose(theatre: &Theatre, moment: &Moment, gaits: &Gaits, viewer: Option<PlayerId>, scene: &mut Scene) {
    for player in moment.after.players.iter().filter_map(|player| moment.player(player.id)) {
        let is_viewer = viewer == Some(player.id);
        if theatre.powers(&player, moment.after.tick).any(|(power, _)| power.hides) {
            scene.particles.extend((0..MOTES).filter(|_| !is_viewer).map(|mote| {
                let around = Angles::new(moment.seconds() * 200.0 + 360.0 * stagger(mote), 0.0).forward();
                let offset = around.with_z(f64::from(mote) / f64::from(MOTES) * 2.0 - 1.0) * player.shape.radii();
                Particle::new(player.position + offset * 0.8, 1.0, MOTE_COLOUR)
            }));
        } else if let Some(mut actor) = player_actor(theatre, moment, gaits, &player) {
            if let Some(aura) = aura(theatre, moment, &player) {
                actor.highlight += aura;
                scene.lights.push(DynamicLight::new(player.position, AURA_RADIUS, aura * 0.6));
            }
            actor.is_viewer = is_viewer;
            scene.actors.push(actor);
        }
    }
}

/// A player as it is posed at `moment`.
pub(in crate::present) fn player_actor(
    theatre: &Theatre,
    moment: &Moment,
    gaits: &Gaits,
    player: &PlayerView,
) -> Option<Actor> {
    let (gait, since_shot) = (gaits.of_player(player.id, moment), moment.since_last(player.fired));
    let facing = Angles::new(player.angles.yaw.0 + gait.twist / 2.0, 0.0);
    let mut actor = Actor::new(theatre.art.model(MODEL)?, feet(player), facing);
    let (walking, idling) = (Progress::Share(gait.cycles.rem_euclid(1.0)), Progress::Looping(moment.seconds()));
    let (clip, progress) = match (is_crouched(player), is_walking(player)) {
        _ if player.health <= 0 => ("die", Progress::Seconds(moment.since(player.hurt))),
        (true, true) => ("creep", walking),
        (true, false) => ("crouch", idling),
        (false, true) => ("move", walking),
        _ if !player.on_ground && player.velocity.z != 0.0 => ("jump", Progress::Share(1.0)),
        _ if since_shot < REACTION_SECONDS => ("strike", Progress::Seconds(since_shot)),
        _ if gait.unhurt < REACTION_SECONDS => ("flinch", Progress::Seconds(gait.unhurt)),
        _ => ("idle", idling),
    };
    play(&mut actor, clip, progress);
    actor.shadow = player.shape.wide().min(MAX_SHADOW) as f32;
    actor.highlight = PRESENCE + Vec3::X * (1.0 - gait.unhurt / STRUCK_SECONDS).max(0.0) as f32;
    Some(actor)
}

/// The throbbing light of a player's powers, if it has any.
pub(in crate::present) fn aura(theatre: &Theatre, moment: &Moment, player: &PlayerView) -> Option<Vec3> {
    let tints = theatre.powers(player, moment.after.tick).map(|(power, _)| power.tint.channels());
    Some(tints.reduce(Vec3::max)? * (0.75 + 0.25 * wave(moment.seconds() * 1.5)) as f32)
}
