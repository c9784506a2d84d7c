//! Rate limiting with a token bucket.

/// A token bucket, which starts full.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RateLimit {
    tokens: f64,
    burst: f64,
    per_second: f64,
}

impl RateLimit {
    /// Allows `burst` actions at once, and `per_second` on average.
    pub(crate) const fn new(burst: f64, per_second: f64) -> Self {
        Self { tokens: burst, burst, per_second }
    }

    /// Adds the tokens earned in `seconds`.
    pub(crate) fn refill(&mut self, seconds: f64) {
        self.tokens = (self.tokens + self.per_second * seconds).min(self.burst);
    }

    /// Takes a token, and returns whether there was one.
    pub(crate) fn try_acquire(&mut self) -> bool {
        let has_token = self.tokens >= 1.0;
        self.tokens -= f64::from(has_token);
        has_token
    }
}
