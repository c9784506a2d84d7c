//! Level loading: resolves a name or a path to a level, compiles it if it comes as source, and caches the result.
//! No other module calls the compiler.

mod background_compile;
mod compile;
mod diagnose;
mod disk_cache;
mod error;
mod file_watcher;
mod hot_reload;
mod level_cache;
mod precheck;
mod resolve;

pub use background_compile::{BackgroundCompile, CompileMessage};
pub use compile::{CompileQuality, CompiledLevel};
pub(crate) use diagnose::Diagnosis;
pub(crate) use disk_cache::store_in_cache;
pub use error::LevelLoadError;
pub use halfspace_tools::{Diagnostic, Progress, Watcher};
pub use level_cache::LevelCache;
pub use resolve::{LevelLocation, ResolvedLevel};
