//! Script errors: turns the interpreter's errors into a position and a plain cause.

use rhai::EvalAltResult::{self, *};
use rhai::Position;

use crate::blueprint::budget::{MAX_CALL_DEPTH, MAX_ITEMS, MAX_TEXT_BYTES, MAX_VARIABLES};

/// What a function of the language returns.
pub(super) type RhaiResult<T> = Result<T, Box<EvalAltResult>>;

/// The file and the position of the innermost call at which `error` began, and its cause.
pub(super) fn unwind(mut error: EvalAltResult) -> (Option<String>, Position, String) {
    let mut path = None;
    let mut place = (None, Position::NONE);
    loop {
        let position = error.take_position();
        if !position.is_none() {
            place = (path.clone(), position);
        }
        (path, error) = match error {
            ErrorInFunctionCall(_, source, inner, _) => (Some(source).filter(|path| !path.is_empty()).or(path), *inner),
            ErrorInModule(source, inner, _) => (Some(source), *inner),
            error => return (place.0, place.1, cause(error)),
        };
    }
}

fn cause(error: EvalAltResult) -> String {
    match error {
        ErrorRuntime(value, _) | ErrorTerminated(value, _) if !value.is_unit() => value.to_string(),
        ErrorParsing(kind, _) => lower_first(&kind.to_string()),
        ErrorVariableNotFound(name, _) => format!("there is no variable `{name}` here"),
        ErrorModuleNotFound(name, _) => format!("`{name}` was not imported; begin with `import \"{name}\" as {name};`"),
        ErrorStackOverflow(_) => format!("calls are nested past the limit of {MAX_CALL_DEPTH}"),
        ErrorDataTooLarge(what, _) if what.contains("string") => {
            format!("the limit is {MAX_TEXT_BYTES} bytes of text in a value")
        }
        ErrorDataTooLarge(..) => format!("the limit is {MAX_ITEMS} items in an array or a map"),
        ErrorTooManyVariables(_) => format!("the limit is {MAX_VARIABLES} variables in scope at once"),
        ErrorFunctionNotFound(call, _) => {
            let names =
                [("&str | ImmutableString | String", "string"), ("i64", "number"), ("f64", "number"), (" (", "(")];
            format!("there is no function `{}`", names.iter().fold(call, |call, (from, to)| call.replace(from, to)))
        }
        error => lower_first(&error.to_string()),
    }
}

fn lower_first(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_lowercase).chain(characters).collect()
}
