//! Poses and animation clips. A recipe places the body and the feet; inverse kinematics bends the legs between them.

use glam::DVec3;
use halfspace_engine::math::Degrees;

use super::noise::smoothstep;
use super::{X, Y, Z, v};

/// Deltas from the rest pose, by part name. The name of a pair applies the delta to its left part and the mirrored
/// delta to its right part.
#[derive(Clone, Default)]
pub(crate) struct Pose(pub(super) Vec<(&'static str, Delta)>);

#[derive(Clone, Copy, Default)]
pub(super) struct Delta {
    pub(super) offset: DVec3,
    /// Euler angles in degrees about x, y and z. They are interpolated as numbers, so a part can spin a whole turn.
    pub(super) euler: DVec3,
    /// The scale factor minus 1.
    pub(super) scale_delta: f64,
}

pub(super) struct Clip {
    pub(super) name: &'static str,
    pub(super) seconds: f64,
    /// Evenly spaced in time.
    pub(super) keys: Vec<Pose>,
}

/// The rest pose.
pub(crate) fn pose() -> Pose {
    Pose::default()
}

/// A sine that repeats each time `phase` grows by 1.
pub(crate) fn sine(phase: f64) -> f64 {
    Degrees(phase * 360.0).sin_cos().0
}

impl Pose {
    pub(crate) fn translate(&self, part: &'static str, offset: DVec3) -> Pose {
        self.with(part, Delta { offset, ..Delta::default() })
    }

    /// A positive angle lifts the left side.
    pub(crate) fn roll(&self, part: &'static str, degrees: impl Into<f64>) -> Pose {
        self.with(part, Delta { euler: X * degrees.into(), ..Delta::default() })
    }

    /// A positive angle dips the front.
    pub(crate) fn pitch(&self, part: &'static str, degrees: impl Into<f64>) -> Pose {
        self.with(part, Delta { euler: Y * degrees.into(), ..Delta::default() })
    }

    /// A positive angle turns to the left.
    pub(crate) fn yaw(&self, part: &'static str, degrees: impl Into<f64>) -> Pose {
        self.with(part, Delta { euler: Z * degrees.into(), ..Delta::default() })
    }

    pub(crate) fn scale(&self, part: &'static str, factor: f64) -> Pose {
        self.with(part, Delta { scale_delta: factor - 1.0, ..Delta::default() })
    }

    /// One foot of a walk cycle: it moves back along the ground in the stance half, and forward in the swing half.
    pub(crate) fn step(&self, foot: &'static str, phase: f64, stride: f64, lift: f64) -> Pose {
        let halves = phase.rem_euclid(1.0) * 2.0;
        let (ahead, raised) =
            if halves < 1.0 { (0.5 - halves, 0.0) } else { (smoothstep(halves - 1.0) - 0.5, -sine(phase)) };
        self.translate(foot, v(ahead * stride, 0, raised * lift)).pitch(foot, raised * lift * 2.0)
    }

    /// A walk cycle for the legs called `foot`. The body dips at each footfall and leans over the supporting leg.
    pub(crate) fn walk(&self, phase: f64, stride: f64, lift: f64) -> Pose {
        let legs = self.step("foot_left", phase, stride, lift).step("foot_right", phase + 0.5, stride, lift);
        legs.translate("body", v(0, sine(phase), -2.0 - sine(2.0 * phase + 0.2)) * lift * 0.2)
    }

    fn with(&self, part: &'static str, delta: Delta) -> Pose {
        Pose([&self.0[..], &[(part, delta)]].concat())
    }

    pub(super) fn weighted(&self, by: f64) -> impl Iterator<Item = (&'static str, Delta)> {
        self.0.iter().map(move |&(part, Delta { offset, euler, scale_delta })| {
            (part, Delta { offset: offset * by, euler: euler * by, scale_delta: scale_delta * by })
        })
    }
}
