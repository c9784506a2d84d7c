//! The asset cache: models, pictures, sounds and music by name. Each is decoded once: ahead of play, or on first use.
//!
//! A broken file in a mod is reported as an error, and the built-in asset of that name is used instead.

mod clip_names;
mod fitted_model;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use clip_names::missing_clip_message;
pub use fitted_model::FittedModel;
use halfspace_engine::asset::{AssetError, Font, Image, Model, Sound, Track};
use halfspace_engine::audio::Score;
use halfspace_engine::foreign_format;
use halfspace_sim::assets::{AssetFile, Assets, FileError, PICTURE_EXTENSIONS};

const GLTF_MODELS: AssetKind = AssetKind { folder: "models", extensions: &["glb", "gltf"] };
/// Quake's models are looked for too, so that a mod that has one is told to convert it.
const MODELS: AssetKind = AssetKind { extensions: &["glb", "gltf", "mdl", "md2", "md3"], ..GLTF_MODELS };
const SPRITES: AssetKind = AssetKind { folder: "sprites", extensions: &PICTURE_EXTENSIONS };
const PICTURES: AssetKind = AssetKind { folder: "interface", extensions: &PICTURE_EXTENSIONS };
const SOUNDS: AssetKind = AssetKind { folder: "sounds", extensions: &["wav", "ogg"] };
const INSTRUMENTS: AssetKind = AssetKind { folder: "music/instruments", ..SOUNDS };
const MUSIC: AssetKind = AssetKind { folder: "music", extensions: &["score", "ogg", "wav"] };

/// The folder and file extensions of one kind of asset.
#[derive(Clone, Copy)]
struct AssetKind {
    folder: &'static str,
    extensions: &'static [&'static str],
}

impl AssetKind {
    /// The names of the assets of this kind among `paths`, which are relative to its folder.
    fn names(self, paths: Vec<String>) -> impl Iterator<Item = String> {
        paths.into_iter().filter_map(move |path| {
            let (name, extension) = path.rsplit_once('.')?;
            self.extensions.contains(&extension).then(|| name.to_owned())
        })
    }

    fn paths(self, name: &str) -> Vec<String> {
        self.extensions.iter().map(|extension| format!("{}/{name}.{extension}", self.folder)).collect()
    }
}

/// Reads the file of the model `name` without decoding it.
pub fn model_file(assets: &Assets, name: &str) -> Result<Option<AssetFile>, FileError> {
    assets.read_any(&GLTF_MODELS.paths(name))
}

/// The name that asks for no music.
pub const NO_MUSIC: &str = "none";

/// A piece of music.
pub enum Music {
    /// Notes, for the sequencer.
    Score(Score),
    /// A sound file.
    Track(Track),
}

/// The cache of decoded assets. Clones share it.
#[derive(Clone, Default)]
pub struct Art(Arc<Caches>);

#[derive(Default)]
struct Caches {
    assets: Assets,
    models: Cache<Arc<Model>>,
    sprites: Cache<Arc<Image>>,
    pictures: Cache<Arc<Image>>,
    sounds: Cache<Sound>,
    instruments: Cache<Sound>,
    music: Cache<Arc<Music>>,
    errors: Mutex<Vec<FileError>>,
}

/// Decoded assets by name. `None` records a failed load, so that it is not retried.
type Cache<T> = Mutex<BTreeMap<String, Option<T>>>;

impl Art {
    /// An empty cache that loads from `assets`.
    pub fn new(assets: Assets) -> Self {
        Self(Arc::new(Caches { assets, ..Caches::default() }))
    }

    /// A model, such as `machines/rusher`.
    pub fn model(&self, name: &str) -> Option<Arc<Model>> {
        self.get_or_load(&self.0.models, MODELS, name, |file| {
            let folder = file.path.rsplit_once('/').unwrap_or_default().0;
            let read_sibling = |path: &str| match self.0.assets.read_from_mods(&[format!("{folder}/{path}")]) {
                Ok(Some(file)) => Ok(file.bytes.into_owned()),
                Ok(None) => Err(format!("`{path}` is not in the mod")),
                Err(cause) => Err(cause.to_string()),
            };
            Model::decode_among(&file.bytes, &read_sibling).map(Arc::new)
        })
    }

    /// A sprite strip, such as `smoke`.
    pub fn sprite(&self, name: &str) -> Option<Arc<Image>> {
        self.get_or_load(&self.0.sprites, SPRITES, name, decode_picture)
    }

    /// A HUD or menu picture, such as `icon_health`.
    pub fn picture(&self, name: &str) -> Option<Arc<Image>> {
        self.get_or_load(&self.0.pictures, PICTURES, name, decode_picture)
    }

    /// A sound, such as `player/jump`.
    pub fn sound(&self, name: &str) -> Option<Sound> {
        self.get_or_load(&self.0.sounds, SOUNDS, name, |file| Sound::decode(&file.bytes))
    }

    /// A piece of music, such as `undertow`.
    pub fn music(&self, name: &str) -> Option<Arc<Music>> {
        self.get_or_load(&self.0.music, MUSIC, name, |file| self.decode_music(file).map(Arc::new))
    }

    fn decode_music(&self, file: &AssetFile) -> Result<Music, String> {
        if !file.path.ends_with(".score") {
            return Track::open(file.bytes.to_vec()).map(Music::Track).map_err(|cause| cause.to_string());
        }
        let instrument = |name: &str| {
            let sound = self.get_or_load(&self.0.instruments, INSTRUMENTS, name, |file| Sound::decode(&file.bytes));
            sound.ok_or_else(|| format!("there is no `{name}` in {}", INSTRUMENTS.folder))
        };
        Score::parse(&file.bytes, instrument).map(Music::Score).map_err(|cause| cause.to_string())
    }

    /// Takes the errors of the files loaded since the last call.
    pub fn take_errors(&self) -> Vec<FileError> {
        std::mem::take(&mut lock(&self.0.errors))
    }

    /// Decodes every model, picture, sound and score that has not been decoded yet.
    pub fn load_all(&self) {
        self.load_listed(|folder| self.0.assets.list(folder));
        let scores = AssetKind { extensions: &["score"], ..MUSIC };
        for name in scores.names(self.0.assets.list(MUSIC.folder)) {
            self.music(&name);
        }
    }

    /// Decodes the models, pictures and sounds among the files that `list` gives for each folder.
    fn load_listed(&self, list: impl Fn(&str) -> Vec<String>) {
        let names = |kind: AssetKind| kind.names(list(kind.folder));
        for name in names(SPRITES) {
            self.sprite(&name);
        }
        for name in names(PICTURES) {
            self.picture(&name);
        }
        for name in names(SOUNDS) {
            self.sound(&name);
        }
        for name in names(MODELS) {
            self.model(&name);
        }
    }

    /// Decodes every asset in the mods and returns the errors, so that broken files are reported before play.
    pub fn validate_mods(&self) -> Vec<FileError> {
        let list = |folder: &str| self.0.assets.listed_in_mods(folder).collect();
        self.load_listed(list);

        // Tracks are large, so they are not kept.
        for name in
            MUSIC.names(list(MUSIC.folder)).filter(|name| !name.starts_with("instruments/")).collect::<BTreeSet<_>>()
        {
            self.decode(MUSIC, &name, |file| self.decode_music(file));
        }
        UiArt::new(self);
        self.take_errors()
    }

    fn get_or_load<T: Clone, E: ToString>(
        &self,
        cache: &Cache<T>,
        kind: AssetKind,
        name: &str,
        decode: impl Fn(&AssetFile) -> Result<T, E>,
    ) -> Option<T> {
        if let Some(cached) = lock(cache).get(name) {
            return cached.clone();
        }
        let decoded = self.decode(kind, name, decode);
        lock(cache).insert(name.to_owned(), decoded.clone());
        decoded
    }

    fn decode<T, E: ToString>(
        &self,
        kind: AssetKind,
        name: &str,
        decode: impl Fn(&AssetFile) -> Result<T, E>,
    ) -> Option<T> {
        let load_from = |assets: &Assets| {
            let file = assets.read_any(&kind.paths(name))?;
            file.map(|file| decode(&file).map_err(|cause| decode_error(&file, cause))).transpose()
        };
        load_from(&self.0.assets).unwrap_or_else(|error| {
            lock(&self.0.errors).push(error);
            load_from(&Assets::built_in()).ok().flatten()
        })
    }
}

/// Whether files with this extension are assets that [`Art`] loads.
pub fn is_art(extension: &str) -> bool {
    [MODELS, PICTURES, SOUNDS, MUSIC].iter().any(|kind| kind.extensions.contains(&extension))
}

fn decode_error(file: &AssetFile, cause: impl ToString) -> FileError {
    let explanation = foreign_format::explain(&file.path, &file.bytes);
    FileError::new(&file.name, explanation.map_or_else(|| cause.to_string(), str::to_owned))
}

fn decode_picture(file: &AssetFile) -> Result<Arc<Image>, AssetError> {
    Image::decode(&file.bytes).map(Arc::new)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The font and pictures that every 2D screen needs.
pub struct UiArt {
    /// The font of all text but the HUD's large numerals.
    pub font: Font,
    /// The game's logo.
    pub logo: Image,
    /// The crosshair.
    pub crosshair: Image,
}

impl UiArt {
    /// Loads them from `art`.
    pub fn new(art: &Art) -> Self {
        let picture = |name| Arc::unwrap_or_clone(art.picture(name).expect("a built-in picture stands in"));
        let font = art.decode(PICTURES, "font", |file| Font::decode(&file.bytes)).expect("the built-in font stands in");
        Self { font, logo: picture("logo"), crosshair: picture("crosshair") }
    }

    /// The built-in set, without mods.
    pub fn built_in() -> Self {
        Self::new(&Art::default())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn once_all_is_loaded_no_built_in_file_is_left_to_decode() {
        let art = Art::default();
        art.load_all();
        let count = |folder: &str, extension: &str| {
            art.0.assets.list(folder).iter().filter(|path| path.ends_with(extension)).count()
        };
        assert_eq!(lock(&art.0.models).values().flatten().count(), count("models", ".glb"));
        assert_eq!(lock(&art.0.sounds).values().flatten().count(), count("sounds", ".wav"));
        assert_eq!(lock(&art.0.sprites).values().flatten().count(), count("sprites", ".png"));
        assert_eq!(lock(&art.0.music).values().flatten().count(), count("music", ".score"));
        assert!(art.take_errors().is_empty());
    }
}
