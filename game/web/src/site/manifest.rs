//! The manifest: the list of a site's downloads, which stands in its page as JSON.

use halfspace_engine::level::Source;
use halfspace_replay::demo::LevelBundle;
use halfspace_sim::Rules;
use serde::{Deserialize, Serialize};

/// What a site holds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Manifest {
    /// The page's title. It also names the browser's database of the player's files.
    pub title: String,
    /// The WebAssembly module.
    pub module: SiteFile,
    /// The [`PackedMod`](super::PackedMod)s.
    pub mods: SiteFile,
    /// The built-in sounds and music, as one [`PackedMod`](super::PackedMod). The game starts without them.
    pub sounds: SiteFile,
    /// The levels. A new game starts on the first, and a name means the first level that has it.
    pub levels: Vec<SiteLevel>,
    /// The demos that can be linked to. The page opens on the first.
    pub demos: Vec<SiteDemo>,
    /// The demo that plays behind the menu.
    pub tour: SiteFile,
}

impl Manifest {
    /// Reads its JSON.
    pub fn parse(json: &str) -> Result<Self, String> {
        serde_json::from_str(json).map_err(|cause| format!("the page's list of files is damaged: {cause}"))
    }
}

/// A download, which is a gzip stream.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SiteFile {
    /// Its URL, relative to the page.
    pub path: String,
    /// Its compressed size.
    pub bytes: usize,
}

/// A compiled level.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SiteLevel {
    /// Without folder or extension.
    pub name: String,
    /// Its [`source_id`].
    pub source: String,
    /// Its `.level` file.
    pub file: SiteFile,
}

/// A demo.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SiteDemo {
    /// Its name in a link.
    pub name: String,
    /// Its `.demo` file.
    pub file: SiteFile,
}

/// Identifies a level's source as demos and saves carry it. The player has no compiler, so it finds their levels by this.
pub fn source_id(source: &Source) -> String {
    let bundle = LevelBundle::new("", source, &Rules::built_in_at(source.revision));
    blake3::Hash::from_bytes(bundle.source.content_hash()).to_hex().to_string()
}
