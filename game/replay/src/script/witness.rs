//! Remembers what has happened in a RunningGame, for the conditions that ask about it.

use std::collections::BTreeMap;

use super::Condition;
use super::words::Words;
use crate::demo::Check;
use crate::demo::tree::Tree;
use halfspace_sim::RunningGame;
use halfspace_sim::protocol::{Event, PlayerId};

/// The text of the Check that a `forget` line leaves.
pub(super) const FORGET: &str = "forget";

#[derive(Default)]
pub(crate) struct Witness {
    /// How often each kind of Event has come. A kind is the names of the variants in it, such as `Hurt Player Lava`.
    tally: BTreeMap<Vec<String>, u64>,
    messages: BTreeMap<(PlayerId, String), u64>,
    exit: Option<String>,
}

impl Witness {
    pub(crate) fn see(&mut self, events: &[Event]) {
        for event in events {
            let mut kind = Vec::new();
            variants(&Tree::of(event), &mut kind);
            *self.tally.entry(kind).or_default() += 1;
            match event {
                Event::Message { player, text } => *self.messages.entry((*player, plain(text))).or_default() += 1,
                Event::Finished { next, .. } => self.exit.clone_from(next),
                _ => {}
            }
        }
    }

    /// Holds a RunningGame to what a demo noted of its script.
    pub(crate) fn check(&mut self, check: &Check, run: &RunningGame) -> Result<(), String> {
        if check.text == FORGET {
            *self = Self::default();
            return Ok(());
        }
        Condition::parse(&mut Words::new(&check.text))?.check(run, check.player, self)
    }

    /// How many Events had the first of `names` as their own, and the others within them.
    pub(super) fn events(&self, names: &[String]) -> u64 {
        let holds = |kind: &[String], name: &String| kind.iter().any(|known| known.eq_ignore_ascii_case(name));
        let fits = |kind: &[String]| holds(&kind[..1], &names[0]) && names[1..].iter().all(|n| holds(&kind[1..], n));
        self.tally.iter().filter(|(kind, _)| fits(kind)).map(|(_, count)| count).sum()
    }

    /// How many of the messages to `player` held `words`.
    pub(super) fn messages(&self, player: PlayerId, words: &str) -> u64 {
        let words = plain(words);
        self.messages.iter().filter(|((to, text), _)| *to == player && text.contains(&words)).map(|(_, n)| n).sum()
    }

    /// Each message that `player` has had.
    pub(super) fn said_to(&self, player: PlayerId) -> Vec<&str> {
        self.messages.keys().filter(|(to, _)| *to == player).map(|(_, text)| text.as_str()).collect()
    }

    /// The level that the exit leads to, once one has been reached.
    pub(super) fn exit(&self) -> Option<&str> {
        self.exit.as_deref()
    }
}

/// Without letter case, and with one space wherever a mapper broke the line.
fn plain(text: &str) -> String {
    text.replace("\\n", " ").to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

fn variants(tree: &Tree, found: &mut Vec<String>) {
    match tree {
        Tree::Text(name) if name.starts_with(char::is_uppercase) => found.push(name.clone()),
        Tree::Fields(fields) => fields.iter().flat_map(|(name, value)| [name, value]).for_each(|t| variants(t, found)),
        _ => {}
    }
}
