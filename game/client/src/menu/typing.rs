//! A line that is being typed, in a menu's field, the console or chat.

use super::steering::Nudge;

/// What a gamepad can spell, by turning the last character up and down.
const DIAL: &str = "abcdefghijklmnopqrstuvwxyz0123456789.:-_ ABCDEFGHIJKLMNOPQRSTUVWXYZ";

#[derive(Debug)]
pub(crate) struct Typing {
    pub(crate) text: String,
    longest: usize,
}

impl Typing {
    pub(crate) fn new(text: String, longest: usize) -> Self {
        Self { text, longest }
    }

    pub(crate) fn add(&mut self, typed: char) {
        if self.text.chars().count() < self.longest {
            self.text.push(typed);
        }
    }

    /// Spells with a gamepad: up and down turn the last character, right adds another like it, and left takes it away.
    pub(super) fn dial(&mut self, nudge: Nudge) {
        match nudge {
            Nudge::Right(1) => self.add(self.text.chars().last().unwrap_or('a')),
            Nudge::Down(way) => {
                let index = self.text.pop().and_then(|last| DIAL.find(last)).map_or(0, |index| index as i32 - way);
                self.add(DIAL.as_bytes()[index.rem_euclid(DIAL.len() as i32) as usize].into());
            }
            _ => drop(self.text.pop()),
        }
    }
}
