//! The abilities of the bodies that use a navigation mesh: their poses, and how high and far a player jumps.

use halfspace_engine::level::BodySize;
use halfspace_engine::physics::JUMP_SPEED;

/// A player's running speed.
pub(super) const RUN_SPEED: f64 = 320.0;
/// An easy jump onto a ledge leaves this much of its height to spare, which gives the body time to get over the edge.
const SPARE_HEIGHT: f64 = 2.0;
/// A round foot catches a ledge that is this far above the top of the jump.
const CATCH_ABOVE: f64 = 3.5;
/// A falling body catches a ledge until its feet are this far below it.
const CATCH_BELOW: f64 = 16.0;
/// How far a body's centre can be past an edge when it takes off, and short of one when it lands.
const OVERHANG: f64 = 14.0;

/// Jumps and falls under one level's gravity.
#[derive(Clone, Copy)]
pub(super) struct Ballistics {
    pub(super) gravity: f64,
}

impl Ballistics {
    /// How high a jump goes.
    pub(super) fn jump_height(self) -> f64 {
        JUMP_SPEED * JUMP_SPEED / (2.0 * self.gravity)
    }

    /// The highest ledge that is easy to jump onto.
    pub(super) fn easy_rise(self) -> f64 {
        self.jump_height() - SPARE_HEIGHT
    }

    /// The highest ledge that can be jumped onto.
    pub(super) fn max_rise(self) -> f64 {
        self.jump_height() + CATCH_ABOVE
    }

    /// The upward speed of a jump that just reaches `height`.
    pub(super) fn speed_to_reach(self, height: f64) -> f64 {
        (2.0 * self.gravity * height).sqrt()
    }

    /// The seconds until a body that leaves the ground at `speed` comes down to `rise`; NaN if it never gets that high.
    pub(super) fn airtime(self, speed: f64, rise: f64) -> f64 {
        (speed + (speed * speed - 2.0 * self.gravity * rise).sqrt()) / self.gravity
    }

    /// The widest gap that can be jumped to a floor `rise` higher, with `headroom` to rise into: by taking off at the
    /// last moment, and only just catching the far edge.
    pub(super) fn max_length(self, headroom: f64, rise: f64) -> f64 {
        // A ceiling stops a jump dead, so the body gets there sooner than a weaker jump would.
        let ascent = (JUMP_SPEED - self.speed_to_reach((self.jump_height() - headroom).max(0.0))) / self.gravity;
        RUN_SPEED * (ascent + self.airtime(0.0, rise - headroom - CATCH_BELOW)) + 2.0 * OVERHANG
    }
}

/// The lowest and the tallest pose of the bodies that use the mesh for `size`.
pub(super) fn poses(size: BodySize) -> [BodySize; 2] {
    [size, if size == BodySize::Crouching { BodySize::Standing } else { size }]
}
