//! All that is the same for every view of one frame: the level, the scene, and what follows from its time.

use glam::DVec3;
use index_vec::{IndexVec, index_vec};

use super::fog::Fog;
use super::spots::Spots;
use super::styles::Styles;
use super::tables::{Face, Tables};
use super::textures::{self, Forms};
use super::windows::Wiring;
use super::{Mover, Scene, Settings, Show};
use crate::geometry::{MAX_COORDINATE, Plane};
use crate::level::Level;
use crate::level::parts::{BrushModelId, Geometry, Mapping, Material, MaterialKind, TextureId};

/// How fast animated textures run.
const FRAMES_A_SECOND: f64 = 5.0;
/// Time starts again after this many seconds, so that nothing that follows from it can overflow.
const LONGEST_TIME: f64 = (1 << 22) as f64;

/// A level, ready to be drawn.
pub(super) struct Stage {
    pub(super) level: Level,
    pub(super) tables: Tables,
    pub(super) textures: IndexVec<TextureId, Forms>,
    pub(super) wiring: Wiring,
    /// Whether it has any mirror or screen.
    pub(super) has_windows: bool,
    fog: Option<Fog>,
}

impl Stage {
    pub(super) fn new(level: &Level) -> Self {
        let (tables, textures) = (Tables::new(level), textures::prepare(level));
        let has_windows =
            tables.faces.iter().any(|face| matches!(face.kind, MaterialKind::Mirror | MaterialKind::Screen));
        let (wiring, fog) = (Wiring::new(level, &tables), Fog::of_level(level));
        Self { level: level.clone(), tables, textures, wiring, has_windows, fog }
    }
}

/// Where each brush model is.
pub(super) struct Placements {
    movers: IndexVec<BrushModelId, Option<Mover>>,
}

impl Placements {
    pub(super) fn new(geometry: &Geometry) -> Self {
        Self { movers: index_vec![None; geometry.models.len()] }
    }

    /// A model is in one place at a time: the last that the scene gives.
    pub(super) fn update(&mut self, geometry: &Geometry, scene: &Scene) {
        self.movers.raw.fill(None);
        for mover in scene.movers.iter().filter(|mover| is_in_reach(mover.offset)) {
            let model = geometry.entities.get(mover.entity).and_then(|entity| entity.model);
            if let Some(model) = model.filter(|&model| model != BrushModelId::WORLD) {
                self.movers[model] = Some(*mover);
            }
        }
    }

    /// Each mover's model and offset.
    pub(super) fn movers(&self) -> impl Iterator<Item = (BrushModelId, DVec3)> {
        self.movers.iter_enumerated().filter_map(|(model, mover)| Some((model, mover.as_ref()?.offset)))
    }

    #[inline(always)]
    pub(super) fn offset(&self, face: &Face) -> DVec3 {
        self.movers[face.model].map_or(DVec3::ZERO, |mover| mover.offset)
    }

    /// The plane that `face` lies on now.
    pub(super) fn plane(&self, face: &Face) -> Plane {
        Plane { distance: face.plane.distance + face.plane.normal.dot(self.offset(face)), ..face.plane }
    }
}

/// Whether `point` is finite, and near enough to a level to be drawn.
pub(super) fn is_in_reach(point: DVec3) -> bool {
    point.abs().cmple(DVec3::splat(MAX_COORDINATE * 4.0)).all()
}

/// The time that a scene is drawn at.
pub(super) fn time_of(scene: &Scene) -> f64 {
    if scene.time.is_finite() { scene.time.rem_euclid(LONGEST_TIME) } else { 0.0 }
}

pub(super) struct Moment<'a> {
    pub(super) stage: &'a Stage,
    pub(super) scene: &'a Scene,
    pub(super) settings: &'a Settings,
    pub(super) simd: fearless_simd::Level,
    pub(super) time: f64,
    pub(super) styles: Styles,
    pub(super) placements: &'a Placements,
    pub(super) spots: &'a Spots,
}

impl Moment<'_> {
    #[inline(always)]
    pub(super) fn geometry(&self) -> &Geometry {
        self.stage.level.geometry()
    }

    /// The level's fog, unless it would hide what is being shown.
    pub(super) fn fog(&self) -> Option<Fog> {
        self.stage.fog.filter(|_| self.settings.show == Show::Lit)
    }

    #[inline(always)]
    pub(super) fn look(&self, face: &Face) -> (&Mapping, &Material) {
        let mapping = &self.geometry().mappings[face.mapping];
        (mapping, &self.geometry().materials[mapping.material])
    }

    /// The texture that `face` shows now.
    #[inline(always)]
    pub(super) fn texture(&self, face: &Face) -> TextureId {
        let material = self.look(face).1;
        let is_pressed = self.placements.movers[face.model].is_some_and(|mover| mover.pressed);
        match if is_pressed && !material.pressed.is_empty() { &material.pressed[..] } else { &material.frames[..] } {
            [only] => *only,
            frames => frames[(self.time * FRAMES_A_SECOND) as usize % frames.len()],
        }
    }
}
