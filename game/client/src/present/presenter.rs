//! The presenter: shows a World from one player's view or a free camera. Snapshots come at any interval, and from files
//! and servers, so they and their Events are untrusted: they may hold anything that `delta` can decode.

use std::collections::BTreeMap;
use std::mem;
use std::sync::Arc;

use halfspace_engine::audio::Mixer;
use halfspace_engine::level::Level;
use halfspace_engine::math::Angles;
use halfspace_engine::render::{Camera, Fog, Scene};
use halfspace_sim::Rules;
use halfspace_sim::protocol::{Actor, CameraView, Event, PlayerId, Score, Snapshot};

use super::automap::{self, Explored};
use super::canvas::Canvas;
use super::effects::{EffectContext, Effects, Emitters};
use super::entity_models::{self, CrossFades, WalkCycles};
use super::exposure::Exposure;
use super::first_person::{ComfortSettings, FirstPersonView, Rumble, ViewContext};
use super::hud::{self, Hud, HudContext};
use super::interpolation::Interpolation;
use super::level_resources::LevelResources;
use super::messages::Messages;
use super::preload::Preload;
use super::sound::{Listener, SoundQueue, SoundSystem};
use super::{RaceView, lights, movers, screen_shake};
use crate::art::Art;

/// Snapshots further apart than this many seconds are not interpolated: the presenter resets.
const MAX_INTERVAL: f64 = 1.0;
/// Far more than can be seen or heard in one tick.
const MAX_EVENTS: usize = 2048;
/// The ticks between updates of the automap.
const AUTOMAP_TICKS: u32 = 4;

/// Turns Snapshots and Events into Scenes, the HUD, and queued sounds for the [`SoundSystem`].
pub struct Presenter {
    resources: LevelResources,
    me: PlayerId,
    before: Snapshot,
    latest: Snapshot,
    /// The interpolation fraction and the camera of the last Scene.
    fraction: f64,
    camera: Camera,
    walk_cycles: WalkCycles,
    cross_fades: CrossFades,
    effects: Effects,
    emitters: Emitters,
    exposure: Exposure,
    first_person: FirstPersonView,
    hud: Hud,
    explored: Explored,
    sound_queue: SoundQueue,
    /// The centre print and the notify lines.
    pub messages: Messages,
    /// How much the view moves and flashes.
    pub comfort: ComfortSettings,
    /// Replaces the player's view. Its field of view is ignored.
    pub free_camera: Option<Camera>,
    /// The frame's width over its height.
    pub aspect: f64,
    /// The players' names. A player without one is shown by number.
    pub names: BTreeMap<PlayerId, String>,
    /// The full scoreboard, if Snapshots leave players out; otherwise empty.
    pub scores: Vec<Score>,
}

impl Presenter {
    /// Starts at `first`.
    pub fn new(level: &Level, rules: Arc<Rules>, art: Art, me: PlayerId, first: Snapshot) -> Self {
        let resources = LevelResources::new(level, rules, art);
        let first = resources.sanitise(first);
        let mut presenter = Self {
            exposure: Exposure::new(level),
            hud: Hud::new(&resources),
            emitters: Emitters::new(&resources, &first),
            explored: Explored::new(level.geometry()),
            resources,
            me,
            before: first.clone(),
            latest: first,
            fraction: 1.0,
            camera: Camera::default(),
            walk_cycles: WalkCycles::default(),
            cross_fades: CrossFades::default(),
            effects: Effects::default(),
            first_person: FirstPersonView::default(),
            sound_queue: SoundQueue::default(),
            messages: Messages::default(),
            comfort: ComfortSettings::default(),
            free_camera: None,
            aspect: 16.0 / 9.0,
            names: BTreeMap::new(),
            scores: Vec::new(),
        };
        presenter.reset_exposure();
        presenter
    }

    /// Takes the light of a better compile of the same level.
    pub(crate) fn refine_level(&mut self, level: &Level) {
        self.exposure.refine_level(level);
    }

    /// The work of loading the level's art. Whatever it has not loaded is loaded when it is first shown.
    pub fn preload(&self) -> Preload {
        Preload { models: self.resources.models.clone(), art: self.resources.art.clone() }
    }

    /// The newest Snapshot.
    pub fn latest(&self) -> &Snapshot {
        &self.latest
    }

    /// Restarts at `snapshot` and drops all effects and queued sounds, as after a seek.
    pub fn reset(&mut self, snapshot: Snapshot) {
        self.latest = self.resources.sanitise(snapshot);
        self.before = self.latest.clone();
        self.walk_cycles = WalkCycles::default();
        self.cross_fades = CrossFades::default();
        self.effects = Effects::default();
        self.emitters = Emitters::new(&self.resources, &self.latest);
        self.first_person = FirstPersonView::default();
        self.sound_queue = SoundQueue::default();
        self.hud.reset();
        self.reset_exposure();
    }

    fn reset_exposure(&mut self) {
        let interp = Interpolation { before: &self.before, after: &self.latest, fraction: 1.0 };
        self.exposure.reset(&self.resources, &interp, self.listener_camera());
    }

    /// Switches to the view of `player`.
    pub fn follow(&mut self, player: PlayerId) {
        if mem::replace(&mut self.me, player) != player {
            self.first_person = FirstPersonView::default();
        }
    }

    /// Adds the next Snapshot and the Events since the previous one.
    pub fn push_snapshot(&mut self, snapshot: Snapshot, events: &[Event]) {
        let snapshot = self.resources.sanitise(snapshot);
        let events = &events[..events.len().min(MAX_EVENTS)];
        if !(0.0..=MAX_INTERVAL).contains(&(snapshot.tick.seconds() - self.latest.tick.seconds())) {
            self.reset(snapshot.clone());
        }
        self.before = mem::replace(&mut self.latest, snapshot);
        let resources = &self.resources;
        let viewer = self.viewer_id();
        let interp = &Interpolation { before: &self.before, after: &self.latest, fraction: 0.0 };
        self.exposure.advance(resources, interp, self.listener_camera());
        let sound_queue = &mut self.sound_queue;
        sound_queue.update(resources, interp, viewer, events);
        let footstep = |actor, floor| {
            sound_queue.footstep(resources, interp, actor, floor, viewer.map(Actor::Player) == Some(actor))
        };
        self.walk_cycles.advance(resources, interp, footstep);
        let context = EffectContext { resources, interp, walk_cycles: &self.walk_cycles, events, viewer };
        self.effects.update(&context, |at| sound_queue.debris_bounce(at));
        self.emitters.update(resources, &self.latest);
        self.hud.update(interp, self.me);
        for event in events {
            self.walk_cycles.on_event(event, interp.seconds());
            self.hud.on_event(resources, interp, self.me, event);
            self.messages.on_event(&resources.rules, &self.names, self.me, event);
        }
        self.cross_fades.advance(&resources.rules, interp, &self.walk_cycles);
        let Some(player) = self.latest.player(self.me) else { return };
        self.first_person.update(resources, interp, player, events);
        if self.before.tick.0 / AUTOMAP_TICKS != self.latest.tick.0 / AUTOMAP_TICKS {
            let is_in_sight = |point| resources.has_line_of_sight(&self.latest, player.eye, point);
            self.explored.explore(resources.level.geometry(), player.eye, is_in_sight);
        }
    }

    /// Fills `scene` with the state `fraction` of the way from the previous Snapshot to the latest. The local player's
    /// `view` angles are newer than any Snapshot, so they are used as given. The scene's field of view is kept,
    /// except in a cutscene.
    pub fn build_scene(&mut self, fraction: f64, view: Option<Angles>, scene: &mut Scene) {
        let resources = &self.resources;
        let comfort = self.comfort;
        let viewer = self.viewer_id();
        let interp = &Interpolation { before: &self.before, after: &self.latest, fraction };
        scene.clear();
        scene.exposure = self.exposure.at(fraction);
        lights::add_to_scene(resources, interp, scene);
        let me = interp.player(self.me);
        scene.fog = me.as_ref().and_then(|me| me.fog).map(|fog| Fog::new(fog.density, fog.colour));
        if let Some(free) = self.free_camera {
            scene.camera.eye = free.eye;
            scene.camera.angles = free.angles;
            scene.camera.roll = free.roll;
        } else if let Some(view) = me.as_ref().and_then(|me| me.camera) {
            scene.camera = Camera::new(view.eye, view.angles);
            scene.camera.field_of_view = view.field_of_view;
        }
        let muzzle = viewer.and(me).and_then(|player| {
            let context = ViewContext {
                resources,
                interp,
                player: &player,
                walk_cycle: self.walk_cycles.of_player(player.id, interp),
                comfort,
            };
            let muzzle = self.first_person.add_to_scene(&context, view.unwrap_or(player.angles), self.aspect, scene)?;
            Some((player.id, muzzle))
        });
        if self.free_camera.is_none() {
            screen_shake::apply(resources, interp, comfort.view_bob, &mut scene.camera);
        }
        movers::add_to_scene(resources, interp, scene);
        entity_models::add_to_scene(resources, interp, &self.walk_cycles, &self.cross_fades, viewer, scene);
        self.effects.add_to_scene(resources, interp, muzzle, comfort.screen_flashes, scene);
        self.emitters.add_to_scene(resources, interp, comfort.screen_flashes, scene);
        lights::sort(scene);
        self.fraction = fraction;
        self.camera = scene.camera;
    }

    /// Draws the HUD, the messages and the kill feed over the Scene that was last built; or in a cutscene, its
    /// letterbox and subtitle.
    pub fn draw_hud(&self, canvas: &mut Canvas) {
        let context = self.hud_context();
        if self.is_in_cutscene() {
            self.hud.draw_cutscene(&context, canvas);
            return self.messages.draw(canvas);
        }
        if let Some(player) = self.viewer_id().and_then(|id| context.interp.player(id)).filter(|it| it.health > 0) {
            self.hud.draw_player(&context, canvas, &player, self.camera.angles);
        }
        self.hud.draw_shared(&context, canvas);
        self.messages.draw(canvas);
        if self.free_camera.is_none() {
            self.hud.draw_text_screen(&context, canvas);
        }
    }

    /// Adds the ghost of `race`, if it is shown, to the Scene that was last built.
    pub(crate) fn add_ghost(&self, race: &RaceView, scene: &mut Scene) {
        if let Some(ghost) = race.shown_ghost().filter(|_| !self.latest.finished) {
            entity_models::add_ghost(&self.resources, &self.hud_context().interp, ghost, scene);
        }
    }

    /// Draws the timer and the splits or, once the level is finished, what they add to the results.
    pub(crate) fn draw_race(&self, canvas: &mut Canvas, race: &RaceView) {
        if self.latest.finished {
            hud::draw_race_results(&self.hud_context(), canvas, race);
        } else if !self.is_in_cutscene() {
            hud::draw_race_timer(&self.hud_context(), canvas, race);
        }
    }

    /// Whether the view is that of a cutscene's camera.
    pub(crate) fn is_in_cutscene(&self) -> bool {
        self.cutscene_camera().is_some()
    }

    /// Draws which `button` skips the cutscene.
    pub(crate) fn draw_skip_hint(&self, canvas: &mut Canvas, button: &str) {
        self.hud.draw_skip_hint(&self.hud_context(), canvas, button);
    }

    /// Draws the automap at `zoom` times its default scale.
    pub fn draw_automap(&self, canvas: &mut Canvas, zoom: f64) {
        automap::draw(&self.resources, &self.latest, &self.explored, &self.camera, zoom, canvas);
    }

    /// Draws the scoreboard.
    pub fn draw_scoreboard(&self, canvas: &mut Canvas) {
        hud::draw_scoreboard(&self.hud_context(), canvas);
    }

    /// Draws the death screen once the player has fallen: the obituary, and `prompt` under it.
    pub fn draw_death(&self, canvas: &mut Canvas, prompt: &str) {
        self.hud.draw_death(&self.hud_context(), canvas, prompt);
    }

    /// Draws the intermission screen as it is `seconds` after it opened.
    pub fn draw_intermission(&self, canvas: &mut Canvas, seconds: f64, prompt: &str) {
        hud::draw_intermission(&self.hud_context(), canvas, seconds, prompt);
    }

    /// Drops the sounds that are waiting to be played.
    pub(crate) fn discard_sounds(&mut self) {
        self.sound_queue = SoundQueue::default();
    }

    /// Takes the gamepad rumble accumulated since the last call.
    pub fn take_rumble(&mut self) -> Option<Rumble> {
        self.first_person.rumble.take()
    }

    /// The automap's explored cells, to store in a save.
    pub fn explored(&self) -> Vec<u8> {
        self.explored.to_bytes(self.resources.level.geometry())
    }

    /// Adds the cells that [`explored`](Self::explored) returned for the same level.
    pub fn set_explored(&mut self, explored: &[u8]) {
        self.explored.add_bytes(self.resources.level.geometry(), explored);
    }

    /// The listener's position and angles.
    fn listener_camera(&self) -> Camera {
        let player_view = self.latest.player(self.me).map(|player| Camera::new(player.eye, player.angles));
        let cutscene_view = self.cutscene_camera().map(|view| Camera::new(view.eye, view.angles));
        self.free_camera.or(cutscene_view).or(player_view).unwrap_or(self.camera)
    }

    fn cutscene_camera(&self) -> Option<CameraView> {
        self.latest.player(self.me)?.camera.filter(|_| self.free_camera.is_none())
    }

    /// The player whose first-person view is shown, if any.
    fn viewer_id(&self) -> Option<PlayerId> {
        (self.free_camera.is_none() && !self.is_in_cutscene()).then_some(self.me)
    }

    fn hud_context(&self) -> HudContext<'_> {
        let interp = Interpolation { before: &self.before, after: &self.latest, fraction: self.fraction };

        HudContext {
            resources: &self.resources,
            interp,
            names: &self.names,
            scores: &self.scores,
            me: self.me,
            numerals: self.hud.numerals(),
        }
    }
}

impl SoundSystem {
    /// Plays the sounds that `presenter` has queued since the last call, as heard from its current view.
    pub fn play(&mut self, presenter: &mut Presenter, mixer: &mut Mixer) {
        let listener = Listener::new(&presenter.resources, &presenter.latest, presenter.listener_camera());
        self.play_queue(&mut presenter.sound_queue, &listener, mixer);
    }
}
