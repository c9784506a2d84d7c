//! The compiled level. A [`Level`] is immutable, and each of its parts is validated once, when it is added or read, so
//! code that uses one can trust every index.
//!
//! ```no_run
//! use halfspace_engine::level::Level;
//!
//! let level = Level::from_bytes(&std::fs::read("rooms.level")?)?;
//! for entity in level.entities() {
//!     println!("line {}: {}", entity.line, entity.class());
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bevels;
mod body_size;
mod brush_entity;
mod bsp_tree;
mod contents;
mod effects;
mod empty;
mod entity;
mod error;
mod face;
mod file;
mod geometry;
mod ids;
mod ladder;
mod light;
mod light_grid;
mod lightmap;
mod model_placement;
mod mover_axes;
mod mover_route;
mod nav_mesh;
mod onion_tree;
mod playable;
mod pvs;
mod revision;
mod skybox;
mod source;
#[doc(hidden)]
pub mod source_limits;
mod spawn_keys;
#[doc(hidden)]
pub mod stored;
#[cfg(test)]
mod tests;
mod validate;

use std::sync::Arc;

#[doc(hidden)]
pub use body_size::BodySize;
pub use contents::Contents;
pub use effects::{Effect, Effects};
pub use entity::Entity;
pub use error::LevelError;
#[doc(hidden)]
pub use ladder::Ladder;
#[doc(hidden)]
pub use model_placement::ModelPlacement;
#[doc(hidden)]
pub use mover_axes::MoverAxes;
#[doc(hidden)]
pub use mover_route::{MoverKind, MoverRoute, MoverStop};
#[doc(hidden)]
pub use playable::{MissingNavigation, PlayableLevel};
#[doc(hidden)]
pub use revision::{Revision, UnknownRevision};
pub use source::Source;

use crate::asset::Texture;

/// A level's tables and their row types. The compiler and the game share these with the engine; they are not promised.
#[doc(hidden)]
pub mod parts {
    pub use super::bevels::*;
    pub use super::bsp_tree::{Cell, Child, Leaf, MAX_TREE_DEPTH, Node, Portal};
    pub use super::face::*;
    pub use super::geometry::*;
    pub use super::ids::*;
    pub use super::light::*;
    pub use super::light_grid::*;
    pub use super::lightmap::*;
    pub use super::nav_mesh::*;
    pub use super::onion_tree::*;
    pub use super::pvs::*;
    pub use super::skybox::*;
}

use parts::{BakedLighting, Bevels, Geometry, Navigation, Visibility};

/// A compiled level. Clones are cheap, and share their parts.
///
/// ```
/// # use halfspace_engine::level::Level;
/// let error = Level::from_bytes(b"a shopping list").unwrap_err();
/// assert_eq!(error.to_string(), "not a Halfspace level file");
/// ```
#[derive(Clone, Debug, PartialEq)]
#[doc(alias = "BSP")]
pub struct Level {
    source: Arc<Source>,
    geometry: Arc<Geometry>,
    bevels: Arc<Bevels>,
    visibility: Arc<Visibility>,
    light: Arc<BakedLighting>,
    navigation: Option<Arc<Navigation>>,
}

impl Level {
    /// What the level was compiled from.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The revision that the level was compiled under, and is played under.
    #[doc(hidden)]
    pub fn revision(&self) -> Revision {
        self.source.revision
    }

    /// The entities in the map's order, the world first.
    pub fn entities(&self) -> &[Entity] {
        &self.geometry.entities
    }

    /// The effects that the level asks for. Revision 1 had none.
    pub fn effects(&self) -> Effects {
        self.entities().first().filter(|_| self.revision().number() > 1).map_or(Effects::NONE, Effects::of_world)
    }

    /// The PVS test: whether anything at `to` might be seen from `from`. Nothing is hidden from a point outside the
    /// level.
    #[doc(alias = "in_pvs")]
    pub fn might_see(&self, from: glam::DVec3, to: glam::DVec3) -> bool {
        match (self.geometry.cell_at(from), self.geometry.cell_at(to)) {
            (Some(from), Some(to)) => self.visibility.sees(from, to),
            (from, _) => from.is_none(),
        }
    }
}

#[doc(hidden)]
impl Level {
    /// A level with no PVS, light or navigation: every cell sees every other, and every face is fullbright.
    pub fn new(source: Source, geometry: Geometry, bevels: Bevels) -> Result<Self, LevelError> {
        validate::geometry(&geometry, &source)?;
        bevels.validate(&geometry)?;
        Ok(Self {
            source: Arc::new(source),
            geometry: Arc::new(geometry),
            bevels: Arc::new(bevels),
            visibility: Arc::default(),
            light: Arc::default(),
            navigation: None,
        })
    }

    pub fn with_visibility(&self, visibility: Visibility) -> Result<Self, LevelError> {
        visibility.validate(&self.geometry)?;
        Ok(Self { visibility: Arc::new(visibility), ..self.clone() })
    }

    pub fn with_light(&self, light: BakedLighting) -> Result<Self, LevelError> {
        light.validate(&self.geometry)?;
        Ok(Self { light: Arc::new(light), ..self.clone() })
    }

    pub fn with_navigation(&self, navigation: Navigation) -> Result<Self, LevelError> {
        navigation.validate(&self.geometry)?;
        Ok(Self { navigation: Some(Arc::new(navigation)), ..self.clone() })
    }

    #[inline]
    pub fn geometry(&self) -> &Geometry {
        &self.geometry
    }

    #[inline]
    pub fn bevels(&self) -> &Bevels {
        &self.bevels
    }

    #[inline]
    pub fn visibility(&self) -> &Visibility {
        &self.visibility
    }

    #[inline]
    pub fn light(&self) -> &BakedLighting {
        &self.light
    }

    /// The navigation data, which machines read, so play needs it: see [`PlayableLevel`]. It is `None` only while the
    /// compiler is still building the level, and in a version 1 file that was compiled with `--fast`.
    pub fn navigation(&self) -> Option<&Navigation> {
        self.navigation.as_deref()
    }

    pub fn texture(&self, id: parts::TextureId) -> &Texture {
        &self.source.textures[id.index()]
    }
}
