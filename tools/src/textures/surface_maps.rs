//! Normal and gloss maps: the files `NAME_normal` and `NAME_gloss`, and the keys of worldspawn that govern them.

use halfspace_engine::asset::{Image, Texture};
use halfspace_engine::level::{Effect, Effects, Entity};

use super::names::{self, SpecialTexture};

/// The key that says which way green points in the mapper's normal maps.
const CONVENTION_KEY: &str = "_normalmaps";
/// Its values. Green is up the picture in the first, which is the default, and down it in the second.
pub(crate) const CONVENTIONS: &[&str] = &["opengl", "directx"];

/// One of a texture's optional maps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SurfaceMap {
    Normal,
    Gloss,
}

impl SurfaceMap {
    pub(super) const ALL: [Self; 2] = [Self::Normal, Self::Gloss];

    /// The name of this map of the texture `name`.
    pub(super) fn file_name(self, name: &str) -> String {
        format!("{name}_{}", self.word())
    }

    pub(super) fn slot(self, texture: &mut Texture) -> &mut Option<Image> {
        match self {
            Self::Normal => &mut texture.normal,
            Self::Gloss => &mut texture.gloss,
        }
    }

    /// Whether `world` asks for this map of the built-in textures.
    pub(super) fn is_asked_for(self, world: &Entity) -> bool {
        Effects::of_world(world).has(if self == Self::Normal { Effect::Relief } else { Effect::Gloss })
    }

    /// A file's picture as a [`Texture`] holds it, with a normal map's green pointing down.
    pub(super) fn convert(self, picture: Image, is_green_up: bool) -> Image {
        if self == Self::Gloss || !is_green_up {
            return picture;
        }
        // 128 is 0, and stays.
        let flip = |texel: &u32| texel & !0xff00 | (256 - (texel >> 8 & 0xff)).min(255) << 8;
        let flipped = Image::new(picture.width(), picture.height(), picture.texels().iter().map(flip).collect());
        flipped.expect("it has the size of an image")
    }

    fn word(self) -> &'static str {
        if self == Self::Normal { "normal" } else { "gloss" }
    }
}

/// Whether green points up the picture in the mapper's own normal maps.
pub(super) fn is_green_up(world: &Entity) -> bool {
    let convention = world.get(CONVENTION_KEY).or_else(|| world.get(&CONVENTION_KEY[1..]));
    !convention.is_some_and(|word| word.trim().eq_ignore_ascii_case(CONVENTIONS[1]))
}

/// Takes from `texture` each map that cannot be used, and returns a warning for each.
pub(super) fn remove_unusable(texture: &mut Texture) -> Vec<String> {
    let size = |image: &Image| format!("{}x{}", image.width(), image.height());
    let wanted = size(&texture.image);
    let name = texture.name.clone();
    let is_unlit = matches!(names::special(&name), Some(SpecialTexture::Contents(_)));
    let remove = |map: SurfaceMap| {
        let found = size(map.slot(texture).as_ref()?);
        let cause = if is_unlit {
            "liquids and skies take no light".to_owned()
        } else if found != wanted {
            format!("it is {found}, but a {} map must be the size of its texture, {wanted}", map.word())
        } else {
            return None;
        };
        *map.slot(texture) = None;
        Some(format!("`{}` is not used: {cause}", map.file_name(&name)))
    };
    SurfaceMap::ALL.into_iter().filter_map(remove).collect()
}
