//! Warns of compiler keys that are not supported, and of values that cannot be read.

mod light;
mod qbsp;
mod row;
