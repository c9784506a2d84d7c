//! The recipes for sprays of particles, and for sprites that play once.

use std::ops::Range;

use glam::Vec3;
use halfspace_engine::render::Blend;

/// A way to throw specks.
pub(super) struct Burst {
    pub(super) count: usize,
    /// How far from the middle they start, across and up.
    pub(super) extent: [f64; 2],
    /// Their speed in any direction, to which `lift` is added upward.
    pub(super) speed: Range<f64>,
    pub(super) lift: f64,
    /// As a share of ordinary gravity.
    pub(super) weight: f64,
    pub(super) drag: f64,
    pub(super) seconds: Range<f64>,
    pub(super) size: f32,
    pub(super) colours: &'static [u32],
    pub(super) blend: Blend,
}

pub(super) const DROPS: Burst = Burst {
    count: 70,
    extent: [14.0, 0.0],
    speed: 30.0..110.0,
    lift: 170.0,
    weight: 1.0,
    drag: 0.5,
    seconds: 0.3..0.6,
    size: 1.0,
    colours: &[0xd0e8_f8f8, 0xd090_d0d0, 0xd058_a0a8],
    blend: Blend::Over,
};
pub(super) const SLIME: Burst = Burst { colours: &[0xe0c0_e060, 0xe070_a030], ..DROPS };
pub(super) const SPARKS: Burst = Burst {
    count: 90,
    extent: [4.0, 4.0],
    speed: 120.0..480.0,
    lift: 80.0,
    seconds: 0.4..1.3,
    size: 1.5,
    colours: &[0xffff_f0b0, 0xffff_b040, 0xffe8_6018],
    blend: Blend::Add,
    ..DROPS
};
pub(super) const SLAG: Burst = Burst { colours: SPARKS.colours, blend: Blend::Add, ..DROPS };
pub(super) const CHIPS: Burst =
    Burst { count: 8, extent: [0.0, 0.0], speed: 40.0..160.0, seconds: 0.15..0.4, size: 1.0, ..SPARKS };
pub(super) const DUST: Burst = Burst {
    count: 24,
    extent: [12.0, 0.0],
    speed: 40.0..110.0,
    lift: 20.0,
    weight: 0.05,
    drag: 4.0,
    colours: &[0x7090_8878, 0x7068_6058],
    ..DROPS
};
pub(super) const SHIMMER: Burst = Burst {
    count: 120,
    extent: [18.0, 28.0],
    speed: 10.0..50.0,
    lift: 0.0,
    weight: -0.1,
    seconds: 0.3..0.9,
    size: 0.7,
    colours: &[0xffc0_fff0, 0xff40_d0c0],
    blend: Blend::Add,
    ..DROPS
};
pub(super) const GLINT: Burst = Burst { count: 16, extent: [10.0, 8.0], colours: &[0xffff_e8a0], ..SHIMMER };

/// A sprite that plays once.
pub(super) struct Puff {
    pub(super) sprite: &'static str,
    pub(super) size: f32,
    pub(super) seconds: f64,
    /// The radius and colour of a light that fades as it plays.
    pub(super) light: Option<(f32, Vec3)>,
}

pub(super) const FIREBALL: Puff =
    Puff { sprite: "explosion", size: 112.0, seconds: 0.55, light: Some((320.0, Vec3::new(1.6, 0.9, 0.35))) };
pub(super) const SPLASH: Puff = Puff { sprite: "splash", size: 40.0, seconds: 0.45, light: None };
