//! The bandwidth budget of a frame's Snapshot. When more has changed than fits, the nearest entities are updated in
//! every frame, and the others in order of priority: the time that they have waited, over their distance.
//!
//! A frame is a delta from the acknowledged baseline, and not from the frame before it. So an update is repeated in
//! every frame until it is acknowledged, or the client would see the entity go back to its state in the baseline.

use glam::DVec3;
use halfspace_engine::level::Level;
use halfspace_sim::protocol::{Snapshot, delta};

use super::entity_view::{EntityKey, EntityView};

/// A delta of up to this size is sent whole. With its header it fills two packets, and the loss of either loses both.
const BUDGET_BYTES: usize = 2000;
/// The share of the budget that goes to the nearest changes, however long the others have waited.
const NEAREST_BYTES: usize = BUDGET_BYTES / 2;
/// Unacknowledged updates may fill the budget, and the nearest changes must not wait for them.
const MAX_BYTES: usize = BUDGET_BYTES + NEAREST_BYTES;
/// Added to a distance, so that no entity's priority is infinite.
const MIN_DISTANCE: f64 = 64.0;

/// The Snapshots that a frame is made from.
pub(super) struct FrameSnapshots<'a> {
    /// The newest that the client has acknowledged.
    pub(super) baseline: &'a Snapshot,
    /// The last that it was sent.
    pub(super) previous: &'a Snapshot,
    /// All that it can see.
    pub(super) current: Snapshot,
}

/// One client's entities that are waiting for an update.
#[derive(Default)]
pub(super) struct SnapshotBudget {
    /// In order, each with how many frames it has waited.
    deferred: Vec<(EntityKey, u32)>,
}

impl SnapshotBudget {
    /// Appends to `bytes` a delta that keeps to the budget, and returns the Snapshot that it decodes to. Players are
    /// always up to date.
    pub(super) fn encode(
        &mut self,
        snapshots: FrameSnapshots,
        level: &Level,
        eye: DVec3,
        bytes: &mut Vec<u8>,
    ) -> Snapshot {
        if self.deferred.is_empty() {
            let start = bytes.len();
            delta::encode(snapshots.baseline, &snapshots.current, bytes);
            if bytes.len() - start <= BUDGET_BYTES {
                return snapshots.current;
            }
            bytes.truncate(start);
        }
        let partial = self.select(&snapshots, level, eye);
        delta::encode(snapshots.baseline, &partial, bytes);
        partial
    }

    fn select(&mut self, snapshots: &FrameSnapshots, level: &Level, eye: DVec3) -> Snapshot {
        let mut entities = match_entities(snapshots);
        let mut changed: Vec<_> = entities.iter_mut().filter(|entity| entity.has_changed()).collect();
        for entity in &mut changed {
            entity.distance = entity.views().map(|view| view.distance(level, eye)).fold(f64::INFINITY, f64::min);
            let found = self.deferred.binary_search_by_key(&entity.key, |&(key, _)| key);
            entity.frames_waited = found.map_or(0, |index| self.deferred[index].1);
        }
        let ticks = i64::from(snapshots.current.tick.0) - i64::from(snapshots.baseline.tick.0);
        let mut frame = PartialFrame { ticks, bits: 0 };

        changed.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        let nearest = frame.update_nearest(&mut changed);
        let others = &mut changed[nearest..];
        frame.repeat_unacknowledged(others);
        others.sort_by(|a, b| b.priority().total_cmp(&a.priority()));
        frame.update_in_order(others);

        let deferred = entities.iter().filter(|entity| entity.is_stale());
        self.deferred = deferred.map(|entity| (entity.key, entity.frames_waited.saturating_add(1))).collect();
        let players = snapshots.current.players.clone();
        let mut partial = Snapshot { players, ..snapshots.current.without_entities() };
        for view in entities.iter().filter_map(|entity| entity.selected) {
            view.append_to(&mut partial);
        }
        partial
    }
}

/// An entity's view in each of the [`FrameSnapshots`] that has it, and the one that is selected for the frame.
struct Entity<'a> {
    key: EntityKey,
    baseline: Option<EntityView<'a>>,
    previous: Option<EntityView<'a>>,
    current: Option<EntityView<'a>>,
    selected: Option<EntityView<'a>>,
    distance: f64,
    frames_waited: u32,
}

impl<'a> Entity<'a> {
    fn views(&self) -> impl Iterator<Item = EntityView<'a>> {
        [self.baseline, self.previous, self.current].into_iter().flatten()
    }

    fn has_changed(&self) -> bool {
        self.current != self.baseline
    }

    fn is_stale(&self) -> bool {
        self.selected != self.current
    }

    fn priority(&self) -> f64 {
        (f64::from(self.frames_waited) + 1.0) / (self.distance + MIN_DISTANCE)
    }
}

/// Every entity of the three Snapshots, in the order of their keys, with its baseline selected.
fn match_entities<'a>(snapshots: &'a FrameSnapshots) -> Vec<Entity<'a>> {
    let mut lists =
        [snapshots.baseline, snapshots.previous, &snapshots.current].map(|it| EntityView::all_in(it).peekable());
    let mut entities = Vec::new();
    while let Some(key) = lists.iter_mut().filter_map(|list| Some(list.peek()?.key())).min() {
        let [baseline, previous, current] = lists.each_mut().map(|list| list.next_if(|view| view.key() == key));
        entities.push(Entity { key, baseline, previous, current, selected: baseline, distance: 0.0, frames_waited: 0 });
    }
    entities
}

/// The size of the views that are selected so far.
struct PartialFrame {
    /// The age of the baseline.
    ticks: i64,
    bits: usize,
}

impl PartialFrame {
    /// Updates the first of `entities` that fit in their share of the budget, and returns how many they are.
    fn update_nearest(&mut self, entities: &mut [&mut Entity]) -> usize {
        let mut count = 0;
        while let Some(entity) = entities.get_mut(count)
            && self.try_select(entity, entity.current, NEAREST_BYTES)
        {
            count += 1;
        }
        count
    }

    /// Keeps each entity as the previous frame had it. The farthest do not fit if the baseline has expired.
    fn repeat_unacknowledged(&mut self, entities: &mut [&mut Entity]) {
        for entity in entities {
            if !self.try_select(entity, entity.previous, MAX_BYTES) {
                break;
            }
        }
    }

    /// Updates the first stale entities. An update that replaces an unacknowledged one adds almost nothing to the
    /// frame, but is charged in full, or the entities that keep moving would hold the budget for ever.
    fn update_in_order(&mut self, entities: &mut [&mut Entity]) {
        let mut charged_bits = 0;
        for entity in entities.iter_mut().filter(|entity| entity.is_stale()) {
            charged_bits += EntityView::delta_bits(entity.baseline, entity.current, self.ticks);
            if charged_bits > 8 * (BUDGET_BYTES - NEAREST_BYTES) {
                break;
            }
            self.try_select(entity, entity.current, BUDGET_BYTES);
        }
    }

    /// Selects `view` for `entity`, unless that would make the frame larger than `max_bytes`.
    fn try_select<'a>(&mut self, entity: &mut Entity<'a>, view: Option<EntityView<'a>>, max_bytes: usize) -> bool {
        let size = |view| EntityView::delta_bits(entity.baseline, view, self.ticks);
        let bits = self.bits - size(entity.selected) + size(view);
        let fits = bits <= 8 * max_bytes;
        if fits {
            self.bits = bits;
            entity.selected = view;
        }
        fits
    }
}
