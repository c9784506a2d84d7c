//! Test support: map builders, soak tests, fuzz targets, and a sandbox for the two binaries.
#![expect(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "it uses files, processes, the environment and threads"
)]

pub mod binaries;
pub mod fuzz;
pub mod glb;
pub mod levels;
pub mod map_generator;
pub mod maps;
pub mod monster_soak;
pub mod movement_soak;
pub mod path_walks;
pub mod stress_fight;
pub mod test_model;
pub mod turning_movers;
