//! Reports what the game leaves out or replaces as it spawns a level: unknown classes, map hacks, and what is past a limit.

use std::collections::BTreeMap;

use halfspace_engine::text::did_you_mean;
use halfspace_sim::{Scenario, Warning};
use halfspace_tools::keys as compiler_keys;

use super::entity_linter::EntityLinter;
use super::problem::{ProblemKind, Severity};

impl EntityLinter<'_> {
    pub(super) fn check_spawning(&mut self, scenario: &Scenario) {
        let mut unknown_classes = BTreeMap::new();
        for Warning { line, text } in scenario.warnings() {
            if let Some((class, _)) = text.strip_prefix("the class `").and_then(|rest| rest.split_once("` is unknown"))
            {
                unknown_classes.insert(class, text);
            } else {
                self.report_at(Severity::Warning, ProblemKind::of_warning(text), *line, text.clone());
            }
        }
        self.report_unknown_classes(&unknown_classes);
    }

    /// The game warns once of each class. This lists all its entities, and adds a suggestion.
    fn report_unknown_classes(&mut self, warnings: &BTreeMap<&str, &String>) {
        for entity in self.entities {
            let class = entity.class();
            // The compiler has already reported a missing class and an unsupported one.
            if self.class_of(entity).is_some() || class.is_empty() || compiler_keys::is_unsupported_class(class) {
                continue;
            }
            let warning =
                warnings.get(class).map_or_else(|| format!("the class `{class}` is unknown"), ToString::to_string);
            let suggestion = did_you_mean(class, self.classes.keys().map(String::as_str));
            self.report(ProblemKind::UnknownClass, entity, "classname", format!("{warning}{suggestion}"));
        }
    }
}
