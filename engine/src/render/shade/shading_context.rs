//! The shading context: resolves a shader's colour source to the texels that it samples.

use glam::DVec3;

use super::sample::{Liquid, SKY_FLATTENING, SkyLayer};
use crate::asset::alpha_weighted_mean;
use crate::render::framebuffer::Framebuffer;
use crate::render::models::SkinId;
use crate::render::raster::{ColourSource, Gradient, MID_GREY};
use crate::render::settings::Show;
use crate::render::surface::SurfaceCache;
use crate::render::visibility::View;
use crate::render::world::{DepthFog, FrameContext, TextureView};

/// The clouds drift this many times as fast as the sky behind them.
const CLOUD_SPEED: f32 = 2.0;

/// The resources that the shaders of one view refer to.
pub(crate) struct ShadingContext<'a> {
    pub(super) context: &'a FrameContext<'a>,
    surfaces: &'a SurfaceCache,
    /// The images of the view's mirrors and screens.
    images: &'a [Framebuffer],
    pub(super) fog: Option<DepthFog>,
    /// The direction through each pixel, stretched upward by the sky's flattening unless there is a skybox.
    pub(super) sky_rays: [Gradient; 3],
    /// The skybox, at this view's mip.
    skybox: Option<TextureView<'a>>,
    focal: f64,
}

/// A resolved colour source.
#[derive(Clone, Copy)]
pub(super) enum Sampler<'a> {
    Flat(u32),
    Clamped(TextureView<'a>),
    Tiled(TextureView<'a>),
    Liquid(Liquid<'a>),
    Sky(SkyLayer<'a>),
    Skybox(TextureView<'a>),
    Reflection(TextureView<'a>),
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
        Self { context, surfaces, images, fog, sky_rays, skybox, focal: view.focal.min_element() }
    }

    /// `None` if there is nothing to sample, as for a surface that did not fit in the cache.
    #[inline(always)]
    pub(super) fn sampler(&self, source: ColourSource) -> Option<Sampler<'a>> {
        let FrameContext { world, scene, time, .. } = *self.context;
        Some(match source {
            ColourSource::Surface { face, mip, .. } => {
                Sampler::Clamped(self.surfaces.view(self.surfaces.find(face, mip)?))
            }
            ColourSource::Flat(colour) => Sampler::Flat(colour),
            ColourSource::Liquid { texture, density } => {
                let chain = world.textures[texture].liquid.as_ref()?;
                let size = self.context.texture_size(texture);
                Sampler::Liquid(Liquid::new(chain, size, density, time))
            }
            ColourSource::Sky(texture) => match self.skybox {
                Some(sides) => Sampler::Skybox(sides),
                None => Sampler::Sky(SkyLayer::new(
                    world.textures[texture].sky.as_ref()?.back.view(),
                    time,
                    1.0,
                    self.focal,
                )),
            },
            ColourSource::Reflection(image) => Sampler::Reflection(self.image(image)),
            ColourSource::Screen(image) => Sampler::Tiled(self.image(image)),

            ColourSource::Sprite { index, mip, .. } => {
                let strip = scene.sprites[index].strip.mip(mip, alpha_weighted_mean);
                let frame = scene.sprites[index].frame;
                let side = strip.height().min(strip.width());
                let texels = &strip.texels()[(frame.min(strip.width() / side - 1) * side) as usize..];
                Sampler::Clamped(TextureView { texels, pitch: strip.width() as usize, size: [side; 2] })
            }
        })
    }

    #[inline(always)]
    fn image(&self, index: usize) -> TextureView<'a> {
        let image = &self.images[index];
        texture_view(image.pixels(), image.width(), image.height())
    }

    /// The clouds that are drawn over `source`, if it is a sky that has any.
    #[inline(always)]
    pub(super) fn clouds(&self, source: ColourSource) -> Option<SkyLayer<'a>> {
        let (ColourSource::Sky(texture), None) = (source, self.skybox) else { return None };
        let clouds = self.context.world.textures[texture].sky.as_ref()?.front.as_ref()?;
        Some(SkyLayer::new(clouds.view(), self.context.time, CLOUD_SPEED, self.focal))
    }

    /// The texels that a skin shows.
    #[inline(always)]
    pub(super) fn skin(&self, id: SkinId) -> TextureView<'a> {
        if self.context.settings.show == Show::Light {
            return texture_view(&[MID_GREY & 0x00ff_ffff], 1, 1);
        }
        let image = id.find(self.context.scene).mip(id.mip);
        texture_view(image.texels(), image.width(), image.height())
    }

    /// The texels of a skin, if it has holes.
    #[inline(always)]
    pub(super) fn cut_out(&self, id: SkinId) -> Option<TextureView<'a>> {
        let skin = id.find(self.context.scene);
        skin.is_cut_out.then(|| texture_view(skin.image.texels(), skin.image.width(), skin.image.height()))
    }
}

#[inline(always)]
fn texture_view(texels: &[u32], width: u32, height: u32) -> TextureView<'_> {
    TextureView { texels, pitch: width as usize, size: [width, height] }
}
