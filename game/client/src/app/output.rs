//! The frame's output: drawing, sound, rumble and the window title. None of it changes a game.

use crate::present::Preload;
use halfspace_engine::audio::Mixer;
use halfspace_engine::png;
use halfspace_engine::render::Framebuffer;
use halfspace_engine::text::printable_line;

use super::state::App;
use crate::art::UiArt;
use crate::input::Action;
use crate::present::{Canvas, Rumble, menu, overlays};
use crate::snapshot_source::{Role, Status};
use crate::system::Outcome;

/// Frames a second for a menu, a paused game or a loading bar.
const IDLE_FRAME_CAP: u32 = 60;

/// The most characters of a page's or a level's name in the window title.
const MAX_TITLE: usize = 80;

impl App {
    /// The window title.
    pub fn title(&self) -> String {
        let level =
            self.game_view.level().filter(|_| !self.is_loading()).map(|level| level.entities()[0].get("message"));
        let location = match (self.menu_page(), level) {
            _ if self.console.is_open => "Console",
            (Some(page), _) => &page.title,
            (None, Some(title)) => title.unwrap_or("Playing"),
            (None, None) => "Loading",
        };
        format!("Halfspace - {}", printable_line(location, MAX_TITLE))
    }

    /// The frame rate limit; 0 for none.
    pub fn frame_cap(&self) -> u32 {
        let cap = self.options().frame_cap;
        let is_idle = self.game().is_none() || self.is_paused() || self.is_loading();
        if is_idle && !(1..IDLE_FRAME_CAP).contains(&cap) { IDLE_FRAME_CAP } else { cap }
    }

    /// Starts, moves and stops sounds.
    pub fn update_sound(&mut self, mixer: &mut Mixer) {
        self.update_art();
        let options = self.options();
        // Perceived loudness is roughly logarithmic, so a squared slider feels even.
        let [effects, music] = [options.effects_volume, options.music_volume].map(|own| own * options.volume);
        mixer.set_volumes((effects * effects) as f32, (music * music) as f32);

        let is_frozen = self.game().is_some_and(|game| game.source.is_frozen());
        let is_main_menu = self.game().is_none();
        let is_silent = is_frozen || self.is_paused() || self.is_loading();
        let results = self.game_view.is_finished().then_some(self.game_view.seconds_finished);
        match (self.game_view.presenter(), results) {
            _ if is_main_menu => self.sounds.play_title_music(mixer),
            (Some(_), Some(seconds)) if !is_silent => self.sounds.play_intermission(seconds, mixer),
            (Some(presenter), None) if !is_silent => self.sounds.play(presenter, mixer),
            _ => self.sounds.pause(mixer),
        }
        for sound in self.menu.sounds.drain(..) {
            self.sounds.play_menu_sound(sound, mixer);
        }
    }

    /// Takes the place of [`update_sound`](Self::update_sound) while the sounds' files are not there yet.
    pub fn skip_sound(&mut self) {
        self.update_art();
        self.menu.sounds.clear();
        if let Some(presenter) = self.game_view.presenter() {
            presenter.discard_sounds();
        }
    }

    /// Switches to the art that came with a level, and reports the files that could not be decoded.
    fn update_art(&mut self) {
        if let Some(art) = self.game_view.new_art.take() {
            self.ui_art = UiArt::new(&art);
            self.art = art.clone();
            self.sounds.set_art(art);
        }
        for warning in self.art.take_errors() {
            self.warn(&warning.to_string());
        }
    }

    /// The rumble to start now, if the player is using a gamepad.
    pub fn take_rumble(&mut self) -> Option<Rumble> {
        let rumble = self.game_view.presenter()?.take_rumble()?;
        let is_playing_on_pad = self.controls.is_on_pad && self.role().is_some_and(|role| role != Role::Spectator);
        let strength = Some(self.options().rumble as f32).filter(|&strength| is_playing_on_pad && strength > 0.0)?;
        Some(Rumble { strong: rumble.strong * strength, weak: rumble.weak * strength, ..rumble })
    }

    /// Draws all of `frame`.
    pub fn draw(&mut self, frame: &mut Framebuffer) {
        self.draw_while(frame, &mut || {});
    }

    /// Takes the work of loading the art of a level that has just been opened, to run before its first frame or beside it.
    pub fn take_preload(&mut self) -> Option<Preload> {
        self.game_view.preload.take()
    }

    /// As [`draw`](Self::draw), and calls `meanwhile` once, while other threads draw if there are any.
    pub fn draw_while(&mut self, frame: &mut Framebuffer, meanwhile: &mut dyn FnMut()) {
        let status = self.active.as_ref().map(|active| active.status.clone());
        let is_own_view = self.role().is_some_and(|role| role != Role::Spectator) && !self.game_view.is_finished();
        let view_angles = is_own_view.then(|| self.controls.view_angles_at(self.game_view.tick_fraction));
        let start = (self.env.system.clock)();
        let is_running = matches!(status, Some(Status::Running));
        let stats = if is_running {
            self.game_view.draw(view_angles, &self.controls.options, frame, meanwhile)
        } else {
            meanwhile();
            None
        };
        self.times.add_draw_time(((self.env.system.clock)() - start).as_secs_f64());

        let shows_scores = self.is_held(Action::Scoreboard);
        let skip_button = is_own_view.then(|| self.controls.button_label(Action::Jump));
        let has_game = self.game().is_some();
        let canvas = &mut Canvas::new(frame, &self.ui_art);
        if stats.is_none() {
            menu::draw_backdrop(canvas, self.seconds);
        }
        match (&self.active, status) {
            _ if self.menu.is_open() => self.menu.draw(canvas, &self.controls),
            (Some(active), Some(Status::Loading(name, progress))) if has_game => {
                overlays::draw_loading(canvas, &name, &progress);
                active.source.draw(canvas);
            }
            (Some(active), _) if has_game => {
                self.game_view.draw_full_screen_overlay(canvas, self.automap);
                active.source.draw(canvas);
                self.game_view.draw_hud(canvas, shows_scores, skip_button.as_deref());
            }
            _ => {}
        }
        if let Some(stats) = stats.filter(|_| self.controls.options.statistics) {
            overlays::draw_stats(canvas, self.times, stats);
        }
        if let Some(line) = &self.chat {
            menu::draw_chat(canvas, line.text(), line.seconds);
        }
        self.console.draw(canvas);
        if std::mem::take(&mut self.wants_screenshot) {
            self.save_screenshot(frame).unwrap_or_else(|cause| self.warn(&cause.to_string()));
        } else {
            for (message, until) in &self.toasts {
                menu::draw_toast(canvas, message, until - self.seconds);
            }
        }
    }

    fn save_screenshot(&mut self, frame: &Framebuffer) -> Outcome {
        let path = self.env.store_new("screenshots", "halfspace", "png", &png::encode(frame)?)?;
        self.notify(&format!("Wrote {}", path.display()));
        Ok(())
    }
}
