//! The asset generator: writes the game's textures, models and sounds into `assets/data`, and contact sheets to review
//! them. The output is the same on every machine, so a test can compare the committed files with it.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

mod contact_sheet;
mod glyphs;
mod icon;
mod models;
mod output;
mod palette;
mod png;
mod sounds;
mod textures;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use clap::{Parser, ValueEnum};
use output::{DATA_FOLDER, Files};

/// Relative to the data folder.
const EXAMPLE_FOLDER: &str = "../../examples/stokehold";
const ICON_FILE: &str = "../../game/icon.ico";

#[derive(Parser)]
#[command(about)]
enum Command {
    /// Write the assets into assets/data
    Write {
        /// Only this kind of asset
        kind: Option<AssetKind>,
    },
    /// Write contact sheets: tiled textures, posed models and spectrograms
    Sheets {
        /// Where to put them
        folder: PathBuf,
        /// Only this kind of asset
        kind: Option<AssetKind>,
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum AssetKind {
    Textures,
    Models,
    Sounds,
    /// The Windows program's icon
    Icon,
    /// The models and sounds of the example mod
    Example,
}

impl AssetKind {
    fn files(self) -> Files {
        match self {
            AssetKind::Textures => textures::files(),
            AssetKind::Models => models::files(),
            AssetKind::Sounds => sounds::files(),
            AssetKind::Icon => vec![(ICON_FILE.to_owned(), icon::ico_file())],
            AssetKind::Example => {
                let files = models::example_files().into_iter().chain(sounds::example_files());
                files.map(|(name, bytes)| (format!("{EXAMPLE_FOLDER}/{name}"), bytes)).collect()
            }
        }
    }

    fn sheets(self) -> Files {
        match self {
            AssetKind::Textures => textures::sheets(),
            AssetKind::Models => models::sheets(),
            AssetKind::Sounds => sounds::sheets(),
            AssetKind::Icon => icon::sheets(),
            AssetKind::Example => models::example_sheets(),
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let (folder, only, make): (PathBuf, Option<AssetKind>, fn(AssetKind) -> Files) = match Command::parse() {
        Command::Write { kind } => (DATA_FOLDER.into(), kind, AssetKind::files),
        Command::Sheets { folder, kind } => (folder, kind, AssetKind::sheets),
    };
    let kinds = if only.is_some() { only.as_slice() } else { AssetKind::value_variants() };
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
        for kind in AssetKind::value_variants() {
            for (name, bytes) in kind.files() {
                let committed = fs::read(Path::new(DATA_FOLDER).join(&name)).unwrap_or_default();
                assert!(committed == bytes, "{name} is stale: run `cargo run -p halfspace-generator -- write`");
            }
        }
    }
}
