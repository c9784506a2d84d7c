//! The Halfspace game. This library serves the `halfspace` binary and its tests; nothing in it is promised.
//!
//! Data runs one way: input, Command, sim, Snapshot and Events, Scene, pixels.
#![doc(hidden)]

pub mod check;
pub mod cli;
pub mod client;
pub mod demo;
pub mod editor;
pub mod library;
pub mod net;
pub mod platform;
pub mod present;
pub mod save;
pub mod studio;
