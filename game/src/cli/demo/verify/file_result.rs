//! The result of verifying one demo or script.

use halfspace_engine::text::escape_controls;
use halfspace_replay::demo::Mismatch;
use serde::Serialize;

/// These are the keys of `--json`.
#[derive(Default, Serialize)]
pub(super) struct FileResult {
    pub(super) file: String,
    pub(super) ok: bool,
    pub(super) ticks: usize,
    pub(super) seconds: f64,
    pub(super) interrupted: bool,
    pub(super) updated: bool,
    pub(super) error: Option<String>,
    pub(super) mismatch: Option<Box<Mismatch>>,
    /// How the run ends differently on today's level and tables, which `--update` looks for.
    pub(super) outcome_changes: Vec<String>,
    /// How today's level and tables differ from the demo's.
    pub(super) changes: Vec<String>,
    /// Remarks that are not failures, such as on a picture from an earlier release.
    pub(super) notices: Vec<String>,
    #[serde(skip)]
    pub(super) advice: Vec<&'static str>,
    /// For the report's page. Those of a row stand side by side.
    #[serde(skip)]
    pub(super) pictures: Vec<Vec<Picture>>,
}

pub(super) struct Picture {
    pub(super) caption: String,
    pub(super) png: Vec<u8>,
}

impl FileResult {
    /// Its error, changes, notices and advice, each on its own lines and with no control character.
    pub(super) fn details(&self) -> String {
        let outcome = self.outcome_changes.iter().map(|change| format!("  {change}"));
        let heading = (self.ok && !self.outcome_changes.is_empty()).then(|| "its new outcome is accepted".to_owned());
        let facts = self.error.iter().cloned().chain(heading).chain(outcome);
        let lines = facts.chain(self.changes.iter().chain(&self.notices).cloned());
        let lines = lines.chain(self.advice.iter().map(|&advice| advice.to_owned()));
        lines.map(|line| escape_controls(&line)).collect::<Vec<_>>().join("\n")
    }
}
