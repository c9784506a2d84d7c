//! Looks up what a paint's colours come from.

use super::fetch::Sheet;
use super::fog::Fog;
use super::moment::Moment;
use super::paint::{MID_GREY, Source, size_of_texture};
use super::sample::Liquid;
use super::surfaces::Surfaces;
use super::textures::Sky;
use super::view::Gradient;
use super::{Framebuffer, Show};
use crate::asset::Image;

/// What the paints of one view refer to.
pub(super) struct Palette<'a> {
    pub(super) moment: &'a Moment<'a>,
    pub(super) surfaces: &'a Surfaces,
    /// What its mirrors and screens show.
    pub(super) pictures: &'a [Framebuffer],
    pub(super) fog: Option<Fog>,
    pub(super) sky_rays: [Gradient; 3],
}

/// A paint's source, looked up.
pub(super) enum Sampler<'a> {
    Flat(u32),
    Clamped(Sheet<'a>),
    Tiled(Sheet<'a>),
    Liquid(Liquid<'a>),
    Sky(&'a Sky),
    Reflection(&'a Framebuffer),
}

impl Palette<'_> {
    #[inline(always)]
    pub(super) fn sampler(&self, source: Source) -> Option<Sampler<'_>> {
        fn sheet(texels: &[u32], width: u32, height: u32) -> Sheet<'_> {
            Sheet { texels, pitch: width as usize, size: [width, height] }
        }
        let Moment { stage, scene, time, .. } = *self.moment;
        Some(match source {
            Source::Surface { face, mip } => Sampler::Clamped(self.surfaces.sheet(self.surfaces.find(face, mip)?)),
            Source::Flat(colour) => Sampler::Flat(colour),
            Source::Liquid { texture, density } => {
                let (chain, size) = (stage.textures[texture].liquid.as_ref()?, size_of_texture(self.moment, texture));
                Sampler::Liquid(Liquid::new(chain, size, density, time))
            }
            Source::Sky(texture) => Sampler::Sky(stage.textures[texture].sky.as_ref()?),
            Source::Reflection(picture) => Sampler::Reflection(&self.pictures[picture]),
            Source::Screen(picture) => {
                let picture = &self.pictures[picture];
                Sampler::Tiled(sheet(picture.pixels(), picture.width(), picture.height()))
            }
            Source::Skin { .. } if self.moment.settings.show == Show::Light => Sampler::Flat(MID_GREY & 0x00ff_ffff),
            Source::Skin { actor, skin } => {
                let actor = actor.map_or(scene.weapon.as_ref(), |actor| scene.actors.get(actor as usize))?;
                let skin: &Image = &actor.model.skins[skin as usize];
                Sampler::Tiled(sheet(skin.texels(), skin.width(), skin.height()))
            }
            Source::Sprite(index) => {
                let (strip, frame) = (&scene.sprites[index].strip, scene.sprites[index].frame);
                let side = strip.height().min(strip.width());
                let texels = &strip.texels()[(frame.min(strip.width() / side - 1) * side) as usize..];
                Sampler::Clamped(Sheet { texels, pitch: strip.width() as usize, size: [side; 2] })
            }
        })
    }
}
