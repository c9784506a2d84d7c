//! TrenchBroom's layers and groups, of which only one thing matters to a compiler: which are left out of an export.

use halfspace_engine::level::Entity;
use rustc_hash::FxHashMap;

use super::MapEntity;

/// Groups nest this deep at most, which also ends a chain of parents that runs in a circle.
const MAX_NESTING: usize = 256;

/// Drops each omitted layer with all that is in it. The world, which is first, stands for the default layer.
pub(super) fn drop_omitted(entities: &mut Vec<MapEntity>) {
    let keys = || entities.iter().map(|entity| &entity.keys);
    let containers: FxHashMap<&str, &Entity> = keys().filter_map(|keys| Some((keys.get("_tb_id")?, keys))).collect();
    let parent = |entity: &Entity| containers.get(entity.get("_tb_layer").or(entity.get("_tb_group"))?).copied();
    let is_omitted = |entity: &Entity| {
        let top = std::iter::successors(Some(entity), |child| parent(child)).take(MAX_NESTING).last();
        let layer = top.filter(|top| top.get("_tb_type") == Some("_tb_layer")).unwrap_or(&entities[0].keys);
        layer.get("_tb_layer_omit_from_export") == Some("1")
    };
    let mut omitted: Vec<bool> = keys().map(is_omitted).collect();
    if std::mem::take(&mut omitted[0]) {
        entities[0].brushes.clear();
    }
    let mut omitted = omitted.into_iter();
    entities.retain(|_| omitted.next() == Some(false));
}
