//! Demos and scripts with no window. `demo` knows nothing of bots, saves or pictures; this joins it to them.

mod crew;
mod film;
mod screening;
mod today;
mod viewfinder;

pub use crew::{Studio, record};
pub use film::Film;
use halfspace_engine::level::Level;
pub use screening::Screening;
pub use today::{Counterpart, Today, script_recording};
pub use viewfinder::Viewfinder;

use crate::level_loading::{Found, LibraryError, Quality};

/// Compiles a level, or takes it from a cache.
pub type Opener<'a> = &'a (dyn Fn(&Found, Quality) -> Result<Level, LibraryError> + Sync);
