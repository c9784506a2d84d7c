//! A face's texture and its placement. A texture's size is not known until the map is written, so a fitted texture is
//! stored as the parallelogram that it must fill, which is transformed with the face.

use std::rc::Rc;

use glam::{DAffine3, DVec2, DVec3};
use halfspace_engine::geometry::polyhedron::Facet;
use halfspace_engine::math::Degrees;

use crate::blueprint::choices;
use crate::tolerance::SLIVER_THICKNESS;

/// A face is a top or a bottom if the z of its normal is larger than this. One at 45 degrees counts.
const HORIZONTAL_NORMAL_Z: f64 = 0.707;

/// The words for faces, with a bit for each of east, west, north, south, up and down.
const FACINGS: [(&str, u8); 11] = [
    ("all", 63),
    ("sides", 15),
    ("walls", 15),
    ("top", 16),
    ("ceiling", 16),
    ("bottom", 32),
    ("floor", 32),
    ("east", 1),
    ("west", 2),
    ("north", 4),
    ("south", 8),
];

/// From a face and its old paint to the new.
pub(crate) type Painter<'a> = dyn Fn(&Facet, &Paint) -> Paint + 'a;

/// A set of the six directions that a face can point in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Facing(u8);

impl Facing {
    pub(crate) const ALL: Self = Self(63);

    pub(crate) fn named(words: &str) -> Result<Self, String> {
        let mut bits = words.split_whitespace().map(|word| choices::choose("a face", word, &FACINGS));
        bits.try_fold(0, |all, bits| Ok(all | bits?)).map(Self)
    }

    pub(crate) fn count(self) -> u32 {
        self.0.count_ones()
    }

    pub(crate) fn includes(self, normal: DVec3) -> bool {
        let axis = if normal.z.abs() > HORIZONTAL_NORMAL_Z { 2 } else { usize::from(normal.y.abs() > normal.x.abs()) };
        self.0 >> (axis * 2 + usize::from(normal[axis] < 0.0)) & 1 == 1
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Paint {
    pub texture: Option<Rc<str>>,
    /// With `None` the texture is aligned to the world, and so to its neighbours.
    pub placement: Option<Rc<TexturePlacement>>,
}

impl Paint {
    pub(crate) fn transformed(&self, transform: &DAffine3) -> Self {
        let transformed = |placement: &TexturePlacement| TexturePlacement {
            corner: transform.transform_point3(placement.corner),
            edges: placement.edges.map(|edge| transform.transform_vector3(edge)),
            ..*placement
        };
        Self { texture: self.texture.clone(), placement: self.placement.as_deref().map(transformed).map(Rc::new) }
    }
}

/// How much of a texture lies along one edge of a [`TexturePlacement`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sizing {
    /// This many texels.
    Texels(f64),
    /// One copy.
    Once,
    /// The whole number of copies that stretches it least.
    Whole,
}

/// A parallelogram in space that places a texture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TexturePlacement {
    /// Where the top left of the texture is.
    corner: DVec3,
    /// Across and down.
    edges: [DVec3; 2],
    sizing: [Sizing; 2],
}

impl TexturePlacement {
    /// Upright, with a corner of the texture at `corner` and `scale` units per texel.
    pub(crate) fn anchored(normal: DVec3, corner: DVec3, scale: DVec2, turn: Degrees) -> Self {
        let [across, down] = upright(normal);
        let (sin, cos) = turn.sin_cos();
        let edges = [(across * cos - down * sin) * scale.x, (down * cos + across * sin) * scale.y];
        Self { corner, edges, sizing: [Sizing::Texels(1.0); 2] }
    }

    /// Upright, over the whole face.
    pub(crate) fn over(facet: &Facet, sizing: Sizing) -> Self {
        Self::spanning(facet, upright(facet.plane.normal)[0], sizing)
    }

    /// Along the face's length, and fitted across it.
    pub(crate) fn band(facet: &Facet) -> Self {
        let normal = facet.plane.normal;
        let horizontal = upright(facet.plane.normal)[0];
        let breadth = |along: DVec3| span(facet, along.cross(normal)).1;
        let directions = facet.winding.edges().filter_map(|(start, end)| (end - start).try_normalize());
        let along = directions.fold(horizontal, |best, direction| {
            if breadth(direction) < breadth(best) - SLIVER_THICKNESS { direction } else { best }
        });
        let mut placement =
            Self::spanning(facet, if along.dot(horizontal) < 0.0 { -along } else { along }, Sizing::Whole);
        placement.sizing[0] = Sizing::Texels(placement.edges[0].length());
        placement
    }

    fn spanning(facet: &Facet, across: DVec3, sizing: Sizing) -> Self {
        let normal = facet.plane.normal;
        let down = across.cross(facet.plane.normal);
        let (left, width) = span(facet, across);
        let (top, height) = span(facet, down);
        let corner = across * left + down * top + normal * facet.plane.distance;
        Self { corner, edges: [across * width, down * height], sizing: [sizing; 2] }
    }

    /// The texels per unit across and down, and the texel at the origin, for a texture of `size` on a face with
    /// `normal`. The texture is never mirrored, whichever side it was placed from.
    pub(crate) fn projection(placement: Option<&Self>, normal: DVec3, size: DVec2) -> ([DVec3; 2], DVec2) {
        let is_usable = |placement: &&Self| {
            placement.edges[0].cross(placement.edges[1]).normalize_or_zero().dot(normal).abs() > 0.5
        };
        let Some(&Self { mut corner, edges: [mut across, down], sizing }) = placement.filter(is_usable) else {
            return (upright(normal), DVec2::ZERO);
        };
        if down.cross(across).dot(normal) < 0.0 {
            corner += across;
            across = -across;
        }
        let area = down.cross(across).dot(normal);
        let duals = [normal.cross(down) / area, across.cross(normal) / area];
        let [(u, left), (v, top)] = [0, 1].map(|axis| {
            let length = duals[axis].length_recip();
            let size = size[axis];
            let (texels, first) = match sizing[axis] {
                Sizing::Texels(texels) => (texels, 0.0),
                Sizing::Once => (size, 0.0),
                // A thin edge shows the middle of the texture, unsquashed.
                Sizing::Whole if length < size / 2.0 => (length, (size - length) / 2.0),
                Sizing::Whole => ((length / size).round().max(1.0) * size, 0.0),
            };
            (duals[axis] * texels, (first - (duals[axis] * texels).dot(corner)).rem_euclid(size))
        });
        ([u, v], DVec2::new(left, top))
    }
}

/// Right and down for somebody who looks at the face. On a floor, north is up.
fn upright(normal: DVec3) -> [DVec3; 2] {
    let across = if normal.truncate().length() < 1e-6 { DVec3::X } else { DVec3::Z.cross(normal).normalize() };
    [across, across.cross(normal)]
}

/// Where a face starts along `axis`, and how long it is.
fn span(facet: &Facet, axis: DVec3) -> (f64, f64) {
    let (start, end) = facet.winding.distance_range(&halfspace_engine::geometry::Plane { normal: axis, distance: 0.0 });
    (start, end - start)
}
