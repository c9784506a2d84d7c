//! Checks entities' keys and spawnflags. The compiler has already reported unsupported keys and bad values.

use std::collections::BTreeSet;

use halfspace_engine::level::Entity;
use halfspace_engine::text::did_you_mean;
use halfspace_sim::{ClassInfo, ClassShape};
use halfspace_tools::keys as compiler_keys;

use super::entity_linter::EntityLinter;
use super::problem::ProblemKind;

/// The keys that every class has.
const SHARED_KEYS: [&str; 3] = ["classname", "origin", "spawnflags"];
/// How TrenchBroom's own keys start.
const EDITOR_PREFIX: &str = "_tb_";

/// What the check of one key needs to know of the whole level.
struct KeyContext<'a> {
    /// The keys of every class.
    game_keys: BTreeSet<&'static str>,
    camera_names: BTreeSet<&'a str>,
}

impl EntityLinter<'_> {
    pub(super) fn check_keys(&mut self) {
        let cameras = self.entities.iter().filter(|entity| entity.class() == "info_camera");
        let context = KeyContext {
            game_keys: self.classes.values().flat_map(|class| &class.keys).map(|key| key.name).collect(),
            camera_names: cameras.filter_map(|camera| camera.get("targetname")).collect(),
        };
        for entity in self.entities {
            // An unknown class and an unsupported map hack are reported as a whole, among the game's warnings.
            let Some((class, acting)) = self.class_of(entity).zip(self.acting_class(entity)) else { continue };
            for (key, _) in &entity.pairs {
                if !context.accepts(entity, class, key) && !context.accepts(entity, acting, key) {
                    self.report_key(entity, acting, key, &context);
                }
            }
            self.check_spawnflags(entity, acting);
            if class.shape == ClassShape::Brush && entity.model.is_none() && entity.get("origin").is_some() {
                let message = format!("a `{}` is made of brushes, and this one has none", class.name);
                self.report(ProblemKind::Oddity, entity, "classname", message);
            }
        }
    }

    /// Reports a key that has no effect. A real key is never taken for a typo.
    fn report_key(&mut self, entity: &Entity, class: &ClassInfo, key: &str, context: &KeyContext) {
        if context.game_keys.contains(key) || compiler_keys::is_known(key) {
            if !asks_for_nothing(entity, key) {
                self.report(ProblemKind::IgnoredKey, entity, key, format!("a `{}` ignores `{key}`", entity.class()));
            }
            return;
        }
        let own = SHARED_KEYS.into_iter().chain(class.keys.iter().map(|own| own.name));
        let mut names: Vec<&str> = own.chain(compiler_keys::names(entity, has_brushes(entity, class))).collect();
        names.extend(class.script_keys.iter().map(|own| own.name.as_str()));
        let suggestion = did_you_mean(key, names);
        // As in Quake, any other key that starts with an underscore is a comment.
        if !key.starts_with('_') || !suggestion.is_empty() {
            let message = format!("a `{}` has no key `{key}`{suggestion}", entity.class());
            self.report(ProblemKind::UnknownKey, entity, key, message);
        }
    }

    fn check_spawnflags(&mut self, entity: &Entity, class: &ClassInfo) {
        let known = class.flags.iter().fold(0, |known, (flag, _)| known | flag);
        let ignored = (0..u32::BITS).map(|bit| 1 << bit).filter(|&flag| flag & known == 0 && entity.has_flag(flag));
        let ignored: Vec<String> = ignored.map(|flag| flag.to_string()).collect();
        if !ignored.is_empty() {
            let plural = if ignored.len() == 1 { "" } else { "s" };
            let message = format!("a `{}` ignores the spawnflag{plural} {}", entity.class(), ignored.join(", "));
            self.report(ProblemKind::IgnoredKey, entity, "spawnflags", message);
        }
    }
}

impl KeyContext<'_> {
    /// Whether the game, the compiler or the editor has a use for `key` on this entity.
    fn accepts(&self, entity: &Entity, class: &ClassInfo, key: &str) -> bool {
        let has_brushes = has_brushes(entity, class);
        let is_for_any_class = match key {
            // A spotlight, a teleporter or the console's `go` can aim at any point entity.
            "targetname" => !has_brushes,
            // The screens on any brushes show the camera that their entity targets.
            "target" => has_brushes && entity.get(key).is_some_and(|name| self.camera_names.contains(name)),
            _ => SHARED_KEYS.contains(&key) || key.starts_with(EDITOR_PREFIX),
        };
        is_for_any_class
            || class.keys.iter().any(|own| own.name == key)
            || class.script_keys.iter().any(|own| own.name == key)
            || compiler_keys::applies(entity, has_brushes, key)
    }
}

/// Groups and detail have no brush model of their own, and a point class may be given brushes.
fn has_brushes(entity: &Entity, class: &ClassInfo) -> bool {
    class.shape == ClassShape::Brush || entity.model.is_some()
}

/// Editors write a blank or a zero for a key that is not set.
fn asks_for_nothing(entity: &Entity, key: &str) -> bool {
    entity.get(key).unwrap_or_default().split_whitespace().all(|word| word.parse() == Ok(0.0))
}
