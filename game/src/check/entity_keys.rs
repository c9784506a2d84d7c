//! Checks entities' classes, keys and values, and the targets and files that they refer to.

use std::collections::{BTreeMap, BTreeSet};

use halfspace_client::art::Art;
use halfspace_engine::level::Entity;
use halfspace_engine::text::{closest_match, did_you_mean};
use halfspace_sim::assets::Assets;
use halfspace_sim::{ClassInfo, ClassShape, KeyKind};

use super::art_references::missing_file_message;
use super::entity_linter::EntityLinter;
use super::problem::ProblemKind;
use crate::level_loading::LevelLocation;

/// The keys that every class has.
const SHARED_KEYS: [(&str, KeyKind); 3] =
    [("classname", KeyKind::Text), ("origin", KeyKind::Vector), ("spawnflags", KeyKind::Number)];
/// Past this many distinct missing targets, the rest get no suggestion: each is compared with every `targetname`.
const MAX_SUGGESTIONS: usize = 200;

impl EntityLinter<'_> {
    pub(super) fn check_keys(&mut self, assets: &Assets, art: &Art) {
        let all_keys =
            self.classes.values().flat_map(|class| &class.keys).map(|key| without_underscore(key.name)).collect();
        for entity in self.entities {
            match self.classes.get(entity.class()).copied() {
                Some(class) => {
                    self.check_entity_keys(entity, class, &all_keys);
                    self.check_file_references(entity, class, assets, art);
                    if class.shape == ClassShape::Brush && entity.model.is_none() && entity.get("origin").is_some() {
                        let message = format!("a `{}` is made of brushes, and this one has none", class.name);
                        self.report(ProblemKind::Oddity, entity, "classname", message);
                    }
                }
                None => self.report_unknown_class(entity),
            }
        }
        self.check_targets();
    }

    fn report_unknown_class(&mut self, entity: &Entity) {
        let class = entity.class();
        // The compiler has already reported an entity with no class, and treats any `light*` class as a light.
        if !class.is_empty() && !class.starts_with("light") {
            let message = format!(
                "the class `{class}` is unknown{}",
                did_you_mean(class, self.classes.keys().map(String::as_str))
            );
            self.report(ProblemKind::UnknownClass, entity, "classname", message);
        }
    }

    /// Maps are full of keys that were meant for other compilers, or were left over from another class. Those are
    /// harmless, so a key is reported only if it looks like a typo, or if no class has it.
    fn check_entity_keys(&mut self, entity: &Entity, class: &ClassInfo, all_keys: &BTreeSet<&str>) {
        let own = SHARED_KEYS.into_iter().chain(class.keys.iter().map(|key| (key.name, key.kind)));
        for (key, value) in &entity.pairs {
            match own.clone().find(|(name, _)| without_underscore(name) == without_underscore(key)) {
                Some((_, kind)) => self.check_value(entity, key, value, kind),
                None if all_keys.contains(without_underscore(key)) => {}
                None => {
                    let names = own.clone().map(|(name, _)| name);
                    let is_typo = || closest_match(key, names.clone()).is_some_and(|near| !is_numbered_form(key, near));
                    if !key.starts_with('_') || is_typo() {
                        let message = format!("a `{}` has no key `{key}`{}", class.name, did_you_mean(key, names));
                        self.report(ProblemKind::UnknownKey, entity, key, message);
                    }
                }
            }
        }
    }

    fn check_value(&mut self, entity: &Entity, key: &str, value: &str, kind: KeyKind) {
        let (min_count, wanted) = match kind {
            KeyKind::Number => (1, "a number"),
            KeyKind::Vector | KeyKind::Colour => (if key.ends_with("mangle") { 2 } else { 3 }, "three numbers"),
            _ => return,
        };
        if entity.get(key).is_some() && entity.numbers(key).count() < min_count {
            self.report(ProblemKind::BadValue, entity, key, format!("`{key}` should be {wanted}, not `{value}`"));
        }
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
        let music = given("music").filter(|name| art.score(name).is_none()).map(|name| ("music", "music", name));
        let sound = given("sound").filter(|name| art.sound(name).is_none()).map(|name| ("sound", "sounds", name));
        for (key, folder, name) in music.into_iter().chain(sound) {
            self.report(ProblemKind::MissingFile, entity, key, missing_file_message(assets, folder, name));
        }
    }

    fn check_targets(&mut self) {
        let names: BTreeSet<&str> = self.entities.iter().filter_map(|entity| entity.get("targetname")).collect();
        let mut suggestions: BTreeMap<&str, String> = BTreeMap::new();
        for entity in self.entities {
            let Some(class) = self.classes.get(entity.class()).copied() else { continue };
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

/// The compiler takes its keys with or without an underscore.
fn without_underscore(key: &str) -> &str {
    key.strip_prefix('_').unwrap_or(key)
}

/// Compilers number the keys of a second and a third sun.
fn is_numbered_form(key: &str, of: &str) -> bool {
    key.replace(char::is_numeric, "") == of.replace(char::is_numeric, "")
}
