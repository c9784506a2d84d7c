//! Checks that the whole of a value can be read. The readers take the numbers that it starts with, and no more.

use halfspace_engine::level::{Effect, Entity};
use halfspace_engine::text::{did_you_mean, truncate};

use super::row::Value;

/// How much of a value a warning repeats.
const SHOWN_CHARACTERS: usize = 60;
/// How many unknown words of a list a warning names.
const MAX_WORDS: usize = 3;
const COMMA_ADVICE: &str = "; write a decimal point, and put spaces between numbers";

impl Value {
    /// What is wrong with the value of `key`, if it is not of this form.
    pub(super) fn warning(self, entity: &Entity, key: &str) -> Option<String> {
        let (least, most) = match self {
            Self::Numbers(count) => (count, count),
            Self::Between(least, most) => (least, most),
            Self::Word(known) => return unknown_word(key, entity.get(key)?.trim(), known),
            Self::Effects => return unknown_effects(key, entity.get(key)?),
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

fn unknown_effects(key: &str, list: &str) -> Option<String> {
    let known: Vec<&str> = Effect::ALL.iter().map(|effect| effect.name()).chain(["all"]).collect();
    let warnings: Vec<String> =
        Effect::words(list).filter_map(|word| unknown_word(key, word, &known)).take(MAX_WORDS).collect();
    (!warnings.is_empty()).then(|| warnings.join(" "))
}

fn unknown_word(key: &str, word: &str, known: &[&str]) -> Option<String> {
    if known.iter().any(|known| known.eq_ignore_ascii_case(word)) {
        return None;
    }
    let mut advice = did_you_mean(word, known.iter().copied());
    if advice.is_empty() {
        advice = format!("; it takes {}.", known.join(", "));
    }
    Some(format!("`{}` in `{key}` is ignored{advice}", truncate(word, SHOWN_CHARACTERS)))
}
