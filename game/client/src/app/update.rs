//! The per-frame update: advances the source, and applies and saves changed options.

use std::mem;

use super::state::{App, Origin};
use crate::art::Art;
use crate::snapshot_source::Status;
use crate::system::Outcome;

impl App {
    /// Runs one frame of `seconds`: the menu, the console, the source and any changed options.
    pub fn advance(&mut self, seconds: f64) {
        self.seconds += seconds;
        self.toasts.retain(|&(_, until)| until > self.seconds);
        self.times.add_frame(seconds);
        if self.menu.is_open() {
            self.with_menu(|menu, context| menu.advance(seconds, context));
        }
        self.console.line.advance(seconds);
        if let Some(line) = &mut self.chat {
            line.advance(seconds);
        }
        self.zoom_automap(seconds);
        if !self.is_paused() {
            self.game_view.advance_timers(seconds);
        }
        self.advance_source(seconds);
        self.run_queued_commands();
        for line in mem::take(&mut self.game_view.script_lines) {
            self.console.print(&line);
        }
        if self.held.is_empty() && !self.menu.is_editing() {
            self.apply_options();
        }
    }

    /// Brings `last.demo` up to this tick, where the application may be ended with no call to [`finish`](Self::finish).
    pub fn flush_recording(&mut self) {
        self.with_source(|source, _| source.flush_recording());
    }

    /// Saves the options, closes the source and returns the application's result.
    pub fn finish(mut self) -> Outcome {
        self.apply_options();
        self.save_options();
        let closed = self.active.take().map_or(Ok(()), |mut active| active.source.finish());
        self.result.unwrap_or(Ok(())).and(closed)
    }

    fn advance_source(&mut self, seconds: f64) {
        if let Some(successor) = self.active.as_mut().and_then(|active| active.source.take_successor()) {
            self.open_source(successor, Origin::Menu);
        }
        let Some(status) = self.with_source(|source, context| source.advance(seconds, context)) else { return };
        let Some(active) = &mut self.active else { return };
        match (status, active.origin) {
            (Ok(Status::Ended) | Err(_), Origin::Attract) => self.close_source(),
            (Ok(Status::Ended), _) => self.show_main_menu(),
            (Ok(status), _) => {
                // The pause menu offers to save only once there is a game.
                let has_changed = mem::discriminant(&status) != mem::discriminant(&active.status);
                active.status = status;
                if has_changed && !self.menu.is_editing() {
                    self.with_menu(|menu, context| menu.refresh(context));
                }
            }
            (Err(cause), Origin::CommandLine) => self.result = Some(Err(cause)),
            (Err(cause), Origin::Menu) => {
                self.show_main_menu();
                self.show_error("Stopped", &cause.to_string());
            }
        }
        for message in mem::take(&mut self.game_view.notifications) {
            self.notify(&message);
        }
    }

    /// Reloads the mods if the selection changed, and saves the changed options.
    fn apply_options(&mut self) {
        if self.controls.options.mods != self.applied_options.mods {
            match self.env.use_mods(&self.controls.options.mods) {
                Ok(()) => self.game_view.new_art = Some(Art::new(self.env.assets.clone())),
                // Disabling a mod is never refused, or the user could not get rid of two broken ones.
                Err(cause) if self.controls.options.mods.len() < self.applied_options.mods.len() => {
                    self.warn(&cause.to_string())
                }
                Err(cause) => {
                    self.controls.options.mods.clone_from(&self.applied_options.mods);
                    self.show_error("Broken mod", &cause.to_string());
                }
            }
        }
        if self.controls.options != self.applied_options {
            self.applied_options = self.controls.options.clone();
            self.save_options();
        }
    }

    /// A failed write is retried with the next change, and on quitting.
    fn save_options(&mut self) {
        if self.applied_options != self.saved_options {
            match self.settings_file.write_changes(&self.saved_options, &self.applied_options) {
                Ok(()) => self.saved_options = self.applied_options.clone(),
                Err(cause) => self.warn(&format!("Your options are not being kept. {cause}")),
            }
        }
    }
}
