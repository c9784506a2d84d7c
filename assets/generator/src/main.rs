//! Writes the game's art and sound into `assets/data`, and contact sheets to judge them by.
//! The output is the same on every machine, so a test can hold the committed files against it.

mod models;
mod sounds;
mod textures;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use clap::{Parser, ValueEnum};

/// Generated files: each one's path below the output folder, and its bytes.
type Files = Vec<(String, Vec<u8>)>;

const DATA_FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../data");
/// From the data folder.
const EXAMPLE_FOLDER: &str = "../../examples/stokehold";

#[derive(Parser)]
#[command(about)]
enum Task {
    /// Write the assets into assets/data
    Write {
        /// Only this kind of asset
        kind: Option<Kind>,
    },
    /// Write contact sheets: tiled textures, posed models and spectrograms
    Sheets {
        /// Where to put them
        folder: PathBuf,
        /// Only this kind of asset
        kind: Option<Kind>,
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    Textures,
    Models,
    Sounds,
    /// The models and sounds of the example mod
    Example,
}

impl Kind {
    fn files(self) -> Files {
        match self {
            Kind::Textures => textures::files(),
            Kind::Models => models::files(),
            Kind::Sounds => sounds::files(),
            Kind::Example => {
                let files = models::example_files().into_iter().chain(sounds::example_files());
                files.map(|(name, bytes)| (format!("{EXAMPLE_FOLDER}/{name}"), bytes)).collect()
            }
        }
    }

    fn sheets(self) -> Files {
        match self {
            Kind::Textures => textures::sheets(),
            Kind::Models => models::sheets(),
            Kind::Sounds => sounds::sheets(),
            Kind::Example => models::example_sheets(),
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let (folder, only, make): (PathBuf, Option<Kind>, fn(Kind) -> Files) = match Task::parse() {
        Task::Write { kind } => (DATA_FOLDER.into(), kind, Kind::files),
        Task::Sheets { folder, kind } => (folder, kind, Kind::sheets),
    };
    let kinds = if only.is_some() { only.as_slice() } else { Kind::value_variants() };
    for (name, bytes) in kinds.iter().copied().flat_map(make) {
        let path = folder.join(name);
        write(&path, &bytes).map_err(|cause| format!("cannot write {}: {cause}", path.display()))?;
    }
    Ok(())
}

fn write(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    fs::write(path, bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_committed_files_are_what_the_generator_writes() {
        for kind in Kind::value_variants() {
            for (name, bytes) in kind.files() {
                let committed = fs::read(Path::new(DATA_FOLDER).join(&name)).unwrap_or_default();
                assert!(committed == bytes, "{name} is stale: run `cargo run -p halfspace-generator -- write`");
            }
        }
    }
}
