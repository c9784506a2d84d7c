//! The poses and looks of the level's movers (brush models) in a frame.

use glam::{DQuat, DVec3, DVec4};
use index_vec::{IndexVec, index_vec};

use super::bsp::Face;
use super::cull_box::CullBox;
use super::limits::is_in_range;
use crate::geometry::{Bounds, Plane, Pose};
use crate::level::parts::{BrushModelId, Geometry, MaterialKind};
use crate::level::{Contents, Entity};
use crate::render::scene::{Mover, Scene};

/// Decades of a fast belt, and few enough texels that their count cannot overflow.
const MAX_SCROLL: f64 = 1e12;

/// A scene's [`Mover`], with its numbers checked.
#[derive(Clone, Copy)]
pub(crate) struct MoverState {
    pub(crate) pose: Pose,
    /// From 0 to 1.
    pub(crate) alpha: f32,
    pub(crate) scroll: DVec3,
    pub(super) is_pressed: bool,
    is_in_scene: bool,
}

impl MoverState {
    /// The state of the world, and of a mover that the scene does not list.
    const AS_BUILT: Self =
        Self { pose: Pose::IDENTITY, alpha: 1.0, scroll: DVec3::ZERO, is_pressed: false, is_in_scene: false };

    /// `None` if one of the mover's numbers is not finite or is out of range.
    fn new(mover: &Mover) -> Option<Self> {
        let rotation = DQuat::from_vec4(DVec4::from(mover.rotation).try_normalize()?);
        let is_valid = is_in_range(mover.offset)
            && is_in_range(mover.pivot)
            && mover.alpha.is_finite()
            && mover.scroll.abs().cmple(DVec3::splat(MAX_SCROLL)).all();
        is_valid.then_some(Self {
            pose: Pose { offset: mover.offset, rotation, pivot: mover.pivot },
            alpha: mover.alpha.clamp(0.0, 1.0),
            scroll: mover.scroll,
            is_pressed: mover.pressed,
            is_in_scene: true,
        })
    }

    /// Whether `face`, which is one of this mover's, is drawn over what is behind it.
    #[inline(always)]
    pub(crate) fn blends(&self, face: &Face) -> bool {
        face.is_translucent || self.alpha < 1.0
    }
}

/// The state of each brush model in the current frame.
pub(crate) struct MoverStates {
    by_model: IndexVec<BrushModelId, MoverState>,
    /// The models of `func_water`, sorted.
    liquids: Vec<BrushModelId>,
    /// The models of `func_conveyor`, sorted.
    belts: Vec<BrushModelId>,
}

impl MoverStates {
    pub(crate) fn new(geometry: &Geometry) -> Self {
        Self {
            by_model: index_vec![MoverState::AS_BUILT; geometry.models.len()],
            liquids: sorted_models(geometry, Entity::is_moving_liquid),
            belts: sorted_models(geometry, |entity| entity.class() == "func_conveyor"),
        }
    }

    /// If the scene lists a brush model twice, the last entry counts.
    pub(crate) fn update(&mut self, geometry: &Geometry, scene: &Scene) {
        self.by_model.raw.fill(MoverState::AS_BUILT);
        for mover in &scene.movers {
            let model = geometry.entities.get(mover.entity).and_then(|entity| entity.model);
            if let Some(model) = model.filter(|&model| model != BrushModelId::WORLD)
                && let Some(state) = MoverState::new(mover)
            {
                self.by_model[model] = state;
            }
        }
    }

    /// The movers that the scene lists.
    pub(crate) fn in_scene(&self) -> impl Iterator<Item = (BrushModelId, &MoverState)> {
        self.by_model.iter_enumerated().filter(|(_, state)| state.is_in_scene)
    }

    /// The state of the brush model that has `face`.
    #[inline(always)]
    pub(crate) fn of(&self, face: &Face) -> &MoverState {
        &self.by_model[face.model]
    }

    /// Whether `face` bounds the liquid of a `func_water`.
    pub(crate) fn bounds_liquid(&self, face: &Face) -> bool {
        face.kind == MaterialKind::Liquid && self.liquids.binary_search(&face.model).is_ok()
    }

    /// Whether the texture of `face` runs with time. On a `func_conveyor` it keeps pace with the belt instead.
    #[inline(always)]
    pub(crate) fn scrolls_by_itself(&self, face: &Face) -> bool {
        face.kind == MaterialKind::Conveyor && self.belts.binary_search(&face.model).is_err()
    }

    /// The liquid of the `func_water` that `point` is in, if any.
    pub(crate) fn liquid_at(&self, geometry: &Geometry, point: DVec3) -> Option<Contents> {
        let contents = |&model: &BrushModelId| {
            let point = self.by_model[model].pose.inverse_transform_point(point);
            geometry.leaves[geometry.leaf_at(geometry.models[model].root, point)].contents
        };
        let in_scene = self.liquids.iter().filter(|&&model| self.by_model[model].is_in_scene);
        in_scene.map(contents).find(|contents| contents.is_liquid())
    }

    /// Bounds that hold `face`, moved with its brush model.
    #[inline(always)]
    pub(crate) fn bounds(&self, face: &Face) -> Bounds {
        let CullBox { centre, half } = face.cull_box;
        let bounds = Bounds { min: (centre - half).as_dvec3(), max: (centre + half).as_dvec3() };
        if face.model == BrushModelId::WORLD { bounds } else { self.of(face).pose.transform_bounds(bounds) }
    }

    /// The plane of `face`, moved with its brush model.
    pub(crate) fn plane(&self, face: &Face) -> Plane {
        self.of(face).pose.transform_plane(&face.plane)
    }
}

fn sorted_models(geometry: &Geometry, is_wanted: fn(&Entity) -> bool) -> Vec<BrushModelId> {
    let wanted = geometry.entities.iter().filter(|entity| is_wanted(entity));
    let mut models: Vec<BrushModelId> = wanted.filter_map(|entity| entity.model).collect();
    models.sort_unstable();
    models
}
