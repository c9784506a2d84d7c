//! Tests.

pub mod binaries;
