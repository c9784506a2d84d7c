//! Finds and reads the browser player that `game/web/build` makes.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};

use halfspace_engine::text::{decode_text, printable_line};
use halfspace_sim::assets::FileError;
use halfspace_tools::terminal::Outcome;
use halfspace_tools::{folder_entries, read_file};

/// The player's folder in a release, and under `target`.
const FOLDER: &str = "web-player";
const ADVICE: &str = "build it with game/web/build, or give its folder with --player";
/// The extensions of the files that the page loads by itself.
const STATIC_EXTENSIONS: [&str; 4] = [".js", ".css", ".png", ".ico"];

/// The files of the browser player.
pub(crate) struct PlayerFiles {
    /// The text of `index.html`, with its placeholders.
    pub(super) template: String,
    /// The WebAssembly module.
    pub(super) module: Vec<u8>,
    /// The scripts, styles and pictures, by name.
    pub(super) statics: BTreeMap<String, Vec<u8>>,
}

impl PlayerFiles {
    /// Reads the player in `folder`, or else the one that is installed with this program.
    pub(crate) fn open(folder: Option<&Path>) -> Outcome<Self> {
        let folder = folder.map_or_else(find, |folder| Ok(folder.to_owned()))?;
        let read = |name: &str| {
            let path = folder.join(name);
            read_file(&path)
                .map_err(|cause| format!("{}: {cause}; this is no whole browser player: {ADVICE}", path.display()))
        };
        let version = printable_line(&decode_text(&read("version.txt")?), 40);
        if version != env!("CARGO_PKG_VERSION") {
            let own = env!("CARGO_PKG_VERSION");
            return Err(
                format!("{}: this player is of version {version}, not {own}: {ADVICE}", folder.display()).into()
            );
        }
        read("main.js")?;
        let mut statics = BTreeMap::new();
        for (name, path) in folder_entries(&folder) {
            if STATIC_EXTENSIONS.iter().any(|extension| name.ends_with(extension)) {
                statics.insert(name, read_file(&path).map_err(|cause| FileError::new(path.display(), cause))?);
            }
        }
        Ok(Self { template: decode_text(&read("index.html")?), module: read("halfspace.wasm")?, statics })
    }
}

/// A release has the player beside the program. Cargo's programs are one folder below it, in `target/release`.
fn find() -> Outcome<PathBuf> {
    let program = env::current_exe()?;
    let mut places = program.ancestors().skip(1).take(2).map(|folder| folder.join(FOLDER));
    let missing = || format!("there is no browser player at {}: {ADVICE}", program.with_file_name(FOLDER).display());
    Ok(places.find(|folder| folder.is_dir()).ok_or_else(missing)?)
}
