//! The fuzz targets of tests/fuzz. Each parses an input, and runs whatever is accepted through the renderer and the
//! sim. They live here so that `cargo test` can run their seeds.

mod binary_formats;
mod chunks;
mod mod_files;
mod packets;
mod playthrough;
mod sampler;
mod seeds;
mod source_formats;

use std::fs;
use std::path::Path;

/// A fuzz target: one kind of untrusted input.
pub struct Target {
    /// What `cargo fuzz run` calls it.
    pub name: &'static str,
    /// Returns `None` if the input is rejected. Only a panic, a hang or a huge allocation is a failure.
    pub run: fn(&[u8]) -> Option<()>,
    /// Valid inputs for the initial corpus.
    pub seeds: fn() -> Vec<Vec<u8>>,
}

/// Every fuzz target.
pub const TARGETS: [Target; 8] = [
    Target { name: "map", run: source_formats::map, seeds: source_formats::maps },
    Target { name: "wad", run: source_formats::wad, seeds: source_formats::wads },
    Target { name: "script", run: source_formats::script, seeds: source_formats::scripts },
    Target { name: "level", run: binary_formats::level, seeds: binary_formats::levels },
    Target { name: "demo", run: binary_formats::demo, seeds: binary_formats::demos },
    Target { name: "save", run: binary_formats::save, seeds: binary_formats::saves },
    Target { name: "packets", run: packets::replay, seeds: packets::captures },
    Target { name: "mod_file", run: mod_files::mod_file, seeds: mod_files::mod_files },
];

impl Target {
    /// The target of this name.
    pub fn named(name: &str) -> &'static Self {
        TARGETS.iter().find(|target| target.name == name).expect("a target of that name")
    }

    /// Writes its seeds where cargo-fuzz looks for them.
    pub fn write_seeds(&self) {
        let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz/corpus").join(self.name);
        fs::create_dir_all(&corpus).expect("a folder for the corpus");
        for (number, seed) in (self.seeds)().iter().enumerate() {
            fs::write(corpus.join(format!("seed-{number}")), seed).expect("room for a seed");
        }
    }
}
