//! Attached movers, as the navigation mesh has them. One that does not move by itself is part of the mover that carries
//! it. Any other is left out, so a door on a train counts as open.

use std::collections::{BTreeMap, BTreeSet};

use halfspace_engine::level::Entity;

/// The most parents that are followed, as in the sim.
const MAX_DEPTH: usize = 8;

/// By index among the level's entities.
#[derive(Default)]
pub(super) struct Attachments {
    /// The entities that a parent moves.
    pub(super) carried: BTreeSet<usize>,
    /// Those of them that are a rigid part of each mover.
    pub(super) parts: BTreeMap<usize, Vec<usize>>,
}

impl Attachments {
    /// `moves` says whether an entity has a motion of its own, and `is_permanent` whether it is solid and always there.
    pub(super) fn find(
        entities: &[Entity],
        moves: impl Fn(usize) -> bool,
        is_permanent: impl Fn(usize) -> bool,
    ) -> Self {
        let with_brushes = entities.iter().enumerate().rev().filter(|(_, entity)| entity.model.is_some());
        let names: BTreeMap<&str, usize> =
            with_brushes.filter_map(|(index, entity)| Some((entity.get("targetname")?, index))).collect();
        let parent = |&index: &usize| names.get(entities[index].get("parent")?).copied();
        let mut attachments = Self::default();
        for child in (0..entities.len()).filter(|&index| entities[index].model.is_some()) {
            let ancestors: Vec<usize> = std::iter::successors(parent(&child), parent).take(MAX_DEPTH + 1).collect();
            let movers: Vec<usize> =
                ancestors.iter().copied().filter(|&ancestor| ancestors.len() <= MAX_DEPTH && moves(ancestor)).collect();
            if !movers.is_empty() {
                attachments.carried.insert(child);
            }
            if let [carrier] = movers[..]
                && !moves(child)
                && is_permanent(child)
            {
                attachments.parts.entry(carrier).or_default().push(child);
            }
        }
        attachments
    }
}
