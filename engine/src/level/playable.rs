//! A level that is known to have navigation data, which the sim needs.

use std::ops::Deref;
use std::sync::Arc;

use super::Level;
use super::nav_mesh::Navigation;

/// A [`Level`] with navigation. Machines read the navigation mesh, so a level without one would play differently.
/// Clones are cheap.
#[derive(Clone, Debug, PartialEq)]
pub struct PlayableLevel {
    level: Level,
    navigation: Arc<Navigation>,
}

/// The error for a level that cannot be played because it has no navigation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the level has no navigation mesh, which machines need: compile it again")]
pub struct MissingNavigation;

impl PlayableLevel {
    /// The onion tree and the navigation meshes.
    #[inline]
    pub fn navigation(&self) -> &Navigation {
        &self.navigation
    }
}

impl TryFrom<Level> for PlayableLevel {
    type Error = MissingNavigation;

    fn try_from(level: Level) -> Result<Self, MissingNavigation> {
        let navigation = level.navigation.clone().ok_or(MissingNavigation)?;
        Ok(Self { level, navigation })
    }
}

impl Deref for PlayableLevel {
    type Target = Level;

    #[inline]
    fn deref(&self) -> &Level {
        &self.level
    }
}
