//! The Halfspace level compiler: a map and its textures in, a [`Level`](halfspace_engine::level::Level) out.
//!
//! 1. [`load()`] reads a `.map` or a `.rhai` blueprint with its textures into a [`Loaded`], which can also be made from
//!    text in memory.
//! 2. [`compile()`] does the rest without touching the disk. [`Options`] say how thoroughly, and a [`Watcher`] receives
//!    its [`Progress`] and may cancel it.
//! 3. [`Compiled`] holds the level. The same source gives the same bytes on any machine and with any number of threads.
//!
//! Maps are untrusted input. A broken map gives an [`Error`] and a doubtful one gives warnings, and each has a
//! [`Diagnostic`] with the file, the line and the cause.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use halfspace_tools::{Loaded, Options, compile};
//!
//! // A brush is the space behind its faces, and a face is three points and a texture.
//! let block = |[x0, y0, z0]: [i32; 3], [x1, y1, z1]: [i32; 3]| {
//!     format!(
//!         "{{
//!         ( {x0} 0 0 ) ( {x0} 1 0 ) ( {x0} 0 1 ) concrete 0 0 0 1 1
//!         ( {x1} 0 0 ) ( {x1} 0 1 ) ( {x1} 1 0 ) concrete 0 0 0 1 1
//!         ( 0 {y0} 0 ) ( 0 {y0} 1 ) ( 1 {y0} 0 ) concrete 0 0 0 1 1
//!         ( 0 {y1} 0 ) ( 1 {y1} 0 ) ( 0 {y1} 1 ) concrete 0 0 0 1 1
//!         ( 0 0 {z0} ) ( 1 0 {z0} ) ( 0 1 {z0} ) concrete 0 0 0 1 1
//!         ( 0 0 {z1} ) ( 0 1 {z1} ) ( 1 0 {z1} ) concrete 0 0 0 1 1
//!         }}"
//!     )
//! };
//! let walls = [
//!     block([-16, 0, 0], [0, 256, 128]),
//!     block([256, 0, 0], [272, 256, 128]),
//!     block([0, -16, 0], [256, 0, 128]),
//!     block([0, 256, 0], [256, 272, 128]),
//!     block([0, 0, -16], [256, 256, 0]),
//!     block([0, 0, 128], [256, 256, 144]),
//! ];
//! let map = format!(
//!     r#"{{ "classname" "worldspawn" {} }}
//!     {{ "classname" "info_player_start" "origin" "64 64 24" }}
//!     {{ "classname" "light" "origin" "128 128 96" }}"#,
//!     walls.concat()
//! );
//!
//! let loaded = Loaded::from_text("room.map", map)?;
//! let compiled = compile(&loaded, &Options::default(), &|_| ControlFlow::Continue(()))?;
//! assert!(loaded.warnings().is_empty());
//! assert!(compiled.warnings.is_empty());
//! assert_eq!(compiled.level.entities()[2].class(), "light");
//! # Ok::<(), halfspace_tools::Error>(())
//! ```
//!
//! What these pages show is promised. Items that are hidden from them serve the two Halfspace commands, and may change
//! in any release.

mod assemble;
mod bevels;
mod blueprint;
mod bsp;
mod compile;
mod csg;
mod diagnostic;
mod expand;
mod faces;
mod files;
#[doc(hidden)]
pub mod floor_plan;
mod input;
#[doc(hidden)]
pub mod keys;
mod light;
mod limits;
mod load;
mod map;
#[doc(hidden)]
pub mod mods;
mod nav;
mod outside;
mod polytope;
mod portals;
mod presence;
mod progress;
mod reserved_names;
mod revision;
mod source_map;
#[doc(hidden)]
pub mod terminal;
#[cfg(test)]
mod tests;
mod textures;
mod thread_pool;
mod tolerance;
#[doc(hidden)]
pub mod user_folders;
mod vis;
mod written_brush;

pub use blueprint::memory::MeteredAllocator;
pub use compile::{Compiled, Options, compile};
#[doc(hidden)]
pub use compile::{compile_allowing_leak, compile_with_previews};
pub use diagnostic::{Diagnostic, Error};
#[doc(hidden)]
pub use files::write_atomically;
#[doc(hidden)]
pub use files::{entries as folder_entries, read as read_file};
#[doc(hidden)]
pub use input::{LevelInput, add_missing_navigation};
pub use load::{Loaded, load};
#[doc(hidden)]
pub use progress::PreviewCallback;
pub use progress::{Progress, Stage, Watcher};
#[doc(hidden)]
pub use textures::{ModReader, STANDARD_PALETTE, SearchPaths};
#[doc(hidden)]
pub use written_brush::WrittenBrush;
