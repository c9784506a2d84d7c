//! The `.level` file: a chunk for each part of a level.
//!
//! The source comes first, so a later version can open an old file by compiling it again.

use super::light::BakedLighting;
use super::stored::v1;
use super::stored::v2::{SourceReader, SourceWriter};
use super::{Level, LevelError, Revision, Source};
use crate::container::{Format, MAX_DATA_BYTES, Reader, Tag, chunk, data_bytes};

/// Version 2 adds the `REVN` chunk, and encodes the source's images.
const LEVEL: Format = Format { name: "level", magic: *b"HSPLEVEL", version: 2 };
/// The source with its images as texels, which is only read.
const SOURCE_V1: Tag = *b"SRCE";
const SOURCE_V2: Tag = *b"SRC2";
/// The directions of the lightmaps. It is left out if none has any.
const DIRECTIONS: Tag = *b"LDIR";

impl Level {
    /// The bytes of a `.level` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let directions = self.light.stored_directions();
        [
            LEVEL.header(),
            chunk(SOURCE_V2, &SourceWriter::default().store(self.source())),
            chunk(*b"REVN", &self.revision().number()),
            chunk(*b"GEOM", &self.geometry),
            chunk(*b"BEVL", &self.bevels),
            chunk(*b"PVIS", &self.visibility),
            chunk(*b"LITE", &self.light),
            if directions.is_empty() { Vec::new() } else { chunk(DIRECTIONS, &directions) },
            chunk(*b"NAVI", &self.navigation),
        ]
        .concat()
    }

    /// Checks that [`Self::to_bytes`] is within the limit on a file's size, without making the bytes.
    #[doc(hidden)]
    pub fn check_file_size(&self) -> Result<(), LevelError> {
        let parts = [
            (data_bytes(&SourceWriter::default().store(self.source())), "map and pictures"),
            (data_bytes(&self.geometry) + data_bytes(&self.bevels), "geometry"),
            (data_bytes(&self.visibility), "PVS"),
            (data_bytes(&self.light) + data_bytes(&self.light.stored_directions()), "light"),
            (data_bytes(&self.navigation), "navigation"),
        ];
        if parts.iter().map(|(bytes, _)| bytes).sum::<usize>() <= MAX_DATA_BYTES {
            return Ok(());
        }
        let sizes = parts.map(|(bytes, part)| format!("{} MB of {part}", bytes >> 20)).join(", ");
        Err(LevelError { cause: format!("the limit is {} MB in a level, and it has {sizes}", MAX_DATA_BYTES >> 20) })
    }

    /// Whether `bytes` start with the magic number of a `.level` file.
    #[doc(hidden)]
    pub fn is_level_file(bytes: &[u8]) -> bool {
        bytes.starts_with(&LEVEL.magic)
    }

    /// Reads and validates the bytes of a `.level` file.
    ///
    /// # Errors
    /// If they are not a level file, have a newer version or revision, are damaged, or fail validation.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, LevelError> {
        Self::read(LEVEL.open(bytes)?, SourceReader::default())
    }

    /// As [`Self::from_bytes`], but the level shares the images that `source` has too, which are not decoded again.
    #[doc(hidden)]
    pub fn from_bytes_sharing(bytes: &[u8], source: &Source) -> Result<Self, LevelError> {
        Self::read(LEVEL.open(bytes)?, SourceReader::sharing(source))
    }

    fn read(mut file: Reader, mut sources: SourceReader) -> Result<Self, LevelError> {
        let mut source = match file.peek() {
            Some(SOURCE_V1) => file.read::<v1::StoredSource>(SOURCE_V1)?.into_source(Revision::R1),
            _ => sources.load(file.read(SOURCE_V2)?, Revision::R1)?,
        };
        if file.version() > 1 {
            source.revision = file.read::<u32>(*b"REVN")?.try_into()?;
        }
        let level = Self::new(source, file.read(*b"GEOM")?, file.read(*b"BEVL")?)?;
        let level = level.with_visibility(file.read(*b"PVIS")?)?;
        let light: BakedLighting = file.read(*b"LITE")?;
        let level = level.with_light(light.with_directions(file.read_optional(DIRECTIONS)?.unwrap_or_default())?)?;
        let navigation = file.read(*b"NAVI")?;
        file.finish()?;
        match navigation {
            Some(navigation) => level.with_navigation(navigation),
            None => Ok(level),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::level::{MissingNavigation, PlayableLevel};

    const VERSION_1: &[u8] = include_bytes!("../../../tests/version-1/sampler.level");

    /// A version 2 header and source, then `extra`, then the version 1 file's other chunks.
    fn upgraded(extra: &[u8]) -> Vec<u8> {
        let source = chunk(SOURCE_V2, &SourceWriter::default().store(Level::from_bytes(VERSION_1).unwrap().source()));
        let rest = &VERSION_1[VERSION_1.windows(4).position(|tag| tag == b"GEOM").unwrap()..];
        [&LEVEL.header(), &source, extra, rest].concat()
    }

    #[test]
    fn a_version_1_file_opens_whole_as_revision_1() {
        let level = Level::from_bytes(VERSION_1).unwrap();
        assert_eq!(level.revision(), Revision::R1);
        assert!(level.navigation().is_some());
        assert!(!level.light().lightmaps.is_empty());
    }

    #[test]
    fn version_2_keeps_every_byte_of_version_1s_compiled_chunks() {
        let written = Level::from_bytes(VERSION_1).unwrap().to_bytes();
        assert!(written == upgraded(&chunk(*b"REVN", &1u32)));
    }

    #[test]
    fn the_revision_round_trips() {
        for revision in [Revision::R1, Revision::LATEST] {
            let file = upgraded(&chunk(*b"REVN", &revision.number()));
            let level = Level::from_bytes(&file).unwrap();
            assert_eq!(level.revision(), revision);
            assert!(level.to_bytes() == file);
        }
    }

    #[test]
    fn a_later_version_is_refused_with_its_number() {
        let later = Format { version: 3, ..LEVEL }.header();
        let message = Level::from_bytes(&later).unwrap_err().to_string();
        assert_eq!(message, "its format is version 3, but this build reads versions 1 to 2");
    }

    #[test]
    fn a_later_revision_is_refused_with_its_number() {
        let message = Level::from_bytes(&upgraded(&chunk(*b"REVN", &99u32))).unwrap_err().to_string();
        assert!(message.contains("there is no revision 99"), "{message}");
    }

    #[test]
    fn an_unknown_chunk_is_refused_with_its_tag() {
        let file = [upgraded(&chunk(*b"REVN", &1u32)), chunk(*b"FOGS", &1u32)].concat();
        let message = Level::from_bytes(&file).unwrap_err().to_string();
        assert!(message.contains("tagged FOGS"), "{message}");
    }

    /// The reader of a later release, whose levels have one more field: a fog density, in an optional chunk.
    fn read_with_fog(bytes: &[u8]) -> (Level, f32) {
        let mut file = LEVEL.open(bytes).unwrap();
        let fog = file.read_optional(*b"FOGS").unwrap().unwrap_or_default();
        (Level::read(file, SourceReader::default()).unwrap(), fog)
    }

    #[test]
    fn a_field_added_in_an_optional_chunk_defaults_in_old_files_and_round_trips_in_new_ones() {
        let level = Level::from_bytes(VERSION_1).unwrap();
        let foggy = upgraded(&[chunk(*b"REVN", &1u32), chunk(*b"FOGS", &0.25f32)].concat());
        assert!(read_with_fog(VERSION_1) == (level.clone(), 0.0));
        assert!(read_with_fog(&foggy) == (level, 0.25));
    }

    #[test]
    fn a_level_without_navigation_opens_but_is_not_playable() {
        let whole = Level::from_bytes(VERSION_1).unwrap();
        let bare = Level { navigation: None, ..whole.clone() };
        assert_eq!(PlayableLevel::try_from(Level::from_bytes(&bare.to_bytes()).unwrap()), Err(MissingNavigation));
        let playable = PlayableLevel::try_from(whole.clone()).unwrap();
        assert_eq!(Some(playable.navigation()), whole.navigation());
    }
}
