//! The stored layouts of format version 1, which version 2 keeps but for the source. Frozen: add, remove or reorder
//! nothing.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::asset::{Image, Texture, TextureOrigin};
use crate::level::contents::Contents;
use crate::level::entity::Entity;
use crate::level::ids::BrushModelId;
use crate::level::revision::Revision;
use crate::level::source::Source;

/// A [`Source`] as version 1 files store it. Its revision is stored separately.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
pub struct StoredSource {
    /// The text of the `.map`.
    pub map: String,
    /// The textures that it uses.
    pub textures: Vec<StoredTexture>,
}

impl StoredSource {
    /// The public type, under the `revision` that the file gives.
    pub fn into_source(self, revision: Revision) -> Source {
        let textures = self.textures.into_iter().map(Texture::from).collect();
        Source { revision, ..Source::new(self.map, textures) }
    }
}

/// A [`Texture`] as version 1 files store it.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
pub struct StoredTexture {
    name: String,
    image: StoredImage,
    glow: Option<StoredImage>,
    origin: StoredOrigin,
}

#[doc(hidden)]
impl From<StoredTexture> for Texture {
    fn from(stored: StoredTexture) -> Self {
        Self {
            name: stored.name,
            image: stored.image.0,
            glow: stored.glow.map(|glow| glow.0),
            origin: stored.origin.into(),
            normal: None,
            gloss: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum StoredOrigin {
    File,
    Wad,
    BuiltIn,
}

impl From<TextureOrigin> for StoredOrigin {
    fn from(origin: TextureOrigin) -> Self {
        match origin {
            TextureOrigin::File => Self::File,
            TextureOrigin::Wad => Self::Wad,
            TextureOrigin::BuiltIn => Self::BuiltIn,
        }
    }
}

impl From<StoredOrigin> for TextureOrigin {
    fn from(stored: StoredOrigin) -> Self {
        match stored {
            StoredOrigin::File => Self::File,
            StoredOrigin::Wad => Self::Wad,
            StoredOrigin::BuiltIn => Self::BuiltIn,
        }
    }
}

/// Stored as width, height and a list of little-endian texels. The size is checked as it is read.
#[derive(Clone, Debug, PartialEq, Eq)]
struct StoredImage(Image);

impl<'de> Deserialize<'de> for StoredImage {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (width, height, texels) = <(u32, u32, Vec<[u8; 4]>)>::deserialize(deserializer)?;
        let texels = texels.into_iter().map(u32::from_le_bytes).collect();
        Image::new(width, height, texels).map(Self).map_err(D::Error::custom)
    }
}

/// For `#[serde(with)]` on a list of [`Entity`].
pub(crate) mod entities {
    use super::*;

    #[derive(Serialize, Deserialize)]
    struct StoredEntity<Pairs> {
        line: u32,
        pairs: Pairs,
        model: Option<BrushModelId>,
    }

    pub(crate) fn serialize<S: Serializer>(entities: &[Entity], serializer: S) -> Result<S::Ok, S::Error> {
        let stored =
            entities.iter().map(|Entity { line, pairs, model, .. }| StoredEntity { line: *line, pairs, model: *model });
        serializer.collect_seq(stored)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Entity>, D::Error> {
        let stored = Vec::<StoredEntity<Vec<(String, String)>>>::deserialize(deserializer)?;
        Ok(stored
            .into_iter()
            .map(|StoredEntity { line, pairs, model }| Entity { model, ..Entity::new(line, pairs) })
            .collect())
    }
}

/// For `#[serde(with)]` on a [`Contents`].
pub(crate) mod contents {
    use super::*;

    /// Serde numbers the variants by this list, and the compiler checks that it covers the public enum.
    #[derive(Serialize, Deserialize)]
    #[serde(remote = "Contents")]
    enum StoredContents {
        Empty,
        Water,
        Slime,
        Lava,
        Sky,
        Solid,
    }

    pub(crate) fn serialize<S: Serializer>(contents: &Contents, serializer: S) -> Result<S::Ok, S::Error> {
        StoredContents::serialize(contents, serializer)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Contents, D::Error> {
        StoredContents::deserialize(deserializer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `Source::revision` is a field that the public type gained after version 1.
    #[test]
    fn a_field_added_to_the_public_source_moves_no_stored_byte() {
        let image = Image::new(1, 1, vec![0x0403_0201]).unwrap();
        let texture = Texture::new("t", image, None, TextureOrigin::Wad);
        let frozen = [1, b'm', 1, 1, b't', 1, 1, 1, 1, 2, 3, 4, 0, 1];
        for revision in [Revision::R1, Revision::LATEST] {
            let source = Source { revision, ..Source::new("m", vec![texture.clone()]) };
            assert_eq!(postcard::from_bytes::<StoredSource>(&frozen).unwrap().into_source(revision), source);
        }
    }

    #[test]
    fn the_bytes_of_entities_and_contents_are_frozen() {
        #[derive(Debug, PartialEq, Serialize, Deserialize)]
        struct Row(#[serde(with = "entities")] Vec<Entity>, #[serde(with = "contents")] Contents);

        let door = Entity { model: Some(BrushModelId::new(2)), ..Entity::new(7, vec![("k".into(), "v".into())]) };
        let row = Row(vec![door], Contents::Sky);
        let frozen = [1, 7, 1, 1, b'k', 1, b'v', 1, 2, 4];
        assert_eq!(postcard::to_stdvec(&row).unwrap(), frozen);
        assert_eq!(postcard::from_bytes::<Row>(&frozen).unwrap(), row);
    }
}
