//! Checks that a level can be started and finished on every skill: it has a start and an exit, and its keys and exits
//! are reachable.

use std::collections::BTreeMap;
use std::sync::Arc;

use halfspace_bot::{Reachability, SKILLS, Unreachable};
use halfspace_engine::level::Entity;
use halfspace_sim::rules::SpawnRow;
use halfspace_sim::{BREATH_SECONDS, MachineRow, Rules, Scenario, Settings};

use super::entity_linter::EntityLinter;
use super::placement::{ARENA_START, START};
use super::problem::{ProblemKind, Severity};

const EXIT: &str = "trigger_changelevel";
const SKILL_NAMES: [&str; SKILLS.len()] = ["easy", "normal", "hard"];

/// A problem on one skill.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Finding {
    entity: usize,
    kind: ProblemKind,
    severity: Severity,
    /// The message, before and after the place where the skills are named.
    claim: String,
    detail: String,
}

impl Finding {
    /// The level has no entity of `class` on this skill. `left_out` is one that it has on another.
    fn missing(kind: ProblemKind, class: &str, verb: &str, left_out: Option<usize>) -> Self {
        let cause = if left_out.is_some() { ": this one is left out by its spawnflags" } else { "" };
        Self {
            entity: left_out.unwrap_or(0),
            kind,
            severity: kind.default_severity(),
            claim: format!("there is no `{class}`"),
            detail: format!(", so nobody can {verb}{cause}"),
        }
    }

    fn long_dive((exit, seconds): (usize, f64)) -> Self {
        Self {
            entity: exit,
            kind: ProblemKind::LongDive,
            severity: ProblemKind::LongDive.default_severity(),
            claim: format!("the way to this exit has a dive of about {seconds:.0} seconds"),
            detail: format!(": a breath lasts {BREATH_SECONDS}, and there is no air tank"),
        }
    }
}

impl EntityLinter<'_> {
    pub(super) fn check_progression(&mut self, rules: Arc<Rules>) {
        // Skills that differ only in entities that have no bearing on the route are checked once.
        let relevant: Vec<&Entity> = self.entities.iter().filter(|entity| affects_route(entity, &rules)).collect();
        let mut variants = BTreeMap::<Vec<bool>, Vec<u8>>::new();
        for skill in SKILLS {
            let included = relevant.iter().map(|entity| settings(skill).includes(entity));
            variants.entry(included.collect()).or_default().push(skill);
        }
        let mut findings = BTreeMap::<Finding, Vec<u8>>::new();
        for skills in variants.values() {
            for finding in self.findings(&rules, settings(skills[0])) {
                findings.entry(finding).or_default().extend(skills);
            }
        }
        for (Finding { entity, kind, severity, claim, detail }, skills) in findings {
            let message = format!("{claim}{}{detail}", name_skills(skills));
            self.report_as(severity, kind, &self.entities[entity], "classname", message);
        }
    }

    fn findings(&self, rules: &Arc<Rules>, settings: Settings) -> Vec<Finding> {
        let is_start = |entity: &Entity| entity.class() == START;
        let is_exit =
            |entity: &Entity| entity.class() == EXIT || machine_row(entity, rules).is_some_and(|row| row.ends_level);
        let included = || self.entities.iter().filter(|entity| settings.includes(entity));
        let is_arena = self.entities.iter().any(|entity| entity.class() == ARENA_START);
        let has_start = included().any(is_start);
        let exits = included().filter(|entity| is_exit(entity)).count();
        let mut findings = Vec::new();
        if !has_start && !is_arena {
            findings.push(Finding::missing(
                ProblemKind::NoStart,
                START,
                "begin",
                self.entities.iter().position(is_start),
            ));
        }
        // An arena needs no exit, unless other skills have one.
        let left_out_exit = self.entities.iter().position(|entity| is_exit(entity) && is_on_any_skill(entity));
        if exits == 0 && (!is_arena || left_out_exit.is_some()) {
            let left_out = left_out_exit.or_else(|| self.entities.iter().position(is_exit));
            findings.push(Finding::missing(ProblemKind::NoExit, EXIT, "finish", left_out));
        }
        let is_playable = self.diagnosis.leak.is_none() && !self.has_reported(ProblemKind::StartInWall);
        // In an arena with no machines, the exit is not meant to be reached.
        let has_machines = self.entities.iter().any(|entity| machine_row(entity, rules).is_some());
        if has_start && is_playable && (!is_arena || has_machines) {
            findings.extend(self.route_findings(rules, settings, exits));
        }
        findings
    }

    fn route_findings(&self, rules: &Arc<Rules>, settings: Settings, exits: usize) -> Vec<Finding> {
        let scenario = &Scenario::new(&self.diagnosis.level, rules.clone(), settings);
        let source_line = |line| {
            let written = self.diagnosis.diagnostics([(line, String::new())]);
            format!("line {}", written.first().and_then(|it| it.lines.first()).unwrap_or(&line))
        };
        let Reachability { unreachable, long_dives } = halfspace_bot::check_reachability(scenario, &source_line);
        let has_reachable_exit = unreachable.iter().filter(|target| target.is_exit).count() < exits;
        let finding = |Unreachable { entity, is_exit, reason }| {
            let (kind, what) =
                if is_exit { (ProblemKind::UnreachableExit, "exit") } else { (ProblemKind::UnreachableKey, "key") };
            let severity = if has_reachable_exit { Severity::Warning } else { kind.default_severity() };
            Finding {
                entity,
                kind,
                severity,
                claim: format!("this {what} cannot be reached"),
                detail: format!(": {reason}"),
            }
        };
        let mut findings: Vec<Finding> = unreachable.into_iter().map(finding).collect();
        let mut included = self.entities.iter().filter(|entity| settings.includes(entity));
        if !included.any(|entity| gives_air(entity, rules)) {
            findings.extend(long_dives.into_iter().map(Finding::long_dive));
        }
        findings
    }
}

fn settings(skill: u8) -> Settings {
    Settings { skill, ..Settings::default() }
}

fn is_on_any_skill(entity: &Entity) -> bool {
    SKILLS.into_iter().any(|skill| settings(skill).includes(entity))
}

fn machine_row<'a>(entity: &Entity, rules: &'a Rules) -> Option<&'a MachineRow> {
    if let SpawnRow::Machine(kind) = rules.row_for_class(entity.class(), 0)? { Some(&rules[kind]) } else { None }
}

fn gives_air(entity: &Entity, rules: &Rules) -> bool {
    let Some(SpawnRow::Item(kind)) = rules.row_for_class(entity.class(), 0) else { return false };
    rules[kind].power.is_some_and(|power| rules[power].seals)
}

/// Whether leaving `entity` out can change what is reachable.
fn affects_route(entity: &Entity, rules: &Rules) -> bool {
    match rules.row_for_class(entity.class(), 0) {
        Some(SpawnRow::Machine(kind)) if rules[kind].ends_level => true,
        Some(SpawnRow::Item(kind)) if rules[kind].key.is_some() || gives_air(entity, rules) => true,
        Some(_) => entity.pairs.iter().any(|(key, _)| halfspace_bot::is_target_key(key)),
        None => true,
    }
}

/// Such as " on easy and hard (skills 0 and 2)"; empty for all skills.
fn name_skills(mut skills: Vec<u8>) -> String {
    skills.sort_unstable();
    let name = |skill: u8| SKILL_NAMES[usize::from(skill)];
    match skills[..] {
        [only] => format!(" on {} (skill {only})", name(only)),
        [first, second] => format!(" on {} and {} (skills {first} and {second})", name(first), name(second)),
        _ => String::new(),
    }
}
