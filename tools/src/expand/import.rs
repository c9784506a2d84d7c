//! Gives a `misc_external_map` the brushes of its file and its final class, and a `misc_model` its hull.
//!
//! As in ericw-tools, an external map's point entities are left out. So imports do not nest, and have no cycles.

use halfspace_engine::level::ModelPlacement;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::external_files::{self, ExternalFiles};
use super::placement::Placement;
use crate::diagnostic::Remark;
use crate::limits::{MAX_BRUSHES, MAX_IMPORTED_FACES};
use crate::map::embedded::EmbeddedMap;
use crate::map::{Map, MapBrush, MapEntity, NameId, qbsp_keys};

const CLASS_KEY: &str = "_external_map_classname";
const DEFAULT_CLASS: &str = "func_group";
/// The classes that an external map uses only to organise its brushes.
const GROUPING_CLASSES: [&str; 3] = ["worldspawn", "func_group", "func_detail"];

pub(super) struct Importer<'a> {
    files: &'a ExternalFiles,
    /// The brushes of each file that has been parsed, by its index.
    parsed: FxHashMap<usize, Vec<MapBrush>>,
    names: IndexVec<NameId, String>,
    name_ids: FxHashMap<String, NameId>,
    /// In the whole map so far.
    brush_count: usize,
    imported_faces: usize,
}

impl<'a> Importer<'a> {
    pub(super) fn new(map: &Map, files: &'a ExternalFiles) -> Self {
        Self {
            files,
            parsed: FxHashMap::default(),
            names: map.names.clone(),
            name_ids: map.names.iter_enumerated().map(|(id, name)| (name.clone(), id)).collect(),
            brush_count: map.entities.iter().map(|entity| entity.brushes.len()).sum(),
            imported_faces: 0,
        }
    }

    /// The map's texture names, followed by those that were imported.
    pub(super) fn into_names(self) -> IndexVec<NameId, String> {
        self.names
    }

    pub(super) fn import(&mut self, entity: &mut MapEntity, warnings: &mut Vec<Remark>) -> Result<(), Remark> {
        let line = entity.keys.line;
        let at_entity = |cause: String| Remark::new(line, cause);
        let index = self.files.index_for(&entity.keys).map_err(at_entity)?;
        self.add_brushes(entity, index, &Placement::of(&entity.keys).map_err(at_entity)?, warnings)?;
        let class = final_class(entity, warnings);
        entity.set_key("classname", &class);
        entity.keys.pairs.retain(|(key, _)| key != "origin");
        Ok(())
    }

    /// A model that cannot be read is only a warning, as a missing texture is.
    pub(super) fn add_hull(
        &mut self,
        entity: &mut MapEntity,
        placement: &ModelPlacement,
        warnings: &mut Vec<Remark>,
    ) -> Result<(), Remark> {
        match self.files.index_of_hull(placement) {
            Ok(index) => self.add_brushes(entity, index, &Placement::of_model(placement), warnings),
            Err(cause) => {
                let effect = if placement.is_solid { "is not solid" } else { "is in every game, and stays" };
                let cause = format!("the model `{}` gives no hull, so it {effect}: {cause}", placement.model);
                warnings.push(Remark::new(entity.keys.line, cause));
                Ok(())
            }
        }
    }

    /// Adds the brushes of the embedded map at `index`.
    fn add_brushes(
        &mut self,
        entity: &mut MapEntity,
        index: usize,
        placement: &Placement,
        warnings: &mut Vec<Remark>,
    ) -> Result<(), Remark> {
        let line = entity.keys.line;
        let at_entity = |cause: String| Remark::new(line, cause);
        if !self.parsed.contains_key(&index) {
            let brushes = self.parse(&self.files.embedded[index], warnings)?;
            self.parsed.insert(index, brushes);
        }
        let brushes = &self.parsed[&index];
        self.brush_count += brushes.len();
        self.imported_faces += brushes.iter().map(|brush| brush.faces.len()).sum::<usize>();
        if self.brush_count > MAX_BRUSHES {
            return Err(at_entity(format!("the limit is {MAX_BRUSHES} brushes in a map, with its external maps")));
        }
        if self.imported_faces > MAX_IMPORTED_FACES {
            return Err(at_entity(format!("the limit is {MAX_IMPORTED_FACES} faces from external maps")));
        }
        for brush in brushes {
            entity.brushes.push(placement.apply(brush).map_err(at_entity)?);
        }
        Ok(())
    }

    /// All the brushes of a file, with the lines and the texture names of the map that imports it.
    fn parse(&mut self, file: &EmbeddedMap, warnings: &mut Vec<Remark>) -> Result<Vec<MapBrush>, Remark> {
        let shifted = |remark: Remark| Remark { line: remark.line + file.heading_line, ..remark };
        let mut remarks = Vec::new();
        let map = Map::parse(&file.text, &mut remarks).map_err(shifted)?;
        remarks.extend(map.entities.iter().filter_map(left_out_warning));
        warnings.extend(remarks.into_iter().map(shifted));

        let name_ids: IndexVec<NameId, NameId> = map.names.into_iter().map(|name| self.name_id(name)).collect();
        let kept =
            map.entities.into_iter().filter(|entity| qbsp_keys::flag(&entity.keys, "_omitbrushes") != Some(true));
        let mut brushes: Vec<MapBrush> = kept.flat_map(|entity| entity.brushes).collect();
        if brushes.is_empty() {
            return Err(shifted(Remark::new(1, "the external map has no brushes")));
        }
        for brush in &mut brushes {
            brush.line += file.heading_line;
            for face in &mut brush.faces {
                face.line += file.heading_line;
                face.texture = name_ids[face.texture];
            }
        }
        Ok(brushes)
    }

    fn name_id(&mut self, name: String) -> NameId {
        *self.name_ids.entry(name).or_insert_with_key(|name| self.names.push(name.clone()))
    }
}

fn left_out_warning(entity: &MapEntity) -> Option<Remark> {
    let class = entity.keys.class();
    let kept = if entity.brushes.is_empty() { "is left out" } else { "loses its class and keys" };
    let cause = format!("only brushes are imported from an external map, so this `{class}` {kept}");
    (!GROUPING_CLASSES.contains(&class)).then(|| Remark::new(entity.keys.line, cause))
}

fn final_class(MapEntity { keys, .. }: &MapEntity, warnings: &mut Vec<Remark>) -> String {
    match keys.get(qbsp_keys::spelling(keys, CLASS_KEY)).map(str::to_lowercase) {
        Some(class) if class == "worldspawn" => DEFAULT_CLASS.into(),
        Some(class) if class != external_files::CLASS => class,
        _ => {
            let cause = format!("`{CLASS_KEY}` names no brush class, so the brushes become a `{DEFAULT_CLASS}`");
            warnings.push(Remark::new(keys.line, cause));
            DEFAULT_CLASS.into()
        }
    }
}
