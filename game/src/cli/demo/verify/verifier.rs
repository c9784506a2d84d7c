//! Verifies or updates one demo or script, and collects the result.

use std::path::Path;

use halfspace_replay::Replay;
use halfspace_replay::demo::{Compare, Demo, Ending, Mismatch, VerifyError};
use halfspace_replay::race::Attempt;
use halfspace_replay::script::{PictureMode, Script, ScriptEvent};
use halfspace_sim::assets::Assets;
use halfspace_sim::{RunningGame, Step};

use super::coverage::Coverage;
use super::file_result::{FileResult, Picture};
use super::replayed_level::ReplayedLevels;
use super::{evidence, touched};
use crate::cli::demo::files;
use crate::cli::timing::timed;
use crate::cli::{Outcome, open, terminal};
use crate::disk::Disk;
use crate::headless::ScriptRunner;
use crate::level_loading::ResolvedLevel;

/// The options that apply to every file.
pub(super) struct Verifier<'a> {
    pub(super) assets: &'a Assets,
    /// Whether demos are replayed on today's level and tables.
    pub(super) is_current: bool,
    pub(super) compare: Compare,
    pub(super) updates: bool,
    pub(super) accepts_outcome: bool,
    /// Whether failures are drawn, for the report.
    pub(super) takes_pictures: bool,
    pub(super) coverage: Option<&'a Coverage>,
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
        result.updated = self.updates && script.draws();
        let mut probe = self.coverage.map(Coverage::probe);
        let compile = |resolved: &ResolvedLevel, quality| {
            self.coverage.inspect(|coverage| coverage.add_source(resolved));
            open::compile_quietly(resolved, quality)
        };
        let mut observe = |event: ScriptEvent| {
            match event {
                ScriptEvent::Stepped(Step::Tick(_), ..) => result.ticks += 1,
                ScriptEvent::Notice(notice) => result.notices.push(notice.to_owned()),
                _ => {}
            }
            if let (Some(probe), ScriptEvent::Started(game, _) | ScriptEvent::Stepped(_, game, _)) = (&mut probe, event)
            {
                probe.observe(game);
            }
            Ok(())
        };
        let outcome = if self.updates {
            ScriptRunner::execute(script, self.assets, PictureMode::Store, &compile, &mut observe)
        } else {
            ScriptRunner::without_replacing(script, self.assets, PictureMode::Compare, &compile, &mut observe)
        };
        if let Err(error) = &outcome {
            self.illustrate(result, || evidence::of_script(script, error, self.assets));
        }
        Ok(outcome.map(drop)?)
    }

    fn demo(&self, demo: &Demo, path: &Path, result: &mut FileResult) -> Outcome {
        if let Ending::Broken(cause) = &demo.ending {
            return Err(format!("{cause}; `demo play` shows the {} ticks before that", demo.ticks()).into());
        }
        result.ticks = demo.ticks();
        result.interrupted = matches!(demo.ending, Ending::Interrupted);
        let levels = ReplayedLevels::load(demo, path, self.assets, self.is_current, &mut result.changes)?;
        let mut outcome = self.replay(demo, &levels);
        if self.updates && (outcome.is_err() || !result.changes.is_empty()) {
            match demo.updated(&levels.loaded) {
                Ok(bytes) => return self.update(demo, &levels, path, &bytes, result),
                Err(fault) => outcome = Err(fault),
            }
        }
        result.advice = self.advice(demo, outcome.is_ok(), !result.changes.is_empty());
        match outcome {
            Err(VerifyError::Mismatch(mut mismatch)) => {
                self.explain(demo, &levels, &mut mismatch)?;
                self.illustrate(result, || evidence::of_demo(demo, &levels, &mismatch));
                let cause = mismatch.to_string();
                result.mismatch = Some(Box::new(Mismatch { state: None, ..*mismatch }));
                Err(cause.into())
            }
            outcome => Ok(outcome?),
        }
    }

    fn replay(&self, demo: &Demo, levels: &ReplayedLevels) -> Result<(), VerifyError> {
        let mut probe = self.coverage.map(|coverage| {
            for source in &levels.sources {
                coverage.add_source(&source.level);
            }
            coverage.probe()
        });
        let mut observe = |game: &RunningGame| {
            if let Some(probe) = &mut probe {
                probe.observe(game);
            }
        };
        demo.verify_by(self.compare, &levels.loaded, &mut observe).map(drop)
    }

    /// Replaces the demo at `path` with `bytes`, unless that ends differently and this is not accepted.
    fn update(
        &self,
        demo: &Demo,
        levels: &ReplayedLevels,
        path: &Path,
        bytes: &[u8],
        result: &mut FileResult,
    ) -> Outcome {
        let recorded = Attempt::all(demo)?;
        for (old, new) in recorded.iter().zip(Attempt::all(&Demo::from_bytes(bytes)?)?) {
            let place =
                if recorded.len() > 1 { format!("in {} (part {}), ", old.level, old.part + 1) } else { String::new() };
            result.outcome_changes.extend(old.outcome.changes(&new.outcome).iter().map(|it| format!("{place}{it}")));
        }
        if result.outcome_changes.is_empty() || self.accepts_outcome {
            return terminal::write_output(path, bytes, &[]).inspect(|()| result.updated = true);
        }
        result.advice = vec!["it is left as it was; if this was meant, add --accept-outcome"];
        if let Err(VerifyError::Mismatch(mut mismatch)) = demo.verify_by(Compare::Play, &levels.loaded, &mut |_| {}) {
            Verifier { compare: Compare::Play, ..*self }.explain(demo, levels, &mut mismatch)?;
            self.illustrate(result, || evidence::of_demo(demo, levels, &mismatch));
            result.notices.push(mismatch.to_string());
        }
        Err("its outcome would change".into())
    }

    /// Names what differs, and what the player touched there.
    fn explain(&self, demo: &Demo, levels: &ReplayedLevels, mismatch: &mut Mismatch) -> Outcome {
        let source = &levels.sources[demo.parts[mismatch.part - 1].bundle_index()];
        let Some(state) = &mismatch.state else { return Ok(()) };
        if state.steps > 0 || self.compare == Compare::Play {
            mismatch.touched = touched::describe(state, source);
        }
        if self.compare == Compare::World && demo.recording.is_full {
            let own = files::load_bundles(demo, self.assets)?;
            demo.find_world_differences(mismatch, &own, &|line| source.level.written_line(line))?;
        }
        Ok(())
    }

    fn illustrate(&self, result: &mut FileResult, draw: impl FnOnce() -> Outcome<Vec<Vec<Picture>>>) {
        match self.takes_pictures.then(draw) {
            Some(Ok(pictures)) => result.pictures = pictures,
            Some(Err(cause)) => result.notices.push(format!("the report has no picture of it: {cause}")),
            None => {}
        }
    }

    fn advice(&self, demo: &Demo, has_passed: bool, has_changes: bool) -> Vec<&'static str> {
        let is_mismatch = !has_passed && !self.updates;
        let is_of_world = is_mismatch && self.compare == Compare::World;
        let advice = [
            (has_changes && !self.is_current, "it was replayed on its own level and tables; --current takes today's"),
            (is_mismatch && !has_changes, "no level or table is found to differ, so the game's own code has changed"),
            (is_of_world && !demo.recording.is_full, "a demo recorded with --full also names the entity and the field"),
            (is_of_world && has_changes, "--compare=play holds only what the player met"),
            (is_mismatch, "if the change was meant, --update records it again"),
            (!has_passed && self.updates, "it is left as it was"),
        ];
        advice.into_iter().filter_map(|(applies, advice)| applies.then_some(advice)).collect()
    }
}
