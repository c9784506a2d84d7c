//! Functions of time for animation: a sine wave, exponential smoothing and phase offsets.

/// A sine wave from -1 to 1 with a period of 1.
pub(super) fn wave(turns: f64) -> f64 {
    libm::sin(turns * std::f64::consts::TAU)
}

/// Exponential smoothing: the fraction of a gap that closes in `seconds`, with the time constant `lag`.
pub(super) fn smoothing(seconds: f64, lag: f64) -> f64 {
    1.0 - libm::exp(-seconds.max(0.0) / lag)
}

/// A phase from 0 to 1 that keeps consecutive ids out of step: multiples of the golden ratio.
pub(super) fn phase_offset(id: u32) -> f64 {
    (f64::from(id) * 0.618_033_988_749_895).fract()
}
