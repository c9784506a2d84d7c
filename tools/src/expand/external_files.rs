//! Reads the files that a map's `misc_external_map` entities name, and embeds them in its text with its models' hulls.

use std::path::{Path, PathBuf};

use halfspace_engine::level::{Entity, ModelPlacement};
use halfspace_engine::text::decode_text;
use rustc_hash::FxHashMap;

use super::model_hull;
use crate::limits::{MAX_EXTERNAL_MAPS, MAX_FILE_BYTES};
use crate::map::embedded::{self, EmbeddedMap};
use crate::map::{Map, qbsp_keys};
use crate::textures::SearchPaths;

pub(super) const CLASS: &str = "misc_external_map";

#[derive(Clone, Debug, Default)]
pub(crate) struct ExternalFiles {
    pub embedded: Vec<EmbeddedMap>,
    /// Where each file was found, or else where it was first looked for.
    pub paths: Vec<PathBuf>,
    /// By the path that the map writes: an index of `embedded`, or why the file cannot be read.
    outcomes: FxHashMap<String, Result<usize, String>>,
}

impl ExternalFiles {
    /// Embeds each external map of `map` in `text`, once. A copy that `text` already has is kept if no file is found,
    /// which is how a level's own source and an exported map compile anywhere.
    pub(crate) fn embed(
        map: &Map,
        hulls: &[(usize, ModelPlacement)],
        text: &mut String,
        search_paths: SearchPaths,
    ) -> Self {
        let mut files = Self::default();
        let mut copies = embedded::take_all(text);
        let mut bytes = text.len();
        let entities = map.entities.iter().map(|entity| &entity.keys).filter(|keys| keys.class() == CLASS);
        let maps = entities.filter_map(written_path).map(|path| (path.to_owned(), None));
        let hulls = hulls.iter().map(|(_, placement)| (model_hull::embedded_path(placement), Some(placement)));
        for (path, placement) in maps.chain(hulls) {
            if files.outcomes.len() == MAX_EXTERNAL_MAPS || files.outcomes.contains_key(&path) {
                continue;
            }
            let read = match placement {
                Some(placement) => read_hull(&path, placement, search_paths, &mut copies),
                None => files.read(&path, search_paths, &mut copies),
            };
            let outcome = read.and_then(|map| {
                bytes += map.text.len();
                if bytes as u64 > MAX_FILE_BYTES {
                    return Err(format!("with it the map passes the limit of {} MB", MAX_FILE_BYTES >> 20));
                }
                files.embedded.push(map);
                Ok(files.embedded.len() - 1)
            });
            files.outcomes.insert(path, outcome);
            if bytes as u64 > MAX_FILE_BYTES {
                break;
            }
        }
        embedded::append_all(text, &mut files.embedded);
        files
    }

    fn read(
        &mut self,
        path: &str,
        search_paths: SearchPaths,
        copies: &mut Vec<EmbeddedMap>,
    ) -> Result<EmbeddedMap, String> {
        // A level passes its source on to other people, so it may carry no other kind of file.
        if !path.to_lowercase().ends_with(".map") || path.contains(char::is_control) {
            return Err("it is not the name of a .map file".into());
        }
        let Some((name, bytes)) = search_paths.read_external_map(path) else {
            self.paths.push(search_paths.folder.unwrap_or(Path::new("")).join(path.replace('\\', "/")));
            return take_copy(copies, path).ok_or_else(|| "it is not there, beside the map or in its mod".into());
        };
        self.paths.push(name.clone().into());
        Ok(EmbeddedMap { path: path.into(), name, text: decode_text(&bytes?), heading_line: 0 })
    }

    /// The index in `embedded` of the map that `entity` names.
    pub(super) fn index_for(&self, entity: &Entity) -> Result<usize, String> {
        let path = written_path(entity).ok_or_else(|| format!("a `{CLASS}` needs `_external_map`, its .map file"))?;
        match self.outcomes.get(path) {
            Some(outcome) => outcome.clone().map_err(|cause| format!("the external map `{path}`: {cause}")),
            None => Err(format!("the limit is {MAX_EXTERNAL_MAPS} different external maps")),
        }
    }

    /// The index in `embedded` of a model's hull.
    pub(super) fn index_of_hull(&self, placement: &ModelPlacement) -> Result<usize, String> {
        let outcome = self.outcomes.get(&model_hull::embedded_path(placement)).cloned();
        outcome.unwrap_or_else(|| Err(format!("the limit is {MAX_EXTERNAL_MAPS} different hulls and external maps")))
    }
}

/// A copy goes before a built-in model, which a later release may change.
fn read_hull(
    path: &str,
    placement: &ModelPlacement,
    search_paths: SearchPaths,
    copies: &mut Vec<EmbeddedMap>,
) -> Result<EmbeddedMap, String> {
    let text = model_hull::from_mods(placement, search_paths).or_else(|| Some(Ok(take_copy(copies, path)?.text)));
    let text = text.unwrap_or_else(|| model_hull::built_in(placement))?;
    Ok(EmbeddedMap { path: path.into(), name: path.into(), text, heading_line: 0 })
}

fn take_copy(copies: &mut Vec<EmbeddedMap>, path: &str) -> Option<EmbeddedMap> {
    copies.iter().position(|copy| copy.path == path).map(|index| copies.swap_remove(index))
}

fn written_path(entity: &Entity) -> Option<&str> {
    entity.get(qbsp_keys::spelling(entity, "_external_map"))
}
