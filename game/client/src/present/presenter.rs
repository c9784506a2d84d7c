//! Shows a World as one player sees it, or as a free camera does. Snapshots may come at any interval, and
//! from files and servers, so they and their Events may hold anything that `delta` can decode.

use std::collections::BTreeMap;
use std::mem;
use std::sync::Arc;

use halfspace_engine::level::Level;
use halfspace_engine::math::Angles;
use halfspace_engine::render::{Camera, Mover, Scene};

use super::automap::{self, Explored};
use super::cast::{self, Gaits};
use super::effects::{Cause, Effects};
use super::hud::{Hud, Sheet};
use super::moment::Moment;
use super::sound::Cues;
use super::theatre::Theatre;
use super::viewer::{Subject, Viewer};
use super::{Canvas, Comfort, Messages, Rumble};
use crate::art::Art;
use halfspace_sim::Rules;
use halfspace_sim::protocol::{Event, PlayerId, Score, Snapshot, Who};

/// Snapshots that are further apart than this have nothing to do with each other.
const MAX_INTERVAL: f64 = 1.0;
/// Far more than the eye and the ear can tell apart in one tick.
const MAX_EVENTS: usize = 2048;
/// The automap is brought up to date once in so many ticks.
const TICKS_PER_LOOK: u32 = 4;

/// Turns what a World shows of itself into pictures, and into cues for [`Sounds`](super::Sounds).
pub struct Presenter {
    pub(super) theatre: Theatre,
    me: PlayerId,
    before: Snapshot,
    pub(super) latest: Snapshot,
    /// How far between them the last Scene was, and where it was seen from.
    share: f64,
    camera: Camera,
    gaits: Gaits,
    effects: Effects,
    viewer: Viewer,
    hud: Hud,
    explored: Explored,
    pub(super) cues: Cues,
    /// What the player is being told.
    pub messages: Messages,
    /// How much the view moves and flashes.
    pub options: Comfort,
    /// Where to look from instead of the player's head. Its field of view is not used.
    pub free_camera: Option<Camera>,
    /// The frame's width over its height.
    pub aspect: f64,
    /// What players are called. The rest go by their numbers.
    pub names: BTreeMap<PlayerId, String>,
    /// The scoreboard, where Snapshots leave players out; else empty.
    pub scores: Vec<Score>,
}

impl Presenter {
    /// Starts at `first`. Only the geometry of `level` is used, so a fast compile serves for good.
    pub fn new(level: &Level, rules: Arc<Rules>, art: Art, me: PlayerId, first: Snapshot) -> Self {
        let theatre = Theatre::new(level, rules, art);
        let first = theatre.admit(first);
        Self {
            hud: Hud::new(&theatre),
            explored: Explored::new(level.geometry()),
            theatre,
            me,
            before: first.clone(),
            latest: first,
            share: 1.0,
            camera: Camera::default(),
            gaits: Gaits::default(),
            effects: Effects::default(),
            viewer: Viewer::default(),
            cues: Cues::default(),
            messages: Messages::default(),
            options: Comfort::default(),
            free_camera: None,
            aspect: 16.0 / 9.0,
            names: BTreeMap::new(),
            scores: Vec::new(),
        }
    }

    /// The newest Snapshot.
    pub fn latest(&self) -> &Snapshot {
        &self.latest
    }

    /// Starts again at `snapshot`, with nothing left in the air, as after a seek.
    pub fn reset(&mut self, snapshot: Snapshot) {
        self.latest = self.theatre.admit(snapshot);
        self.before = self.latest.clone();
        (self.gaits, self.effects, self.viewer, self.cues) = Default::default();
        self.hud.forget();
    }

    /// Looks through another player's eyes.
    pub fn follow(&mut self, player: PlayerId) {
        if mem::replace(&mut self.me, player) != player {
            self.viewer = Viewer::default();
        }
    }

    /// Takes in the next Snapshot, and what happened on the way to it.
    pub fn observe(&mut self, snapshot: Snapshot, events: &[Event]) {
        let (snapshot, events) = (self.theatre.admit(snapshot), &events[..events.len().min(MAX_EVENTS)]);
        if !(0.0..=MAX_INTERVAL).contains(&(snapshot.tick.seconds() - self.latest.tick.seconds())) {
            self.reset(snapshot.clone());
        }
        self.before = mem::replace(&mut self.latest, snapshot);
        let (theatre, viewer) = (&self.theatre, self.viewer_id());
        let moment = &Moment { before: &self.before, after: &self.latest, share: 0.0 };
        let cues = &mut self.cues;
        cues.observe(theatre, moment, viewer, events);
        let footfall = |who, floor| cues.footstep(theatre, moment, who, floor, viewer.map(Who::Player) == Some(who));
        self.gaits.advance(theatre, moment, footfall);
        self.effects.observe(&Cause { theatre, moment, gaits: &self.gaits, events, viewer }, |at| cues.clatter(at));
        for event in events {
            self.gaits.hear(event, moment.seconds());
            self.hud.hear(theatre, moment, self.me, event);
            self.messages.hear(&theatre.rules, self.me, event);
        }
        let Some(player) = self.latest.player(self.me) else { return };
        self.viewer.observe(theatre, moment, player, events);
        if self.before.tick.0 / TICKS_PER_LOOK != self.latest.tick.0 / TICKS_PER_LOOK {
            let is_in_sight = |point| theatre.is_clear(&self.latest, player.eye, point);
            self.explored.look(theatre.level.geometry(), player.eye, is_in_sight);
        }
    }

    /// Fills `scene` with the moment that is `share` of the way from the last Snapshot but one to the last.
    /// A player's own `view` is newer than any Snapshot, so it is used as it is. The scene's field of view is kept.
    pub fn compose(&mut self, share: f64, view: Option<Angles>, scene: &mut Scene) {
        let (theatre, comfort, viewer) = (&self.theatre, self.options, self.viewer_id());
        let moment = &Moment { before: &self.before, after: &self.latest, share };
        scene.clear();
        scene.time = moment.seconds();
        scene.styles_off.extend((0..=u8::MAX).filter(|&style| self.latest.dark.has(style)));
        scene.movers.extend(moment.brushes().map(|brush| {
            let mut mover = Mover::new(theatre.owner(&brush), brush.offset);
            mover.pressed = brush.pressed;
            mover
        }));
        if let Some(free) = self.free_camera {
            (scene.camera.eye, scene.camera.angles, scene.camera.roll) = (free.eye, free.angles, free.roll);
        }
        let muzzle = viewer.and_then(|id| moment.player(id)).and_then(|player| {
            let subject =
                Subject { theatre, moment, player: &player, gait: self.gaits.of_player(player.id, moment), comfort };
            Some((player.id, self.viewer.compose(&subject, view.unwrap_or(player.angles), self.aspect, scene)?))
        });
        cast::compose(theatre, moment, &self.gaits, viewer, scene);
        self.effects.compose(theatre, moment, muzzle, comfort.screen_flashes, scene);
        // The renderer takes only so many lights, from the first.
        let eye = scene.camera.eye;
        scene.lights.sort_by_key(|light| (light.position.distance(eye) - f64::from(light.radius)) as i64);
        (self.share, self.camera) = (share, scene.camera);
    }

    /// Draws the HUD, the messages and the kill feed over the Scene that was last composed.
    pub fn draw_hud(&self, canvas: &mut Canvas) {
        let sheet = self.sheet();
        if let Some(player) = self.viewer_id().and_then(|id| sheet.moment.player(id)).filter(|it| it.health > 0) {
            sheet.draw_play(canvas, &player, self.camera.angles);
        }
        sheet.draw_news(canvas);
        self.messages.draw(canvas);
    }

    /// Draws the map of what has been seen, `zoom` times its usual size.
    pub fn draw_automap(&self, canvas: &mut Canvas, zoom: f64) {
        automap::draw(&self.theatre, &self.latest, &self.explored, &self.camera, zoom, canvas);
    }

    /// Draws the players and their scores.
    pub fn draw_scoreboard(&self, canvas: &mut Canvas) {
        self.sheet().draw_scoreboard(canvas);
    }

    /// Says how the player died, once it has fallen, and in `prompt` what to do about it.
    pub fn draw_death(&self, canvas: &mut Canvas, prompt: &str) {
        self.sheet().draw_death(canvas, prompt);
    }

    /// Draws the results as they are `seconds` after they came up.
    pub fn draw_results(&self, canvas: &mut Canvas, seconds: f64, prompt: &str) {
        self.sheet().draw_results(canvas, seconds, prompt);
    }

    /// What the player's hands should have felt since the last call.
    pub fn take_rumble(&mut self) -> Option<Rumble> {
        self.viewer.rumble.take()
    }

    /// What the automap shows, to keep in a save.
    pub fn explored(&self) -> Vec<u8> {
        self.explored.to_bytes()
    }

    /// Adds to the automap what [`explored`](Self::explored) gave for the same level.
    pub fn set_explored(&mut self, explored: &[u8]) {
        self.explored.add_bytes(self.theatre.level.geometry(), explored);
    }

    /// Where sound is heard from.
    pub(super) fn listener(&self) -> Camera {
        let head = self.latest.player(self.me).map(|player| Camera::new(player.eye, player.angles));
        self.free_camera.or(head).unwrap_or(self.camera)
    }

    /// The player whose head the camera is in.
    fn viewer_id(&self) -> Option<PlayerId> {
        self.free_camera.is_none().then_some(self.me)
    }

    fn sheet(&self) -> Sheet<'_> {
        let moment = Moment { before: &self.before, after: &self.latest, share: self.share };
        Sheet { theatre: &self.theatre, moment, names: &self.names, scores: &self.scores, me: self.me, hud: &self.hud }
    }
}
