//! A level's source: the map text and textures that it is compiled from.

use serde::{Deserialize, Serialize};

use super::revision::Revision;
use crate::asset::{Image, Texture};

/// A level's source: everything that it is compiled from.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[doc(alias = "LevelSource")]
pub struct Source {
    /// The text of the `.map`.
    pub map: String,
    /// The textures that it uses.
    pub textures: Vec<Texture>,
    /// The revision that it is compiled and played under. Files store it apart from the rest.
    #[doc(hidden)]
    #[serde(skip)]
    pub revision: Revision,
}

impl Source {
    /// The text of a `.map`, with the textures that it uses.
    pub fn new(map: impl Into<String>, textures: Vec<Texture>) -> Self {
        Self { map: map.into(), textures, revision: Revision::LATEST }
    }

    /// Identifies the source with its revision. It is quick, because each image has its hash already.
    #[doc(hidden)]
    pub fn content_hash(&self) -> [u8; 32] {
        let hash = |image: &Image| image.encoded().hash;
        let textures = self
            .textures
            .iter()
            .map(|Texture { name, image, glow, origin, .. }| (name, hash(image), glow.as_ref().map(hash), origin));
        let rest = (self.revision.number(), textures.collect::<Vec<_>>());
        let mut hasher = blake3::Hasher::new();
        hasher.update(&postcard::to_stdvec(&rest).expect("plain data always serialises")).update(self.map.as_bytes());
        // They come last, so that a source without them has the hash that it had before there were any.
        for (index, Texture { normal, gloss, .. }) in self.textures.iter().enumerate() {
            if normal.is_some() || gloss.is_some() {
                let maps = (index, normal.as_ref().map(hash), gloss.as_ref().map(hash));
                hasher.update(&postcard::to_stdvec(&maps).expect("plain data always serialises"));
            }
        }
        hasher.finalize().into()
    }
}
