//! Messages to the player: the centre print and the notify lines, each shown for as long as it takes to read.

use std::collections::BTreeMap;
use std::collections::VecDeque;

use glam::IVec2;
use halfspace_engine::text::truncate;
use halfspace_sim::protocol::{Event, PlayerId};
use halfspace_sim::rules::{ItemRow, Rules};

use super::canvas::Canvas;
use super::colour::{BONE, faded};
use super::player_names::with_names;

/// More than would fit on a screen.
const MAX_CHARACTERS: usize = 800;
const MAX_NOTIFY_LINES: usize = 4;
const MIN_SECONDS: f64 = 2.0;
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
        let text = truncate(text, MAX_CHARACTERS).replace("\\n", "\n");
        Self { seconds_left: MIN_SECONDS + text.len() as f64 * SECONDS_PER_CHARACTER, text }
    }

    fn colour(&self) -> u32 {
        faded(BONE, self.seconds_left / FADE_SECONDS)
    }
}

/// One centred message, and a few notify lines in the top left corner.
#[derive(Debug, Default)]
pub struct Messages {
    centre: Line,
    notify_lines: VecDeque<Line>,
}

impl Messages {
    /// Shows `text` in the centre, replacing the last such message. A map writes a line break as `\n`.
    pub fn centre_print(&mut self, text: &str) {
        self.centre = Line::new(text);
    }

    /// Adds a notify line in the corner.
    pub fn notify(&mut self, text: &str) {
        self.notify_lines.push_back(Line::new(text));
        self.notify_lines.drain(..self.notify_lines.len().saturating_sub(MAX_NOTIFY_LINES));
    }

    pub(super) fn on_event(&mut self, rules: &Rules, names: &BTreeMap<PlayerId, String>, me: PlayerId, event: &Event) {
        match event {
            Event::Message { player, text } if *player == me => self.centre_print(&with_names(names, text)),
            Event::PickedUp { player, item, .. } if *player == me => match rules.items.get(*item) {
                Some(ItemRow { title, weapon: None, rounds: amount @ 1.., .. }) => {
                    self.notify(&format!("{title} +{amount}"))
                }
                Some(ItemRow { title, health: amount @ 1.., .. }) => self.notify(&format!("{title} +{amount}")),
                Some(item) => self.notify(&item.title),
                None => {}
            },
            _ => {}
        }
    }

    /// Ages the messages by real time, which runs on while the game is paused.
    pub fn advance(&mut self, seconds: f64) {
        for line in self.notify_lines.iter_mut().chain([&mut self.centre]) {
            line.seconds_left -= seconds;
        }
        self.notify_lines.retain(|note| note.seconds_left > 0.0);
    }

    /// Draws the messages that have not expired.
    pub fn draw(&self, canvas: &mut Canvas) {
        if self.centre.seconds_left > 0.0 {
            let top = (canvas.size().y / 4).max(canvas.top_inset + MARGIN);
            canvas.write_centred(top, 1, self.centre.colour(), &self.centre.text);
        }
        for (row, note) in (0..).zip(&self.notify_lines) {
            let text = canvas.ellipsised(&note.text, canvas.size().x - 2 * MARGIN);
            canvas.write(
                IVec2::new(0, canvas.top_inset + row * canvas.line_height()) + MARGIN,
                1,
                note.colour(),
                &text,
            );
        }
    }
}
