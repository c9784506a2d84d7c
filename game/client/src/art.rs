//! Models, pictures, sounds and music, by name. Each is decoded once, when it is first asked for.
//!
//! A mod's file that cannot be used gives a complaint, and the built-in one of its name stands in.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use halfspace_engine::asset::{AssetError, Font, Image, Model, Sound};
use halfspace_engine::audio::Score;

use halfspace_sim::assets::{AssetFile, Assets, FileError};

const MODELS: Kind = Kind { folder: "models", endings: &["glb", "gltf"] };
const SPRITES: Kind = Kind { folder: "sprites", endings: PICTURE_ENDINGS };
const PICTURES: Kind = Kind { folder: "interface", endings: PICTURE_ENDINGS };
const TEXTURES: Kind = Kind { folder: "textures", endings: PICTURE_ENDINGS };
const SOUNDS: Kind = Kind { folder: "sounds", endings: &["wav", "ogg"] };
const INSTRUMENTS: Kind = Kind { folder: "music/instruments", ..SOUNDS };
const SCORES: Kind = Kind { folder: "music", endings: &["score"] };
const PICTURE_ENDINGS: &[&str] = &["png", "tga", "jpg", "jpeg"];

/// Where one kind of art lies, and in what files.
#[derive(Clone, Copy)]
struct Kind {
    folder: &'static str,
    endings: &'static [&'static str],
}

impl Kind {
    fn paths(self, name: &str) -> Vec<String> {
        self.endings.iter().map(|ending| format!("{}/{name}.{ending}", self.folder)).collect()
    }
}

/// The file of the model `name`, not decoded.
pub fn model_file(assets: &Assets, name: &str) -> Result<Option<AssetFile>, FileError> {
    assets.read_any(&MODELS.paths(name))
}

/// The art that has been asked for so far. Clones share it.
#[derive(Clone, Default)]
pub struct Art(Arc<Shelves>);

#[derive(Default)]
struct Shelves {
    assets: Assets,
    models: Shelf<Arc<Model>>,
    sprites: Shelf<Arc<Image>>,
    pictures: Shelf<Arc<Image>>,
    sounds: Shelf<Sound>,
    instruments: Shelf<Sound>,
    scores: Shelf<Score>,
    complaints: Mutex<Vec<FileError>>,
}

type Shelf<T> = Mutex<BTreeMap<String, Option<T>>>;

impl Art {
    /// The art among `assets`.
    pub fn new(assets: Assets) -> Self {
        Self(Arc::new(Shelves { assets, ..Shelves::default() }))
    }

    /// A model, such as `machines/rusher`.
    pub fn model(&self, name: &str) -> Option<Arc<Model>> {
        self.fetch(&self.0.models, MODELS, name, |file| {
            let folder = file.path.rsplit_once('/').unwrap_or_default().0;
            let beside = |path: &str| match self.0.assets.read_from_mods(&[format!("{folder}/{path}")]) {
                Ok(Some(file)) => Ok(file.bytes.into_owned()),
                Ok(None) => Err(format!("`{path}` is not in the mod")),
                Err(cause) => Err(cause.to_string()),
            };
            Model::decode_among(&file.bytes, &beside).map(Arc::new)
        })
    }

    /// A strip of frames, such as `smoke`.
    pub fn sprite(&self, name: &str) -> Option<Arc<Image>> {
        self.fetch(&self.0.sprites, SPRITES, name, decode_picture)
    }

    /// A picture of the interface, such as `icon_health`.
    pub fn picture(&self, name: &str) -> Option<Arc<Image>> {
        self.fetch(&self.0.pictures, PICTURES, name, decode_picture)
    }

    /// A sound, such as `player/jump`.
    pub fn sound(&self, name: &str) -> Option<Sound> {
        self.fetch(&self.0.sounds, SOUNDS, name, |file| Sound::decode(&file.bytes))
    }

    /// A piece of music, such as `undertow`.
    pub fn score(&self, name: &str) -> Option<Score> {
        let instrument = |name: &str| {
            let sound = self.fetch(&self.0.instruments, INSTRUMENTS, name, |file| Sound::decode(&file.bytes));
            sound.ok_or_else(|| format!("there is no `{name}` in {}", INSTRUMENTS.folder))
        };
        self.fetch(&self.0.scores, SCORES, name, |file| Score::parse(&file.bytes, instrument))
    }

    /// Takes what was wrong with the files that have been asked for since the last call.
    pub fn complaints(&self) -> Vec<FileError> {
        std::mem::take(&mut lock(&self.0.complaints))
    }

    /// Decodes all the art in the mods, to hear of every broken file now.
    pub fn inspect(&self) -> Vec<FileError> {
        let names = |kind: Kind| {
            let name = move |path: String| {
                let (name, ending) = path.rsplit_once('.')?;
                kind.endings.contains(&ending).then(|| name.to_owned())
            };
            self.0.assets.listed_in_mods(kind.folder).filter_map(name)
        };
        names(MODELS).for_each(|name| _ = self.model(&name));
        names(SPRITES).for_each(|name| _ = self.sprite(&name));
        names(PICTURES).for_each(|name| _ = self.picture(&name));
        names(SOUNDS).for_each(|name| _ = self.sound(&name));
        names(SCORES).for_each(|name| _ = self.score(&name));
        Interface::new(self);
        self.complaints()
    }

    fn fetch<T: Clone, E: ToString>(
        &self,
        shelf: &Shelf<T>,
        kind: Kind,
        name: &str,
        decode: impl Fn(&AssetFile) -> Result<T, E>,
    ) -> Option<T> {
        if let Some(known) = lock(shelf).get(name) {
            return known.clone();
        }
        let decoded = self.decode(kind, name, decode);
        lock(shelf).insert(name.to_owned(), decoded.clone());
        decoded
    }

    fn decode<T, E: ToString>(&self, kind: Kind, name: &str, decode: impl Fn(&AssetFile) -> Result<T, E>) -> Option<T> {
        let among = |assets: &Assets| {
            let file = assets.read_any(&kind.paths(name))?;
            file.map(|file| decode(&file).map_err(|cause| FileError::new(&file.name, cause))).transpose()
        };
        among(&self.0.assets).unwrap_or_else(|complaint| {
            lock(&self.0.complaints).push(complaint);
            among(&Assets::built_in()).ok().flatten()
        })
    }
}

/// Whether files with this ending hold art.
pub fn is_art(ending: &str) -> bool {
    [MODELS, PICTURES, SOUNDS, SCORES].iter().any(|kind| kind.endings.contains(&ending))
}

/// The paths at which a mod may hold the texture `name`.
pub fn texture_paths(name: &str) -> Vec<String> {
    let name = name.replace('*', "#");
    let without_folders = name.rsplit_once('/').map(|(_, stem)| TEXTURES.paths(stem));
    [TEXTURES.paths(&name), without_folders.unwrap_or_default()].concat()
}

fn decode_picture(file: &AssetFile) -> Result<Arc<Image>, AssetError> {
    Image::decode(&file.bytes).map(Arc::new)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The pictures that are drawn over the view.
#[expect(missing_docs, reason = "the names say it")]
pub struct Interface {
    pub font: Font,
    pub logo: Image,
    pub crosshair: Image,
}

impl Interface {
    /// Those among `art`.
    pub fn new(art: &Art) -> Self {
        let picture = |name| Arc::unwrap_or_clone(art.picture(name).expect("a built-in picture stands in"));
        let font = art.decode(PICTURES, "font", |file| Font::decode(&file.bytes)).expect("the built-in font stands in");
        Self { font, logo: picture("logo"), crosshair: picture("crosshair") }
    }

    /// Those in the binary.
    pub fn built_in() -> Self {
        Self::new(&Art::default())
    }
}
