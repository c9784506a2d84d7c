//! Filters: faces that change the light that crosses them, and stop no ray. They are glass that tints light
//! (`_light_alpha`), and the entities whose shadows are switched (`_switchableshadow`).

use glam::{DVec3, Vec3};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::geometry::box_tree::BoxTree;
use halfspace_engine::level::parts::{FaceId, LightStyle, MaterialKind};
use rayon::prelude::*;

use super::occluders::OVERLAP;
use super::ray::Ray;
use crate::light::gamma::to_linear;
use crate::light::scene::LightScene;

/// A ray that starts or ends this near a face does not cross it. Luxels often lie exactly on a door.
const END_MARGIN: f32 = 1.0 / 16.0;

/// What the filters along a ray do to its light, as factors on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Transmission {
    /// With every switched entity in place.
    closed: Vec3,
    /// With all of them gone.
    open: Vec3,
    /// The style of the switched entity that is nearest to the ray's start, or 0.
    style: LightStyle,
}

impl Transmission {
    pub(crate) const CLEAR: Self = Self { closed: Vec3::ONE, open: Vec3::ONE, style: 0 };

    /// The same for linear light.
    pub(crate) fn to_linear(self) -> Self {
        Self { closed: to_linear(self.closed), open: to_linear(self.open), ..self }
    }

    /// The same, but an entity whose style is `first` or higher casts no shadow.
    pub(crate) fn with_styles_below(self, first: Option<LightStyle>) -> Self {
        if first.is_some_and(|first| self.style >= first) { Self { closed: self.open, style: 0, ..self } } else { self }
    }

    /// Calls `receive` with each part of `light`, which is of `style`, that gets through. A layer follows one style
    /// alone, so light that has another already never passes a switched entity.
    #[inline]
    pub(crate) fn pass(&self, style: LightStyle, light: Vec3, mut receive: impl FnMut(LightStyle, Vec3)) {
        if self.closed != Vec3::ZERO {
            receive(style, light * self.closed);
        }
        if self.style != 0 && (style == 0 || style == self.style) {
            receive(self.style, light * (self.open - self.closed));
        }
    }
}

/// Where a ray crosses a filter.
struct Crossing {
    face: FaceId,
    fraction: f32,
    is_entering: bool,
    /// The factor on gamma-space light.
    colour: Vec3,
}

pub(crate) struct Filters<'a> {
    scene: &'a LightScene<'a>,
    faces: Vec<FaceId>,
    tree: BoxTree,
}

impl<'a> Filters<'a> {
    pub(super) fn new(scene: &'a LightScene<'a>) -> Self {
        let faces: Vec<_> = scene.each_face().filter(|&face| is_filter(scene, face)).collect();
        let tree = BoxTree::new(faces.iter().map(|&face| scene.face_planes[face].bounds.grown(END_MARGIN.into())));
        Self { scene, faces, tree }
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.faces.is_empty()
    }

    /// Whether any filter touches `bounds`.
    pub(crate) fn touch(&self, bounds: Bounds) -> bool {
        self.tree.touching(bounds).next().is_some()
    }

    /// The style of each switched face that touches `bounds`.
    pub(crate) fn styles_within(&self, bounds: Bounds) -> impl Iterator<Item = LightStyle> {
        self.tree.touching(bounds).filter_map(|index| self.scene.keys(self.faces[index]).shadow_style)
    }

    /// Whether `ray` may pass within `margin` of a filter.
    pub(crate) fn are_near(&self, ray: Ray, margin: f32) -> bool {
        self.faces_near(ray, margin).next().is_some()
    }

    /// `None` if `ray` crosses no filter.
    #[inline]
    pub(crate) fn transmission(&self, ray: Ray) -> Option<Transmission> {
        if self.is_empty() { None } else { self.trace(ray) }
    }

    /// The fraction of `ray` at which it first meets an opaque part of a switched entity.
    #[inline]
    pub(crate) fn first_barrier(&self, ray: Ray) -> Option<f32> {
        let is_opaque = |crossing: &Crossing| self.scene.geometry.material(crossing.face).kind != MaterialKind::Glass;
        if self.is_empty() {
            None
        } else {
            self.crossings(ray).filter(is_opaque).map(|it| it.fraction).reduce(f32::min)
        }
    }

    fn trace(&self, ray: Ray) -> Option<Transmission> {
        // A pane has two faces, or one if the other is not drawn. It counts once either way, as the darker of the
        // products over the faces that the ray enters and that it leaves.
        let mut closed = [Vec3::ONE; 2];
        let mut open = [Vec3::ONE; 2];
        let mut nearest = (f32::MAX, 0);
        for Crossing { face, fraction, is_entering, colour } in self.crossings(ray) {
            closed[usize::from(is_entering)] *= colour;
            match self.scene.keys(face).shadow_style {
                Some(style) if fraction < nearest.0 => nearest = (fraction, style),
                Some(_) => {}
                None => open[usize::from(is_entering)] *= colour,
            }
        }
        let closed = closed[0].min(closed[1]);
        (closed != Vec3::ONE).then(|| Transmission { closed, open: open[0].min(open[1]), style: nearest.1 })
    }

    fn crossings(&self, ray: Ray) -> impl Iterator<Item = Crossing> {
        let margin = END_MARGIN / ray.along.length();
        self.faces_near(ray, 0.0).filter_map(move |face| {
            let planes = &self.scene.face_planes[face];
            let rise = planes.plane.normal.dot(ray.along);
            let fraction = -planes.plane.signed_distance(ray.from) / rise;
            let point = ray.at(fraction);
            let is_on_face = || planes.edges.iter().all(|edge| edge.signed_distance(point) < OVERLAP);
            if !(margin < fraction && fraction < 1.0 - margin && is_on_face()) {
                return None;
            }
            Some(Crossing { face, fraction, is_entering: rise < 0.0, colour: self.colour_at(face, point)? })
        })
    }

    /// `None` at a hole.
    fn colour_at(&self, face: FaceId, point: Vec3) -> Option<Vec3> {
        let Self { scene, .. } = self;
        match scene.geometry.material(face).kind {
            MaterialKind::Glass => {
                let [x, y] = scene.texel(face, point);
                let [alpha, colour @ ..] = scene.texture(face).image.texel_wrapped(x, y).to_be_bytes();
                let colour = Vec3::from_array(colour.map(f32::from)) / 255.0;
                (alpha > 0).then(|| Vec3::ONE.lerp(colour, scene.keys(face).light_alpha))
            }
            MaterialKind::Fence if scene.is_hole(face, point) => None,
            _ => Some(Vec3::ZERO),
        }
    }

    fn faces_near(&self, ray: Ray, margin: f32) -> impl Iterator<Item = FaceId> {
        let from = ray.from.as_dvec3();
        let along = ray.along.as_dvec3();
        let inverse = along.abs().max(DVec3::splat(1e-20)).copysign(along).recip();
        let is_near = move |bounds: &Bounds| {
            let low = (bounds.min - f64::from(margin) - from) * inverse;
            let high = (bounds.max + f64::from(margin) - from) * inverse;
            low.min(high).max_element().max(0.0) <= low.max(high).min_element().min(1.0)
        };
        self.tree.passing(is_near).map(|index| self.faces[index])
    }
}

fn is_filter(scene: &LightScene, face: FaceId) -> bool {
    let keys = scene.keys(face);
    match scene.geometry.material(face).kind {
        MaterialKind::Glass => keys.light_alpha > 0.0,
        MaterialKind::Sky => false,
        _ => keys.shadow_style.is_some(),
    }
}
