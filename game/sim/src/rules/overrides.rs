//! Row overrides: an entity may have its own `health`, model, `scale` and sounds. Each set of them becomes one more row,
//! with the name of the row that it varies, so Snapshots, saves and clients need nothing but its kind.

use std::collections::BTreeMap;
use std::sync::Arc;

use halfspace_engine::level::{Entity, Level};
use halfspace_engine::text::without_controls;

use super::table::{Row, Table};
use super::{ItemRow, MachineRow, ModelFit, PropRow, Rules, SpawnRow, spawnflags};
use crate::protocol::{ItemKind, MachineKind, PropKind};
use crate::revision::RevisionQuestions;

const MODEL_KEYS: [&str; 3] = ["model", "mdl", "mdl_body"];
/// Quake's own model formats, which the game cannot draw. The row's model is better than none.
const FOREIGN_MODELS: [&str; 3] = [".mdl", ".bsp", ".spr"];
/// The limits of the tables' own columns.
const MAX_HEALTH: f64 = 1e6;
const MAX_ITEM_HEALTH: i32 = 999;
const MAX_RADIUS: f64 = 128.0;
const MAX_MODEL_SCALE: f64 = 1024.0;
const MIN_SCALE: f64 = 1.0 / 16.0;
const MAX_SCALE: f64 = 16.0;
const MAX_TITLE: usize = 60;

/// The rows that one level's entities add.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct LevelRows {
    /// The tables without them.
    base: Arc<Rules>,
    /// `None` for overrides that their table had no room for.
    rows: BTreeMap<(SpawnRow, Overrides), Option<SpawnRow>>,
}

/// What an entity overrides.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Overrides {
    health: Option<i32>,
    model: Option<String>,
    /// The bits of the factor.
    scale: Option<u64>,
    sounds: Option<String>,
    title: Option<String>,
}

impl Rules {
    /// These tables with a row for each set of overrides in `level`, in place of those of any other level.
    pub fn for_level(self: &Arc<Self>, level: &Level) -> Arc<Self> {
        let base = self.without_level_rows();
        let entities = if level.revision().entities_override_rows() { level.entities() } else { &[] };
        let mut wanted = entities.iter().filter_map(|entity| base.overrides_of(entity)).peekable();
        if wanted.peek().is_none() {
            return Arc::clone(base);
        }
        let mut rules = Self::clone(base);
        let mut rows = BTreeMap::new();
        for key in wanted {
            rows.entry(key).or_insert_with_key(|(row, overrides)| rules.add_variant(*row, overrides));
        }
        Arc::new(Self { level_rows: Some(LevelRows { base: Arc::clone(base), rows }), ..rules })
    }

    /// These tables as they were parsed.
    pub fn without_level_rows(self: &Arc<Self>) -> &Arc<Self> {
        self.level_rows.as_ref().map_or(self, |level_rows| &level_rows.base)
    }

    /// The row for an entity of the level that these tables are [for](Self::for_level).
    pub fn row_for_entity(&self, entity: &Entity) -> Option<SpawnRow> {
        self.variant_of(entity).flatten().or_else(|| self.row_for_class(entity.class(), spawnflags(entity)))
    }

    /// Whether the overrides of `entity` found their table full.
    pub(crate) fn lacks_room_for(&self, entity: &Entity) -> bool {
        self.variant_of(entity) == Some(None)
    }

    fn variant_of(&self, entity: &Entity) -> Option<Option<SpawnRow>> {
        self.level_rows.as_ref()?.rows.get(&self.overrides_of(entity)?).copied()
    }

    fn overrides_of(&self, entity: &Entity) -> Option<(SpawnRow, Overrides)> {
        let row = self.row_for_class(entity.class(), spawnflags(entity))?;
        let health =
            entity.number("health").filter(|&health| health > 0.0).map(|health| health.ceil().min(MAX_HEALTH) as i32);
        let scale = entity.number("scale").filter(|&scale| scale > 0.0 && scale != 1.0);
        let common = Overrides {
            model: overriding_model(entity).map(|(_, name)| name.into()),
            scale: scale.map(|scale| scale.clamp(MIN_SCALE, MAX_SCALE).to_bits()),
            ..Overrides::default()
        };
        let overrides = match row {
            // Quake's maps leave numbers in `sounds`.
            SpawnRow::Machine(_) => Overrides {
                health,
                sounds: entity.get("sounds").filter(|_| entity.number("sounds").is_none()).map(String::from),
                ..common
            },
            SpawnRow::Item(kind) => Overrides {
                health: health.filter(|_| self[kind].health > 0),
                sounds: entity.get("sound").map(String::from),
                title: entity.get("keyname").map(|name| without_controls(name, MAX_TITLE)),
                ..common
            },
            SpawnRow::Prop(kind) => Overrides { health: health.filter(|_| self[kind].health > 0), ..common },
            SpawnRow::Trap(_) => return None,
        };
        (overrides != Overrides::default()).then_some((row, overrides))
    }

    fn add_variant(&mut self, row: SpawnRow, overrides: &Overrides) -> Option<SpawnRow> {
        Some(match row {
            SpawnRow::Machine(kind) => {
                let variant = overrides.machine(&self[kind]);
                SpawnRow::Machine(MachineKind(append(&mut self.machines, variant)?))
            }
            SpawnRow::Item(kind) => {
                let variant = overrides.item(&self[kind]);
                SpawnRow::Item(ItemKind(append(&mut self.items, variant)?))
            }
            SpawnRow::Prop(kind) => {
                let variant = overrides.prop(&self[kind]);
                SpawnRow::Prop(PropKind(append(&mut self.props, variant)?))
            }
            SpawnRow::Trap(_) => row,
        })
    }
}

/// The key and the name of the model that `entity` has in place of its row's.
pub fn overriding_model(entity: &Entity) -> Option<(&'static str, &str)> {
    let (key, name) = MODEL_KEYS.into_iter().find_map(|key| Some((key, entity.get(key)?)))?;
    let is_foreign = name.starts_with('*') || FOREIGN_MODELS.iter().any(|end| name.to_ascii_lowercase().ends_with(end));
    (!is_foreign).then_some((key, name))
}

impl Overrides {
    fn scale(&self) -> f64 {
        self.scale.map_or(1.0, f64::from_bits)
    }

    /// The row's fit describes the row's model, so another model starts afresh.
    fn fit(&self, fit: &ModelFit) -> ModelFit {
        let fit = if self.model.is_some() { ModelFit::default() } else { fit.clone() };
        ModelFit { scale: (fit.scale * self.scale()).min(MAX_MODEL_SCALE), offset: fit.offset * self.scale(), ..fit }
    }

    fn scaled_radius(&self, radius: f64) -> f64 {
        if self.scale.is_some() { (radius * self.scale()).round().clamp(1.0, MAX_RADIUS) } else { radius }
    }

    fn machine(&self, row: &MachineRow) -> MachineRow {
        MachineRow {
            health: self.health.unwrap_or(row.health),
            model: self.model.as_ref().unwrap_or(&row.model).clone(),
            sounds: self.sounds.as_ref().unwrap_or(&row.sounds).clone(),
            radius: self.scaled_radius(row.shape().wide()),
            half_height: self.scaled_radius(row.shape().tall()),
            muzzle: (row.muzzle() * self.scale()).to_array().into(),
            stride: row.stride * self.scale(),
            fit: self.fit(&row.fit),
            ..row.clone()
        }
    }

    fn item(&self, row: &ItemRow) -> ItemRow {
        ItemRow {
            title: self.title.as_ref().unwrap_or(&row.title).clone(),
            health: self.health.unwrap_or(row.health).min(MAX_ITEM_HEALTH),
            model: self.model.as_ref().unwrap_or(&row.model).clone(),
            sound: self.sounds.clone().or_else(|| row.sound.clone()),
            fit: self.fit(&row.fit),
            ..row.clone()
        }
    }

    fn prop(&self, row: &PropRow) -> PropRow {
        PropRow {
            health: self.health.unwrap_or(row.health),
            model: self.model.clone().or_else(|| row.model.clone()),
            radius: self.scaled_radius(row.radius),
            half_height: self.scaled_radius(row.half_height),
            fit: self.fit(&row.fit),
            ..row.clone()
        }
    }
}

/// Appends `row` if there is room, and returns its index.
fn append<R: Row>(table: &mut Table<R>, row: R) -> Option<u8> {
    let index = u8::try_from(table.0.len()).ok().filter(|&index| usize::from(index) < R::MAX_ROWS)?;
    table.0.push(row);
    Some(index)
}
