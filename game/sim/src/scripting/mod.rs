//! The language of mods' scripts: Rhai with vectors, less what could escape the limits or differ between platforms. It
//! knows the names of the game's functions, and `world::script` defines them.

mod data;
mod handle;
mod hooks;
mod language;
pub(crate) mod limits;
mod names;
mod program;

pub(crate) use data::{Data, number};
pub(crate) use handle::Handle;
pub(crate) use hooks::{Hook, HookSet, Owner};
pub(crate) use language::{RhaiResult, base_engine, check_variable};
pub use names::{FUNCTIONS, PROPERTIES, hook_signatures};
pub(crate) use program::{Fault, Program};
