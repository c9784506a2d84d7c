//! What the level and the game say to the player, for as long as it takes to read.

use std::collections::VecDeque;

use glam::IVec2;

use super::canvas::{BONE, Canvas, faded};
use halfspace_sim::protocol::{Event, PlayerId};
use halfspace_sim::rules::{ItemRow, Rules};

/// More than would fit on a screen.
const MAX_CHARACTERS: usize = 800;
const MAX_NOTES: usize = 4;
const LEAST_SECONDS: f64 = 2.0;
const SECONDS_PER_CHARACTER: f64 = 0.05;
const FADE_SECONDS: f64 = 0.4;
const MARGIN: i32 = 6;

#[derive(Debug, Default)]
struct Line {
    text: String,
    seconds_left: f64,
}

impl Line {
    fn new(text: &str) -> Self {
        let text = text.chars().take(MAX_CHARACTERS).collect::<String>().replace("\\n", "\n");
        Self { seconds_left: LEAST_SECONDS + text.len() as f64 * SECONDS_PER_CHARACTER, text }
    }

    fn colour(&self) -> u32 {
        faded(BONE, self.seconds_left / FADE_SECONDS)
    }
}

/// One message in the middle, and a few notes in the corner.
#[derive(Debug, Default)]
pub struct Messages {
    middle: Line,
    notes: VecDeque<Line>,
}

impl Messages {
    /// Shows `text` in the middle, in place of what was there. A map writes a line break as `\n`.
    pub fn say(&mut self, text: &str) {
        self.middle = Line::new(text);
    }

    /// Adds a line in the corner.
    pub fn note(&mut self, text: &str) {
        self.notes.push_back(Line::new(text));
        self.notes.drain(..self.notes.len().saturating_sub(MAX_NOTES));
    }

    pub(super) fn hear(&mut self, rules: &Rules, me: PlayerId, event: &Event) {
        match event {
            Event::Message { player, text } if *player == me => self.say(text),
            Event::PickedUp { player, item, .. } if *player == me => match rules.items.get(*item) {
                Some(ItemRow { title, weapon: None, rounds: amount @ 1.., .. }) => {
                    self.note(&format!("{title} +{amount}"))
                }
                Some(ItemRow { title, health: amount @ 1.., .. }) => self.note(&format!("{title} +{amount}")),
                Some(item) => self.note(&item.title),
                None => {}
            },
            _ => {}
        }
    }

    /// Lets the reader's time pass, which goes on when the game's does not.
    pub fn age(&mut self, seconds: f64) {
        self.notes.iter_mut().chain([&mut self.middle]).for_each(|line| line.seconds_left -= seconds);
        self.notes.retain(|note| note.seconds_left > 0.0);
    }

    /// Writes them all.
    pub fn draw(&self, canvas: &mut Canvas) {
        if self.middle.seconds_left > 0.0 {
            let top = (canvas.size().y / 4).max(canvas.ceiling + MARGIN);
            canvas.write_centred(top, 1, self.middle.colour(), &self.middle.text);
        }
        for (row, note) in (0..).zip(&self.notes) {
            let text = canvas.shortened(&note.text, canvas.size().x - 2 * MARGIN);
            canvas.write(IVec2::new(0, canvas.ceiling + row * canvas.line_height()) + MARGIN, 1, note.colour(), &text);
        }
    }
}
