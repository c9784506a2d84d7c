//! Uses the engine as another game would: through its promised items only, on small maps.

mod controller;
mod maps;
mod models;
mod paths;
mod queries;
