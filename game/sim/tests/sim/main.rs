//! The sim's behaviour, tested on stored levels so that no compiler is built. It is one program, so that it links once.
//!
//! Each `.level` in `tests/levels` is a full compile, with navigation, of the `.map` beside it. The maps are textured
//! with `skip`, so the files hold no textures or lightmaps. A test adds the point entities that it needs. After changing
//! a map or the compiler, write them again:
//!
//! ```text
//! HALFSPACE_ACCEPT_LEVELS=1 cargo test -p halfspace-tests stored_levels
//! ```

mod deltas;
mod determinism;
mod fixtures;
mod items;
mod machines;
mod movement;
mod movers;
mod random_input;
mod safety;
mod stored_level;
mod tables;
mod triggers;
mod weapons;
