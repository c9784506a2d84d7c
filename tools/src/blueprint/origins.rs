//! The way back from a line of the map that a blueprint wrote to the line of script that made it.

use crate::diagnostic::{Diagnostic, Remark, Subject};

/// A line of one of a blueprint's scripts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Site {
    /// An index of [`Origins::scripts`].
    pub script: usize,
    pub line: u32,
}

impl Site {
    pub(super) const START: Self = Self { script: 0, line: 1 };
}

/// A cause and the line that it is blamed on.
pub(super) type Fault = (Site, String);

#[derive(Clone, Debug)]
pub(super) struct Script {
    /// From the root of its mod.
    pub path: String,
    /// What messages call it.
    pub name: String,
    pub text: String,
}

impl Script {
    pub(super) fn subject(&self) -> Subject<'_> {
        Subject { name: &self.name, text: &self.text, origins: None }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Origins {
    /// The blueprint first, then each file that it read.
    pub(super) scripts: Vec<Script>,
    /// From each of these lines of the map up to the next, in order.
    pub(super) stretches: Vec<(u32, Site)>,
}

impl Origins {
    /// Remarks about the map, as diagnostics about the scripts.
    pub(crate) fn trace(&self, remarks: Vec<Remark>) -> Vec<Diagnostic> {
        let site = |line: u32| {
            let before = self.stretches.partition_point(|&(start, _)| start <= line);
            self.stretches[..before].last().map_or(Site::START, |&(_, site)| site)
        };
        self.describe(remarks.into_iter().map(|remark| (site(remark.line), remark.cause)).collect())
    }

    pub(super) fn describe(&self, faults: Vec<Fault>) -> Vec<Diagnostic> {
        let about = |(index, script): (usize, &Script)| {
            let own = faults.iter().filter(|(site, _)| site.script == index);
            script.subject().grouped(own.map(|(site, cause)| Remark::new(site.line, cause)).collect())
        };
        self.scripts.iter().enumerate().flat_map(about).collect()
    }
}
