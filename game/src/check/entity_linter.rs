//! What the entity checks share: the level's entities and classes, and the problems reported so far.

use std::collections::BTreeMap;

use halfspace_engine::level::Entity;
use halfspace_sim::ClassInfo;

use super::problem::{Problem, ProblemKind, Severity};
use crate::level_loading::Diagnosis;

/// A pass over a level's entities. Each check is an `impl` block in a file of its own.
pub(super) struct EntityLinter<'a> {
    pub(super) diagnosis: &'a Diagnosis,
    pub(super) entities: &'a [Entity],
    /// By lower-case name, as a compiled level stores it.
    pub(super) classes: BTreeMap<String, &'a ClassInfo>,
    map_lines: Vec<&'a str>,
    /// Each with its line in the map.
    reports: BTreeMap<(ProblemKind, Severity), Vec<(u32, String)>>,
}

impl<'a> EntityLinter<'a> {
    pub(super) fn new(diagnosis: &'a Diagnosis, classes: &'a [ClassInfo]) -> Self {
        Self {
            diagnosis,
            entities: diagnosis.level.entities(),
            classes: classes.iter().map(|class| (class.name.to_lowercase(), class)).collect(),
            map_lines: diagnosis.level.source().map.lines().collect(),
            reports: BTreeMap::new(),
        }
    }

    /// Reports a problem at the line on which `entity` sets `key`, or else at its first line.
    pub(super) fn report(&mut self, kind: ProblemKind, entity: &Entity, key: &str, message: String) {
        self.report_as(kind.default_severity(), kind, entity, key, message);
    }

    pub(super) fn report_as(
        &mut self,
        severity: Severity,
        kind: ProblemKind,
        entity: &Entity,
        key: &str,
        message: String,
    ) {
        let quoted = format!("\"{key}\"");
        let sets_key =
            |text: &str| text.trim_start().get(..quoted.len()).is_some_and(|it| it.eq_ignore_ascii_case(&quoted));
        let lines = (entity.line..).zip(self.map_lines.iter().skip((entity.line as usize).saturating_sub(1)));
        let mut lines = lines.take_while(|(_, text)| !text.trim_start().starts_with('}'));
        let line = lines.find(|(_, text)| sets_key(text)).map_or(entity.line, |(line, _)| line);
        self.reports.entry((kind, severity)).or_default().push((line, message));
    }

    pub(super) fn has_reported(&self, kind: ProblemKind) -> bool {
        self.reports.keys().any(|&(reported, _)| reported == kind)
    }

    pub(super) fn into_problems(self) -> impl Iterator<Item = Problem> {
        self.reports.into_iter().flat_map(|((kind, severity), reports)| {
            let diagnostics = self.diagnosis.diagnostics(reports).into_iter();
            diagnostics.map(move |diagnostic| Problem::from_diagnostic(kind, diagnostic).with_severity(severity))
        })
    }
}
