//! A text field, for the menus, the console and chat.

use halfspace_engine::text::character_count;

use super::navigation::MenuKey;

/// The characters that a gamepad cycles through.
const PAD_CHARACTERS: &str = "abcdefghijklmnopqrstuvwxyz0123456789.:-_ ABCDEFGHIJKLMNOPQRSTUVWXYZ";

#[derive(Debug)]
pub(crate) struct TextField {
    pub(crate) text: String,
    max_length: usize,
}

impl TextField {
    pub(crate) fn new(text: String, max_length: usize) -> Self {
        Self { text, max_length }
    }

    pub(crate) fn add(&mut self, typed: char) {
        // A combining mark adds no character, so it fits in a full field.
        self.text.push(typed);
        if character_count(&self.text) > self.max_length {
            self.text.pop();
        }
    }

    /// Gamepad text entry: up and down cycle the last character, right repeats it, and left deletes it.
    pub(super) fn edit_with_pad(&mut self, key: MenuKey) {
        match key {
            MenuKey::Right(1) => self.add(self.text.chars().last().unwrap_or('a')),
            MenuKey::Down(direction) => {
                let index = self
                    .text
                    .pop()
                    .and_then(|last| PAD_CHARACTERS.find(last))
                    .map_or(0, |index| index as i32 - direction);
                self.add(PAD_CHARACTERS.as_bytes()[index.rem_euclid(PAD_CHARACTERS.len() as i32) as usize].into());
            }
            _ => drop(self.text.pop()),
        }
    }
}
