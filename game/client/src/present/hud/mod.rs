//! What is written over the view in play, and the screens at a death and at a level's end. All of it is laid out in
//! the canvas's units, so it grows with the window.

mod arsenal;
mod feed;
mod results;
mod reticle;
mod scoreboard;
mod vitals;

use std::collections::BTreeMap;

use feed::Feed;
use glam::IVec2;
use halfspace_engine::asset::Font;
use halfspace_engine::math::Angles;
pub(super) use results::{COUNT_SECONDS, ROW_SECONDS, ROWS};
use reticle::Reticle;

use super::canvas::{ALARM, BONE, Canvas, FURNACE, SOOT, faded, mixed};
use super::moment::{Moment, wave};
use super::theatre::Theatre;
use halfspace_sim::protocol::{Event, Mode, PlayerId, PlayerView, Score, Who};

/// Units kept clear at the frame's edge.
const MARGIN: i32 = 6;
/// The plate that holds an icon, three figures and a gauge.
const PLATE: IVec2 = IVec2::new(94, 38);
const ICON: i32 = 24;
/// The death prompt waits for the fall, and for the trigger to be let go.
const MOURNING_SECONDS: f64 = 0.6;

/// All that a screen is drawn from.
pub(super) struct Sheet<'a> {
    pub(super) theatre: &'a Theatre,
    pub(super) moment: Moment<'a>,
    pub(super) names: &'a BTreeMap<PlayerId, String>,
    pub(super) scores: &'a [Score],
    pub(super) me: PlayerId,
    pub(super) hud: &'a Hud,
}

/// What the HUD remembers of Events.
pub(super) struct Hud {
    numerals: Option<Font>,
    reticle: Reticle,
    feed: Feed,
}

impl Hud {
    pub(super) fn new(theatre: &Theatre) -> Self {
        let numerals = theatre.art.picture("numerals").and_then(|picture| Font::new((*picture).clone()).ok());
        Self { numerals, reticle: Reticle::default(), feed: Feed::default() }
    }

    pub(super) fn forget(&mut self) {
        (self.reticle, self.feed) = Default::default();
    }

    pub(super) fn hear(&mut self, theatre: &Theatre, moment: &Moment, me: PlayerId, event: &Event) {
        self.reticle.hear(moment.seconds(), Who::Player(me), event);
        self.feed.hear(theatre, moment, me, event);
    }
}

impl Sheet<'_> {
    /// All that belongs to a living player who looks along `view`.
    pub(super) fn draw_play(&self, canvas: &mut Canvas, player: &PlayerView, view: Angles) {
        self.hud.reticle.draw(canvas, self.moment.seconds(), player.position, view);
        vitals::draw(self, canvas, player);
        arsenal::draw(self, canvas, player);
        if self.moment.after.mode == Mode::Deathmatch {
            scoreboard::draw_standing(self, canvas, player);
        }
    }

    /// What anybody who watches is shown.
    pub(super) fn draw_news(&self, canvas: &mut Canvas) {
        vitals::draw_boss(self, canvas);
        self.hud.feed.draw(self, canvas);
    }

    pub(super) fn draw_death(&self, canvas: &mut Canvas, prompt: &str) {
        let Some(player) = self.moment.after.player(self.me) else { return };
        let shown = ((self.moment.since(player.hurt) - MOURNING_SECONDS) * 5.0).min(1.0);
        if shown > 0.0 {
            let (size, tall) = (canvas.size(), 72);
            let top = size.y * 3 / 4 - tall / 2;
            canvas.fill(IVec2::new(0, top), IVec2::new(size.x, tall), faded(SOOT, 0.8 * shown));
            for y in [top - 4, top + tall] {
                let wide = (f64::from(size.x) * shown) as i32;
                canvas.hazard(IVec2::new((size.x - wide) / 2, y), IVec2::new(wide, 4), mixed(ALARM, SOOT, 0.25));
            }
            let below = canvas.write_centred(top + 8, 2, faded(ALARM, shown), "YOU DIED");
            let below = canvas.write_centred(below, 1, faded(BONE, shown), &self.hud.feed.epitaph(self));
            canvas.write_centred(below + 5, 1, faded(FURNACE, shown), prompt);
        }
    }

    pub(super) fn draw_scoreboard(&self, canvas: &mut Canvas) {
        scoreboard::draw(self, canvas);
    }

    pub(super) fn draw_results(&self, canvas: &mut Canvas, seconds: f64, prompt: &str) {
        canvas.wash(faded(SOOT, (seconds * 3.0).min(0.6)));
        let below = match self.moment.after.mode {
            Mode::Deathmatch => scoreboard::draw(self, canvas),
            Mode::Single | Mode::Coop => results::draw(self, canvas, seconds),
        };
        canvas.write_centred(below + 10, 1, mixed(FURNACE, BONE, 0.5 + 0.5 * wave(seconds * 0.7)), prompt);
    }

    fn name(&self, id: PlayerId) -> String {
        self.names.get(&id).cloned().unwrap_or_else(|| format!("Player {}", u64::from(id.0) + 1))
    }

    fn icon(&self, canvas: &mut Canvas, corner: IVec2, name: &str) {
        self.theatre.art.picture(name).into_iter().for_each(|icon| canvas.stamp(corner, u32::MAX, &icon));
    }

    /// Writes large figures that end at `corner`.
    fn figures(&self, canvas: &mut Canvas, corner: IVec2, colour: u32, figures: &str) {
        match &self.hud.numerals {
            Some(font) => canvas.write_in(font, corner - IVec2::X * font.measure(figures)[0] as i32, colour, figures),
            None => canvas.write_right(corner, 2, colour, figures),
        }
    }

    /// A plate with an icon, a number, and a gauge of how full that is.
    fn meter(&self, canvas: &mut Canvas, corner: IVec2, icon: &str, [value, full]: [i32; 2], [ink, lamp]: [u32; 2]) {
        const SEGMENTS: i32 = 10;
        canvas.panel(corner, PLATE);
        self.icon(canvas, corner + IVec2::new(7, 4), icon);
        self.figures(canvas, corner + IVec2::new(PLATE.x - 7, 5), ink, &value.clamp(0, 999).to_string());
        let lit = f64::from(value) / f64::from(full.max(1)) * f64::from(SEGMENTS);
        for segment in 0..SEGMENTS {
            let (place, share) = (corner + IVec2::new(8 + segment * 8, 30), lit - f64::from(segment));
            // More than full goes round again, paler.
            let colour = if share > f64::from(SEGMENTS) { mixed(lamp, u32::MAX, 0.75) } else { lamp };
            canvas.bar(place, IVec2::new(7, 4), share, colour);
        }
    }

    /// A colour that throbs for attention.
    fn alarm(&self) -> u32 {
        mixed(ALARM, BONE, 0.2 + 0.2 * wave(self.moment.seconds() * 2.0))
    }
}
