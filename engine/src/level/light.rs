//! Baked light: a lightmap on each face, and a grid of probes for things that move.
//!
//! Light is stored as a factor on a texture's gamma-encoded colour, with one layer for each light style. The light at
//! any time is the sum of the layers, each scaled by its style's current brightness.

use index_vec::IndexVec;
use serde::{Deserialize, Serialize};

use super::LevelError;
use super::geometry::Geometry;
use super::ids::FaceId;
use super::light_grid::LightGrid;
use super::lightmap::{Lightmap, Luxel};
use super::validate::require;

/// The longest direction in a lightmap: 127, and a little for rounding.
const MAX_DIRECTION: i32 = 128;

/// The directions of each lightmap that has them, as files store them.
pub(super) type StoredDirections = Vec<(FaceId, Vec<[i8; 3]>)>;

/// All the baked light of a level.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct BakedLighting {
    /// One for each face, or none at all. A face without a lightmap is fullbright.
    pub lightmaps: IndexVec<FaceId, Option<Lightmap>>,
    /// Light for things that move. With no probes at all, they are fullbright.
    pub grid: LightGrid,
}

impl BakedLighting {
    /// A face's lightmap.
    #[inline]
    pub fn lightmap(&self, face: FaceId) -> Option<&Lightmap> {
        self.lightmaps.get(face)?.as_ref()
    }

    pub(super) fn stored_directions(&self) -> StoredDirections {
        let lightmaps =
            self.lightmaps.iter_enumerated().filter_map(|(face, lightmap)| Some((face, lightmap.as_ref()?)));
        let directed = lightmaps.filter(|(_, lightmap)| !lightmap.directions.is_empty());
        directed.map(|(face, lightmap)| (face, lightmap.directions.clone())).collect()
    }

    pub(super) fn with_directions(mut self, stored: StoredDirections) -> Result<Self, LevelError> {
        for (face, directions) in stored {
            let lightmap = self.lightmaps.get_mut(face).and_then(Option::as_mut);
            require(lightmap.is_some(), || format!("face {} has directions of light but no lightmap", face.index()))?;
            if let Some(lightmap) = lightmap {
                lightmap.directions = directions;
            }
        }
        Ok(self)
    }

    pub(super) fn validate(&self, geometry: &Geometry) -> Result<(), LevelError> {
        let is_complete = self.lightmaps.is_empty() || self.lightmaps.len() == geometry.faces.len();
        require(is_complete, || "there is not one lightmap for each face".into())?;
        for (face, lightmap) in self.lightmaps.iter_enumerated() {
            let is_valid = lightmap.as_ref().is_none_or(|Lightmap { grid, styles, luxels, directions }| {
                let has_sorted_styles = styles.first() == Some(&0) && styles.is_sorted_by(|a, b| a < b);
                let in_range = luxels.iter().flat_map(|luxel| luxel.0).all(|channel| channel <= 2 * Luxel::FULLBRIGHT);
                let has_all_luxels = luxels.len() == grid.count() * styles.len();
                let has_all_directions = directions.is_empty() || directions.len() == luxels.len();
                let are_short = directions.iter().all(|&direction| length_squared(direction) <= MAX_DIRECTION.pow(2));
                grid.is_valid() && has_sorted_styles && in_range && has_all_luxels && has_all_directions && are_short
            });
            require(is_valid, || format!("the lightmap of face {} is malformed", face.index()))?;
        }
        require(self.grid.is_valid(), || "the light grid is malformed".into())
    }
}

fn length_squared(direction: [i8; 3]) -> i32 {
    direction.into_iter().map(|part| i32::from(part).pow(2)).sum()
}
