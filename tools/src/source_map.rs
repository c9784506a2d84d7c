//! Source maps: from a line of a level's map to the line of the blueprint or the external map that it came from.

use crate::diagnostic::{Diagnostic, Error, Remark, SourceFile};
use crate::map::embedded::EmbeddedMap;

/// A line of one of a blueprint's scripts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Location {
    /// An index of [`SourceMap::scripts`].
    pub script: usize,
    pub line: u32,
}

impl Location {
    pub(crate) const START: Self = Self { script: 0, line: 1 };
}

/// A message and the line of script that it is about.
pub(crate) type ScriptMessage = (Location, String);

#[derive(Clone, Debug)]
pub(crate) struct Script {
    /// The path from the root of its mod.
    pub path: String,
    /// The script's name in messages.
    pub name: String,
    pub text: String,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SourceMap {
    /// The blueprint first, then each file that it read.
    pub scripts: Vec<Script>,
    /// In order: a line of the map, and the script line that made the map's lines from there up to the next entry.
    pub spans: Vec<(u32, Location)>,
}

impl SourceMap {
    /// Remarks about the map, as diagnostics about the scripts.
    fn diagnose_map_lines(&self, remarks: Vec<Remark>) -> Vec<Diagnostic> {
        let location = |line: u32| {
            let before = self.spans.partition_point(|&(start, _)| start <= line);
            self.spans[..before].last().map_or(Location::START, |&(_, location)| location)
        };
        self.diagnose(remarks.into_iter().map(|remark| (location(remark.line), remark.cause)).collect())
    }

    /// One diagnostic for each cause in each script.
    pub(crate) fn diagnose(&self, messages: Vec<ScriptMessage>) -> Vec<Diagnostic> {
        let about = |(index, script): (usize, &Script)| {
            let own = messages.iter().filter(|(location, _)| location.script == index);
            let file = SourceFile { name: &script.name, text: &script.text };
            file.diagnostics(own.map(|(location, cause)| Remark::new(location.line, cause)).collect())
        };
        self.scripts.iter().enumerate().flat_map(about).collect()
    }
}

/// The map that remarks are about.
#[derive(Clone, Copy)]
pub(crate) struct MapFile<'a> {
    pub file: SourceFile<'a>,
    /// If a blueprint wrote the map, diagnostics point at the blueprint's lines instead.
    pub source_map: Option<&'a SourceMap>,
    /// The external maps at the end of its text, in order.
    pub embedded: &'a [EmbeddedMap],
}

impl<'a> MapFile<'a> {
    pub(crate) fn new(
        name: &'a str,
        text: &'a str,
        source_map: Option<&'a SourceMap>,
        embedded: &'a [EmbeddedMap],
    ) -> Self {
        Self { file: SourceFile { name, text }, source_map, embedded }
    }

    pub(crate) fn diagnostic(self, remark: Remark) -> Diagnostic {
        self.diagnostics(vec![remark]).remove(0)
    }

    pub(crate) fn error(self, remark: Remark) -> Error {
        Error::Input(self.diagnostic(remark))
    }

    /// One diagnostic for each cause, in the order of the file, and then of each external map.
    pub(crate) fn diagnostics(self, remarks: Vec<Remark>) -> Vec<Diagnostic> {
        let mut own = Vec::new();
        let mut external = vec![Vec::new(); self.embedded.len()];
        for remark in remarks {
            match self.embedded.partition_point(|map| map.heading_line < remark.line).checked_sub(1) {
                Some(at) => external[at].push(Remark { line: remark.line - self.embedded[at].heading_line, ..remark }),
                None => own.push(remark),
            }
        }
        let mut diagnostics = match self.source_map {
            Some(source_map) => source_map.diagnose_map_lines(own),
            None => self.file.diagnostics(own),
        };
        for (map, remarks) in self.embedded.iter().zip(external) {
            diagnostics.extend(SourceFile { name: &map.name, text: &map.text }.diagnostics(remarks));
        }
        diagnostics
    }
}
