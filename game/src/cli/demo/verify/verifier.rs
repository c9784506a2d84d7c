//! Verifies or updates one demo or script, and collects the result.

use std::path::Path;

use halfspace_engine::text::escape_controls;
use halfspace_replay::Replay;
use halfspace_replay::demo::{Demo, Ending, LoadedBundle, Mismatch, VerifyError};
use halfspace_replay::script::{PictureMode, Script, ScriptEvent};
use halfspace_sim::Step;
use halfspace_sim::assets::Assets;
use serde::Serialize;

use crate::cli::demo::files;
use crate::cli::timing::timed;
use crate::cli::{Outcome, open, terminal};
use crate::disk::Disk;
use crate::headless::{CurrentFiles, ScriptRunner};
use crate::level_loading::{CompileQuality, ResolvedLevel};

/// The options that apply to every file.
pub(super) struct Verifier<'a> {
    pub(super) assets: &'a Assets,
    /// Whether demos are replayed on today's level and tables.
    pub(super) is_current: bool,
    pub(super) updates: bool,
}

/// The result for one file. These are the keys of `--json`.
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
    /// How today's level and tables differ from the demo's.
    pub(super) changes: Vec<String>,
    /// Remarks that are not failures, such as on a picture from an earlier release.
    pub(super) notices: Vec<String>,
    #[serde(skip)]
    advice: Vec<&'static str>,
}

impl FileResult {
    /// Its error, changes, notices and advice, each on its own lines and with no control character.
    pub(super) fn details(&self) -> String {
        let facts = self.error.iter().chain(&self.changes).chain(&self.notices).map(String::as_str);
        facts.chain(self.advice.iter().copied()).map(escape_controls).collect::<Vec<_>>().join("\n")
    }
}

impl Verifier<'_> {
    pub(super) fn verify(&self, path: &Path) -> FileResult {
        let file = path.display().to_string().replace(char::is_control, "?");
        let mut result = FileResult { file, ..FileResult::default() };
        let (milliseconds, outcome) = timed(|| match Replay::open(&Disk, path)? {
            Replay::Script(script) => self.script(&script, &mut result),
            Replay::Demo(demo) => {
                self.demo(&demo, path, &mut result).map_err(|cause| format!("{}: {cause}", result.file).into())
            }
        });
        let error = outcome.err().map(|cause| cause.to_string());
        FileResult { ok: error.is_none(), error, seconds: milliseconds.round() / 1000.0, ..result }
    }

    fn script(&self, script: &Script, result: &mut FileResult) -> Outcome {
        let picture_mode = if self.updates { PictureMode::Store } else { PictureMode::Compare };
        result.updated = self.updates && script.draws();
        ScriptRunner::execute(script, self.assets, picture_mode, &open::compile_quietly, &mut |event| {
            match event {
                ScriptEvent::Stepped(Step::Tick(_), ..) => result.ticks += 1,
                ScriptEvent::Notice(notice) => result.notices.push(notice.to_owned()),
                _ => {}
            }
            Ok(())
        })?;
        Ok(())
    }

    fn demo(&self, demo: &Demo, path: &Path, result: &mut FileResult) -> Outcome {
        if let Ending::Broken(cause) = &demo.ending {
            return Err(format!("{cause}; `demo play` shows the {} ticks before that", demo.ticks()).into());
        }
        result.ticks = demo.ticks();
        result.interrupted = matches!(demo.ending, Ending::Interrupted);
        let loaded = self.load_bundles(demo, path, &mut result.changes)?;
        let mut outcome = demo.verify(&loaded).map(drop);
        if self.updates && (outcome.is_err() || !result.changes.is_empty()) {
            outcome = match demo.updated(&loaded) {
                Ok(bytes) => return terminal::write_output(path, &bytes, &[]).inspect(|()| result.updated = true),
                Err(fault) => Err(fault),
            };
        }
        result.advice = self.advice(demo, outcome.is_ok(), !result.changes.is_empty());
        let cause = outcome.as_ref().err().map(VerifyError::to_string);
        if let Err(VerifyError::Mismatch(mismatch)) = outcome {
            result.mismatch = Some(mismatch);
        }
        cause.map_or(Ok(()), |cause| Err(cause.into()))
    }

    fn load_bundles(&self, demo: &Demo, path: &Path, changes: &mut Vec<String>) -> Outcome<Vec<LoadedBundle>> {
        let current_files = CurrentFiles::new(demo, path, self.assets);
        let mut loaded = Vec::new();
        for bundle in &demo.bundles {
            let current = current_files.bundle(bundle);
            let differences = current.as_ref().map_or_else(|cause| vec![cause.clone()], |it| it.changes.clone());
            changes.extend(differences.into_iter().filter(|new| !changes.contains(new)).collect::<Vec<_>>());
            if !self.is_current {
                continue;
            }
            let current = current.map_err(|_| "today's files cannot be read")?;
            if let Some(table) = current.missing_table {
                return Err(format!("it was recorded with the table {table}; give that table's mod with --mod").into());
            }
            let resolved = current.resolved.map_or_else(|| ResolvedLevel::from_ref(bundle.level(), self.assets), Ok)?;
            loaded.push(LoadedBundle {
                level: open::compile_quietly(&resolved, CompileQuality::Fast)?,
                rules: current.rules,
            });
        }
        if self.is_current { Ok(loaded) } else { files::load_bundles(demo, self.assets) }
    }

    fn advice(&self, demo: &Demo, has_passed: bool, has_changes: bool) -> Vec<&'static str> {
        let is_mismatch = !has_passed && !self.updates;
        let advice = [
            (has_changes && !self.is_current, "it was replayed on its own level and tables; --current takes today's"),
            (is_mismatch && !has_changes, "no level or table is found to differ, so the game's own code has changed"),
            (is_mismatch && !demo.recording.is_full, "a demo recorded with --full also names the entity and the field"),
            (is_mismatch, "if the change was meant, --update records it again"),
            (!has_passed && self.updates, "it is left as it was"),
        ];
        advice.into_iter().filter_map(|(applies, advice)| applies.then_some(advice)).collect()
    }
}
