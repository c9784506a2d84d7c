//! Picks the files of a mod that the game reads while it plays. Level sources and textures are in the compiled levels.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use halfspace_engine::text::printable;
use halfspace_sim::assets::{Assets, FileError, PICTURE_EXTENSIONS};
use halfspace_tools::mods::DiskMod;
use halfspace_web::site::PackedMod;

const SOUND_EXTENSIONS: &[&str] = &["wav", "ogg"];
/// Each folder, and the extensions that are read in it. Any other file, such as a model's `.blend`, is not made public.
const PLAYED_FILES: [(&str, &[&str]); 6] = [
    ("interface", &PICTURE_EXTENSIONS),
    ("models", &["glb", "gltf", "bin", "png", "tga", "jpg", "jpeg"]),
    ("music", &["score", "ogg", "wav"]),
    ("rules", &["toml", "rhai"]),
    ("sounds", SOUND_EXTENSIONS),
    ("sprites", &PICTURE_EXTENSIONS),
];
const INSTRUMENTS: &str = "music/instruments/";
const CAMPAIGN: &str = "levels/campaign.txt";

/// A mod that has files to publish.
#[derive(Clone)]
pub(super) struct SiteMod {
    pub(super) path: PathBuf,
    pub(super) files: Rc<[(String, Vec<u8>)]>,
}

impl PartialEq for SiteMod {
    fn eq(&self, other: &Self) -> bool {
        self.path == other.path
    }
}

/// Reads each mod once.
pub(super) struct ModPacker {
    read: BTreeMap<PathBuf, SiteMod>,
    warn: fn(&str),
}

impl ModPacker {
    pub(super) fn new(warn: fn(&str)) -> Self {
        Self { read: BTreeMap::new(), warn }
    }

    /// The mods of `assets` that have files to publish, the lowest first.
    pub(super) fn pack(&mut self, assets: &Assets) -> Result<Vec<SiteMod>, FileError> {
        for path in assets.mods() {
            if !self.read.contains_key(path) {
                let files = played_files(path, self.warn)?.into();
                self.read.insert(path.to_owned(), SiteMod { path: path.to_owned(), files });
            }
        }
        Ok(assets.mods().map(|path| self.read[path].clone()).filter(|it| !it.files.is_empty()).collect())
    }
}

fn played_files(root: &Path, warn: fn(&str)) -> Result<Vec<(String, Vec<u8>)>, FileError> {
    let disk_mod = DiskMod::open(root).map_err(|cause| FileError::new(root.display(), cause))?;
    let mut paths = vec![CAMPAIGN.to_owned()];
    for (folder, extensions) in PLAYED_FILES {
        let is_played = |path: &String| {
            let extensions = if path.starts_with(INSTRUMENTS) { SOUND_EXTENSIONS } else { extensions };
            path.rsplit_once('.').is_some_and(|(_, extension)| extensions.contains(&extension))
        };
        let listed = disk_mod.list(folder).into_iter().map(|path| format!("{folder}/{path}"));
        let (played, unread): (Vec<_>, Vec<_>) = listed.partition(is_played);
        if let Some(first) = unread.first() {
            let more = if unread.len() > 1 { format!(" and {} more", unread.len() - 1) } else { String::new() };
            warn(&format!("{}: left out, as the game reads no such file: {}{more}", root.display(), printable(first)));
        }
        paths.extend(played);
    }
    let read = |path: String| {
        let (name, bytes) = disk_mod.read(&path)?;
        Some(bytes.map(|bytes| (path, bytes)).map_err(|cause| FileError::new(name, cause)))
    };
    paths.into_iter().filter_map(read).collect()
}

/// The site's file of mods. They are known by their own names, and not by where they lie on this computer.
pub(super) fn to_bytes<'a>(mods: &[SiteMod], level_names: impl Iterator<Item = &'a str>) -> Vec<u8> {
    let mut packed: Vec<PackedMod> = Vec::new();
    for SiteMod { path, files } in mods {
        let mut name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        if packed.iter().any(|other| other.name == name) {
            name = format!("{}/{name}", packed.len());
        }
        packed.push(PackedMod { name, files: files.to_vec() });
    }
    // A line of `campaign.txt` counts only if the mods list its level. The levels themselves are downloaded apart.
    if let Some(top) = packed.last_mut() {
        top.files.extend(level_names.map(|name| (format!("levels/{}.level", name.to_lowercase()), Vec::new())));
    }
    PackedMod::to_bytes(&packed)
}

/// The site's file of the built-in sounds and music, which the player's module leaves out.
pub(super) fn built_in_sounds() -> Result<Vec<u8>, FileError> {
    let assets = Assets::built_in();
    let mut files = Vec::new();
    for folder in ["music", "sounds"] {
        for path in assets.list(folder) {
            files.extend(assets.read(&format!("{folder}/{path}"))?.map(|file| (file.path, file.bytes.into_owned())));
        }
    }
    Ok(PackedMod::to_bytes(&[PackedMod { name: "built-in".into(), files }]))
}
