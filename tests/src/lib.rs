//! What the tests share: small maps built in code, and the two binaries.

pub mod binaries;
pub mod figure;
pub mod fuzz;
pub mod levels;
pub mod maps;
pub mod muster;
pub mod paths;
pub mod siege;
pub mod soak;
pub mod warren;
