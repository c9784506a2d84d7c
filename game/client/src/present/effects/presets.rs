//! Effect presets: particle bursts, and sprites that play once.

use std::ops::Range;

use halfspace_engine::render::Blend;

/// The parameters of a particle burst.
pub(super) struct Burst {
    pub(super) count: usize,
    /// How far from the centre the particles start, horizontally and vertically.
    pub(super) extent: [f64; 2],
    /// The speed in a random direction. `lift` is added upward.
    pub(super) speed: Range<f64>,
    pub(super) lift: f64,
    /// A multiple of normal gravity.
    pub(super) gravity_scale: f64,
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
    gravity_scale: 1.0,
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
    gravity_scale: 0.05,
    drag: 4.0,
    colours: &[0x7090_8878, 0x7068_6058],
    ..DROPS
};
pub(super) const SHIMMER: Burst = Burst {
    count: 120,
    extent: [18.0, 28.0],
    speed: 10.0..50.0,
    lift: 0.0,
    gravity_scale: -0.1,
    seconds: 0.3..0.9,
    size: 0.7,
    colours: &[0xffc0_fff0, 0xff40_d0c0],
    blend: Blend::Add,
    ..DROPS
};
pub(super) const GLINT: Burst = Burst { count: 16, extent: [10.0, 8.0], colours: &[0xffff_e8a0], ..SHIMMER };

pub(super) const GRIT: Burst = Burst {
    count: 4,
    speed: 20.0..70.0,
    lift: 50.0,
    seconds: 0.4..0.8,
    size: 0.8,
    colours: &[0xff58_5450, 0xff30_2c2a],
    blend: Blend::Over,
    ..CHIPS
};
pub(super) const SHAVINGS: Burst = Burst { count: 7, speed: 60.0..220.0, seconds: 0.25..0.6, ..CHIPS };
pub(super) const OIL: Burst =
    Burst { count: 4, size: 1.6, lift: 90.0, colours: &[0xff18_1410, 0xff30_2414], seconds: 0.5..0.9, ..GRIT };
pub(super) const BLOOD: Burst = Burst { colours: &[0xffa0_1410, 0xff60_0c0c], ..OIL };
pub(super) const SPRAY: Burst = Burst { count: 6, extent: [1.0, 0.0], speed: 10.0..50.0, lift: 140.0, ..DROPS };
pub(super) const DRIPS: Burst = Burst { count: 1, lift: 0.0, speed: 5.0..25.0, colours: SLIME.colours, ..SPRAY };
pub(super) const EMBERS: Burst =
    Burst { count: 1, speed: 10.0..50.0, lift: 0.0, gravity_scale: 0.15, seconds: 0.25..0.6, ..CHIPS };
pub(super) const BUBBLES: Burst = Burst {
    count: 1,
    extent: [3.0, 3.0],
    speed: 2.0..12.0,
    gravity_scale: -0.12,
    seconds: 0.4..0.8,
    size: 1.3,
    colours: &[0xa0c0_e8f0],
    ..DUST
};

/// A sprite that plays once.
#[derive(Clone, Copy)]
pub(super) struct SpriteEffect {
    pub(super) sprite: &'static str,
    /// The size at the start and at the end.
    pub(super) sizes: [f64; 2],
    pub(super) seconds: f64,
    /// The upward speed.
    pub(super) rise: f64,
    pub(super) colour: u32,
    /// An additive sprite also fades out as it plays.
    pub(super) blend: Blend,
}

impl SpriteEffect {
    pub(super) fn scaled(self, by: f64) -> Self {
        Self { sizes: self.sizes.map(|size| size * by), ..self }
    }

    pub(super) fn tinted(self, colour: u32) -> Self {
        Self { colour, ..self }
    }
}

pub(super) const FIREBALL: SpriteEffect = SpriteEffect {
    sprite: "explosion",
    sizes: [100.0, 125.0],
    seconds: 0.55,
    rise: 24.0,
    colour: u32::MAX,
    blend: Blend::Over,
};
pub(super) const SPLASH: SpriteEffect =
    SpriteEffect { sprite: "splash", sizes: [40.0; 2], seconds: 0.45, rise: 0.0, ..FIREBALL };
pub(super) const SMOKE: SpriteEffect =
    SpriteEffect { sprite: "smoke", sizes: [9.0, 24.0], seconds: 0.7, rise: 18.0, colour: 0xa0b8_b0a8, ..FIREBALL };
pub(super) const SOOT: SpriteEffect =
    SpriteEffect { sizes: [18.0, 40.0], seconds: 1.3, rise: 34.0, colour: 0xd058_504c, ..SMOKE };
pub(super) const FLARE: SpriteEffect = SpriteEffect {
    sprite: "glow",
    sizes: [16.0, 22.0],
    seconds: 0.16,
    rise: 0.0,
    colour: 0xffff_a050,
    blend: Blend::Add,
};
pub(super) const SPARK: SpriteEffect =
    SpriteEffect { sprite: "spark", sizes: [14.0, 18.0], seconds: 0.22, colour: u32::MAX, ..FLARE };
pub(super) const SHOCK: SpriteEffect =
    SpriteEffect { sprite: "ring", sizes: [30.0, 240.0], seconds: 0.2, colour: 0x90ff_c080, ..FLARE };
pub(super) const TELEPORT: SpriteEffect =
    SpriteEffect { sizes: [96.0, 8.0], seconds: 0.35, colour: 0xff50_e8d8, ..SHOCK };
pub(super) const EXHAUST: SpriteEffect =
    SpriteEffect { sizes: [15.0, 5.0], seconds: 0.14, colour: 0xffff_7828, ..FLARE };
