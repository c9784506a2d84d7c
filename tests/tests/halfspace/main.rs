//! The integration tests: those that need a compiled level or a binary. They are one program, so that they link once.
#![expect(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "it uses files, processes, the environment and threads"
)]

mod application;
mod blueprints;
mod bot;
mod command_line;
mod compiler;
mod demos;
mod docs;
mod fuzzing;
mod io_failures;
mod light;
mod machines;
mod modding;
mod models;
mod movement;
mod movers;
mod navigation;
mod network;
mod presenting;
mod publishing;
mod render;
mod rules;
mod scripts;
mod shifting;
mod textures;
mod version_1;
mod world;
