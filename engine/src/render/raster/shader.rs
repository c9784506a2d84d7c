//! Shaders: the texture gradients, colour source and blend mode of a polygon, and mip selection. A [`Shader`] depends
//! only on the polygon and the view, never on which pixels are visible, so culling and threads cannot change a picture.

use glam::{DVec2, DVec3, IVec2, Vec2};

use super::gradient::Gradient;
use super::regions::Regions;
use crate::level::Effect;
use crate::level::parts::{BrushModelId, FaceId, MaterialKind, TextureId};
use crate::render::settings::Show;
use crate::render::visibility::View;
use crate::render::world::{Face, FrameContext};

/// A face whose plane is nearer to the eye than this is seen edge on.
pub(crate) const EDGE_ON: f64 = 1e-7;
/// Depth bias, as a share of the depth. A translucent face wins a tie with the world, and a mover's face loses one.
const DEPTH_BIAS: f64 = 1.0 / 16384.0;
/// A liquid's ripples repeat after this many texels.
pub(crate) const RIPPLE_LENGTH: f64 = 128.0;
/// What `Show::Light` puts in place of a texture.
pub(crate) const MID_GREY: u32 = 0xff80_8080;
/// A smaller surface is built whole, as finding what is in the frame would take as long as it saves.
const MIN_PARTLY_BUILT_TEXELS: i32 = 1 << 13;
/// A pixel samples no further than this many texels outside its polygon, unless the plane is seen at a greater slope
/// than the second, where rounding its position can move it anywhere.
const REGION_MARGIN: f32 = 4.0;
const MAX_EXACT_SLOPE: f32 = 256.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shader {
    /// 1/z, where z is the depth along the view direction.
    pub(crate) inv_depth: Gradient,
    /// u/z and v/z. Whole coordinates are texel centres.
    pub(crate) uv: [Gradient; 2],
    pub(crate) source: ColourSource,
    pub(crate) blend: BlendMode,
}

/// Where a polygon's colours come from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ColourSource {
    Flat(u32),
    /// A face's lit texture, from the surface cache.
    Surface {
        face: FaceId,
        mip: u8,
        /// The parts of it that are in the frame.
        regions: Regions,
    },
    /// `density` is texels per pixel at a depth of 1.
    Liquid {
        texture: TextureId,
        density: f32,
    },
    Sky(TextureId),
    /// The image of a subview, pixel for pixel.
    Reflection(usize),
    /// The image of a subview, tiled.
    Screen(usize),

    /// One of the scene's sprites, with a `0x00RRGGBB` factor on its texels.
    Sprite {
        index: usize,
        tint: u32,
        mip: u8,
    },
}

/// How new colours combine with those in the frame. An opacity is in 256ths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BlendMode {
    Replace,
    /// Blended at the opacity, only where alpha is at least a half.
    AlphaTest(u16),
    /// Blended by alpha times the opacity.
    Alpha(u16),
    /// Blended at the opacity, whatever the alpha.
    Constant(u16),
    /// Added, by alpha.
    Add,
}

impl Shader {
    /// One colour at a constant depth.
    pub(crate) fn flat(colour: u32, inv_depth: f64, blend: BlendMode) -> Self {
        let inv_depth = Gradient::new(DVec3::Z * inv_depth);
        Self { inv_depth, uv: [Gradient::default(); 2], source: ColourSource::Flat(colour), blend }
    }

    /// The shader of a face, whose clipped `vertices` are in homogeneous screen coordinates. `min_depth`, the depth of the
    /// nearest, picks the mip.
    #[inline(always)]
    pub(crate) fn face(context: &FrameContext, view: &View, id: FaceId, vertices: &[DVec3], min_depth: f64) -> Self {
        let face = &context.world.bsp.faces[id];
        let density = face.density / view.focal.x as f32;
        let (source, scale, origin) = match face.kind {
            MaterialKind::Sky | MaterialKind::Liquid if matches!(context.settings.show, Show::Light | Show::Cells) => {
                (ColourSource::Flat(debug_colour(context.settings.show, face)), DVec2::ONE, DVec2::ZERO)
            }
            MaterialKind::Sky => (ColourSource::Sky(context.texture(face)), DVec2::ONE, DVec2::ZERO),
            MaterialKind::Liquid => {
                // An origin on a whole repeat near the eye keeps coordinates small enough for `f32`.
                let texture = context.texture(face);
                let repeat = context.texture_size(texture) * RIPPLE_LENGTH;
                let origin = (context.texturing(face).0.texel(view.eye) / repeat).round() * repeat;
                (ColourSource::Liquid { texture, density }, DVec2::ONE, origin + context.texture_slide(face) % repeat)
            }
            _ => {
                let mip = mip_for(density * min_depth as f32).max(face.finest_mip);
                let scale = DVec2::splat(1.0 / f64::from(1u32 << mip));
                (
                    ColourSource::Surface { face: id, mip, regions: Regions::ALL },
                    scale,
                    face.surface_extents(mip).0.as_dvec2() + 0.5,
                )
            }
        };
        let mut shader = Self::mapped(context, view, face, source, scale, origin);
        if let ColourSource::Surface { face, mip, .. } = source {
            let regions = shader.regions_under(vertices, view, context.world.bsp.faces[face].surface_extents(mip).1);
            shader.source = ColourSource::Surface { face, mip, regions };
            // Bars that are thinner than a texel of the mip would come and go under an alpha test.
            if let BlendMode::AlphaTest(opacity) = shader.blend
                && mip > 0
                && context.effects.has(Effect::Mipmaps)
            {
                shader.blend = BlendMode::Alpha(opacity);
            }
        }
        shader
    }

    /// The regions that the pixels within `vertices` can sample, in a surface of `size`.
    #[inline(always)]
    fn regions_under(&self, vertices: &[DVec3], view: &View, size: IVec2) -> Regions {
        if size.element_product() < MIN_PARTLY_BUILT_TEXELS {
            return Regions::ALL;
        }
        let slope = (self.inv_depth.dx.abs() + self.inv_depth.dy.abs()) * view.focal.max_element() as f32;
        let mut low = Vec2::MAX;
        let mut high = Vec2::MIN;
        for vertex in vertices {
            let vertex = vertex.as_vec3();
            if !(0.0..MAX_EXACT_SLOPE).contains(&(slope * vertex.z)) {
                return Regions::ALL;
            }
            let texel = Vec2::new(self.uv[0].dot(vertex), self.uv[1].dot(vertex)) / self.inv_depth.dot(vertex);
            low = low.min(texel);
            high = high.max(texel);
        }
        let last = (size - 1).as_vec2();
        Regions::between((low - REGION_MARGIN).min(last), (high + REGION_MARGIN).max(Vec2::ZERO), size)
    }

    /// The shader of a face that samples `source` at its texel coordinates times `scale`, less `origin`.
    #[inline(always)]
    pub(crate) fn mapped(
        context: &FrameContext,
        view: &View,
        face: &Face,
        source: ColourSource,
        scale: DVec2,
        origin: DVec2,
    ) -> Self {
        let (mapping, material) = context.texturing(face);
        let mover = context.movers.of(face);
        // The eye is taken to where the face was built, and the face's directions to where it is now.
        let mut eye = view.eye - mover.pose.offset;
        let mut normal = face.plane.normal;
        let mut axes = mapping.axes;
        if face.model != BrushModelId::WORLD && mover.pose.is_rotated() {
            eye = mover.pose.inverse_transform_point(view.eye);
            normal = mover.pose.transform_vector(normal);
            axes = axes.map(|axis| mover.pose.transform_vector(axis));
        }
        let opacity = (material.opacity * mover.alpha * 256.0) as u16;
        let (blend, bias) = match face.kind {
            MaterialKind::Fence => (BlendMode::AlphaTest(opacity), 1.0 + DEPTH_BIAS),
            MaterialKind::Glass => (BlendMode::Alpha(opacity), 1.0 + DEPTH_BIAS),
            // Where moving water meets the walls of its pool, the walls are seen, as with the world's water.
            _ if face.is_translucent && context.movers.bounds_liquid(face) => {
                (BlendMode::Constant(opacity), 1.0 - DEPTH_BIAS)
            }
            _ if face.is_translucent => (BlendMode::Constant(opacity), 1.0 + DEPTH_BIAS),
            _ if mover.alpha < 1.0 => (BlendMode::Constant(opacity), 1.0 - DEPTH_BIAS),
            _ if face.model != BrushModelId::WORLD => (BlendMode::Replace, 1.0 - DEPTH_BIAS),
            _ => (BlendMode::Replace, 1.0),
        };
        // A pixel shows the point `eye + ray / inv_depth`.
        let inv_depth = view.gradient(normal) * (-bias / face.plane.height(eye));
        let at_eye = mapping.texel(eye) * scale - origin;
        let uv = |axis: usize| view.gradient(axes[axis]) * (scale[axis] * bias) + inv_depth * at_eye[axis];
        Self { inv_depth: Gradient::new(inv_depth), uv: [Gradient::new(uv(0)), Gradient::new(uv(1))], source, blend }
    }
}

/// The finest mip whose texels are no smaller than pixels, given how many texels of mip 0 fit across a pixel.
#[inline(always)]
pub(crate) fn mip_for(texels_per_pixel: f32) -> u8 {
    (u16::BITS - (texels_per_pixel as u16).leading_zeros()) as u8
}

/// The colour that `show` puts in place of a face's texture.
pub(crate) fn debug_colour(show: Show, face: &Face) -> u32 {
    match face.cell {
        Some(cell) if show == Show::Cells => 0xff40_4040 | crate::math::Random::new(cell.raw().into()).bits() as u32,
        _ => MID_GREY,
    }
}
