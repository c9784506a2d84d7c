//! The palette: colour ramps. Every painted texel is a step on one of these ramps, so that walls, machines and sparks
//! share a look. Ramps are hue-shifted: cold in shadow and warm in light.

/// The shades of one material, as five `0xRRGGBB` stops from its deepest shadow to its highlight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ramp([u32; 5]);

pub(crate) const STEEL: Ramp = Ramp([0x12161d, 0x3f4a54, 0x737f86, 0xaab3b2, 0xf0f1e4]);
pub(crate) const IRON: Ramp = Ramp([0x0d0d12, 0x2e2d33, 0x555155, 0x857d79, 0xcbc0b0]);
pub(crate) const RUST: Ramp = Ramp([0x1b0f10, 0x522a1d, 0x8a4c2a, 0xb87a45, 0xe8bd85]);
pub(crate) const CONCRETE: Ramp = Ramp([0x171a1c, 0x4e514e, 0x87867b, 0xb8b3a1, 0xece5cf]);
pub(crate) const BRICK: Ramp = Ramp([0x1c1014, 0x572c27, 0x8f5140, 0xbb8162, 0xe6bf9a]);
pub(crate) const TEAL: Ramp = Ramp([0x0b171e, 0x1f474e, 0x3f7b7b, 0x77aea2, 0xcfe9d4]);
pub(crate) const MOSS: Ramp = Ramp([0x0e1513, 0x2b3d2b, 0x526744, 0x859462, 0xc5c896]);
pub(crate) const BRASS: Ramp = Ramp([0x1b130e, 0x523b1f, 0x8f6f38, 0xc5a55c, 0xf8ebb0]);
pub(crate) const YELLOW: Ramp = Ramp([0x24160c, 0x795014, 0xc69422, 0xe9c450, 0xfff2b0]);
pub(crate) const RED: Ramp = Ramp([0x1c0a10, 0x5a1c1e, 0x9c382d, 0xcf6a48, 0xffb890]);
pub(crate) const BLUE: Ramp = Ramp([0x0b1020, 0x1f3559, 0x3c6397, 0x749dc6, 0xd0e6f2]);
pub(crate) const BONE: Ramp = Ramp([0x1f1e20, 0x66665f, 0xaaa997, 0xd6d4bd, 0xfffcea]);

// Ramps for emissive materials.
pub(crate) const FIRE: Ramp = Ramp([0x2a0806, 0x9c2408, 0xf26a10, 0xffbe3c, 0xfffbd8]);
pub(crate) const CYAN: Ramp = Ramp([0x04181f, 0x0b5c6c, 0x22b4bf, 0x8aeee6, 0xf2fffb]);
pub(crate) const ACID: Ramp = Ramp([0x08180c, 0x245c16, 0x62b024, 0xb8e854, 0xf8ffcf]);
pub(crate) const ALARM: Ramp = Ramp([0x22040a, 0x850c14, 0xe82420, 0xff7a54, 0xffe4cc]);
pub(crate) const LAMP: Ramp = Ramp([0x2b1a0c, 0x96602a, 0xe8b064, 0xffe2a8, 0xfffef4]);
pub(crate) const VIOLET: Ramp = Ramp([0x130a24, 0x45207c, 0x8a4ad8, 0xc99cf6, 0xfaf0ff]);

impl Ramp {
    /// The number of shades in a ramp: few enough that texels form clusters, as in pixel art.
    pub(crate) const STEPS: usize = 25;

    /// The sRGB shade nearest to `tone`: 0 is the deepest shadow, 0.5 the material itself and 1 its highlight.
    pub(crate) fn shade(self, tone: f32) -> [u8; 3] {
        const STEPS_PER_STOP: usize = (Ramp::STEPS - 1) / 4;
        let step = (tone.clamp(0.0, 1.0) * (Self::STEPS - 1) as f32).round() as usize;
        let stop = (step / STEPS_PER_STOP).min(3);
        let past = step - stop * STEPS_PER_STOP;
        [16, 8, 0].map(|shift| {
            let [from, to] = [stop, stop + 1].map(|stop| (self.0[stop] >> shift & 0xff) as usize);
            ((from * (STEPS_PER_STOP - past) + to * past) / STEPS_PER_STOP) as u8
        })
    }
}
