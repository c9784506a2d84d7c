//! `halfspace check`: lints a level and its mods. It reads the same tables and classes as the game, so what passes
//! here is what the game understands.

mod art_references;
mod entity_keys;
mod entity_linter;
mod entity_references;
mod game_warnings;
mod model_rows;
mod placed_models;
mod placement;
mod problem;
mod progression;
mod table_lines;

pub(crate) use art_references::demo_art_problems;
use entity_linter::EntityLinter;
use halfspace_client::art::Art;
use halfspace_engine::text::did_you_mean;
use halfspace_sim::assets::Assets;
use halfspace_sim::{Scenario, Settings};
pub use problem::{Problem, ProblemKind, Severity};

use crate::level_loading::{Diagnostic, LevelLoadError, LevelLocation, Watcher};

/// Every problem in `level`: errors first, then by file and line.
pub fn check(level: &LevelLocation, watcher: &Watcher) -> Vec<Problem> {
    let mut problems = try_check(level, watcher).unwrap_or_else(|error| vec![Problem::from_error(&level.name, error)]);
    problems.sort_by_cached_key(|problem| (problem.severity, problem.file.clone(), problem.line));
    problems
}

fn try_check(level: &LevelLocation, watcher: &Watcher) -> Result<Vec<Problem>, LevelLoadError> {
    let resolved = level.read()?;
    let assets = resolved.assets.clone();
    let rules = resolved.rules()?;
    let diagnosis = resolved.diagnose(watcher)?;
    let art = Art::new(assets.clone());

    let mut problems: Vec<Problem> = art.validate_mods().into_iter().map(Problem::from).collect();
    problems.extend(art_references::missing_files(&assets, &art)?);
    problems.extend(art_references::model_warnings(&assets, &art)?);
    problems.extend(model_rows::problems(&rules, &assets, &art)?);
    problems.extend(diagnosis.leak.clone().map(|leak| Problem::from_diagnostic(ProblemKind::Leak, leak)));
    problems.extend(diagnosis.warnings.iter().map(|warning| from_compiler_warning(warning.clone(), &assets)));

    let classes = halfspace_sim::classes(&rules);
    let mut linter = EntityLinter::new(&diagnosis, &rules, &classes);
    linter.check_spawning(&Scenario::new(&diagnosis.level, rules.clone(), Settings::default()));
    linter.check_keys();
    linter.check_references(&assets, &art);
    linter.check_placed_models(&art);
    linter.check_placement();
    linter.check_progression(rules.clone());
    problems.extend(linter.into_problems());
    Ok(problems)
}

fn from_compiler_warning(mut warning: Diagnostic, assets: &Assets) -> Problem {
    let missing = warning.cause.strip_prefix("the texture `").and_then(|rest| rest.split_once("` was not found"));
    if let Some((name, _)) = missing {
        let files = assets.list("textures");
        let names: Vec<_> = files.iter().filter_map(|file| Some(file.rsplit_once('.')?.0.replace('#', "*"))).collect();
        let is_map = |name: &&str| ["_glow", "_normal", "_gloss"].iter().any(|suffix| name.ends_with(suffix));
        warning.cause += &did_you_mean(name, names.iter().map(String::as_str).filter(|name| !is_map(name)));
        return Problem::from_diagnostic(ProblemKind::MissingTexture, warning);
    }
    Problem::from_diagnostic(ProblemKind::of_warning(&warning.cause), warning)
}
