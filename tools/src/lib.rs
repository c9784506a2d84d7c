//! The level compiler.
