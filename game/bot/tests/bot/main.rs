//! The bot's behaviour, tested on stored levels so that no compiler is built. It is one program, so that it links once.
//! The puzzles that each need a map of their own are in the `halfspace-tests` crate.
//!
//! Each `.level` in `tests/levels` is a full compile, with navigation, of the `.map` beside it. The maps are textured
//! with `skip`, so the files hold no textures or lightmaps. A test adds the point entities that it needs. After changing
//! a map or the compiler, write them again:
//!
//! ```text
//! HALFSPACE_ACCEPT_LEVELS=1 cargo test -p halfspace-tests stored_levels
//! ```

mod bot_game;
mod combat;
mod fixtures;
mod puzzles;
mod reachability;
#[path = "../../../sim/tests/sim/stored_level.rs"]
mod stored_level;
