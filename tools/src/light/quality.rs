//! Quality levels: how finely a full compile and a fast one sample light.

use halfspace_engine::level::Level;

use super::area_lights;

/// From this many faces on, a fast compile uses `FASTEST`. `FAST` takes about a second of one core here.
const MANY_FACES: usize = 12_000;

/// How finely light is sampled.
pub(super) struct Quality {
    pub antialiases_shadows: bool,
    /// How many suns approximate a sky dome or a wide penumbra, and how many a narrow penumbra.
    pub suns: usize,
    pub narrow_suns: usize,
    /// A factor on the distance between luxels.
    pub coarseness: f64,
    /// How many shadow rays each patch or probe casts at area lights.
    pub glow_rays: usize,
    /// How many rays measure the dirt at each luxel.
    pub dirt_rays: usize,
    /// Whether a luxel takes light only from the patches that it can see.
    pub tests_patch_occlusion: bool,
    pub patch_size: f64,
    pub max_probes: usize,
}

impl Quality {
    const FULL: Self = Self {
        antialiases_shadows: true,
        suns: 64,
        narrow_suns: 32,
        coarseness: 1.0,
        glow_rays: area_lights::MAX_RAYS,
        dirt_rays: 24,
        tests_patch_occlusion: true,
        patch_size: 32.0,
        max_probes: 100_000,
    };
    pub(super) const FAST: Self = Self {
        antialiases_shadows: false,
        suns: 16,
        narrow_suns: 8,
        dirt_rays: 6,
        patch_size: 64.0,
        max_probes: 20_000,
        ..Self::FULL
    };
    /// For a fast compile of a large level.
    const FASTEST: Self = Self {
        suns: 8,
        narrow_suns: 1,
        coarseness: 2.0,
        glow_rays: 3,
        dirt_rays: 4,
        tests_patch_occlusion: false,
        max_probes: 6_000,
        ..Self::FAST
    };

    pub(super) fn of(level: &Level, fast: bool) -> &'static Self {
        match fast {
            false => &Self::FULL,
            true if level.geometry().faces.len() < MANY_FACES => &Self::FAST,
            true => &Self::FASTEST,
        }
    }
}
