//! The input line of the console and of chat.

use crate::input::Input;
use crate::menu::{KeyRepeat, MenuKey, TextField};

/// A line of text that is typed over the game: the console's, or a chat message.
pub(crate) struct InputLine {
    pub(super) field: TextField,
    key_repeat: KeyRepeat,
    /// How long it has been open.
    pub(crate) seconds: f64,
}

impl InputLine {
    pub(crate) fn new(max_length: usize) -> Self {
        Self { field: TextField::new(String::new(), max_length), key_repeat: KeyRepeat::default(), seconds: 0.0 }
    }

    pub(crate) fn text(&self) -> &str {
        &self.field.text
    }

    /// Returns `Some` when typing ends: the text, or `None` if it was cancelled.
    pub(crate) fn handle_input(&mut self, input: Input) -> Option<Option<String>> {
        match (input, self.key_repeat.handle_input(input)) {
            (Input::Text(typed), _) => self.field.add(typed),
            (_, Some(MenuKey::Erase)) => drop(self.field.text.pop()),
            (_, Some(MenuKey::Choose)) => return Some(Some(std::mem::take(&mut self.field.text))),
            (_, Some(MenuKey::Back)) => return Some(None),
            _ => {}
        }
        None
    }

    pub(crate) fn advance(&mut self, seconds: f64) {
        self.seconds += seconds;
        if self.key_repeat.advance(seconds) == Some(MenuKey::Erase) {
            self.field.text.pop();
        }
    }
}
