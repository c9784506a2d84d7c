//! Checks that the targets and the files that entities refer to exist.

use std::collections::{BTreeMap, BTreeSet};

use halfspace_client::art::Art;
use halfspace_engine::level::Entity;
use halfspace_engine::text::did_you_mean;
use halfspace_sim::assets::Assets;
use halfspace_sim::{ClassInfo, KeyKind};

use super::art_references::missing_in_entity;
use super::entity_linter::EntityLinter;
use super::problem::ProblemKind;
use crate::level_loading::LevelLocation;

/// Past this many distinct missing targets, the rest get no suggestion: each is compared with every `targetname`.
const MAX_SUGGESTIONS: usize = 200;

impl EntityLinter<'_> {
    pub(super) fn check_references(&mut self, assets: &Assets, art: &Art) {
        for entity in self.entities {
            if let Some(class) = self.acting_class(entity) {
                self.check_file_references(entity, class, assets, art);
            }
        }
        self.check_targets();
    }

    fn check_file_references(&mut self, entity: &Entity, class: &ClassInfo, assets: &Assets, art: &Art) {
        let given = |key| entity.get(key).filter(|_| class.keys.iter().any(|own| own.name == key));
        let is_last = self.entities.first().is_some_and(|world| world.get("ending").is_some());
        if let Some(name) = given("map").filter(|name| !is_last && LevelLocation::from_name(name, assets).is_err()) {
            let suggestion = did_you_mean(name, assets.levels().iter().map(String::as_str));
            self.report(
                ProblemKind::MissingFile,
                entity,
                "map",
                format!("there is no level `{name}` to go on to{suggestion}"),
            );
        }
        for (key, message) in missing_in_entity(entity, class, assets, art) {
            self.report(ProblemKind::MissingFile, entity, key, message);
        }
    }

    fn check_targets(&mut self) {
        let names: BTreeSet<&str> = self.entities.iter().filter_map(|entity| entity.get("targetname")).collect();
        let mut suggestions: BTreeMap<&str, String> = BTreeMap::new();
        for entity in self.entities {
            let Some(class) = self.acting_class(entity) else { continue };
            for key in class.keys.iter().filter(|key| key.kind == KeyKind::Target) {
                let Some(target) = entity.get(key.name).filter(|target| !names.contains(target)) else { continue };
                if suggestions.len() < MAX_SUGGESTIONS {
                    suggestions.entry(target).or_insert_with(|| did_you_mean(target, names.iter().copied()));
                }
                let suggestion = suggestions.get(target).map_or("", String::as_str);
                let message =
                    format!("`{}` points at `{target}`, but nothing has that `targetname`{suggestion}", key.name);
                self.report(ProblemKind::MissingTarget, entity, key.name, message);
            }
        }
    }
}
