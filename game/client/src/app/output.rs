//! What the application shows, sounds and shakes. None of it changes a game.

use halfspace_engine::audio::Mixer;
use halfspace_engine::png;
use halfspace_engine::render::Framebuffer;

use super::{App, IDLE_FRAME_CAP};
use crate::art::Interface;
use crate::present::{Canvas, Rumble, menu, overlays};
use crate::{Action, Outcome, Role, Status};

impl App {
    /// What the window is called.
    pub fn title(&self) -> String {
        let level = self.stage.level().filter(|_| !self.is_loading()).map(|level| level.entities()[0].get("message"));
        let place = match (self.page(), level) {
            _ if self.console.is_open => "Console",
            (Some(page), _) => &page.title,
            (None, Some(title)) => title.unwrap_or("Playing"),
            (None, None) => "Loading",
        };
        format!("Halfspace - {}", place.chars().filter(|letter| !letter.is_control()).take(80).collect::<String>())
    }

    /// The most frames that are wanted in a second; 0 for no limit.
    pub fn frame_cap(&self) -> u32 {
        let (cap, is_idle) = (self.options().frame_cap, self.game().is_none() || self.is_paused() || self.is_loading());
        if is_idle && !(1..IDLE_FRAME_CAP).contains(&cap) { IDLE_FRAME_CAP } else { cap }
    }

    /// Starts, moves and stops sounds.
    pub fn sound(&mut self, mixer: &mut Mixer) {
        if let Some(art) = self.stage.new_art.take() {
            (self.interface, self.art) = (Interface::new(&art), art.clone());
            self.sounds.use_art(art);
        }
        for complaint in self.art.complaints() {
            self.complain(&complaint.to_string());
        }
        let options = self.options();
        // Loudness is heard by ratios, so a squared slider feels even.
        let [effects, music] = [options.effects_volume, options.music_volume].map(|own| own * options.volume);
        mixer.set_volumes((effects * effects) as f32, (music * music) as f32);

        let is_held = self.game().is_some_and(|game| game.source.stands_still());
        let (is_front, is_still) = (self.game().is_none(), is_held || self.is_paused() || self.is_loading());
        let results = self.stage.is_finished().then_some(self.stage.seconds_finished);
        match (self.stage.presenter(), results) {
            _ if is_front => self.sounds.title(mixer),
            (Some(_), Some(seconds)) if !is_still => self.sounds.results(seconds, mixer),
            (Some(presenter), None) if !is_still => self.sounds.play(presenter, mixer),
            _ => self.sounds.pause(mixer),
        }
        self.menu.sounds.drain(..).for_each(|sound| self.sounds.menu(sound, mixer));
    }

    /// How the gamepad should shake now, if it is in the player's hands.
    pub fn take_rumble(&mut self) -> Option<Rumble> {
        let rumble = self.stage.presenter()?.take_rumble()?;
        let is_felt = self.controls.is_on_pad && self.role().is_some_and(|role| role != Role::Viewer);
        let strength = Some(self.options().rumble as f32).filter(|&strength| is_felt && strength > 0.0)?;
        Some(Rumble { strong: rumble.strong * strength, weak: rumble.weak * strength, ..rumble })
    }

    /// Draws all of `frame`.
    pub fn draw(&mut self, frame: &mut Framebuffer) {
        let status = self.showing.as_ref().map(|showing| showing.status.clone());
        let is_own_view = self.role().is_some_and(|role| role != Role::Viewer) && !self.stage.is_finished();
        let view = is_own_view.then(|| self.controls.view_at(self.stage.share));
        let start = (self.home.system.clock)();
        let is_running = matches!(status, Some(Status::Running));
        let stats = is_running.then(|| self.stage.draw(view, &self.controls.options, frame)).flatten();
        self.times.add_drawing(((self.home.system.clock)() - start).as_secs_f64());

        let shows_scores = self.is_held(Action::Scoreboard);
        let (has_game, canvas) = (self.game().is_some(), &mut Canvas::new(frame, &self.interface));
        if stats.is_none() {
            menu::backdrop(canvas, self.seconds);
        }
        match (&self.showing, status) {
            _ if self.menu.is_open() => self.menu.draw(canvas, self.controls.is_on_pad),
            (Some(showing), Some(Status::Loading(name, work))) if has_game => {
                overlays::loading(canvas, &name, &work);
                showing.source.draw(canvas);
            }
            (Some(showing), _) if has_game => {
                self.stage.draw_cover(canvas, self.automap);
                showing.source.draw(canvas);
                self.stage.draw_hud(canvas, shows_scores);
            }
            _ => {}
        }
        if let Some(stats) = stats.filter(|_| self.controls.options.statistics) {
            overlays::statistics(canvas, self.times, stats);
        }
        if let Some(line) = &self.chat {
            menu::chat(canvas, line.text(), line.seconds);
        }
        self.console.draw(canvas);
        if std::mem::take(&mut self.wants_screenshot) {
            self.keep_screenshot(frame).unwrap_or_else(|cause| self.complain(&cause.to_string()));
        } else {
            self.toasts.iter().for_each(|(news, until)| menu::toast(canvas, news, until - self.seconds));
        }
    }

    fn keep_screenshot(&mut self, frame: &Framebuffer) -> Outcome {
        let path = self.home.store_new("screenshots", "halfspace", "png", &png::encode(frame)?)?;
        self.tell(&format!("Wrote {}", path.display()));
        Ok(())
    }
}
