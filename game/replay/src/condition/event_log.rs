//! Counts the events and messages of a running game, for the conditions that ask about them.

use std::collections::BTreeMap;

use halfspace_sim::protocol::{Event, PlayerId};

use crate::value::Value;

#[derive(Default)]
pub(crate) struct EventLog {
    /// The count of each kind of Event. A kind is the list of variant names in it, such as `Hurt Player Lava`.
    counts: BTreeMap<Vec<String>, u64>,
    messages: BTreeMap<(PlayerId, String), u64>,
    exit: Option<String>,
}

impl EventLog {
    pub(crate) fn record_events(&mut self, events: &[Event]) {
        for event in events {
            let mut kind = Vec::new();
            collect_variants(&Value::of(event), &mut kind);
            *self.counts.entry(kind).or_default() += 1;
            match event {
                Event::Message { player, text } => *self.messages.entry((*player, normalise(text))).or_default() += 1,
                Event::Finished { next, .. } => self.exit.clone_from(next),
                _ => {}
            }
        }
    }

    /// Counts the Events whose variant is `names[0]` and whose payload has all the other variants.
    pub(crate) fn events(&self, names: &[String]) -> u64 {
        let contains = |kind: &[String], name: &String| kind.iter().any(|known| known.eq_ignore_ascii_case(name));
        let matches =
            |kind: &[String]| contains(&kind[..1], &names[0]) && names[1..].iter().all(|n| contains(&kind[1..], n));
        self.counts.iter().filter(|(kind, _)| matches(kind)).map(|(_, count)| count).sum()
    }

    /// Counts the messages to `player` that contained `words`.
    pub(crate) fn messages(&self, player: PlayerId, words: &str) -> u64 {
        let words = normalise(words);
        self.messages.iter().filter(|((to, text), _)| *to == player && text.contains(&words)).map(|(_, n)| n).sum()
    }

    /// Each message that `player` has had.
    pub(crate) fn messages_to(&self, player: PlayerId) -> Vec<&str> {
        self.messages.keys().filter(|(to, _)| *to == player).map(|(_, text)| text.as_str()).collect()
    }

    /// The level that the exit leads to, once one has been reached.
    pub(crate) fn exit(&self) -> Option<&str> {
        self.exit.as_deref()
    }
}

/// Lower case, with one space in place of each line break.
fn normalise(text: &str) -> String {
    text.replace("\\n", " ").to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

fn collect_variants(value: &Value, found: &mut Vec<String>) {
    match value {
        Value::String(name) if name.starts_with(char::is_uppercase) => found.push(name.clone()),
        Value::Map(fields) => {
            for (name, field) in fields {
                collect_variants(name, found);
                collect_variants(field, found);
            }
        }
        _ => {}
    }
}
