//! Loading: reads a map or runs a blueprint, and finds its textures. No later stage touches the disk.

use std::path::{Path, PathBuf};

use halfspace_engine::asset::Texture;
use halfspace_engine::level::{Entity, Revision, Source};
use halfspace_engine::text::decode_text;

use crate::blueprint::{self, BlueprintOutput};
use crate::diagnostic::{Diagnostic, Error, Remark};
use crate::expand::{self, Expansion};
use crate::map::Map;
use crate::revision::CompilerRevision;
use crate::source_map::{MapFile, SourceMap};
use crate::textures::{self, MapTextures, SearchPaths, TextureFinder};
use crate::written_brush::WrittenBrush;
use crate::{files, keys};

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
    source_map: Option<Box<SourceMap>>,
    expansion: Box<Expansion>,
    /// The textures of its faces. The source has their normal and gloss maps under a revision that has those.
    faces: Vec<Texture>,
    /// The source has these after the textures of its faces, under a revision that has skyboxes.
    skybox: Vec<Texture>,
}

/// Reads a `.map`, or runs a `.rhai` blueprint, and finds its textures: in `textures/` beside it, in its WADs, then
/// among the built-in ones. A WAD is looked for as the map writes it, then by its file name, beside the map and in each
/// of `wad_paths`.
///
/// # Errors
///
/// [`Error::Input`] if a file cannot be read, is broken, or is past a limit. A missing texture is only a warning, and
/// a missing or broken external map is an error of [`compile`](crate::compile()).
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
    let name = path.display().to_string();
    let loaded = Loaded::from_bytes(name.clone(), &bytes, SearchPaths::beside(path, wad_paths));
    loaded.map_err(|error| error.or_foreign_format(&name, &bytes))
}

impl Loaded {
    pub(crate) fn from_bytes(name: String, bytes: &[u8], search_paths: SearchPaths) -> Result<Self, Error> {
        let finder = |name: &str, map: &Map| TextureFinder::search(name, map.world(), search_paths);
        if !name.to_lowercase().ends_with(".rhai") {
            return Self::new(name, decode_text(bytes), None, search_paths, Revision::LATEST, finder);
        }
        let BlueprintOutput { map, source_map, warnings } = blueprint::evaluate(&name, bytes, search_paths)?;
        let mut loaded = Self::new(name, map, Some(source_map), search_paths, Revision::LATEST, finder)?;
        loaded.warnings.splice(..0, warnings);
        Ok(loaded)
    }

    /// A map that uses built-in textures only. Errors and warnings call it `name`.
    pub fn from_text(name: impl Into<String>, text: impl Into<String>) -> Result<Self, Error> {
        Self::from_source(name, Source::new(text, Vec::new()))
    }

    /// A map with its textures. Built-in textures may be left out, and of two with one name the later is used.
    pub fn from_source(name: impl Into<String>, source: Source) -> Result<Self, Error> {
        let finder = |_: &str, _: &Map| Ok(TextureFinder::with_textures(source.textures));
        Self::new(name.into(), source.map, None, SearchPaths::default(), source.revision, finder)
    }

    /// The same map, to be compiled and played under `revision`. A map that is read from a file or from text has
    /// [`Revision::LATEST`], and [`Self::from_source`] keeps the source's.
    #[doc(hidden)]
    #[must_use]
    pub fn with_revision(mut self, revision: Revision) -> Self {
        let textures = &mut self.source.textures;
        textures.clone_from(&self.faces);
        if !revision.has_later_light() {
            for texture in textures.iter_mut() {
                texture.normal = None;
                texture.gloss = None;
            }
        }
        if revision.has_skyboxes() {
            textures.extend_from_slice(&self.skybox);
        }
        self.source.revision = revision;
        self.expansion.set_revision(&mut self.map, revision);
        self
    }

    fn new<'a>(
        name: String,
        mut text: String,
        source_map: Option<SourceMap>,
        search_paths: SearchPaths,
        revision: Revision,
        finder: impl FnOnce(&str, &Map) -> Result<TextureFinder<'a>, Error>,
    ) -> Result<Self, Error> {
        let mut remarks = Vec::new();
        let own_file = MapFile::new(&name, &text, source_map.as_ref(), &[]);
        let mut map = Map::parse(&text, &mut remarks).map_err(|remark| own_file.error(remark))?;
        let expansion = Box::new(expand::expand(&mut map, &mut text, search_paths, revision, &mut remarks));
        keys::check(&map, &mut remarks);
        let map_file = MapFile::new(&name, &text, source_map.as_ref(), &expansion.files.embedded);
        let MapTextures { faces, skybox } =
            textures::load_all(&map, map_file, finder(&name, &map)?, search_paths, &mut remarks)?;
        let skybox = skybox.unwrap_or_else(|warning| {
            remarks.extend(revision.has_skyboxes().then_some(warning));
            Vec::new()
        });
        let warnings = map_file.diagnostics(remarks);
        let source_map = source_map.map(Box::new);
        Ok(Self { name, source: Source::new(text, Vec::new()), warnings, map, source_map, expansion, faces, skybox }
            .with_revision(revision))
    }

    /// All that the level depends on, and so what to key a cache by.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The warnings from reading its files.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The files of its external maps. One that is missing has the path at which it was first looked for.
    #[doc(hidden)]
    pub fn external_maps(&self) -> &[PathBuf] {
        &self.expansion.files.paths
    }

    /// Its entities, the world first, each with how many brushes it has.
    #[doc(hidden)]
    pub fn entities(&self) -> impl Iterator<Item = (&Entity, usize)> {
        self.map.entities.iter().map(|entity| (&entity.keys, entity.brushes.len()))
    }

    /// The line of the map on which the entity that starts at `entity_line` sets `key`, or else `entity_line`.
    #[doc(hidden)]
    pub fn key_line(&self, entity_line: u32, key: &str) -> u32 {
        // But for the world, which is first, the entities are in the order of the file.
        let entities = &self.map.entities;
        let index = entities[1..].binary_search_by_key(&entity_line, |entity| entity.keys.line);
        let entity = &entities[index.map_or(0, |index| index + 1)];
        if entity.keys.line == entity_line { entity.line_of(key) } else { entity_line }
    }

    /// Turns messages at lines of the map into diagnostics about the file that the user wrote, one for each cause.
    #[doc(hidden)]
    pub fn diagnostics(&self, remarks: impl IntoIterator<Item = (u32, String)>) -> Vec<Diagnostic> {
        self.map_file().diagnostics(remarks.into_iter().map(|(line, cause)| Remark::new(line, cause)).collect())
    }

    /// Every brush, as it is written.
    #[doc(hidden)]
    pub fn brushes(&self) -> impl Iterator<Item = WrittenBrush<'_>> {
        self.map.entities.iter().flat_map(move |entity| {
            entity.brushes.iter().map(move |brush| WrittenBrush::new(&self.map, &entity.keys, brush))
        })
    }

    pub(crate) fn map_file(&self) -> MapFile<'_> {
        MapFile::new(&self.name, &self.source.map, self.source_map.as_deref(), &self.expansion.files.embedded)
    }
}
