//! Restricts Rhai's standard library: removes what escapes the limits or differs between platforms.

use rhai::{Engine, ImmutableString, Map};

use super::errors::RhaiResult;
use crate::blueprint::budget::MAX_TEXT_BYTES;

pub(super) fn restrict(engine: &mut Engine) {
    // `**` uses the platform's own power function, whose last bit differs, and no limit counts what `curry` holds.
    for symbol in ["eval", "curry", "**", "**="] {
        engine.disable_symbol(symbol);
    }
    // A function cannot be taken out, but one with the same name and parameters hides it.
    macro_rules! forbid {
        ($what:literal: $($name:ident($($kind:ty),*)),*) => {
            $(engine.register_fn(stringify!($name), |$(_: $kind),*| -> RhaiResult<()> {
                Err(concat!("a blueprint cannot ", $what).into())
            });)*
        };
    }
    forbid!("sleep": sleep(i64), sleep(f64));
    // `parse_json` is `eval` by another name, and `to_json` overflows the stack on a closure that holds itself.
    forbid!("use JSON": parse_json(&str), to_json(&mut Map));
    // Functions are listed in the order of hashes whose seed changes with each build.
    forbid!("list functions": get_fn_metadata_list(), get_fn_metadata_list(&str), get_fn_metadata_list(&str, i64));
    engine.register_fn("pad", pad);
}

/// Replaces Rhai's `pad`, which never returns if `padding` is empty. Rhai checks the length of the result afterwards.
fn pad(text: &mut ImmutableString, length: i64, padding: &str) {
    let missing = (length.clamp(0, MAX_TEXT_BYTES as i64 + 1) as usize).saturating_sub(text.chars().count());
    *text = text.chars().chain(padding.chars().cycle().take(missing)).collect::<String>().into();
}
