//! Detects function name clashes between scripts. Rhai caches an unqualified call by its name and argument count alone,
//! whichever script made it. Two scripts that each call a `hall()` of their own could so get the same one, and are
//! refused.

use std::collections::BTreeMap;

use rhai::AST;

/// For each function that its own script calls, that script's path.
#[derive(Default)]
pub(super) struct NameClashes(BTreeMap<(String, usize), String>);

impl NameClashes {
    pub(super) fn check(&mut self, path: &str, text: &str, program: &AST) -> Result<(), String> {
        for function in program.iter_functions().filter(|function| is_called(text, function.name)) {
            let name = function.name;
            if let Some(other) = self.0.insert((name.to_owned(), function.params.len()), path.to_owned()) {
                return Err(format!("`{path}` and `{other}` each call a `{name}` of their own; rename one"));
            }
        }
        Ok(())
    }
}

fn is_called(text: &str, name: &str) -> bool {
    text.match_indices(&format!("{name}(")).map(|(at, _)| &text[..at]).any(|before| {
        !before.ends_with(|last: char| last.is_alphanumeric() || last == '_')
            && !before.ends_with("::")
            && !before.ends_with("fn ")
    })
}
