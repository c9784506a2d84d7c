//! Bevel planes for the solid leaves of every tree. They touch a leaf without cutting it, so they matter only to plane
//! shifting, where they keep a sharp leaf from reaching far into open space.

use serde::{Deserialize, Serialize};

use super::LevelError;
use super::geometry::Geometry;
use super::ids::LeafId;
use super::validate::{check_rows, is_plane, require};
use crate::geometry::Plane;

/// The bevels of each leaf, facing out. Each acts as a node at the bottom of the tree whose front is open.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bevels {
    planes: Vec<Plane>,
    /// The index of each leaf's first plane, followed by the number of planes.
    starts: Vec<u32>,
}

impl Bevels {
    /// The table of each leaf's bevels, given in the order of the leaves.
    pub fn new<'a>(leaves: impl IntoIterator<Item = &'a [Plane]>) -> Self {
        let mut bevels = Self { planes: Vec::new(), starts: vec![0] };
        for planes in leaves {
            bevels.planes.extend(planes);
            bevels.starts.push(bevels.planes.len() as u32);
        }
        bevels
    }

    /// The bevels of `leaf`.
    #[inline]
    pub fn of(&self, leaf: LeafId) -> &[Plane] {
        match self.starts.get(leaf.index()..leaf.index() + 2) {
            Some(&[start, end]) => &self.planes[start as usize..end as usize],
            _ => &[],
        }
    }

    /// How many nodes they add to the trees.
    pub fn count(&self) -> usize {
        self.planes.len()
    }

    pub(super) fn validate(&self, geometry: &Geometry) -> Result<(), LevelError> {
        let complete = self.starts.is_empty() || self.starts.len() == geometry.leaves.len() + 1;
        let ordered = self.starts.is_sorted() && self.starts.last().map_or(0, |&end| end as usize) == self.count();
        require(complete && ordered, || "its bevels do not match its leaves".into())?;
        check_rows("bevel", &self.planes, is_plane)
    }
}
