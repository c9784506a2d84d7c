//! Islands: sets of polygons that are joined by walking. Jumps are made only between islands, and only a few between
//! the same two.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::level::parts::{Link, LinkShape, PolygonId};
use halfspace_engine::navigation::NavPoint;
use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::link_context::{LinkContext, Links};

/// Links between the same two islands begin at least this far apart.
const SPACING: f64 = 128.0;

/// An island is identified by its first polygon.
pub(super) type IslandId = PolygonId;

pub(super) struct Islands(IndexVec<PolygonId, IslandId>);

impl Islands {
    /// Flood fills the safe walk links.
    pub(super) fn find(context: &LinkContext, links: &Links) -> Self {
        let mut islands: IndexVec<PolygonId, Option<IslandId>> = links.iter().map(|_| None).collect();
        for first in links.indices() {
            let seed = context.polygon(first);
            let mut open = vec![first];
            while let Some(id) = open.pop() {
                let is_alike = context.polygon(id).conditions == seed.conditions
                    && context.polygon(id).is_harmful() == seed.is_harmful();
                if islands[id].is_none() && is_alike {
                    islands[id] = Some(first);
                    let is_safe_walk = |link: &&Link| matches!(link.shape, LinkShape::Portal(_)) && !link.is_precarious;
                    open.extend(links[id].iter().filter(is_safe_walk).map(|link| link.to));
                }
            }
        }
        Self(islands.into_iter().flatten().collect())
    }

    pub(super) fn of(&self, polygon: PolygonId) -> IslandId {
        self.0[polygon]
    }
}

/// Which islands lead straight to which, with no mover in the way.
pub(super) struct Connections<'a> {
    pub(super) islands: &'a Islands,
    pairs: FxHashSet<[IslandId; 2]>,
}

impl<'a> Connections<'a> {
    pub(super) fn find(islands: &'a Islands, links: &Links) -> Self {
        let pairs = links.iter_enumerated().flat_map(|(from, links)| {
            let open = links.iter().filter(|link| link.conditions.is_empty());
            open.map(move |link| [islands.of(from), islands.of(link.to)])
        });
        Self { islands, pairs: pairs.collect() }
    }

    /// Whether a link between these polygons would join two islands for the first time.
    pub(super) fn lacks(&self, from: PolygonId, to: PolygonId) -> bool {
        let pair = [from, to].map(|polygon| self.islands.of(polygon));
        pair[0] != pair[1] && !self.pairs.contains(&pair)
    }
}

/// Thins out the links between each two islands.
pub(super) struct LinkSpacing<'a> {
    islands: &'a Islands,
    starts: BTreeMap<[IslandId; 2], Vec<DVec3>>,
}

impl<'a> LinkSpacing<'a> {
    pub(super) fn new(islands: &'a Islands) -> Self {
        Self { islands, starts: BTreeMap::new() }
    }

    /// The link from `from` to `to` that `build` makes, unless an earlier one between their islands begins nearby.
    pub(super) fn admit(
        &mut self,
        from: NavPoint,
        to: PolygonId,
        build: impl FnOnce() -> Option<Link>,
    ) -> Option<(PolygonId, Link)> {
        let starts = self.starts.entry([self.islands.of(from.polygon), self.islands.of(to)]).or_default();
        let link = starts.iter().all(|other| other.distance(from.feet) >= SPACING).then(build)??;
        starts.push(from.feet);
        Some((from.polygon, link))
    }
}
