//! One-pole low-pass filter, for muffling and for smoothing parameter changes.

/// Far below hearing, and far above the subnormal numbers that slow a CPU down.
const NEGLIGIBLE: f32 = 1e-12;

/// Moves `value` a share of its way to `target`. As a filter this is a one-pole low-pass.
pub(super) fn approach(value: &mut f32, target: f32, share: f32) -> f32 {
    let gap = target - *value;
    *value = if gap.abs() < NEGLIGIBLE { target } else { *value + gap * share };
    *value
}

/// The share that makes [`approach`], called at `rate`, a low-pass with this cutoff.
pub(super) fn low_pass_share(hertz: f32, rate: f32) -> f32 {
    1.0 - libm::expf(-std::f32::consts::TAU * hertz / rate)
}

/// Changes of gain, pan and muffling pass a low-pass at this cutoff: too slow to click, too fast to lag.
pub(super) const GLIDE_HERTZ: f32 = 20.0;
