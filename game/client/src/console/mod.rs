//! The mapper's console: a line to type in, its history, and a log of what was said back.

mod commands;

pub(crate) use commands::Reply;

use super::menu::{Nudge, Steering, Typing};
use crate::input::{Button, Input};
use crate::present::{Canvas, menu};

const MAX_LINE: usize = 240;
/// More than the tallest window shows.
const MAX_LOG: usize = 200;

/// A line that is typed over the game.
pub(crate) struct Line {
    typing: Typing,
    steering: Steering,
    /// How long it has been open.
    pub(crate) seconds: f64,
}

impl Line {
    pub(crate) fn new(longest: usize) -> Self {
        Self { typing: Typing::new(String::new(), longest), steering: Steering::default(), seconds: 0.0 }
    }

    pub(crate) fn text(&self) -> &str {
        &self.typing.text
    }

    /// Gives something when typing ends: the text, unless it was given up.
    pub(crate) fn hear(&mut self, input: Input) -> Option<Option<String>> {
        match (input, self.steering.hear(input)) {
            (Input::Text(typed), _) => self.typing.add(typed),
            (_, Some(Nudge::Erase)) => drop(self.typing.text.pop()),
            (_, Some(Nudge::Choose)) => return Some(Some(std::mem::take(&mut self.typing.text))),
            (_, Some(Nudge::Back)) => return Some(None),
            _ => {}
        }
        None
    }

    pub(crate) fn advance(&mut self, seconds: f64) {
        self.seconds += seconds;
        if self.steering.advance(seconds) == Some(Nudge::Erase) {
            self.typing.text.pop();
        }
    }
}

pub(crate) struct Console {
    pub(crate) is_open: bool,
    pub(crate) line: Line,
    /// Lines from the command line's flags, which wait for a level.
    pub(crate) waiting: Vec<String>,
    log: Vec<String>,
    history: Vec<String>,
    /// How many lines back in the history the arrows have gone.
    recalled: usize,
    is_god: bool,
    is_flying: bool,
}

impl Default for Console {
    fn default() -> Self {
        let log = vec!["Type help for the commands. Tab completes a word, and Up brings back a line.".into()];
        let (is_open, waiting, history, recalled, is_god, is_flying) = Default::default();
        Self { is_open, line: Line::new(MAX_LINE), waiting, log, history, recalled, is_god, is_flying }
    }
}

impl Console {
    pub(crate) fn toggle(&mut self) {
        (self.is_open, self.line, self.recalled) = (!self.is_open, Line::new(MAX_LINE), 0);
    }

    /// A new game begins with none.
    pub(crate) fn forget_cheats(&mut self) {
        (self.is_god, self.is_flying) = (false, false);
    }

    /// Gives a line when one is entered.
    pub(crate) fn hear(&mut self, input: Input, stage: &super::Stage) -> Option<String> {
        match input {
            Input::Press(Button::Up) => self.recall(self.recalled + 1),
            Input::Press(Button::Down) => self.recall(self.recalled.saturating_sub(1)),
            Input::Press(Button::Tab) => self.complete(stage),
            _ => {}
        }
        let Some(line) = self.line.hear(input)? else {
            self.toggle();
            return None;
        };
        self.print(&format!("> {line}"));
        self.history.retain(|earlier| *earlier != line);
        self.history.push(line.clone());
        self.recalled = 0;
        Some(line)
    }

    pub(crate) fn print(&mut self, text: &str) {
        self.log.extend(text.lines().map(str::to_owned));
        self.log.drain(..self.log.len().saturating_sub(MAX_LOG));
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas) {
        if self.is_open {
            menu::console(canvas, &self.log, self.line.text(), self.line.seconds);
        }
    }

    fn recall(&mut self, lines_back: usize) {
        self.recalled = lines_back.min(self.history.len());
        self.line.typing.text = self.history.get(self.history.len() - self.recalled).cloned().unwrap_or_default();
    }

    /// Lengthens the last word as far as all that it could become agree, and lists those if there are several.
    fn complete(&mut self, stage: &super::Stage) {
        let text = self.line.text().to_owned();
        let (before, word) = text.split_at(text.rfind(' ').map_or(0, |space| space + 1));
        let mut fitting = commands::words_after(before.trim(), stage);
        fitting.retain(|other| other.starts_with(word));
        let Some(first) = fitting.first() else { return };
        let ends = first.char_indices().map(|(start, letter)| start + letter.len_utf8());
        let agreed = ends.take_while(|&end| fitting.iter().all(|other| other.starts_with(&first[..end]))).last();
        let space = if fitting.len() == 1 { " " } else { "" };
        self.line.typing.text = format!("{before}{}{space}", &first[..agreed.unwrap_or(0)]);
        if fitting.len() > 1 {
            self.print(&fitting.join("  "));
        }
    }
}
