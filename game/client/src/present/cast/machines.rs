//! Machines and their wrecks. A warning is a swelling glow, so that it reads in the dark and from the corner of an eye.

use glam::Vec3;
use halfspace_engine::asset::Model;
use halfspace_engine::math::{Angles, Random};
use halfspace_engine::render::{Actor, DynamicLight, Parts, Scene};

use super::{Gaits, Progress, part_place, play, stagger};
use crate::present::canvas::faded;
use crate::present::moment::Moment;
use crate::present::theatre::Theatre;
use halfspace_sim::protocol::{Action, MachineId, MachineView};

const WARNING_LIGHT: Vec3 = Vec3::new(1.0, 0.42, 0.12);
const WARNING_GLOW: u32 = 0xffff_9040;
/// A hit lights a machine up for this long.
pub(super) const STRUCK_SECONDS: f64 = 0.12;
/// Lest a machine in a dark corner be nothing but its lamps.
const PRESENCE: Vec3 = Vec3::splat(0.14);
/// A limb of up to this many parts may be torn off in a death, and one in so many is.
const LIMB_PARTS: u32 = 3;
const TORN_ONE_IN: usize = 5;

pub(super) fn compose(theatre: &Theatre, moment: &Moment, gaits: &Gaits, scene: &mut Scene) {
    for machine in moment.machines() {
        let Some(mut actor) = machine_actor(theatre, moment, gaits, &machine) else { continue };
        if machine.action == Action::Warn {
            let (charge, eye) = (progress(moment, &machine), part_place(&actor, "eye").unwrap_or(actor.position));
            let (size, towards_us) = (f64::from(actor.shadow), (scene.camera.eye - eye).normalize_or_zero());
            actor.highlight += WARNING_LIGHT * 0.6 * charge as f32;
            theatre.glow(
                eye + towards_us * size,
                size * (1.0 + 2.0 * charge),
                faded(WARNING_GLOW, 0.3 + charge),
                scene,
            );
            scene.lights.push(DynamicLight::new(eye, 96.0 + 2.0 * actor.shadow, WARNING_LIGHT * charge as f32));
        }
        scene.actors.push(actor);
    }
}

/// A machine as it is posed at `moment`.
pub(in crate::present) fn machine_actor(
    theatre: &Theatre,
    moment: &Moment,
    gaits: &Gaits,
    machine: &MachineView,
) -> Option<Actor> {
    let (row, gait) = (theatre.rules.machines.get(machine.kind)?, gaits.of_machine(machine.id, moment));
    let facing = Angles::new(machine.yaw.0 + gait.twist, 0.0);
    let mut actor = Actor::new(theatre.art.model(&row.model)?, machine.position, facing);
    let (idling, timed) = (moment.seconds() + 4.0 * stagger(machine.id.0), Progress::Share(progress(moment, machine)));
    let (clip, progress) = match machine.action {
        Action::Idle => ("idle", Progress::Looping(idling)),
        Action::Move if row.flies => ("move", Progress::Looping(idling)),
        Action::Move => ("move", Progress::Share(gait.cycles.rem_euclid(1.0))),
        Action::Warn => ("warn", timed),
        Action::Strike => ("strike", timed),
        Action::Flinch => ("flinch", timed),
        Action::Die => ("die", Progress::Seconds(moment.since(machine.since))),
    };
    play(&mut actor, clip, progress);
    actor.shadow = row.shape().wide() as f32 * 1.25;
    if machine.action == Action::Die {
        actor.parts = Parts::Without(torn_parts(&actor.model, machine.id));
    } else {
        actor.highlight = PRESENCE;
    }
    actor.highlight += (1.0 - gait.unhurt / STRUCK_SECONDS).max(0.0) as f32 * 1.2;
    Some(actor)
}

/// How far a warning, a strike or a flinch has got.
fn progress(moment: &Moment, machine: &MachineView) -> f64 {
    (moment.since(machine.since) / (machine.until.seconds() - machine.since.seconds()).max(f64::EPSILON)).min(1.0)
}

/// A bit for each part that a machine loses as it dies. It follows from the id, so a wreck looks the same after a load.
pub(in crate::present) fn torn_parts(model: &Model, id: MachineId) -> u128 {
    let mut carried = [1; Model::MAX_PARTS];
    for part in (0..model.part_count()).rev() {
        model.parent(part).into_iter().for_each(|parent| carried[parent] += carried[part]);
    }
    let mut random = Random::new(id.0.into());
    (0..model.part_count()).fold(0, |torn, part| {
        let comes_off = carried[part] <= LIMB_PARTS && random.below(TORN_ONE_IN) == 0;
        let is_torn = model.parent(part).is_some_and(|parent| comes_off || torn >> parent & 1 == 1);
        torn | u128::from(is_torn) << part
    })
}
