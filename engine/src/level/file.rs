//! The `.level` file: a chunk for each part of a level.
//!
//! The source comes first and its layout never changes, so a later version can open an old file by compiling it again.

use rayon::prelude::*;

use super::{Level, LevelError};
use crate::container::{Format, chunk};

const LEVEL: Format = Format { name: "level", magic: *b"HSPLEVEL", version: 1 };

impl Level {
    /// The bytes of a `.level` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let chunks: [&(dyn Fn() -> Vec<u8> + Sync); 6] = [
            &|| chunk(*b"SRCE", &self.source),
            &|| chunk(*b"GEOM", &self.geometry),
            &|| chunk(*b"BEVL", &self.bevels),
            &|| chunk(*b"PVIS", &self.visibility),
            &|| chunk(*b"LITE", &self.light),
            &|| chunk(*b"NAVI", &self.navigation),
        ];
        let chunks: Vec<Vec<u8>> = chunks.par_iter().map(|write| write()).collect();
        [LEVEL.header(), chunks.concat()].concat()
    }

    /// Whether `bytes` begin as a `.level` file does.
    #[doc(hidden)]
    pub fn is_level_file(bytes: &[u8]) -> bool {
        bytes.starts_with(&LEVEL.magic)
    }

    /// Reads and checks the bytes of a `.level` file.
    ///
    /// # Errors
    /// If they are of another kind of file or a newer version, are damaged, or hold parts that do not fit together.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, LevelError> {
        let mut file = LEVEL.open(bytes)?;
        let level = Self::new(file.read(*b"SRCE")?, file.read(*b"GEOM")?, file.read(*b"BEVL")?)?;
        let level = level.with_visibility(file.read(*b"PVIS")?)?.with_light(file.read(*b"LITE")?)?;
        let navigation = file.read(*b"NAVI")?;
        super::validate::require(file.is_at_end(), || "more bytes follow its end".into())?;
        match navigation {
            Some(navigation) => level.with_navigation(navigation),
            None => Ok(level),
        }
    }
}
