//! The game view: the current level, its latest Snapshots, and the presenter and renderer that draw them.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::DVec3;
use halfspace_engine::level::PlayableLevel;
use halfspace_engine::math::Angles;
use halfspace_engine::render::{Framebuffer, Renderer, Scene, Show, Stats};
use halfspace_replay::race::SplitSource;
use halfspace_sim::Rules;
use halfspace_sim::protocol::{Event, PlayerId, PlayerView, Snapshot};

use crate::art::Art;
use crate::options::Options;
use crate::present::debug_draw::DebugDraw;
use crate::present::{Canvas, ComfortSettings, Messages, Preload, Presenter, RaceView, compile_error};

/// Where a [`SnapshotSource`](crate::SnapshotSource) puts what is to be seen and heard.
#[derive(Default)]
pub struct GameView {
    /// The interpolation fraction between the last two Snapshots, from 0 to 1.
    pub(crate) tick_fraction: f64,
    /// What to press, shown under the results or the death message.
    pub(crate) prompt: String,
    /// The leak trail, if the level leaks.
    pub(crate) leak_trail: Vec<DVec3>,
    pub(crate) debug_draws: BTreeSet<DebugDraw>,
    pub(crate) debug_view: Show,
    /// How long the results screen has been shown.
    pub(crate) seconds_finished: f64,
    /// Art that came with a level, which the sounds and the interface have not switched to yet.
    pub(crate) new_art: Option<Art>,
    /// The open level's, until the application takes it.
    pub(crate) preload: Option<Preload>,
    /// Notifications for the application to show.
    pub(crate) notifications: Vec<String>,
    /// What scripts have printed, and their faults, for the console.
    pub(crate) script_lines: Vec<String>,
    pub(crate) race: RaceView,
    open: Option<OpenLevel>,
    scene: Scene,
}

struct OpenLevel {
    level: PlayableLevel,
    rules: Arc<Rules>,
    me: PlayerId,
    split_source: SplitSource,
    renderer: Renderer,
    presenter: Presenter,
}

/// The user's player, with the level, rules and Snapshot that it is in.
#[derive(Clone, Copy)]
pub struct LocalPlayer<'a> {
    pub(crate) level: &'a PlayableLevel,
    pub(crate) rules: &'a Rules,
    /// The latest Snapshot.
    pub snapshot: &'a Snapshot,
    pub(crate) me: &'a PlayerView,
}

impl GameView {
    /// Opens a level from the viewpoint of `me`, starting at the Snapshot `first`.
    pub fn open(&mut self, level: &PlayableLevel, rules: Arc<Rules>, art: Art, me: PlayerId, first: Snapshot) {
        self.race.log.rewind(first.tick);
        let split_source = SplitSource::of(level.source());
        let presenter = Presenter::new(level, Arc::clone(&rules), art.clone(), me, first);
        self.preload = Some(presenter.preload());
        self.open = Some(OpenLevel {
            level: level.clone(),
            rules,
            me,
            split_source,
            renderer: Renderer::new(level),
            presenter,
        });
        self.new_art = Some(art);
        self.scene = Scene::default();
        self.seconds_finished = 0.0;
    }

    /// Adds the next Snapshot, and the Events since the previous one.
    pub(crate) fn observe(&mut self, snapshot: Snapshot, events: &[Event]) {
        if let Some(OpenLevel { presenter, split_source, .. }) = &mut self.open {
            self.race.log.observe(*split_source, presenter.latest(), &snapshot, events);
            presenter.push_snapshot(snapshot, events);
        }
    }

    /// Jumps to another Snapshot of the same level, without interpolating.
    pub fn jump_to(&mut self, snapshot: Snapshot) {
        self.seconds_finished = 0.0;
        if let Some(presenter) = self.presenter() {
            presenter.reset(snapshot);
            presenter.messages = Messages::default();
        }
    }

    /// Switches to another player's viewpoint.
    pub(crate) fn follow(&mut self, player: PlayerId) {
        if let Some(open) = &mut self.open {
            open.me = player;
            open.presenter.follow(player);
        }
    }

    /// Draws a better compile of the same level from now on.
    pub(crate) fn refine_level(&mut self, level: &PlayableLevel) {
        if let Some(open) = &mut self.open {
            open.level = level.clone();
            open.renderer = Renderer::new(level);
            open.presenter.refine_level(level);
        }
    }

    /// Shows `text` briefly in the middle of the view (centerprint).
    pub fn centre_print(&mut self, text: &str) {
        if let Some(presenter) = self.presenter() {
            presenter.messages.centre_print(text);
        }
    }

    /// The presenter, for setting the free camera, names and chat. `None` until a level is open.
    pub fn presenter(&mut self) -> Option<&mut Presenter> {
        self.open.as_mut().map(|open| &mut open.presenter)
    }

    /// The best compile so far of the level that is open.
    pub(crate) fn level(&self) -> Option<&PlayableLevel> {
        self.open.as_ref().map(|open| &open.level)
    }

    /// `None` unless a level is open and the user's player is in it.
    pub fn local_player(&self) -> Option<LocalPlayer<'_>> {
        let OpenLevel { level, rules, me, presenter, .. } = self.open.as_ref()?;
        let snapshot = presenter.latest();
        Some(LocalPlayer { level, rules, snapshot, me: snapshot.player(*me)? })
    }

    /// The run's splits and marks, and its rival.
    pub fn race(&self) -> &RaceView {
        &self.race
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.open.as_ref().is_some_and(|open| open.presenter.latest().finished)
    }

    pub(crate) fn is_dead(&self) -> bool {
        self.local_player().is_some_and(|local_player| local_player.me.health <= 0)
    }

    /// Advances the timers that run in real time, not in game ticks.
    pub(crate) fn advance_timers(&mut self, seconds: f64) {
        self.seconds_finished = if self.is_finished() { self.seconds_finished + seconds } else { 0.0 };
        if let Some(presenter) = self.presenter() {
            presenter.messages.advance(seconds);
        }
    }

    /// Locks culling to the current camera, or unlocks it (`r_lockpvs`). Returns whether it is now locked.
    pub(crate) fn toggle_culling_lock(&mut self) -> bool {
        let frozen = &mut self.scene.frozen_camera;
        *frozen = frozen.is_none().then_some(self.scene.camera);
        frozen.is_some()
    }

    /// Draws the 3D view, if a level is open. The local `view_angles` are newer than any Snapshot's.
    /// `meanwhile` is called once, as by [`Renderer::draw_while`].
    pub(crate) fn draw(
        &mut self,
        view_angles: Option<Angles>,
        options: &Options,
        frame: &mut Framebuffer,
        meanwhile: &mut dyn FnMut(),
    ) -> Option<Stats> {
        let Some(OpenLevel { renderer, presenter, .. }) = self.open.as_mut() else {
            meanwhile();
            return None;
        };
        let scene = &mut self.scene;
        presenter.comfort = ComfortSettings { view_bob: options.view_bob, screen_flashes: options.screen_flashes };
        presenter.aspect = f64::from(frame.width()) / f64::from(frame.height());
        scene.camera.field_of_view = options.field_of_view_at(presenter.aspect);
        presenter.build_scene(self.tick_fraction, view_angles, scene);
        self.race.wants_timer = options.timer || options.ghost;
        presenter.add_ghost(&self.race, scene);
        for debug_draw in &self.debug_draws {
            debug_draw.add_to_scene(renderer.level(), scene);
        }
        compile_error::add_leak_trail(&self.leak_trail, scene);
        let mut settings = options.render_settings();
        settings.show = self.debug_view;
        Some(renderer.draw_while(scene, &settings, frame, meanwhile))
    }

    /// Draws the full-screen overlay: the results, or else the automap if it is open.
    pub(crate) fn draw_full_screen_overlay(&self, canvas: &mut Canvas, automap_zoom: Option<f64>) {
        let Some(OpenLevel { presenter, .. }) = &self.open else { return };
        if self.is_finished() {
            presenter.draw_intermission(canvas, self.seconds_finished, &self.prompt);
            presenter.draw_race(canvas, &self.race);
        } else if let Some(zoom) = automap_zoom.filter(|_| !presenter.is_in_cutscene()) {
            presenter.draw_automap(canvas, zoom);
        }
    }

    /// Draws the HUD, and the scoreboard or the death message, until the level is finished. `skip_button` is the label
    /// of the button that skips a cutscene, if the user can.
    pub(crate) fn draw_hud(&self, canvas: &mut Canvas, shows_scores: bool, skip_button: Option<&str>) {
        let Some(OpenLevel { presenter, .. }) = self.open.as_ref().filter(|_| !self.is_finished()) else { return };
        presenter.draw_race(canvas, &self.race);
        presenter.draw_hud(canvas);
        if let Some(button) = skip_button.filter(|_| presenter.is_in_cutscene()) {
            presenter.draw_skip_hint(canvas, button);
        }
        if shows_scores {
            presenter.draw_scoreboard(canvas);
        } else if self.is_dead() {
            presenter.draw_death(canvas, &self.prompt);
        }
    }
}
