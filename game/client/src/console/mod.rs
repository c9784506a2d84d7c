//! The developer console: an input line with history and tab completion, and a log.

mod commands;
mod input_line;

pub(crate) use commands::CommandResult;
pub(crate) use input_line::InputLine;

use self::commands::CheatToggles;
use crate::controls::Controls;
use crate::game_view::GameView;
use crate::input::{Button, Input};
use crate::present::{Canvas, menu};
use crate::system::Outcome;

const MAX_LINE: usize = 240;
/// More than the tallest window shows.
const MAX_LOG: usize = 200;

pub(crate) struct Console {
    pub(crate) is_open: bool,
    pub(crate) line: InputLine,
    /// Commands from the command line's flags, which wait for a level to load.
    pub(crate) queued: Vec<String>,
    log: Vec<String>,
    history: Vec<String>,
    /// How many lines back in the history the arrows have gone.
    history_offset: usize,
    cheats: CheatToggles,
}

impl Default for Console {
    fn default() -> Self {
        let log = vec!["Type help for the commands. Tab completes a word, and Up brings back a line.".into()];
        Self {
            is_open: false,
            line: InputLine::new(MAX_LINE),
            queued: Vec::new(),
            log,
            history: Vec::new(),
            history_offset: 0,
            cheats: CheatToggles::default(),
        }
    }
}

impl Console {
    pub(crate) fn toggle(&mut self) {
        self.is_open = !self.is_open;
        self.line = InputLine::new(MAX_LINE);
        self.history_offset = 0;
    }

    /// A new game starts with no cheats.
    pub(crate) fn reset_cheats(&mut self) {
        self.cheats = CheatToggles::default();
    }

    /// Returns the line when one is entered.
    pub(crate) fn handle_input(&mut self, input: Input, game_view: &GameView) -> Option<String> {
        match input {
            Input::Press(Button::Up) => self.recall(self.history_offset + 1),
            Input::Press(Button::Down) => self.recall(self.history_offset.saturating_sub(1)),
            Input::Press(Button::Tab) => self.complete(game_view),
            _ => {}
        }
        let Some(line) = self.line.handle_input(input)? else {
            self.toggle();
            return None;
        };
        self.print(&format!("> {line}"));
        self.history.retain(|earlier| *earlier != line);
        self.history.push(line.clone());
        self.history_offset = 0;
        Some(line)
    }

    /// Parses and runs one line.
    pub(crate) fn run(
        &mut self,
        line: &str,
        game_view: &mut GameView,
        controls: &mut Controls,
    ) -> Outcome<CommandResult> {
        commands::execute(line, &mut self.cheats, game_view, controls)
    }

    pub(crate) fn print(&mut self, text: &str) {
        self.log.extend(text.lines().map(str::to_owned));
        self.log.drain(..self.log.len().saturating_sub(MAX_LOG));
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas) {
        if self.is_open {
            menu::draw_console(canvas, &self.log, self.line.text(), self.line.seconds);
        }
    }

    fn recall(&mut self, lines_back: usize) {
        self.history_offset = lines_back.min(self.history.len());
        self.line.field.text = self.history.get(self.history.len() - self.history_offset).cloned().unwrap_or_default();
    }

    /// Tab completion: extends the last word to the candidates' common prefix, and lists them if there are several.
    fn complete(&mut self, game_view: &GameView) {
        let text = self.line.text().to_owned();
        let (before, word) = text.split_at(text.rfind(' ').map_or(0, |space| space + 1));
        let mut candidates = commands::completions(before.trim(), game_view);
        candidates.retain(|other| other.starts_with(word));
        let Some(first) = candidates.first() else { return };
        let ends = first.char_indices().map(|(start, character)| start + character.len_utf8());
        let prefix_end = ends.take_while(|&end| candidates.iter().all(|other| other.starts_with(&first[..end]))).last();
        let space = if candidates.len() == 1 { " " } else { "" };
        self.line.field.text = format!("{before}{}{space}", &first[..prefix_end.unwrap_or(0)]);
        if candidates.len() > 1 {
            self.print(&candidates.join("  "));
        }
    }
}
