//! One-pole low-pass filter, for muffling and for smoothing parameter changes.

/// Far below hearing, and far above the subnormal numbers that slow a CPU down.
const NEGLIGIBLE: f32 = 1e-12;

/// One step of the filter: moves `value` towards `target` by the fraction `coefficient`.
pub(super) fn low_pass(value: &mut f32, target: f32, coefficient: f32) -> f32 {
    let gap = target - *value;
    *value = if gap.abs() < NEGLIGIBLE { target } else { *value + gap * coefficient };
    *value
}

/// The coefficient that gives [`low_pass`], called at `rate`, this cutoff.
pub(super) fn low_pass_coefficient(hertz: f32, rate: f32) -> f32 {
    1.0 - libm::expf(-std::f32::consts::TAU * hertz / rate)
}

/// Changes of gain, pan and muffling are smoothed at this cutoff: slow enough not to click, fast enough not to lag.
pub(super) const SMOOTHING_HERTZ: f32 = 20.0;
