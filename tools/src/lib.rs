//! The Halfspace level compiler: a map and its textures in, a [`Level`](halfspace_engine::level::Level) out.
//!
//! [`load`] reads the files, and [`compile`] does the rest without touching the disk.

mod assemble;
mod bevels;
mod blueprint;
mod bsp;
mod compile;
mod csg;
mod diagnostic;
mod faces;
mod files;
mod light;
mod limits;
mod load;
mod map;
mod nav;
#[doc(hidden)]
pub mod plan;
mod polytope;
mod portals;
mod progress;
mod seal;
#[doc(hidden)]
pub mod terminal;
mod textures;
mod tolerance;
mod vis;

pub use compile::{Compiled, Options, compile};
#[doc(hidden)]
pub use compile::{Drafts, compile_in_drafts, compile_leaking};
pub use diagnostic::{Diagnostic, Error};
#[doc(hidden)]
pub use files::write_atomically;
#[doc(hidden)]
pub use files::{entries as folder_entries, mod_around, read as read_file};
#[doc(hidden)]
pub use load::Input;
pub use load::{Loaded, load};
#[doc(hidden)]
pub use map::decode_text;
#[doc(hidden)]
pub use nav::with_navigation;
pub use progress::{Progress, Stage, Watcher};
#[doc(hidden)]
pub use textures::{ModReader, Surroundings};
