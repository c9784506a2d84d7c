//! File types: what `.level`, demo and save files store in place of the public types.
//!
//! Postcard is positional, so a field added to a public type would move the bytes after it. The types here are frozen
//! once released, one module for each version of the layout. Store a new public field in an optional chunk.
//!
//! `Bounds` and `Plane` are stored as they are: they are exhaustive structs, so they cannot gain a field.

mod lists;
pub mod v1;
pub mod v2;

pub use lists::bounded_list;
