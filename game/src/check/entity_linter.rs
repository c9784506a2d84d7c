//! What the entity checks share: the level's entities and classes, and the problems reported so far.

use std::collections::BTreeMap;

use halfspace_engine::level::Entity;
use halfspace_sim::{ClassInfo, Rules, map_hack_class};

use super::problem::{Problem, ProblemKind, Severity};
use crate::level_loading::Diagnosis;

const LIGHT: &str = "light";

/// A pass over a level's entities. Each check is an `impl` block in a file of its own.
pub(super) struct EntityLinter<'a> {
    pub(super) diagnosis: &'a Diagnosis,
    pub(super) entities: &'a [Entity],
    /// By lower-case name, as a compiled level stores it.
    pub(super) classes: BTreeMap<String, &'a ClassInfo>,
    rules: &'a Rules,
    /// Each with its line in the map.
    reports: BTreeMap<(ProblemKind, Severity), Vec<(u32, String)>>,
}

impl<'a> EntityLinter<'a> {
    pub(super) fn new(diagnosis: &'a Diagnosis, rules: &'a Rules, classes: &'a [ClassInfo]) -> Self {
        Self {
            diagnosis,
            entities: diagnosis.level.entities(),
            classes: classes.iter().map(|class| (class.name.to_lowercase(), class)).collect(),
            rules,
            reports: BTreeMap::new(),
        }
    }

    /// The class of `entity`. As in the compiler, any class whose name starts with `light` is a light.
    pub(super) fn class_of(&self, entity: &Entity) -> Option<&'a ClassInfo> {
        let as_light = || self.classes.get(LIGHT).filter(|_| entity.class().starts_with(LIGHT));
        self.classes.get(entity.class()).or_else(as_light).copied()
    }

    /// The class that a map hack acts as, or else the entity's own. `None` if the game knows neither.
    pub(super) fn acting_class(&self, entity: &Entity) -> Option<&'a ClassInfo> {
        match map_hack_class(entity, self.rules).ok()? {
            Some(class) => self.classes.get(class).copied(),
            None => self.class_of(entity),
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
        self.report_at(severity, kind, self.diagnosis.key_line(entity, key), message);
    }

    /// Reports a problem at a line of the map.
    pub(super) fn report_at(&mut self, severity: Severity, kind: ProblemKind, line: u32, message: String) {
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
