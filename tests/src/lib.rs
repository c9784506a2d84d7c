//! What the tests share: small maps built in code, and the two binaries.

pub mod binaries;
pub mod figure;
pub mod maps;
pub mod soak;
