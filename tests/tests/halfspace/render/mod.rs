//! The renderer: against a ray caster, against itself in every mode, and against stored pictures.

mod allocation;
mod commands;
mod edge_cases;
mod fixtures;
mod invariants;
mod pictures;
mod reference;
