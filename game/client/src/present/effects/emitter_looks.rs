//! How each kind of particle from a level's emitters moves and looks.

use std::ops::Range;

use halfspace_sim::ParticleLook;

/// No particle of any look lives longer.
pub(super) const MAX_SECONDS: f64 = 4.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// An alpha-blended dot.
    Dot,
    /// An additive dot that twinkles, in a halo.
    Glint,
    /// A row of dots along its path, like motion blur.
    Streak { is_additive: bool },
    /// A smoke sprite.
    Puff,
}

pub(super) struct Look {
    pub(super) shape: Shape,
    /// The upward speed at the start, if the emitter gives no velocity.
    pub(super) lift: f64,
    /// The speed that is added in a random direction.
    pub(super) scatter: Range<f64>,
    /// A multiple of the level's gravity.
    pub(super) gravity_scale: f64,
    /// The rate at which speed decays, for each second. Never 0.
    pub(super) drag: f64,
    /// How far the air moves it from its path.
    pub(super) sway: f64,
    pub(super) seconds: Range<f64>,
    /// The size and the colour at the start and at the end.
    pub(super) sizes: [f64; 2],
    pub(super) colours: [u32; 2],
    /// The fractions of its life in which it fades in, and out.
    pub(super) fades: [f64; 2],
}

const DUST: Look = Look {
    shape: Shape::Dot,
    lift: 0.0,
    scatter: 3.0..14.0,
    gravity_scale: 0.004,
    drag: 0.5,
    sway: 4.0,
    seconds: 2.0..MAX_SECONDS,
    sizes: [0.8; 2],
    colours: [0xb0c0_b498, 0xb090_8470],
    fades: [0.1, 0.5],
};
const SPARKS: Look = Look {
    shape: Shape::Streak { is_additive: true },
    lift: 50.0,
    scatter: 50.0..190.0,
    gravity_scale: 0.7,
    drag: 0.8,
    sway: 0.0,
    seconds: 0.4..1.1,
    sizes: [1.1, 0.7],
    colours: [0xffff_e8a0, 0xffe8_5010],
    fades: [0.0, 0.3],
};
const SMOKE: Look = Look {
    shape: Shape::Puff,
    lift: 36.0,
    scatter: 2.0..12.0,
    gravity_scale: -0.025,
    drag: 0.6,
    sway: 6.0,
    seconds: 2.2..3.4,
    sizes: [14.0, 64.0],
    colours: [0x9890_8070, 0x60a0_9488],
    fades: [0.06, 0.7],
};
const STEAM: Look = Look {
    lift: 130.0,
    scatter: 4.0..18.0,
    gravity_scale: -0.05,
    drag: 1.8,
    sway: 3.0,
    seconds: 0.8..1.4,
    sizes: [6.0, 48.0],
    colours: [0x78ff_ffff, 0x40d8_e4e8],
    fades: [0.03, 0.8],
    ..SMOKE
};
const DRIPS: Look = Look {
    shape: Shape::Streak { is_additive: false },
    lift: 0.0,
    scatter: 0.0..3.0,
    gravity_scale: 1.0,
    drag: 0.3,
    seconds: 1.6..1.8,
    sizes: [0.9; 2],
    colours: [0xd0c0_e4e8, 0xd088_c0c8],
    fades: [0.0, 0.1],
    ..SPARKS
};
const EMBERS: Look = Look {
    shape: Shape::Glint,
    lift: 40.0,
    scatter: 6.0..30.0,
    gravity_scale: -0.04,
    drag: 0.9,
    sway: 8.0,
    seconds: 1.2..2.8,
    sizes: [1.2, 0.6],
    colours: [0xffff_c058, 0xffe0_3808],
    fades: [0.03, 0.4],
};
const GLITTER: Look = Look {
    lift: 4.0,
    scatter: 2.0..14.0,
    gravity_scale: 0.0,
    sway: 1.0,
    seconds: 0.4..1.0,
    colours: [0xffff_f8d8, 0xffff_c850],
    fades: [0.15, 0.5],
    ..EMBERS
};

impl Look {
    pub(super) fn of(look: ParticleLook) -> &'static Self {
        match look {
            ParticleLook::Dust => &DUST,
            ParticleLook::Sparks => &SPARKS,
            ParticleLook::Smoke => &SMOKE,
            ParticleLook::Steam => &STEAM,
            ParticleLook::Drips => &DRIPS,
            ParticleLook::Embers => &EMBERS,
            ParticleLook::Glitter => &GLITTER,
        }
    }
}
