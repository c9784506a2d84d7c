//! Where to step in a fight. It tries a few runs and jumps in its head, over safe floor only, and takes the one that
//! gets it hurt least and serves it best.

use glam::{DVec2, DVec3};
use halfspace_engine::math::{Degrees, Random};
use halfspace_engine::navigation::Place;
use halfspace_engine::physics::{GRAVITY, Intent, JUMP_SPEED};

use super::foes::Foe;
use super::perils::{FORESIGHT, Peril, STEPS, perils};
use crate::senses::Senses;
use crate::travel::{room, running, settling};
use halfspace_sim::RUN_SPEED;
use halfspace_sim::protocol::Tick;

/// It thinks again after this many ticks, and tries this many ways.
const STEP_TICKS: u32 = 5;
const WAYS: u32 = 12;
/// The seconds in which a body takes up a new velocity.
const SLUGGISHNESS: f64 = 0.12;
/// It leans against its drift this hard, and brakes this long before its floor ends unless it is slower than that.
const GRIP: f64 = 2.0;
const BRAKING_SECONDS: f64 = 0.06;
const CRAWL: f64 = 60.0;
/// It looks this far along the floor, stops this far short of where that ends, and wants this much to start at all.
const LOOK: f64 = RUN_SPEED * FORESIGHT;
const MARGIN: f64 = 16.0;
const LEAST_ROOM: f64 = 52.0;
/// What things are worth, in points of damage: keeping to its path; each unit from the distance that it wants;
/// crossing its foe's fire, the way that it favours; open floor; going on as before; and losing sight of its foe.
const PATH_WORTH: f64 = 4.0;
const DISTANCE_WORTH: f64 = 0.02;
const CIRCLING_WORTH: f64 = 1.5;
const ROOM_WORTH: f64 = 2.0;
const STEADINESS_WORTH: f64 = 0.8;
const SIGHT_WORTH: f64 = 3.0;
/// A jump cannot be steered, and so is only for what cannot be stepped round.
const JUMP_COST: f64 = 5.0;
/// The seconds for which it favours circling one way.
const CIRCLING_SECONDS: std::ops::Range<f64> = 0.8..2.5;

/// What it would do if nothing were flying.
#[derive(Clone, Copy)]
pub(super) enum Purpose<'a> {
    /// Follow its path, at this velocity.
    Travel(DVec2),
    /// Fight a foe from this far off.
    Duel(&'a Foe, f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Step {
    /// A unit vector, or zero for standing still.
    way: DVec2,
    room: f64,
    jumps: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Footwork {
    /// None for keeping to its path.
    step: Option<Step>,
    until: Tick,
    is_clockwise: bool,
    turns: Tick,
}

impl Footwork {
    /// What to do instead of following the path, if anything.
    pub(super) fn step(
        &mut self,
        senses: &Senses,
        foes: &[Foe],
        purpose: Purpose,
        random: &mut Random,
    ) -> Option<Intent> {
        if senses.now() >= self.turns {
            (self.is_clockwise, self.turns) =
                (random.below(2) == 0, senses.now().after(random.between(CIRCLING_SECONDS)));
        }
        if senses.now() >= self.until && senses.me.on_ground {
            self.step = self.choose(senses, foes, purpose);
            self.until = Tick(senses.now().0.saturating_add(STEP_TICKS));
        }
        let step = self.step.as_mut()?;
        let jump = std::mem::take(&mut step.jumps);
        let velocity = senses.me.velocity.truncate();
        let (drift, speed) = velocity.normalize_and_length();
        let is_skidding = |place| speed > CRAWL && floor(senses, place, drift) < MARGIN + speed * BRAKING_SECONDS;
        Some(match step.way {
            _ if senses.me.on_ground && senses.place().is_some_and(is_skidding) => running(-drift * RUN_SPEED),
            DVec2::ZERO => Intent { jump, ..settling(senses, senses.feet()) },
            way => {
                let lean = way * RUN_SPEED - velocity.reject_from_normalized(way) * GRIP;
                Intent { jump, ..running(lean.normalize_or(way) * RUN_SPEED) }
            }
        })
    }

    /// Whether it is in the air on a step of its own.
    pub(super) fn is_aloft(&self, senses: &Senses) -> bool {
        self.step.is_some() && !senses.is_held() && senses.now() < self.until.after(FORESIGHT)
    }

    pub(super) fn rest(&mut self) {
        self.step = None;
    }

    fn choose(&self, senses: &Senses, foes: &[Foe], purpose: Purpose) -> Option<Step> {
        let (perils, radii) = (perils(senses, foes), senses.me.shape.radii());
        let harm = |step: Step| {
            let track = track(senses, step);
            (perils.iter().map(|peril: &Peril| peril.harm(&track, radii)).sum::<f64>(), track[STEPS / 2])
        };
        let (mut best, first) = match purpose {
            Purpose::Travel(velocity) => {
                let (harm, _) = harm(Step { way: velocity / RUN_SPEED, room: LOOK, jumps: false });
                if harm < 1.0 {
                    return None;
                }
                ((PATH_WORTH + ROOM_WORTH + STEADINESS_WORTH - harm, None), velocity)
            }
            Purpose::Duel(foe, _) => ((f64::MIN, None), (foe.centre - senses.me.position).truncate()),
        };
        let (place, first) = (senses.place()?, first.normalize_or(DVec2::X));
        let ways = (0..WAYS).map(|index| {
            let (sin, cos) = Degrees(360.0 * f64::from(index) / f64::from(WAYS)).sin_cos();
            first.rotate(DVec2::new(cos, sin))
        });
        let runs = ways.map(|way| Step { way, room: free(senses, place, foes, way), jumps: false });
        let still = Step { way: DVec2::ZERO, room: 0.0, jumps: false };
        for step in runs.filter(|step| step.room >= LEAST_ROOM).chain([still]) {
            let (walking, midway) = harm(step);
            let worth = self.worth(senses, purpose, step, midway);
            let mut options = vec![(worth - walking, Some(step))];
            if walking > JUMP_COST && can_jump(senses, place, foes, step) {
                let jump = Step { jumps: true, ..step };
                options.push((worth - harm(jump).0 - JUMP_COST, Some(jump)));
            }
            best = options.into_iter().fold(best, |best, option| if option.0 > best.0 { option } else { best });
        }
        best.1
    }

    /// What a step that leads through `midway` is good for, apart from safety.
    fn worth(&self, senses: &Senses, purpose: Purpose, step: Step, midway: DVec3) -> f64 {
        let steadiness = self.step.map_or(0.0, |last| last.way.dot(step.way)) * STEADINESS_WORTH;
        let aim = match purpose {
            Purpose::Travel(velocity) => step.way.dot(velocity / RUN_SPEED) * PATH_WORTH / 2.0,
            Purpose::Duel(foe, distance) => {
                let across = (foe.centre - senses.me.position).truncate().normalize_or_zero().perp_dot(step.way);
                let circling = if (across > 0.0) == self.is_clockwise { across.abs() } else { across.abs() / 3.0 };
                let is_hidden = senses.clear_share(midway + senses.me.eye - senses.me.position, foe.mark) < 1.0;
                circling * CIRCLING_WORTH
                    - (midway.distance(foe.centre) - distance).abs() * DISTANCE_WORTH
                    - if is_hidden { SIGHT_WORTH } else { 0.0 }
            }
        };
        aim + steadiness + step.room / LOOK * ROOM_WORTH
    }
}

/// How far it can run along `way` before a wall, a brink or harm.
fn floor(senses: &Senses, place: Place, way: DVec2) -> f64 {
    let here = &senses.mesh.polygons()[place.polygon];
    room(senses.mesh, place, way, LOOK, |floor| {
        let is_firm = floor.needs.iter().all(|need| !need.is_there || need.stop == 0 || here.needs.contains(need));
        (!floor.is_harmful() || here.is_harmful()) && is_firm && !floor.is_low && senses.is_there(floor)
    })
}

/// Likewise, or before a foe.
fn free(senses: &Senses, place: Place, foes: &[Foe], way: DVec2) -> f64 {
    let bodies = foes.iter().filter_map(|foe| {
        let (offset, reach) = (foe.centre - senses.me.position, foe.shape.radii() + senses.me.shape.radii());
        let (along, beside) = (offset.truncate().dot(way), offset.truncate().perp_dot(way));
        (along > 0.0 && beside.abs() < reach.x && offset.z.abs() < reach.z).then_some(along - reach.x + MARGIN)
    });
    bodies.fold(floor(senses, place, way), f64::min)
}

/// Whether there is floor all the way under a jump, which keeps the velocity that it begins with.
fn can_jump(senses: &Senses, place: Place, foes: &[Foe], step: Step) -> bool {
    let (way, speed) = senses.me.velocity.truncate().normalize_and_length();
    let length = speed * 2.0 * JUMP_SPEED / GRAVITY;
    length < MARGIN || (way.dot(step.way) > 0.8 && free(senses, place, foes, way) > length + MARGIN)
}

/// Where a step takes its centre, at each step of its foresight.
fn track(senses: &Senses, step: Step) -> [DVec3; STEPS + 1] {
    let (velocity, wanted) = (senses.me.velocity.truncate(), step.way * RUN_SPEED);
    std::array::from_fn(|index| {
        let seconds = FORESIGHT * index as f64 / STEPS as f64;
        let lag = if step.jumps { seconds } else { seconds * SLUGGISHNESS / (seconds + SLUGGISHNESS) };
        let gone = wanted * seconds + (velocity - wanted) * lag;
        let excess = (gone.dot(step.way) - (step.room - MARGIN)).max(0.0);
        let height = if step.jumps { (JUMP_SPEED - GRAVITY * seconds / 2.0).max(0.0) * seconds } else { 0.0 };
        senses.me.position + (gone - step.way * excess).extend(height)
    })
}
