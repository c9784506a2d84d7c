//! The Halfspace engine.
