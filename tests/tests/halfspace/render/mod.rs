//! The renderer: against a ray caster, against itself in every mode, and against stored pictures.

mod allocation;
mod commands;
mod extremes;
mod gallery;
mod pictures;
mod sameness;
mod truth;
