//! Checks that a level can be started and finished: it has a start and an exit, and its keys and exits are reachable.

use std::sync::Arc;

use halfspace_bot::Unreachable;
use halfspace_engine::level::Entity;
use halfspace_sim::rules::SpawnRow;
use halfspace_sim::{Rules, Scenario, Settings};

use super::entity_linter::EntityLinter;
use super::placement::{ARENA_START, START};
use super::problem::{ProblemKind, Severity};

const EXIT: &str = "trigger_changelevel";

impl<'a> EntityLinter<'a> {
    pub(super) fn check_progression(&mut self, rules: Arc<Rules>) {
        let world = &self.entities[0];
        let is_arena = self.with_class(ARENA_START).next().is_some();
        let has_start = self.with_class(START).next().is_some();
        if !has_start && !is_arena {
            self.report(
                ProblemKind::NoStart,
                world,
                "classname",
                format!("there is no `{START}`, so nobody can begin"),
            );
        }
        let machine = |entity: &Entity| match rules.row_for_class(entity.class(), 0) {
            Some(SpawnRow::Machine(kind)) => Some(&rules[kind]),
            _ => None,
        };
        let settings = Settings::default();
        let machines = self.entities.iter().filter_map(machine);
        let exits = self.with_class(EXIT).filter(|exit| settings.includes(exit)).count();
        let exits = exits + machines.clone().filter(|row| row.ends_level).count();
        if exits == 0 && !is_arena {
            self.report(ProblemKind::NoExit, world, "classname", format!("there is no `{EXIT}`, so nobody can finish"));
        }
        let is_playable = self.diagnosis.leak.is_none() && !self.has_reported(ProblemKind::StartInWall);
        // In an arena with no machines, the exit is not meant to be reached.
        if has_start && is_playable && !(is_arena && machines.count() == 0) {
            self.check_reachability(&Scenario::new(&self.diagnosis.level, rules, settings), exits);
        }
    }

    fn check_reachability(&mut self, scenario: &Scenario, exits: usize) {
        let source_line = |line| {
            let written = self.diagnosis.diagnostics([(line, String::new())]);
            format!("line {}", written.first().and_then(|it| it.lines.first()).unwrap_or(&line))
        };
        let unreachable = halfspace_bot::find_unreachable(scenario, &source_line);
        let has_reachable_exit = unreachable.iter().filter(|target| target.is_exit).count() < exits;
        for Unreachable { entity, is_exit, reason } in unreachable {
            let (kind, what) =
                if is_exit { (ProblemKind::UnreachableExit, "exit") } else { (ProblemKind::UnreachableKey, "key") };
            let severity = if has_reachable_exit { Severity::Warning } else { kind.default_severity() };
            let message = format!("this {what} cannot be reached: {reason}");
            self.report_as(severity, kind, &self.entities[entity], "classname", message);
        }
    }

    fn with_class(&self, class: &'static str) -> impl Iterator<Item = &'a Entity> + use<'a> {
        self.entities.iter().filter(move |entity| entity.class() == class)
    }
}
