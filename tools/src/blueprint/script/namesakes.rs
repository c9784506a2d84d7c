//! Rhai remembers which function a plain call meant by its name and its number of arguments alone, whichever script
//! made the call. Two scripts that each call a `hall()` of their own may so get the same one, and that is refused.

use std::collections::BTreeMap;

use rhai::AST;

use crate::blueprint::solid::Made;

/// For each function that its own script calls, that script's path.
#[derive(Default)]
pub(super) struct Namesakes(BTreeMap<(String, usize), String>);

impl Namesakes {
    pub(super) fn admit(&mut self, path: &str, text: &str, program: &AST) -> Made<()> {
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
