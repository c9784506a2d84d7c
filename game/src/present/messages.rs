//! What the level and the game say to the player, for as long as it takes to read.

use super::canvas::{BONE, Canvas, faded};

/// More than would fit on a screen.
const MAX_CHARACTERS: usize = 800;
const LEAST_SECONDS: f64 = 1.5;
const SECONDS_PER_CHARACTER: f64 = 0.05;
const FADE_SECONDS: f64 = 0.4;

/// The newest message. It takes the place of any before it.
#[derive(Debug, Default)]
pub struct Messages {
    text: String,
    seconds_left: f64,
}

impl Messages {
    /// Shows `text`, in which a map writes a line break as `\n`.
    pub fn say(&mut self, text: &str) {
        self.text = text.chars().take(MAX_CHARACTERS).collect::<String>().replace("\\n", "\n");
        self.seconds_left = LEAST_SECONDS + self.text.len() as f64 * SECONDS_PER_CHARACTER;
    }

    /// Lets the reader's time pass, which goes on when the game's does not.
    pub fn age(&mut self, seconds: f64) {
        self.seconds_left -= seconds;
    }

    /// Writes the message above the middle of the view.
    pub fn draw(&self, canvas: &mut Canvas) {
        if self.seconds_left > 0.0 {
            canvas.write_centred(canvas.size().y / 5, 1, faded(BONE, self.seconds_left / FADE_SECONDS), &self.text);
        }
    }
}
