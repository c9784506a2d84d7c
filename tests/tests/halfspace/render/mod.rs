//! The renderer: against a ray caster, against itself in every mode, and against stored pictures.

mod allocation;
mod commands;
mod edge_cases;
mod effects;
mod fixtures;
mod invariants;
mod models;
mod mover_looks;
mod moving_water;
mod pictures;
mod reference;
mod relief;
mod scene_fog;
mod shadows;
mod skybox;
mod stages;
mod turned_movers;
