//! Reflection over serde types. A demo uses it to name the field that differs, and a script to read any field of a
//! Snapshot, so neither changes when a field is added.

mod difference;
mod patch;
mod serde_impls;
mod tree;

pub use difference::Difference;
pub(crate) use patch::Patch;
pub(crate) use tree::Value;
