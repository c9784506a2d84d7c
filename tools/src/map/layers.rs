//! TrenchBroom's layers and groups. A compiler needs only to know which are omitted from an export.

use halfspace_engine::level::Entity;
use rustc_hash::FxHashMap;

use super::MapEntity;

/// Groups nest this deep at most, which also ends a cycle of parents.
const MAX_NESTING: usize = 256;

/// Drops each omitted layer with all that is in it. The world, which is first, stands for the default layer.
pub(super) fn drop_omitted(entities: &mut Vec<MapEntity>) {
    let keys = || entities.iter().map(|entity| &entity.keys);
    let ids = keys().enumerate().filter_map(|(index, keys)| Some((keys.get("_tb_id")?, index)));
    let ids: FxHashMap<&str, usize> = ids.collect();
    let parent = |entity: &Entity| ids.get(entity.get("_tb_layer").or(entity.get("_tb_group"))?).copied();
    let omits = |layer: &Entity| layer.get("_tb_layer_omit_from_export") == Some("1");
    let as_layer = |entity: &Entity| (entity.get("_tb_type") == Some("_tb_layer")).then(|| omits(entity));
    let (parents, layers): (Vec<_>, Vec<_>) = keys().map(|entity| (parent(entity), as_layer(entity))).unzip();
    let by_default = omits(&entities[0].keys);
    let top = |entity: usize| std::iter::successors(Some(entity), |&child| parents[child]).take(MAX_NESTING).last();
    let is_omitted = |entity: usize| top(entity).and_then(|top| layers[top]).unwrap_or(by_default);
    let mut omitted: Vec<bool> = (0..entities.len()).map(is_omitted).collect();
    if std::mem::take(&mut omitted[0]) {
        entities[0].brushes.clear();
    }
    let mut omitted = omitted.into_iter();
    entities.retain(|_| omitted.next() == Some(false));
}
