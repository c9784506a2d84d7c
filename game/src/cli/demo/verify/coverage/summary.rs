//! The coverage of all the tests, as it is printed and as the keys of `--json`.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::path::PathBuf;
use std::{fmt, fs};

use halfspace_engine::level::PlayableLevel;
use halfspace_engine::text::printable;
use halfspace_tools::floor_plan::{Annotation, draw_annotated};
use serde::Serialize;

use crate::cli::{Outcome, terminal};

/// The terminal lists so many of each kind. The report and `--json` have them all.
const MAX_PRINTED: usize = 12;

#[derive(Serialize)]
pub(in crate::cli::demo::verify) struct CoverageSummary {
    pub levels: Vec<LevelCoverage>,
    pub hooks: Tally,
}

#[derive(Serialize)]
pub(in crate::cli::demo::verify) struct LevelCoverage {
    pub level: String,
    /// Whether it is the mapper's file, and not only the level that a demo or a save carries.
    #[serde(rename = "current")]
    pub is_current: bool,
    pub plan: PathBuf,
    pub triggers: Tally,
    pub movers: Tally,
    pub items: Tally,
    pub secrets: Tally,
    pub floors: Tally,
    #[serde(skip)]
    pub drawing: (PlayableLevel, Vec<Annotation>),
}

/// How much of one kind is reached.
#[derive(Serialize)]
pub(in crate::cli::demo::verify) struct Tally {
    pub reached: u64,
    pub total: u64,
    /// The name of each that is not.
    pub missed: Vec<String>,
    #[serde(skip)]
    pub is_area: bool,
}

impl Tally {
    /// From whether each is reached, and its name.
    pub(super) fn of(all: impl Iterator<Item = (bool, impl FnOnce() -> String)>) -> Self {
        let mut tally = Self { reached: 0, total: 0, missed: Vec::new(), is_area: false };
        for (is_reached, name) in all {
            tally.total += 1;
            tally.reached += u64::from(is_reached);
            tally.missed.extend((!is_reached).then(name));
        }
        tally
    }

    pub(in crate::cli::demo::verify) fn share(&self) -> String {
        let Self { reached, total, .. } = self;
        if self.is_area { format!("{}%", 100 * reached / total.max(&1)) } else { format!("{reached} of {total}") }
    }

    fn print(&self, name: &str, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "  {name:<10}{}", self.share())?;
        for missed in self.missed.iter().take(MAX_PRINTED) {
            writeln!(out, "    not reached: {missed}")?;
        }
        match self.missed.len().saturating_sub(MAX_PRINTED) {
            0 => Ok(()),
            more => writeln!(out, "    and {more} more, which --json and --report list"),
        }
    }
}

impl LevelCoverage {
    pub(in crate::cli::demo::verify) fn title(&self) -> String {
        format!("{}{}", printable(&self.level), if self.is_current { "" } else { ", as it was recorded or compiled" })
    }

    /// Those of the kinds that the level has.
    pub(in crate::cli::demo::verify) fn tallies(&self) -> Vec<(&'static str, &Tally)> {
        let Self { triggers, movers, items, secrets, floors, .. } = self;
        let all =
            [("triggers", triggers), ("movers", movers), ("items", items), ("secrets", secrets), ("floors", floors)];
        all.into_iter().filter(|(_, tally)| tally.total > 0).collect()
    }
}

impl CoverageSummary {
    pub(in crate::cli::demo::verify) fn write_plans(&self) -> Outcome {
        for LevelCoverage { level: name, plan, drawing: (level, annotations), .. } in &self.levels {
            plan.parent().map_or(Ok(()), fs::create_dir_all).map_err(|cause| format!("{}: {cause}", plan.display()))?;
            terminal::write_png(plan, &draw_annotated(level, &printable(name), annotations)?, &[])?;
        }
        Ok(())
    }
}

impl fmt::Display for CoverageSummary {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for level in &self.levels {
            writeln!(out, "\nCoverage of {}, drawn in {}", level.title(), level.plan.display())?;
            level.tallies().into_iter().try_for_each(|(name, tally)| tally.print(name, out))?;
        }
        if self.hooks.total > 0 {
            writeln!(out, "\nCoverage of scripts")?;
            self.hooks.print("hooks", out)?;
        }
        Ok(())
    }
}
