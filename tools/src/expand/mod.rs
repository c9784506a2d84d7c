//! Expands the classes that only the compiler knows into ordinary brush entities, and gives models their hulls. Every
//! entity keeps its index.

mod external_files;
mod import;
mod model_hull;
mod placement;
mod rotate_objects;

use external_files::ExternalFiles;
use halfspace_engine::level::{ModelPlacement, Revision};
use import::Importer;

use crate::diagnostic::Remark;
use crate::map::{Map, MapEntity};
use crate::revision::CompilerRevision;
use crate::textures::SearchPaths;

const VIS_BLOCKER: &str = "func_illusionary_visblocker";

/// What [`expand`] keeps beside the map.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expansion {
    /// The map as it was written while the expanded one is in use, and the reverse. `None` if they are the same.
    other_form: Option<Map>,
    pub files: ExternalFiles,
}

impl Expansion {
    /// Puts `map`, which [`expand`] was given, in the form that `revision` compiles.
    pub(crate) fn set_revision(&mut self, map: &mut Map, revision: Revision) {
        if let Some(other_form) = &mut self.other_form
            && revision.expands_compiler_classes() != map.revision.expands_compiler_classes()
        {
            std::mem::swap(map, other_form);
        }
        map.revision = revision;
    }
}

/// Expands `map`, and embeds its external maps in its `text`. Hulls are embedded only if `revision` has them, so that
/// an old level's source stays as it is.
pub(crate) fn expand(
    map: &mut Map,
    text: &mut String,
    search_paths: SearchPaths,
    revision: Revision,
    warnings: &mut Vec<Remark>,
) -> Expansion {
    let hulls = if revision.expands_compiler_classes() { model_hull::needed(map) } else { Vec::new() };
    let is_expanded = |entity: &MapEntity| {
        [external_files::CLASS, VIS_BLOCKER]
            .iter()
            .chain(&rotate_objects::CONTROLLERS)
            .any(|&class| class == entity.keys.class())
    };
    if hulls.is_empty() && !map.entities.iter().any(is_expanded) {
        return Expansion::default();
    }
    let files = ExternalFiles::embed(map, &hulls, text, search_paths);
    let expanded = expanded(map, &hulls, &files, warnings)
        .unwrap_or_else(|error| Map { import_error: Some(error), ..map.clone() });
    Expansion { other_form: Some(std::mem::replace(map, expanded)), files }
}

fn expanded(
    map: &Map,
    hulls: &[(usize, ModelPlacement)],
    files: &ExternalFiles,
    warnings: &mut Vec<Remark>,
) -> Result<Map, Remark> {
    let mut importer = Importer::new(map, files);
    let mut entities = map.entities.clone();
    for entity in &mut entities {
        match entity.keys.class() {
            external_files::CLASS => importer.import(entity, warnings)?,
            VIS_BLOCKER => expand_vis_blocker(entity, warnings),
            _ => {}
        }
    }
    for (index, placement) in hulls {
        importer.add_hull(&mut entities[*index], placement, warnings)?;
    }
    rotate_objects::merge(&mut entities, warnings);
    Ok(Map { entities, names: importer.into_names(), revision: map.revision, import_error: None })
}

fn expand_vis_blocker(entity: &mut MapEntity, warnings: &mut Vec<Remark>) {
    let cause = format!("the class `{VIS_BLOCKER}` is not supported: it is drawn and is not solid, but hides nothing");
    warnings.push(Remark::new(entity.keys.line, cause));
    entity.set_key("classname", "func_detail_illusionary");
    if entity.keys.get("_mirrorinside").is_none() {
        entity.set_key("_mirrorinside", "1");
    }
}
