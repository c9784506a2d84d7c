//! Verifies or updates one file, and keeps all that there is to say of it.

use crate::disk::Disk;
use crate::level_loading::Found;
use std::path::Path;

use serde::Serialize;

use crate::cli::demo::files;
use crate::cli::timing::timed;
use crate::cli::{Outcome, open, terminal};
use crate::level_loading::Quality;
use crate::studio::Studio;
use crate::studio::Today;
use halfspace_replay::Replay;
use halfspace_replay::demo::{Demo, Ending, Fault, Ground, Mismatch};
use halfspace_replay::script::{Cue, Pictures, Script};
use halfspace_sim::Step;
use halfspace_sim::assets::Assets;

/// What is asked of every file.
pub(super) struct Trial<'a> {
    pub(super) assets: &'a Assets,
    /// Whether demos are replayed on today's level and tables.
    pub(super) is_current: bool,
    pub(super) updates: bool,
}

/// What came of one file. These are the keys of `--json`.
#[derive(Default, Serialize)]
pub(super) struct Verdict {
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
    #[serde(skip)]
    advice: Vec<&'static str>,
}

impl Verdict {
    /// Its error, changes and advice, a line or more each.
    pub(super) fn account(&self) -> String {
        let facts = self.error.iter().chain(&self.changes).map(String::as_str);
        facts.chain(self.advice.iter().copied()).collect::<Vec<_>>().join("\n")
    }
}

impl Trial<'_> {
    pub(super) fn judge(&self, path: &Path) -> Verdict {
        let file = path.display().to_string().replace(char::is_control, "?");
        let mut verdict = Verdict { file, ..Verdict::default() };
        let (milliseconds, outcome) = timed(|| match Replay::open(&Disk, path)? {
            Replay::Script(script) => self.script(&script, &mut verdict),
            Replay::Demo(demo) => {
                self.demo(&demo, path, &mut verdict).map_err(|cause| format!("{}: {cause}", verdict.file).into())
            }
        });
        let error = outcome.err().map(|cause| cause.to_string());
        Verdict { ok: error.is_none(), error, seconds: milliseconds.round() / 1000.0, ..verdict }
    }

    fn script(&self, script: &Script, verdict: &mut Verdict) -> Outcome {
        let pictures = if self.updates { Pictures::Store } else { Pictures::Compare };
        verdict.updated = self.updates && script.draws();
        Studio::perform(script, self.assets, pictures, &open::quietly, &mut |cue| {
            verdict.ticks += usize::from(matches!(cue, Cue::Took(Step::Tick(_), ..)));
            Ok(())
        })?;
        Ok(())
    }

    fn demo(&self, demo: &Demo, path: &Path, verdict: &mut Verdict) -> Outcome {
        if let Ending::Broken(cause) = &demo.ending {
            return Err(format!("{cause}; `demo play` shows the {} ticks before that", demo.ticks()).into());
        }
        (verdict.ticks, verdict.interrupted) = (demo.ticks(), matches!(demo.ending, Ending::Interrupted));
        let grounds = self.grounds(demo, path, &mut verdict.changes)?;
        let mut outcome = demo.verify(&grounds).map(drop);
        if self.updates && (outcome.is_err() || !verdict.changes.is_empty()) {
            outcome = match demo.updated(&grounds) {
                Ok(bytes) => return terminal::write_output(path, &bytes, &[]).inspect(|()| verdict.updated = true),
                Err(fault) => Err(fault),
            };
        }
        verdict.advice = self.advice(demo, outcome.is_ok(), !verdict.changes.is_empty());
        let cause = outcome.as_ref().err().map(Fault::to_string);
        if let Err(Fault::Mismatch(mismatch)) = outcome {
            verdict.mismatch = Some(mismatch);
        }
        cause.map_or(Ok(()), |cause| Err(cause.into()))
    }

    fn grounds(&self, demo: &Demo, path: &Path, changes: &mut Vec<String>) -> Outcome<Vec<Ground>> {
        let (today, mut grounds) = (Today::new(demo, path, self.assets), Vec::new());
        for venue in &demo.venues {
            let counterpart = today.counterpart(venue);
            let news = counterpart.as_ref().map_or_else(|cause| vec![cause.clone()], |it| it.changes.clone());
            changes.extend(news.into_iter().filter(|new| !changes.contains(new)).collect::<Vec<_>>());
            if !self.is_current {
                continue;
            }
            let counterpart = counterpart.map_err(|_| "today's files cannot be read")?;
            if let Some(table) = counterpart.missing_table {
                return Err(format!("it was recorded with the table {table}; give that table's mod with --mod").into());
            }
            let found = counterpart.found.map_or_else(|| Found::of(venue.level(), self.assets), Ok)?;
            grounds.push(Ground { level: open::quietly(&found, Quality::Fast)?, rules: counterpart.rules });
        }
        if self.is_current { Ok(grounds) } else { files::carried_grounds(demo, self.assets) }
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
