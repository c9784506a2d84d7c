//! The shading context: resolves a shader's colour source to the texels that it samples.

use glam::DVec3;

use super::sample::{Liquid, SKY_FLATTENING};
use crate::asset::model::Skin;
use crate::render::framebuffer::Framebuffer;
use crate::render::raster::{ColourSource, Gradient, MID_GREY};
use crate::render::settings::Show;
use crate::render::surface::SurfaceCache;
use crate::render::visibility::View;
use crate::render::world::{DepthFog, FrameContext, Sky, TextureView};

/// The resources that the shaders of one view refer to.
pub(crate) struct ShadingContext<'a> {
    pub(super) context: &'a FrameContext<'a>,
    pub(super) surfaces: &'a SurfaceCache,
    /// The images of the view's mirrors and screens.
    images: &'a [Framebuffer],
    pub(super) fog: Option<DepthFog>,
    /// The direction through each pixel, stretched upward by the sky's flattening unless there is a skybox.
    pub(super) sky_rays: [Gradient; 3],
    /// The skybox, at this view's mip.
    skybox: Option<TextureView<'a>>,
    /// The width of the view in pixels.
    pub(super) width: usize,
}

/// A resolved colour source.
pub(super) enum Sampler<'a> {
    Flat(u32),
    Clamped(TextureView<'a>),
    Tiled(TextureView<'a>),
    Liquid(Liquid<'a>),
    Sky(&'a Sky),
    Skybox(TextureView<'a>),
    Reflection(&'a Framebuffer),
}

impl<'a> ShadingContext<'a> {
    pub(crate) fn new(
        context: &'a FrameContext<'a>,
        view: &View,
        surfaces: &'a SurfaceCache,
        images: &'a [Framebuffer],
        fog: Option<DepthFog>,
    ) -> Self {
        let skybox = context.world.skybox.as_ref().map(|skybox| skybox.view(view.focal.x));
        let flattening = if skybox.is_some() { 1.0 } else { SKY_FLATTENING };
        let sky_rays = [DVec3::X, DVec3::Y, DVec3::Z * flattening].map(|axis| Gradient::new(view.gradient(axis)));
        Self { context, surfaces, images, fog, sky_rays, skybox, width: view.frame.right.into() }
    }

    /// `None` if there is nothing to sample, as for a surface that did not fit in the cache.
    #[inline(always)]
    pub(super) fn sampler(&self, source: ColourSource) -> Option<Sampler<'_>> {
        let FrameContext { world, scene, time, .. } = *self.context;
        Some(match source {
            ColourSource::Surface { face, mip } => Sampler::Clamped(self.surfaces.view(self.surfaces.find(face, mip)?)),
            ColourSource::Flat(colour) => Sampler::Flat(colour),
            ColourSource::Liquid { texture, density } => {
                let chain = world.textures[texture].liquid.as_ref()?;
                let size = self.context.texture_size(texture);
                Sampler::Liquid(Liquid::new(chain, size, density, time))
            }
            ColourSource::Sky(texture) => match self.skybox {
                Some(sides) => Sampler::Skybox(sides),
                None => Sampler::Sky(world.textures[texture].sky.as_ref()?),
            },
            ColourSource::Reflection(image) => Sampler::Reflection(&self.images[image]),
            ColourSource::Screen(image) => {
                let image = &self.images[image];
                Sampler::Tiled(texture_view(image.pixels(), image.width(), image.height()))
            }
            ColourSource::Skin { .. } if self.context.settings.show == Show::Light => {
                Sampler::Flat(MID_GREY & 0x00ff_ffff)
            }
            ColourSource::Skin { .. } => Sampler::Tiled(skin_view(self.skin(source)?)),
            ColourSource::Sprite(index) => {
                let strip = &scene.sprites[index].strip;
                let frame = scene.sprites[index].frame;
                let side = strip.height().min(strip.width());
                let texels = &strip.texels()[(frame.min(strip.width() / side - 1) * side) as usize..];
                Sampler::Clamped(TextureView { texels, pitch: strip.width() as usize, size: [side; 2] })
            }
        })
    }

    /// The texels of `source`, if it is a skin that has holes.
    #[inline(always)]
    pub(super) fn cut_out(&self, source: ColourSource) -> Option<TextureView<'a>> {
        self.skin(source).filter(|skin| skin.is_cut_out).map(skin_view)
    }

    #[inline(always)]
    fn skin(&self, source: ColourSource) -> Option<&'a Skin> {
        let ColourSource::Skin { actor, skin } = source else { return None };
        let scene = self.context.scene;
        let actor = actor.map_or(scene.weapon.as_ref(), |actor| scene.actors.get(actor as usize))?;
        Some(&actor.model.skins[skin as usize])
    }
}

fn skin_view(Skin { image, .. }: &Skin) -> TextureView<'_> {
    texture_view(image.texels(), image.width(), image.height())
}

fn texture_view(texels: &[u32], width: u32, height: u32) -> TextureView<'_> {
    TextureView { texels, pitch: width as usize, size: [width, height] }
}
