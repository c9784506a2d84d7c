//! The kit's files, compiled as one Rhai program, and the messages for errors in it.

use halfspace_engine::text::closest_match;
use rhai::{AST, EvalAltResult, FnAccess};

use super::errors;

pub(super) struct Kit {
    pub program: AST,
    /// Each file with the number of lines before it: line numbers run on through all the files.
    pub files: Vec<(String, usize)>,
}

impl Kit {
    /// The function that a failed `call`, such as `kit::rooom (array)`, misspells.
    pub(super) fn suggest_function(&self, call: &str) -> Option<String> {
        let written = call.split(' ').next()?;
        let public = self.program.iter_functions().filter(|function| function.access == FnAccess::Public);
        let meant = closest_match(written.rsplit(':').next()?, public.map(|function| function.name))?;
        (!written.ends_with(&format!("::{meant}"))).then(|| meant.to_owned())
    }

    /// The message for an error inside the kit. One that the kit throws is meant for its user; any other also gives
    /// the kit's file and line.
    pub(super) fn explain(&self, error: EvalAltResult) -> String {
        let is_thrown =
            matches!(error.unwrap_inner(), EvalAltResult::ErrorRuntime(..) | EvalAltResult::ErrorTerminated(..));
        let (_, position, cause) = errors::unwind(error);
        let line = position.line().filter(|_| !is_thrown).unwrap_or(0);
        match self.files.iter().rfind(|(_, before)| *before < line) {
            Some((file, before)) => format!("{cause} (in {file}:{})", line - before),
            None => cause,
        }
    }
}
