//! Checks that the whole of a value can be read. The readers take the numbers that it starts with, and no more.

use halfspace_engine::level::Entity;
use halfspace_engine::text::truncate;

use super::row::Value;

/// How much of a value a warning repeats.
const SHOWN_CHARACTERS: usize = 60;
const COMMA_ADVICE: &str = "; write a decimal point, and put spaces between numbers";

impl Value {
    /// What is wrong with the value of `key`, if it is not of this form.
    pub(super) fn warning(self, entity: &Entity, key: &str) -> Option<String> {
        let (least, most) = match self {
            Self::Numbers(count) => (count, count),
            Self::Between(least, most) => (least, most),
            Self::Text => return None,
        };
        let text = entity.get(key)?;
        let read = entity.numbers(key).take(most).count();
        if read >= least && read == text.split_whitespace().count() {
            return None;
        }
        let wanted = match (least, most) {
            (1, 1) => "a number".to_owned(),
            (1, _) => format!("a number, or up to {most}"),
            _ if least == most => format!("{least} numbers"),
            _ => format!("{least} to {most} numbers"),
        };
        let effect = match read {
            _ if read < least => "it is ignored".to_owned(),
            1 => "only the first number is read".to_owned(),
            _ => format!("only the first {read} numbers are read"),
        };
        let advice = if text.contains(',') { COMMA_ADVICE } else { "" };
        Some(format!("`{key}` should be {wanted}, not `{}`, so {effect}{advice}", truncate(text, SHOWN_CHARACTERS)))
    }
}
