//! The compiler's one contact with the disk: a map and its textures, read into a value.

use std::path::{Path, PathBuf};

use halfspace_engine::level::{Entity, Level, Source};

use crate::blueprint::{self, Drawn, Origins};
use crate::diagnostic::{Diagnostic, Error, Remark, Subject};
use crate::files;
use crate::map::Map;
use crate::textures::{self, Shelves, Surroundings};
use halfspace_engine::text::decode_text;

/// A map with all its textures, ready to [`compile`](crate::compile()). It comes from [`load()`], or from memory:
///
/// ```
/// use halfspace_engine::asset::{Image, Texture, TextureOrigin};
/// use halfspace_engine::level::Source;
/// use halfspace_tools::Loaded;
///
/// let map = r#"{ "classname" "worldspawn" {
///     ( 0 0 0 ) ( 0 1 0 ) ( 1 0 0 ) red 0 0 0 1 1
///     ( 0 0 0 ) ( 1 0 0 ) ( 0 0 1 ) plaid 0 0 0 1 1
/// } }"#;
/// let red = Texture::new("red", Image::new(1, 1, vec![0xffff_0000])?, None, TextureOrigin::File);
/// let loaded = Loaded::from_source("mine.map", Source::new(map, vec![red]))?;
/// assert!(loaded.warnings()[0].to_string().starts_with("mine.map:3: the texture `plaid` was not found"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Loaded {
    pub(crate) name: String,
    pub(crate) source: Source,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) map: Map,
    origins: Option<Origins>,
}

/// Reads a `.map`, or runs a `.rhai` blueprint, and finds its textures: in `textures/` beside it, in its WADs, then
/// among the built-in ones. A WAD is looked for as the map writes it, then by its file name, beside the map and in each
/// of `wad_paths`.
///
/// # Errors
///
/// [`Error::Input`] if a file cannot be read, is broken, or is past a limit. A missing texture is only a warning.
///
/// # Examples
///
/// ```no_run
/// let loaded = halfspace_tools::load("maps/rooms.map".as_ref(), &["quake/wads".into()])?;
/// for warning in loaded.warnings() {
///     eprintln!("warning: {warning}");
/// }
/// # Ok::<(), halfspace_tools::Error>(())
/// ```
pub fn load(path: &Path, wad_paths: &[PathBuf]) -> Result<Loaded, Error> {
    let bytes = files::read(path).map_err(|cause| Error::about(path.display(), cause))?;
    Loaded::from_bytes(path.display().to_string(), &bytes, Surroundings::of(path, wad_paths))
}

/// What a user may name as a level.
#[doc(hidden)]
pub enum Input {
    Source(Loaded),
    Compiled(Level),
}

impl Input {
    /// Reads the file at `path`, or else the built-in level of that name.
    pub fn open(path: &Path, wad_paths: &[PathBuf]) -> Result<Self, Error> {
        let name = path.display().to_string();
        let built_in =
            |ending| Some((format!("{name}.{ending}"), halfspace_assets::file(&format!("levels/{name}.{ending}"))?));
        if let Some((file, bytes)) = ["rhai", "map"].into_iter().find_map(built_in).filter(|_| !path.is_file()) {
            return Self::from_bytes(file, bytes, Surroundings::default());
        }
        let bytes = files::read(path).map_err(|cause| Error::about(&name, cause))?;
        Self::from_bytes(name, &bytes, Surroundings::of(path, wad_paths))
    }

    /// Reads what a file holds, which may have come out of a mod. `name` has the file's ending.
    pub fn from_bytes(name: String, bytes: &[u8], surroundings: Surroundings) -> Result<Self, Error> {
        if Level::is_level_file(bytes) || name.to_lowercase().ends_with(".level") {
            return Level::from_bytes(bytes).map(Self::Compiled).map_err(|cause| Error::about(&name, cause));
        }
        Loaded::from_bytes(name, bytes, surroundings).map(Self::Source)
    }
}

impl Loaded {
    fn from_bytes(name: String, bytes: &[u8], surroundings: Surroundings) -> Result<Self, Error> {
        let shelves = |map: &Map| Shelves::around(map.world(), surroundings);
        if !name.to_lowercase().ends_with(".rhai") {
            return Self::new(name, decode_text(bytes), None, shelves);
        }
        let Drawn { map, origins, warnings } = blueprint::draw(&name, bytes, surroundings)?;
        let mut loaded = Self::new(name, map, Some(origins), shelves)?;
        loaded.warnings.splice(..0, warnings);
        Ok(loaded)
    }

    /// A map that uses built-in textures only. Errors and warnings call it `name`.
    pub fn from_text(name: impl Into<String>, text: impl Into<String>) -> Result<Self, Error> {
        Self::from_source(name, Source::new(text, Vec::new()))
    }

    /// A map with its textures. It need not bring those that are built in, and of two with one name the later is used.
    pub fn from_source(name: impl Into<String>, source: Source) -> Result<Self, Error> {
        Self::new(name.into(), source.map, None, |_| Ok(Shelves::holding(source.textures)))
    }

    fn new<'a>(
        name: String,
        text: String,
        origins: Option<Origins>,
        shelves: impl FnOnce(&Map) -> Result<Shelves<'a>, Error>,
    ) -> Result<Self, Error> {
        let (subject, mut remarks) = (Subject { name: &name, text: &text, origins: origins.as_ref() }, Vec::new());
        let map = Map::parse(&text, &mut remarks).map_err(|fault| subject.error(fault))?;
        let textures = textures::gather(&map, subject, shelves(&map)?, &mut remarks)?;
        Ok(Self { warnings: subject.grouped(remarks), name, source: Source::new(text, textures), map, origins })
    }

    /// All that the level depends on, and so what to key a cache by.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// What was odd about its files.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Its entities as they were written, the world first, each with how many brushes it has.
    #[doc(hidden)]
    pub fn entities(&self) -> impl Iterator<Item = (&Entity, usize)> {
        self.map.entities.iter().map(|entity| (&entity.keys, entity.brushes.len()))
    }

    /// Turns causes at lines of the map into diagnostics about the file that the user wrote, one for each cause.
    #[doc(hidden)]
    pub fn diagnostics(&self, remarks: impl IntoIterator<Item = (u32, String)>) -> Vec<Diagnostic> {
        self.subject().grouped(remarks.into_iter().map(|(line, cause)| Remark::new(line, cause)).collect())
    }

    pub(crate) fn subject(&self) -> Subject<'_> {
        Subject { name: &self.name, text: &self.source.map, origins: self.origins.as_ref() }
    }
}
