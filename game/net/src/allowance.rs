//! A limit on how often something may happen, with room for a burst.

/// A token bucket.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    left: f64,
    burst: f64,
    per_second: f64,
}

impl Allowance {
    pub(crate) const fn new(burst: f64, per_second: f64) -> Self {
        Self { left: burst, burst, per_second }
    }

    pub(crate) fn refill(&mut self, seconds: f64) {
        self.left = (self.left + self.per_second * seconds).min(self.burst);
    }

    /// Whether it may happen once more.
    pub(crate) fn spend(&mut self) -> bool {
        let may = self.left >= 1.0;
        self.left -= f64::from(may);
        may
    }
}
