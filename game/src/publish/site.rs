//! Builds a site's files in memory.
//!
//! Every file but the page has its hash in its path, so no cache can mix two versions of a site.

use std::collections::BTreeMap;
use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use halfspace_engine::container::without_compression;
use halfspace_engine::level::PlayableLevel;
use halfspace_engine::text::printable_line;
use halfspace_tools::terminal::Outcome;
use halfspace_web::site::{Manifest, SiteDemo, SiteFile, SiteLevel, source_id};

use super::contents::Contents;
use super::player_files::PlayerFiles;
use super::{mods, page, picture, tour};
use crate::level_loading::{LevelLoadError, ResolvedLevel};

/// The most characters in a title.
pub(crate) const MAX_TITLE: usize = 80;
pub(super) const PAGE: &str = "index.html";
/// The hexadecimal digits of a hash in a path.
const HASH_DIGITS: usize = 16;

/// Files by their paths, with `/` between the parts.
pub(super) type Files = BTreeMap<String, Vec<u8>>;

/// A whole site.
pub(crate) struct Site {
    pub(crate) files: Files,
    /// The bytes that are downloaded before the first level can be played.
    pub(crate) first_download: usize,
}

impl Site {
    /// Compiles the levels with `compile`, and puts the site together.
    pub(crate) fn build(
        contents: Contents,
        player: PlayerFiles,
        title: Option<String>,
        compile: &dyn Fn(&ResolvedLevel) -> Result<PlayableLevel, LevelLoadError>,
    ) -> Outcome<Self> {
        let (first, later) = contents.levels.split_first().ok_or("levels/campaign.txt names no level to publish")?;
        let first_level = compile(first)?;
        let mut files = Files::new();
        let level_names = contents.levels.iter().map(|level| level.name.as_str());
        let mut manifest = Manifest {
            title: title.unwrap_or_else(|| title_of(&first.name, &first_level)),
            module: add_download(&mut files, "module", &player.module),
            mods: add_download(&mut files, "mods", &mods::to_bytes(&contents.mods, level_names)),
            tour: add_download(&mut files, "tour", &without_compression(&tour::record(first, &first_level)?)?),
            sounds: add_download(&mut files, "sounds", &mods::built_in_sounds()?),
            levels: vec![add_level(&mut files, &first.name, &first_level)?],
            demos: Vec::new(),
        };
        let jpeg = picture::draw(&first_level, &first.assets)?;
        let picture = format!("data/picture-{}.jpg", short_hash([&jpeg]));
        files.insert(picture.clone(), jpeg);
        let player_folder = format!("player-{}", short_hash(player.statics.values()));
        files.extend(player.statics.into_iter().map(|(name, bytes)| (format!("{player_folder}/{name}"), bytes)));
        let before_page: usize = files.values().map(Vec::len).sum();

        for level in later {
            manifest.levels.push(add_level(&mut files, &level.name, &compile(level)?)?);
        }
        for (name, bytes) in &contents.demos {
            manifest.demos.push(SiteDemo { name: name.clone(), file: add_download(&mut files, "demo", bytes) });
        }
        let page = page::fill(&player.template, &manifest, &picture, &player_folder)?;
        let first_download = before_page + page.len() - manifest.sounds.bytes;
        files.insert(PAGE.into(), page.into_bytes());
        Ok(Self { files, first_download })
    }
}

fn title_of(name: &str, level: &PlayableLevel) -> String {
    let message = level.entities()[0].get("message").unwrap_or_default().replace("\\n", " ");
    let title = printable_line(&message, MAX_TITLE);
    if title.is_empty() { printable_line(name, MAX_TITLE) } else { title }
}

fn add_level(files: &mut Files, name: &str, level: &PlayableLevel) -> Outcome<SiteLevel> {
    let file = add_download(files, "level", &without_compression(&level.to_bytes())?);
    Ok(SiteLevel { name: name.to_owned(), source: source_id(level.source()), file })
}

/// The page decompresses it, since many hosts compress nothing. Some take `.gz` as a reason to decompress it on the way.
fn add_download(files: &mut Files, kind: &str, bytes: &[u8]) -> SiteFile {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    let compressed = encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("memory takes any bytes");
    let file = SiteFile { path: format!("data/{kind}-{}.bin", short_hash([&compressed])), bytes: compressed.len() };
    files.insert(file.path.clone(), compressed);
    file
}

fn short_hash<'a>(parts: impl IntoIterator<Item = &'a Vec<u8>>) -> String {
    let mut hasher = blake3::Hasher::new();
    for part in parts {
        hasher.update(part);
    }
    hasher.finalize().to_hex()[..HASH_DIGITS].to_owned()
}
