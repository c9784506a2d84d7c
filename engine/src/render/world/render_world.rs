//! The render world: all that the renderer prepares once for a level.

use index_vec::IndexVec;

use super::bsp::Bsp;
use super::screen_cameras::ScreenCameras;
use super::skybox::Skybox;
use super::textures::{PreparedTexture, prepare_textures};
use crate::level::parts::{MaterialKind, TextureId};
use crate::level::{Effects, Level};
use crate::render::scene::Fog;

/// A level with the tables and mip maps that the renderer derives from it, once.
pub(crate) struct RenderWorld {
    pub(crate) level: Level,
    pub(crate) bsp: Bsp,
    pub(crate) textures: IndexVec<TextureId, PreparedTexture>,
    /// It is drawn on sky faces in place of their textures.
    pub(crate) skybox: Option<Skybox>,
    pub(crate) screen_cameras: ScreenCameras,
    /// Whether the level has any mirror or screen.
    pub(crate) has_subviews: bool,
    pub(crate) has_liquid: bool,
    pub(crate) fog: Fog,
    pub(super) effects: Effects,
}

impl RenderWorld {
    pub(crate) fn new(level: &Level) -> Self {
        let bsp = Bsp::new(level);
        let textures = prepare_textures(level);
        let skybox = Skybox::of_level(level);
        let has_subviews =
            bsp.faces.iter().any(|face| matches!(face.kind, MaterialKind::Mirror | MaterialKind::Screen));
        let has_liquid = bsp.faces.iter().any(|face| face.kind == MaterialKind::Liquid);
        let screen_cameras = ScreenCameras::new(level, &bsp);
        let fog = Fog::of_level(level);
        Self {
            level: level.clone(),
            bsp,
            textures,
            skybox,
            screen_cameras,
            has_subviews,
            has_liquid,
            fog,
            effects: level.effects(),
        }
    }
}
