//! How a polygon's pixels get their colours. A [`Paint`] depends on the polygon and the view alone, never on which
//! of its pixels show, so culling and threads cannot change a picture.

use glam::{DVec2, DVec3};

use super::Show;
use super::moment::Moment;
use super::tables::Face;
use super::view::{Gradient, View};
use crate::level::parts::{BrushModelId, FaceId, MaterialKind, TextureId};

/// A face whose plane is nearer to the eye than this is seen edge on.
pub(super) const EDGE_ON: f64 = 1e-7;
/// By this share of its distance a see-through face wins a tie with the world, and a mover loses one.
const TIE_BREAK: f64 = 1.0 / 16384.0;
/// A liquid's ripples repeat after this many texels.
pub(super) const RIPPLE_LENGTH: f64 = 128.0;
/// What `Show::Light` puts in place of a texture.
pub(super) const MID_GREY: u32 = 0xff80_8080;

#[derive(Clone, Copy, Debug)]
pub(super) struct Paint {
    /// One over the distance ahead.
    pub(super) nearness: Gradient,
    /// The place in the source, across and down, times the nearness. Whole places are the middles of texels.
    pub(super) place: [Gradient; 2],
    pub(super) source: Source,
    pub(super) join: Join,
}

/// Where colours come from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Source {
    Flat(u32),
    /// A face's texture in its light, from the surface cache.
    Surface {
        face: FaceId,
        mip: u8,
    },
    /// `density` is its texels to a pixel, one unit ahead.
    Liquid {
        texture: TextureId,
        density: f32,
    },
    Sky(TextureId),
    /// One of the view's pictures, pixel for pixel.
    Reflection(usize),
    /// One of the view's pictures, tiled.
    Screen(usize),
    /// A skin of one of the scene's actors, or of its weapon; whole places are its corners.
    Skin {
        actor: Option<u32>,
        skin: u32,
    },
    /// One of the scene's sprites.
    Sprite(usize),
}

/// How colours join those already there. An opacity is in 256ths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Join {
    Replace,
    /// Over them, where alpha is at least a half.
    Cut(u16),
    /// Over them, by alpha.
    Over(u16),
    /// Over them, whatever the alpha.
    Veil(u16),
    /// Added, by alpha.
    Add,
}

impl Paint {
    /// One colour at one distance.
    pub(super) fn flat(colour: u32, nearness: f64, join: Join) -> Self {
        let nearness = Gradient::new(DVec3::Z * nearness);
        Self { nearness, place: [Gradient::default(); 2], source: Source::Flat(colour), join }
    }

    /// The paint for a face that comes as close as `nearest`.
    #[inline(always)]
    pub(super) fn face(moment: &Moment, view: &View, id: FaceId, nearest: f64) -> Self {
        let face = &moment.stage.tables.faces[id];
        let density = face.density / view.focal.x as f32;
        let (source, scale, origin) = match face.kind {
            MaterialKind::Sky | MaterialKind::Liquid if matches!(moment.settings.show, Show::Light | Show::Cells) => {
                (Source::Flat(stand_in(moment.settings.show, face)), DVec2::ONE, DVec2::ZERO)
            }
            MaterialKind::Sky => (Source::Sky(moment.texture(face)), DVec2::ONE, DVec2::ZERO),
            MaterialKind::Liquid => {
                // Counting from a whole repeat near the eye keeps places small enough for `f32`.
                let texture = moment.texture(face);
                let repeat = size_of_texture(moment, texture) * RIPPLE_LENGTH;
                let origin = (moment.look(face).0.texel(view.eye) / repeat).round() * repeat;
                (Source::Liquid { texture, density }, DVec2::ONE, origin)
            }
            _ => {
                let mip = mip_for(density * nearest as f32).max(face.finest_mip);
                let scale = DVec2::splat(1.0 / f64::from(1u32 << mip));
                (Source::Surface { face: id, mip }, scale, face.surface(mip).0.as_dvec2() + 0.5)
            }
        };
        Self::mapped(moment, view, face, source, scale, origin)
    }

    /// The paint for a face whose texels, times `scale` and less `origin`, are places in `source`.
    #[inline(always)]
    pub(super) fn mapped(
        moment: &Moment,
        view: &View,
        face: &Face,
        source: Source,
        scale: DVec2,
        origin: DVec2,
    ) -> Self {
        let ((mapping, material), eye) = (moment.look(face), view.eye - moment.placements.offset(face));
        let opacity = (material.opacity * 256.0) as u16;
        let (join, bias) = match face.kind {
            MaterialKind::Fence => (Join::Cut(opacity), 1.0 + TIE_BREAK),
            MaterialKind::Glass => (Join::Over(opacity), 1.0 + TIE_BREAK),
            _ if face.is_see_through => (Join::Veil(opacity), 1.0 + TIE_BREAK),
            _ if face.model != BrushModelId::WORLD => (Join::Replace, 1.0 - TIE_BREAK),
            _ => (Join::Replace, 1.0),
        };
        // The point that a pixel shows is the eye plus its ray over the nearness.
        let nearness = view.gradient(face.plane.normal) * (-bias / face.plane.height(eye));
        let at_eye = mapping.texel(eye) * scale - origin;
        let place = |axis: usize| view.gradient(mapping.axes[axis]) * (scale[axis] * bias) + nearness * at_eye[axis];
        Self {
            nearness: Gradient::new(nearness),
            place: [Gradient::new(place(0)), Gradient::new(place(1))],
            source,
            join,
        }
    }
}

pub(super) fn size_of_texture(moment: &Moment, texture: TextureId) -> DVec2 {
    let image = &moment.stage.level.texture(texture).image;
    DVec2::new(image.width().into(), image.height().into())
}

/// The finest mip whose texels are no smaller than pixels, given how many of the finest fit across one.
#[inline(always)]
pub(super) fn mip_for(texels_to_a_pixel: f32) -> u8 {
    (u16::BITS - (texels_to_a_pixel as u16).leading_zeros()) as u8
}

/// The colour that `show` puts in place of a face's texture.
pub(super) fn stand_in(show: Show, face: &Face) -> u32 {
    match face.cell {
        Some(cell) if show == Show::Cells => 0xff40_4040 | crate::math::Random::new(cell.raw().into()).bits() as u32,
        _ => MID_GREY,
    }
}
