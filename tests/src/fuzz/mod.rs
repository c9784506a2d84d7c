//! What the fuzzers in tests/fuzz do with an input: read it, and put all that is accepted through the renderer and the
//! sim. It lives here so that `cargo test` can try their seeds.

mod chunks;
mod mod_files;
mod packets;
mod sampler;
mod sources;
mod stored;
mod trial;

use std::fs;
use std::path::Path;

/// One kind of input.
pub struct Target {
    /// What `cargo fuzz run` calls it.
    pub name: &'static str,
    /// Gives `None` for an input that is refused. Only a panic, a hang or a huge allocation is a fault.
    pub run: fn(&[u8]) -> Option<()>,
    /// Sound inputs to start from.
    pub seeds: fn() -> Vec<Vec<u8>>,
}

/// Every kind.
pub const TARGETS: [Target; 8] = [
    Target { name: "map", run: sources::map, seeds: sources::maps },
    Target { name: "wad", run: sources::wad, seeds: sources::wads },
    Target { name: "script", run: sources::script, seeds: sources::scripts },
    Target { name: "level", run: stored::level, seeds: stored::levels },
    Target { name: "demo", run: stored::demo, seeds: stored::demos },
    Target { name: "save", run: stored::save, seeds: stored::saves },
    Target { name: "packets", run: packets::conversation, seeds: packets::conversations },
    Target { name: "mod_file", run: mod_files::mod_file, seeds: mod_files::mod_files },
];

impl Target {
    /// The target of this name.
    pub fn named(name: &str) -> &'static Self {
        TARGETS.iter().find(|target| target.name == name).expect("a target of that name")
    }

    /// Writes its seeds where cargo-fuzz looks for them.
    pub fn sow(&self) {
        let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz/corpus").join(self.name);
        fs::create_dir_all(&corpus).expect("a folder for the corpus");
        for (number, seed) in (self.seeds)().iter().enumerate() {
            fs::write(corpus.join(format!("seed-{number}")), seed).expect("room for a seed");
        }
    }
}

/// The bytes of each file with this ending in these folders below tests/.
fn files_in(folders: &[&str], ending: &str) -> Vec<Vec<u8>> {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR"));
    let paths_in = |folder: &&str| {
        let mut entries = halfspace_tools::folder_entries(&tests.join(folder));
        entries.retain(|(name, _)| name.ends_with(ending));
        assert!(!entries.is_empty(), "tests/{folder} has no {ending} file");
        entries
    };
    folders.iter().flat_map(paths_in).map(|(_, path)| fs::read(path).expect("a seed")).collect()
}
