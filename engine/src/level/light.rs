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

    pub(super) fn validate(&self, geometry: &Geometry) -> Result<(), LevelError> {
        let is_complete = self.lightmaps.is_empty() || self.lightmaps.len() == geometry.faces.len();
        require(is_complete, || "there is not one lightmap for each face".into())?;
        for (face, lightmap) in self.lightmaps.iter_enumerated() {
            let is_valid = lightmap.as_ref().is_none_or(|Lightmap { grid, styles, luxels }| {
                let has_sorted_styles = styles.first() == Some(&0) && styles.is_sorted_by(|a, b| a < b);
                let in_range = luxels.iter().flat_map(|luxel| luxel.0).all(|channel| channel <= 2 * Luxel::FULLBRIGHT);
                grid.is_valid() && has_sorted_styles && in_range && luxels.len() == grid.count() * styles.len()
            });
            require(is_valid, || format!("the lightmap of face {} is malformed", face.index()))?;
        }
        require(self.grid.is_valid(), || "the light grid is malformed".into())
    }
}
