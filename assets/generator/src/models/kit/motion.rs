//! Poses, and the clips made of them. Recipes say where the body and the feet go; the legs between are solved.

use glam::{DAffine3, DQuat, DVec3, EulerRot};
use halfspace_engine::math::Degrees;

use super::noise::ease;
use super::rig::{Rig, SIDES};
use super::{X, Y, Z, v};

/// Keys a second, and the fewest and the most in a clip: quick clips spin parts, and slow ones only sway.
const KEY_RATE: f64 = 30.0;
const KEYS: [usize; 2] = [12, 32];

/// Changes from rest. Naming a pair moves its left part as given and its right part as the mirror image.
#[derive(Clone, Default)]
pub(crate) struct Pose(Vec<(&'static str, Change)>);

#[derive(Clone, Copy, Default)]
struct Change {
    shift: DVec3,
    /// Degrees about x, y and z. They blend as numbers, so a part can spin a whole turn.
    turn: DVec3,
    growth: f64,
}

/// A part's place in its parent's frame.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    pub(super) translation: DVec3,
    pub(super) rotation: DQuat,
    pub(super) scale: f64,
}

pub(super) struct Clip {
    pub(super) name: &'static str,
    pub(super) seconds: f64,
    /// Evenly spaced in time.
    pub(super) keys: Vec<Pose>,
}

pub(super) struct Leg {
    pub(super) thigh: usize,
    pub(super) shin: usize,
    pub(super) foot: usize,
}

/// The pose at rest.
pub(crate) fn pose() -> Pose {
    Pose::default()
}

/// A sine that repeats each time `phase` grows by 1.
pub(crate) fn wave(phase: f64) -> f64 {
    Degrees(phase * 360.0).sin_cos().0
}

impl Pose {
    pub(crate) fn shift(&self, part: &'static str, shift: DVec3) -> Pose {
        self.with(part, Change { shift, ..Change::default() })
    }

    /// Lifts the left side.
    pub(crate) fn roll(&self, part: &'static str, degrees: impl Into<f64>) -> Pose {
        self.with(part, Change { turn: X * degrees.into(), ..Change::default() })
    }

    /// Dips the front.
    pub(crate) fn pitch(&self, part: &'static str, degrees: impl Into<f64>) -> Pose {
        self.with(part, Change { turn: Y * degrees.into(), ..Change::default() })
    }

    /// Turns to the left.
    pub(crate) fn yaw(&self, part: &'static str, degrees: impl Into<f64>) -> Pose {
        self.with(part, Change { turn: Z * degrees.into(), ..Change::default() })
    }

    pub(crate) fn scale(&self, part: &'static str, factor: f64) -> Pose {
        self.with(part, Change { growth: factor - 1.0, ..Change::default() })
    }

    /// A foot in a walk: it is carried back along the ground for half of the cycle, and swung forward in the other.
    pub(crate) fn step(&self, foot: &'static str, phase: f64, stride: f64, lift: f64) -> Pose {
        let halves = phase.rem_euclid(1.0) * 2.0;
        let (ahead, raised) = if halves < 1.0 { (0.5 - halves, 0.0) } else { (ease(halves - 1.0) - 0.5, -wave(phase)) };
        self.shift(foot, v(ahead * stride, 0, raised * lift)).pitch(foot, raised * lift * 2.0)
    }

    /// Two legs called `foot`, with the body dipping as each lands and leaning over the one that bears it.
    pub(crate) fn walk(&self, phase: f64, stride: f64, lift: f64) -> Pose {
        let legs = self.step("foot_left", phase, stride, lift).step("foot_right", phase + 0.5, stride, lift);
        legs.shift("body", v(0, wave(phase), -2.0 - wave(2.0 * phase + 0.2)) * lift * 0.2)
    }

    fn with(&self, part: &'static str, change: Change) -> Pose {
        Pose([&self.0[..], &[(part, change)]].concat())
    }

    fn weighted(&self, by: f64) -> impl Iterator<Item = (&'static str, Change)> {
        self.0.iter().map(move |&(part, Change { shift, turn, growth })| {
            (part, Change { shift: shift * by, turn: turn * by, growth: growth * by })
        })
    }
}

impl Placement {
    fn matrix(self) -> DAffine3 {
        DAffine3::from_scale_rotation_translation(DVec3::splat(self.scale), self.rotation, self.translation)
    }
}

impl Rig {
    /// A clip from a pose for each phase from 0 to 1.
    pub(crate) fn cycle(&mut self, name: &'static str, seconds: f64, pose_at: impl Fn(f64) -> Pose) {
        let count = ((seconds * KEY_RATE) as usize).clamp(KEYS[0], KEYS[1]);
        let keys = (0..=count).map(|key| pose_at(key as f64 / count as f64)).collect();
        self.clips.push(Clip { name, seconds, keys });
    }

    /// A clip that eases from `first` through poses at given seconds.
    pub(crate) fn act(&mut self, name: &'static str, first: &Pose, later: &[(f64, &Pose)]) {
        let poses = [&[(0.0, first)], later].concat();
        let seconds = poses[later.len()].0;
        self.cycle(name, seconds, |phase| {
            let next = poses.partition_point(|pose| pose.0 <= phase * seconds).min(later.len());
            let ((start, from), (end, to)) = (poses[next - 1], poses[next]);
            let share = ease((phase * seconds - start) / (end - start));
            Pose(from.weighted(1.0 - share).chain(to.weighted(share)).collect())
        });
    }

    /// Where a pose puts each part.
    pub(super) fn place(&self, pose: &Pose) -> Vec<Placement> {
        let mut changes = vec![Change::default(); self.parts.len()];
        for &(name, change) in &pose.0 {
            let [left, right] = SIDES.map(|side| self.find(&format!("{name}{side}")));
            let first = self.find(name).or(left).unwrap_or_else(|| panic!("there is no part called {name}"));
            for (part, mirror) in [(Some(first), 1.0), (right, -1.0)] {
                let Some(total) = part.map(|part| &mut changes[part]) else { continue };
                total.shift += change.shift * v(1, mirror, 1);
                total.turn += change.turn * v(mirror, 1, mirror);
                total.growth += change.growth;
            }
        }
        let placements = self.parts.iter().zip(&changes).map(|(part, change)| {
            let [roll, pitch, yaw] = change.turn.to_array().map(f64::to_radians);
            let from = part.parent.map_or(DVec3::ZERO, |parent| self.parts[parent].pivot);
            let rotation = DQuat::from_euler(EulerRot::ZYX, yaw, pitch, roll);
            Placement { translation: part.pivot - from + change.shift, rotation, scale: 1.0 + change.growth }
        });
        let mut placements: Vec<Placement> = placements.collect();
        for leg in &self.legs {
            self.reach(leg, changes[leg.foot].shift, &mut placements);
        }
        let (scale, rotation, translation) = (self.stance * placements[0].matrix()).to_scale_rotation_translation();
        placements[0] = Placement { translation, rotation, scale: scale.x };
        placements
    }

    /// Bends the knee until the leg is as long as the way to the foot, then aims the thigh there.
    fn reach(&self, leg: &Leg, shift: DVec3, placements: &mut [Placement]) {
        let [hip, knee, ankle] = [leg.thigh, leg.shin, leg.foot].map(|part| self.parts[part].pivot);
        let (body, upper, lower) = (placements[0], knee - hip, ankle - knee);
        let way = body.matrix().inverse().transform_point3(ankle + shift) - placements[leg.thigh].translation;
        let cosine = (way.length_squared() - upper.length_squared() - lower.length_squared())
            / (2.0 * upper.length() * lower.length());
        let further = libm::acos(cosine.clamp(-1.0, 1.0)) - upper.angle_between(lower);
        let bend = DQuat::from_axis_angle(upper.cross(lower).normalize(), further);
        let aim = DQuat::from_rotation_arc((upper + bend * lower).normalize(), way.normalize());
        placements[leg.thigh].rotation = aim;
        placements[leg.shin].rotation = bend;
        let foot = &mut placements[leg.foot];
        foot.translation = lower;
        foot.rotation = (body.rotation * aim * bend).inverse() * foot.rotation;
    }
}
