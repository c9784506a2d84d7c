//! Finds what a modder got wrong in a level and its mods. It reads the same tables and classes as the game, so what
//! passes here is what the game understands.

mod entities;
mod finding;
mod places;
mod tables;

use std::collections::BTreeMap;

pub use finding::{Finding, Kind, Severity};
use halfspace_engine::level::Entity;

use crate::library::{Diagnostic, Examined, LibraryError, Watcher, Whereabouts};
use halfspace_client::art::Art;
use halfspace_sim::ClassInfo;
use halfspace_sim::assets::Assets;

/// A misspelling is at most one edit for this many letters, and one more.
const LETTERS_AN_EDIT: usize = 6;
/// Longer words are nobody's slip, and would be slow to compare.
const LONGEST_WORD: usize = 64;

/// Everything that is wrong with `level`, the errors first and each sort in the order of its file.
pub fn check(level: &Whereabouts, watcher: &Watcher) -> Vec<Finding> {
    let mut findings = try_check(level, watcher).unwrap_or_else(|error| vec![Finding::of_error(&level.name, error)]);
    findings.sort_by_cached_key(|finding| (finding.severity, finding.file.clone(), finding.line));
    findings
}

fn try_check(level: &Whereabouts, watcher: &Watcher) -> Result<Vec<Finding>, LibraryError> {
    let found = level.read()?;
    let (assets, rules) = (found.assets.clone(), found.assets.rules()?);
    let (examined, art) = (found.examine(watcher)?, Art::new(assets.clone()));

    let mut findings: Vec<Finding> = art.inspect().into_iter().map(Finding::from).collect();
    findings.extend(tables::missing_files(&assets, &art)?);
    findings.extend(examined.leak.clone().map(|leak| Finding::of(Kind::Leak, leak)));
    findings.extend(examined.warnings.iter().map(|warning| of_compiler(warning.clone(), &assets)));

    let classes = halfspace_sim::classes(&rules);
    let mut review = Review::new(&examined, &classes);
    review.words(&assets, &art);
    review.places();
    review.ways(rules.clone());
    findings.extend(review.findings());
    Ok(findings)
}

fn of_compiler(mut warning: Diagnostic, assets: &Assets) -> Finding {
    let missing = warning.cause.strip_prefix("the texture `").and_then(|rest| rest.split_once("` was not found"));
    if let Some((name, _)) = missing {
        let files = assets.list("textures");
        let names: Vec<_> = files.iter().filter_map(|file| Some(file.rsplit_once('.')?.0.replace('#', "*"))).collect();
        warning.cause += &hint(name, names.iter().map(String::as_str));
        return Finding::of(Kind::MissingTexture, warning);
    }
    Finding::of(if warning.cause.contains("inside a wall") { Kind::InWall } else { Kind::Oddity }, warning)
}

/// A look over a level's entities, with what has been remarked so far.
struct Review<'a> {
    examined: &'a Examined,
    entities: &'a [Entity],
    /// By their names in lower case, as a level has them.
    classes: BTreeMap<String, &'a ClassInfo>,
    map_lines: Vec<&'a str>,
    remarks: BTreeMap<(Kind, Severity), Vec<(u32, String)>>,
}

impl<'a> Review<'a> {
    fn new(examined: &'a Examined, classes: &'a [ClassInfo]) -> Self {
        Self {
            examined,
            entities: examined.level.entities(),
            classes: classes.iter().map(|class| (class.name.to_lowercase(), class)).collect(),
            map_lines: examined.level.source().map.lines().collect(),
            remarks: BTreeMap::new(),
        }
    }

    /// Blames the line on which `entity` gives `key`.
    fn remark(&mut self, kind: Kind, entity: &Entity, key: &str, cause: String) {
        self.remark_as(kind.severity(), kind, entity, key, cause);
    }

    fn remark_as(&mut self, severity: Severity, kind: Kind, entity: &Entity, key: &str, cause: String) {
        let quoted = format!("\"{key}\"");
        let is_it =
            |text: &str| text.trim_start().get(..quoted.len()).is_some_and(|it| it.eq_ignore_ascii_case(&quoted));
        let own = (entity.line..).zip(self.map_lines.iter().skip((entity.line as usize).saturating_sub(1)));
        let mut own = own.take_while(|(_, text)| !text.trim_start().starts_with('}'));
        let line = own.find(|(_, text)| is_it(text)).map_or(entity.line, |(line, _)| line);
        self.remarks.entry((kind, severity)).or_default().push((line, cause));
    }

    fn findings(self) -> impl Iterator<Item = Finding> {
        self.remarks.into_iter().flat_map(|((kind, severity), remarks)| {
            let diagnostics = self.examined.diagnostics(remarks).into_iter();
            diagnostics.map(move |diagnostic| Finding::of(kind, diagnostic).with_severity(severity))
        })
    }
}

/// The one of `known` that `word` is most likely a slip for.
fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = Some(word.to_lowercase()).filter(|word| word.len() <= LONGEST_WORD)?;
    let most = 1 + word.len() / LETTERS_AN_EDIT;
    let alike = known.into_iter().filter(|other| other.len().abs_diff(word.len()) <= most);
    let scored = alike.map(|other| (strsim::osa_distance(&word, &other.to_lowercase()), other));
    scored.filter(|&(edits, _)| edits <= most).min().map(|(_, other)| other)
}

/// The end of a sentence that suggests the [`nearest`] word, if there is one.
fn hint<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    nearest(word, known).map(|other| format!("; did you mean `{other}`?")).unwrap_or_default()
}
