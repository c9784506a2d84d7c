//! The optional effects of light that a level asks for, and that a setting allows.

use std::ops::{BitAnd, BitOr};

use super::entity::Entity;

/// One optional effect of the renderer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effect {
    /// Normal maps, lit by directional lightmaps and by dynamic lights.
    #[doc(alias("normal mapping", "bump mapping"))]
    Relief,
    /// Specular highlights from gloss maps.
    #[doc(alias = "specular")]
    Gloss,
    /// Dynamic lights cast shadows from the world, movers and models.
    Shadows,
    /// An actor's shadow is its outline in the baked light, and not a blob.
    ModelShadows,
    /// Highlights roll off in place of clipping, and the scene's exposure counts.
    #[doc(alias("tone mapping", "exposure"))]
    Hdr,
    /// The brightest pixels spill over their neighbours.
    Bloom,
    /// Beams of dynamic lights show in fog.
    #[doc(alias("volumetric light", "god rays"))]
    Shafts,
    /// Skins and sprites are mip-mapped, and distant fences blend.
    Mipmaps,
    /// Actors have their rim of light.
    RimLight,
}

impl Effect {
    /// Every effect.
    pub const ALL: &[Self] = &[
        Self::Relief,
        Self::Gloss,
        Self::Shadows,
        Self::ModelShadows,
        Self::Hdr,
        Self::Bloom,
        Self::Shafts,
        Self::Mipmaps,
        Self::RimLight,
    ];

    /// Its word in a map's `_effects` key, such as `model_shadows`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Relief => "relief",
            Self::Gloss => "gloss",
            Self::Shadows => "shadows",
            Self::ModelShadows => "model_shadows",
            Self::Hdr => "hdr",
            Self::Bloom => "bloom",
            Self::Shafts => "shafts",
            Self::Mipmaps => "mipmaps",
            Self::RimLight => "rim_light",
        }
    }

    /// The effect that has this [name](Self::name), in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|effect| effect.name().eq_ignore_ascii_case(name))
    }

    /// The words of an `_effects` key, which spaces, commas or semicolons separate.
    #[doc(hidden)]
    pub fn words(list: &str) -> impl Iterator<Item = &str> {
        list.split(|it: char| it.is_whitespace() || it == ',' || it == ';').filter(|word| !word.is_empty())
    }
}

/// A set of effects.
///
/// ```
/// use halfspace_engine::render::{Effect, Effects};
///
/// let effects = Effects::ALL.without(Effect::Bloom);
/// assert!(effects.has(Effect::Shadows));
/// assert_eq!(effects & Effects::NONE.with(Effect::Bloom), Effects::NONE);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(alias = "quality")]
pub struct Effects(u32);

impl Effects {
    /// The plain look.
    pub const NONE: Self = Self(0);
    /// Every effect.
    pub const ALL: Self = Self((1 << Effect::ALL.len()) - 1);
    /// The default quality: the effects that cost little.
    pub const STANDARD: Self =
        Self::ALL.without(Effect::Shadows).without(Effect::Gloss).without(Effect::Bloom).without(Effect::Shafts);

    /// The effects that a level's world asks for. Its `_effects` key lists their [names](Effect::name), or is `all`.
    pub fn of_world(world: &Entity) -> Self {
        let words = Effect::words(world.get("_effects").or_else(|| world.get("effects")).unwrap_or_default());
        words.fold(Self::NONE, |effects, word| match Effect::from_name(word) {
            Some(effect) => effects.with(effect),
            None if word.eq_ignore_ascii_case("all") => Self::ALL,
            None => effects,
        })
    }

    /// Whether `effect` is in the set.
    #[inline]
    pub const fn has(self, effect: Effect) -> bool {
        self.0 >> effect as u32 & 1 == 1
    }

    /// The set with `effect` added.
    #[must_use]
    pub const fn with(self, effect: Effect) -> Self {
        Self(self.0 | 1 << effect as u32)
    }

    /// The set with `effect` taken out.
    #[must_use]
    pub const fn without(self, effect: Effect) -> Self {
        Self(self.0 & !(1 << effect as u32))
    }
}

impl BitAnd for Effects {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Effects {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
