//! The HUD, the death screen and the intermission. All are laid out in canvas units, so they scale with the window.

mod context;
mod crosshair;
mod cutscene;
mod intermission;
mod kill_feed;
mod race_results;
mod race_timer;
mod scoreboard;
mod script_slots;
mod status;
mod text_screen;
mod weapons;

pub(super) use context::HudContext;
use crosshair::Crosshair;
use cutscene::Letterbox;
use glam::IVec2;
use halfspace_engine::asset::Font;
use halfspace_engine::math::Angles;
use halfspace_sim::protocol::{Actor, Event, Mode, PlayerId, PlayerView};
pub(super) use intermission::{COUNT_SECONDS, ROW_SECONDS, ROWS};
use kill_feed::KillFeed;
pub(super) use race_results::draw as draw_race_results;
pub(super) use race_timer::draw as draw_race_timer;
pub(super) use scoreboard::draw as draw_scoreboard;
use text_screen::TextScreen;

use super::canvas::Canvas;
use super::colour::{ALARM, BONE, FURNACE, SOOT, faded, mixed};
use super::curves::wave;
use super::interpolation::Interpolation;
use super::level_resources::LevelResources;

/// The death screen waits for the player to fall and to release the fire button.
const DEATH_SCREEN_DELAY: f64 = 0.6;

/// The HUD's state between frames.
pub(super) struct Hud {
    numerals: Option<Font>,
    crosshair: Crosshair,
    kill_feed: KillFeed,
    letterbox: Letterbox,
    text_screen: TextScreen,
}

impl Hud {
    pub(super) fn new(resources: &LevelResources) -> Self {
        let numerals = resources.art.picture("numerals").and_then(|picture| Font::new((*picture).clone()).ok());
        Self {
            numerals,
            crosshair: Crosshair::default(),
            kill_feed: KillFeed::default(),
            letterbox: Letterbox::default(),
            text_screen: TextScreen::default(),
        }
    }

    /// The large font, unless a mod's picture for it is unusable.
    pub(super) fn numerals(&self) -> Option<&Font> {
        self.numerals.as_ref()
    }

    pub(super) fn reset(&mut self) {
        self.crosshair = Crosshair::default();
        self.kill_feed = KillFeed::default();
        self.letterbox = Letterbox::default();
        self.text_screen = TextScreen::default();
    }

    /// Notes when a cutscene or a text begins for `me`.
    pub(super) fn update(&mut self, interp: &Interpolation, me: PlayerId) {
        let Some((before, after)) = interp.before.player(me).zip(interp.after.player(me)) else { return };
        self.letterbox.update(before, after, interp.seconds());
        self.text_screen.update(before, after, interp.seconds());
    }

    pub(super) fn on_event(&mut self, resources: &LevelResources, interp: &Interpolation, me: PlayerId, event: &Event) {
        self.crosshair.on_event(interp.seconds(), Actor::Player(me), event);
        self.kill_feed.on_event(resources, interp, me, event);
    }

    /// Draws the elements of a living player who looks along `view`.
    pub(super) fn draw_player(&self, context: &HudContext, canvas: &mut Canvas, player: &PlayerView, view: Angles) {
        if !text_screen::hides_view(context) {
            self.crosshair.draw(canvas, context.interp.seconds(), player.position, view);
        }
        status::draw(context, canvas, player);
        weapons::draw(context, canvas, player);

        if context.interp.after.mode == Mode::Deathmatch {
            scoreboard::draw_standing(context, canvas, player);
        }
    }

    /// Draws the elements that spectators and the dead see too: the boss's health, the kill feed and scripts' slots.
    pub(super) fn draw_shared(&self, context: &HudContext, canvas: &mut Canvas) {
        status::draw_boss(context, canvas);
        if let Some(player) = context.interp.after.player(context.me) {
            script_slots::draw(context, canvas, &player.hud);
        }
        self.kill_feed.draw(context, canvas);
    }

    pub(super) fn draw_text_screen(&self, context: &HudContext, canvas: &mut Canvas) {
        self.text_screen.draw(context, canvas);
    }

    pub(super) fn draw_cutscene(&self, context: &HudContext, canvas: &mut Canvas) {
        self.letterbox.draw(context, canvas);
        self.text_screen.draw_as_subtitle(context, canvas, cutscene::bar_height(canvas));
    }

    pub(super) fn draw_skip_hint(&self, context: &HudContext, canvas: &mut Canvas, button: &str) {
        self.letterbox.draw_skip_hint(context, canvas, button);
    }

    pub(super) fn draw_death(&self, context: &HudContext, canvas: &mut Canvas, prompt: &str) {
        let Some(player) = context.interp.after.player(context.me) else { return };
        let shown = ((context.interp.since(player.hurt) - DEATH_SCREEN_DELAY) * 5.0).min(1.0);
        if shown > 0.0 {
            let size = canvas.size();
            let height = 72;
            let top = size.y * 3 / 4 - height / 2;
            canvas.fill(IVec2::new(0, top), IVec2::new(size.x, height), faded(SOOT, 0.8 * shown));
            for y in [top - 4, top + height] {
                let width = (f64::from(size.x) * shown) as i32;
                canvas.hazard_stripes(
                    IVec2::new((size.x - width) / 2, y),
                    IVec2::new(width, 4),
                    mixed(ALARM, SOOT, 0.25),
                );
            }
            let below = canvas.write_centred(top + 8, 2, faded(ALARM, shown), "YOU DIED");
            let below = canvas.write_centred(below, 1, faded(BONE, shown), &self.kill_feed.obituary(context));
            canvas.write_centred(below + 5, 1, faded(FURNACE, shown), prompt);
        }
    }
}

/// Draws the intermission: the scoreboard after a deathmatch, and otherwise the level's statistics.
pub(super) fn draw_intermission(context: &HudContext, canvas: &mut Canvas, seconds: f64, prompt: &str) {
    canvas.fill_screen(faded(SOOT, (seconds * 3.0).min(0.6)));
    let below = match context.interp.after.mode {
        Mode::Deathmatch => scoreboard::draw(context, canvas),
        Mode::Single | Mode::Coop => intermission::draw(context, canvas, seconds),
    };
    canvas.write_centred(below + 10, 1, mixed(FURNACE, BONE, 0.5 + 0.5 * wave(seconds * 0.7)), prompt);
}
