//! What entities say: their classes, their keys, and the names by which they point at each other and at files.

use std::collections::{BTreeMap, BTreeSet};

use halfspace_engine::level::Entity;

use super::{Kind, Review, hint, nearest};
use crate::library::Whereabouts;
use halfspace_client::art::Art;
use halfspace_sim::assets::Assets;
use halfspace_sim::{ClassInfo, ClassShape, KeyKind};

/// The keys that every class has.
const SHARED_KEYS: [(&str, KeyKind); 3] =
    [("classname", KeyKind::Text), ("origin", KeyKind::Vector), ("spawnflags", KeyKind::Number)];
/// Past this many different names that lead nowhere, the rest get no suggestion: each is held against every name.
const MOST_HINTS: usize = 200;

impl Review<'_> {
    pub(super) fn words(&mut self, assets: &Assets, art: &Art) {
        let every_key = self.classes.values().flat_map(|class| &class.keys).map(|key| bare(key.name)).collect();
        for entity in self.entities {
            match self.classes.get(entity.class()).copied() {
                Some(class) => {
                    self.keys(entity, class, &every_key);
                    self.files(entity, class, assets, art);
                    if class.shape == ClassShape::Brush && entity.model.is_none() && entity.get("origin").is_some() {
                        let cause = format!("a `{}` is made of brushes, and this one has none", class.name);
                        self.remark(Kind::Oddity, entity, "classname", cause);
                    }
                }
                None => self.unknown_class(entity),
            }
        }
        self.targets();
    }

    fn unknown_class(&mut self, entity: &Entity) {
        let class = entity.class();
        // The compiler has spoken of an entity with no class, and takes any class that starts so for a light.
        if !class.is_empty() && !class.starts_with("light") {
            let cause =
                format!("the class `{class}` is unknown{}", hint(class, self.classes.keys().map(String::as_str)));
            self.remark(Kind::UnknownClass, entity, "classname", cause);
        }
    }

    /// Maps are full of keys that were meant for other compilers, or were left over from another class. Those are
    /// harmless, so a key is named only if it looks like a slip, or if nothing at all could have a use for it.
    fn keys(&mut self, entity: &Entity, class: &ClassInfo, every_key: &BTreeSet<&str>) {
        let own = SHARED_KEYS.into_iter().chain(class.keys.iter().map(|key| (key.name, key.kind)));
        for (key, value) in &entity.pairs {
            match own.clone().find(|(name, _)| bare(name) == bare(key)) {
                Some((_, kind)) => self.value(entity, key, value, kind),
                None if every_key.contains(bare(key)) => {}
                None => {
                    let names = own.clone().map(|(name, _)| name);
                    let is_slip = || nearest(key, names.clone()).is_some_and(|near| !is_numbered_form(key, near));
                    if !key.starts_with('_') || is_slip() {
                        let cause = format!("a `{}` has no key `{key}`{}", class.name, hint(key, names));
                        self.remark(Kind::UnknownKey, entity, key, cause);
                    }
                }
            }
        }
    }

    fn value(&mut self, entity: &Entity, key: &str, value: &str, kind: KeyKind) {
        let (least, wanted) = match kind {
            KeyKind::Number => (1, "a number"),
            KeyKind::Vector | KeyKind::Colour => (if key.ends_with("mangle") { 2 } else { 3 }, "three numbers"),
            _ => return,
        };
        if entity.get(key).is_some() && entity.numbers(key).count() < least {
            self.remark(Kind::BadValue, entity, key, format!("`{key}` should be {wanted}, not `{value}`"));
        }
    }

    fn files(&mut self, entity: &Entity, class: &ClassInfo, assets: &Assets, art: &Art) {
        let given = |key| entity.get(key).filter(|_| class.keys.iter().any(|own| own.name == key));
        let is_last = self.entities.first().is_some_and(|world| world.get("ending").is_some());
        if let Some(name) = given("map").filter(|name| !is_last && Whereabouts::of_name(name, assets).is_err()) {
            let hint = hint(name, assets.levels().iter().map(String::as_str));
            self.remark(Kind::MissingFile, entity, "map", format!("there is no level `{name}` to go on to{hint}"));
        }
        let music = given("music").filter(|name| art.score(name).is_none()).map(|name| ("music", "music", name));
        let sound = given("sound").filter(|name| art.sound(name).is_none()).map(|name| ("sound", "sounds", name));
        for (key, folder, name) in music.into_iter().chain(sound) {
            self.remark(Kind::MissingFile, entity, key, super::tables::missing(assets, folder, name));
        }
    }

    fn targets(&mut self) {
        let names: BTreeSet<&str> = self.entities.iter().filter_map(|entity| entity.get("targetname")).collect();
        let mut hints: BTreeMap<&str, String> = BTreeMap::new();
        for entity in self.entities {
            let Some(class) = self.classes.get(entity.class()).copied() else { continue };
            for key in class.keys.iter().filter(|key| key.kind == KeyKind::Target) {
                let Some(target) = entity.get(key.name).filter(|target| !names.contains(target)) else { continue };
                if hints.len() < MOST_HINTS {
                    hints.entry(target).or_insert_with(|| hint(target, names.iter().copied()));
                }
                let hint = hints.get(target).map_or("", String::as_str);
                let cause = format!("`{}` points at `{target}`, but nothing has that `targetname`{hint}", key.name);
                self.remark(Kind::MissingTarget, entity, key.name, cause);
            }
        }
    }
}

/// The compiler takes its keys with or without an underscore.
fn bare(key: &str) -> &str {
    key.strip_prefix('_').unwrap_or(key)
}

/// Compilers number the keys of a second and a third sun.
fn is_numbered_form(key: &str, of: &str) -> bool {
    key.replace(char::is_numeric, "") == of.replace(char::is_numeric, "")
}
